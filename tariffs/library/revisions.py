"""What a duplicate, and the next revision, take from the quote before them."""

from datetime import date, timedelta
from typing import Any

from tariffs.library.entries import number_and_revision, reference
from tariffs.quotes.quote import Details, Quote, Seller


def duplicate(quote: Quote, seller: Seller) -> Quote:
    """The same customer, sites and tables as a new quote of `seller`: no number, date or prices."""
    fresh = {"number": "", "date": None, "valid_until": None, "seller": seller}
    saved = quote.saved._replace(prices=())
    return Quote(quote.details.model_copy(update=fresh), quote.sites, saved)


def next_reference(text: str) -> str:
    """For a quote that is edited after it went out from some other library."""
    number, revision = number_and_revision(text)
    return reference(number, revision + 1) if number else ""


def lapsed_dates(quoted: Details, edited: Details, today: date) -> dict[str, Any]:
    """The dates to clear once a dated quote is edited. Those that the user chose stay."""
    lapsed = []
    if quoted.date and edited.date == quoted.date <= today:
        lapsed.append("date")
    if quoted.date and quoted.valid_until and edited.valid_until == quoted.valid_until:
        was_default = quoted.valid_until - quoted.date == timedelta(quoted.seller.validity_days)
        if was_default or quoted.valid_until < today:
            lapsed.append("valid_until")
    return dict.fromkeys(lapsed)
