"""The days that a card bills, month by month and as runs within its year."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from tariffs.operators.months import BilledMonth, billed_months
from tariffs.periods import ONE_DAY, Month, Span


class Periods(NamedTuple):
    """`runs` are unbroken and within any term. They bear the yearly charges, by `year_days`."""

    months: Sequence[BilledMonth]
    runs: Sequence[BilledMonth]
    year_days: int


@lru_cache(maxsize=256)
def periods_of(usage: tuple[Month, ...], connected: Span, term: Span | None, year: Span) -> Periods:
    months = billed_months(usage, connected, term)
    runs: list[BilledMonth] = []
    for month in months:
        if (days := month.days.overlap(term or month.days)) is None:
            continue
        if runs and runs[-1].days.last + ONE_DAY == days.first:
            days = Span(runs.pop().days.first, days.last)
        name = "Year" if days == year and not term else f"{days.first} to {days.last}"
        runs.append(BilledMonth(name, days, month.source))
    return Periods(months, runs, year.days)
