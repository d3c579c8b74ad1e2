"""Sums over half-hourly readings, and their passage from floats to decimals."""

from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from tariffs.hours import Hours, hours_of
from tariffs.metering.calendar import PER_DAY, PER_WEEK, Calendar, Indices
from tariffs.metering.profile import Energy, Mask

_MILLIONTH = {exponent: Decimal(1).scaleb(exponent - 6) for exponent in (0, -3)}


def measured(kilo: float, exponent: int = 0) -> Decimal:
    """A sum of readings times 10^exponent. Six places keep every metered digit and no noise."""
    return _MILLIONTH[exponent] * round(kilo * 1e6)


@lru_cache(maxsize=256)
def in_hours(calendar: Calendar, hours: Hours) -> Mask:
    """Which half-hours of a calendar the hours hold."""
    weeks = b"".join(
        hours.slots[month.number - 1].to_bytes(PER_WEEK // 8, "little")
        for month in calendar.days.months
    )
    bits = np.unpackbits(np.frombuffer(weeks, np.uint8), bitorder="little").reshape(-1, PER_WEEK)
    of_day = np.array([hours.gmt >> half_hour & 1 for half_hour in range(PER_DAY)])
    in_gmt = of_day[(calendar.start + np.arange(len(calendar))) % PER_DAY]
    mask: Mask = (bits[calendar.month_index, calendar.week_slot] & in_gmt) > 0
    for slots, days in hours.slots_on(calendar.days):
        if slots != hours.slots:
            holidays = calendar.part(days)
            mask[holidays] = in_hours(calendar, hours_of(slots, hours.gmt))[holidays]
    return mask


class MonthGroups(NamedTuple):
    """For each month of a calendar, its half-hours within some hours, held as runs of neighbours.

    A year has some hundreds of runs, so a sum reads the readings once and little else. Hours with
    the same `cuts`, such as day and night, have the same runs.
    """

    run_starts: Indices
    run_months: Indices
    has_any: list[bool]
    cuts: bytes

    def sums(self, of_runs: Energy) -> list[float]:
        sums: list[float] = np.bincount(self.run_months, of_runs, len(self.has_any)).tolist()
        return sums

    def highest(self, of_runs: Energy) -> list[float]:
        peaks = np.zeros(len(self.has_any) + 1)
        np.maximum.at(peaks, self.run_months, of_runs)
        highest: list[float] = peaks.tolist()
        return highest


@lru_cache(maxsize=256)
def month_groups(calendar: Calendar, hours: Hours) -> MonthGroups:
    months = len(calendar.days.months)
    labels = np.where(in_hours(calendar, hours), calendar.month_index, months)
    starts = np.flatnonzero(np.diff(labels, prepend=-1) | np.diff(calendar.month_index, prepend=-1))
    has_any = np.bincount(labels, minlength=months)[:months] > 0
    return MonthGroups(starts, labels[starts], has_any.tolist(), starts.tobytes())
