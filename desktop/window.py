"""The main window: its layout, its menus, and what features may ask of it."""

from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtCore import QByteArray, Qt, QTimer, Signal
from PySide6.QtGui import QAction, QCloseEvent, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu, QSplitter

from desktop.features import install_features
from desktop.widgets.messages import ask, reporting
from desktop.features.files.quote_files import QuoteFiles
from desktop.sites.site_list import QuotePanel
from desktop.shell.session import Session
from desktop.widgets.settings import settings
from desktop.sites.operator_tabs import OperatorTabs
from desktop.widgets.banner import Banners
from desktop.widgets.dropping import accept_files
from tariffs.display import shortened
from tariffs.errors import InputError
from tariffs.quotes.bills import Refusal
from tariffs.quotes.priced import PricedQuote
from tariffs.quotes.quote import Quote
from tariffs.sections import Section

Shortcut = QKeySequence.StandardKey | str
_MENUS = ("&File", "&Edit", "&Quote", "&Tariffs", "&Help")
_LAST_GROUP = 9
_AFTER_FIRST_PAINT_MS = 100
_STATUS_MS = 15_000


class MainWindow(QMainWindow):
    """`before_export` are asked before a customer's file is made; any may say no.

    `keepers` are asked before unsaved work is put away; one that has stored it safely says yes.
    `exported` tells of each customer's file that was saved. Work that the first paint need not
    wait for follows `started`.
    """

    exported = Signal(Path)
    started = Signal()
    closed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.session = Session(self)
        self.before_export: list[Callable[[], bool]] = []
        self.keepers: list[Callable[[], bool]] = []
        self.actions_by_text: dict[str, QAction] = {}
        self.menus = {title.replace("&", ""): self.menuBar().addMenu(title) for title in _MENUS}
        self._group_ends: dict[tuple[str, int], QAction] = {}
        self.toolbar = self.addToolBar("Main")
        self.toolbar.setMovable(False)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        self.banners = Banners()
        self.panel, self.tabs = QuotePanel(self.session), OperatorTabs(self.session, self.banners)
        self._lay_out()
        self.files = QuoteFiles(self)
        install_features(self)
        accept_files(self, self.files.take)
        self.session.changed.connect(self._show_title)
        self.session.modified_changed.connect(self._show_title)
        self._show_title()
        self.panel.customer.setFocus()
        self.started.connect(lambda: self.tabs.results.bill)
        QTimer.singleShot(_AFTER_FIRST_PAINT_MS, self, self.started.emit)

    def add_action(
        self,
        menu: str,
        text: str,
        slot: Callable[[], object],
        shortcut: Shortcut = "",
        *,
        group: int = 5,
        toolbar: str = "",
    ) -> QAction:
        """Groups 0 to 9 run down the menu. `toolbar` is the text of a button for it too.

        Bad input that `slot` raises is shown as a message.
        """
        action, title = QAction(text, self), text.replace("&", "").rstrip("…")

        def run() -> None:
            with reporting(self, title):
                slot()

        action.triggered.connect(run)
        action.setShortcut(QKeySequence(shortcut))
        self.menus[menu].insertAction(self._group_end(menu, group), action)
        if toolbar:
            keys = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
            action.setIconText(toolbar)
            action.setToolTip(f"{title} ({keys})" if keys else title)
            self.toolbar.addAction(action)
        self.actions_by_text[title] = action
        return action

    def add_menu(self, menu: str, title: str, *, group: int = 5) -> QMenu:
        inner = QMenu(title, self)
        self.menus[menu].insertMenu(self._group_end(menu, group), inner)
        return inner

    def status(self, text: str) -> None:
        self.statusBar().showMessage(shortened(text, 200), _STATUS_MS)

    def open_quote(self, quote: Quote, *, modified: bool = False) -> None:
        """Put another quote in the window. Call `confirm_discard` first."""
        self.session.open(quote, modified=modified)
        self.show_remarks(quote.remarks)

    def show_remarks(self, remarks: Sequence[str]) -> None:
        self.banners.dismiss("remarks")
        if remarks:
            self.banners.say_all("remarks", remarks, "warning")

    def confirm_discard(self) -> bool:
        """Whether the open quote may be put away."""
        session = self.session
        if not session.is_modified or not (session.quote.sites or session.quote.details.customer):
            return True
        is_kept = any([keep() for keep in self.keepers])  # noqa: C419 (each is to keep it)
        text = "This quote has changes that are not saved to Excel."
        if is_kept:
            text += " A draft of it is kept in your library."
        save, discard = "Save to Excel", "Keep only the draft" if is_kept else "Discard changes"
        answer = ask(self, "Unsaved changes", text, [save, discard])
        if answer == save:
            with reporting(self, save):
                self.files.save()
            return not session.is_modified
        return answer == discard

    def quote_to_export(self) -> PricedQuote | None:
        """The quote, if it is complete and every feature agrees."""
        ready = self.is_complete() and all(agree() for agree in self.before_export)
        return self.session.priced if ready else None

    def is_complete(self) -> bool:
        """Whether every site has a price; else the user is led to what is lacking."""
        session = self.session
        if not session.quote.sites:
            raise InputError("There is nothing to quote yet. Type a site's figures first.")
        try:
            session.priced.require_complete()
        except InputError as error:
            text = f"Every site needs a price first. Correct or remove these:\n{error.plain}"
            if ask(self, "Not ready", text, ["Show me"], warning=True):
                outcomes = enumerate(session.priced.outcomes)
                session.select(next(n for n, outcome in outcomes if isinstance(outcome, Refusal)))
                self.tabs.form.focus_problem()
            return False
        return True

    def sections_of(self, priced: PricedQuote) -> list[Section]:
        """What features add to the customer's file. Call it in the task that writes the file."""
        return [section for make in [*self.session.sections.values()] for section in make(priced)]

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.confirm_discard():
            event.ignore()
            return
        settings().setValue("geometry", self.saveGeometry())
        for name, splitter in self._splitters.items():
            settings().setValue(name, splitter.saveState())
        event.accept()
        self.closed.emit()

    def _lay_out(self) -> None:
        splitter = QSplitter(childrenCollapsible=False)
        splitter.addWidget(self.panel)
        splitter.addWidget(self.tabs)
        splitter.setStretchFactor(1, 1)
        width = self.fontMetrics().horizontalAdvance("0") * 35
        splitter.setSizes([width, width * 4])
        self.setCentralWidget(splitter)
        self.statusBar().setSizeGripEnabled(False)
        self._splitters = {"quote_splitter": splitter, "site_splitter": self.tabs.splitter}
        room, stored = self.screen().availableGeometry().size(), settings()
        self.resize(min(1340, max(1024, room.width() - 24)), min(860, max(600, room.height() - 48)))
        if isinstance(geometry := stored.value("geometry"), QByteArray):
            self.restoreGeometry(geometry)
        for name, each in self._splitters.items():
            if isinstance(state := stored.value(name), QByteArray):
                each.restoreState(state)

    def _group_end(self, menu: str, group: int) -> QAction:
        # Qt hides separators that stand together or at a menu's end.
        if (menu, group) not in self._group_ends:
            for each in range(_LAST_GROUP + 1):
                self._group_ends[menu, each] = self.menus[menu].addSeparator()
        return self._group_ends[menu, group]

    def _show_title(self) -> None:
        details, path = self.session.quote.details, self.files.path
        name = shortened(details.customer or (path.name if path else details.number) or "New quote")
        mark = "*" * self.session.is_modified
        self.setWindowTitle(f"{name.replace('[*]', '[ * ]')}{mark} – Gridquote")
