"""Charges for being connected: so much for the time, and on the agreed capacity."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal

from tariffs.bands import Banded
from tariffs.charges import ChargeLine
from tariffs.formulas import Formula, added, constant, greatest
from tariffs.periods import Month, months_from
from tariffs.rules.basis import Basis, Rule
from tariffs.usage.days import Period
from tariffs.usage.levels import stretches


@dataclass(frozen=True, eq=False)
class FixedRule(Rule):
    def lines(self, basis: Basis, period: Period) -> Iterator[ChargeLine]:
        quantity = time_in(period, self.per, basis.days.year_days)
        yield ChargeLine(self.charge, period.name, quantity, self.rate, period.days)


@dataclass(frozen=True, eq=False)
class CapacityRule(Rule):
    """On the agreed or booked capacity, and no less than `least`.

    A capacity under `flat_below` pays the `flat` charge instead.
    """

    least: Formula | None = None
    flat_below: Decimal | None = None
    flat: FixedRule | None = None

    def lines(self, basis: Basis, period: Period) -> Iterator[ChargeLine]:
        for days, capacity in stretches(basis.capacity(self.unit), period.days):
            capacity = basis.guarded(capacity, self.unit)
            part, edge = period.cut_to(days), self.flat_below
            if edge and self.flat and capacity.value < edge:
                name = "the capacities that pay the flat rate"
                rate = Banded(self.flat.rate, name, by=capacity, below=edge)
                yield from replace(self.flat, rate=rate).lines(basis, part)
                continue
            if edge:
                capacity = Banded(capacity, "the capacities that pay this rate", at_least=edge)
            billed = greatest(capacity, self.least) if self.least else capacity
            yield self.on_level(basis, part, billed)


def time_in(period: Period, per: str, year_days: int) -> Formula:
    """How many days, months or years a period has. A contract's months start on its own date."""
    days = period.days
    if per == "day":
        return constant(days.days)
    if per == "year":
        return constant(1) if days.days == year_days else constant(days.days) / year_days
    months = Month.of(days.last).since(Month.of(days.first))
    if days.first == period.year.first and months and months_from(days.first, months) == days:
        return constant(months)
    parts = [
        constant(part.days) / month.span.days for month, part in days.by_month if part != month.span
    ]
    whole = months + 1 - len(parts)
    return added([constant(whole), *parts] if whole else parts)
