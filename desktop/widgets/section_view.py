"""A `Section` on screen: its table and its notes."""

from textwrap import fill
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, Qt
from PySide6.QtGui import QFont, QKeyEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QTableView, QVBoxLayout, QWidget

from desktop.widgets.clipboard import copy_cells
from desktop.widgets.labels import text_label, tooltip
from desktop.widgets.painting import LEFT, RIGHT
from desktop.widgets.rows_model import Index
from desktop.widgets.theme import restyle
from tariffs.display import printable
from tariffs.sections import Section, cell_text

_ROOT = QModelIndex()
_Role = Qt.ItemDataRole
_WIDEST_CHARS, _HEADING_CHARS = 48, 20
# How far a column may grow to fill the table.
_MOST_GROWTH = 2.5


class SectionModel(QAbstractTableModel):
    def __init__(self, section: Section, parent: QWidget) -> None:
        super().__init__(parent)
        self._section, self._rows = section, [*section.rows, *section.totals]
        self._is_number = [
            any(not isinstance(row[column], str | None) for row in self._rows if column < len(row))
            for column in range(len(section.headings))
        ]

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self._rows)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self._section.headings)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if orientation == Qt.Orientation.Horizontal and section < len(self._is_number):
            if role == _Role.DisplayRole:
                heading = printable(self._section.headings[section])
                if self._is_number[section]:
                    return fill(heading, _HEADING_CHARS, max_lines=3, placeholder="…")
                return heading
            if role == _Role.ToolTipRole:
                return tooltip(self._section.headings[section])
            if role == _Role.TextAlignmentRole:
                return RIGHT if self._is_number[section] else LEFT
        return None

    def data(self, index: Index, role: int = 0) -> Any:
        row, column = self._rows[index.row()], index.column()
        if role in (_Role.DisplayRole, _Role.ToolTipRole):
            text = printable(cell_text(row[column])) if column < len(row) else ""
            return text if role == _Role.DisplayRole else tooltip(text)
        if role == _Role.TextAlignmentRole:
            return RIGHT if self._is_number[column] else LEFT
        if role == _Role.FontRole and index.row() >= len(self._section.rows):
            font = QFont()
            font.setBold(True)
            return font
        return None


class ReadingTable(QTableView):
    """A table to read, whose selected rows can be copied to Excel."""

    def __init__(self) -> None:
        super().__init__()
        self._least_widths: list[int] = []
        self.setAlternatingRowColors(True)
        self.setShowGrid(False)
        self.setTabKeyNavigation(False)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 10)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setResizeContentsPrecision(100)

    def roomy(self) -> None:
        """For a table that fills a card."""
        restyle(self, look="bare")
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 16)
        self.horizontalHeader().setDefaultAlignment(LEFT)

    def fit_columns(self, *, spread: bool = False) -> None:
        """With `spread`, the columns also share any width that is left over."""
        self.resizeColumnsToContents()
        widest = self.fontMetrics().averageCharWidth() * _WIDEST_CHARS
        widths = [min(self.columnWidth(n) + 10, widest) for n in range(self.model().columnCount())]
        for column, width in enumerate(widths):
            self.setColumnWidth(column, width)
        self._least_widths = widths if spread else []
        self._spread()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._spread()

    def _spread(self) -> None:
        if self._least_widths and not self.horizontalHeader().stretchLastSection():
            growth = min(_MOST_GROWTH, max(1, self.viewport().width() / sum(self._least_widths)))
            for column, width in enumerate(self._least_widths):
                self.setColumnWidth(column, int(width * growth))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not event.matches(QKeySequence.StandardKey.Copy):
            super().keyPressEvent(event)
            return
        model, rows = self.model(), sorted({index.row() for index in self.selectedIndexes()})
        columns = range(model.columnCount())
        lines = [[model.index(row, column).data() or "" for column in columns] for row in rows]
        copy_cells(lines)


class SectionView(QWidget):
    def __init__(self, section: Section | None = None) -> None:
        super().__init__()
        self.table, self.notes = ReadingTable(), text_label(tone="muted")
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.table, 1)
        layout.addWidget(self.notes)
        self.show_section(section or Section("", (), ()))

    def show_section(self, section: Section) -> None:
        self.section, old = section, self.table.model()
        self.table.setModel(SectionModel(section, self))
        if old is not None:
            old.deleteLater()
        self.table.setAccessibleName(section.title or "Results")
        self.table.fit_columns(spread=True)
        if len(section.rows) <= 200:
            self.table.resizeRowsToContents()
        self.notes.say("\n".join(section.notes))
