"""Comparing a site with its alternatives, and resettling it."""

from desktop.shell.frame import Shell
from desktop.sites.comparison.attachment import Attachments
from tariffs.errors import InputError
from tariffs.quotes.priced_site import Bill


def install(window: Shell) -> None:
    window.add_action("Quote", "&Compare…", lambda: _compare(window), "Ctrl+K", group=5)
    window.add_action("Quote", "Resett&le…", lambda: _resettle(window), group=5)
    window.enclosers.append(Attachments(window))


def _compare(window: Shell) -> None:
    from desktop.features.comparing.alternatives import AlternativesPage

    AlternativesPage(window, _bill_in_view(window)).open()


def _resettle(window: Shell) -> None:
    from desktop.features.comparing.resettling import ResettlePage

    ResettlePage(window, _bill_in_view(window)).open()


def _bill_in_view(window: Shell) -> Bill:
    if window.session.is_new_site or not isinstance(bill := window.session.outcome, Bill):
        raise InputError("This starts from the site in view. Choose a site that has a price.")
    return bill
