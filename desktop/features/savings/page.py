"""The Savings page under a site's price."""

from functools import partial

from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QWidget

from desktop.features.savings import acting
from desktop.features.savings.assumptions import AssumptionsRow
from desktop.features.savings.card import AdviceCard
from desktop.features.savings.curve import CostChart
from desktop.features.savings.state import SavingsState
from desktop.shell.deferred import Deferred
from desktop.shell.frame import Shell
from desktop.widgets.labels import emphasise, text_label
from desktop.widgets.parts import action_button, button, column, row, scrolling
from desktop.widgets.theme import SMALL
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
        self.assumptions = AssumptionsRow(self._state)
        self.status = text_label(tone="muted", scale=SMALL)
        self.assumptions.changed.connect(self._ask)
        self.unfold = button("Assumptions", self._unfold, look="link")
        self.invoice = action_button(
            window.action("Check an invoice"), "Check an invoice", look="link"
        )
        self.chart, holder = CostChart(), QWidget()
        self._column = column(self.chart, None)
        holder.setLayout(self._column)
        self._scroll = scrolling(holder)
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
            acting.compare(self._window, self.site, advice)

    def _apply(self, advice: Advice) -> None:
        if self.site:
            self.setFocus()
            acting.apply(self._window, self._session.current, advice)

    def _unfold(self) -> None:
        self.assumptions.setVisible(self.assumptions.isHidden())

    def _lay_out(self) -> None:
        for link in (self.unfold, self.invoice):
            emphasise(link, bold=False, scale=SMALL)
        head = row((self.status, 1), self.unfold, self.invoice)
        layout = column(head, self.assumptions, (self._scroll, 1), spacing=4)
        layout.addStretch(0)
        self.setLayout(layout)
        self.assumptions.hide()
