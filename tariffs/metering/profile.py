"""Meter data as it was read, and the year of it that is priced."""

from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tariffs.charges import Notice
from tariffs.errors import InputError
from tariffs.metering.calendar import Calendar, Indices
from tariffs.periods import Month, Span

Energy = NDArray[np.float64]
Mask = NDArray[np.bool_]
DAILY = 1440
MOST_YEARS = 30
REMAINDER = "The five series of the PES remainder"
# What becomes of a file's rows, with the report's words for it.
ROW_FATES = {
    "used": "Used",
    "duplicate": "Duplicates",
    "other_meter": "Other meters",
    "total": "Totals",
    "left_out": "Left out",
    "text": "Text or blank",
}


def exact_kwh(kwh: float) -> Decimal:
    """The decimal figure that the file meant, free of binary rounding."""
    return (
        Decimal(f"{float(f'{kwh:.15g}'):.6f}".rstrip("0").rstrip("."))
        if kwh < 1e9
        else Decimal(f"{kwh:.15g}")
    )


def runs_of(chosen: Mask) -> Indices:
    """For each unbroken run of chosen places: its first, and the one after its last."""
    edged = np.concatenate(([False], chosen, [False]))
    return np.flatnonzero(edged[1:] != edged[:-1]).reshape(-1, 2)


class RowGroup(NamedTuple):
    """The rows of a file that had one fate, such as `used`, and the first of their numbers."""

    fate: str
    size: int
    numbers: str


@dataclass(frozen=True)
class Source:
    """How a file was read, in the user's words, kept so that it can be told without the file.

    `duplicates` were given twice and counted once; `estimates` are not actual meter readings.
    `import_assumed` is set where neither the file nor the user gave a direction.
    `warnings` reach the quote, each as a code and a text. `columns` pair a heading with its role.
    """

    layout: str = ""
    unit: str = ""
    stamps: str = ""
    clock: str = ""
    meters: tuple[str, ...] = ()
    readings: int = 0
    duplicates: int = 0
    estimates: int = 0
    notes: tuple[str, ...] = ()
    import_assumed: bool = False
    warnings: tuple[tuple[str, str], ...] = ()
    rows: tuple[RowGroup, ...] = ()
    columns: tuple[tuple[str, str], ...] = ()

    @property
    def numbers(self) -> list[str]:
        """Of supply points and of meters. One of `meters` may have both."""
        return [*dict.fromkeys(part for name in self.meters for part in name.split(" / "))]


@dataclass(frozen=True, eq=False)
class Profile:
    """One meter's energy in each half-hour from `start` (half-hours since 1970 UTC).

    NaN marks a gap. Readings longer than half an hour are spread evenly, and `interval_minutes`
    keeps their true length. A direction that the file does not have is None.
    """

    file_name: str
    zone: str
    start: int
    import_kwh: Energy | None
    export_kwh: Energy | None = None
    interval_minutes: int = 30
    source: Source = Source()
    import_kvarh: Energy | None = None
    export_kvarh: Energy | None = None

    def check_read_for(self, *, remainder: bool = False, generator: bool = False) -> None:
        """A site may change its kind after its file was read, and then needs other readings."""
        is_remainder = self.source.layout == REMAINDER
        if is_remainder != remainder or (generator and self.source.import_assumed):
            raise InputError(
                f"“{self.file_name}” was read for another kind of site. Remove it, and choose the "
                "file again.",
                "meter_file",
            )

    @property
    def shows_peaks(self) -> bool:
        """Daily readings say nothing of the highest half-hour."""
        return self.interval_minutes <= 60

    @property
    def main_kwh(self) -> Energy:
        """Import, or export where the file has nothing else."""
        main = self.export_kwh if self.import_kwh is None else self.import_kwh
        assert main is not None
        return main


@dataclass(frozen=True, eq=False)
class GasDays:
    """The gas used on each day from `first_day`. NaN marks a gap."""

    file_name: str
    first_day: date
    daily_kwh: Energy
    source: Source = Source()

    @property
    def days(self) -> Span:
        return Span(self.first_day, self.first_day + timedelta(len(self.daily_kwh) - 1))


class BilledUse(NamedTuple):
    """One bill, with its dates as printed. It has `day_kwh` where it tells day from night."""

    row: int
    first: date
    last: date
    kwh: Decimal
    day_kwh: Decimal | None = None


@dataclass(frozen=True, eq=False)
class BillsFile:
    """A file with a row for each bill, of either fuel."""

    file_name: str
    bills: tuple[BilledUse, ...]
    source: Source = Source()

    @property
    def days(self) -> Span:
        return Span(min(bill.first for bill in self.bills), max(bill.last for bill in self.bills))


MeterData = Profile | GasDays | BillsFile


@dataclass(frozen=True, eq=False)
class MeterYear:
    """Up to twelve whole months without gaps, one value for each half-hour of `calendar`.

    Only `months` are priced; any other month of the calendar holds zeros, as does a direction
    that the file does not have. `reactive_kvarh` is the larger of its two directions, and None
    where most of it is missing. `reactive_notices` are for a price that charges on it.
    """

    calendar: Calendar
    months: tuple[Month, ...]
    import_kwh: Energy
    export_kwh: Energy
    notices: tuple[Notice, ...] = ()
    reactive_kvarh: Energy | None = None
    reactive_notices: tuple[Notice, ...] = ()


@dataclass(frozen=True, eq=False)
class GasYear:
    """Up to twelve whole months of days without gaps. A month not in `months` holds zeros."""

    aq_kwh: Decimal
    mdq_kwh: Decimal
    months: tuple[Month, ...]
    first_day: date
    daily_kwh: Energy
    notices: tuple[Notice, ...] = ()

    @property
    def days(self) -> Span:
        return Span(self.first_day, self.first_day + timedelta(len(self.daily_kwh) - 1))
