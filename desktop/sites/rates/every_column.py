"""Own charges with every column: hours, seasons, hidden charges, fuel and option."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtWidgets import QHeaderView, QWidget

from desktop.widgets.record_dialog import RecordDialog
from desktop.widgets.rows_grid import RowsEditor
from tariffs.fields import Record, describe
from tariffs.quotes.quote import Option

_NOTE = (
    "A row for each charge. To price by time of day or season, give several rows one description "
    "and each its hours. A hidden charge is added to the visible rate. A discount is negative."
)
_LEAST_ROWS, _LABEL_CHARS = 9, 26


def edit_charges(parent: QWidget, title: str, rows: Sequence[Record]) -> list[Any] | None:
    """None if cancelled."""
    dialog = RecordDialog(parent, title, Option, (), _NOTE)
    editor = RowsEditor(describe(Option)["own_charges"], least_rows=_LEAST_ROWS)
    header = editor.grid.horizontalHeader()
    header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
    header.setSectionResizeMode(0, QHeaderView.ResizeMode.Interactive)
    header.resizeSection(0, editor.fontMetrics().averageCharWidth() * _LABEL_CHARS)
    header.setStretchLastSection(True)
    dialog.form.add_editor(editor)
    dialog.resize(min(1300, parent.window().width() - 40), dialog.sizeHint().height())
    values = dialog.edit({"own_charges": rows})
    return None if values is None else list(values.get("own_charges", ()))
