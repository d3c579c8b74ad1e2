"""The open quote: its top bar, and under it the sites, the form and the price."""

from collections.abc import Mapping

from PySide6.QtCore import QByteArray
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QSplitter, QWidget

from desktop.shell.frame import Shell
from desktop.sites.operator_tabs import OperatorTabs
from desktop.sites.price.panel import PricePanel
from desktop.sites.site_list import SiteList
from desktop.sites.tab_settings import Tab
from desktop.sites.top_bar import TopBar
from desktop.widgets.parts import column
from desktop.widgets.settings import settings
from desktop.widgets.theme import GAP

_WIDTHS = (2700, 5000, 5400)


class QuotePage(QWidget):
    def __init__(self, window: Shell, tabs: Mapping[str, Tab]) -> None:
        super().__init__()
        self._session = session = window.session
        self.bar, self.tabs = TopBar(window), OperatorTabs(window, tabs)
        self.sites, self.price = SiteList(window, lambda: self.tabs.is_adding), PricePanel(window)
        self.splitter = QSplitter(childrenCollapsible=False, handleWidth=GAP)
        for index, panel in enumerate((self.sites, self.tabs, self.price)):
            self.splitter.addWidget(panel)
            self.splitter.setStretchFactor(index, 1)
        self.splitter.setSizes(_WIDTHS)
        if isinstance(state := settings().value("panels"), QByteArray):
            self.splitter.restoreState(state)
        self.setLayout(column(self.bar, (self.splitter, 1), spacing=10))
        session.changed.connect(self._show_outcome)
        self.bar.customer.returnPressed.connect(self.tabs.focus_form)
        session.opened.connect(self._take_focus)
        window.field_wanted.connect(self._go_to_field)
        window.closed.connect(lambda: settings().setValue("panels", self.splitter.saveState()))
        self._show_outcome()

    def showEvent(self, event: QShowEvent) -> None:
        if not event.spontaneous():
            self._take_focus()

    def _go_to_field(self, name: str) -> None:
        if box := {"customer": self.bar.customer, "start": self.bar.start}.get(name):
            box.setFocus()
        elif not self.tabs.form.go_to(name):
            self.tabs.form.focus_problem()

    def _take_focus(self) -> None:
        (self.sites.view if self._session.quote.sites else self.bar.customer).setFocus()

    def _show_outcome(self) -> None:
        self.price.show_outcome(self.tabs.form.show_outcome())
