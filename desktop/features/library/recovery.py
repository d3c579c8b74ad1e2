"""Bringing back the draft that was open when Gridquote last stopped without closing."""

from typing import TYPE_CHECKING

from PySide6.QtWidgets import QApplication

from desktop.widgets.messages import reporting

if TYPE_CHECKING:
    from desktop.features.library.controller import Desk

_TITLE, _BANNER = "Recover a draft", "recovered"
_CRASHED = "Gridquote did not close properly."


def recover(desk: "Desk", key: str) -> None:
    """It is opened if the window is empty, and else offered."""
    window, ticket = desk.window, None
    with reporting(window, _TITLE):
        ticket = desk.run("Looking for a draft", lambda library: library.ticket(key))
    if ticket is None or ticket.status != "draft":
        return

    def reopen() -> None:
        with reporting(window, _TITLE):
            if desk.open(key):
                window.banners.dismiss(_BANNER)
                desk.say(f"{_CRASHED} Here is {ticket.reference}, as it was last saved.", "good")

    quote = desk.session.quote
    if quote.sites or quote.details.customer or QApplication.activeModalWidget():
        text = f"{_CRASHED} The draft {ticket.reference} is safe in your library."
        window.banners.say(_BANNER, text, "good", {"Open it": reopen})
    else:
        reopen()
