"""Which table prices each day of a contract term."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from itertools import count, pairwise
from typing import NamedTuple

from tariffs.catalogue.escalation import projected, year_after
from tariffs.catalogue.names import network_name
from tariffs.errors import InputError
from tariffs.operators.tables import Table
from tariffs.periods import ONE_DAY, Span


class Segment(NamedTuple):
    """Days on one table, within one of its years, which has `year_days` days."""

    table: Table
    days: Span
    year_days: int


def cover(series: Sequence[Table], term: Span, percent: Decimal | None) -> Iterator[Segment]:
    """`series` is in date order. A gap is projected at `percent` a year, or refused."""
    day = term.first
    while day <= term.last:
        last = term.last
        table = next((table for table in series if table.in_force.holds(day)), None)
        if table is None:
            last = min([last, *(t.valid_from - ONE_DAY for t in series if t.valid_from > day)])
            table = _for_gap(series, Span(day, last), percent)
        year = table.year_of(day)
        last = min(last, table.valid_to, year.last)
        yield Segment(table, Span(day, last), year.days)
        day = last + ONE_DAY


def gaps(series: Sequence[Table], today: date) -> list[Span]:
    """The days that no table covers, from the first table until the last one or today."""
    if all(table.origin == "example" or not table.holds_rates for table in series):
        return []
    between = [(one.valid_to, other.valid_from - ONE_DAY) for one, other in pairwise(series)]
    ends = [*between, (series[-1].valid_to, today)]
    return [Span(covered + ONE_DAY, last) for covered, last in ends if covered < last]


def _for_gap(series: Sequence[Table], gap: Span, percent: Decimal | None) -> Table:
    earlier = [table for table in series if table.valid_to < gap.first]
    if earlier and percent is not None:
        years = next(n for n in count(1) if year_after(earlier[-1], n).holds(gap.first))
        return projected(earlier[-1], percent, years)
    name = network_name(series[0])
    remedy = "give the term a yearly escalation" if earlier else "start the term later"
    raise InputError(
        f"No {name} table covers {gap}. Add a table for those dates, or {remedy}.", "term"
    )
