"""The parts of saving a file that Windows and other systems do differently."""

import os
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

if sys.platform == "win32":
    _ACCESS_LIST = 4  # DACL_SECURITY_INFORMATION

    def copy_permissions(source: Path, target: Path) -> None:
        """Where the drive has any."""
        import ctypes

        security, size = ctypes.windll.advapi32, ctypes.c_ulong()
        security.GetFileSecurityW(str(source), _ACCESS_LIST, None, 0, ctypes.byref(size))
        found = ctypes.create_string_buffer(size.value)
        if security.GetFileSecurityW(str(source), _ACCESS_LIST, found, size, ctypes.byref(size)):
            security.SetFileSecurityW(str(target), _ACCESS_LIST, found)

    @contextmanager
    def held(file: IO[bytes]) -> Iterator[None]:
        """Windows itself removes no file that is open."""
        yield

    def is_abandoned(path: Path, *, is_old: bool) -> bool:
        """A new one may be closed and waiting to be moved."""
        return is_old

else:
    import fcntl

    def copy_permissions(source: Path, target: Path) -> None:
        """Group, owner, mode and access lists, as far as the drive and the user's rights allow."""
        was = source.stat()
        for owner in (-1, was.st_uid):
            with suppress(OSError):
                os.chown(target, owner, was.st_gid)
        with suppress(OSError):
            shutil.copystat(source, target)
            os.utime(target)

    @contextmanager
    def held(file: IO[bytes]) -> Iterator[None]:
        """A lock that outlasts the closing of the file, but not a killed process."""
        with os.fdopen(os.dup(file.fileno()), "wb") as lock:
            with suppress(OSError):
                fcntl.flock(lock, fcntl.LOCK_EX)
            yield

    def is_abandoned(path: Path, *, is_old: bool) -> bool:
        """A new and empty one may be just about to be locked."""
        with path.open("rb") as file:
            try:
                fcntl.flock(file, fcntl.LOCK_SH | fcntl.LOCK_NB)
            except BlockingIOError:
                return False
            except OSError:  # The drive has no locks.
                return is_old
            return is_old or bool(file.read(1))
