"""What a file of tables would change, shown before anything is taken from it."""

from collections.abc import Sequence
from html import escape

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QHBoxLayout,
    QListWidget,
    QListWidgetItem,
    QTextBrowser,
    QVBoxLayout,
    QWidget,
)

from desktop.widgets.labels import text_label
from desktop.widgets.parts import Sheet, button, button_row
from desktop.widgets.theme import ink
from tariffs.catalogue import Catalogue
from tariffs.catalogue.choosing import origin_text
from tariffs.catalogue.exchange import Incoming
from tariffs.display import counted, printable, shortened
from tariffs.operators import LISTINGS

_ACTIONS = {"add": "new", "replace": "replaces yours", "same": "already here", "refuse": "refused"}


class ImportDialog(Sheet):
    def __init__(
        self, parent: QWidget, name: str, incoming: Sequence[Incoming], catalogue: Catalogue
    ) -> None:
        super().__init__(parent, f"Import from {shortened(name)}", 1180, 620)
        self._incoming, self._catalogue = incoming, catalogue
        self.tables, self.detail = QListWidget(), QTextBrowser()
        self.tables.setAccessibleName("Tables in the file")
        self.tables.setWordWrap(True)
        self.tables.setSpacing(2)
        self.detail.setAccessibleName("What would change")
        self.detail.setTabChangesFocus(True)
        self.import_button = button("Import", self.accept, look="primary")
        for each in incoming:
            operator = f"{LISTINGS[each.table.operator].name}, " if each.table else ""
            action = "replaces the bundled one" if each.hides_bundled else _ACTIONS[each.action]
            item = QListWidgetItem(f"{operator}{each.title}: {action}", self.tables)
            if each.hides_bundled:
                # It may as well be an older issue as a revision.
                item.setCheckState(Qt.CheckState.Unchecked)
            elif each.action in ("add", "replace"):
                item.setCheckState(Qt.CheckState.Checked)
            else:
                item.setForeground(ink("error" if each.error else "muted"))
        self.tables.currentRowChanged.connect(self._describe)
        self.tables.itemChanged.connect(self._count)
        row = QHBoxLayout()
        row.addWidget(self.tables, 2)
        row.addWidget(self.detail, 4)
        column = QVBoxLayout(self)
        about = "Choose a table to see what it changes. Only ticked tables are imported."
        column.addWidget(text_label(about, "muted"))
        column.addLayout(row, 1)
        column.addLayout(button_row([], [self.import_button, button("Cancel", self.reject)]))
        news = (n for n, each in enumerate(incoming) if each.action != "same")
        self.tables.setCurrentRow(next(news, 0))
        self._count()

    def chosen(self) -> list[Incoming]:
        return [
            each
            for position, each in enumerate(self._incoming)
            if self.tables.item(position).checkState() == Qt.CheckState.Checked
        ]

    def _count(self) -> None:
        count = len(self.chosen())
        self.import_button.setText(f"Import {counted(count, 'table')}")
        self.import_button.setEnabled(count > 0)

    def _describe(self, position: int) -> None:
        each = self._incoming[position]
        base, figures, slips, bills = each.changes(self._catalogue)
        parts: dict[str, Sequence[str]] = {}
        if each.error:
            parts["This table cannot be imported"] = [each.error.plain]
        if each.table:
            parts[each.title] = [*each.facts(), f"Origin: {origin_text(each.table)}"]
        if each.action == "same":
            parts["No changes"] = ["You have this table already."]
        elif base:
            whose = "the table that you have" if each.held else shortened(base.tariff)
            parts["Check these"] = slips
            parts["A year's charges for typical customers"] = bills
            parts[f"Changes from {whose}"] = figures or ["None."]
        self.detail.setHtml("".join(_html(*part) for part in parts.items() if part[1]))


def _html(heading: str, lines: Sequence[str]) -> str:
    texts = (escape(printable(text)) for text in lines)
    return f"<p><b>{escape(printable(heading))}</b><br>{'<br>'.join(texts)}</p>"
