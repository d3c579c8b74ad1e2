"""The pages under a site's price. A page is built when it is first shown."""

from collections.abc import Sequence
from typing import cast

from PySide6.QtWidgets import QTabWidget, QVBoxLayout, QWidget

from desktop.shell.frame import BillPage, PricePage
from desktop.sites.price.working import WorkingPage
from desktop.sites.price.years import YearsPage
from tariffs.quotes.bills import Bill


class Pages(QTabWidget):
    def __init__(self, of_features: Sequence[PricePage]) -> None:
        super().__init__(documentMode=True)
        self._bill: Bill | None = None
        self.working = WorkingPage()
        self._pages = [
            PricePage("Working", lambda: self.working),
            PricePage("Chart", _chart),
            *of_features,
            PricePage("Year by year", YearsPage, lambda bill: len(bill.parts) > 1),
        ]
        self.built: dict[str, BillPage] = {}
        for page in self._pages:
            holder = QWidget()
            QVBoxLayout(holder).setContentsMargins(0, 8, 0, 0)
            self.addTab(holder, page.title)
        self.currentChanged.connect(self._refresh)

    def show_bill(self, bill: Bill) -> None:
        self._bill = bill
        for index, page in enumerate(self._pages):
            if self.isTabVisible(index) != page.applies(bill):
                if self.currentIndex() == index:
                    self.setCurrentIndex(0)
                self.setTabVisible(index, not self.isTabVisible(index))
        self._refresh()

    def turn_to(self, title: str) -> BillPage:
        self.setCurrentIndex([page.title for page in self._pages].index(title))
        return self._page()

    def _page(self) -> BillPage:
        title, build, _ = self._pages[self.currentIndex()]
        if title not in self.built:
            page = self.built[title] = build()
            cast(QVBoxLayout, self.currentWidget().layout()).addWidget(cast(QWidget, page))
        return self.built[title]

    def _refresh(self) -> None:
        if self._bill:
            self._page().show_bill(self._bill)


def _chart() -> BillPage:
    from desktop.sites.price.chart import ChartPage

    return ChartPage()
