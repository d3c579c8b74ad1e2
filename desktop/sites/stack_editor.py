"""The further tables that a site pays on the same usage."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QToolButton, QVBoxLayout, QWidget

from desktop.widgets.editors import ComboBox, Editor
from desktop.widgets.labels import text_label
from tariffs.catalogue import Catalogue
from tariffs.catalogue.names import table_name, table_title, tables_named
from tariffs.display import shortened
from tariffs.fields import FieldSpec
from tariffs.operators.sites import stack_names, stack_text
from tariffs.operators.tables import Table
from tariffs.quotes import stacking


class StackEditor(Editor):
    """A line for each table, above a list from which to add another. `usual` ones have a tick."""

    card_wanted = Signal()
    wide = True

    def __init__(self, spec: FieldSpec, usual: Sequence[str], *, offers_new_card: bool) -> None:
        self.combo = ComboBox()
        super().__init__([spec], self.combo)
        self._offers_new_card = offers_new_card
        self.removers: list[QToolButton] = []
        self._chosen: list[str] = []
        self._lines: list[QWidget] = []
        self._home: Table | None = None
        self._catalogue = Catalogue(())
        self._column = QVBoxLayout()
        self.row.removeWidget(self.combo)
        self.ticks = {name: QCheckBox(name) for name in usual}
        for name, tick in self.ticks.items():
            tick.clicked.connect(partial(self._tick, name))
            self._column.addWidget(tick)
        self._column.addWidget(self.combo)
        self.row.addLayout(self._column)
        self.combo.raise_()  # The form tabs through its children in their order.
        self.combo.activated.connect(self._add)

    @property
    def tables(self) -> list[Table]:
        """Every table that the chosen names may mean."""
        return [t for name in self._chosen for t in tables_named(name, self._catalogue)]

    def offer(self, home: Table | None, catalogue: Catalogue) -> None:
        """List what a site on `home` can pay as well."""
        if home is not self._home or catalogue is not self._catalogue:
            self._home, self._catalogue = home, catalogue
            self._show()

    def values(self) -> dict[str, Any]:
        return {self.names[0]: stack_text(self._chosen)} if self._chosen else {}

    def load(self, values: Mapping[str, Any]) -> None:
        if (chosen := stack_names(values.get(self.names[0]))) != self._chosen:
            self._chosen = chosen
            self._show()

    def _add(self, index: int) -> None:
        name = self.combo.itemData(index)
        self.combo.setCurrentIndex(0)
        if name:
            self._change([*self._chosen, name])
        elif index > 0:
            self.card_wanted.emit()

    def _tick(self, name: str) -> None:
        others = [each for each in self._chosen if each != name]
        self._change([name, *others] if self.ticks[name].isChecked() else others)

    def _remove(self, position: int) -> None:
        self.combo.setFocus()
        self._change(self._chosen[:position] + self._chosen[position + 1 :])

    def _change(self, chosen: list[str]) -> None:
        self._chosen = chosen
        self._show()
        self.edited.emit()

    def _show(self) -> None:
        for line in self._lines:
            line.hide()
            self._column.removeWidget(line)
            line.deleteLater()
        self._lines, self.removers = [], []
        for position, name in enumerate(self._chosen):
            if name not in self.ticks:
                self._lines.append(self._line(position, name))
                self._column.insertWidget(self._column.count() - 1, self._lines[-1])
                self.setTabOrder(self.combo.previousInFocusChain() or self, self.removers[-1])
        for name, tick in self.ticks.items():
            tick.setChecked(name in self._chosen)
        if self.isVisible():
            self._list_choices()

    def showEvent(self, event: QShowEvent) -> None:
        self._list_choices()
        super().showEvent(event)

    def _list_choices(self) -> None:
        """Not while folded away: it loads every operator's tables."""
        self.combo.clear()
        self.combo.addItem("Add a table, priced on the same usage…")
        if self._home:
            for table in reversed(stacking.stackable(self._home, self._catalogue, self.tables)):
                title = shortened(table_title(table), 80)
                self.combo.addItem(title, table_name(table))
        if self._offers_new_card:
            self.combo.addItem("Enter a rate card in the tariff manager…")

    def _line(self, position: int, name: str) -> QWidget:
        named = tables_named(name, self._catalogue)
        title = shortened(table_title(named[0]) if len(named) == 1 else name, 80)
        line, remove = QWidget(), QToolButton()
        remove.setText("Remove")
        remove.setAccessibleName(f"Remove {title}")
        remove.clicked.connect(partial(self._remove, position))
        self.removers.append(remove)
        layout = QHBoxLayout(line)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(text_label(title), 1)
        layout.addWidget(remove)
        return line
