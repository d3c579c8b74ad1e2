"""A site's price: one number, what makes it up, its warnings, and the pages under them."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from desktop.shell.frame import PricePage, Shell
from desktop.sites.notices import NoticeList
from desktop.sites.price.pages import Pages
from desktop.sites.price.shares import SharesView
from desktop.sites.price.small_pages import LoadPage, MonthsPage, NotesPage, YearsPage
from desktop.sites.price.working import WorkingPage
from desktop.widgets.bars import SplitBar
from desktop.widgets.labels import LineLabel, text_label, tooltip
from desktop.widgets.parts import column, row
from desktop.widgets.theme import FIGURE, INSET, LARGE, SMALL
from tariffs.display import counted, money, shortened, tax_name
from tariffs.documents.screen_price import (
    Share,
    cost_text,
    leading_warnings,
    saving_text,
    shares_of,
    shown_cost,
    shown_period,
    unit_price_text,
)
from tariffs.quotes.priced_site import Bill

# The rest are under Notes, whose tab counts them.
_MOST_WARNINGS = 2


class BillView(QWidget):
    def __init__(self, window: Shell) -> None:
        super().__init__()
        self._session = window.session
        self.total, self.period = text_label(bold=True, scale=FIGURE), LineLabel(tone="muted")
        self.average = text_label(bold=True, scale=LARGE)
        self.summary = LineLabel(tone="muted", scale=SMALL)
        self.saving = text_label(tone="good", bold=True, scale=SMALL)
        self.total.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.bar, self.shares, self.warnings = SplitBar(), SharesView(), NoticeList(window)
        self.pages = Pages(
            [
                PricePage("By month", lambda: MonthsPage(lambda: self.shares.shares)),
                PricePage("By year", YearsPage, lambda bill: len(bill.parts) > 1),
                PricePage("Load", LoadPage, lambda bill: bill.load is not None),
                *window.price_pages,
                PricePage(
                    "Working", lambda: WorkingPage(self._charges, lambda: self.shares.charge)
                ),
                PricePage("Notes", lambda: NotesPage(window)),
            ]
        )
        self.shares.chosen.connect(lambda: self.pages.turn_to("Working"))
        self.shares.currentItemChanged.connect(lambda item: self.pages.refresh() if item else None)
        self._lay_out()

    def show_bill(self, bill: Bill) -> None:
        currency, term = bill.currency, self._session.priced.conditions.term
        exact = f"{money(bill.total, currency)} {bill.period_text}"
        self.total.setText(cost_text(shown_cost(bill.total, term), currency))
        self.total.setToolTip(tooltip(exact))
        self.total.setAccessibleDescription(exact)
        self.period.setText(f"{shown_period(bill, term)}, before {tax_name(currency)}")
        self.average.setText(unit_price_text(bill.cents_per_kwh, currency))
        self.saving.say(saving_text(bill, term), "good" if (bill.saving or 0) > 0 else "warning")
        self._show_basis(bill)
        shares = shares_of(bill, term)
        self.bar.show_amounts([float(share.amount) for share in shares])
        self.shares.show_shares(shares, currency)
        warnings = leading_warnings(bill, term)
        self.warnings.show_notices(warnings[:_MOST_WARNINGS])
        said = {notice.code for notice in warnings[:_MOST_WARNINGS]}
        self.pages.show_count("Notes", sum(each.code not in said for each in bill.notices))
        self.pages.show_bill(bill)

    def _show_basis(self, bill: Bill) -> None:
        """There is room for one thing beside the saving. The tooltip and Notes tell the rest."""
        term, tables = self._session.priced.conditions.term, shortened(bill.tariff_text, 400)
        parts = [bill.summary, tables * (len(bill.tables) == 1)]
        if term and term.months > 12:
            whole = cost_text(shown_cost(bill.total, None), bill.currency)
            parts.insert(0, f"{whole} over {counted(term.months, 'month')}")
        parts = [part for part in parts if part]
        self.summary.setText("  ·  ".join(parts if bill.saving is None else parts[:1]))
        self.summary.setToolTip(tooltip(f"{self.summary.text()}\nPriced on {tables}."))

    def _charges(self) -> list[Share]:
        return [charge for share in self.shares.shares for charge in share.parts or [share]]

    def _lay_out(self) -> None:
        for label in (self.total, self.average, self.saving):
            label.setWordWrap(False)
        # On the baseline of the figure.
        drop = self.total.fontMetrics().ascent() - self.period.fontMetrics().ascent()
        drop -= self.total.fontMetrics().descent() - self.period.fontMetrics().descent()
        self.period.setIndent(4)
        self.period.setContentsMargins(0, drop, 0, 0)
        self.average.setContentsMargins(0, drop, 0, 0)
        head = column(
            row(self.total, (self.period, 1), self.average),
            row((self.summary, 1), self.saving, spacing=INSET),
            spacing=0,
        )
        parts = (column(self.bar, self.shares, spacing=6), self.warnings, (self.pages, 1))
        layout = column(head, *parts, spacing=10)
        layout.setContentsMargins(INSET, 6, INSET, 8)
        self.setLayout(layout)
