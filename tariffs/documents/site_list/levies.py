"""The levies that a new site in the window starts with, for the sites of a list."""

from collections.abc import Sequence
from dataclasses import replace

from tariffs.display import counted, listed
from tariffs.documents.site_list.row_operators import operator_id
from tariffs.operators import OPERATORS
from tariffs.quotes.quote import Quote, SiteEntry
from tariffs.quotes.stacking import FIELD


def usual_levies(sites: Sequence[SiteEntry]) -> dict[int, str]:
    """By index. None where the list says of any of its sites what it also pays."""
    if any(FIELD in entry.fields for entry in sites):
        return {}
    usual = {name: each.new_site_fields.get(FIELD) for name, each in OPERATORS.items()}
    levies = (usual.get(operator_id(entry.fields.get("operator", ""))) for entry in sites)
    return {index: levy for index, levy in enumerate(levies) if levy}


def levies_text(levies: dict[int, str]) -> str:
    return f"the {listed(sorted(set(levies.values())))} to {counted(len(levies), 'site')}"


def with_levies(quote: Quote) -> Quote:
    if not (levies := usual_levies(quote.sites)):
        return quote
    sites = tuple(
        replace(entry, fields={**entry.fields, FIELD: levies[n]}) if n in levies else entry
        for n, entry in enumerate(quote.sites)
    )
    return replace(quote, sites=sites)
