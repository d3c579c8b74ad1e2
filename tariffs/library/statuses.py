"""Giving quotes a status from the library's list."""

from collections.abc import Mapping
from datetime import date

from tariffs.catalogue import Catalogue
from tariffs.errors import InputError
from tariffs.library.entries import DRAFT
from tariffs.library.store import Library
from tariffs.quotes.priced import price_quote


def set_statuses(
    library: Library, taken: Mapping[str, int], status: str, catalogue: Catalogue, today: date
) -> None:
    """`taken` gives each quote's key its option. A draft is sent first, on its own tables."""
    for key, option in taken.items():
        ticket = library.ticket(key)
        if ticket and ticket.status == DRAFT:
            ticket, quote = library.load(key)
            try:
                priced = price_quote(quote, catalogue, today)
                key = library.send(priced, ticket, library.enclosures(key)).id
            except InputError as error:
                raise error.at(ticket.reference) from None
        library.set_status(key, status, option, today)
