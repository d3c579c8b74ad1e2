"""An unexpected error is logged and shown, and the window carries on."""

import sys
import threading
from types import TracebackType

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QApplication

from desktop.shell.error_log import logged
from desktop.widgets.messages import Cancelled, show_error
from tariffs.errors import InputError


class FailureReporter(QObject):
    """Takes Python's hooks for uncaught errors, from any thread."""

    _failed = Signal(str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._is_showing = False
        self._failed.connect(self._show, Qt.ConnectionType.QueuedConnection)
        sys.excepthook = self._report
        threading.excepthook = lambda caught: self._report(
            caught.exc_type, caught.exc_value, caught.exc_traceback
        )

    def _report(
        self, kind: type[BaseException], error: BaseException | None, trace: TracebackType | None
    ) -> None:
        if isinstance(error, Cancelled):
            return
        if isinstance(error, InputError):
            self._failed.emit(error.plain)
            return
        self._failed.emit(
            "Something went wrong inside Gridquote. Your quote is still open: check the last "
            f"change, and save it.\n\n{logged(error or kind())}"
        )

    def _show(self, text: str) -> None:
        # An error in painting would otherwise open boxes without end.
        if not self._is_showing:
            self._is_showing = True
            show_error(QApplication.activeWindow(), "Gridquote", text)
            self._is_showing = False
