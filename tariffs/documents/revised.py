"""Opening the revised side of a resettlement: corrected sites, or one site's meter file."""

from dataclasses import replace
from pathlib import Path

from tariffs.analysis.comparison.resettlement import with_revised_meter
from tariffs.documents.opening import NoQuoteError, open_quote
from tariffs.errors import InputError
from tariffs.quotes.priced import PricedQuote
from tariffs.quotes.quote import Quote
from tariffs.quotes.requests import read_site_meter


def revised_sites(path: Path, original: PricedQuote) -> Quote:
    catalogue = original.conditions.catalogue
    try:
        return _with_remarks(open_quote(path, catalogue), original.quote)
    except NoQuoteError:
        if len(original.quote.sites) > 1:
            raise InputError(
                f"“{path.name}” is no list of sites, and the original has several sites. Give a "
                "request or site list that names each revised site and its meter file."
            ) from None
    (entry,) = original.quote.sites
    meter = read_site_meter(path, entry.fields, catalogue)
    return Quote(sites=(with_revised_meter(entry, meter),))


def _with_remarks(revised: Quote, original: Quote) -> Quote:
    remarks = list(revised.remarks)
    if revised.details.term not in (None, original.details.term):
        remarks.append("The revised file has another contract term. The original's is used.")
    if len(revised.sites) < len(original.sites):
        remarks.append("Sites that the revised file does not list are not resettled.")
    return replace(revised, remarks=tuple(remarks))
