"""Keeps the open quote in the library: each change is saved soon after, off the GUI thread."""

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from datetime import date
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QApplication

from desktop.shell.frame import Shell
from desktop.shell.tasks import giving_way, run_task
from tariffs.errors import InputError
from tariffs.library.enclosures import NO_ENCLOSURES, Enclosures
from tariffs.quotes.priced import PricedQuote

if TYPE_CHECKING:
    from tariffs.library.entries import Ticket
    from tariffs.library.store import Library

PAUSE_MS, LONGEST_WAIT_MS, _POLL_MS = 800, 15_000, 20
Write = Callable[["Library", PricedQuote, "Ticket | None", Enclosures], "Ticket"]


@dataclass(eq=False)
class SaveState:
    """One quote's stay in the window. `stored` is the state that needs no saving.

    `as_quoted` says that this state is out with a customer: sent, or in a file. `is_frozen`
    says that it came so, with dates that the user may never have chosen.
    """

    stored: PricedQuote | None
    latest: PricedQuote
    ticket: "Ticket | None" = None
    as_quoted: bool = False
    is_frozen: bool = False
    stored_extras: Enclosures = NO_ENCLOSURES
    extras: Enclosures = NO_ENCLOSURES

    @property
    def is_sent(self) -> bool:
        return self.ticket is not None and self.ticket.status != "draft"

    @property
    def is_due(self) -> bool:
        if self.ticket is None and not self.latest.quote.is_begun:
            return False
        return self.stored is None or not self.matches("number")

    def matches(self, *apart_from: str) -> bool:
        if self.stored is None or self.extras != self.stored_extras:
            return False
        was, now = self.stored.quote, self.latest.quote
        details = now.details.model_copy(update={n: getattr(was.details, n) for n in apart_from})
        return was.details == details and was.sites == now.sites and was.saved is now.saved


class Autosave(QObject):
    """`saved` carries the ticket, or None, and the number from before a save."""

    saved = Signal(object, str)
    failed = Signal(object)

    def __init__(self, window: Shell, library: "Callable[[], Library]") -> None:
        super().__init__(window)
        self._window, self._session, self.library = window, window.session, library
        self.kept = SaveState(self._session.priced, self._session.priced)
        self._worker = ThreadPoolExecutor(1, "library")
        self._saving: tuple[Future[Ticket], SaveState, PricedQuote, Enclosures, bool] | None = None
        self._pause = self._timer(PAUSE_MS, self._save_later)
        self._longest = self._timer(LONGEST_WAIT_MS, self._save_later)
        self._poll = self._timer(_POLL_MS, self._look)
        self._is_opening = False
        self._session.opened.connect(self._opened)
        self._session.reloaded.connect(self._reloaded)
        self._session.changed.connect(self._changed)
        self._session.catalogue_changed.connect(self._tables_changed)
        window.closed.connect(self._put_away)

    def settle(self) -> None:
        """Take the quote as it now is for the one stored, after a change that is no edit."""
        self.kept.stored = self.kept.latest = self._session.priced

    def take_extras(self, extras: Enclosures) -> None:
        """Give the window the savings and comparisons that the open quote was stored with."""
        for feature in self._window.enclosers:
            feature.resume(extras)
        self.kept.stored_extras = self.kept.extras = self._extras()

    def _extras(self) -> Enclosures:
        extras = NO_ENCLOSURES
        for feature in self._window.enclosers:
            extras = feature.add_to(extras)
        return extras

    def flush(self) -> None:
        """Return once the quote is in the library, or raise InputError."""
        self._wait()
        if self.kept.is_due:
            self._start(None)
            self._wait(raising=True)

    def write_as_quoted(self, write: Write) -> None:
        """Store the quote now with `write`, changed or not, as it goes to the customer."""
        self._wait()
        self._start(write)
        self._wait(raising=True)

    def _timer(self, interval_ms: int, slot: Callable[[], None]) -> QTimer:
        timer = QTimer(self, singleShot=True, interval=interval_ms)
        timer.timeout.connect(slot)
        return timer

    def _opened(self) -> None:
        self._put_away()
        self._is_opening = True
        priced = self._session.priced
        stored = None if self._session.is_modified else priced
        has_prices = bool(priced.quote.saved.prices)
        self.kept = SaveState(stored, priced, as_quoted=has_prices, is_frozen=has_prices)

    def _reloaded(self) -> None:
        self._is_opening = False

    def _put_away(self) -> None:
        """Undo can leave a change that the window does not ask about. It is saved too."""
        kept = self.kept
        self._wait()
        if kept.is_due:
            self._submit(kept, _draft, as_quoted=False)
            self._wait()
        self._pause.stop()
        self._longest.stop()

    def _changed(self) -> None:
        self.kept.latest = self._session.priced
        # While a quote is being opened, the sections are still those of the last one.
        self.kept.extras = NO_ENCLOSURES if self._is_opening else self._extras()
        if self.kept.is_due:
            self._pause.start()
            if not self._longest.isActive():
                self._longest.start()

    def _tables_changed(self) -> None:
        kept = self.kept
        if kept.ticket and kept.stored and kept.stored.totals != self._session.priced.totals:
            kept.stored = None

    def _save_later(self) -> None:
        if self._saving or _in_task():
            self._pause.start()
        elif self.kept.is_due:
            self._start(None)

    def _start(self, write: Write | None) -> None:
        kept = self.kept
        self._pause.stop()
        self._longest.stop()
        if kept.as_quoted and kept.matches("number", "internal_notes"):
            self._submit(kept, write or _notes, as_quoted=True)
            return
        if kept.is_frozen and kept.stored:
            from tariffs.library.revisions import lapsed_dates, next_reference

            quoted, edited = kept.stored.quote.details, kept.latest.quote.details
            changes = lapsed_dates(quoted, edited, date.today())
            if kept.ticket is None:
                changes["number"] = next_reference(quoted.number)
            self._session.stamp(**changes)
        self._submit(kept, write or _draft, as_quoted=write is not None)

    def _submit(self, kept: SaveState, write: Write, *, as_quoted: bool) -> None:
        work = partial(_write, self.library, write, kept.latest, kept.ticket, kept.extras)
        self._saving = self._worker.submit(work), kept, kept.latest, kept.extras, as_quoted
        self._poll.start()

    def _look(self) -> None:
        if self._saving and self._saving[0].done() and not _in_task():
            self._finish()
        elif self._saving:
            self._poll.start()

    def _wait(self, *, raising: bool = False) -> None:
        if self._saving:
            self._poll.stop()
            future = self._saving[0]
            run_task(self._window, "Saving to the library", lambda _: future.exception())
            self._finish(raising=raising)

    def _finish(self, *, raising: bool = False) -> None:
        assert self._saving
        (future, kept, priced, extras, as_quoted), self._saving = self._saving, None
        try:
            before, kept.ticket = kept.ticket, future.result()
        except InputError as error:
            self._longest.start()
            self.failed.emit(error)
            if raising:
                raise
            return
        number = (kept.stored or priced).quote.details.number
        kept.stored, kept.stored_extras, kept.as_quoted = priced, extras, as_quoted
        kept.is_frozen &= before == kept.ticket
        # When another quote has just been opened, the session no longer holds this one.
        if kept.latest is self._session.priced:
            if self._session.quote.details.number != kept.ticket.reference:
                self._session.stamp(number=kept.ticket.reference)
            self.saved.emit(before, number)


def _in_task() -> bool:
    """A task under way may be about to replace the session's state, so it is left to end."""
    dialog = QApplication.activeModalWidget()
    return dialog is not None and dialog.objectName() == "waiting"


def _write(
    library: "Callable[[], Library]",
    write: Write,
    priced: PricedQuote,
    ticket: "Ticket | None",
    extras: Enclosures,
) -> "Ticket":
    with giving_way():
        return write(library(), priced, ticket, extras)


def _draft(
    library: "Library", priced: PricedQuote, ticket: "Ticket | None", extras: Enclosures
) -> "Ticket":
    return library.save(priced, ticket, extras)


def _notes(
    library: "Library", priced: PricedQuote, ticket: "Ticket | None", extras: Enclosures
) -> "Ticket":
    if ticket is None or library.ticket(ticket.id) is None:
        return library.save_as_quoted(priced, ticket, extras)
    library.set_notes(ticket.id, priced.quote.details.internal_notes)
    return ticket
