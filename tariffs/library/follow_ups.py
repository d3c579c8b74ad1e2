"""What needs following up: offers that lapse, contracts that end, and the margin won."""

from collections import Counter, defaultdict
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from tariffs.library.contracts import amounts_in, contracts_in
from tariffs.library.database import transaction
from tariffs.library.entries import ENDING, LAPSING, Listing
from tariffs.library.store import Library
from tariffs.periods import Month

# A later revision that was won for the same days corrects this one, and is counted in its place.
_WON = """SELECT won_on, contracts, taken FROM revisions WHERE status = 'won' AND NOT deleted
    AND NOT EXISTS (SELECT 1 FROM revisions later WHERE later.number = revisions.number
    AND later.revision > revisions.revision AND later.status = 'won' AND NOT later.deleted
    AND coalesce(later.starts <= revisions.ends, 1)) ORDER BY won_on DESC"""


class MonthWon(NamedTuple):
    """`margin` is for the contracts' whole terms, by currency."""

    month: Month
    quotes: int
    margin: dict[str, Decimal]


class FollowUps(NamedTuple):
    """The soonest come first, and the latest month."""

    lapsing: list[Listing]
    ending: list[Listing]
    won: list[MonthWon]


def follow_ups(library: Library, today: date) -> FollowUps:
    lapsing, ending = (library.search("", today, status=each) for each in (LAPSING, ENDING))
    return FollowUps(lapsing, ending, margin_won(library))


def margin_won(library: Library) -> list[MonthWon]:
    """By the month in which each quote was marked as won."""
    with transaction(library.path, write=False) as db:
        rows = db.execute(_WON).fetchall()
    quotes = Counter[Month]()
    margins: dict[Month, dict[str, Decimal]] = defaultdict(lambda: defaultdict(Decimal))
    for won_on, contracts, taken in rows:
        quotes[month := Month.of(date.fromisoformat(won_on))] += 1
        for currency, amount in amounts_in(contracts_in(contracts)[taken].margins).items():
            margins[month][currency] += amount
    return [MonthWon(month, count, dict(margins[month])) for month, count in quotes.items()]


def note_renewal(library: Library, key: str, number: str) -> None:
    """The quote `number` renews this won revision."""
    with transaction(library.path, write=True) as db:
        db.execute("UPDATE revisions SET renewed_as = ? WHERE id = ?", (number, key))
