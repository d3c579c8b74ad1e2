"""The Savings page under a site's price."""

from functools import partial

from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QFrame, QHBoxLayout, QPushButton, QScrollArea, QVBoxLayout, QWidget

from desktop.features.savings import acting
from desktop.features.savings.assumptions import AssumptionsRow
from desktop.features.savings.card import AdviceCard
from desktop.features.savings.curve import CostChart
from desktop.features.savings.state import SavingsState
from desktop.shell.deferred import Deferred
from desktop.shell.frame import Shell
from desktop.widgets.labels import text_label
from tariffs.analysis.savings import Advice, SiteAdvice, Subject, advise_site
from tariffs.analysis.savings.ranking import NOTHING_FOUND, OVERLAP
from tariffs.quotes.priced_site import Bill


class SavingsPage(QWidget):
    """Advice leaves the screen with the first keystroke, and comes back after the last.

    `site` is the advice in view, if any.
    """

    def __init__(self, window: Shell) -> None:
        super().__init__()
        self._window, self._session = window, window.session
        self._state = SavingsState.of(window.session)
        self._asked: Bill | None = None
        self.site: SiteAdvice | None = None
        self.cards: list[AdviceCard] = []
        self._work = Deferred(self)
        self._work.done.connect(self._show_advice)
        self.assumptions, self.status = AssumptionsRow(self._state), text_label(tone="muted")
        self.assumptions.changed.connect(self._ask)
        self.invoice = QPushButton("Check an invoice…")
        self.invoice.clicked.connect(self._window.action("Check an invoice").trigger)
        self._list, self._scroll = QWidget(), QScrollArea(widgetResizable=True)
        self._column = QVBoxLayout(self._list)
        self._column.setContentsMargins(0, 0, 4, 0)
        self.chart = CostChart()
        self._column.addWidget(self.chart)
        self._column.addStretch(1)
        self._scroll.setFrameShape(QFrame.Shape.NoFrame)
        self._scroll.setWidget(self._list)
        self._lay_out()

    def show_bill(self, bill: Bill) -> None:
        if bill is not self._asked:
            self._ask()

    def showEvent(self, event: QShowEvent) -> None:
        if self._session.outcome is not self._asked:
            self._ask(at_once=True)

    def hideEvent(self, event: QHideEvent) -> None:
        if self.site is None:
            self._work.cancel()
            self._asked = None

    def _ask(self, *, at_once: bool = False) -> None:
        session, bill = self._session, self._session.outcome
        self._work.cancel()
        at_once |= self._asked is None
        self.site = self._asked = None
        self._scroll.hide()
        if self.assumptions.problem:
            self.status.say(self.assumptions.problem, "error")
            return
        self.status.say("Working out the savings…", "muted")
        if isinstance(bill, Bill) and self.isVisible():
            self._asked, assumptions = bill, self._state.assumptions
            subject = Subject(session.entry, bill, session.priced.conditions)
            self._work.start(
                lambda step: advise_site(
                    subject._replace(before_run=step), assumptions, with_curve=True
                ),
                at_once=at_once,
            )

    def _show_advice(self, site: SiteAdvice) -> None:
        self.site, bill = site, site.subject.bill
        for card in self.cards:
            card.hide()
            card.deleteLater()
        self.cards = [AdviceCard(advice, bill.currency) for advice in site.advice]
        self._column.removeWidget(self.chart)
        for card in reversed(self.cards):
            card.compare.clicked.connect(partial(self._compare, card.advice))
            card.apply.clicked.connect(partial(self._apply, card.advice))
            self._column.insertWidget(0, card)
        # The curve follows the advice on the capacity; where there is none, it comes last.
        code = site.curve.code if site.curve else ""
        places = (n for n, advice in enumerate(site.advice) if advice.code.startswith(code))
        self._column.insertWidget(next(places, len(self.cards) - 1) + 1, self.chart)
        self.chart.setVisible(site.curve is not None)
        if site.curve:
            self.chart.show_curve(site.curve, bill)
        savings = len(site.savings)
        self.status.setText(OVERLAP if savings > 1 else "" if savings else NOTHING_FOUND)
        self._scroll.show()

    def _compare(self, advice: Advice) -> None:
        if self.site:
            acting.compare(self._window, self.site, advice, self._window)

    def _apply(self, advice: Advice) -> None:
        if self.site:
            self.setFocus()
            acting.apply(self._window, self._session.current, advice)

    def _lay_out(self) -> None:
        head, layout = QHBoxLayout(), QVBoxLayout(self)
        head.addWidget(self.status, 1)
        head.addWidget(self.invoice)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(3)
        layout.addWidget(self.assumptions)
        layout.addLayout(head)
        layout.addWidget(self._scroll, 1)
        layout.addStretch(0)
