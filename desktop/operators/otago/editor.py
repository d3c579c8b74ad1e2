"""Otago's quantities, revenues and prices, each in a grid of charges by groups."""

from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from functools import cache
from typing import Any

from pydantic import create_model
from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtWidgets import QHeaderView, QTabWidget

from desktop.widgets.field_text import text_of
from desktop.widgets.labels import text_label
from desktop.widgets.rows_model import Index
from desktop.widgets.table_pages.marked_rows import MarkedRows
from desktop.widgets.table_pages.marks import Mark, Marks, was
from desktop.widgets.table_pages.pages import Page, go_to_cell, lock_grid, place_in, table_grid
from tariffs.catalogue.editing.drafts import Draft, Review
from tariffs.fields import FieldSpec, Model, Number, Record, field
from tariffs.operators.otago.rate_grids import (
    GRID_CHARGES,
    GRID_GROUPS,
    as_printed,
    from_grids,
    implied_price,
    to_grids,
)
from tariffs.operators.otago.rate_paste import placed
from tariffs.operators.otago.table import CHARGES, GROUPS, GroupRate
from tariffs.operators.tables import Table

_ADVICE = (
    "Each rate is a revenue divided by a quantity. If you have a price list, type it under Prices "
    "instead: a price takes the place of that cell's revenue and quantity."
)
_TITLES = {"quantity": "Quantities", "revenue": "Revenue", "rate": "Prices"}
_ROOT = QModelIndex()
_Place = tuple[str, int, str]


def grid_page(spec: FieldSpec, draft: Draft) -> Page | None:
    return GroupsPage(spec, draft.base) if spec.inner is GroupRate else None


class GroupRows(MarkedRows):
    """Always one row for each charge, and no row to add another."""

    def __init__(self, layer: str) -> None:
        super().__init__(_columns())
        self._layer = layer
        self.implied: dict[tuple[int, str], Decimal | None] = {}

    def rowCount(self, parent: Index = _ROOT) -> int:
        return max(0, super().rowCount(parent) - 1)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if orientation == Qt.Orientation.Vertical and role == Qt.ItemDataRole.DisplayRole:
            charge, units = [*GRID_CHARGES.items()][section]
            return f"{CHARGES[charge]} ({getattr(units, self._layer)})"
        return super().headerData(section, orientation, role)

    def faint(self, position: int, spec: FieldSpec) -> str:
        return text_of(spec, self.implied.get((position, spec.name)))

    def paste(self, cells: Sequence[Sequence[str]], top: int, left: int) -> None:
        """The paper's whole table may be pasted, with its headings and its totals."""
        rows = [dict(row) for row in self._rows]
        for (row, column), text in placed(cells, top, left).items():
            self._write(rows, row, {GRID_GROUPS[column]: text})
        self._reset(rows)
        self.edited.emit()

    def remove_rows(self, positions: Iterable[int]) -> None:
        columns = range(self.columnCount())
        self.clear_cells([self.index(row, n) for row in set(positions) for n in columns])

    def _repaint(self) -> None:
        corner = self.index(self.rowCount() - 1, self.columnCount() - 1)
        self.dataChanged.emit(self.index(0, 0), corner)


class GroupsPage(Page):
    def __init__(self, spec: FieldSpec, base: Table | None) -> None:
        super().__init__(spec.label, [spec.name], _ADVICE)
        self._base = base
        self.layers = {layer: GroupRows(layer) for layer in _TITLES}
        self.grids = {n: table_grid(rows, _TITLES[n]) for n, rows in self.layers.items()}
        self.tabs, self.status = QTabWidget(), text_label(tone="info")
        for layer, grid in self.grids.items():
            grid.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
            grid.rows.edited.connect(lambda grid=grid: self.edited.emit(place_in(grid)))
            grid.selectionModel().currentChanged.connect(self._tell)
            self.tabs.addTab(grid, _TITLES[layer])
        self.tabs.currentChanged.connect(self._tell)
        self.column.addWidget(self.tabs, 1)
        self.column.addWidget(self.status)

    def values(self) -> dict[str, Any]:
        return {"rates": from_grids({layer: rows.rows() for layer, rows in self.layers.items()})}

    def load(self, record: Record) -> None:
        for layer, rows in to_grids(record["rates"]).items():
            self.layers[layer].load(rows)

    def show_review(self, review: Review, marks: Marks) -> None:
        rates = self.values()["rates"]
        marks = marks | dict(self._in_printed_units(review, marks, rates))
        places = {at: mark for path, mark in marks.items() for at in _places(path, rates)}
        self.layers["rate"].implied = {_cell(row): implied_price(row) for row in rates}
        for layer, rows in self.layers.items():
            rows.show_marks({at[1:]: mark for at, mark in places.items() if at[0] == layer})
        self._tell()

    def go_to(self, path: str) -> None:
        for layer, position, group in _places(path, self.values()["rates"])[:1]:
            self.tabs.setCurrentWidget(self.grids[layer])
            go_to_cell(self.grids[layer], position, group)

    def lock(self) -> None:
        for layer, rows in self.layers.items():
            lock_grid(self.grids[layer], rows)

    def _in_printed_units(
        self, review: Review, marks: Marks, rates: Sequence[Record]
    ) -> Iterator[tuple[str, Mark]]:
        for cell in review.changes.cells:
            name, *rest = cell.path.split(".")
            is_change = cell.path in marks and marks[cell.path].tone == "info"
            if self._base and name == "rates" and is_change and cell.ratio is not None:
                before, after = (
                    Decimal(as_printed(value, rest[1], rates[int(rest[0])]["charge"]))
                    for value in (cell.before, cell.after)
                )
                text = was(cell._replace(before=before, after=after), self._base)
                yield cell.path, Mark("info", text)

    def _tell(self) -> None:
        layer = [*_TITLES][self.tabs.currentIndex()]
        mark = self.layers[layer].mark_at(self.grids[layer].currentIndex())
        self.status.say(mark.text if mark else " ", mark.tone if mark else None)


def _cell(row: Record) -> tuple[int, str]:
    return [*GRID_CHARGES].index(row["charge"]), row["group"]


def _places(path: str, rates: Sequence[Record]) -> list[_Place]:
    name, index, column = [*path.split("."), "", ""][:3]
    if name != "rates" or not index.isdecimal():
        return []
    layers = [column] if column else ["quantity", "revenue"]
    return [(layer, *_cell(rates[int(index)])) for layer in layers if layer in _TITLES]


@cache
def _columns() -> type[Model]:
    columns: dict[str, Any] = {
        group: (Number | None, field(GROUPS[group], default=None)) for group in GRID_GROUPS
    }
    return create_model("GroupColumns", __base__=Model, **columns)
