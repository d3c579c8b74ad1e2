"""Prices side by side, with their differences and a chart."""

import json
from collections.abc import Collection, Sequence

from PySide6.QtWidgets import QCheckBox

from desktop.shell.exporting import offer_to_open, save_to_excel
from desktop.shell.frame import Shell
from desktop.shell.subpage import Subpage
from desktop.sites.comparison.attachment import Attachment, attached
from desktop.sites.comparison.view import ComparisonView
from desktop.widgets.parts import card, column, row
from desktop.widgets.theme import GAP
from tariffs.analysis.comparison.bills import Comparison, Option, compare_bills
from tariffs.sections import Section


class ComparisonPage(Subpage):
    """`side` takes a panel of inputs. Only a comparison `of_open_quote` can join its workbook."""

    def __init__(self, window: Shell, title: str, *, of_open_quote: bool = True) -> None:
        super().__init__(window, title)
        self._names: Collection[str] = ()
        self.in_workbook = QCheckBox("Put this in the quote's &workbook and PDF")
        self.in_workbook.clicked.connect(self._attach)
        self.head.addWidget(self.in_workbook)
        self.in_workbook.setVisible(of_open_quote)
        self.save_button = self.add_button("&Save to Excel…", self._save)
        self.view = ComparisonView()
        self.side = row((card(column(self.view)), 1), spacing=GAP)
        self.body.addLayout(self.side, 1)

    def show_comparison(self, comparison: Comparison, names: Collection[str] = ()) -> None:
        """`names` are the sites that it rests on; none is the whole quote."""
        ticked = self.in_workbook.isChecked()
        self._names = names
        self.view.show_comparison(comparison)
        self._enable(True)
        earlier = attached(self.shell, comparison.sections[0].title)
        if ticked:
            self._attach()
        elif earlier and _alike(earlier(self.shell.session.priced), comparison.sections):
            self.in_workbook.setChecked(True)

    def show_nothing(self, reason: str) -> None:
        self._detach()
        self.view.show_nothing(reason)
        self._enable(False)

    def _enable(self, enabled: bool) -> None:
        self.in_workbook.setEnabled(enabled)
        self.save_button.setEnabled(enabled)

    def _attach(self) -> None:
        if not self.in_workbook.isChecked():
            self._detach(always=True)
        elif self.view.comparison:
            Attachment(self.shell, self.view.comparison.sections, self._names)
            self.shell.session.changed.emit()

    def _detach(self, *, always: bool = False) -> None:
        shown = self.view.comparison
        ticked = always or self.in_workbook.isChecked()
        if shown and ticked and (earlier := attached(self.shell, shown.sections[0].title)):
            earlier.remove()
            self.shell.session.changed.emit()

    def _save(self) -> None:
        assert self.view.comparison
        if path := save_to_excel(self, self.title, self.view.comparison.sections):
            offer_to_open(self.shell, path)


def _alike(one: Sequence[Section], other: Sequence[Section]) -> bool:
    """The library gives back lists for tuples."""
    return json.dumps(one, default=str) == json.dumps(other, default=str)


def show_comparison(window: Shell, title: str, options: Sequence[Option]) -> ComparisonPage:
    """Each (label, bill) against the first. Raises InputError for bills in different currencies."""
    comparison = compare_bills(title, options)
    page = ComparisonPage(window, title)
    page.show_comparison(comparison, {bill.name for _, bill in options})
    page.open()
    return page
