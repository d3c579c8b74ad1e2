"""The reading of one file for one site: what every step is given, and how one refuses rows."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from tariffs.errors import InputError, Problem
from tariffs.metering.calendar import Indices
from tariffs.metering.options import Fuel, MeterOptions, Use
from tariffs.metering.profile import Mask
from tariffs.metering.steps.row_account import RowAccount
from tariffs.metering.steps.sheets.splitting import row_of
from tariffs.metering.zones import COUNTRIES

_MOST_ROWS_NAMED = 10


@dataclass
class Job:
    """The reading of one file for one site, and what has been found out so far."""

    options: MeterOptions
    zone: str
    fuel: Fuel
    use: Use = "demand"
    says_direction: bool = True
    are_bills: bool = False
    layout: str = ""
    stamps: str = ""
    clock: str = ""
    duplicates: int = 0
    part_read: int = 0
    units: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    warnings: list[tuple[str, str]] = field(default_factory=list)
    account: RowAccount = field(default_factory=RowAccount)

    def expect(self, fuel: Fuel, what: str, zone: str = "") -> None:
        """Refuse data that belongs to another fuel or country than the site."""
        if fuel != self.fuel:
            raise InputError(
                f"This is {fuel} data ({what}), but the site is priced for {self.fuel}. "
                f"Use the site's {self.fuel} readings, or choose another operator.",
                "meter_file",
            )
        country, own = _country(zone), _country(self.zone)
        if zone and country != own:
            raise InputError(
                f"This is data from {country} ({what}), but the site is in {own}. Use the site's "
                "own readings, or choose another operator.",
                "meter_file",
            )


def _country(zone: str) -> str:
    return "Australia" if zone.startswith("Australia/") else COUNTRIES.get(zone, zone)


def refuse_rows(wrong: Mask | bool, rows: Indices, why: str | Callable[[int], str]) -> None:
    """Raise one error that names the first wrong rows; `why` may depend on the index."""
    if not len(rows) or not np.any(wrong):
        return
    found = np.flatnonzero(np.broadcast_to(wrong, rows.shape))
    found = found[np.argsort(rows[found], kind="stable")]
    problems = [
        Problem(why if isinstance(why, str) else why(n), "meter_file", f"row {row_of(rows[n])}")
        for n in found[:_MOST_ROWS_NAMED].tolist()
    ]
    if (more := len(found) - _MOST_ROWS_NAMED) > 0:
        text = f"The same goes for {more:,} more, as far as row {row_of(rows[found[-1]])}."
        problems.append(Problem(text, "meter_file"))
    raise InputError.of(problems)
