"""The savings of every site of the quote, from the largest down."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QAction, QKeyEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QPushButton,
    QVBoxLayout,
)

from desktop.features.savings import acting
from desktop.features.savings.assumptions import AssumptionsRow
from desktop.features.savings.state import SavingsState
from desktop.shell.frame import Shell
from desktop.shell.tasks import run_task
from desktop.widgets.labels import TextLabel, tooltip
from desktop.widgets.messages import reporting
from desktop.widgets.section_view import SectionView
from tariffs.analysis.savings import ranking
from tariffs.quotes.priced import PricedQuote, Progress
from tariffs.sections import Cell, Section

_PAUSE_MS = 400
_HEADINGS = ("Site", "Advice", "Saving", "")


class _Found(NamedTuple):
    notes: Sequence[str]
    rows: Sequence[ranking.Ranked] = ()
    cells: Sequence[Sequence[Cell]] = ()
    totals: Sequence[str] = ()


class RankedDialog(QDialog):
    """`include` is the menu's switch for the section in the customer's files."""

    def __init__(self, window: Shell, include: QAction) -> None:
        super().__init__(window)
        self._window, self._state = window, SavingsState.of(window.session)
        self.setWindowTitle("Savings for the whole quote")
        self.rows: Sequence[ranking.Ranked] = []
        self.assumptions, self.view = AssumptionsRow(self._state), SectionView()
        self.view.table.setSelectionMode(self.view.table.SelectionMode.SingleSelection)
        self.totals, self.about = TextLabel(tone="good", boxed=True), TextLabel()
        self.about.setMinimumHeight(self.fontMetrics().height() * 4)
        self.in_files = QCheckBox("Put the savings in the &workbook and PDF")
        self.in_files.setChecked(include.isChecked())
        self.in_files.clicked.connect(include.trigger)
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        self.buttons.rejected.connect(self.reject)
        self.go = self._button("&Go to site", "Close this, and show the site's Savings page.")
        self.compare = self._button("Co&mpare", acting.COMPARE_HINT)
        self.apply = self._button("&Apply", acting.APPLY_HINT)
        self.go.clicked.connect(self._go)
        self.view.table.doubleClicked.connect(self._go)
        self.compare.clicked.connect(self._compare)
        self.apply.clicked.connect(self._apply)
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self.refresh)
        self.finished.connect(self._pause.stop)
        self.assumptions.changed.connect(self._assumed)
        foot, layout = QHBoxLayout(), QVBoxLayout(self)
        foot.addWidget(self.in_files)
        foot.addWidget(self.buttons, 1)
        for widget in (self.assumptions, self.totals, self.view, self.about):
            layout.addWidget(widget, widget is self.view)
        layout.addLayout(foot)
        self.resize(self.fontMetrics().horizontalAdvance("0") * 120, window.height() * 3 // 4)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter, after typing an amount, must not press Close."""
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)

    @property
    def chosen(self) -> ranking.Ranked | None:
        index = self.view.table.currentIndex()
        return self.rows[index.row()] if index.isValid() else None

    def refresh(self) -> bool:
        """False if the user cancelled."""
        priced = self._window.session.priced
        self._show(_Found(["Stopped. Change an amount above to start again."]))
        with reporting(self, self.windowTitle()):
            found = run_task(self, "Working out the savings", partial(self._ranked, priced))
            self._show(found)
            return True
        return False

    def _ranked(self, priced: PricedQuote, progress: Progress) -> _Found:
        """Off the GUI thread, for sorting and wording thousands of rows takes a while too."""
        sites = self._state.advice(priced, progress)
        totals = [str(total) for total in ranking.best_totals(sites.values())]
        notes = [ranking.OVERLAP if totals else ranking.NOTHING_FOUND]
        if unpriced := len(priced.outcomes) - len(sites):
            notes.append(f"Sites without a price are left out: {unpriced:,}.")
        rows = ranking.ranked(sites)
        return _Found(notes, rows, [*map(_cells, rows)], totals)

    def _show(self, found: _Found) -> None:
        notes, rows, cells, totals = found
        self.rows = rows
        self.totals.say(f"{ranking.TOTAL_LABEL}: {' and '.join(totals)}" if totals else "")
        self.view.show_section(Section("Savings", _HEADINGS, cells, notes=notes))
        self.view.table.horizontalHeader().setStretchLastSection(True)
        self.view.table.selectionModel().currentChanged.connect(self._follow)
        self.view.table.selectRow(0)
        self._follow()

    def _assumed(self) -> None:
        self._show(_Found([self.assumptions.problem or "Working out the savings…"]))
        self._pause.stop()
        if not self.assumptions.problem:
            self._pause.start()

    def _follow(self) -> None:
        row = self.chosen
        self.about.setText(row.advice.in_full if row else "")
        self.go.setEnabled(row is not None)
        self.compare.setEnabled(bool(row and row.advice.cases))
        self.apply.setEnabled(bool(row and row.advice.change))

    def _go(self) -> None:
        if row := self.chosen:
            self._window.session.select(row.place)
            self._window.price_page_wanted.emit("Savings")
            self.accept()

    def _compare(self) -> None:
        if row := self.chosen:
            acting.compare(self._window, row.site, row.advice, self)

    def _apply(self) -> None:
        if row := self.chosen:
            acting.apply(self._window, row.place, row.advice)
            self.refresh()

    def _button(self, text: str, hint: str) -> QPushButton:
        button = self.buttons.addButton(text, QDialogButtonBox.ButtonRole.ActionRole)
        button.setAutoDefault(False)
        button.setToolTip(tooltip(hint))
        return button


def _cells(row: ranking.Ranked) -> list[Cell]:
    bill = row.site.subject.bill
    if row.saving is None:
        return [bill.name, f"⚠ {row.advice.title}", None, ""]
    return [bill.name, row.advice.title, row.saving, bill.period_text]
