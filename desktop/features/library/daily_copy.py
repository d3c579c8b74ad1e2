"""Makes the library's daily copy, off the GUI thread, for however many days the window is open."""

from contextlib import suppress
from datetime import date
from pathlib import Path
from threading import Thread

from PySide6.QtCore import QObject, QTimer, Signal

from tariffs.errors import InputError

CHECK_MS = 600_000


class DailyCopy(QObject):
    """`ended` carries None, or the error that stopped all or part of the copy."""

    ended = Signal(object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._library = Path()
        self._tried_on: date | None = None
        self._done_on: date | None = None
        self._thread = Thread()
        # For a failed copy, and for yesterday's work on a day when nothing is saved.
        self._timer = QTimer(self)
        self._timer.timeout.connect(self.make)

    def after_save(self, library: Path) -> None:
        self._library = library
        if self._tried_on != date.today():
            self._timer.start(CHECK_MS)
            self.make()

    def make(self) -> None:
        if self._done_on != date.today() and not self._thread.is_alive():
            self._tried_on = date.today()
            self._thread = Thread(target=self._copy, args=[self._tried_on], name="daily copy")
            self._thread.start()

    def _copy(self, today: date) -> None:
        from tariffs.library.backups import copy_daily
        from tariffs.library.database import DamagedLibraryError

        fault = None
        try:
            copy_daily(self._library, today)
        except InputError as error:
            fault = error
        if fault is None or isinstance(fault, DamagedLibraryError):  # Waiting mends no damage.
            self._done_on = today
        with suppress(RuntimeError):  # The window has closed meanwhile.
            self.ended.emit(fault)
