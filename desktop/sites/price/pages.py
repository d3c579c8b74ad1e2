"""The pages under a site's price. A page is built when it is first shown."""

from collections.abc import Sequence
from typing import cast

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QSizePolicy, QTabWidget, QVBoxLayout, QWidget

from desktop.shell.frame import BillPage, PricePage
from tariffs.quotes.priced_site import Bill

_LEAST_LINES = 10


class Pages(QTabWidget):
    def __init__(self, pages: Sequence[PricePage]) -> None:
        super().__init__(documentMode=True)
        self._pages = pages
        self._bill: Bill | None = None
        self._built: dict[str, BillPage] = {}
        for page in pages:
            holder = QWidget()
            QVBoxLayout(holder).setContentsMargins(0, 8, 0, 0)
            self.addTab(holder, page.title)
        # They take the room that is left, whatever is on them.
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.setMinimumHeight(self.fontMetrics().height() * _LEAST_LINES)
        self.currentChanged.connect(self.refresh)

    def sizeHint(self) -> QSize:
        """Else their least height would be taken out of the wrapped warnings above."""
        return QSize(0, self.minimumHeight())

    def hasHeightForWidth(self) -> bool:
        return False

    def show_bill(self, bill: Bill) -> None:
        self._bill = bill
        for index, page in enumerate(self._pages):
            if self.isTabVisible(index) != page.applies(bill):
                if self.currentIndex() == index:
                    self.setCurrentIndex(0)
                self.setTabVisible(index, not self.isTabVisible(index))
        self.refresh()

    def show_count(self, title: str, count: int) -> None:
        index, text = self._index(title), f"{title} ({count})" if count else title
        if self.tabText(index) != text:
            self.setTabText(index, text)

    def turn_to(self, title: str) -> BillPage:
        self.setCurrentIndex(self._index(title))
        return self._page()

    def refresh(self) -> None:
        if self._bill:
            self._page().show_bill(self._bill)

    def _index(self, title: str) -> int:
        return [page.title for page in self._pages].index(title)

    def _page(self) -> BillPage:
        title, build, _ = self._pages[self.currentIndex()]
        if title not in self._built:
            page = self._built[title] = build()
            cast(QVBoxLayout, self.currentWidget().layout()).addWidget(cast(QWidget, page))
        return self._built[title]
