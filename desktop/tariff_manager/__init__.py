"""The tariff manager and its editor. Light to import: the dialogs load when first opened."""

from typing import TYPE_CHECKING

from desktop.mending import operator_of

if TYPE_CHECKING:
    from desktop.tariff_manager.manager import TariffManager
    from desktop.window import MainWindow


def open_manager(window: "MainWindow", operator_id: str | None = None) -> "TariffManager":
    """Opens on the newest table of an operator, by default that of the site in view."""
    from desktop.tariff_manager.manager import TariffManager

    manager = TariffManager(window, window.session)
    manager.select_newest(operator_id or operator_of(window.session.entry) or "")
    manager.open()
    return manager
