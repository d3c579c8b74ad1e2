"""Which days of a quote are priced on which table: one year, or a contract's years."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from tariffs.catalogue.covering import Segment, cover
from tariffs.charges import Mend, Notice
from tariffs.errors import InputError
from tariffs.operators import OPERATORS
from tariffs.operators.tables import Table
from tariffs.periods import MONTH_NAMES, YEAR_DAYS, Span, days_in
from tariffs.quotes.quote import Term
from tariffs.usage.base import Usage
from tariffs.usage.bills import SCALE_TO_YEAR
from tariffs.usage.days import BilledDays, billed_days

_YEARLY_IN_FULL = Notice(
    "yearly_charges_in_full",
    "The yearly charges are shown in full, although the energy is for part of a year.",
)
_EVEN_USE = Notice(
    "even_use",
    "The term is not whole years, and gas use is taken to be the same in every season.",
    warning=True,
    remedy="Give the share used in winter, or the bills.",
    mend=Mend("Give the winter share", action="field:winter_percent"),
)


class Stretch(NamedTuple):
    """The days that one table prices."""

    table: Table
    days: BilledDays


def part_year_notices(days: BilledDays, usage: Usage) -> Iterator[Notice]:
    billed = [run.days for run in days.runs]
    runs = min(billed, usage.runs, key=days_in) if usage.runs else billed
    if days_in(runs) >= YEAR_DAYS:
        return
    if days_in(runs) < days_in(billed):
        yield _YEARLY_IN_FULL
    if all(notice.code != "part_year" for notice in usage.notices):
        when = Span(runs[0].first, runs[-1].last)
        text = f"This is not a full year's price: it covers {days_in(runs)} days, from {when}."
        yield Notice("part_year", text, True, mend=SCALE_TO_YEAR if usage.can_scale else None)


def segments_of(series: Sequence[Table], term: Term) -> list[Segment]:
    """The whole term at once, so that a refusal names the whole gap."""
    try:
        return list(cover(series, term.days, term.escalation_percent))
    except InputError as error:
        if all(problem.field.startswith("term") for problem in error.problems):
            raise
        text = "The projected rates or dates are out of range. Check the term and escalation."
        raise InputError(text, "term") from None


def check_alike(home: Table, tables: Sequence[Table]) -> None:
    if len({each.currency for each in tables}) > 1:
        raise InputError("The term spans tables in two currencies. Shorten it.", "term")
    networks = [each for each in (home, *tables) if not OPERATORS[each.operator].is_levy]
    if len({OPERATORS[each.operator].fuel_of(each) for each in networks}) > 1:
        text = "The term spans cards for gas and for electricity. Correct their networks."
        raise InputError(text, "term")


def term_days(term: Term, year: Span, wanted: Span, year_days: int, usage: Usage) -> BilledDays:
    supplied = usage.point.site.supplied
    return billed_days((wanted,), supplied, year, year_days, term.days, wanted.first == term.start)


def term_usage_notices(term: Term, usage: Usage, bills_monthly: bool) -> Iterator[Notice]:
    """A month that the usage lacks cannot be billed as a month, and adds nothing to a year."""
    if usage.point.fuel == "gas" and term.months % 12 and not usage.shows_seasons:
        yield _EVEN_USE
    known = {month.number for run in usage.runs for month in run.months}
    days = term.days.overlap(usage.point.site.supplied) if 0 < len(known) < 12 else None
    lacking = [month for month in days.months if month.number not in known] if days else []
    if not lacking:
        return
    text = (
        f"The term includes {lacking[0].name}, and the usage has no "
        f"{MONTH_NAMES[lacking[0].number - 1]}."
    )
    remedy = "Add that month, scale the meter data to a full year, or shorten the term."
    if bills_monthly:
        raise InputError(f"{text} {remedy}", "months")
    text += " Such months are priced without energy, so the term's energy is too low."
    yield Notice(
        "part_year_in_term", text, True, remedy, SCALE_TO_YEAR if usage.can_scale else None
    )
