"""What an edit does to a site that could not be read in full.

A row with a figure under no heading, or with two for one field, may look complete in the form.
So an edit settles only the doubts about the fields that it touches.
"""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

from tariffs.catalogue import Catalogue
from tariffs.errors import InputError, Problem
from tariffs.operators import operator_named
from tariffs.operators.tables import Table
from tariffs.quotes.priced import Outcome
from tariffs.quotes.priced_site import Refusal
from tariffs.quotes.quote import SiteEntry
from tariffs.quotes.requests import likely_table

OUR_FAULT = "Gridquote failed on these figures. Check them, or report this."
VOUCH = "The figures are right"


def operator_of(entry: SiteEntry) -> str | None:
    try:
        return operator_named(entry.fields.get("operator")).id
    except InputError:
        return None


def table_for(entry: SiteEntry, catalogue: Catalogue) -> Table | None:
    """One that tells the currency and night hours of a site that has no price yet."""
    try:
        return likely_table(entry.fields, catalogue)
    except InputError:
        return None


def edited(entry: SiteEntry, fields: Mapping[str, Any], touched: Collection[str]) -> SiteEntry:
    """The site with these fields, of which the user has just set those `touched`."""
    left = [doubt for doubt in _doubts(entry) if doubt.field not in touched]
    after = replace(entry, fields=fields, fault=InputError.of(left) if left else None)
    # Readings were taken on their operator's clock, and as its fuel.
    keeps_meter = "meter_file" in fields and operator_of(after) == operator_of(entry)
    return after if keeps_meter else replace(after, meter=None)


def can_vouch(entry: SiteEntry, outcome: Outcome) -> bool:
    """Whether a doubt is the reason on show for the site's having no price."""
    return isinstance(outcome, Refusal) and any(p in outcome.error.problems for p in _doubts(entry))


def vouched(entry: SiteEntry) -> SiteEntry:
    return replace(entry, fault=None)


def _doubts(entry: SiteEntry) -> list[Problem]:
    """Not a meter file's problems: pricing itself refuses a file that has not been read."""
    has_file = "meter_file" in entry.fields
    return [
        problem
        for problem in (entry.fault.problems if entry.fault else ())
        if problem.text != OUR_FAULT
        and not (has_file and problem.field.startswith(("meter_", "operator", "tariff")))
    ]
