"""Making next year's table by a percentage for each charge."""

from decimal import Decimal

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFormLayout, QLineEdit, QWidget

from desktop.features.tariff_tables.effects import effect_section
from desktop.widgets.field_text import decimal_mark
from desktop.widgets.labels import text_label
from desktop.widgets.messages import reporting
from desktop.widgets.parts import Sheet, button, button_row, column, row, scrolling
from desktop.widgets.section_view import SectionView
from desktop.widgets.theme import GAP, INSET, TITLE
from tariffs.catalogue import Catalogue
from tariffs.catalogue.editing.typical_customers import effects
from tariffs.catalogue.escalation import escalated_by, name_after, parse_percent, year_after
from tariffs.catalogue.store import save_table
from tariffs.display import shortened
from tariffs.errors import InputError
from tariffs.operators.tables import Table


class EscalateDialog(Sheet):
    saved = Signal(object)

    def __init__(self, parent: QWidget, table: Table, catalogue: Catalogue) -> None:
        labels = table.charge_labels()
        super().__init__(
            parent, f"Escalate {shortened(table.tariff)}", 900, 260 + 36 * max(4, len(labels))
        )
        self._base, self._catalogue = table, catalogue
        self.name, self.every = QLineEdit(name_after(table.tariff)), QLineEdit()
        self.percents = {code: QLineEdit() for code in labels}
        self.effects, self.fault = SectionView(), text_label(tone="error")
        self.save_button = button("Save", self.save)
        self.save_button.setDefault(True)
        fields = QWidget()
        form = QFormLayout(fields)
        form.setContentsMargins(0, 0, 0, 0)
        rows = [("Name of the new table", self.name), ("Every charge rises by (%)", self.every)]
        rows += [(f"{shortened(labels[c], 40)} (%)", box) for c, box in self.percents.items()]
        for text, box in rows:
            label = text_label(text)
            label.setWordWrap(False)
            form.addRow(label, box)
            box.setAccessibleName(text)
            box.textEdited.connect(self._preview)
            if box is not self.name:
                box.setAlignment(Qt.AlignmentFlag.AlignRight)
        about = (
            f"The new table runs from {year_after(table)}. Quotes mark it as escalated, not "
            "published. A charge with its own percentage takes that one; a cut is negative."
        )
        layout = column(
            text_label(self.windowTitle(), bold=True, scale=TITLE),
            text_label(about, "muted"),
            (row((scrolling(fields), 2), (self.effects, 3), spacing=INSET), 1),
            self.fault,
            button_row([], [self.save_button, button("Cancel", self.reject)]),
            spacing=GAP,
        )
        layout.setContentsMargins(INSET, INSET, INSET, INSET)
        self.setLayout(layout)
        self._preview()
        self.every.setFocus()

    def save(self) -> None:
        with reporting(self, "The table was not saved"):
            table = save_table(self._table())
            self.accept()
            self.saved.emit(table)

    def _table(self) -> Table:
        every = self.every.text().strip() or "0"
        percents: dict[str, Decimal] = {
            code: parse_percent(box.text().strip() or every, decimal_mark())
            for code, box in self.percents.items()
        }
        return escalated_by(self._base, percents, self.name.text())

    def _preview(self) -> None:
        for box in self.percents.values():
            box.setPlaceholderText(self.every.text().strip() or "0")
        found, fault = [], ""
        try:
            table = self._table()
            found = effects(self._base, table)
            self._catalogue.check_place(table)
        except InputError as error:
            fault = error.plain
        self.fault.say(fault)
        self.effects.show_section(effect_section(found, self._base, self._base.currency))
        is_typed = any(box.text().strip() for box in (self.every, *self.percents.values()))
        self.save_button.setEnabled(is_typed and not fault)
