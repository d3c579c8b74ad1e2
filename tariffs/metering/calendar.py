"""Where each half-hour of some whole months falls on the local clock."""

from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from zoneinfo import ZoneInfo

import numpy as np
from numpy.typing import NDArray

from tariffs.periods import Month, Span

HALF_HOUR_S = 1800
PER_DAY = 48
PER_WEEK = 7 * PER_DAY

Indices = NDArray[np.int64]


@dataclass(frozen=True, eq=False)
class Calendar:
    """The half-hours from local midnight on `days.first` to the end of `days.last`.

    `start` counts half-hours since 1970 UTC. `day_starts` has one more entry than there are days.
    `week_slot` is weekday × 48 + half-hour on the local clock, from Monday 00:00.
    """

    zone: str
    days: Span
    start: int
    day_starts: Indices
    month_index: Indices
    week_slot: Indices

    def __len__(self) -> int:
        return len(self.week_slot)

    def part(self, days: Span) -> slice:
        """The half-hours of some of the calendar's days."""
        first = (days.first - self.days.first).days
        return slice(int(self.day_starts[first]), int(self.day_starts[first + days.days]))

    def moment(self, index: int) -> datetime:
        """When a half-hour begins, in local time."""
        return local_time(self.start + index, self.zone)


def local_time(half_hour: int, zone: str) -> datetime:
    """When a half-hour, counted since 1970 UTC, begins."""
    return datetime.fromtimestamp(half_hour * HALF_HOUR_S, ZoneInfo(zone))


def midnight(day: date, zone: str) -> int:
    """The half-hour, counted since 1970 UTC, with which a local day begins."""
    return int(datetime.combine(day, time(), ZoneInfo(zone)).timestamp()) // HALF_HOUR_S


@lru_cache(maxsize=64)
def calendar_of(zone: str, first: Month, months: int) -> Calendar:
    days = Span(first.span.first, first.plus(months - 1).span.last)
    midnights = np.array(
        [midnight(days.first + timedelta(n), zone) for n in range(days.days + 1)], dtype=np.int64
    )
    day_starts, lengths = midnights - midnights[0], np.diff(midnights)
    day = np.repeat(np.arange(days.days), lengths)
    clock = np.arange(day_starts[-1]) - day_starts[day]
    for changed in np.flatnonzero(lengths != PER_DAY):
        for index in range(day_starts[changed], day_starts[changed + 1]):
            local = local_time(int(midnights[0] + index), zone)
            clock[index] = local.hour * 2 + local.minute // 30
    month_of_day = np.repeat(np.arange(months), [month.span.days for month in days.months])
    week_slot = (day + days.first.weekday()) % 7 * PER_DAY + clock
    return Calendar(zone, days, int(midnights[0]), day_starts, month_of_day[day], week_slot)
