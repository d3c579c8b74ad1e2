"""The rows of a table's grid, marked against the table that it came from."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QFont

from desktop.widgets.field_text import text_of
from desktop.widgets.labels import tooltip
from desktop.widgets.rows_model import Index, Row, RowsModel
from desktop.widgets.table_pages.marks import Mark
from desktop.widgets.theme import ink, wash
from tariffs.fields import FieldSpec, Model

_Role = Qt.ItemDataRole
_YES_NO = {"yes": "Yes", "no": "No"}


class MarkedRows(RowsModel):
    """An empty cell shows its default faintly. Columns come in the order of `names`."""

    def __init__(self, model: type[Model], names: Iterable[str] = (), least_rows: int = 1) -> None:
        names = list(names)
        super().__init__(model, names, least_rows)
        self.is_locked = False
        self._marks: dict[tuple[int, str], Mark] = {}
        self.specs = {name: _in_a_cell(self.specs[name]) for name in (*names, *self.specs)}
        self.load(())

    def load(self, rows: Iterable[Mapping[str, Any]]) -> None:
        super().load(map(_as_typed, rows))

    def show_marks(self, marks: Mapping[tuple[int, str], Mark]) -> None:
        """By position in the grid and column; an empty name marks the whole row."""
        self._marks = dict(marks)
        self._repaint()
        self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, self.rowCount() - 1)

    def mark_at(self, index: Index) -> Mark | None:
        if not (index.isValid() and index.column() < len(self.columns)):
            return None
        name = self.columns[index.column()].name
        return self._marks.get((index.row(), "")) or self._marks.get((index.row(), name))

    def faint(self, position: int, spec: FieldSpec) -> str:
        """What an empty cell of a row in use stands for."""
        return text_of(spec, spec.default)

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = super().flags(index)
        return flags & ~Qt.ItemFlag.ItemIsEditable if self.is_locked else flags

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if orientation == Qt.Orientation.Vertical and role == _Role.DisplayRole:
            # Numbered as the messages number them, which pass over empty rows.
            places = self.places
            return str(places.index(section) + 1) if section in places else "+"
        return super().headerData(section, orientation, role)

    def data(self, index: Index, role: int = 0) -> Any:
        row, spec, mark = self._rows[index.row()], self.columns[index.column()], self.mark_at(index)
        if mark and role == _Role.BackgroundRole:
            return wash(mark.tone)
        if mark and role == _Role.FontRole:
            font = QFont()
            font.setBold(True)
            return font
        if mark and role in (_Role.ToolTipRole, _Role.AccessibleDescriptionRole):
            return tooltip(mark.text) if role == _Role.ToolTipRole else mark.text
        if row and spec.name not in row and role in (_Role.DisplayRole, _Role.ForegroundRole):
            return self.faint(index.row(), spec) if role == _Role.DisplayRole else ink("muted")
        return super().data(index, role)


def _as_typed(row: Mapping[str, Any]) -> Row:
    return {
        name: ("yes" if value else "no") if isinstance(value, bool) else value
        for name, value in row.items()
    }


def _in_a_cell(spec: FieldSpec) -> FieldSpec:
    if spec.kind != "flag":
        return spec
    return replace(spec, kind="choice", choices=_YES_NO, default="yes" if spec.default else "no")


def has_figures(line: Sequence[str]) -> bool:
    return any(character.isdigit() for cell in line for character in cell)
