"""What each column of a list holds: our guess, which the user can change."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QGridLayout, QWidget

from desktop.widgets.editors import ComboBox, select
from desktop.widgets.labels import LineLabel, TextLabel, caption, text_label, tooltip
from desktop.widgets.theme import GAP, SMALL, restyle
from tariffs.display import shortened
from tariffs.files.grid import Cell, cell_text
from tariffs.lists.columns import Column
from tariffs.lists.tables import HeadedTable

NOT_USED = "Not used"
_SAMPLES = 4


class _Line(NamedTuple):
    combo: ComboBox
    question: TextLabel


class ColumnPicker(QWidget):
    """A line for each column. `chosen` gives its heading and field, or "" to leave it out."""

    chosen = Signal(str, str)

    def __init__(self) -> None:
        super().__init__()
        self.combos: dict[str, ComboBox] = {}
        self._lines: dict[str, _Line] = {}
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, GAP, 0)
        self._grid.setHorizontalSpacing(GAP)
        self._grid.setVerticalSpacing(4)
        self._grid.setAlignment(Qt.AlignmentFlag.AlignTop)
        for across, (title, share) in enumerate({"Column": 3, "First rows": 4, "Holds": 4}.items()):
            self._grid.addWidget(caption(title), 0, across)
            self._grid.setColumnStretch(across, share)

    def show_table(
        self, table: HeadedTable, columns: Sequence[Column], labels: Mapping[str, str]
    ) -> None:
        """Add the table's columns, or bring those that are shown up to date."""
        for column in columns:
            if column.heading not in self._lines:
                self._add(table, column, labels)
            combo, question = self._lines[column.heading]
            if column.field and combo.findData(column.field) < 0:
                combo.addItem(column.field, column.field)
            select(combo, -1 if column.question else combo.findData(column.field))
            restyle(combo, mark="warning" if column.question else "")
            question.say(column.question and f"This column {column.question}")

    def _add(self, table: HeadedTable, column: Column, labels: Mapping[str, str]) -> None:
        combo, heading = ComboBox(), column.heading
        combo.setPlaceholderText("Choose…")
        combo.setAccessibleName(f"What the column {shortened(heading)} holds")
        others = sorted(set(labels) - set(column.choices), key=lambda name: labels[name].lower())
        for name in (*column.choices, "", *others):
            combo.addItem(labels.get(name, NOT_USED), name)
        combo.currentIndexChanged.connect(lambda: self.chosen.emit(heading, combo.currentData()))
        texts = dict.fromkeys(map(_sample, table.cells(column.position)[:50]))
        samples = "  ·  ".join(shortened(text, 30) for text in list(texts)[:_SAMPLES])
        question = text_label(tone="warning", scale=SMALL)
        down = 1 + 2 * len(self._lines)
        self._grid.addWidget(LineLabel(shortened(heading), bold=True), down, 0)
        first_rows = LineLabel(samples, "muted")
        first_rows.setToolTip(tooltip(samples))
        self._grid.addWidget(first_rows, down, 1)
        self._grid.addWidget(combo, down, 2)
        self._grid.addWidget(question, down + 1, 0, 1, 3)
        self._lines[heading], self.combos[heading] = _Line(combo, question), combo


def _sample(cell: Cell) -> str:
    return cell_text(round(cell, 4) if isinstance(cell, float) else cell)
