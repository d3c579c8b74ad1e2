"""Rows of a model's fields, as typed or pasted."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, TypeAlias

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal

from desktop.widgets.field_text import text_of, value_of
from desktop.widgets.labels import tooltip
from desktop.widgets.painting import RIGHT
from desktop.widgets.theme import ink, wash
from tariffs.display import listed, shortened
from tariffs.errors import InputError, Problem
from tariffs.fields import FieldSpec, Model, describe, folded, is_blank

Index: TypeAlias = QModelIndex | QPersistentModelIndex
Row = dict[str, Any]
MOST_ROWS = 5000
_ROOT = QModelIndex()
_Role = Qt.ItemDataRole
_UNIT = re.compile(r"(?<![a-z])[kmg]?(?:wh?|va)(?![a-z])", re.IGNORECASE)


class RowsModel(QAbstractTableModel):
    """There is always an empty row to type in. Empty rows are no part of `rows()`.

    `suggest(rows, index)` gives values that an empty row shows faintly, and takes on once used.
    A column that holds values is always shown, whatever `set_columns` asks.
    """

    edited = Signal()

    def __init__(self, model: type[Model], names: Iterable[str] = (), least_rows: int = 1) -> None:
        super().__init__()
        self.specs = describe(model)
        self.suggest: Callable[[Sequence[Row], int], Row] = lambda rows, index: {}
        self._wanted = list(names) or list(self.specs)
        self._least_rows = least_rows
        self._problems: dict[tuple[int, str], Problem] = {}
        self.load(())

    def rows(self) -> list[Row]:
        return [dict(row) for row in self._rows if row]

    @property
    def places(self) -> list[int]:
        """The position in the grid of each of `rows()`."""
        return [position for position, row in enumerate(self._rows) if row]

    def row_at(self, position: int) -> Row:
        return dict(self._rows[position])

    def load(self, rows: Iterable[Mapping[str, Any]]) -> None:
        self._reset([{n: v for n, v in row.items() if not is_blank(v)} for row in rows])

    def set_columns(self, names: Iterable[str], renamed: Mapping[str, str] | None = None) -> None:
        """`renamed` moves what is typed to other fields, as when the unit changes."""
        if (names := list(names)) != self._wanted or renamed:
            self._wanted = names
            self._reset([{(renamed or {}).get(n, n): v for n, v in r.items()} for r in self._rows])

    def show_problems(self, problems: Iterable[Problem]) -> None:
        """Each problem's field ends with its row in `rows()` and, if known, its column."""
        places = self.places
        self._problems = {}
        for problem in problems:
            found = re.search(r"(?:^|\.)(\d+)(?:\.(\w+))?$", problem.field)
            if found and int(found[1]) < len(places):
                spec = self.specs.get(found[2])
                for column in self.columns:
                    if spec is None or column.label == spec.label:
                        self._problems[places[int(found[1])], column.name] = problem
        self._repaint()

    def paste(self, cells: Sequence[Sequence[str]], top: int, left: int) -> None:
        """A first row of headings decides the columns; without one, they follow from `left`."""
        columns: Sequence[FieldSpec | None] = self.columns[left:]
        if cells and self._is_heading_row(cells[0]):
            columns = [self._column_headed(cell) if cell else None for cell in cells[0]]
            if len({c.label for c in columns if c}) < len([c for c in columns if c]):
                raise InputError("Two pasted columns are for the same figure. Leave one out.")
            cells = cells[1:]
        if top + len(cells) > MOST_ROWS:
            raise InputError(f"This grid holds at most {MOST_ROWS:,} rows. Paste fewer.")
        rows = [dict(row) for row in self._rows] + [{} for _ in cells]
        for index, line in enumerate(cells, top):
            if any(text and not (n < len(columns) and columns[n]) for n, text in enumerate(line)):
                raise InputError(
                    "The pasted cells have more columns than fit here. Copy only "
                    f"{listed([column.heading for column in self.columns])}, in that order."
                )
            pairs = zip(columns, line, strict=False)
            self._write(rows, index, {column.name: text for column, text in pairs if column})
        self._reset(rows)
        self.edited.emit()

    def put_back(self, position: int, row: Row) -> None:
        """Make a row what `row_at` gave before it was typed in."""
        if row != self._rows[position]:
            self._rows[position] = row
            self._repaint()
            self.edited.emit()

    def clear_cells(self, indexes: Iterable[Index]) -> None:
        for index in indexes:
            self._rows[index.row()].pop(self.columns[index.column()].name, None)
        self._repaint()
        self.edited.emit()

    def remove_rows(self, positions: Iterable[int]) -> None:
        gone = set(positions)
        self._reset([row for index, row in enumerate(self._rows) if index not in gone])
        self.edited.emit()

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self._rows)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return super().flags(index) | Qt.ItemFlag.ItemIsEditable

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if orientation == Qt.Orientation.Vertical or section >= len(self.columns):
            return super().headerData(section, orientation, role)
        spec = self.columns[section]
        if role == _Role.DisplayRole:
            return f"{spec.label}\n{spec.unit}" if spec.unit else spec.label
        return tooltip(spec.hint) if role == _Role.ToolTipRole else None

    def data(self, index: Index, role: int = 0) -> Any:
        position, spec = index.row(), self.columns[index.column()]
        row = self._rows[position]
        if role == _Role.DisplayRole:
            return text_of(spec, (row or self.suggest(self._rows, position)).get(spec.name))
        if role == _Role.EditRole:
            return text_of(spec, row.get(spec.name))
        if role == _Role.TextAlignmentRole and spec.kind == "number":
            return RIGHT
        if role == _Role.ForegroundRole and not row:
            return ink("muted")
        if problem := self._problems.get((position, spec.name)):
            if role == _Role.BackgroundRole:
                return wash("warning" if problem.missing else "error")
            if role == _Role.ToolTipRole:
                return tooltip(problem.text)
        return None

    def setData(self, index: Index, value: Any, role: int = 2) -> bool:
        position = index.row()
        before = self.row_at(position)
        self._write(self._rows, position, {self.columns[index.column()].name: str(value)})
        if self._rows[position] == before:
            return True
        if self._rows[-1]:
            self.beginInsertRows(_ROOT, len(self._rows), len(self._rows))
            self._rows.append({})
            self.endInsertRows()
        self._repaint()
        self.edited.emit()
        return True

    def _write(self, rows: list[Row], index: int, texts: Mapping[str, str]) -> None:
        row = rows[index]
        if not row and any(text.strip() for text in texts.values()):
            row |= self.suggest(rows, index)
        for name, text in texts.items():
            label = self.specs[name].label
            for twin in [other for other, spec in self.specs.items() if spec.label == label]:
                row.pop(twin, None)
            if text.strip():
                row[name] = value_of(self.specs[name], text)

    def _reset(self, rows: list[Row]) -> None:
        self.beginResetModel()
        while rows and not rows[-1]:
            rows.pop()
        self._rows = rows + [{} for _ in range(max(1, self._least_rows - len(rows)))]
        used = {name for row in rows for name in row}
        # A column in another unit takes the place of the one asked for.
        replaced = {self.specs[n].label for n in used.difference(self._wanted) if n in self.specs}
        wanted = [n for n in self._wanted if n in used or self.specs[n].label not in replaced]
        self.columns = [spec for n, spec in self.specs.items() if n in used or n in wanted]
        self.endResetModel()

    def _repaint(self) -> None:
        self.dataChanged.emit(
            self.index(0, 0), self.index(len(self._rows) - 1, len(self.columns) - 1)
        )

    def _is_heading_row(self, cells: Sequence[str]) -> bool:
        if any(character.isdigit() for cell in cells for character in cell):
            return False
        return sum(bool(self._headed(cell)) for cell in cells) >= min(len(cells), 2) > 0

    def _headed(self, heading: str) -> list[FieldSpec]:
        words, specs = folded(heading), self.specs.values()
        if exact := [spec for spec in specs if words in (folded(spec.name), folded(spec.heading))]:
            return exact
        unit = _UNIT.search(heading)
        return [
            spec
            for spec in specs
            if words.startswith(folded(spec.label))
            and (spec.unit.lower() == unit[0].lower() if unit else spec in self.columns)
        ]

    def _column_headed(self, heading: str) -> FieldSpec:
        if len(found := self._headed(heading)) == 1:
            return found[0]
        raise InputError(
            f"The heading “{shortened(heading)}” is not one of "
            f"{listed([column.heading for column in self.columns], 'or')}. "
            "Rename it, or paste the figures without their headings."
        )
