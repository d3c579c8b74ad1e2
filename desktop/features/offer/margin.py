"""The seller's page under a price: margin and network cost by option, year and site."""

from PySide6.QtWidgets import QTabBar, QWidget

from desktop.shell.deferred import Deferred
from desktop.shell.frame import Shell
from desktop.shell.session import MOST_SITES_LIVE
from desktop.widgets.parts import action_button, column, row
from desktop.widgets.section_view import SectionView
from desktop.widgets.theme import restyle
from tariffs.quotes.priced_site import Bill
from tariffs.quotes.seller_figures import margin_by_site, margin_by_year, options_compared
from tariffs.sections import Section

_OPTIONS, _YEARS, _SITES = range(3)
_ON_THE_TILES = ("Average", "Cost a year", "Saving a year", "Saving")


class MarginPage(QWidget):
    def __init__(self, window: Shell) -> None:
        super().__init__()
        self._session = window.session
        self._bill: Bill | None = None
        self.ways, self.view, self._work = QTabBar(expanding=False), SectionView(), Deferred(self)
        self.ways.setAccessibleName("Margin by")
        restyle(self.ways, look="segments")
        restyle(self.view.table, look="bare")
        for title in ("By option", "This site by year", "By site"):
            self.ways.addTab(title)
        match = action_button(window.action("Match a price"), "Match a price…", look="link")
        self.setLayout(column(row(self.ways, None, match), (self.view, 1)))
        self.ways.currentChanged.connect(lambda: self._bill and self.show_bill(self._bill))
        self._work.done.connect(self._show)

    def show_bill(self, bill: Bill) -> None:
        self._bill, priced, way = bill, self._session.priced, self.ways.currentIndex()
        self._work.cancel()
        if way == _OPTIONS:
            self._show(_earnings(options_compared(priced)))
        elif way == _YEARS:
            self._show(margin_by_year(bill))
        elif len(priced.outcomes) <= MOST_SITES_LIVE:
            self._show(margin_by_site(priced))
        else:
            self._show(Section("", (), (), notes=["Adding up…"]))
            self._work.start(lambda _: margin_by_site(priced))

    def _show(self, section: Section) -> None:
        if section != self.view.section:
            self.view.show_section(section)


def _earnings(options: Section) -> Section:
    """Without what the tiles above say already."""
    kept = [n for n, heading in enumerate(options.headings) if heading not in _ON_THE_TILES]
    rows = [[cells[n] for n in kept] for cells in options.rows]
    return Section(options.title, [options.headings[n] for n in kept], rows)
