"""What a distributor's schedule and the transmission tables have in common."""

import re
from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import Any, TypeVar

from tariffs.errors import InputError
from tariffs.fields import validate
from tariffs.files.labelled import Place, Sheet
from tariffs.operators.gb_electricity.groups import NO_MIC
from tariffs.operators.gb_electricity.table import BritishTable
from tariffs.periods import Span

T = TypeVar("T", bound=BritishTable)
Rows = list[dict[str, Any]]

# The residual bands are national, and are set for a transmission price control at a time.
# Independent distributors' schedules leave them out. These are from the hosts' schedules.
_NATIONAL_TOPS = {
    Span(date(2022, 4, 1), date(2026, 3, 31)): {
        NO_MIC: (3571, 12553, 25279),
        "LV": (80, 150, 231),
        "HV": (422, 1000, 1800),
    },
    Span(date(2026, 4, 1), date(2031, 3, 31)): {
        NO_MIC: (3986, 13677, 27543),
        "LV": (90, 150, 250),
        "HV": (500, 1100, 2000),
    },
}


def band_rows(tops: Mapping[str, Sequence[Decimal | int]]) -> Rows:
    return [
        {"sites": sites} | {f"band_{band}": top for band, top in enumerate(edges, 1)}
        for sites, edges in tops.items()
    ]


def national_bands(day: date) -> Rows:
    """No rows for a day whose bands are not known: each site must then name its tariff."""
    return band_rows(next((tops for days, tops in _NATIONAL_TOPS.items() if days.holds(day)), {}))


def charging_year(first: date) -> dict[str, Any]:
    """The fields of a table that runs from `first` to the end of the next March."""
    year = first.year - (first.month < 4)
    return {
        "operator": "gb_electricity",
        "tariff": f"{year}/{(year + 1) % 100:02}",
        "valid_from": first,
        "valid_to": date(year + 1, 3, 31),
        "currency": "GBP",
        "time_zone": "Europe/London",
    }


def column_headed(sheet: Sheet, row: int, pattern: str, called: str) -> int:
    """The one column whose heading matches. Two would leave the choice to chance."""
    places = (Place(row, column) for column in range(len(sheet.rows[row])))
    found = [place for place in places if re.match(pattern, sheet.text(place), re.IGNORECASE)]
    if not found:
        raise sheet.refusal(Place(row, 0), f"this row of headings has no “{called}”")
    if len(found) > 1:
        raise sheet.refusal(found[1], f"this is a second column of “{called}”")
    return found[0].column


def checked(model: type[T], record: object, read_at: Mapping[str, tuple[Sheet, Place]]) -> T:
    """The table, or a refusal at the cell where the faulty field was read. "" is for any other."""
    try:
        return validate(model, record)
    except InputError as error:
        problem = error.problems[0]
        sheet, place = read_at.get(problem.field.partition(".")[0], read_at[""])
        fault = problem.text.partition(". ")[0]
        raise sheet.refusal(place, fault[0].lower() + fault[1:]) from None
