"""The ranked savings, their section in the customer's files, and the invoice check."""

from typing import TYPE_CHECKING

from desktop.features.savings.inclusion import Inclusion
from desktop.shell.frame import BillPage, PricePage, Shell
from tariffs.errors import InputError
from tariffs.quotes.priced_site import Bill

if TYPE_CHECKING:
    from PySide6.QtGui import QAction


def install(window: Shell) -> None:
    add, session = window.add_action, window.session
    add("Quote", "Sa&vings for the whole quote…", lambda: _rank(window, include), "Ctrl+E", group=4)
    include = add("Quote", "Put savings in the &workbook and PDF", session.changed.emit, group=4)
    Inclusion(window, include)
    window.price_pages.append(PricePage("Savings", lambda: _page(window)))
    add("Quote", "Check an &invoice…", lambda: _check_invoice(window), "Ctrl+I", group=4)


def _page(window: Shell) -> BillPage:
    from desktop.features.savings.page import SavingsPage

    return SavingsPage(window)


def _rank(window: Shell, include: "QAction") -> None:
    from desktop.features.savings.ranked import RankedPage

    if not window.session.priced.bills:
        raise InputError("No site has a price yet. Type a site's figures first.")
    page = RankedPage(window, include)
    page.open()
    if not page.refresh():
        page.close()


def _check_invoice(window: Shell) -> None:
    from desktop.features.savings.invoice import InvoicePage
    from tariffs.analysis.savings import Subject

    session = window.session
    if not isinstance(bill := session.outcome, Bill):
        raise InputError("An invoice is checked against the site in view. Give it a price first.")
    InvoicePage(window, Subject(session.entry, bill, session.priced.conditions)).open()
