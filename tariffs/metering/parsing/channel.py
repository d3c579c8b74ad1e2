"""What a reader is given, and what it hands back."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple, TypeVar

import numpy as np

from tariffs.errors import InputError, Problem
from tariffs.metering.calendar import Indices
from tariffs.metering.options import Fuel, MeterOptions, Use
from tariffs.metering.profile import Energy, Mask
from tariffs.metering.zones import IRELAND, NEW_ZEALAND

Direction = Literal["import", "export"]
H = TypeVar("H", bound=Hashable)

_MOST_ROWS_NAMED = 10
_COUNTRIES = {IRELAND: "Ireland", NEW_ZEALAND: "New Zealand"}


class Label(NamedTuple):
    """Whose readings these are: a connection `point`, a meter there, and a register of it."""

    point: str = ""
    serial: str = ""
    register: str = ""
    direction: Direction = "import"
    reactive: bool = False


@dataclass(frozen=True, eq=False)
class Channel:
    """The readings of one register, in file order. A blank one is NaN.

    `starts` are minutes since 1970: on the file's clock at first, and UTC once the reader is done.
    `hours`, where given, are the local hours in which all of the energy was used.
    """

    label: Label
    starts: Indices
    minutes: Indices
    kwh: Energy
    rows: Indices
    estimated: Mask
    hours: frozenset[int] | None = None

    def take(self, which: Mask | Indices) -> "Channel":
        return replace(
            self,
            starts=self.starts[which],
            minutes=self.minutes[which],
            kwh=self.kwh[which],
            rows=self.rows[which],
            estimated=self.estimated[which],
        )

    def without_blanks(self) -> "Channel":
        return self.take(~np.isnan(self.kwh))


@dataclass
class Job:
    """The reading of one file for one site, and what has been found out so far."""

    options: MeterOptions
    zone: str
    fuel: Fuel
    use: Use = "demand"
    says_direction: bool = True
    layout: str = ""
    stamps: str = ""
    clock: str = ""
    duplicates: int = 0
    units: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    warnings: list[tuple[str, str]] = field(default_factory=list)

    def expect(self, fuel: Fuel, what: str, zone: str = "") -> None:
        """Refuse data that belongs to another fuel or country than the site."""
        if fuel != self.fuel:
            raise InputError(
                f"This is {fuel} data ({what}), but the site is priced for {self.fuel}. "
                f"Use the site's {self.fuel} readings, or choose another operator.",
                "meter_file",
            )
        if zone and zone != self.zone:
            raise InputError(
                f"This is data from {_COUNTRIES[zone]} ({what}), but the site is in "
                f"{_COUNTRIES.get(self.zone, self.zone)}. Use the site's own readings, or choose "
                "another operator.",
                "meter_file",
            )


def refuse_rows(wrong: Mask | bool, rows: Indices, why: str | Callable[[int], str]) -> None:
    """Raise one error that names the first wrong rows; `why` may depend on the index."""
    found = np.flatnonzero(np.broadcast_to(wrong, rows.shape))
    if not len(found):
        return
    found = found[np.argsort(rows[found], kind="stable")]
    problems = [
        Problem(
            why if isinstance(why, str) else why(int(index)), "meter_file", f"row {rows[index]}"
        )
        for index in found[:_MOST_ROWS_NAMED]
    ]
    if (more := len(found) - _MOST_ROWS_NAMED) > 0:
        text = f"The same goes for {more:,} more, as far as row {rows[found[-1]]}."
        problems.append(Problem(text, "meter_file"))
    raise InputError.of(problems)


def coded(items: Sequence[H]) -> tuple[list[H], Indices]:
    """The distinct items and each item's place among them, so that each is parsed only once."""
    places = {item: place for place, item in enumerate(dict.fromkeys(items))}
    if len(places) == 1:
        return list(places), np.zeros(len(items), dtype=np.int64)
    return list(places), np.fromiter(map(places.__getitem__, items), np.int64, len(items))


def spelt_out(values: Iterable[int], codes: Indices) -> Indices:
    """One value for each distinct item, given back for every item."""
    return np.fromiter(values, np.int64)[codes]
