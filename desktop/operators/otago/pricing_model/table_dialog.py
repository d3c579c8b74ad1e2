"""Naming and dating the tariff table that a model becomes."""

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QVBoxLayout, QWidget

from desktop.widgets.labels import TextLabel, text_label
from desktop.widgets.messages import ask
from desktop.widgets.record_form import RecordForm
from tariffs.catalogue import Catalogue
from tariffs.catalogue.store import save_table
from tariffs.display import shortened
from tariffs.errors import InputError
from tariffs.fields import validate
from tariffs.operators.otago.cost_model.allocation import Allocation
from tariffs.operators.otago.cost_model.tables import TableYear, table_from_model
from tariffs.operators.tables import Table

TITLE = "Make a tariff table"


class TableDialog(QDialog):
    """`table` is the one saved, once the dialog is accepted."""

    def __init__(
        self, parent: QWidget, allocation: Allocation, catalogue: Catalogue, year: TableYear
    ) -> None:
        super().__init__(parent)
        self._allocation, self._catalogue = allocation, catalogue
        self.table: Table | None = None
        self.setWindowTitle(TITLE)
        self.setMinimumWidth(480)
        self.form = RecordForm(TableYear, ("tariff", "valid_from"))
        self.form.load(year.model_dump(mode="json"))
        self.refusal, warning = text_label(tone="error"), TextLabel(tone="warning", boxed=True)
        self.refusal.hide()
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        make = buttons.addButton("Make the table", QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        about = text_label(
            "An Otago Power site that names no tariff year is priced on the table in force, else "
            "the newest, which may be this one. It holds rates only: no customer's name or figures."
        )
        layout = QVBoxLayout(self)
        for widget in (about, warning, self.form, self.refusal, buttons):
            layout.addWidget(widget)
        layout.insertStretch(layout.count() - 1)
        make.setDefault(True)
        if allocation.model.illustrative:
            warning.say("The table, and every quote priced on it, will be marked as illustrative.")
        else:
            warning.hide()

    def accept(self) -> None:
        try:
            self.table = self._saved()
        except InputError as error:
            self.refusal.say("\n".join(p.text for p in self.form.show_problems(error.problems)))
            self.adjustSize()
        if self.table:
            super().accept()

    def _saved(self) -> Table | None:
        year = validate(TableYear, self.form.values())
        table = table_from_model(self._allocation, year, self._catalogue)
        earlier = self._catalogue.find("otago", year.tariff)
        if earlier is None or earlier.origin != "derived":
            return save_table(table)
        text = f"Replace the table “{shortened(earlier.title)}”? Saved quotes keep their prices."
        agrees = ask(self, TITLE, text, ["Replace"], careful=True)
        return save_table(table, earlier) if agrees else None
