"""The days that are billed, and the days of the usage that stand for them."""

from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from tariffs.errors import InputError
from tariffs.formulas import Formula, share
from tariffs.periods import ONE_DAY, Month, Span, months_from


class Period(NamedTuple):
    """The days of one line. A yearly total is shared over `year`, which holds them."""

    name: str
    days: Span
    year: Span

    def cut_to(self, days: Span) -> "Period":
        return self if days == self.days else Period(self.name, days, self.year)


Periods = tuple[Period, ...]


class BilledDays(NamedTuple):
    """The days to price on one table, as unbroken `runs` and again as calendar `months`.

    `year_days` is the length of the table's year. Under a contract, `term` is the whole of it,
    and `is_first` says that these days open it, and so bear the charges made once.
    """

    runs: Periods
    months: Periods
    year_days: int
    term: Span | None = None
    is_first: bool = True

    def share(self, figure: Formula, per: str, days: Span) -> Formula:
        """A figure for each `day`, `month` or `year`, for some days of one of them."""
        if per == "day":
            return figure * days.days
        if per == "year":
            return share(figure, days.days, self.year_days)
        return share(figure, *_of_its_month(days))

    def dated(self, run: Period) -> Span | None:
        """The days of a yearly charge's line: none where it is simply for a year."""
        return run.days if self.term or run.days != run.year else None


@lru_cache(maxsize=1024)
def _of_its_month(days: Span) -> tuple[int, int]:
    return days.days, Month.of(days.first).span.days


@lru_cache(maxsize=1024)
def billed_days(
    wanted: tuple[Span, ...],
    supplied: Span,
    year: Span,
    year_days: int,
    term: Span | None = None,
    is_first: bool = True,
) -> BilledDays:
    spans = [days for span in wanted if (days := span.overlap(supplied))]
    runs = [
        Period("Year" if days == year and not term else f"{days.first} to {days.last}", days, year)
        for days in spans
    ]
    months = [Period(str(month), part, year) for days in spans for month, part in days.by_month]
    return BilledDays(tuple(runs), tuple(months), year_days, term, is_first)


def days_without_term(wanted: tuple[Span, ...], supplied: Span, year: Span) -> BilledDays:
    days = billed_days(wanted, supplied, year, year.days)
    if not days.runs:
        first, last = Month.of(wanted[0].first), Month.of(wanted[-1].last)
        raise InputError(
            f"The site is not supplied on any day from {first.name} to {last.name}, the months of "
            "its usage. Correct the first or last day supplied, or give the quote a contract term "
            "that covers those days.",
            "connected_from" if supplied.first > wanted[0].first else "connected_to",
        )
    return days


@lru_cache(maxsize=256)
def year_from(first: Month) -> Span:
    return months_from(first.span.first, 12)


@lru_cache(maxsize=256)
def year_around(runs: tuple[Span, ...]) -> Span:
    """Twelve months that hold the runs, with a leap day only if they have one."""
    years = year_from(Month.of(runs[0].first)), year_from(Month.of(runs[-1].last).plus(-11))
    return min(years, key=lambda year: year.days)


@lru_cache(maxsize=256)
def runs_of(months: tuple[Month, ...]) -> tuple[Span, ...]:
    return _unbroken(month.span for month in months)


@lru_cache(maxsize=8192)
def own_days(period: Period, runs: tuple[Span, ...]) -> tuple[Span, ...]:
    """The same calendar dates among a usage's `runs`. A month's end takes its 29 February too."""
    found = []
    for month, days in period.days.by_month:
        if days.first == period.year.first and (month.number, days.first.day) == (2, 29):
            continue  # The February that ends this year takes that day.
        for run in runs:
            for own in (each.span for each in run.months if each.number == month.number):
                last = own.days if days.last == month.span.last else min(days.last.day, own.days)
                if days.first.day <= last:
                    same = Span(own.first.replace(day=days.first.day), own.first.replace(day=last))
                    found.append(same.overlap(run))
    return _unbroken(filter(None, found))


def _unbroken(spans: Iterable[Span]) -> tuple[Span, ...]:
    runs: list[Span] = []
    for span in sorted(spans):
        joins = runs and runs[-1].last + ONE_DAY == span.first
        runs.append(Span(runs.pop().first, span.last) if joins else span)
    return tuple(runs)
