"""Putting the seller's prices on a site's bill, and setting it against the present contract."""

from collections.abc import Iterator, Sequence
from copy import copy
from dataclasses import replace
from decimal import Decimal

from tariffs.charges import NOTHING, Notice, total_of
from tariffs.display import listed, money, shortened
from tariffs.errors import InputError
from tariffs.fields import describe, folded
from tariffs.hours import EVERY_HOUR
from tariffs.operators.sites import OwnCharge, stack_names
from tariffs.periods import YEAR_DAYS
from tariffs.quotes.conditions import Conditions
from tariffs.quotes.offer import Offer
from tariffs.quotes.own_charges import Row, own_lines, own_notices, prices_of
from tariffs.quotes.price_lists.choosing import FIELD, NamedList, Taken, Wanted
from tariffs.quotes.price_lists.rates import charges_of
from tariffs.quotes.priced_site import Bill, Supply
from tariffs.usage.base import Usage


def with_supply(bill: Bill, conditions: Conditions) -> Bill:
    """The bill with these conditions' offer in place of any that it has. The network's lines stay
    as they are, so that a new margin prices no table again.
    """
    offer, site = conditions.offer, bill.site
    if not (
        site.own_charges or offer.charges or offer.price_list or offer.all_in or bill.supply.rates
    ):
        return bill
    # What these prices make the usage assume is said of this option alone.
    usage = copy(bill.usage)
    usage.notices = []
    price_list = None if site.own_prices_only else offer.price_list
    taken = _take(price_list, bill, usage, conditions) if price_list else None
    rows = _rows(bill, offer, taken)
    visible, hidden = prices_of(rows, bill.currency, bill.fuel)
    parts = tuple(
        [
            part._replace(
                own=own_lines(visible, usage, part),
                margin=total_of(own_lines(hidden, usage, part)),
            )
            for part in bill.parts
        ]
    )
    notices = [*own_notices(rows, usage, bill.currency)]
    if price_list and taken:
        notices += price_list.notices(taken.details, conditions.day)
    present = None
    if site.present_charges and visible:
        present_rows = tuple(_typed(site.present_charges, "present_charges", bill, offer))
        present = _present_cost(bill, usage, present_rows, offer)
        notices += own_notices(present_rows, usage, bill.currency)
    cost = None
    if offer.all_in and not offer.is_customers:
        cost = sum([total_of(part.absorbed) for part in parts], NOTHING)
        notices += _below_cost(sum([total_of(part.own) for part in parts], NOTHING), cost, bill)
    kept = [notice for notice in bill.notices if notice not in bill.supply.notices]
    new = tuple(each for each in dict.fromkeys([*notices, *usage.notices]) if each not in kept)
    return replace(
        bill,
        parts=parts,
        notices=tuple(sorted([*kept, *new], key=lambda notice: not notice.warning)),
        supply=Supply(tuple([price.own for price in visible]), taken, present, cost, new),
    )


def _rows(bill: Bill, offer: Offer, taken: Taken | None) -> tuple[Row, ...]:
    usage = bill.usage
    listed_charges = charges_of(taken, usage.point.day_hours, usage.shows_hours) if taken else ()
    rows = (
        *map(Row, listed_charges),
        *_typed(offer.charges, "", bill, offer),
        *_typed(bill.site.own_charges, "own_charges", bill, offer),
    )
    for row in rows:
        if row.own.per == "percent" and offer.all_in:
            text = "is a percent of network charges, which an all-in price does not bill."
            raise row.refusal(f"{text} Charge it another way.", "per")
    return rows


def _typed(charges: Sequence[OwnCharge], field: str, bill: Bill, offer: Offer) -> Iterator[Row]:
    """Those that are for this site's fuel and this option."""
    for index, own in enumerate(charges):
        row = Row(own, field and f"{field}.{index}")
        if own.option and own.option.casefold() not in map(str.casefold, offer.names):
            names = listed([f"“{shortened(name, 30)}”" for name in offer.names], "or")
            remedy = f"Choose {names}." if names else "Clear that."
            text = f"is for an option “{shortened(own.option)}”, which the quote lacks. {remedy}"
            raise row.refusal(text, "option")
        if own.fuel in (None, bill.fuel) and own.option.casefold() in ("", offer.name.casefold()):
            yield row


def _take(price_list: NamedList, bill: Bill, usage: Usage, conditions: Conditions) -> Taken:
    term, site = conditions.term, bill.site
    wanted = Wanted(
        bill.fuel,
        _annual_kwh(usage),
        term.months if term else 12,
        term.start if term else conditions.day,
        bill.operator.regions(site, bill.table),
        _meter_classes(bill),
    )
    taken = price_list.take(wanted)
    if taken.row.currency not in ("", bill.currency):
        raise InputError(
            f"The price list “{taken.details.name}” is in {taken.row.currency}, and the site in "
            f"{bill.currency}. Choose another, or give the site its own prices.",
            FIELD,
        )
    return taken


def _annual_kwh(usage: Usage) -> Decimal:
    """Part of a year is scaled up by its days, or it would fall in too low a band."""
    if any(part.hours is EVERY_HOUR for part in usage.missing):
        usage.require(EVERY_HOUR, "The price list is banded by it.")
    energy, days = usage.year_energy(), sum([run.days for run in usage.runs])
    kwh = energy.value if energy else NOTHING
    return kwh * YEAR_DAYS / days if 0 < days < YEAR_DAYS else kwh


def _meter_classes(bill: Bill) -> tuple[str, ...]:
    """What was typed for it, and what the site has chosen, such as its voltage or group."""
    site = bill.site
    chosen = [
        name
        for spec in describe(type(site)).values()
        if spec.choices and isinstance(value := getattr(site, spec.name), str)
        for name in (value, spec.choices.get(value, value))
    ]
    return (*stack_names(site.meter_class), *filter(folded, chosen))


def _present_cost(bill: Bill, usage: Usage, rows: tuple[Row, ...], offer: Offer) -> Decimal:
    basis = bill.site.present_basis
    is_all_in = basis == "all_in" if basis else offer.all_in
    prices, cost = prices_of(rows, bill.currency, bill.fuel).visible, NOTHING
    for part in bill.parts:
        lines = (*part.network, *part.absorbed)
        billed = tuple(line for line in lines if not is_all_in or line.charge.is_levy)
        cost += total_of(billed) + total_of(own_lines(prices, usage, part._replace(network=billed)))
    return cost


def _below_cost(price: Decimal, cost: Decimal, bill: Bill) -> Iterator[Notice]:
    if price < cost:
        price_text, cost_text = (money(amount, bill.currency) for amount in (price, cost))
        text = f"Your all-in price, {price_text}, is below the network's charges of {cost_text}."
        yield Notice("below_cost", "", True, text)
