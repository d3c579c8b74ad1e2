"""The seller's identity on the quotes of one window."""

from typing import Any

from desktop.shell.frame import Shell
from tariffs.errors import InputError
from tariffs.library import seller
from tariffs.quotes.quote import Details

_BANNER = "seller"


class SellerDefaults:
    def __init__(self, window: Shell) -> None:
        self._window, self.defaults = window, seller.NO_DEFAULTS
        window.session.new_details = self._new_details

    def reload(self) -> None:
        """Another window may have changed it."""
        self._window.banners.dismiss(_BANNER)
        try:
            self.defaults = seller.load_defaults()
        except InputError as error:
            text = f"Your company's details could not be read, so quotes lack them. {error.plain}"
            action = self._window.action("Your company")
            self._window.banners.say(_BANNER, text, "warning", {"Enter them…": action.trigger})

    def fill_in(self) -> bool:
        """Give the open quote the seller and tax, where it has none. True if that changed it."""
        self.reload()
        session, blank = self._window.session, Details()
        details, own = session.quote.details, self.defaults.new_details()
        # A saved draft without tax was meant so.
        names = ("seller",) if session.quote.saved.tables else ("seller", "tax_percent")
        missing: dict[str, Any] = {
            name: getattr(own, name)
            for name in names
            if getattr(details, name) == getattr(blank, name) != getattr(own, name)
        }
        if missing:
            session.stamp(**missing)
        return bool(missing)

    def _new_details(self) -> Details:
        self.reload()
        return self.defaults.new_details()
