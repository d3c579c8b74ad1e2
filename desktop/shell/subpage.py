"""A screen that fills the window under its header, until the user goes back."""

from collections.abc import Callable

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QCloseEvent, QKeyEvent
from PySide6.QtWidgets import QPushButton, QWidget

from desktop.shell.frame import Shell
from desktop.widgets.labels import LineLabel
from desktop.widgets.messages import reporting
from desktop.widgets.parts import button, column, row
from desktop.widgets.theme import GAP, TITLE
from tariffs.display import shortened


class Subpage(QWidget):
    """Fill `body`, then `open` it. Back, Escape or a move to any place closes it for good."""

    closed = Signal()

    def __init__(self, window: Shell, title: str) -> None:
        super().__init__(window)
        self.shell, self.title = window, shortened(title, 100)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setAccessibleName(self.title)
        self.back = button("Back", self.close, "Back (Esc)", icon="left")
        heading = LineLabel(self.title, bold=True, scale=TITLE)
        heading.setIndent(8)
        self.head = row(self.back, (heading, 1), spacing=8)
        self.head.setContentsMargins(0, 4, 0, 0)
        self.body = column(spacing=GAP)
        self.setLayout(column(self.head, (self.body, 1), spacing=GAP))

    def add_button(
        self, text: str, slot: Callable[[], object], *, primary: bool = False
    ) -> QPushButton:
        """Beside the title. Bad input that `slot` raises is shown as a message."""
        made = button(text, lambda: self.attempt(slot), look="primary" * primary)
        self.head.addWidget(made)
        return made

    def attempt(self, slot: Callable[[], object]) -> None:
        with reporting(self.shell, self.title):
            slot()

    def open(self) -> None:
        self.shell.places.cover(self)
        (self.focusProxy() or self.back).setFocus()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.close()
        else:
            super().keyPressEvent(event)

    def closeEvent(self, event: QCloseEvent) -> None:
        self.shell.places.uncover(self)
        self.closed.emit()
