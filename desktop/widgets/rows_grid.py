"""A grid for rows of a model's fields, which takes a paste from Excel."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from PySide6.QtCore import QAbstractItemModel, QEvent, QSize, Qt
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QAbstractItemView,
    QApplication,
    QComboBox,
    QHeaderView,
    QLineEdit,
    QSizePolicy,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from desktop.widgets.clipboard import copy_cells, unguarded
from desktop.widgets.editors import ComboBox, Editor, LineEdit
from desktop.widgets.messages import reporting
from desktop.widgets.rows_model import Index, Row, RowsModel
from tariffs.errors import Problem
from tariffs.fields import FieldSpec

_Keys = QKeySequence.StandardKey
_ENTER = (Qt.Key.Key_Return, Qt.Key.Key_Enter)
_MOST_ROWS_SHOWN = 13


class RowsGrid(QTableView):
    """Shows a `RowsModel`. It asks for the height of its rows."""

    def __init__(self, rows: RowsModel) -> None:
        super().__init__()
        self.rows = rows
        # Takes a paste that starts with headings, where something else reads those better.
        self.paste_table: Callable[[str], None] | None = None
        rows.setParent(self)
        self.setModel(rows)
        self.setItemDelegate(_Delegate(self, rows))
        self.setEditTriggers(self.editTriggers() | QAbstractItemView.EditTrigger.SelectedClicked)
        self.setSelectionMode(QAbstractItemView.SelectionMode.ContiguousSelection)
        self.setWordWrap(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.horizontalHeader().setMinimumSectionSize(self.fontMetrics().horizontalAdvance("0") * 9)
        self.horizontalHeader().setHighlightSections(False)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        for text, key, slot in (
            ("Copy", _Keys.Copy, self.copy),
            ("Paste", _Keys.Paste, self.paste),
            ("Clear", _Keys.Delete, lambda: rows.clear_cells(self.selectedIndexes())),
            ("Remove rows", "Ctrl+-", self._remove_rows),
        ):
            action = QAction(text, self, shortcut=QKeySequence(key))
            action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
            action.triggered.connect(slot)
            self.addAction(action)
        self.clicked.connect(self._offer_choices)
        rows.modelReset.connect(self.updateGeometry)
        rows.rowsInserted.connect(self.updateGeometry)

    def sizeHint(self) -> QSize:
        shown = min(self.rows.rowCount(), _MOST_ROWS_SHOWN)
        height = self.horizontalHeader().sizeHint().height() + 2 * self.frameWidth()
        return QSize(200, height + shown * self.verticalHeader().defaultSectionSize())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        for action in self.actions():
            if action.shortcut() == QKeySequence(event.keyCombination()):
                action.trigger()
                return
        if event.key() in _ENTER:
            self.step_down()
        else:
            super().keyPressEvent(event)

    def step_down(self) -> None:
        index = self.currentIndex()
        if (below := index.siblingAtRow(index.row() + 1)).isValid():
            self.setCurrentIndex(below)

    def focusNextPrevChild(self, next: bool) -> bool:
        # Tab walks the cells, and leaves the grid from its first cell or from an empty row.
        index = self.currentIndex()
        is_first = (index.row(), index.column()) <= (0, 0)
        is_last = index.column() == self.rows.columnCount() - 1
        at_end = is_last and index.row() >= len(self.rows.rows())
        if at_end if next else is_first:
            return QWidget.focusNextPrevChild(self, next)
        return super().focusNextPrevChild(next)

    def copy(self) -> None:
        lines: dict[int, list[str]] = {}
        for index in sorted(self.selectedIndexes(), key=lambda each: (each.row(), each.column())):
            lines.setdefault(index.row(), []).append(index.data(Qt.ItemDataRole.EditRole))
        copy_cells(lines.values())

    def paste(self) -> None:
        from tariffs.files.grid import cell_text, grid_from_text

        corner = min(((i.row(), i.column()) for i in self.selectedIndexes()), default=(0, 0))
        with reporting(self, "Paste"):
            text = QApplication.clipboard().text().rstrip("\r\n")
            head, _, rest = text.partition("\n")
            if self.paste_table and rest and not any(map(str.isdigit, head)):
                self.paste_table(text)
                return
            # A tab keeps one column of 1,250 or 12,5 from being split at its commas. The empty
            # cell that it adds is cut off again, or it would clear its neighbour in the grid.
            tab, width = ("", None) if "\t" in text else ("\t", 1)
            rows = grid_from_text(text + tab).rows
            cells = [[unguarded(cell_text(cell)) for cell in row[:width]] for row in rows]
            self.rows.paste(cells, *corner)
            self.setCurrentIndex(self.rows.index(*corner))

    def _offer_choices(self, index: Index) -> None:
        """Nothing shows that a cell has a list, so one click opens it."""
        if self.rows.columns[index.column()].kind == "choice":
            if self.indexWidget(index) is None:
                self.edit(index)
            if isinstance(combo := self.indexWidget(index), QComboBox):
                combo.showPopup()

    def _remove_rows(self) -> None:
        self.rows.remove_rows(index.row() for index in self.selectedIndexes())


class _Delegate(QStyledItemDelegate):
    """Hands on every keystroke, so that the price follows it. Enter and Escape are Excel's."""

    def __init__(self, grid: RowsGrid, rows: RowsModel) -> None:
        super().__init__(grid)
        self._grid, self._rows = grid, rows
        self._before: tuple[int, Row] = (0, {})

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        spec, text = self._rows.columns[index.column()], index.data(Qt.ItemDataRole.EditRole)
        self._before = index.row(), self._rows.row_at(index.row())
        if spec.kind == "choice":
            combo = ComboBox(parent)
            combo.addItems(list(dict.fromkeys(["", *spec.choices.values(), text])))
            combo.setAccessibleName(spec.label)
            combo.setCurrentText(text)
            combo.currentIndexChanged.connect(lambda: self.commitData.emit(combo))
            return combo
        line = LineEdit(parent)
        line.setAccessibleName(spec.label)
        line.setFrame(False)
        line.setText(text)
        line.selectAll()
        line.textEdited.connect(lambda: self.commitData.emit(line))
        return line

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        """Filled once, when made: refilling would respell a number as it is being typed."""

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        assert isinstance(editor, QComboBox | QLineEdit)
        model.setData(
            index, editor.currentText() if isinstance(editor, QComboBox) else editor.text()
        )

    def eventFilter(self, editor: Any, event: QEvent) -> bool:
        if event.type() != QEvent.Type.KeyPress or not isinstance(event, QKeyEvent):
            return super().eventFilter(editor, event)
        if event.key() == Qt.Key.Key_Escape:
            self._rows.put_back(*self._before)
            self.closeEditor.emit(editor)
        elif event.key() in _ENTER:
            self.closeEditor.emit(editor)
            self._grid.step_down()
        elif event.matches(_Keys.Paste) and clipboard_holds_cells():
            self.closeEditor.emit(editor)
            self._grid.paste()
        else:
            return super().eventFilter(editor, event)
        return True


def clipboard_holds_cells() -> bool:
    """Several, as copied from Excel, and not the text of one."""
    text = QApplication.clipboard().text().strip()
    return "\t" in text or "\n" in text


class RowsEditor(Editor):
    """A grid as one field of a form."""

    wide = True

    def __init__(self, spec: FieldSpec, names: Iterable[str] = (), least_rows: int = 1) -> None:
        assert spec.inner
        self.rows = RowsModel(spec.inner, names, least_rows)
        self.grid = RowsGrid(self.rows)
        super().__init__([spec], self.grid)
        self.grid.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.rows.edited.connect(self.edited)

    def values(self) -> dict[str, Any]:
        rows = self.rows.rows()
        return {self.names[0]: rows} if rows else {}

    def load(self, values: Mapping[str, Any]) -> None:
        rows = values.get(self.names[0])
        rows = rows if isinstance(rows, list | tuple) else ()
        self.rows.load(row for row in rows if isinstance(row, Mapping))

    def mark(self, problems: Sequence[Problem]) -> None:
        self.rows.show_problems(problems)
