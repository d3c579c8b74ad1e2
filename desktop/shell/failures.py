"""An unexpected error is logged and shown, and the window carries on."""

import sys
import threading
import traceback
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QApplication

from desktop.widgets.messages import Cancelled, show_error
from tariffs import __version__
from tariffs.errors import InputError
from tariffs.files.home import data_folder

_LONGEST_LOG_BYTES = 1_000_000


def log_path() -> Path:
    return data_folder() / "errors.log"


def report_failed_start(error: Exception) -> None:
    """Windows gives the program no console, so otherwise it would vanish without a word."""
    details = _logged(type(error), error, error.__traceback__)
    show_error(None, "Gridquote", f"Gridquote could not start.\n\n{details}")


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
            f"change, and save it.\n\n{_logged(kind, error, trace)}"
        )

    def _show(self, text: str) -> None:
        # An error in painting would otherwise open boxes without end.
        if not self._is_showing:
            self._is_showing = True
            show_error(QApplication.activeWindow(), "Gridquote", text)
            self._is_showing = False


def _logged(
    kind: type[BaseException], error: BaseException | None, trace: TracebackType | None
) -> str:
    """Log the error, and say in short what and where it is."""
    path = log_path()
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        is_long = path.exists() and path.stat().st_size > _LONGEST_LOG_BYTES
        with path.open("w" if is_long else "a", encoding="utf-8", errors="replace") as log:
            log.write(f"\n{datetime.now():%Y-%m-%d %H:%M:%S} Gridquote {__version__}\n")
            log.writelines(traceback.format_exception(kind, error, trace))
    return f"{kind.__name__}: {error}\n\nThe details are in {path}"
