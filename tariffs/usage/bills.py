"""A year of usage from bills of any length and order."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from datetime import date, timedelta
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from tariffs.charges import Mend, Notice
from tariffs.display import counted, listed_up_to
from tariffs.errors import InputError
from tariffs.formulas import Formula, Input, added, converted
from tariffs.hours import ALL_SLOTS, Hours
from tariffs.periods import ONE_DAY, YEAR_DAYS, Span
from tariffs.usage.base import Part, SupplyPoint
from tariffs.usage.levels import Level
from tariffs.usage.shapes import EVEN, Spread
from tariffs.usage.totals import Total, TypedUsage

MOST_BILLS = 1000
# A longer bill has much of both winter and summer in it.
_MOST_SEASON_DAYS = 270
SCALE_TO_YEAR = Mend("Estimate a full year", (("meter_scale_to_year", True),))


class BillRow(NamedTuple):
    """A bill with its dates as printed. Messages call it `name`, and mark `field`."""

    name: str
    field: str
    first: date
    last: date
    kwh: Decimal
    day_kwh: Decimal | None


def year_of_bills(
    point: SupplyPoint,
    rows: Sequence[BillRow],
    parts_of: Callable[[BillRow, str], list[Part]],
    spread: Spread,
) -> TypedUsage:
    """The newest twelve months, with gaps estimated from the bills on either side."""
    dated, seasons = _dated(rows), spread.over_days
    year = _year_to(dated[-1][0].last)
    known = [(days, Total(days, parts_of(row, str(days)))) for days, row in dated]
    totals = [total for days, total in known if days.overlap(year)]
    gaps = []
    for pair in pairwise(known):
        between = Span(pair[0][0].last + ONE_DAY, pair[1][0].first - ONE_DAY)
        if between.days > 0 and (gap := between.overlap(year)):
            gaps.append(gap)
            totals.append(_estimate(gap, pair, seasons))
    own = Span(max(year.first, dated[0][0].first), year.last)
    is_scaled = own != year and (point.has_term or point.site.meter_scale_to_year)
    if is_scaled:
        totals.append(_estimate(Span(year.first, own.first - ONE_DAY), known, seasons))
    usage = TypedUsage(point, totals, (year if is_scaled else own,), spread)
    usage.has_dates = usage.can_scale = usage.runs != (year,)
    is_coarse = any(total.days and total.days.days > _MOST_SEASON_DAYS for total in totals)
    usage.shows_seasons = seasons != EVEN or not (is_scaled or is_coarse)
    if gaps:
        text = (
            f"No bill covers {listed_up_to([str(gap) for gap in gaps], 3)}. That energy is "
            "estimated from the bills before and after."
        )
        usage.note(Notice("estimated_data", text, sum(gap.days for gap in gaps) > 7))
    if is_scaled:
        usage.note(_scaled(own, seasons, point.site.meter_scale_to_year))
    if older := len(known) - sum(bool(days.overlap(year)) for days, _ in known):
        text = f"The year from {year} is priced, which leaves out {counted(older, 'older bill')}."
        usage.note(Notice("older_bills", text))
    return usage


def _dated(rows: Sequence[BillRow]) -> list[tuple[Span, BillRow]]:
    """In order. Where each starts on the day that the one before ends, none has its last date."""
    if len(rows) > MOST_BILLS:
        raise InputError(f"There are over {MOST_BILLS:,} bills. Keep the newest year's.", "bills")
    for row in rows:
        if row.last < row.first:
            raise InputError(f"{row.name} ends before it starts. Correct its dates.", row.field)
    rows = sorted(rows, key=lambda row: (row.first, row.last))
    steps = {(later.first - earlier.last).days for earlier, later in pairwise(rows)}
    by_readings = 0 in steps and 1 not in steps and all(row.first < row.last for row in rows)
    dated = [(Span(row.first, row.last - timedelta(by_readings)), row) for row in rows]
    for (days, earlier), (next_days, later) in pairwise(dated):
        if both := days.overlap(next_days):
            raise InputError(
                f"{later.name} overlaps {earlier.name.lower()}: both cover {both}. Correct the "
                "dates, or remove one.",
                later.field,
            )
    return dated


def _year_to(last: date) -> Span:
    year = Span(last - timedelta(YEAR_DAYS - 1), last)
    ends = (month.span.last for month in year.months if month.number == 2)
    has_leap_day = any(day.day == 29 and year.holds(day) for day in ends)
    return Span(year.first - timedelta(has_leap_day), last)


def _estimate(days: Span, known: Sequence[tuple[Span, Total]], spread: Spread) -> Total:
    """At the rate of the `known` bills, allowing for the seasons where the spread has any."""
    figures: dict[Hours, list[Formula]] = defaultdict(list)
    for _, total in known:
        for hours, energy in total.parts:
            figures[hours].append(energy.figure)
    basis = sum(spread.weight(ALL_SLOTS, each) for each, _ in known)

    def part(hours: Hours) -> Part:
        kwh = added(figures[hours])
        if spread == EVEN or not basis:
            kwh = kwh * days.days / sum(each.days for each, _ in known)
        else:
            percent = spread.weight(ALL_SLOTS, days) * 100 / basis
            kwh = kwh * Input(percent, "Typical use, against the bills", "%", str(days)) / 100
        return Part(hours, Level(converted(kwh), "kWh"))

    return Total(days, [part(hours) for hours in figures])


def _scaled(own: Span, spread: Spread, is_asked: bool) -> Notice:
    seasons = "with no allowance" if spread == EVEN else "with a typical allowance"
    text = (
        f"This is an estimate: the bills cover {counted(own.days, 'day')}, {own}. The rest of the "
        f"year is taken to be like them, {seasons} for the seasons."
    )
    code = "scaled_to_year" if is_asked else "part_year"
    return Notice(code, text, warning=True, remedy="Add the other bills for a closer price.")
