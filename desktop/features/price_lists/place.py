"""The library's price lists, and the rows of the one that is chosen."""

from collections.abc import Callable
from datetime import date

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QKeySequence, QShortcut, QShowEvent
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QStackedWidget, QWidget

from desktop.features.price_lists.actions import use_list
from desktop.features.price_lists.preview import HOURS
from desktop.features.price_lists.rows import rows_section
from desktop.shell.deferred import Deferred
from desktop.shell.frame import Shell
from desktop.shell.session import CONCEALED
from desktop.shell.tasks import run_task
from desktop.widgets.editors import search_box
from desktop.widgets.field_text import short_day_text
from desktop.widgets.icons import Icon, icon
from desktop.widgets.labels import LineLabel, text_label
from desktop.widgets.messages import ask, reporting
from desktop.widgets.parts import action_button, button, card, column, row
from desktop.widgets.record_dialog import RecordDialog
from desktop.widgets.section_view import SectionView
from desktop.widgets.theme import GAP, INSET, LARGE, TIGHT, TITLE, restyle
from tariffs.display import counted, shortened
from tariffs.errors import InputError
from tariffs.fields import validate
from tariffs.library.price_lists import ListEntry
from tariffs.quotes.price_lists.model import ListDetails
from tariffs.sections import Section, cell_text

_ABOUT = (
    "Drop a supplier's price matrix here, from Excel or CSV. Each site then takes its own row by "
    "fuel, region, yearly use, term and start."
)
_LIST_CHARS = 32


class PriceListsPlace(QStackedWidget):
    def __init__(self, window: Shell) -> None:
        super().__init__()
        self._window, self._store = window, window.session.price_lists
        self._entries: list[ListEntry] = []
        self.lists, self.rows, self._reading = QListWidget(), SectionView(), Deferred(self)
        self.name, self.about = LineLabel(bold=True, scale=LARGE), LineLabel(tone="muted")
        self.search, self.trouble = search_box("Find rows"), text_label(_ABOUT, "muted")
        self.use = button("&Use in the quote", lambda: self._do(self._use))
        self.change = button("&Dates and hours…", lambda: self._do(self._change), icon="calendar")
        self.remove = button("&Remove…", lambda: self._do(self._remove), icon="bin")
        self.addWidget(self._first_page())
        self.addWidget(self._lists_page())
        self.lists.currentRowChanged.connect(lambda: self._show_list())
        self.search.textChanged.connect(lambda: self._show_list(at_once=False))
        self._reading.done.connect(self.rows.show_section)
        self._reading.refused.connect(lambda error: self._say(error.plain))
        delete = QShortcut(QKeySequence.StandardKey.Delete, self.lists, self.remove.click)
        delete.setContext(Qt.ShortcutContext.WidgetShortcut)
        QShortcut(QKeySequence.StandardKey.Find, self, self.search.setFocus)
        window.session.price_lists_changed.connect(self._follow)
        window.session.reloaded.connect(self._show_list)

    def _import_button(self) -> QWidget:
        action = self._window.action("Import a price list")
        return action_button(action, "&Import a price list", look="primary", icon="add")

    def _first_page(self) -> QWidget:
        heading = text_label("Import your first price list", bold=True, scale=TITLE)
        for label in (heading, self.trouble):
            label.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._start = self._import_button()
        middle = (row(None, Icon("sheet", "edge", 48), None), heading, self.trouble)
        return card(column(None, *middle, row(None, self._start, None), None, spacing=GAP))

    def _lists_page(self) -> QWidget:
        self.lists.setAccessibleName("Price lists")
        self.lists.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.lists.setFixedWidth(self.fontMetrics().averageCharWidth() * _LIST_CHARS)
        self.lists.setSpacing(3)
        restyle(self.lists, look="bare")
        self.rows.table.roomy()
        top = row((text_label("Price lists", bold=True, scale=TITLE), 1), self._import_button())
        top.setContentsMargins(4, 4, 0, 0)
        words = column(self.name, self.about, spacing=0)
        head = row((words, 3), (self.search, 1), self.use, self.change, self.remove, spacing=8)
        body = row(
            card(column(self.lists), inset=TIGHT),
            (card(column(head, (self.rows, 1), spacing=GAP), inset=INSET), 1),
            spacing=GAP,
        )
        page = QWidget()
        page.setLayout(column(top, (body, 1), spacing=GAP))
        return page

    def showEvent(self, event: QShowEvent) -> None:
        if not event.spontaneous():
            self._follow()
            (self.lists if self._entries else self._start).setFocus()

    def _follow(self) -> None:
        """A list that is new is the one shown."""
        if not self.isVisible():
            return
        before, at = self._entries, max(0, self.lists.currentRow())
        try:
            self._entries = run_task(self, "Reading the lists", lambda _: self._store.entries())
            self.trouble.say(_ABOUT, "muted")
        except InputError as error:
            self._entries = []
            self.trouble.say(error.plain, "error")
        with QSignalBlocker(self.lists):
            self.lists.clear()
            for details, _ in self._entries:
                text = f"{shortened(details.name)}\n{_validity(details)}"
                item = QListWidgetItem(text, self.lists)
                has_lapsed = details.has_lapsed(date.today())
                item.setIcon(icon("warning", "warning") if has_lapsed else icon("sheet", "muted"))
            new = (n for n, entry in enumerate(self._entries) if entry not in before)
            self.lists.setCurrentRow(min(next(new, at), len(self._entries) - 1))
        self.setCurrentIndex(bool(self._entries))
        self._show_list()

    @property
    def _details(self) -> ListDetails:
        return self._entries[self.lists.currentRow()].details

    def _show_list(self, *, at_once: bool = True) -> None:
        self._reading.cancel()
        if not (self._entries and self.isVisible()):
            return
        (details, count), store = self._entries[self.lists.currentRow()], self._store
        self.name.setText(details.name)
        hours = [
            f"{name} {start} to {getattr(details, f'{name}_end')}"
            for name in ("night", "peak")
            if (start := getattr(details, f"{name}_start"))
        ]
        self.about.setText("  ·  ".join([counted(count, "row"), *hours, details.file_name]))
        if self._window.session.hides_margin:
            self._say(CONCEALED)
            return
        words = self.search.text().casefold().split()
        if at_once:
            self._say("Reading the list…")
        self._reading.start(
            lambda pause: _found(rows_section(store.get(details.name).rows), words, pause),
            at_once=at_once,
        )

    def _say(self, text: str) -> None:
        self.rows.show_section(Section("Prices", (), (), notes=[text]))

    def _do(self, slot: Callable[[], None]) -> None:
        with reporting(self, "Price lists"):
            slot()

    def _use(self) -> None:
        use_list(self._window, self._details.name)

    def _change(self) -> None:
        dialog = RecordDialog(self, "Dates and hours", ListDetails, (*HOURS, "valid_until"))
        if (values := dialog.edit(self._details.model_dump(mode="json"))) is not None:
            details = validate(ListDetails, values)
            run_task(self, "Saving the list", lambda _: self._store.set_details(details))
            self._window.session.reload_price_lists()

    def _remove(self) -> None:
        name = self._details.name
        text = f"Remove “{name}”? Quotes keep the prices that they took from it."
        if ask(self, "Remove the price list", text, ["Remove"], careful=True):
            run_task(self, "Removing the list", lambda _: self._store.delete(name))
            self._window.session.reload_price_lists()


def _validity(details: ListDetails) -> str:
    if details.valid_until is None:
        return "No last day"
    word = "Lapsed on" if details.has_lapsed(date.today()) else "Holds until"
    return f"{word} {short_day_text(details.valid_until)}"


def _found(section: Section, words: list[str], pause: Callable[[], None]) -> Section:
    """The rows that have every word."""
    if not words:
        return section
    rows = []
    for cells in section.rows:
        pause()
        text = " ".join(map(cell_text, cells)).casefold()
        if all(word in text for word in words):
            rows.append(cells)
    return section._replace(rows=rows, notes=[f"{counted(len(rows), 'row')} found."])
