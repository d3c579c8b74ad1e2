"""Sums over half-hourly readings, and their passage from floats to decimals."""

from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tariffs.errors import InputError
from tariffs.hours import Slots
from tariffs.metering.calendar import HALF_HOUR_S, PER_WEEK, Calendar, Indices
from tariffs.metering.profile import Energy, Mask, Profile
from tariffs.operators.results import Load
from tariffs.periods import Span

_MILLIONTH = {exponent: Decimal(1).scaleb(exponent - 6) for exponent in range(-6, 7)}


def measured(kilo: float, exponent: int = 0) -> Decimal:
    """A sum of readings times 10^exponent. Six places keep every metered digit and no noise."""
    return _MILLIONTH[exponent] * round(kilo * 1e6)


@lru_cache(maxsize=256)
def month_masks(calendar: Calendar, slots: Slots) -> NDArray[np.float64]:
    """For each month of the calendar, a 1 for each half-hour of the week that `slots` holds."""
    weeks = b"".join(
        slots[month.number - 1].to_bytes(PER_WEEK // 8, "little") for month in calendar.days.months
    )
    bits = np.unpackbits(np.frombuffer(weeks, np.uint8), bitorder="little")
    return bits.reshape(-1, PER_WEEK).astype(np.float64)


class Groups(NamedTuple):
    """A calendar's half-hours sorted into `size` groups, held as runs of neighbours.

    A year has some hundreds of runs, so a sum reads the readings once and little else.
    """

    run_starts: Indices
    run_groups: Indices
    size: int

    @staticmethod
    def of(labels: Indices, size: int) -> "Groups":
        """Half-hours that are labelled `size` belong to no group."""
        starts = np.flatnonzero(np.diff(labels, prepend=-1))
        return Groups(starts, labels[starts], size)

    def sums(self, kwh: Energy) -> list[float]:
        runs = np.add.reduceat(kwh, self.run_starts)
        sums: list[float] = np.bincount(self.run_groups, runs, self.size)[: self.size].tolist()
        return sums

    def highest(self, kwh: Energy) -> list[float]:
        """Zero for a group without half-hours."""
        peaks = np.zeros(self.size + 1)
        np.maximum.at(peaks, self.run_groups, np.maximum.reduceat(kwh, self.run_starts))
        highest: list[float] = peaks[:-1].tolist()
        return highest


def in_hours(calendar: Calendar, slots: Slots) -> Mask:
    return month_masks(calendar, slots)[calendar.month_index, calendar.week_slot] > 0


@lru_cache(maxsize=256)
def month_groups(calendar: Calendar, slots: Slots) -> Groups:
    """For each month of the calendar, its half-hours within `slots`."""
    months = len(calendar.days.months)
    return Groups.of(np.where(in_hours(calendar, slots), calendar.month_index, months), months)


def monthly_kwh(calendar: Calendar, kwh: Energy, slots: Slots) -> list[float]:
    """The energy within some hours, for each month of the calendar."""
    return month_groups(calendar, slots).sums(kwh)


def only_on(calendar: Calendar, kwh: Energy, days: Span) -> Energy:
    """The readings of some days, with zero on all others."""
    kept, part = np.zeros_like(kwh), calendar.part(days)
    kept[part] = kwh[part]
    return kept


def energy_above(kwh: Energy, limit_kw: float) -> float:
    """The sum over half-hours of the energy above a limit."""
    return float(np.maximum(kwh - limit_kw / 2, 0).sum())


def half_hourly_load(calendar: Calendar, kwh: Energy, unit: str, per_kw: float) -> Load:
    return Load(calendar.start * HALF_HOUR_S, HALF_HOUR_S, calendar.zone, kwh, 2 * per_kw, unit)


def shows_peaks(meter: Profile) -> bool:
    """Daily readings say nothing of the highest half-hour."""
    return meter.interval_minutes <= 60


def require_import(meter: Profile) -> None:
    if meter.import_kwh is None:
        raise InputError(
            f"“{meter.file_name}” holds only exported energy, and this site is charged on what it "
            "uses. Choose a file with its consumption.",
            "meter_file",
        )
