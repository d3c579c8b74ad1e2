"""The manager's list of tables, with the files that could not be used."""

from collections.abc import Sequence
from datetime import date

from PySide6.QtCore import QItemSelection, QItemSelectionModel, Signal
from PySide6.QtGui import QStandardItem, QStandardItemModel

from desktop.widgets.field_text import short_day_text
from desktop.widgets.labels import tooltip
from desktop.widgets.section_view import ReadingTable
from desktop.widgets.theme import Tone, ink
from tariffs.catalogue import Catalogue
from tariffs.catalogue.choosing import Damaged, origin_text
from tariffs.catalogue.covering import gaps
from tariffs.catalogue.names import network_name
from tariffs.display import shortened
from tariffs.operators.tables import Table

Entry = Table | Damaged
_HEADINGS = ("Network", "Table", "First day", "Last day", "Today", "Origin", "Source")


class TableList(ReadingTable):
    """`wanted` carries entries that are to be chosen and are not in the list."""

    chosen, wanted = Signal(), Signal(list)

    def __init__(self) -> None:
        super().__init__()
        self.entries: list[Entry] = []
        self._model = QStandardItemModel(self)
        self._model.setHorizontalHeaderLabels(_HEADINGS)
        self.setModel(self._model)
        self.setAccessibleName("Tariff tables")
        self.setWordWrap(False)
        self.setEditTriggers(self.EditTrigger.NoEditTriggers)
        self.horizontalHeader().setStretchLastSection(True)
        self.selectionModel().selectionChanged.connect(self.chosen)

    def show_entries(self, entries: Sequence[Entry], today: date) -> None:
        self.clearSelection()
        self._model.setRowCount(0)
        self.entries = list(entries)
        for entry in self.entries:
            cells, tone = _cells(entry, today)
            items = [QStandardItem(shortened(cell, 200)) for cell in cells]
            items[-1].setToolTip(tooltip(cells[-1]))
            for item in items if isinstance(entry, Damaged) else items[4:5]:
                item.setForeground(ink(tone))
            self._model.appendRow(items)
        self.fit_columns()
        self.setColumnWidth(len(_HEADINGS) - 1, 100)

    def selected(self) -> list[Entry]:
        rows = sorted(index.row() for index in self.selectionModel().selectedRows())
        return [self.entries[row] for row in rows]

    def choose(self, entries: Sequence[Entry]) -> None:
        if any(entry not in self.entries for entry in entries):
            self.wanted.emit(list(entries))
        selection, flag = QItemSelection(), QItemSelectionModel.SelectionFlag
        for row, entry in enumerate(self.entries):
            if entry in entries:
                index = self._model.index(row, 0)
                selection.select(index, index)
                self.selectionModel().setCurrentIndex(index, flag.NoUpdate)
        self.selectionModel().select(selection, flag.ClearAndSelect | flag.Rows)
        self.scrollTo(self.currentIndex())
        self.chosen.emit()


def about(selected: Sequence[Entry], catalogue: Catalogue, today: date) -> str:
    """In words, so that the timeline's gaps can be read without a mouse."""
    if len(selected) != 1:
        return "Choose a table to copy, escalate or edit, or several (with Ctrl) to export."
    (entry,) = selected
    if isinstance(entry, Damaged):
        return shortened(str(entry), 600)
    kept = "Your own table." if entry in catalogue.files else "Bundled, and read-only."
    made = f" Made from {shortened(entry.based_on)}." if entry.based_on else ""
    days = "; ".join(map(str, gaps(catalogue.in_series(entry), today)))
    lacking = f"\nNo {shortened(network_name(entry))} table covers {days}." if days else ""
    return f"{kept}{made} Source: {shortened(entry.source, 250)}{lacking}"


def _cells(entry: Entry, today: date) -> tuple[list[str], Tone]:
    if isinstance(entry, Damaged):
        return ["", entry.path.name, "", "", "Not usable", "", entry.reason], "error"
    in_force = entry.in_force.holds(today)
    state = "In force" if in_force else "Ended" if entry.valid_to < today else "To come"
    state = state if entry.holds_rates else "Look-up"
    first, last = map(short_day_text, entry.in_force)
    cells = [network_name(entry), entry.tariff, first, last, state, origin_text(entry)]
    return [*cells, entry.source], "good" if in_force else "muted"
