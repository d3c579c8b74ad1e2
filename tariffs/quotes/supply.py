"""Putting the seller's prices on a site's bill, and setting it against the present contract."""

from collections.abc import Iterator, Sequence
from copy import copy
from dataclasses import replace
from decimal import Decimal

from tariffs.charges import NOTHING, Notice, total_of, warnings_first
from tariffs.display import listed, shortened
from tariffs.operators.sites import OwnCharge
from tariffs.quotes import supply_notices
from tariffs.quotes.conditions import Conditions
from tariffs.quotes.listed_prices import listed_charges, row_for
from tariffs.quotes.offer import Offer
from tariffs.quotes.own_charges import Row, own_lines, prices_of
from tariffs.quotes.price_lists.choosing import Taken
from tariffs.quotes.priced_site import Bill, Supply
from tariffs.usage.base import Usage

_ORIGINS = {"": "the quote's prices", "own_charges": "the site's own", "present_charges": ""}


def with_supply(bill: Bill, conditions: Conditions) -> Bill:
    """The bill with these conditions' offer in place of any that it has. The network's lines stay
    as they are, so that a new margin prices no table again.
    """
    offer, site = conditions.offer, bill.site
    has_prices = site.own_charges or offer.charges or offer.price_list or offer.all_in
    if not (has_prices or any(bill.supply)):
        return bill
    # What these prices make the usage assume is said of this option alone.
    usage = copy(bill.usage)
    usage.notices = []
    price_list = offer.price_list if bill.for_use and not site.own_prices_only else None
    taken = row_for(bill, usage, price_list, conditions) if price_list else None
    rows = _rows(bill, offer, taken)
    prices = prices_of(rows, bill.currency, bill.fuel)
    parts = tuple(
        [
            part._replace(
                own=own_lines(prices.visible, usage, part),
                margin=total_of(own_lines(prices.hidden, usage, part)),
            )
            for part in bill.parts
        ]
    )
    notices = [
        *supply_notices.rate_notices(rows, prices, usage, bill.currency),
        *supply_notices.doubled_notices(prices),
    ]
    if _is_left_without_supply(bill, offer, rows):
        notices.append(supply_notices.unsupplied(bill.fuel))
    if price_list and taken:
        notices += price_list.notices(taken.details, conditions.day)
    present, doubts = _present_cost(bill, usage, rows, offer)
    notices += doubts
    cost = None
    if offer.shows_network_cost:
        cost = sum([total_of(part.absorbed) for part in parts], NOTHING)
        price = sum([total_of(part.own) for part in parts], NOTHING)
        notices[:0] = supply_notices.below_cost(price, cost, bill.currency)
    kept = [notice for notice in bill.notices if notice not in bill.supply.notices]
    new = tuple(each for each in dict.fromkeys([*notices, *usage.notices]) if each not in kept)
    return replace(
        bill,
        parts=parts,
        notices=warnings_first([*kept, *new]),
        supply=Supply(tuple([price.own for price in prices.visible]), taken, present, cost, new),
    )


def _rows(bill: Bill, offer: Offer, taken: Taken | None) -> tuple[Row, ...]:
    """A site that generates or trades buys no energy, so the quote's prices pass it by."""
    from_list = listed_charges(taken, bill.usage) if taken else ()
    shared = offer.charges if bill.for_use else ()
    if bill.site.own_prices_only:
        shared = tuple(own for own in shared if own.hidden)
    rows = (
        *(Row(own, supply_notices.IN_LIST) for own in from_list),
        *_typed(shared, "", bill, offer),
        *_typed(bill.site.own_charges, "own_charges", bill, offer),
    )
    if offer.all_in:
        _refuse_percents(rows)
    return rows


def _refuse_percents(rows: Sequence[Row]) -> None:
    for row in rows:
        if row.own.per == "percent":
            text = "is a percent of network charges, which an all-in price does not bill."
            raise row.refusal(f"{text} Charge it another way.", "per")


def _typed(charges: Sequence[OwnCharge], field: str, bill: Bill, offer: Offer) -> Iterator[Row]:
    """Those that are for this site's fuel and this option. `field` is empty for the quote's."""
    for index, own in enumerate(charges):
        row = Row(own, _ORIGINS[field], field and f"{field}.{index}")
        if own.option and own.option.casefold() not in map(str.casefold, offer.names):
            names = listed([f"“{shortened(name, 30)}”" for name in offer.names], "or")
            remedy = f"Choose {names}." if names else "Clear that."
            text = f"is for an option “{shortened(own.option)}”, which the quote lacks. {remedy}"
            raise row.refusal(text, "option")
        if own.fuel in (None, bill.fuel) and own.option.casefold() in ("", offer.name.casefold()):
            yield row


def _prices_energy(rows: Sequence[Row]) -> bool:
    return any(row.own.per == "kwh" for row in rows)


def _is_left_without_supply(bill: Bill, offer: Offer, rows: Sequence[Row]) -> bool:
    if not bill.for_use or _prices_energy(rows):
        return False
    return any(own.per == "kwh" and own.fuel not in (None, bill.fuel) for own in offer.charges)


def _present_cost(
    bill: Bill, usage: Usage, offered: Sequence[Row], offer: Offer
) -> tuple[Decimal | None, list[Notice]]:
    """None where only one side prices the energy, since the difference would be no saving."""
    site, cost = bill.site, NOTHING
    rows = tuple(_typed(site.present_charges, "present_charges", bill, offer))
    if not (rows and offered) or _prices_energy(rows) != _prices_energy(offered):
        return None, []
    if is_all_in := site.present_basis == "all_in" if site.present_basis else offer.all_in:
        _refuse_percents(rows)
    prices = prices_of(rows, bill.currency, bill.fuel)
    for part in bill.parts:
        lines = (*part.network, *part.absorbed)
        billed = tuple(line for line in lines if not is_all_in or line.charge.is_levy)
        own = own_lines(prices.visible, usage, part._replace(network=billed))
        cost += total_of(billed) + total_of(own)
    return cost, [*supply_notices.rate_notices(rows, prices, usage, bill.currency)]
