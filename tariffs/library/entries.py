"""How the library names, lists and finds a quote."""

import re
import unicodedata
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from tariffs.display import money, printable
from tariffs.library.contracts import amounts_in, contracts_in
from tariffs.quotes.quote import Quote

DRAFT, SENT, WON, EXPIRED, DELETED = "draft", "sent", "won", "expired", "deleted"
STATUSES = {DRAFT: "Draft", SENT: "Sent", WON: "Won", "lost": "Lost", EXPIRED: "Expired"}
LAPSING, ENDING = "lapsing", "ending"
FOLLOW_UPS = {LAPSING: "Offers that lapse soon", ENDING: "Contracts that end soon"}
# The example's own number, which names no quote in the library.
EXAMPLE_NUMBER = "EXAMPLE"
_REVISED = re.compile(r"(.+) rev (\d{1,6})", re.ASCII | re.DOTALL)
_ACCENTS = re.compile("[\u0300-\u036f]")
_APOSTROPHES = str.maketrans({"’": "'", "‘": "'", "“": '"', "”": '"'})


class Ticket(NamedTuple):
    """A window's claim on one revision. `stamp` tells whether anyone has saved it since."""

    id: str
    number: str
    revision: int
    status: str
    stamp: str

    @property
    def reference(self) -> str:
        return reference(self.number, self.revision)


class Listing(NamedTuple):
    """One row of a search. Dates are in ISO form, and `totals` as `EUR 12.50;NZD 3.00`.

    `totals` and `ends` are those of the option `taken`: the first, until the quote is won.
    `renewal` is the id of the quote that renews it.
    """

    id: str
    number: str
    revision: int
    status: str
    customer: str
    dated: str
    valid_until: str
    sites: int
    totals: str
    contracts: str
    taken: int
    ends: str | None
    renewal: str | None

    @property
    def reference(self) -> str:
        return reference(self.number, self.revision)

    @property
    def net(self) -> dict[str, Decimal]:
        """Before tax, by currency. Empty unless every site has a price."""
        return amounts_in(self.totals)

    @property
    def option_names(self) -> list[str]:
        """None for a quote without options."""
        return [each.name for each in contracts_in(self.contracts) if each.name]

    @property
    def net_text(self) -> str:
        return " and ".join(money(amount, currency) for currency, amount in self.net.items())

    @property
    def day(self) -> date:
        return date.fromisoformat(self.dated)


class Customer(NamedTuple):
    name: str
    quotes: int


def reference(number: str, revision: int) -> str:
    """The quote number that the customer sees."""
    return number if revision == 1 else f"{number} rev {revision}"


def number_and_revision(text: str) -> tuple[str, int]:
    found = _REVISED.fullmatch(text)
    return (found[1], max(1, int(found[2]))) if found else (text, 1)


def searchable(text: str) -> str:
    """Without letter case, accents, curly quotes or repeated spaces."""
    text = printable(text).casefold()
    if not text.isascii():
        text = _ACCENTS.sub("", unicodedata.normalize("NFKD", text)).translate(_APOSTROPHES)
    return " ".join(text.split())


def words_of(quote: Quote) -> str:
    """Everything that a search looks in."""
    details = quote.details
    texts = [details.number, details.customer, details.message, details.internal_notes]
    for entry in quote.sites:
        texts += [str(entry.fields.get(name) or "") for name in ("name", "meter_number")]
    return searchable(" ".join(dict.fromkeys(texts)))
