"""The menu bar, which features fill."""

from collections.abc import Callable

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu

from desktop.widgets.messages import reporting

Shortcut = QKeySequence.StandardKey | str

_TITLES = ("&File", "&Edit", "&View", "&Quote", "&Offer", "&Tariffs", "&Help")
_GROUPS = 10


class Menus:
    """Groups 0 to 9 run down each menu. `actions` holds every item by its plain text."""

    def __init__(self, window: QMainWindow) -> None:
        self._window = window
        self.named = {title.replace("&", ""): window.menuBar().addMenu(title) for title in _TITLES}
        self.actions: dict[str, QAction] = {}
        # Qt hides separators that stand together or at a menu's end.
        self._group_ends = {
            name: [menu.addSeparator() for _ in range(_GROUPS)] for name, menu in self.named.items()
        }

    def add_action(
        self, menu: str, text: str, slot: Callable[[], object], shortcut: Shortcut, group: int
    ) -> QAction:
        action, title = QAction(text, self._window), text.replace("&", "").rstrip("…")

        def run() -> None:
            with reporting(self._window, title):
                slot()

        action.triggered.connect(run)
        action.setShortcut(QKeySequence(shortcut))
        self.named[menu].insertAction(self._group_ends[menu][group], action)
        self.actions[title] = action
        return action

    def add_menu(self, menu: str, title: str, *, group: int = 5) -> QMenu:
        inner = QMenu(title, self._window)
        self.named[menu].insertMenu(self._group_ends[menu][group], inner)
        return inner
