"""A site's price as the screen shows it: a year's cost, what makes it up, and its months."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from decimal import ROUND_FLOOR, ROUND_HALF_UP, Decimal
from functools import cache, lru_cache
from typing import NamedTuple

from tariffs.charges import CENT, LEVIES, PROJECTED, SUPPLY, ChargeLine, Notice, total_of
from tariffs.display import fixed, number, symbol
from tariffs.periods import Month, Span, months_from
from tariffs.quotes.priced_site import Bill
from tariffs.quotes.quote import Term
from tariffs.quotes.table_notices import OF_THE_TABLE
from tariffs.usage.base import Usage

# From here up, a cost is shown without its cents.
_LARGE = 1000
_SLIPS = ("implausible", "check_figures")
_OF_THE_MARGIN = ("below_cost", "check_rate")
_ENERGY_UNITS = ("kWh", "MWh")


class Share(NamedTuple):
    """A group of charges, or one charge. `amount` is rounded so that shares add up as shown."""

    name: str
    lines: Sequence[ChargeLine]
    amount: Decimal
    cents_per_kwh: Decimal | None
    parts: Sequence["Share"] = ()


def shown_cost(total: Decimal, term: Term | None) -> Decimal:
    """For an average year of the term, rounded for reading. A shorter term is not scaled up."""
    cost = _yearly(total, term)
    return cost.quantize(Decimal(1) if abs(cost) >= _LARGE else CENT, ROUND_HALF_UP)


def shown_period(bill: Bill, term: Term | None) -> str:
    return "a year" if term and term.months >= 12 else bill.period_text


def cost_text(cost: Decimal, currency: str) -> str:
    """With the decimal places that the cost was rounded to."""
    return f"{'-' * (cost < 0)}{symbol(currency)}{abs(cost):,f}"


def unit_price_text(cents_per_kwh: Decimal | None, currency: str) -> str:
    if cents_per_kwh is None:
        return ""
    places = 2 if abs(cents_per_kwh) >= Decimal("0.1") or not cents_per_kwh else 3
    return f"{fixed(cents_per_kwh, places)} {symbol(currency, in_cents=True)}/kWh"


def shares_of(bill: Bill, term: Term | None) -> list[Share]:
    """The groups, each with its charges; or, where all are of one group, the charges."""
    groups: dict[str, dict[str, list[ChargeLine]]] = defaultdict(lambda: defaultdict(list))
    for line in bill.lines:
        groups[line.charge.group][line.charge.yearless_label].append(line)
    kwh = bill.energy_kwh if bill.cents_per_kwh is not None else None

    def split(whole: Decimal, named: dict[str, list[ChargeLine]]) -> list[Share]:
        totals = [total_of(lines) for lines in named.values()]
        amounts = _adding_up_to(whole, [_yearly(total, term) for total in totals])
        return [
            Share(name, lines, amount, total * 100 / kwh if kwh else None)
            for (name, lines), total, amount in zip(named.items(), totals, amounts, strict=True)
        ]

    def charges(whole: Decimal, group: str) -> list[Share]:
        return [each._replace(name=_charge_name(each)) for each in split(whole, groups[group])]

    cost = shown_cost(bill.total, term)
    if len(groups) == 1:
        return charges(cost, *groups)
    names = sorted(groups, key=lambda name: (name != SUPPLY, name == LEVIES))
    lines = {name: [line for each in groups[name].values() for line in each] for name in names}
    return [each._replace(parts=charges(each.amount, each.name)) for each in split(cost, lines)]


def saving_text(bill: Bill, term: Term | None) -> str:
    """Against the present contract, for the same time as the cost on show."""
    if bill.saving is None:
        return ""
    if not (saving := shown_cost(bill.saving, term)):
        return "The same as they pay now"
    way = "less" if saving > 0 else "more"
    return f"{cost_text(abs(saving), bill.currency)} {way} than they pay now"


def discreet(bill: Bill) -> Bill:
    """Without the notices that could tell a customer at the screen what the seller earns."""
    kept = tuple(notice for notice in bill.notices if notice.code not in _OF_THE_MARGIN)
    return bill if len(kept) == len(bill.notices) else replace(bill, notices=kept)


def leading_warnings(bill: Bill, term: Term | None) -> list[Notice]:
    """Likely slips first, and the tables' last. One stands for all tables that are projected."""
    warnings = [notice for notice in bill.notices if notice.warning]
    projected = [notice for notice in warnings if notice.code == "projected_rates"]
    if term and projected:
        first = min(table.valid_from for table in bill.tables if table.origin == "projected")
        rise = term.escalation_percent
        how = f"raised by {number(rise)}% a year" if rise else "carried forward"
        text = f"Rates from {Month.of(first).name} are not all published."
        merged = projected[0]._replace(text=text, remedy=f"The latest ones are {how}.")
        warnings = [*dict.fromkeys(merged if each in projected else each for each in warnings)]
    return sorted(warnings, key=lambda each: (each.code in OF_THE_TABLE, each.code not in _SLIPS))


def site_warnings(bill: Bill) -> list[str]:
    """For a list of sites, where those that all sites share would hide the rest."""
    return [each.in_full for each in bill.notices if each.warning and each.code not in OF_THE_TABLE]


class Monthly(NamedTuple):
    """For a chart only. `is_spread` says that some charge or usage has no months of its own."""

    months: list[Month]
    amounts: dict[str, list[float]]
    is_spread: bool


def by_month(bill: Bill, shares: Sequence[Share]) -> Monthly:
    """A line for more than a month is shared out by their use if it is for energy, else by days."""
    dated = {line.days for line in bill.lines if line.days}
    year = months_from(bill.table.valid_from, 12)
    whole = Span(min(d.first for d in dated), max(d.last for d in dated)) if dated else year
    months = whole.months
    places = {month: n for n, month in enumerate(months)}

    @cache
    def weights(days: Span, by_use: bool) -> list[tuple[int, float]]:
        parts = _months_in(days)
        sizes = [float(count) for _, count, _ in parts]
        if by_use and len(parts) > 1:
            used = {month.number: float(kwh) for month, kwh in monthly_use(bill.usage).items()}
            kwh_sizes = [used[month.number] * share for month, _, share in parts]
            sizes = kwh_sizes if any(kwh_sizes) else sizes
        total = sum(sizes)
        return [(places[part[0]], size / total) for part, size in zip(parts, sizes, strict=True)]

    amounts, is_spread = {}, not bill.usage.runs
    for share in shares:
        heights = amounts[share.name] = [0.0] * len(months)
        for line in share.lines:
            spread = weights(line.days or whole, line.charge.unit in _ENERGY_UNITS)
            is_spread |= len(spread) > 1
            amount = float(line.amount)
            for place, weight in spread:
                heights[place] += amount * weight
    return Monthly(months, amounts, is_spread)


@lru_cache(maxsize=1)
def monthly_use(usage: Usage) -> dict[Month, Decimal]:
    """Two charts ask for it after each keystroke."""
    return usage.by_month()


@lru_cache(maxsize=512)
def _months_in(days: Span) -> list[tuple[Month, int, float]]:
    """Each month with its count of these days, and their share of the month."""
    return [(month, part.days, part.days / month.span.days) for month, part in days.by_month]


def _yearly(total: Decimal, term: Term | None) -> Decimal:
    return total * 12 / term.months if term and term.months > 12 else total


def _adding_up_to(whole: Decimal, exact: Sequence[Decimal]) -> list[Decimal]:
    """Each rounded up or down to the places of `whole`: up, those nearest to the next."""
    step = Decimal(1).scaleb(int(whole.as_tuple().exponent))
    amounts = [each.quantize(step, ROUND_FLOOR) for each in exact]
    nearest = sorted(range(len(exact)), key=lambda n: amounts[n] - exact[n])
    for n in nearest[: int((whole - sum(amounts)) / step)]:
        amounts[n] += step
    return amounts


def _charge_name(share: Share) -> str:
    projected = {line.charge.label.endswith(PROJECTED) for line in share.lines}
    mark = " (part projected)" if len(projected) > 1 else PROJECTED * projected.pop()
    return share.name + mark
