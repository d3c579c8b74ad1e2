"""A lock file for each revision that is open. One left behind tells of a crash."""

from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QLockFile


class Locks:
    """A window holds one claim at a time."""

    def __init__(self, data_folder: Path) -> None:
        self._folder = data_folder / "open quotes"
        self._held: tuple[str, QLockFile] | None = None

    def claim(self, key: str) -> bool:
        """False if another window has this revision open."""
        if self._held and self._held[0] == key:
            return True
        self.release()
        with suppress(OSError):
            self._folder.mkdir(parents=True, exist_ok=True)
        lock = self._lock(key)
        if lock.tryLock(0):
            self._held = key, lock
        return lock.error() != QLockFile.LockError.LockFailedError

    def release(self) -> None:
        if self._held:
            self._held[1].unlock()
            self._held = None

    def abandoned(self) -> list[str]:
        """The revisions of windows that never closed, newest first. Each is told of once."""
        found = []
        for path in self._folder.glob("*.lock"):
            with suppress(OSError):
                changed, lock = path.stat().st_mtime, self._lock(path.stem)
                if lock.tryLock(0):
                    lock.unlock()
                    found.append((changed, path.stem))
        return [key for _, key in sorted(found, reverse=True)]

    def _lock(self, key: str) -> QLockFile:
        # A key from a restored file is no safe file name until it is made one.
        lock = QLockFile(str(self._folder / f"{''.join(filter(str.isalnum, key))}.lock"))
        lock.setStaleLockTime(0)  # Stale only once its process has gone, however old it is.
        return lock
