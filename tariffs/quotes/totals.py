"""A quote's sums in each currency, kept so that one site can be taken out and another put in."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from decimal import Decimal
from functools import reduce
from operator import add, sub
from typing import NamedTuple

from tariffs.charges import NOTHING, tax_on, to_cents
from tariffs.quotes.priced_site import Bill


class FuelSums(NamedTuple):
    """Over the bills of one currency and fuel. `compared` of them say what they pay now."""

    bills: int = 0
    network: Decimal = NOTHING
    own: Decimal = NOTHING
    margin: Decimal = NOTHING
    network_cost: Decimal = NOTHING
    energy_kwh: Decimal = NOTHING
    without_average: int = 0
    compared: int = 0
    present: Decimal = NOTHING
    saving: Decimal = NOTHING

    @staticmethod
    def of(bill: Bill) -> "FuelSums":
        return FuelSums(
            1,
            bill.network_total,
            bill.own_total,
            bill.margin,
            bill.network_cost or NOTHING,
            bill.energy_kwh,
            not (bill.for_use and bill.energy_kwh),
            bill.present is not None,
            bill.present or NOTHING,
            bill.saving or NOTHING,
        )


# By currency and fuel.
AllSums = Mapping[tuple[str, str], FuelSums]


def with_bills(before: AllSums, bills: Iterable[object], *, taken_out: bool = False) -> AllSums:
    """Whatever is no bill is passed over."""
    sums, found = dict(before), defaultdict(list)
    for bill in bills:
        if isinstance(bill, Bill):
            found[bill.currency, bill.fuel].append(FuelSums.of(bill))
    for key, rows in found.items():
        columns = zip(sums.get(key, FuelSums()), *rows, strict=True)
        sums[key] = FuelSums._make(reduce(sub if taken_out else add, each) for each in columns)
    return {key: each for key, each in sums.items() if each.bills}


class Totals(NamedTuple):
    """The sums in one currency, over `months`. Tax is worked out once, on the net total.

    `present` and `saving` are for the `compared` sites, and None if there are none. `unit_prices`
    has the average in cents a kWh for each fuel, or None where that would mislead.
    """

    network: Decimal
    own: Decimal
    tax_percent: Decimal | None
    months: int
    margin: Decimal
    network_cost: Decimal
    sites: int
    compared: int
    present: Decimal | None
    saving: Decimal | None
    unit_prices: Mapping[str, Decimal | None]

    @staticmethod
    def of(by_fuel: Mapping[str, FuelSums], tax_percent: Decimal | None, months: int) -> "Totals":
        whole = FuelSums._make(map(sum, zip(*by_fuel.values(), strict=True)))
        return Totals(
            whole.network,
            whole.own,
            tax_percent,
            months,
            whole.margin,
            whole.network_cost,
            whole.bills,
            whole.compared,
            whole.present if whole.compared else None,
            whole.saving if whole.compared else None,
            {
                fuel: None if s.without_average else (s.network + s.own) * 100 / s.energy_kwh
                for fuel, s in by_fuel.items()
            },
        )

    @property
    def net(self) -> Decimal:
        return self.network + self.own

    @property
    def tax(self) -> Decimal:
        return tax_on(self.net, self.tax_percent)

    @property
    def gross(self) -> Decimal:
        return self.net + self.tax

    @property
    def net_per_year(self) -> Decimal:
        return self.per_year(self.net)

    @property
    def saving_percent(self) -> Decimal | None:
        return (
            self.saving * 100 / self.present if self.saving is not None and self.present else None
        )

    @property
    def cents_per_kwh(self) -> Decimal | None:
        """None with both fuels: a kWh of gas is not a kWh of electricity."""
        return next(iter(self.unit_prices.values())) if len(self.unit_prices) == 1 else None

    def per_year(self, amount: Decimal) -> Decimal:
        return to_cents(amount * 12 / self.months)


def totals_of(sums: AllSums, tax_percent: Mapping[str, Decimal], months: int) -> dict[str, Totals]:
    by_currency: dict[str, dict[str, FuelSums]] = {}
    for (currency, fuel), each in sorted(sums.items()):
        by_currency.setdefault(currency, {})[fuel] = each
    return {c: Totals.of(by_fuel, tax_percent.get(c), months) for c, by_fuel in by_currency.items()}
