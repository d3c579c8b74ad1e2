"""The header, and under it the place in view. A place is built when it is first shown."""

from collections.abc import Callable

from PySide6.QtCore import QSignalBlocker, Qt, QTimer, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QStackedWidget, QTabBar, QWidget

from desktop.widgets.labels import LineLabel, text_label
from desktop.widgets.parts import card, column, row
from desktop.widgets.theme import GAP, INSET, restyle
from tariffs.display import shortened

QUOTES = "Quotes"
# It has no tab of its own: it lies under that of the quotes.
OPEN_QUOTE = "The open quote"
_STATUS_MS = 15_000
# A narrower window, as on a 1920-pixel screen at 200%, needs the name's room for its buttons.
_NARROW_PX = 1050


class Places(QWidget):
    """`buttons` act on the open quote, and show only with it. `changed` names the place in view.

    The Quotes tab leads back to what was last under it, and from the open quote to the list.
    `covers` are the subpages that lie over the place; `changed` names none while there are any.
    """

    changed = Signal(str)

    def __init__(self, foot: QWidget) -> None:
        super().__init__()
        self.current, self._under_quotes = "", QUOTES
        self._builders: dict[str, Callable[[], QWidget]] = {}
        self._built: dict[str, QWidget] = {}
        self._titles: list[str] = []
        self.covers: list[QWidget] = []
        self.tabs, self.status = QTabBar(expanding=False), LineLabel(tone="muted")
        self.tabs.setAccessibleName("Places")
        self.tabs.setUsesScrollButtons(False)
        self.tabs.tabBarClicked.connect(self._chosen)
        self.tabs.currentChanged.connect(self._chosen)
        restyle(self.tabs, look="places")
        self._forgetting = QTimer(self, singleShot=True, interval=_STATUS_MS)
        self._forgetting.timeout.connect(self.status.clear)
        self.buttons, self._button_bar, self._stack = row(spacing=8), QWidget(), QStackedWidget()
        self._button_bar.setLayout(self.buttons)
        self._name = name = text_label("Gridquote", "info", bold=True, scale=1.3)
        name.setMinimumWidth(1)
        name.setContentsMargins(0, 0, 2 * INSET, 0)
        line = row(name, self.tabs, (self.status, 1), self._button_bar, spacing=GAP)
        header = card(line, "header")
        line.setContentsMargins(INSET + 4, 0, INSET, 0)
        line.setAlignment(self.tabs, Qt.AlignmentFlag.AlignBottom)
        body = column((self._stack, 1), foot, spacing=8)
        body.setContentsMargins(INSET, 10, INSET, 14)
        self.setLayout(column(header, (body, 1), spacing=0))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._name.setVisible(self.width() >= _NARROW_PX)

    def add(self, title: str, build: Callable[[], QWidget]) -> None:
        self._builders[title] = build
        if title != OPEN_QUOTE:
            self._titles.append(title)
            with QSignalBlocker(self.tabs):
                self.tabs.addTab(title)

    def page(self, title: str) -> QWidget:
        if title not in self._built:
            self._built[title] = self._builders[title]()
            self._stack.addWidget(self._built[title])
        return self._built[title]

    def go_to(self, title: str) -> QWidget:
        page, tab = self.page(title), QUOTES if title == OPEN_QUOTE else title
        for cover in self.covers[::-1]:
            cover.close()
        if title != self.current:
            self.current = title
            self._under_quotes = title if tab == QUOTES else self._under_quotes
            with QSignalBlocker(self.tabs):
                self.tabs.setCurrentIndex(self._titles.index(tab))
            self._show_top()
        return page

    def choose(self, title: str) -> None:
        """As a click on its tab does."""
        is_away = self.covers or self.current not in (QUOTES, OPEN_QUOTE)
        self.go_to(self._under_quotes if title == QUOTES and is_away else title)

    def cover(self, page: QWidget) -> None:
        self.covers.append(page)
        self._stack.addWidget(page)
        self._show_top()

    def uncover(self, page: QWidget) -> None:
        if page in self.covers:
            self.covers.remove(page)
            self._show_top()
            self._stack.removeWidget(page)

    def say(self, text: str) -> None:
        self.status.setText(shortened(text, 200))
        self._forgetting.start()

    def _show_top(self) -> None:
        place = "" if self.covers else self.current
        self._button_bar.setVisible(place == OPEN_QUOTE)
        self._stack.setCurrentWidget(self._built[place] if place else self.covers[-1])
        self.changed.emit(place)

    def _chosen(self, index: int) -> None:
        if index >= 0:
            self.choose(self._titles[index])
