"""The library's side of one window: opening, numbering and sending, and what the user is told."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from PySide6.QtCore import QObject

from desktop.features.library.autosave import Autosave
from desktop.features.library.daily_copy import DailyCopy
from desktop.features.library.locks import Locks
from desktop.features.library.seller import SellerDefaults
from desktop.shell.frame import Shell
from desktop.shell.tasks import run_task
from desktop.widgets.messages import ask, reporting, tell
from desktop.widgets.theme import Tone
from tariffs.errors import InputError
from tariffs.files.home import data_folder
from tariffs.files.mail_folder import clear_drafts
from tariffs.periods import day_text
from tariffs.quotes.priced import PricedQuote
from tariffs.quotes.quote import Quote

if TYPE_CHECKING:
    from tariffs.library.entries import Ticket
    from tariffs.library.store import Library

T = TypeVar("T")
_STATE, TROUBLE = "quote state", "library trouble"


class Controller(QObject):
    """`quoted` is the open quote as it was sent or saved to a file, if it was."""

    def __init__(self, window: Shell) -> None:
        super().__init__(window)
        self.window, self.session, self._folder = window, window.session, data_folder()
        self.autosave = Autosave(window, self.library)
        self.seller, self.locks = SellerDefaults(window), Locks(self._folder)
        self.quoted: PricedQuote | None = None
        self._opening: Ticket | None = None
        self._drifted = self._lacks_extras = False
        self.daily_copy = DailyCopy(self)
        self.session.changed.connect(self._show_state)
        self.session.opened.connect(self._opened)
        self.session.reloaded.connect(self._take_extras)
        self.autosave.saved.connect(self._saved)
        window.closed.connect(self.locks.release)
        window.exported.connect(self._offer_to_send)
        window.exported.connect(self._keep_original)

    def library(self) -> "Library":
        from tariffs.library.store import Library, library_path

        return Library(library_path(self._folder), self.seller.defaults.number_prefix)

    def run(self, title: str, work: "Callable[[Library], T]") -> T:
        return run_task(self.window, title, lambda _: work(self.library()))

    def start(self) -> None:
        """Once the window is on screen."""
        self._take_seller()
        clear_drafts()

    def has_library(self) -> bool:
        return any(self._folder.glob("library*.sqlite"))

    def open(self, key: str) -> bool:
        if not self.window.confirm_discard():
            return False
        self.keep()
        self.show(*self.run("Opening the quote", lambda library: library.load(key)))
        self.session.show_option(self.run("Opening the quote", lambda it: it.option_taken(key)))
        return True

    def show(self, ticket: "Ticket | None", quote: Quote) -> None:
        self._opening = ticket
        try:
            self.window.open_quote(quote)
        finally:
            self._opening = None

    def open_from_file(self, quote: Quote) -> None:
        """A workbook of ours goes on from its place in the library, margins and notes and all."""
        from tariffs.library.originals import original_of

        self.keep()
        self.show(*self.run("Opening the quote", lambda library: original_of(quote, library)))

    def open_duplicate(self, quote: Quote) -> bool:
        from tariffs.library.revisions import duplicate

        if not self.window.confirm_discard():
            return False
        self.seller.reload()
        self.window.open_quote(duplicate(quote, self.seller.defaults.seller), modified=True)
        self.keep()
        text = "This is a new quote, on the tariff tables of the one that it was copied from."
        self.say(text, "info", self._button("Reprice on current tables", "Reprice…"))
        return True

    def keep(self) -> bool:
        """Save now. A failure shows in a banner."""
        with suppress(InputError):
            self.autosave.flush()
            return self.autosave.kept.ticket is not None
        return False

    def number_for_export(self) -> bool:
        """What goes into a customer's file is in the library first, under its number."""
        from tariffs.library.entries import EXAMPLE_NUMBER

        self._date_today()
        kept = self.autosave.kept
        if self._drifted and not kept.is_due:
            text = "Today's calculation differs from the prices quoted, so this is a new offer."
            if not self._agrees("Prices differ", text, "Use today's prices"):
                return False
            self.session.stamp(date=None, valid_until=None)
        number = self.session.quote.details.number
        if number and kept.matches("number") and (kept.as_quoted or number == EXAMPLE_NUMBER):
            return True
        try:
            if kept.is_sent and kept.matches("number", "internal_notes"):
                self.autosave.flush()
            else:
                self.autosave.write_as_quoted(
                    lambda library, *quote: library.save_as_quoted(*quote)
                )
        except InputError as error:
            text = (
                f"{error.plain}\nThe file can still be made, but it will have no quote number. "
                "It holds no margin, price list or internal note, so these are saved nowhere."
            )
            if not self._agrees("Library", text, "Go on without a number"):
                return False
            # The old number would stand on prices that the library does not hold.
            self.session.stamp(number="")
        return True

    def send(self) -> None:
        self._date_today()
        kept, session = self.autosave.kept, self.session
        if kept.is_sent and kept.matches("number", "internal_notes"):
            tell(self.window, "Mark as sent", "This revision has been sent already.")
            return
        self.autosave.write_as_quoted(lambda library, *quote: library.send(*quote))
        was_saved, priced = not session.is_modified, session.priced
        # The window too must hold the frozen tables, or editing one would move these prices.
        session.set_quote(run_task(self.window, "Sending", lambda _: priced.frozen()), "Send")
        session.undo.clear()
        if not was_saved:
            session.undo.resetClean()
        self.autosave.settle()
        self.quoted, kept.is_frozen = session.priced, True
        self._show_state()
        self._say_quoted()

    def follow_library(self, *, replaced: bool = False) -> None:
        """After the open quote may have been sent or deleted, or the whole library `replaced`."""
        kept = self.autosave.kept
        if (held := kept.ticket) is None or kept.is_due:
            return
        with suppress(InputError):
            now = self.run("Searching", lambda library: library.ticket(held.id))
            if now and now.status != "draft" and now.stamp != held.stamp:
                self.show(*self.run("Opening the quote", lambda library: library.load(held.id)))
            elif replaced and now != held and not kept.as_quoted:
                kept.stored = None
            elif now is None:
                self.say(
                    f"{held.reference} is no longer in the library. Editing saves it again.", "info"
                )
            elif not kept.as_quoted:
                self.say_nothing()

    def _date_today(self) -> None:
        """A new offer bears the day it is made. One that is with the customer keeps its own."""
        kept, before = self.autosave.kept, self.session.priced
        if kept.as_quoted and kept.matches("number", "internal_notes"):
            return
        self.session.catch_up()
        if self.session.priced.totals != before.totals or self.session.priced.unpriced:
            raise InputError(
                "The date has changed since this quote was priced, and with it the tariff table "
                "in force. Check the new prices, and try again."
            )

    def _opened(self) -> None:
        kept, priced = self.autosave.kept, self.session.priced
        kept.ticket, self.quoted = self._opening, priced if kept.as_quoted else None
        self._drifted, self._lacks_extras = False, True
        self.locks.release()
        self.say_nothing()
        if kept.as_quoted:
            self._say_quoted()
        else:
            self._take_seller()
        if kept.ticket and not self.locks.claim(kept.ticket.id) and not kept.is_sent:
            self.say(
                f"{kept.ticket.reference} is also open in another window. If you change it in "
                "both, the later changes are kept as a revision of their own.",
                "warning",
            )

    def _take_extras(self) -> None:
        """Once a quote is open, and the features have let go of the last one."""
        is_due, self._lacks_extras = self._lacks_extras, False
        if is_due and (ticket := self.autosave.kept.ticket):
            with reporting(self.window, "Savings and comparisons"):
                extras = self.run("Opening the quote", lambda it: it.enclosures(ticket.id))
                self.autosave.take_extras(
                    extras._replace(comparisons=()) if self._drifted else extras
                )

    def _take_seller(self) -> None:
        was_due = self.autosave.kept.is_due
        if not self.autosave.kept.as_quoted and self.seller.fill_in() and not was_due:
            self.autosave.settle()

    def _say_quoted(self) -> None:
        from tariffs.analysis.comparison.repricing import drift_remark

        priced = self.session.priced
        remark = run_task(self.window, "Checking the prices", lambda _: drift_remark(priced))
        self._drifted, day = bool(remark), day_text(priced.conditions.day)
        if remark:
            self.say(remark, "warning", self._button("Prices as quoted", "Prices as quoted…"))
            return
        text = f"These are the prices as quoted on {day}, on the tables of that day."
        if self.autosave.kept.is_sent:
            text = f"Sent, and frozen with its prices of {day}. Editing it makes the next revision."
        self.say(text, "info", self._button("Reprice on current tables", "Reprice…"))

    def _saved(self, before: "Ticket | None", number: str) -> None:
        ticket = self.autosave.kept.ticket
        assert ticket
        self.locks.claim(ticket.id)
        self.window.banners.dismiss(TROUBLE)
        self._show_state()
        if before != ticket:
            if self.quoted:
                self.say_nothing()
            self.quoted, self._drifted = None, False
        if before and before.reference != ticket.reference:
            self.window.workbook = None  # That workbook is the earlier revision's.
            now = f"You are now editing {ticket.reference}."
            if before.status == "draft":
                text = (
                    f"{before.reference} was changed in another window, and is kept as it is. {now}"
                )
                self.say(text, "warning")
            else:
                self.say(f"{before.reference} stays as it was sent. {now}", "info")
        elif before is None and number not in ("", ticket.reference):
            self.say(f"{number} is now {ticket.reference} in your library.", "info")
        self.daily_copy.after_save(self.library().path)

    def _keep_original(self, path: Path) -> None:
        from tariffs.library.originals import NOT_KEPT, keep_original

        ticket, priced = self.autosave.kept.ticket, self.session.priced
        if ticket and path == self.window.workbook:
            try:
                self.run("Saving to the library", lambda it: keep_original(it, ticket.id, priced))
            except InputError as error:
                self.say(f"{NOT_KEPT} {error.plain}", "warning")

    def _offer_to_send(self) -> None:
        if not self.autosave.kept.ticket or self.autosave.kept.is_sent:
            return
        if self.session.quote.details.seller.company:
            text = "When this goes to the customer, mark it as sent. That freezes its prices."
            self.say(text, "info", self._button("Mark as sent", "Mark as sent"))
        else:
            text = "This quote does not say who it is from. Enter that once, and save it again."
            self.say(text, "warning", self._button("Your company", "Your company…"))

    def _show_state(self) -> None:
        kept = self.autosave.kept
        if kept.ticket is None:
            self.window.set_state()
        elif kept.is_due:
            self.window.set_state("Draft", "Not saved yet")
        else:
            self.window.set_state(kept.ticket.status.capitalize(), "Saved")

    def _agrees(self, title: str, text: str, choice: str) -> bool:
        return bool(ask(self.window, title, text, [choice], warning=True, careful=True))

    def _button(self, action: str, text: str) -> dict[str, Callable[[], object]]:
        return {text: self.window.action(action).trigger}

    def say(
        self, text: str, tone: Tone, buttons: dict[str, Callable[[], object]] | None = None
    ) -> None:
        self.window.banners.say(_STATE, text, tone, buttons)

    def say_nothing(self) -> None:
        self.window.banners.dismiss(_STATE)
