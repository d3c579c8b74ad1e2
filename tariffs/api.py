"""Gridquote for other Python programs. These names are the whole public interface.

Everything else in `tariffs`, `desktop` and `resources` is internal, and may change in any release.
"""

from collections.abc import Mapping
from datetime import date
from decimal import (
    ROUND_HALF_EVEN,
    Context,
    DivisionByZero,
    InvalidOperation,
    Overflow,
    localcontext,
)
from os import PathLike
from pathlib import Path
from typing import Any

from tariffs.catalogue import load_catalogue
from tariffs.collector import as_guest
from tariffs.documents import workbook
from tariffs.documents.opening import open_quote
from tariffs.errors import InputError, refusing_what_fills_memory
from tariffs.library.originals import original_of
from tariffs.library.price_lists import PriceListStore
from tariffs.library.store import Library
from tariffs.quotes.priced import PricedQuote, price_quote
from tariffs.quotes.requests import quote_from_request
from tariffs.quotes.results import result_record

__all__ = ["InputError", "price", "save_workbook"]

_Source = Mapping[str, Any] | str | PathLike[str]
# Python's usual settings, whatever the calling program has chosen for its own sums.
_ARITHMETIC = Context(28, ROUND_HALF_EVEN, traps=[DivisionByZero, InvalidOperation, Overflow])


def price(source: _Source) -> dict[str, Any]:
    """What `gridquote-cli price --json` prints, for a request or for a file that it takes.

    Raises InputError, whose text names every site and field that is wrong.
    """
    with as_guest(), localcontext(_ARITHMETIC), refusing_what_fills_memory():
        return result_record(_priced(source))


def save_workbook(source: _Source, path: str | PathLike[str]) -> None:
    """Price as `price` does, and save the quote workbook."""
    with as_guest(), localcontext(_ARITHMETIC), refusing_what_fills_memory():
        workbook.save_workbook(_priced(source), Path(path))


def _priced(source: _Source) -> PricedQuote:
    catalogue = load_catalogue()
    if isinstance(source, Mapping):
        quote = quote_from_request(dict(source), Path(), catalogue)
    else:
        _, quote = original_of(open_quote(Path(source), catalogue), Library())
    priced = price_quote(quote, catalogue, date.today(), price_lists=PriceListStore())
    priced.require_complete()
    return priced
