"""Bringing back the draft that was open when Gridquote last stopped without closing."""

from PySide6.QtWidgets import QApplication

from desktop.features.library.controller import Controller
from desktop.widgets.messages import reporting

_TITLE, _BANNER = "Recover a draft", "recovered"
_CRASHED = "Gridquote did not close properly."


def recover_abandoned(controller: Controller) -> None:
    for key in controller.locks.abandoned()[:1]:
        _recover(controller, key)


def _recover(controller: Controller, key: str) -> None:
    """It is opened if the window is empty, and else offered."""
    window, ticket = controller.window, None
    with reporting(window, _TITLE):
        ticket = controller.run("Looking for a draft", lambda library: library.ticket(key))
    if ticket is None or ticket.status != "draft":
        return

    def reopen() -> None:
        with reporting(window, _TITLE):
            if controller.open(key):
                window.banners.dismiss(_BANNER)
                controller.say(
                    f"{_CRASHED} Here is {ticket.reference}, as it was last saved.", "good"
                )

    if controller.session.quote.is_begun or QApplication.activeModalWidget():
        text = f"{_CRASHED} The draft {ticket.reference} is safe in your library."
        window.banners.say(_BANNER, text, "good", {"Open it": reopen})
    else:
        reopen()
