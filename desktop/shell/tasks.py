"""Long work off the GUI thread, with progress and Cancel."""

import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QProgressBar, QVBoxLayout, QWidget

from desktop.widgets.labels import text_label
from desktop.widgets.messages import Cancelled
from tariffs.errors import refusing_what_fills_memory
from tariffs.quotes.priced import Progress

T = TypeVar("T")
_UNNOTICED_S = 0.1
_POLL_MS = 20
_TURN_S, _USUAL_TURN_S = 0.0001, sys.getswitchinterval()


@contextmanager
def giving_way() -> Iterator[None]:
    """For another thread's work. One paint takes the interpreter back from it many times."""
    sys.setswitchinterval(_TURN_S)
    try:
        yield
    finally:
        sys.setswitchinterval(_USUAL_TURN_S)


def run_task(
    parent: QWidget | None, title: str, work: Callable[[Progress], T], *, abandon: bool = False
) -> T:
    """Return what `work(progress)` returns, or raise what it raises. It must touch no widget.

    Cancel takes effect at the next call of `progress`. Work that changes nothing can be left to
    finish unheard: with `abandon`, Cancel returns at once.
    """
    from concurrent.futures import Future

    result: Future[T] = Future()
    meter = _Meter()

    def run() -> None:
        try:
            with giving_way(), refusing_what_fills_memory():
                result.set_result(work(meter.report))
        except BaseException as error:
            result.set_exception(error)

    thread = threading.Thread(target=run, name=title, daemon=True)
    thread.start()
    thread.join(_UNNOTICED_S)
    if not result.done():
        dialog = _Waiting(parent, title, meter, lambda: result.done() or (abandon and meter.stop))
        dialog.exec()
        dialog.deleteLater()
    if abandon and meter.stop:
        raise Cancelled
    return result.result()


class _Meter:
    def __init__(self) -> None:
        self.steps = (0, 0)
        self.stop = False

    def report(self, done: int, total: int) -> None:
        if self.stop:
            raise Cancelled
        self.steps = (done, total)


class _Waiting(QDialog):
    def __init__(
        self, parent: QWidget | None, title: str, meter: _Meter, is_over: Callable[[], bool]
    ) -> None:
        super().__init__(parent)
        self._meter, self._is_over = meter, is_over
        self.setObjectName("waiting")
        self.setWindowTitle("Gridquote")
        self.setWindowModality(Qt.WindowModality.ApplicationModal)
        self.setMinimumWidth(380)
        self._bar = QProgressBar(minimum=0, maximum=0, textVisible=False)
        self._buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self._buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        for widget in (text_label(f"{title}…"), self._bar, self._buttons):
            layout.addWidget(widget)
        self._timer = QTimer(self, interval=_POLL_MS)
        self._timer.timeout.connect(self._poll)
        self._timer.start()

    def reject(self) -> None:
        self._meter.stop = True
        self._buttons.setEnabled(False)

    def closeEvent(self, event: QCloseEvent) -> None:
        self.reject()
        event.ignore()

    def _poll(self) -> None:
        done, total = self._meter.steps
        self._bar.setMaximum(total)
        self._bar.setValue(done)
        if self._is_over():
            self._timer.stop()
            self.accept()
