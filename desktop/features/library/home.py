"""What the window opens on: the ways to start, and the quotes of the library."""

from contextlib import suppress
from datetime import date
from functools import cached_property
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QPushButton, QStackedWidget, QWidget

from desktop.features.library.controller import Controller
from desktop.shell.frame import Shell
from desktop.widgets.icons import Icon
from desktop.widgets.labels import text_label
from desktop.widgets.parts import action_button, button, card, column, row
from desktop.widgets.theme import FIGURE, GAP, INSET, LARGE, TITLE, restyle
from tariffs.display import shortened
from tariffs.errors import InputError

if TYPE_CHECKING:
    from desktop.features.library.browser import Browser

_WAYS = (
    ("add", "New quote", "Type a site's figures, or drop in its bills or its meter file."),
    ("sheet", "Import a tender", "Open the customer's list of sites, from Excel or a CSV file."),
    ("preview", "Open the example", "Look round a finished quote for a made-up customer."),
)
_ACTIONS = ("New quote", "Import a tender", "Open the example quote")
_TILE_CHARS, _TILE_LINES = 35, 8


class Home(QStackedWidget):
    """Until there is a quote to list, it shows how to start."""

    def __init__(self, controller: Controller) -> None:
        super().__init__()
        self._controller, window = controller, controller.window
        self.welcome, self._work = Welcome(window), QWidget()
        self.back = button("", window.show_quote, icon="left")
        self.new = action_button(
            window.action("New quote"), "New quote", look="primary", icon="add"
        )
        top = row(
            (text_label("Quotes", bold=True, scale=TITLE), 1),
            self.back,
            action_button(window.action("Open"), "Open a file", icon="folder"),
            action_button(window.action("Import a tender"), "Import a tender", icon="sheet"),
            self.new,
            spacing=8,
        )
        top.setContentsMargins(4, 4, 0, 0)
        self._column = column(top, spacing=GAP)
        self._work.setLayout(self._column)
        self.addWidget(self.welcome)
        self.addWidget(self._work)

    @cached_property
    def browser(self) -> "Browser":
        from desktop.features.library.browser import Browser
        from desktop.features.library.follow_ups import FollowUpCards

        self.follow_ups, browser = FollowUpCards(self._controller), Browser(self._controller)
        browser.refreshed.connect(self.follow_ups.refresh)
        self.follow_ups.all_wanted.connect(browser.show_only)
        self._column.addWidget(self.follow_ups)
        self._column.addWidget(browser, 1)
        browser.show()
        return browser

    def showEvent(self, event: QShowEvent) -> None:
        if not event.spontaneous():
            self.refresh()

    def refresh(self) -> None:
        quote = self._controller.session.quote
        name = shortened(quote.details.customer or quote.details.number or "the open quote", 30)
        self.back.setText(f"Back to {name.replace('&', '&&')}")
        self.back.setVisible(quote.is_begun)
        if quote.is_begun or self._controller.has_library():
            self.setCurrentWidget(self._work)
            if (handle := self.window().windowHandle()) and handle.isExposed():
                self._list_quotes()
            else:  # The first paint does not wait for the library.
                QTimer.singleShot(30, self, self._list_quotes)
        else:
            self._show_welcome()

    def _show_welcome(self) -> None:
        self.setCurrentWidget(self.welcome)
        self.welcome.tiles["New quote"].setFocus()

    def _list_quotes(self) -> None:
        if self.isVisible():
            self._controller.keep()
            self.browser.refresh()
            self.browser.search.setFocus()
            if self.back.isHidden() and not self.browser.model.rows and self._has_no_quotes():
                self._show_welcome()

    def _has_no_quotes(self) -> bool:
        """The library may hold just price lists. If it cannot be read, the list says so."""
        with suppress(InputError):
            return not self._controller.run(
                "Searching",
                lambda it: any(it.search("", date.today(), status=s) for s in ("", "deleted")),
            )
        return False


class Welcome(QWidget):
    def __init__(self, window: Shell) -> None:
        super().__init__()
        self.tiles = {title: self._tile(icon, title, about) for icon, title, about in _WAYS}
        for tile, name in zip(self.tiles.values(), _ACTIONS, strict=True):
            tile.clicked.connect(window.action(name).trigger)
        heading = text_label("Start your first quote", bold=True, scale=FIGURE)
        about = text_label("Or drop a file anywhere on this window.", "muted", scale=LARGE)
        links = [
            action_button(window.action(name), text, look="link")
            for name, text in (
                ("Your company", "Put your company's name on quotes"),
                ("Restore the library", "Restore a back-up"),
                ("Manual", "Read the manual"),
            )
        ]
        for label in (heading, about):
            label.setAlignment(Qt.AlignmentFlag.AlignCenter)
        middle = column(
            None,
            column(heading, about),
            row(None, *self.tiles.values(), None, spacing=INSET),
            row(None, *links, None, spacing=2 * INSET),
            None,
            spacing=2 * INSET,
        )
        self.setLayout(column(card(middle)))

    def _tile(self, icon: str, title: str, about: str) -> QPushButton:
        tile, metrics = QPushButton(autoDefault=True), self.fontMetrics()
        restyle(tile, look="tile")
        tile.setAccessibleName(title)
        tile.setAccessibleDescription(about)
        words = column(
            Icon(icon, "accent", 28),
            text_label(title, bold=True, scale=LARGE),
            text_label(about, "muted"),
            None,
            spacing=8,
        )
        words.setContentsMargins(20, 20, 20, 12)
        words.setSizeConstraint(words.SizeConstraint.SetNoConstraint)
        tile.setLayout(words)
        tile.ensurePolished()
        tile.setFixedSize(
            metrics.horizontalAdvance("0") * _TILE_CHARS, metrics.height() * _TILE_LINES
        )
        return tile
