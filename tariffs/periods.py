"""Calendar months and runs of days."""

from calendar import monthrange
from collections.abc import Iterable
from datetime import date, datetime, timedelta
from functools import lru_cache
from typing import NamedTuple

# Spelt out so that documents read the same under every system language.
MONTH_NAMES = (
    *("January", "February", "March", "April", "May", "June"),
    *("July", "August", "September", "October", "November", "December"),
)
ONE_DAY = timedelta(days=1)
DAY_S = 86_400
YEAR_DAYS, LEAP_YEAR_DAYS = 365, 366


def day_text(day: date) -> str:
    return f"{day.day} {MONTH_NAMES[day.month - 1]} {day.year}"


def when_text(moment: date) -> str:
    """A day, with its time if it has one."""
    return day_text(moment) + (f" {moment:%H:%M}" if isinstance(moment, datetime) else "")


class Span(NamedTuple):
    """A run of days, first and last included."""

    first: date
    last: date

    @property
    def days(self) -> int:
        return (self.last - self.first).days + 1

    @property
    def months(self) -> list["Month"]:
        """Every month that the run touches."""
        start = Month.of(self.first)
        return [start.plus(step) for step in range(Month.of(self.last).since(start) + 1)]

    @property
    def by_month(self) -> list[tuple["Month", "Span"]]:
        """Each of those months, with the days that the run has in it."""
        return [(month, month.span.overlap(self) or self) for month in self.months]

    def holds(self, day: date) -> bool:
        return self.first <= day <= self.last

    def overlap(self, other: "Span") -> "Span | None":
        if self.first > other.last or other.first > self.last:
            return None  # The usual case, and much the quickest.
        first, last = max(self.first, other.first), min(self.last, other.last)
        return Span(first, last) if first <= last else None

    def __str__(self) -> str:
        return f"{day_text(self.first)} to {day_text(self.last)}"


ALWAYS = Span(date.min, date.max)


class Month(NamedTuple):
    year: int
    number: int

    @staticmethod
    @lru_cache(maxsize=4096)
    def of(day: date) -> "Month":
        return Month(day.year, day.month)

    @property
    def short_name(self) -> str:
        return MONTH_NAMES[self.number - 1][:3]

    @property
    def span(self) -> Span:
        return _month_span(self)

    @property
    def name(self) -> str:
        return f"{MONTH_NAMES[self.number - 1]} {self.year}"

    def plus(self, months: int) -> "Month":
        year, index = divmod(self.year * 12 + self.number - 1 + months, 12)
        return Month(year, index + 1)

    def since(self, earlier: "Month") -> int:
        return (self.year - earlier.year) * 12 + self.number - earlier.number

    def __str__(self) -> str:
        return f"{self.year:04}-{self.number:02}"


def days_in(spans: Iterable[Span]) -> int:
    days = 0
    for first, last in spans:
        days += (last - first).days + 1
    return days


@lru_cache(maxsize=4096)
def _month_span(month: Month) -> Span:
    return Span(date(*month, 1), date(*month, monthrange(*month)[1]))


@lru_cache(maxsize=4096)
def months_from(start: date, months: int) -> Span:
    """The days of so many months from `start`; 31 January runs to the end of February."""
    end = Month.of(start).plus(months).span
    if start.day > end.days:
        return Span(start, end.last)
    return Span(start, end.first.replace(day=start.day) - ONE_DAY)


@lru_cache(maxsize=4096)
def nth_year(start: date, number: int) -> Span:
    """The days of the first, second or a later year from `start`."""
    before = months_from(start, 12 * (number - 1))
    return Span(before.last + ONE_DAY, months_from(start, 12 * number).last)
