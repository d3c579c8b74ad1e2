"""Doubts about the seller's prices on one site."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import combinations

from tariffs.charges import Mend, Notice, seller_warning
from tariffs.display import listed, money, number, shortened, symbol
from tariffs.fields import describe, folded
from tariffs.operators.sites import OwnCharge
from tariffs.quotes.own_charges import Prices, Row, priced_twice
from tariffs.usage.base import Usage

IN_LIST = "the price list"
_OWN_PRICES_ONLY = Mend("Use only the site's own", (("own_prices_only", True),))


def rate_notices(
    rows: Sequence[Row], prices: Prices, usage: Usage, currency: str
) -> Iterator[Notice]:
    """Energy is spoken of in cents, so a rate per kWh is easily typed a hundred times out."""
    per_kwh = [row.own for row in rows if row.own.per == "kwh"]
    dearest = max([own.cents for own in per_kwh if not own.hidden], default=0)
    for own in per_kwh:
        if doubt := _rate_doubt(own, dearest):
            unit = symbol(currency, in_cents=True)
            text = f"“{shortened(own.label)}” is {number(own.cents)} {unit} a kWh{doubt}"
            yield seller_warning("check_rate", text)
    if per_kwh and usage.missing:
        specs = describe(type(usage.point.site))
        lacking = listed([specs[part.field].label.lower() for part in usage.missing], "or")
        text = f"No {lacking} is given, so the charges per kWh leave it out."
        yield Notice("night_energy_not_given", text, warning=True)
    for row in prices.surcharges:
        if row.own.cents * 3 > dearest:
            yield seller_warning(
                "supply_twice",
                f"“{shortened(row.own.label)}” comes on top of the price for all hours. If it is "
                "to replace that in its hours, tick “All other hours” on the other row.",
            )
    yield from _register_notices(prices, usage)


def _rate_doubt(own: OwnCharge, dearest: Decimal | int) -> str:
    if own.rate_in == "whole" and abs(own.rate) >= 1:
        return f". If {number(own.rate)} was meant, say that it is in cents or pence."
    if own.hidden and own.cents > dearest:
        return ", which is more than the price that it goes into. Check its unit."
    if folded(own.label) == "supply" and 0 < own.cents == dearest < 1 and own.rate_in == "cents":
        return f". Did you mean {number(own.cents * 100)}?"
    return ""


def _register_notices(prices: Prices, usage: Usage) -> Iterator[Notice]:
    """A two-rate meter is billed by its registers, and other hours would share them out afresh."""
    timed = [price.hours for price in prices.visible if price.hours.tells_hours]
    night = usage.point.day_hours.others
    is_two_rate = len(timed) == 2 and all(hours.is_daily for hours in timed)
    if usage.has_registers and is_two_rate and night not in timed:
        yield seller_warning(
            "other_night_hours",
            f"The night energy given is taken to be for {night.words}, and a night rate has other "
            "hours. To bill the day and night energy as given, use the same hours.",
        )


def doubled_notices(prices: Prices) -> Iterator[Notice]:
    """A site's or an option's prices add to the quote's, and are easily thought to replace them."""
    for first, second in combinations(prices.whole, 2):
        if not _are_alike(first, second):
            continue
        label = f"“{shortened(second.own.label)}”"
        if first.origin != second.origin:
            words = f"{label} {priced_twice(first, second)}"
            yield seller_warning("supply_twice", words, _OWN_PRICES_ONLY if second.place else None)
        elif not second.place and first.own.per == second.own.per:
            words = f"{label} is charged twice: an option's prices come on top of the quote's."
            yield seller_warning("supply_twice", f"{words} Remove one, or rename it.")


def _are_alike(first: Row, second: Row) -> bool:
    """Under another name, a charge near the list's unit rate is still no mere levy."""
    one, other = first.own, second.own
    if folded(one.label) == folded(other.label):
        return True
    return (
        first.origin == IN_LIST != second.origin
        and one.per == other.per == "kwh"
        and other.cents * 2 > one.cents
    )


def unsupplied(fuel: str) -> Notice:
    words = f"The quote has a unit rate for the other fuel, and none for {fuel}."
    return seller_warning("no_supply_price", words, Mend("Type the rates", action="supply_prices"))


def below_cost(price: Decimal, cost: Decimal, currency: str) -> Iterator[Notice]:
    if price < cost:
        yield seller_warning(
            "below_cost",
            f"Your all-in price, {money(price, currency)}, is below the network's charges of "
            f"{money(cost, currency)}.",
        )
