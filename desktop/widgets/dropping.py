"""Files dragged onto a widget."""

from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtCore import QEvent, QObject, QTimer
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QWidget

from desktop.widgets.messages import tell

SEVERAL = "Several files were dropped. Drop one at a time."


def accept_paths(widget: QWidget, use: Callable[[Sequence[Path]], object]) -> None:
    widget.setAcceptDrops(True)
    widget.installEventFilter(_Catcher(widget, use))


def accept_files(widget: QWidget, use: Callable[[Path], object]) -> None:
    """One at a time."""
    accept_paths(
        widget, lambda paths: tell(widget, "Gridquote", SEVERAL) if paths[1:] else use(paths[0])
    )


class _Catcher(QObject):
    def __init__(self, widget: QWidget, use: Callable[[Sequence[Path]], object]) -> None:
        super().__init__(widget)
        self._use = use

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QDropEvent):
            return False
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        if not paths:
            return False
        event.acceptProposedAction()
        if event.type() == QEvent.Type.Drop:
            # Later, or Explorer hangs for as long as a question is open.
            QTimer.singleShot(0, self, lambda: self._use(paths))
        return True
