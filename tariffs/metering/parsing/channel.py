"""What each step of the reading is given, and what it hands on."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

import numpy as np

from tariffs.errors import InputError, Problem
from tariffs.metering.calendar import Indices
from tariffs.metering.options import Fuel, MeterOptions, Use
from tariffs.metering.parsing.headings import Direction
from tariffs.metering.parsing.ledger import Ledger
from tariffs.metering.parsing.sheets import row_of
from tariffs.metering.profile import Energy, Mask
from tariffs.metering.zones import COUNTRIES

# What each reading is: the amount used, a dial, or a dial that starts again each day.
Counts = Literal["usage", "cumulative", "daily_total"]

_MOST_ROWS_NAMED = 10
_ARRAYS = ("starts", "minutes", "kwh", "rows", "estimated")


class Label(NamedTuple):
    """Whose readings these are: a connection `point`, a meter there, and a register of it.

    `column` is the heading over them, and `names` are all that the user may call them by.
    """

    point: str = ""
    serial: str = ""
    register: str = ""
    direction: Direction = "import"
    reactive: bool = False
    column: str = ""
    names: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Channel:
    """The readings of one register, in file order, in kWh or kVArh. A blank one is NaN.

    `starts` are minutes since 1970: on the file's clock at first, and UTC once the layout is read.
    `scale` is the kWh in one unit as written.
    `hours`, where given, are the local hours in which all of the energy was used.
    """

    label: Label
    starts: Indices
    minutes: Indices
    kwh: Energy
    rows: Indices
    estimated: Mask
    counts: Counts = "usage"
    scale: float = 1
    hours: frozenset[int] | None = None

    def take(self, which: Mask | Indices | slice) -> "Channel":
        if isinstance(which, np.ndarray) and which.dtype == bool and which.all():
            return self
        return replace(self, **{name: getattr(self, name)[which] for name in _ARRAYS})

    def without_blanks(self) -> "Channel":
        return self.take(~np.isnan(self.kwh))

    def in_order(self) -> "Channel":
        is_sorted = (self.starts[1:] > self.starts[:-1]).all()
        return self if is_sorted else self.take(np.lexsort((self.estimated, self.starts)))


def chained(parts: list[Channel]) -> Channel:
    if len(parts) == 1:
        return parts[0]
    arrays = {name: np.concatenate([getattr(part, name) for part in parts]) for name in _ARRAYS}
    return replace(parts[0], **arrays)  # type: ignore[arg-type]


def with_readings(channels: list[Channel]) -> list[Channel]:
    return [one for channel in channels if len((one := channel.without_blanks()).kwh)]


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
    ledger: Ledger = field(default_factory=Ledger)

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
