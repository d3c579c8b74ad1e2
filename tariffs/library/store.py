"""Saving, finding and deleting quotes.

Nothing that another window saved, and nothing that was sent, is ever overwritten: such a save
becomes the quote's next revision.
"""

import json
import os
import sqlite3
import zlib
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import UTC, date, datetime
from pathlib import Path

from tariffs.errors import InputError
from tariffs.files.home import data_folder
from tariffs.files.mail_folder import clear_drafts
from tariffs.library.contracts import contracts_in, contracts_of
from tariffs.library.database import (
    DamagedLibraryError,
    LibraryError,
    connected,
    daily_copy_path,
    transaction,
)
from tariffs.library.enclosures import (
    NO_ENCLOSURES,
    Enclosures,
    enclosures_from_json,
    enclosures_to_json,
)
from tariffs.library.entries import (
    DRAFT,
    SENT,
    STATUSES,
    WON,
    Customer,
    Listing,
    Ticket,
    number_and_revision,
    searchable,
    words_of,
)
from tariffs.library.numbering import next_place, note_counters
from tariffs.library.packing import numbered, packed, unpacked
from tariffs.library.schema import table_names
from tariffs.library.searching import search_query
from tariffs.quotes.priced import PricedQuote
from tariffs.quotes.quote import Quote, valid_until
from tariffs.quotes.records import quote_from_json

_TICKET = "SELECT id, number, revision, status, stamp FROM revisions WHERE id = ?"
# A revision is superseded once a later one has been sent. A draft never is: it is work in hand.
SUPERSEDE = """UPDATE revisions SET superseded = status != 'draft' AND EXISTS (
    SELECT 1 FROM revisions later WHERE later.number = revisions.number
    AND later.revision > revisions.revision AND later.status != 'draft' AND NOT later.deleted)"""


def library_path(folder: Path) -> Path:
    return folder / "library.sqlite"


class Library:
    """Holds no connection, so any thread may use it. New numbers start with `prefix`."""

    def __init__(self, path: Path | None = None, prefix: str = "Q-") -> None:
        self.path, self.prefix = path or library_path(data_folder()), prefix

    def exists(self) -> bool:
        """False until the first save. One that has gone missing since is for Repair."""
        return self.path.exists() or daily_copy_path(self.path).exists()

    def save(
        self, priced: PricedQuote, ticket: Ticket | None = None, extras: Enclosures = NO_ENCLOSURES
    ) -> Ticket:
        """Keep a draft, finished or not, with its tables. The result is the next `ticket`."""
        return self._put(priced, priced.pinned(), extras, DRAFT, ticket)

    def save_as_quoted(
        self, priced: PricedQuote, ticket: Ticket | None = None, extras: Enclosures = NO_ENCLOSURES
    ) -> Ticket:
        """Keep a draft with the date and prices of the file that is being made of it."""
        return self._put(priced, priced.frozen(), extras, DRAFT, ticket)

    def send(
        self, priced: PricedQuote, ticket: Ticket | None = None, extras: Enclosures = NO_ENCLOSURES
    ) -> Ticket:
        """Freeze a quote with its inputs, usage, tables and prices."""
        priced.require_complete()
        return self._put(priced, priced.frozen(), extras, SENT, ticket)

    def _put(
        self,
        priced: PricedQuote,
        quote: Quote,
        extras: Enclosures,
        status: str,
        held: Ticket | None,
    ) -> Ticket:
        enclosed = zlib.compress(enclosures_to_json(extras).encode()) if any(extras) else None
        details, day = quote.details, priced.conditions.day
        content, customer_key = packed(quote), searchable(details.customer)
        contracts = contracts_of(priced)
        words = words_of(numbered(quote, ""))
        with transaction(self.path, write=True) as db:
            stored = held and _ticket(db, held.id)
            if held and stored and stored.stamp == held.stamp and stored.status == DRAFT:
                key, number, revision = stored.id, stored.number, stored.revision
            else:
                number, revision = number_and_revision(
                    stored.reference if stored else details.number
                )
                if held and held.status != DRAFT:  # Sent, even if the library has since lost it.
                    revision = max(revision, held.revision + 1)
                key, owner = _token(), None if stored else customer_key
                number, revision = next_place(db, self.prefix, number, revision, owner)
                note_counters(db, self.path)
            ticket = Ticket(key, number, revision, status, _token())
            db.execute(
                "INSERT OR REPLACE INTO revisions (id, number, revision, status, stamp, deleted, "
                "superseded, saved_at, customer, customer_key, dated, valid_until, sites, totals, "
                "words, contracts) VALUES (?, ?, ?, ?, ?, 0, 0, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                (
                    *ticket,
                    datetime.now(UTC).isoformat(timespec="microseconds"),
                    details.customer,
                    customer_key,
                    day.isoformat(),
                    valid_until(details, day).isoformat(),
                    len(quote.sites),
                    contracts[0].totals,
                    f"{searchable(ticket.reference)} {words}",
                    json.dumps(contracts),
                ),
            )
            db.execute("INSERT OR REPLACE INTO contents VALUES (?, ?, ?)", (key, content, enclosed))
            db.execute(f"{SUPERSEDE} WHERE number = ?", (number,))
        return ticket

    def load(self, key: str) -> tuple[Ticket, Quote]:
        with transaction(self.path, write=False) as db:
            return self._loaded(db, key)

    def _loaded(self, db: sqlite3.Connection, key: str) -> tuple[Ticket, Quote]:
        ticket = _ticket(db, key)
        if ticket is None:
            raise LibraryError("That quote is no longer in the library. Search again.")
        row = db.execute("SELECT quote FROM contents WHERE id = ?", (key,)).fetchone()
        text = unpacked(row and row[0])
        if text is None:
            raise DamagedLibraryError.about(self.path)
        return ticket, numbered(quote_from_json(text, ticket.reference), ticket.reference)

    def enclosures(self, key: str) -> Enclosures:
        with transaction(self.path, write=False) as db:
            row = db.execute("SELECT enclosures FROM contents WHERE id = ?", (key,)).fetchone()
        text = unpacked(row and row[0])
        return enclosures_from_json(text) if text else NO_ENCLOSURES

    def ticket(self, key: str) -> Ticket | None:
        """The revision as it now stands; None if it is deleted."""
        with transaction(self.path, write=False) as db:
            row = db.execute(f"{_TICKET} AND NOT deleted", (key,)).fetchone()
        return Ticket(*row) if row else None

    def set_notes(self, key: str, notes: str) -> None:
        """Internal notes are no part of what was sent, so they make no revision."""
        with transaction(self.path, write=True) as db:
            _, quote = self._loaded(db, key)
            quote = replace(
                quote, details=quote.details.model_copy(update={"internal_notes": notes})
            )
            db.execute("UPDATE contents SET quote = ? WHERE id = ?", (packed(quote), key))
            db.execute("UPDATE revisions SET words = ? WHERE id = ?", (words_of(quote), key))

    def set_status(self, key: str, status: str, taken: int = 0, day: date | None = None) -> None:
        """For a quote that has been sent. A won one records the option `taken`, and the day."""
        if status == DRAFT or status not in STATUSES:
            raise InputError("A sent quote cannot be a draft again. Edit it to make a revision.")
        with transaction(self.path, write=True) as db:
            sent = "SELECT contracts, won_on FROM revisions WHERE id = ? AND status != 'draft'"
            if (row := db.execute(sent, (key,)).fetchone()) is None:
                raise InputError("That quote has not been sent. Mark it as sent first.")
            contracts, taken = contracts_in(row[0]), taken if status == WON else 0
            if taken not in range(len(contracts)):
                raise InputError(
                    "The quote has no such option. Choose one of those that it offers."
                )
            won_on = (row[1] or (day or date.today()).isoformat()) if status == WON else None
            _, starts, ends, totals, _ = contracts[taken]
            db.execute(
                "UPDATE revisions SET status = ?, taken = ?, starts = ?, ends = ?, totals = ?, "
                "won_on = ? WHERE id = ?",
                (status, taken, starts, ends, totals, won_on, key),
            )

    def option_taken(self, key: str) -> int:
        with transaction(self.path, write=False) as db:
            row = db.execute("SELECT taken FROM revisions WHERE id = ?", (key,)).fetchone()
        return int(row[0]) if row else 0

    def search(
        self,
        text: str,
        today: date,
        *,
        status: str = "",
        customer: str | None = None,
        number: str | None = None,
        earlier: bool = False,
    ) -> list[Listing]:
        """Those with every word, newest first. `earlier` adds revisions that were superseded.

        `status` may also be one of `FOLLOW_UPS`, which come soonest first.
        """
        query, values = search_query(
            text, today, status=status, customer=customer, number=number, earlier=earlier
        )
        with transaction(self.path, write=False) as db:
            rows = db.execute(query, values).fetchall()
        return list(map(Listing._make, rows))

    def customers(self) -> list[Customer]:
        """Each once, however its name was capitalised, in its latest spelling."""
        with transaction(self.path, write=False) as db:
            rows = db.execute(
                "SELECT customer, count(DISTINCT number), max(saved_at) FROM revisions "
                "WHERE NOT deleted AND customer != '' GROUP BY customer_key ORDER BY customer_key"
            ).fetchall()
        return [Customer(name, quotes) for name, quotes, _ in rows]

    def delete(self, keys: Sequence[str]) -> list[str]:
        """A sent revision takes those it superseded with it. Give the result to `undelete`."""
        gone: list[str] = []
        with transaction(self.path, write=True) as db:
            for key in keys:
                rows = db.execute(
                    "SELECT other.id FROM revisions one JOIN revisions other USING (number) "
                    "WHERE one.id = ? AND NOT other.deleted AND (other.id = one.id OR "
                    "other.superseded AND one.status != 'draft' AND NOT one.superseded)",
                    (key,),
                )
                gone += [row[0] for row in rows]
            _mark(db, gone, deleted=True)
        return list(dict.fromkeys(gone))

    def undelete(self, keys: Sequence[str]) -> None:
        with transaction(self.path, write=True) as db:
            _mark(db, keys, deleted=False)

    def erase(self, keys: Sequence[str]) -> None:
        """Remove deleted quotes for good, also from the daily copy, and every draft e-mail.

        Their numbers stay used.
        """
        with transaction(self.path, write=True) as db:
            is_deleted = "SELECT 1 FROM revisions WHERE id = ? AND deleted"
            keys = [key for key in keys if db.execute(is_deleted, (key,)).fetchone()]
            _remove(db, keys)
        clear_drafts(every=True)
        _compact(self.path)
        if (copy := daily_copy_path(self.path)).is_file():
            made = copy.stat()
            with suppress(DamagedLibraryError), connected(copy) as db:
                db.execute("BEGIN IMMEDIATE")
                _remove(db, keys)
                db.execute("COMMIT")
            _compact(copy)
            os.utime(copy, (made.st_atime, made.st_mtime))  # It is no newer than it was.


def _ticket(db: sqlite3.Connection, key: str) -> Ticket | None:
    row = db.execute(_TICKET, (key,)).fetchone()
    return Ticket(*row) if row else None


def _mark(db: sqlite3.Connection, keys: Sequence[str], *, deleted: bool) -> None:
    db.executemany("UPDATE revisions SET deleted = ? WHERE id = ?", [(deleted, k) for k in keys])
    same_number = "WHERE number = (SELECT number FROM revisions WHERE id = ?)"
    db.executemany(f"{SUPERSEDE} {same_number}", [(key,) for key in keys])


def _remove(db: sqlite3.Connection, keys: Sequence[str]) -> None:
    # The daily copy may be of an earlier format.
    for table in {"revisions", "contents", "originals"}.intersection(table_names(db)):
        db.executemany(f"DELETE FROM {table} WHERE id = ?", [(key,) for key in keys])


def _compact(path: Path) -> None:
    """Drop scraps of earlier drafts, which were not always overwritten. It needs spare disk."""
    with suppress(LibraryError), connected(path) as db:
        db.execute("VACUUM")


def _token() -> str:
    return os.urandom(12).hex()
