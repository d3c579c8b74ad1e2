"""The window as a feature sees it. It knows no feature, no operator and no form."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple, Protocol

from PySide6.QtCore import QByteArray, Qt, QTimer, Signal
from PySide6.QtGui import QAction, QCloseEvent, QPaintEvent
from PySide6.QtWidgets import QMainWindow, QPushButton, QWidget

from desktop.shell.menus import Menus, Shortcut
from desktop.shell.places import OPEN_QUOTE, Places
from desktop.shell.session import Session
from desktop.widgets import theme
from desktop.widgets.banner import Banners
from desktop.widgets.dropping import SEVERAL, accept_paths
from desktop.widgets.messages import ask, reporting
from desktop.widgets.parts import action_button
from desktop.widgets.settings import settings
from tariffs.display import shortened
from tariffs.errors import InputError
from tariffs.library.enclosures import Enclosures
from tariffs.quotes.priced import PricedQuote
from tariffs.quotes.priced_site import Bill, Refusal
from tariffs.quotes.quote import Quote
from tariffs.sections import Section

Build = Callable[[], QWidget]
_AFTER_FIRST_PAINT_MS = 30


class BillPage(Protocol):
    """A widget under a site's price."""

    def show_bill(self, bill: Bill) -> None:
        """Called after every change while the page is in view, so it must be quick."""


class Encloser(Protocol):
    """A feature's sections for the customer's files, on their way to the library and back."""

    def add_to(self, enclosures: Enclosures) -> Enclosures: ...

    def resume(self, enclosures: Enclosures) -> None: ...


class PricePage(NamedTuple):
    title: str
    build: Callable[[], BillPage]
    applies: Callable[[Bill], bool] = lambda bill: True


class Shell(QMainWindow):
    """A feature's `install` calls the `add_` methods, and adds to these:

    - `quote_bar`: widgets across the top of the quote, after its start and length. The last
      drops to a line of its own where there is no room.
    - `site_actions`: a button's text and its action, under the list of sites.
    - `price_pages`: pages under a site's price.
    - `mends`: what the button of a warning does, by the name that its notice gives.
    - `before_export`: asked before a customer's file is made; any may say no.
    - `enclosers`: asked what the library is to keep with the quote, and given it back.
    - `savers`: asked before unsaved work is put away; one that has stored it says yes.
    - `open_from_file`: opens a file's quote. The library puts the seller's whole one in its place.

    Widgets are given as functions, and built when first shown. Work that the first paint need
    not wait for follows `started`. `exported` tells of each customer's file that was saved.
    Emit `field_wanted` to lead the user to a field, or with no name to the first wrong one.
    At `typing_ends`, a box that waits for Enter hands in its figure, as the prices are needed.
    """

    started = Signal()
    exported = Signal(Path)
    site_list_opened = Signal(object)
    sites_added = Signal()
    closed = Signal()
    state_changed = Signal()
    typing_ends = Signal()
    field_wanted = Signal(str)
    price_page_wanted = Signal(str)

    def __init__(self) -> None:
        theme.follow_system()
        super().__init__()
        self.session, self.menus, self.banners = Session(self), Menus(self), Banners()
        self.places = Places(self.banners)
        self.quote_bar: list[Build] = []
        self.site_actions: dict[str, QAction] = {}
        self.price_pages: list[PricePage] = []
        self.mends: dict[str, Callable[..., object]] = {}
        self.before_export: list[Callable[[], bool]] = []
        self.enclosers: list[Encloser] = []
        self.savers: list[Callable[[], bool]] = []
        self.open_from_file: Callable[[Quote], None] = self.open_quote
        # The workbook that this window last saved the open quote to, and its state in words.
        self.workbook: Path | None = None
        self.state: Sequence[str] = ()
        self._drop_handlers: list[tuple[int, Callable[[Sequence[Path]], bool]]] = []
        self.setCentralWidget(self.places)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        self._restore_size()
        accept_paths(self, self.take)
        self.places.changed.connect(self._follow_place)
        self.session.changed.connect(self._show_title)
        self.session.modified_changed.connect(self._show_title)
        self._show_title()
        self._is_painted = False

    def add_action(
        self,
        menu: str,
        text: str,
        slot: Callable[[], object],
        shortcut: Shortcut = "",
        *,
        group: int = 5,
    ) -> QAction:
        """A menu item. Bad input that `slot` raises is shown as a message."""
        return self.menus.add_action(menu, text, slot, shortcut, group)

    def add_header_button(
        self, action: QAction, text: str, icon: str = "", *, primary: bool = False
    ) -> QPushButton:
        """Beside the places, while a quote is in view. The `primary` one stands last."""
        buttons, look = self.places.buttons, "primary" * primary
        made = action_button(action, text, look=look, icon=icon)
        last = buttons.itemAt(buttons.count() - 1)
        follows = last and (widget := last.widget()) and widget.property("look") == "primary"
        buttons.insertWidget(buttons.count() - bool(follows), made)
        return made

    def add_place(self, title: str, build: Build) -> None:
        """A tab in the header, with its item and key in the View menu."""
        self.places.add(title, build)
        keys = f"Ctrl+{self.places.tabs.count()}"
        self.add_action("View", f"&{title}", lambda: self.places.choose(title), keys, group=0)

    def add_drop_handler(self, handle: Callable[[Sequence[Path]], bool], order: int) -> None:
        """Files that are dropped or opened go to each, lowest `order` first, until one says yes."""
        self._drop_handlers.append((order, handle))
        self._drop_handlers.sort(key=lambda each: each[0])

    def take(self, paths: Sequence[Path]) -> None:
        with reporting(self, "Open"):
            if not any(handle(paths) for _, handle in self._drop_handlers):
                raise InputError(SEVERAL)

    def action(self, text: str) -> QAction:
        """A menu item by its plain text, such as `Save to Excel`."""
        return self.menus.actions[text]

    def go_to(self, place: str) -> QWidget:
        return self.places.go_to(place)

    def show_quote(self) -> None:
        self.places.go_to(OPEN_QUOTE)

    def status(self, text: str) -> None:
        """A passing word in the header."""
        self.places.say(text)

    def set_state(self, *words: str) -> None:
        """What stands after the quote's number, such as `Draft` and `Saved`."""
        if words != self.state:
            self.state = words
            self.state_changed.emit()

    def open_quote(self, quote: Quote, *, modified: bool = False, option: int = 0) -> None:
        """Put another quote in the window. Call `confirm_discard` first."""
        self.session.open(quote, modified=modified, option=option)
        self.show_remarks(quote.remarks)
        self.show_quote()

    def show_remarks(self, remarks: Sequence[str]) -> None:
        self.banners.dismiss("remarks")
        if remarks:
            self.banners.say_all("remarks", remarks, "warning")

    def confirm_discard(self) -> bool:
        """Whether the open quote may be put away."""
        session = self.session
        if not session.is_modified or not session.quote.is_begun:
            return True
        is_kept = any([save() for save in self.savers])  # noqa: C419 (each is to keep it)
        text = "This quote has changes that are not saved to Excel."
        if is_kept:
            text += " A draft of it is kept in your library."
        save, discard = "Save to Excel", "Keep only the draft" if is_kept else "Discard changes"
        answer = ask(self, "Unsaved changes", text, [save, discard])
        if answer == save:
            self.action(save).trigger()
            return not session.is_modified
        return answer == discard

    def quote_to_export(self) -> PricedQuote | None:
        """The quote, if it is complete and every feature agrees."""
        ready = self.is_complete() and all(agree() for agree in self.before_export)
        return self.session.priced if ready else None

    def is_complete(self) -> bool:
        """Whether every site has a price; else the user is led to what is lacking."""
        self.typing_ends.emit()
        session = self.session
        if not session.quote.sites:
            raise InputError("There is nothing to quote yet. Type a site's figures first.")
        self.show_quote()
        try:
            session.priced.require_complete()
        except InputError as error:
            text = f"Every site needs a price first. Correct or remove these:\n{error.plain}"
            if ask(self, "Not ready", text, ["Show me"], warning=True):
                options = (session.priced, *session.priced.options)
                session.show_option(next(each.shown for each in options if each.unpriced))
                outcomes = enumerate(session.priced.outcomes)
                session.select(next(n for n, outcome in outcomes if isinstance(outcome, Refusal)))
                self.field_wanted.emit("")
            return False
        return True

    def sections_of(self, priced: PricedQuote) -> list[Section]:
        """What features add to the customer's file. Call it in the task that writes the file."""
        makers = dict(self.session.sections)
        # Savings, then comparisons, whichever was chosen first.
        keys = sorted(makers, key=lambda key: key.partition(":")[0], reverse=True)
        return [section for key in keys for section in makers[key](priced)]

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self._is_painted:
            self._is_painted = True
            QTimer.singleShot(_AFTER_FIRST_PAINT_MS, self, self.started.emit)
        super().paintEvent(event)

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.confirm_discard():
            event.ignore()
            return
        settings().setValue("geometry", self.saveGeometry())
        event.accept()
        self.closed.emit()

    def _restore_size(self) -> None:
        room = self.screen().availableGeometry().size()
        self.resize(min(1366, max(1024, room.width() - 24)), min(860, max(600, room.height() - 48)))
        if isinstance(geometry := settings().value("geometry"), QByteArray):
            self.restoreGeometry(geometry)

    def _follow_place(self, place: str) -> None:
        """Elsewhere, keys such as Ctrl+Z belong to the place in view."""
        for name in ("Edit", "Quote", "Offer"):
            self.menus.named[name].menuAction().setEnabled(place == OPEN_QUOTE)

    def _show_title(self) -> None:
        details, path = self.session.quote.details, self.workbook
        name = shortened(details.customer or (path.name if path else details.number) or "New quote")
        mark = "*" * self.session.is_modified
        self.setWindowTitle(f"{name.replace('[*]', '[ * ]')}{mark} – Gridquote")
