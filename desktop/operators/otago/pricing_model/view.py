"""The pricing model: figures above, each step of the method below, following every keystroke."""

from collections.abc import Callable
from datetime import date
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QDialog, QHBoxLayout, QMenu, QPushButton, QSplitter, QVBoxLayout

from desktop.operators.otago.pricing_model.inputs import ModelInputs
from desktop.operators.otago.pricing_model.results import ModelResults
from desktop.operators.otago.pricing_model.table_dialog import TableDialog
from desktop.shell.exporting import save_to_excel
from desktop.shell.frame import Shell
from desktop.widgets.labels import TextLabel, text_label
from desktop.widgets.messages import ask, choose_file_to_open, choose_file_to_save, reporting
from desktop.widgets.settings import settings
from tariffs.display import money, shortened
from tariffs.errors import InputError
from tariffs.files.saving import legal_file_name
from tariffs.operators.otago.cost_model import files
from tariffs.operators.otago.cost_model.allocation import CURRENCY, Allocation, allocate
from tariffs.operators.otago.cost_model.inputs import Customer
from tariffs.operators.otago.cost_model.report import (
    ILLUSTRATIVE,
    result_sections,
    workbook_sections,
)
from tariffs.operators.otago.cost_model.tables import (
    TableYear,
    free_year,
    site_fields,
    table_made_from,
)
from tariffs.operators.tables import Table
from tariffs.quotes.quote import Quote, SiteEntry

TITLE = "Pricing model"
_KINDS = "Pricing model (*.json)"
_LAST_FILE = "pricing_model"
_Keys = QKeySequence.StandardKey


class PricingModelView(QDialog):
    """It opens on the model last saved or opened, else on the published figures."""

    def __init__(self, window: Shell) -> None:
        super().__init__(window)
        self._window = window
        self.allocation: Allocation | None = None
        self._path: Path | None = None
        self._year: TableYear | None = None
        self.setObjectName("sheet")
        self.setWindowFlag(Qt.WindowType.WindowMaximizeButtonHint)
        self.inputs, self.results = ModelInputs(), ModelResults()
        self.banner, self.status = TextLabel(tone="warning", boxed=True), text_label(bold=True)
        self.buttons: dict[str, QPushButton] = {}
        self.customers = QMenu(self)
        self._lay_out()
        self.inputs.edited.connect(self._recalculate)
        self.results.problem_chosen.connect(self.inputs.go_to)
        self.results.example_button.clicked.connect(lambda: self._start(files.example_draft()))
        self.customers.aboutToShow.connect(self._list_customers)
        self._load(files.published_draft(), None)
        if last := settings().value(_LAST_FILE):
            self._reopen(Path(str(last)))

    def open_file(self) -> None:
        if self._may_discard() and (path := choose_file_to_open(self, "Open a model", _KINDS)):
            with reporting(self, TITLE):
                self._load(files.open_draft(path), path)

    def save(self) -> bool:
        return self._save_to(self._path) if self._path else self.save_as()

    def save_as(self) -> bool:
        name = self._path or f"{self._file_name()}.json"
        path = choose_file_to_save(self, "Save the model", name, _KINDS)
        return path is not None and self._save_to(path)

    def export(self) -> None:
        assert self.allocation
        if path := save_to_excel(self, self._file_name(), workbook_sections(self.allocation)):
            self.status.setText(f"Exported to “{shortened(path.name)}”.")

    def make_table(self) -> Table | None:
        assert self.allocation
        session = self._window.session
        year = self._year or free_year(session.catalogue, date.today())
        dialog = TableDialog(self, self.allocation, session.catalogue, year)
        dialog.exec()
        dialog.deleteLater()
        if table := dialog.table:
            self._year = TableYear(tariff=table.tariff, valid_from=table.valid_from)
            session.reload_catalogue()
            self.status.setText(f"Quotes can now use the tariff year {shortened(table.title)}.")
        return table

    def quote(self, customer: Customer) -> None:
        """In a new quote, so that no customer's figures land in another's."""
        assert self.allocation
        session, model = self._window.session, self.allocation.model
        table = table_made_from(self.allocation, session.catalogue) or self.make_table()
        if table and self._may_discard() and self._window.confirm_discard():
            details = session.new_details().model_copy(update={"customer": customer.name})
            site = SiteEntry(site_fields(model, customer, table.tariff))
            self._window.open_quote(Quote(details, (site,)), modified=True)
            self.accept()

    def reject(self) -> None:
        if self._may_discard():
            super().reject()

    def _lay_out(self) -> None:
        new = QMenu(self)
        new.addAction("From the published figures", lambda: self._start(files.published_draft()))
        new.addAction("From the illustrative example", lambda: self._start(files.example_draft()))
        bar = QHBoxLayout()
        for text, action, key in (
            ("New", new, None),
            ("Open…", self.open_file, _Keys.Open),
            ("Save", self.save, _Keys.Save),
            ("Save as…", self.save_as, None),
            ("Export to Excel…", self.export, None),
            ("Make a tariff table…", self.make_table, None),
            ("Quote a customer", self.customers, None),
        ):
            bar.addWidget(self._button(text, action))
            if key:
                self.buttons[text].setShortcut(QKeySequence(key))
        bar.insertStretch(4)
        splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        splitter.addWidget(self.inputs)
        splitter.addWidget(self.results)
        splitter.setStretchFactor(1, 1)
        splitter.setSizes([self.fontMetrics().height() * 20, 1])
        foot = QHBoxLayout()
        foot.addWidget(self.status, 1)
        foot.addWidget(self._button("Close", self.reject))
        layout = QVBoxLayout(self)
        layout.addLayout(bar)
        layout.addWidget(self.banner)
        layout.addWidget(splitter, 1)
        layout.addLayout(foot)
        room = self.screen().availableGeometry()
        self.resize(min(1300, room.width() - 40), min(820, room.height() - 60))

    def _button(self, text: str, action: QMenu | Callable[[], object]) -> QPushButton:
        # No default button: Enter ends a figure, and must not also press one.
        button = self.buttons[text] = QPushButton(text, autoDefault=False)
        if isinstance(action, QMenu):
            button.setMenu(action)
        else:
            button.clicked.connect(lambda: action())
        return button

    def _list_customers(self) -> None:
        self.customers.clear()
        for customer in self.allocation.model.customers if self.allocation else ():
            text = shortened(customer.name).replace("&", "&&")
            self.customers.addAction(text, partial(self.quote, customer))

    def _recalculate(self) -> None:
        draft, self.allocation = self.inputs.draft(), None
        self.setWindowModified(draft != self._kept)
        try:
            allocation = allocate(files.model_of(draft))
            self.results.show_sections(result_sections(allocation))
        except InputError as error:
            self.results.show_problems(error.problems)
            self.inputs.show_problems(error.problems)
            self.status.setText("No results yet.")
        else:
            self.allocation = allocation
            self.inputs.show_problems(())
            required = money(allocation.model.requirement, CURRENCY)
            self.status.setText(f"The revenue requirement is {required}.")
        model = self.allocation and self.allocation.model
        self.banner.say(
            ILLUSTRATIVE if (model.illustrative if model else draft.get("illustrative")) else ""
        )
        self.results.example_button.setHidden(bool(draft.get("illustrative")))
        self.buttons["Export to Excel…"].setEnabled(bool(model))
        self.buttons["Make a tariff table…"].setEnabled(bool(model))
        self.buttons["Quote a customer"].setEnabled(bool(model and model.customers))

    def _reopen(self, path: Path) -> None:
        try:
            self._load(files.open_draft(path), path)
        except InputError as error:
            self.status.setText(f"Your last model was not reopened. {error.plain}")

    def _start(self, draft: files.Draft) -> None:
        if self._may_discard():
            self._load(draft, None)

    def _load(self, draft: files.Draft, path: Path | None) -> None:
        self.inputs.load(draft)
        self._year = None
        self._keep(path)
        self._recalculate()

    def _keep(self, path: Path | None) -> None:
        self._path, self._kept = path, self.inputs.draft()
        if path:
            settings().setValue(_LAST_FILE, str(path))
        self.setWindowTitle(f"{TITLE}: {shortened(path.name)}[*]" if path else f"{TITLE}[*]")
        self.setWindowModified(False)

    def _save_to(self, path: Path) -> bool:
        with reporting(self, TITLE):
            files.save_draft(self.inputs.draft(), path)
            self._keep(path)
            self.status.setText(f"Saved as “{shortened(path.name)}”.")
            return True
        return False

    def _may_discard(self) -> bool:
        if not self.isWindowModified():
            return True
        answer = ask(self, TITLE, "Save the changes to this model?", ["Save", "Discard"])
        return answer == "Discard" or (answer == "Save" and self.save())

    def _file_name(self) -> str:
        return legal_file_name(str(self.inputs.draft().get("name", "")).replace("/", "-"), TITLE)
