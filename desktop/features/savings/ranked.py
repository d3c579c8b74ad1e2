"""The savings of every site of the quote, from the largest down."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QTimer
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QCheckBox

from desktop.features.savings import acting
from desktop.features.savings.assumptions import AssumptionsRow
from desktop.features.savings.state import SavingsState
from desktop.shell.frame import Shell
from desktop.shell.subpage import Subpage
from desktop.shell.tasks import run_task
from desktop.widgets.labels import TextLabel, text_label
from desktop.widgets.messages import reporting
from desktop.widgets.parts import button, card, column, row
from desktop.widgets.section_view import SectionView
from desktop.widgets.theme import GAP, LARGE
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


class RankedPage(Subpage):
    """`include` is the menu's switch for the section in the customer's files."""

    def __init__(self, window: Shell, include: QAction) -> None:
        super().__init__(window, "Savings for the whole quote")
        self._state = SavingsState.of(window.session)
        self.rows: Sequence[ranking.Ranked] = []
        self.assumptions, self.view = AssumptionsRow(self._state), SectionView()
        self.view.table.setSelectionMode(self.view.table.SelectionMode.SingleSelection)
        self.totals, self.about = text_label(tone="good", bold=True, scale=LARGE), TextLabel()
        self.about.setMinimumHeight(self.fontMetrics().height() * 3)
        self.in_files = QCheckBox("Put the savings in the &workbook and PDF")
        self.in_files.setChecked(include.isChecked())
        self.in_files.clicked.connect(include.trigger)
        self.head.addWidget(self.in_files)
        self.go = button("&Go to site", self._go, "Show the site with its savings.")
        self.compare = button("Co&mpare", self._compare, acting.COMPARE_HINT)
        self.apply = button("&Apply", self._apply, acting.APPLY_HINT, look="primary")
        self.view.table.doubleClicked.connect(self._go)
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self.refresh)
        self.closed.connect(self._pause.stop)
        self.assumptions.changed.connect(self._assumed)
        top = row((self.totals, 1), self.assumptions)
        foot = row((self.about, 1), self.go, self.compare, self.apply, spacing=8)
        self.body.addWidget(card(column(top, (self.view, 1), foot, spacing=GAP)))
        self.setFocusProxy(self.view.table)

    @property
    def chosen(self) -> ranking.Ranked | None:
        index = self.view.table.currentIndex()
        return self.rows[index.row()] if index.isValid() else None

    def refresh(self) -> bool:
        """False if the user cancelled."""
        priced = self.shell.session.priced
        self._show(_Found(["Stopped. Change an amount above to start again."]))
        with reporting(self, self.title):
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
        self.totals.setText(f"{ranking.TOTAL_LABEL}: {' and '.join(totals)}" if totals else "")
        self.view.show_section(Section("Savings", _HEADINGS, cells, notes=notes))
        self.view.table.selectionModel().currentChanged.connect(self._follow)
        self.view.table.selectRow(0)
        self._follow()

    def _assumed(self) -> None:
        self._show(_Found([self.assumptions.problem or "Working out the savings…"]))
        self._pause.stop()
        if not self.assumptions.problem:
            self._pause.start()

    def _follow(self) -> None:
        found = self.chosen
        self.about.setText(found.advice.in_full if found else "")
        self.go.setEnabled(found is not None)
        self.compare.setEnabled(bool(found and found.advice.cases))
        self.apply.setEnabled(bool(found and found.advice.change))

    def _go(self) -> None:
        if found := self.chosen:
            self.shell.session.select(found.place)
            self.shell.price_page_wanted.emit("Savings")
            self.close()

    def _compare(self) -> None:
        if found := self.chosen:
            acting.compare(self.shell, found.site, found.advice)

    def _apply(self) -> None:
        if found := self.chosen:
            acting.apply(self.shell, found.place, found.advice)
            self.refresh()


def _cells(row: ranking.Ranked) -> list[Cell]:
    bill = row.site.subject.bill
    if row.saving is None:
        return [bill.name, f"⚠ {row.advice.title}", None, ""]
    return [bill.name, row.advice.title, row.saving, bill.period_text]
