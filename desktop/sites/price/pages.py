"""The pages under a site's price. A page is imported and built when it is first shown."""

from importlib import import_module
from typing import Protocol, cast

from PySide6.QtWidgets import QTabWidget, QVBoxLayout, QWidget

from desktop.sites.price.working import WorkingPage
from desktop.shell.session import Session
from tariffs.quotes.bills import Bill

# Each title has a QWidget class that takes the session and has `show_bill`.
PAGES = {
    "Chart": "desktop.sites.price.chart.ChartPage",
    "Savings": "desktop.features.savings.page.SavingsPage",
    "Year by year": "desktop.sites.price.years.YearsPage",
}


class Page(Protocol):
    def show_bill(self, bill: Bill) -> None:
        """Called after every change while the page is in view, so it must be quick."""


class Pages(QTabWidget):
    def __init__(self, session: Session) -> None:
        super().__init__(documentMode=True)
        self._session = session
        self._bill: Bill | None = None
        self.working = WorkingPage()
        self.built: dict[str, Page] = {"Working": self.working}
        self.addTab(self.working, "Working")
        for title in PAGES:
            holder = QWidget()
            QVBoxLayout(holder).setContentsMargins(0, 6, 0, 0)
            self.addTab(holder, title)
        self.currentChanged.connect(self._refresh)

    def show_bill(self, bill: Bill) -> None:
        self._bill = bill
        years, has_years = 1 + list(PAGES).index("Year by year"), len(bill.parts) > 1
        if self.isTabVisible(years) != has_years:
            if self.currentIndex() == years:
                self.setCurrentIndex(0)
            self.setTabVisible(years, has_years)
        self._refresh()

    def turn_to(self, title: str) -> Page:
        self.setCurrentIndex(["Working", *PAGES].index(title))
        return self._page()

    def _page(self) -> Page:
        title = self.tabText(self.currentIndex())
        if title not in self.built:
            module, _, name = PAGES[title].rpartition(".")
            page = getattr(import_module(module), name)(self._session)
            cast(QVBoxLayout, self.currentWidget().layout()).addWidget(page)
            self.built[title] = page
        return self.built[title]

    def _refresh(self) -> None:
        if self._bill:
            self._page().show_bill(self._bill)
