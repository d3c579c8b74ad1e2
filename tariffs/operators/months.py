"""For tariffs that bill by the month: the days supplied, and the usage that each month takes."""

from collections.abc import Sequence
from datetime import date
from functools import lru_cache
from typing import NamedTuple, Protocol

from tariffs.charges import Notice
from tariffs.errors import InputError
from tariffs.formulas import Formula, share
from tariffs.operators.sites import Site
from tariffs.periods import MONTH_NAMES, YEAR_DAYS, Month, Span


class _Monthly(Protocol):
    @property
    def month(self) -> Month: ...


class BilledMonth(NamedTuple):
    """The connected `days` of a charging period, priced on the usage of `source`."""

    period: str
    days: Span
    source: Month

    def in_source(self, days: Span) -> Span:
        """The same days of the month, in the usage month. February may differ in length."""
        month = self.source.span
        if month.holds(days.first):
            return days
        to_the_end = days.last == Month.of(days.last).span.last
        return Span(
            month.first.replace(day=min(days.first.day, month.days)),
            month.last if to_the_end else month.first.replace(day=min(days.last.day, month.days)),
        )

    def part_of(self, typed: Formula) -> Formula:
        """A month's figure is for its connected days; in another year, for the whole month."""
        if self.source.span.holds(self.days.first):
            return typed
        return prorated(typed, self.days)


@lru_cache(maxsize=4096)
def place_in_usage(month: BilledMonth, first: Month) -> tuple[int, Span | None]:
    """Its usage month, counted from `first`; and its days there, unless they are the whole."""
    days = month.in_source(month.days)
    return month.source.since(first), None if days == month.source.span else days


@lru_cache(maxsize=256)
def billed_months(
    usage: tuple[Month, ...], connected: Span, term: Span | None
) -> tuple[BilledMonth, ...]:
    """The usage's own months; or, under a contract, its months with the usage of the same name."""
    by_number = {month.number: month for month in usage}
    billed = []
    for month in term.months if term else usage:
        if (days := month.span.overlap(connected)) is None:
            continue
        if month.number not in by_number:
            raise InputError(
                f"The term includes {month.name}, and the usage has no "
                f"{MONTH_NAMES[month.number - 1]}. Add that month, scale the meter data to a full "
                "year, or shorten the term.",
                "months",
            )
        billed.append(BilledMonth(str(month), days, by_number[month.number]))
    if not billed and not term:
        raise InputError(
            f"The site is not supplied on any day from {usage[0].name} to {usage[-1].name}, the "
            "months of its usage. Correct the first or last day supplied, or give the quote a "
            "contract term that covers those days.",
            "connected_from" if connected.first > usage[0].span.first else "connected_to",
        )
    return tuple(billed)


def part_year_notices(months: Sequence[BilledMonth], so_far: Sequence[Notice]) -> list[Notice]:
    days = sum(month.days.days for month in months)
    whole = len(months) == 12 and days >= YEAR_DAYS
    if whole or any(notice.code == "part_year" for notice in so_far):
        return []
    text = (
        f"This is not a full year's price: it covers {days} days, from "
        f"{Span(months[0].days.first, months[-1].days.last)}."
    )
    return [Notice("part_year", text, warning=True)]


def check_months(rows: Sequence[_Monthly]) -> None:
    """A site is priced for one year, so no month may come twice."""
    seen: set[int] = set()
    for index, row in enumerate(rows):
        if row.month.number in seen:
            raise InputError(
                f"{MONTH_NAMES[row.month.number - 1]} is in the monthly figures twice. "
                "Keep one row for each month, twelve at most.",
                f"months.{index}.month",
            )
        seen.add(row.month.number)


def connected_days(site: Site) -> Span:
    """Every day, for a site that gives no such dates or whose operator asks for none."""
    first, last = getattr(site, "connected_from", None), getattr(site, "connected_to", None)
    days = Span(first or date.min, last or date.max)
    if days.last < days.first:
        raise InputError(
            "The last day supplied is before the first. Correct the dates.", "connected_to"
        )
    return days


def prorated(monthly: Formula, days: Span) -> Formula:
    """A month's rate or energy, for some of its days."""
    return share(monthly, days.days, Month.of(days.first).span.days)
