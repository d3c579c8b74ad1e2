"""The library's quotes as a table that sorts on raw values."""

from collections.abc import Callable
from datetime import date
from typing import Any, NamedTuple

from PySide6.QtCore import QAbstractTableModel, QModelIndex, Qt

from desktop.widgets.field_text import short_day_text
from desktop.widgets.labels import tooltip
from desktop.widgets.painting import LEFT, RIGHT
from desktop.widgets.rows_model import Index
from desktop.widgets.theme import Tone, ink
from tariffs.display import shortened
from tariffs.library.entries import STATUSES, WON, Listing, searchable

_ROOT = QModelIndex()
_Role = Qt.ItemDataRole
_TONES: dict[str, Tone] = {"sent": "info", "won": "good", "lost": "error", "expired": "warning"}


class _Column(NamedTuple):
    heading: str
    text: Callable[[Listing], str]
    key: Callable[[Listing], Any]
    is_number: bool = False


def _day(iso: str) -> str:
    return short_day_text(date.fromisoformat(iso))


def _status(row: Listing) -> str:
    names = row.option_names if row.status == WON else []
    return STATUSES[row.status] + (f": {names[row.taken]}" if names else "")


COLUMNS = (
    _Column("Number", lambda r: r.reference, lambda r: (len(r.number), r.number, r.revision)),
    _Column("Customer", lambda r: r.customer, lambda r: searchable(r.customer)),
    _Column("Status", _status, lambda r: [*STATUSES].index(r.status)),
    _Column("Date", lambda r: _day(r.dated), lambda r: r.dated),
    _Column("Valid until", lambda r: _day(r.valid_until), lambda r: r.valid_until),
    _Column("Sites", lambda r: f"{r.sites:,}", lambda r: r.sites, True),
    _Column(
        "Total before tax", lambda r: r.net_text or "Unfinished", lambda r: [*r.net.items()], True
    ),
)
CUSTOMER, _STATUS = 1, 2


class ListingModel(QAbstractTableModel):
    """Until a column is chosen, rows stay as they were found: last changed first."""

    def __init__(self) -> None:
        super().__init__()
        self.rows: list[Listing] = []
        self._order = (-1, Qt.SortOrder.AscendingOrder)

    def show_rows(self, rows: list[Listing]) -> None:
        self.beginResetModel()
        column, order = self._order
        if column >= 0:
            rows.sort(key=COLUMNS[column].key, reverse=order == Qt.SortOrder.DescendingOrder)
        self.rows = rows
        self.endResetModel()

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._order = column, order
        self.show_rows(list(self.rows))

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(COLUMNS)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if orientation == Qt.Orientation.Vertical:
            return None
        if role == _Role.TextAlignmentRole:
            return _alignment(COLUMNS[section])
        return COLUMNS[section].heading if role == _Role.DisplayRole else None

    def data(self, index: Index, role: int = 0) -> Any:
        row, column = self.rows[index.row()], COLUMNS[index.column()]
        if role == _Role.DisplayRole:
            return shortened(column.text(row), 200)
        if role == _Role.ToolTipRole:
            return tooltip(shortened(column.text(row), 600))
        if role == _Role.TextAlignmentRole:
            return _alignment(column)
        if role == _Role.ForegroundRole and index.column() == _STATUS:
            return ink(_TONES.get(row.status, "muted"))
        return None


def _alignment(column: _Column) -> Qt.AlignmentFlag:
    return RIGHT if column.is_number else LEFT
