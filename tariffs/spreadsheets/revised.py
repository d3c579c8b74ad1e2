"""Opening the revised side of a resettlement: corrected sites, or one site's meter file."""

from pathlib import Path

from tariffs.errors import InputError
from tariffs.fields import is_blank
from tariffs.quotes.comparison.resettlement import with_revised_meter
from tariffs.quotes.priced import PricedQuote
from tariffs.quotes.quote import Quote, SiteEntry
from tariffs.quotes.requests import read_site_meter
from tariffs.spreadsheets.opening import open_quote


def revised_sites(path: Path, original: PricedQuote) -> Quote:
    catalogue = original.conditions.catalogue
    try:
        quote = open_quote(path, catalogue)
        if not all(is_blank(entry.fields.get("operator")) for entry in quote.sites):
            return quote
        as_quote = InputError(f"No site in “{path.name}” names its operator.", "operator")
    except InputError as error:
        as_quote = error
    if path.suffix.lower() == ".json" or not path.is_file():
        raise as_quote
    try:
        entry = _only_site(original)
        meter = read_site_meter(path, entry.fields, catalogue)
    except InputError as error:
        as_sites, as_meter = as_quote.at("As a list of sites"), error.at("As meter data")
        raise InputError.of([*as_meter.problems, *as_sites.problems]) from None
    return Quote(sites=(with_revised_meter(entry, meter),))


def _only_site(original: PricedQuote) -> SiteEntry:
    if len(original.quote.sites) > 1:
        raise InputError(
            "The original has several sites, and a meter file does not say which it is for. "
            "Give a request or site list that names the site and its meter_file."
        )
    return original.quote.sites[0]
