"""From a workbook, which holds the customer's copy of a quote, back to the seller's whole one."""

from contextlib import suppress
from dataclasses import replace

from tariffs.errors import InputError
from tariffs.library.entries import Ticket
from tariffs.library.store import Library
from tariffs.quotes.quote import Quote

ONLY_A_COPY = (
    "This is the customer's copy. Its totals are as quoted, but any margin is now part of each "
    "site's own rates, and it has no price list, network cost or internal note. If you changed the "
    "quote after saving this, the later one is whole under Quotes."
)
_NO_STATEMENT = " A file made from this copy has no commission statement."


def original_of(quote: Quote, library: Library) -> tuple[Ticket | None, Quote]:
    """The library's revision that a workbook was made of. Failing that, the quote as it came,
    with a remark if it may lack something: the file itself must not tell whether it does.
    """
    if not quote.saved.prices:
        return None, quote
    with suppress(InputError):
        if found := library.twin(quote):
            return found[0], replace(found[1], remarks=quote.remarks)
    if quote.saved.is_customers and any(entry.fields.get("own_charges") for entry in quote.sites):
        remark = ONLY_A_COPY + _NO_STATEMENT * quote.details.seller.discloses_commission
        return None, replace(quote, remarks=(remark, *quote.remarks))
    return None, quote
