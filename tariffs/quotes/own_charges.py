"""The seller's own charges: supply price, standing charge, fee or discount."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from tariffs.charges import Charge, ChargeLine, LineTotal, Notice
from tariffs.display import number, shortened, symbol
from tariffs.formulas import Formula, Input, added, constant, converted
from tariffs.operators.results import Consumption
from tariffs.operators.sites import OwnCharge
from tariffs.periods import Month, Span


class Basis(NamedTuple):
    """What one year's own charges are reckoned on. `year` has `months` months."""

    period: str
    year: Span
    months: int
    is_first: bool
    consumption: Sequence[Consumption]
    network: Sequence[ChargeLine]


def own_lines(charges: Sequence[OwnCharge], basis: Basis, currency: str) -> Iterator[ChargeLine]:
    sign = symbol(currency).strip()
    for position, own in enumerate(charges, 1):
        if own.per == "once" and not basis.is_first:
            continue
        unit, rate_unit = {
            "kwh": ("kWh", f"{sign}/kWh"),
            "day": ("days", f"{sign}/day"),
            "month": ("months", f"{sign}/month"),
            "once": ("time", sign),
            "percent": (sign, "%"),
        }[own.per]
        charge = Charge(
            "own",
            own.label,
            unit,
            rate_unit,
            "Our own charge",
            rate_in_cents=own.per == "percent",
            note="Of the network charges." if own.per == "percent" else "",
        )
        rate = Input(own.rate, f"Own charge {position}: {own.label}", rate_unit)
        yield ChargeLine(charge, basis.period, _quantity(own.per, basis), rate)


def own_notices(charges: Sequence[OwnCharge], currency: str) -> Iterator[Notice]:
    """Energy is spoken of in cents, so a rate per kWh is easily typed a hundred times too high."""
    for own in charges:
        if own.per == "kwh" and abs(own.rate) >= 1:
            text = (
                f"“{shortened(own.label)}” is {symbol(currency)}{number(own.rate)} a kWh. "
                f"If that is in cents, type {number(own.rate / 100)}."
            )
            yield Notice("check_rate", text, warning=True)


def _quantity(per: str, basis: Basis) -> Formula:
    if per == "percent":
        return LineTotal(basis.network)
    if per == "kwh":
        return converted(added(each.kwh for each in basis.consumption))
    if per == "once":
        return constant(1)
    supplied = [each.days or basis.year for each in basis.consumption]
    days = sum(span.days for span in supplied)
    if per == "day":
        return constant(days)
    if days == basis.year.days:
        return constant(basis.months)
    by_month: Counter[Month] = Counter()
    for span in supplied:
        for month in span.months:
            by_month[month] += (span.overlap(month.span) or span).days
    parts = [constant(n) / m.span.days for m, n in by_month.items() if n < m.span.days]
    whole = len(by_month) - len(parts)
    return added([constant(whole), *parts] if whole else parts)
