"""A searchable list of the generators in Schedule 1."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QComboBox, QCompleter

from desktop.widgets.editors import ComboBox, Editor, LineEdit
from tariffs.display import number, shortened
from tariffs.errors import InputError
from tariffs.fields import FieldSpec
from tariffs.operators.esbng.stations import find_station
from tariffs.operators.esbng.table import Station, TransmissionTable


class StationPicker(Editor):
    """Typing any part of a name narrows the list. Units and capacity tell repeated names apart."""

    def __init__(self, station: FieldSpec, unit: FieldSpec) -> None:
        self.combo = ComboBox()
        super().__init__([station, unit], self.combo)
        self._table: TransmissionTable | None = None
        self._rows: dict[str, Station] = {}
        line = LineEdit()
        line.setPlaceholderText("Search Schedule 1")
        self.combo.setLineEdit(line)
        self.combo.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        completer = QCompleter(self.combo.model(), self.combo)
        completer.setFilterMode(Qt.MatchFlag.MatchContains)
        completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        self.combo.setCompleter(completer)
        self.combo.editTextChanged.connect(self.edited)

    def set_table(self, table: TransmissionTable | None) -> None:
        if table is not self._table:
            values, self._table = self.values(), table
            self._rows = {_entry(row): row for row in (table.stations if table else ())}
            with QSignalBlocker(self):
                self.combo.clear()
                self.combo.addItems(["", *sorted(self._rows)])
            self.load(values)

    def values(self) -> dict[str, Any]:
        text = self.combo.currentText().strip()
        if row := self._rows.get(text):
            return {"station": row.name} | ({"station_unit": row.units} if row.units else {})
        return {"station": text} if text else {}

    def load(self, values: Mapping[str, Any]) -> None:
        name, unit = (str(values.get(field) or "") for field in self.names)
        text = f"{name} ({unit})" if unit else name
        if name and self._table:
            with suppress(InputError):
                text = _entry(find_station(self._table, name, unit or None))
        with QSignalBlocker(self):
            self.combo.setCurrentIndex(max(0, self.combo.findText(text)))
            self.combo.setEditText(text)


def _entry(row: Station) -> str:
    return shortened(f"{row.title}, {number(row.mec_mw)} MW", 200)
