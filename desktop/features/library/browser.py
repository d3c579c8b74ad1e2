"""The list of quotes: search, open, duplicate, compare, set a status, delete."""

from collections.abc import Callable
from datetime import date
from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt, QTimer, Signal
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import (
    QCheckBox,
    QFrame,
    QHBoxLayout,
    QHeaderView,
    QMenu,
    QPushButton,
    QWidget,
)

from desktop.features.library import backups
from desktop.features.library.controller import Controller
from desktop.features.library.listing import CUSTOMER, ListingModel
from desktop.features.library.renewing import renew
from desktop.shell.tasks import run_task
from desktop.widgets.banner import Banners
from desktop.widgets.editors import ComboBox, search_box, select
from desktop.widgets.labels import LineLabel, text_label
from desktop.widgets.messages import ask, reporting
from desktop.widgets.parts import column
from desktop.widgets.section_view import ReadingTable
from desktop.widgets.theme import GAP, INSET, restyle
from tariffs.display import shortened
from tariffs.errors import InputError
from tariffs.library.database import DamagedLibraryError
from tariffs.library.entries import DELETED, DRAFT, FOLLOW_UPS, STATUSES, WON, Listing
from tariffs.library.statuses import set_statuses
from tariffs.library.store import Library

_PAUSE_MS = 120
_WIDTHS = (
    "Q-00000 rev 00",
    "",
    "Won: 00 months",
    "00 May 0000",
    "00 May 0000",
    "Sites  ",
    "€0,000,000.00 and NZ$00,000.00",
)


class Browser(QFrame):
    refreshed = Signal()

    def __init__(self, controller: Controller) -> None:
        super().__init__()
        restyle(self, look="card")
        self._controller, self._deleted = controller, list[list[str]]()
        self.model, self.table, self.banners = ListingModel(), ReadingTable(), Banners()
        self.count, self.last_copy = LineLabel(tone="muted"), text_label(tone="muted")
        self.last_copy.setWordWrap(False)
        controller.daily_copy.ended.connect(self._show_last_copy)
        self.buttons: dict[str, QPushButton] = {}
        parts = (self._filters(), (self._table(), 1), self.banners, self._buttons())
        layout = column(*parts, spacing=10)
        layout.setContentsMargins(INSET, GAP, INSET, GAP)
        self.setLayout(layout)
        QShortcut(QKeySequence.StandardKey.Undo, self, partial(self._do, self._undo))
        QShortcut(QKeySequence.StandardKey.Find, self, self.search.setFocus)

    def _filters(self) -> QHBoxLayout:
        self.search = search_box("Search customers, numbers, sites, meter numbers and notes")
        self.search.returnPressed.connect(lambda: self._do(self._open))
        down = QShortcut(Qt.Key.Key_Down, self.search, self.table.setFocus)
        down.setContext(Qt.ShortcutContext.WidgetShortcut)
        self.customer, self.status = ComboBox(), ComboBox()
        self.customer.setAccessibleName("Customer")
        self.status.setAccessibleName("Status")
        for value, label in {
            "": "Any status",
            **STATUSES,
            **FOLLOW_UPS,
            DELETED: "Deleted",
        }.items():
            self.status.addItem(label, value)
        self.earlier = QCheckBox("Ear&lier revisions")
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self._find)
        self.search.textChanged.connect(lambda: self._pause.start())
        for signal in (
            self.customer.currentIndexChanged,
            self.status.currentIndexChanged,
            self.earlier.toggled,
        ):
            signal.connect(lambda: self._find())
        row = QHBoxLayout()
        for widget, stretch in (
            (self.search, 4),
            (self.customer, 2),
            (self.status, 1),
            (self.earlier, 0),
        ):
            row.addWidget(widget, stretch)
        return row

    def _table(self) -> ReadingTable:
        table, header = self.table, self.table.horizontalHeader()
        table.setModel(self.model)
        table.setAccessibleName("Quotes")
        table.setWordWrap(False)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        table.setSortingEnabled(True)
        for position, sample in enumerate(_WIDTHS):
            header.resizeSection(position, self.fontMetrics().horizontalAdvance(sample) + 24)
        header.setSectionResizeMode(CUSTOMER, QHeaderView.ResizeMode.Stretch)
        table.activated.connect(lambda: self.buttons["Open"].click())
        table.roomy()
        table.selectionModel().selectionChanged.connect(self._enable)
        self.model.modelReset.connect(self._enable)
        delete = QShortcut(
            QKeySequence.StandardKey.Delete, table, lambda: self.buttons["Delete"].click()
        )
        delete.setContext(Qt.ShortcutContext.WidgetShortcut)
        return table

    def _buttons(self) -> QHBoxLayout:
        row = QHBoxLayout()

        def add(text: str, slot: Callable[[], object] | None = None) -> QPushButton:
            button = QPushButton(text, autoDefault=False)
            self.buttons[text.replace("&", "").rstrip("…")] = button
            if slot:
                button.clicked.connect(lambda: self._do(slot))
            row.addWidget(button)
            return button

        add("&Open", self._open)
        add("D&uplicate", self._duplicate)
        add("Re&new", self._renew).setToolTip("Start the quote that follows a won contract.")
        add("Com&pare", self._compare).setToolTip("Select two quotes to compare them.")
        self.marks = QMenu(self)
        for status in [*STATUSES][1:]:
            self.marks.addAction(STATUSES[status], partial(self._do, partial(self._mark, status)))
        add("&Mark as").setMenu(self.marks)
        add("&Delete", self._delete)
        add("Br&ing back", lambda: self._change(Library.undelete, self._keys()))
        add("Erase for &good…", self._erase)
        row.addWidget(self.count, 1)
        row.addWidget(self.last_copy)
        add("&Back up…", partial(backups.back_up, self._controller, self))
        add("&Restore…", partial(self._mend, backups.restore))
        return row

    def selected(self) -> list[Listing]:
        ranges = self.table.selectionModel().selection()
        rows = {row for each in ranges for row in range(each.top(), each.bottom() + 1)}  # type: ignore[attr-defined]
        return [self.model.rows[row] for row in sorted(rows)]

    def _show_last_copy(self) -> None:
        self.last_copy.setText(backups.last_copy_text(self._controller))

    def refresh(self) -> None:
        self._show_last_copy()
        chosen = self.customer.currentData()
        try:
            customers = self._controller.run("Searching", Library.customers)
        except InputError:
            customers = []  # The search tells of it.
        with QSignalBlocker(self.customer):
            self.customer.clear()
            self.customer.addItem("All customers", None)
            for name, quotes in customers:
                self.customer.addItem(f"{shortened(name)} ({quotes:,})", name)
        select(self.customer, max(0, self.customer.findData(chosen)))
        self._find()
        self.refreshed.emit()

    def show_only(self, status: str) -> None:
        self.search.clear()
        select(self.customer, 0)
        select(self.status, self.status.findData(status))
        self._find()
        self.table.setFocus()

    def _find(self) -> None:
        self._pause.stop()
        text, status, keys = self.search.text(), self.status.currentData(), self._keys()
        filters = {"customer": self.customer.currentData(), "earlier": self.earlier.isChecked()}
        self.banners.dismiss("trouble")
        try:
            rows = self._controller.run(
                "Searching", lambda it: it.search(text, date.today(), status=status, **filters)
            )
        except InputError as error:
            rows = []
            self._tell_of(error)
        self.model.show_rows(rows)
        self.table.selectRow(next((n for n, row in enumerate(rows) if row.id in keys[:1]), 0))
        none = "Nothing matches." if text or status else "Quotes save themselves here as you type."
        self.count.setText(f"{len(rows):,} found" if rows else none * (not self.banners.shown))

    def _tell_of(self, error: InputError) -> None:
        repair = partial(self._mend, backups.repair)
        is_damaged = isinstance(error, DamagedLibraryError)
        buttons = {"Repair": repair} if is_damaged else {"Try again": self.refresh}
        self.banners.say("trouble", error.plain, "error", buttons)

    def _mend(self, remedy: Callable[[Controller, QWidget], None]) -> None:
        remedy(self._controller, self)
        self.refresh()

    def _do(self, slot: Callable[[], object]) -> None:
        with reporting(self, "Library"):
            if self._pause.isActive():
                self._find()
            try:
                slot()
            except DamagedLibraryError as error:
                self._tell_of(error)

    def _enable(self) -> None:
        count, in_bin = len(self.selected()), self.status.currentData() == DELETED
        wanted = {"Open": count == 1, "Duplicate": count == 1, "Compare": count == 2}
        wanted["Renew"] = count == 1 and self.selected()[0].status == WON
        for name in (
            "Open",
            "Duplicate",
            "Renew",
            "Compare",
            "Mark as",
            "Delete",
            "Bring back",
            "Erase for good",
        ):
            shown = in_bin == (name in ("Bring back", "Erase for good"))
            self.buttons[name].setVisible(shown)
            self.buttons[name].setEnabled(shown and wanted.get(name, count > 0))

    def _keys(self) -> list[str]:
        return [row.id for row in self.selected()]

    def _open(self) -> None:
        if keys := self._keys():
            self._controller.open(keys[0])

    def _duplicate(self) -> None:
        if keys := self._keys():
            _, quote = self._controller.run(
                "Opening the quote", lambda library: library.load(keys[0])
            )
            self._controller.open_duplicate(quote)

    def _renew(self) -> None:
        if rows := self.selected():
            renew(self._controller, rows[0])

    def _compare(self) -> None:
        from desktop.features.library.prices import RevisionsPage

        if len(rows := self.selected()) == 2:
            rows.sort(key=lambda listed: (listed.number, listed.revision))
            RevisionsPage(self._controller, rows, 1, of_open_quote=False)

    def _mark(self, status: str) -> None:
        rows, catalogue = self.selected(), self._controller.session.catalogue
        text = "A draft is frozen with its prices first. Editing it then makes the next revision."
        has_draft = any(row.status == DRAFT for row in rows)
        if has_draft and not ask(self, "Mark as", text, ["Freeze"], careful=True):
            return
        taken = dict.fromkeys((row.id for row in rows), 0)
        for row in rows if status == WON else ():
            if names := [shortened(name, 30) for name in row.option_names]:
                who = shortened(row.customer) or "the customer"
                question = f"Which option of {row.reference} did {who} take?"
                choices = [f"{n}. {name}" for n, name in enumerate(names, 1)]
                choices = names if len(set(names)) == len(names) else choices
                if (choice := ask(self, "Mark as won", question, choices, careful=True)) is None:
                    return
                taken[row.id] = choices.index(choice)
        today = date.today()
        self._change(lambda it, _: set_statuses(it, taken, status, catalogue, today), [*taken])

    def _delete(self) -> None:
        if not (rows := self.selected()):
            return
        self._change(lambda it, keys: self._deleted.append(it.delete(keys)), self._keys())
        what = rows[0].reference if len(rows) == 1 else f"{len(rows):,} quotes"
        self.banners.say(
            "deleted", f"Deleted {what}.", "info", {"Undo": partial(self._do, self._undo)}
        )

    def _undo(self) -> None:
        if self._deleted:
            self._change(Library.undelete, self._deleted[-1])
            self._deleted.pop()
            self.banners.dismiss("deleted")

    def _erase(self) -> None:
        text = "Erase the selected quotes for good? This cannot be undone."
        if ask(self, "Erase", text, ["Erase"], warning=True, careful=True):
            self._change(Library.erase, self._keys())

    def _change(self, work: Callable[[Library, list[str]], object], keys: list[str]) -> None:
        try:
            run_task(self, "Changing the library", lambda _: work(self._controller.library(), keys))
        finally:
            self._controller.follow_library()
            self.refresh()
