"""A site's cost by month and by contract year, its load, and its notes."""

from collections.abc import Callable, Sequence

from PySide6.QtWidgets import QWidget

from desktop.shell.frame import Shell
from desktop.sites.notices import NoticeList
from desktop.widgets.bars import Bars
from desktop.widgets.labels import LineLabel, text_label
from desktop.widgets.parts import column, scrolling
from desktop.widgets.section_view import SectionView
from desktop.widgets.theme import SMALL
from tariffs.display import shortened, symbol
from tariffs.documents.screen_price import Share, by_month
from tariffs.quotes.priced_site import Bill
from tariffs.quotes.table_notices import OF_THE_TABLE

_SPREAD = "The months are estimates: yearly figures are shared out over them."


class MonthsPage(QWidget):
    """Its colours are those of the shares above it."""

    def __init__(self, shares: Callable[[], Sequence[Share]]) -> None:
        super().__init__()
        self._shares, self.bars, self.note = shares, Bars(), LineLabel(tone="muted", scale=SMALL)
        self.bars.setAccessibleName("Cost by month")
        self.setLayout(column((self.bars, 1), self.note, spacing=2))

    def show_bill(self, bill: Bill) -> None:
        months, amounts, is_spread = by_month(bill, self._shares())
        labels = [f"{month.short_name}\n{month.year}" for month in months]
        self.bars.show_bars(labels, amounts, symbol(bill.currency))
        self.note.say(_SPREAD * is_spread)


class LoadPage(QWidget):
    def __init__(self) -> None:
        from desktop.widgets.charts import LoadChart

        super().__init__()
        self.chart = LoadChart()
        self.setLayout(column(self.chart))

    def show_bill(self, bill: Bill) -> None:
        if bill.load:
            self.chart.show_load(bill.load)


class YearsPage(SectionView):
    def show_bill(self, bill: Bill) -> None:
        from tariffs.documents.screen_totals import site_years

        self.show_section(site_years(bill))


class NotesPage(QWidget):
    """Every notice, under what the site was priced on."""

    def __init__(self, window: Shell) -> None:
        super().__init__()
        self.basis, self.notices, inner = text_label(tone="muted"), NoticeList(window), QWidget()
        inner.setLayout(column(self.basis, self.notices, None))
        self.setLayout(column(scrolling(inner)))

    def show_bill(self, bill: Bill) -> None:
        from tariffs.documents.summary_tables import network_and_tariff

        tariff = f"Priced on {shortened(network_and_tariff(bill), 400)}."
        self.basis.setText("\n".join(filter(None, (bill.summary, tariff))))
        ordered = sorted(bill.notices, key=lambda n: (n.code in OF_THE_TABLE, not n.warning))
        self.notices.show_notices(ordered)
