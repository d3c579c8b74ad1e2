"""The main window: the shell, with the quote, the operators and the features plugged in."""

from typing import TYPE_CHECKING, cast

from desktop.features import install_features
from desktop.operators import TABS, install_operators
from desktop.shell.frame import Shell
from desktop.shell.places import OPEN_QUOTE, QUOTES
from desktop.sites.actions import install_site_actions

if TYPE_CHECKING:
    from desktop.sites.quote_page import QuotePage


class MainWindow(Shell):
    def __init__(self) -> None:
        super().__init__()
        self.places.add(OPEN_QUOTE, self._build_quote_page)
        install_site_actions(self, lambda: self.quote_page)
        install_features(self)
        install_operators(self)
        self.go_to(QUOTES)
        self.started.connect(lambda: self.quote_page)

    @property
    def quote_page(self) -> "QuotePage":
        return cast("QuotePage", self.places.page(OPEN_QUOTE))

    def _build_quote_page(self) -> "QuotePage":
        from desktop.sites.quote_page import QuotePage

        return QuotePage(self, TABS)
