"""What the library keeps of each option for following it up, without opening the quote."""

import json
from collections.abc import Mapping
from decimal import Decimal
from typing import NamedTuple

from tariffs.quotes.priced import PricedQuote


class Contract(NamedTuple):
    """An option as it was quoted. Its days are in ISO form, and None if it has no term.

    `totals` and `margins` are for the whole term, as `EUR 12.50;NZD 3.00`.
    """

    name: str
    starts: str | None
    ends: str | None
    totals: str
    margins: str


def contracts_of(priced: PricedQuote) -> list[Contract]:
    return list(map(_contract, priced.options))


def contracts_in(text: str) -> list[Contract]:
    return list(map(Contract._make, json.loads(text)))


def amounts_in(text: str) -> dict[str, Decimal]:
    pairs = (amount.split() for amount in text.split(";") if amount)
    return {currency: Decimal(amount) for currency, amount in pairs}


def _amounts_text(amounts: Mapping[str, Decimal]) -> str:
    return ";".join(f"{currency} {amount}" for currency, amount in amounts.items())


def _contract(option: PricedQuote) -> Contract:
    term, totals = option.conditions.term, {} if option.unpriced else option.totals
    return Contract(
        option.option_name,
        term.days.first.isoformat() if term else None,
        term.days.last.isoformat() if term else None,
        _amounts_text({currency: sums.net for currency, sums in totals.items()}),
        _amounts_text({currency: sums.margin for currency, sums in totals.items() if sums.margin}),
    )
