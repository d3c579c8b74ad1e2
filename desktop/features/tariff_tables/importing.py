"""What a colleague's file would change, shown before anything is taken from it."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QHBoxLayout,
    QListWidget,
    QListWidgetItem,
    QPlainTextEdit,
    QVBoxLayout,
    QWidget,
)

from desktop.widgets.labels import text_label
from desktop.widgets.parts import Sheet, button, button_row
from desktop.widgets.theme import ink
from tariffs.catalogue import Catalogue
from tariffs.catalogue.choosing import origin_text
from tariffs.catalogue.exchange import Incoming
from tariffs.display import printable, shortened
from tariffs.operators import LISTINGS

_ACTIONS = {"add": "new", "replace": "replaces yours", "same": "already here", "refuse": "refused"}


class ImportDialog(Sheet):
    def __init__(
        self, parent: QWidget, name: str, incoming: Sequence[Incoming], catalogue: Catalogue
    ) -> None:
        super().__init__(parent, f"Import from {shortened(name)}", 960, 520)
        self._incoming, self._catalogue = incoming, catalogue
        self.tables, self.detail = QListWidget(), QPlainTextEdit(readOnly=True)
        self.tables.setAccessibleName("Tables in the file")
        self.tables.setWordWrap(True)
        self.tables.setSpacing(2)
        self.detail.setAccessibleName("What would change")
        self.detail.setTabChangesFocus(True)
        self.import_button = button("Import", self.accept)
        for each in incoming:
            operator = f"{LISTINGS[each.table.operator].name}, " if each.table else ""
            item = QListWidgetItem(f"{operator}{each.title}: {_ACTIONS[each.action]}", self.tables)
            if each.action in ("add", "replace"):
                item.setCheckState(Qt.CheckState.Checked)
            else:
                item.setForeground(ink("error" if each.error else "muted"))
        self.tables.currentRowChanged.connect(self._describe)
        self.tables.itemChanged.connect(self._count)
        row = QHBoxLayout()
        row.addWidget(self.tables, 2)
        row.addWidget(self.detail, 3)
        column = QVBoxLayout(self)
        about = "Choose a table to see what it changes. Only ticked tables are imported."
        column.addWidget(text_label(about, "muted"))
        column.addLayout(row, 1)
        column.addLayout(button_row([], [self.import_button, button("Cancel", self.reject)]))
        self.tables.setCurrentRow(0)
        self._count()

    def chosen(self) -> list[Incoming]:
        return [
            each
            for position, each in enumerate(self._incoming)
            if self.tables.item(position).checkState() == Qt.CheckState.Checked
        ]

    def _count(self) -> None:
        count = len(self.chosen())
        self.import_button.setText(f"Import {count} table{'s' * (count != 1)}")
        self.import_button.setEnabled(count > 0)

    def _describe(self, position: int) -> None:
        each = self._incoming[position]
        lines = []
        if each.error:
            lines += ["This table cannot be imported.", str(each.error), ""]
        if table := each.table:
            lines += [f"In force: {table.in_force}", f"Source: {table.source}"]
            lines += [f"Origin: {origin_text(table)}", ""]
        base, changes, slips = each.changes(self._catalogue)
        if each.action == "same":
            lines.append("You have exactly this table already.")
        elif base:
            lines += [f"Check: {slip}\n" for slip in slips]
            whose = "the table that you have" if each.held else shortened(base.tariff)
            lines += [f"Changes from {whose}:", *changes]
        self.detail.setPlainText(printable("\n".join(lines)))
