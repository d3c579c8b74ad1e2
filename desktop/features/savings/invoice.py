"""Check an invoice: its amounts on one side, what differs on the other."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QApplication, QHeaderView, QSplitter

from desktop.features.savings.state import SavingsState
from desktop.shell.deferred import Deferred
from desktop.shell.exporting import offer_to_open, save_to_excel
from desktop.shell.frame import Shell
from desktop.shell.subpage import Subpage
from desktop.shell.tasks import run_task
from desktop.widgets.dropping import accept_files
from desktop.widgets.labels import TextLabel, text_label
from desktop.widgets.messages import choose_file_to_open, reporting
from desktop.widgets.parts import card, column
from desktop.widgets.rows_grid import RowsGrid
from desktop.widgets.rows_model import RowsModel
from desktop.widgets.section_view import SectionView
from desktop.widgets.theme import GAP
from tariffs.analysis.invoices import Invoice, InvoiceCheck, InvoiceRow, check_invoice
from tariffs.analysis.invoices.checking import blank_invoice
from tariffs.analysis.invoices.reading import invoice_rows, read_invoice
from tariffs.analysis.invoices.rows import Row, merged
from tariffs.analysis.savings import Subject
from tariffs.display import shortened
from tariffs.errors import InputError
from tariffs.fields import validate
from tariffs.files.grid import grid_from_text
from tariffs.sections import Section

if TYPE_CHECKING:
    from pathlib import Path


_HOW = (
    "Type the amounts billed, before VAT or GST, or paste them from Excel: a row for each amount, "
    "or a table of months against charges, with its headings."
)
_FILES = "Invoices (*.xlsx *.xls *.ods *.csv *.tsv *.txt)"
_MOST_PROBLEMS = 3
_MOST_WRAPPED = 200


class InvoiceGrid(RowsGrid):
    def __init__(self) -> None:
        super().__init__(RowsModel(InvoiceRow))
        self.setAccessibleName("Amounts billed")
        for index in (0, 2):
            self.horizontalHeader().setSectionResizeMode(
                index, QHeaderView.ResizeMode.ResizeToContents
            )

    def paste(self) -> None:
        """A whole invoice may be laid out in any way; other cells go where the cursor is."""
        try:
            rows = invoice_rows(grid_from_text(QApplication.clipboard().text()))
        except InputError:
            rows = []
        if any(row["month"] for row in rows) or (rows and self.currentIndex().column() <= 0):
            self.take(rows)
        else:
            super().paste()

    def take(self, rows: Sequence[Row]) -> None:
        self.rows.load(merged(self.rows.rows(), rows))
        self.rows.edited.emit()


class InvoicePage(Subpage):
    """The check follows the typing. `check` is the result in view, if any."""

    def __init__(self, window: Shell, subject: Subject) -> None:
        super().__init__(window, f"Check an invoice: {shortened(subject.bill.name)}")
        self._subject, self._typed = subject, SavingsState.of(window.session).invoices
        session, name = window.session, subject.bill.name
        self._key = name, sum(o.name == name for o in session.priced.outcomes[: session.current])
        self.check: InvoiceCheck | None = None
        self._work = Deferred(self)
        self._work.done.connect(self._show_check)
        self._work.refused.connect(self._show_problems)
        self.closed.connect(self._work.cancel)
        self.grid, self.view = InvoiceGrid(), SectionView()
        self.view.table.horizontalHeader().setStretchLastSection(True)
        self.view.table.horizontalHeader().sectionResized.connect(self._fit_rows)
        self.verdict = TextLabel(tone="muted", boxed=True)
        self.open_file = self.add_button("&Open a file…", self._choose)
        self.restart = self.add_button("Start &again", lambda: self._load(None))
        self.save = self.add_button("&Save to Excel…", self._save)
        self.grid.rows.edited.connect(self._ask)
        accept_files(self, self._read)
        self._lay_out()
        self._load(self._typed.get(self._key))
        self.grid.setCurrentIndex(self.grid.rows.index(0, 2))
        self.setFocusProxy(self.grid)

    def _load(self, rows: Sequence[Row] | None) -> None:
        self.grid.rows.load(rows or blank_invoice(self._subject.bill))
        self._ask()

    def _ask(self) -> None:
        subject, rows = self._subject, self.grid.rows.rows()
        self._typed[self._key] = rows
        self.check = None
        self.save.setEnabled(False)
        self.view.show_section(Section("", (), ()))
        self.verdict.say("Checking…", "muted")
        self._work.start(
            lambda step: check_invoice(
                validate(Invoice, {"rows": rows}), subject._replace(before_run=step)
            )
        )

    def _show_check(self, check: InvoiceCheck) -> None:
        self.check, section = check, check.section()
        self.grid.rows.show_problems(())
        is_clean = all(line.ours is not None and not line.differs for line in check.lines)
        self.verdict.say(check.verdict, "good" if is_clean else "warning")
        self.view.show_section(section._replace(notes=section.notes[1:]))
        # The causes take the width that is left, and wrap within it.
        self.view.table.setColumnWidth(len(section.headings) - 1, 100)
        self._fit_rows()
        self.save.setEnabled(True)

    def _fit_rows(self) -> None:
        for row in range(min(self.view.table.model().rowCount(), _MOST_WRAPPED)):
            self.view.table.resizeRowToContents(row)

    def _show_problems(self, error: InputError) -> None:
        self.grid.rows.show_problems(error.problems)
        text = "\n".join(problem.text for problem in error.problems[:_MOST_PROBLEMS])
        self.verdict.say(text, "muted" if all(p.missing for p in error.problems) else "error")

    def _choose(self) -> None:
        if path := choose_file_to_open(self, "Open an invoice", _FILES):
            self._read(path)

    def _read(self, path: "Path") -> None:
        with reporting(self, "Open an invoice"):
            title = f"Reading {path.name}"
            self.grid.take(run_task(self, title, lambda _: read_invoice(path), abandon=True))

    def _save(self) -> None:
        if self.check is not None:
            section = self.check.section()
            if path := save_to_excel(self, section.title, [section]):
                offer_to_open(self.shell, path)

    def _lay_out(self) -> None:
        splitter = QSplitter(childrenCollapsible=False, handleWidth=GAP)
        splitter.addWidget(card(column(text_label(_HOW, "muted"), (self.grid, 1))))
        splitter.addWidget(card(column(self.verdict, (self.view, 1))))
        splitter.setSizes([3300, 6700])
        self.body.addWidget(splitter)
