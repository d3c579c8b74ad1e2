"""Saving a file whole or not at all."""

import errno
import os
import re
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from tariffs.errors import InputError

_FORBIDDEN = re.compile(r'[<>:"/\\|?*\x00-\x1f\x7f\ud800-\udfff]+')
_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d) *(\.|$)", re.IGNORECASE)
_LEFT_BEHIND = f".gridquote-{'[0-9a-f]' * 12}.tmp"
_ABANDONED_AFTER_S = 24 * 3600
# On Windows a virus scanner or OneDrive may hold a new file for a moment.
_WAITS_S = (0.1,) * 5 if sys.platform == "win32" else ()


class SaveError(InputError):
    """A file could not be written. Whatever stood under its name is untouched."""


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A file to write to, which takes the place of `path` only once it is safely on disk."""
    temporary = temporary_beside(path)
    try:
        with temporary.open("x+b") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        if path.exists() and not os.access(path, os.W_OK):
            raise PermissionError(errno.EACCES, "read-only")
        _move(temporary, path)
        _sweep(path.parent)
    except OSError as error:
        raise SaveError(f"“{path.name}” was not saved: {_remedy(error, path)}") from error
    finally:
        with suppress(OSError):
            temporary.unlink()


def temporary_beside(path: Path) -> Path:
    """A free name in the same folder. If the file is left behind, a later save removes it."""
    return path.parent / f".gridquote-{os.urandom(6).hex()}.tmp"


def _move(temporary: Path, path: Path) -> None:
    for wait_s in _WAITS_S:
        with suppress(PermissionError):
            temporary.replace(path)
            return
        time.sleep(wait_s)
    temporary.replace(path)


def _sweep(folder: Path) -> None:
    """Remove what killed saves left behind. A recent file may be another window's save."""
    with suppress(OSError):
        for left in folder.glob(_LEFT_BEHIND):
            if time.time() - left.stat().st_mtime > _ABANDONED_AFTER_S:
                left.unlink()


def save_bytes(path: Path, content: bytes) -> None:
    with replacing(path) as file:
        file.write(content)


def _remedy(error: OSError, path: Path) -> str:
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        return "the disk is full. Free some space, or save to another drive."
    if error.errno == errno.EINVAL and _FORBIDDEN.search(path.name):
        return 'a name cannot hold any of < > : " | ? *. Choose another name.'
    if isinstance(error, FileNotFoundError | NotADirectoryError):
        return f"the folder {path.parent} does not exist. Choose another folder."
    if os.path.isdir(path):  # noqa: PTH112 (Path.is_dir raises on a name that is too long)
        return "a folder has that name. Choose another name."
    if isinstance(error, PermissionError) and os.path.isfile(path):  # noqa: PTH113
        return "it is open in another program, or read-only. Close it, or use another name."
    return f"{path.parent} cannot be written to ({error.strerror}). Choose another folder or name."


def legal_file_name(text: str, fallback: str = "Quote") -> str:
    """A user's text as a file name, without its extension, that Windows accepts too."""
    name = " ".join(_FORBIDDEN.sub(" ", text).split())[:80].strip(". ")
    return f"_{name}" if _DEVICE.match(name) else name or fallback
