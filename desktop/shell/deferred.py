"""Work that waits for a pause in the typing, and is then done off the GUI thread."""

import threading
import time
from collections.abc import Callable
from concurrent.futures import Future

from PySide6.QtCore import QObject, QTimer, Signal

from desktop.widgets.messages import Cancelled
from tariffs.errors import InputError

# It gets a function to call between its steps, which raises once the work is no longer wanted.
Work = Callable[[Callable[[], None]], object]
_PAUSE_MS = 200
_POLL_MS = 10


class Deferred(QObject):
    """Only the work asked for last is ever heard of: `done` has its result, `refused` its error."""

    done = Signal(object)
    refused = Signal(object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._work: Work | None = None
        self._result: Future[object] = Future()
        self._stop = threading.Event()
        self._pause = QTimer(self, singleShot=True)
        self._pause.timeout.connect(self._begin)
        self._poll = QTimer(self, interval=_POLL_MS)
        self._poll.timeout.connect(self._collect)

    def start(self, work: Work, *, at_once: bool = False) -> None:
        self.cancel()
        self._work = work
        self._pause.start(0 if at_once else _PAUSE_MS)

    def cancel(self) -> None:
        self._stop.set()
        self._pause.stop()
        self._poll.stop()

    def _begin(self) -> None:
        work, self._work = self._work, None
        result = self._result = Future()
        stop = self._stop = threading.Event()

        def between_steps() -> None:
            time.sleep(0)  # Lets the GUI thread have the interpreter, if it is waiting for it.
            if stop.is_set():
                raise Cancelled

        def run() -> None:
            try:
                result.set_result(work(between_steps) if work else None)
            except BaseException as error:
                result.set_exception(error)

        threading.Thread(target=run, name="Deferred work", daemon=True).start()
        self._poll.start()

    def _collect(self) -> None:
        if not self._result.done():
            return
        self._poll.stop()
        if isinstance(error := self._result.exception(), InputError):
            self.refused.emit(error)
        else:
            self.done.emit(self._result.result())
