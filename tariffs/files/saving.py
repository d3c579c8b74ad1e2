"""Saving a file whole or not at all."""

import errno
import os
import re
import shutil
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import SpooledTemporaryFile
from typing import IO, BinaryIO, cast

from tariffs.errors import InputError
from tariffs.files.system import copy_permissions, held, is_abandoned

_FORBIDDEN = re.compile(r'[<>:"/\\|?*\x00-\x1f\x7f\ud800-\udfff]+')
_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d) *(\.|$)", re.IGNORECASE)
_LEFT_BEHIND = f".gridquote-{'[0-9a-f]' * 12}.tmp"
_ABANDONED_AFTER_S = 60
# On Windows a virus scanner or OneDrive may hold a file for some seconds.
_MAY_BE_HELD = sys.platform == "win32"
_WAITS_S = (0.05, 0.15, 0.3, *(0.5,) * 19)
_TRIES_IF_OPEN_IN_EXCEL = 3
_IN_MEMORY_BYTES = 32_000_000


class SaveError(InputError):
    """A file could not be written. Whatever stood under its name is untouched."""


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A file to write to, which takes the place of `path` only once it is safely on disk."""
    try:
        _check_target(path)
        # Nameless while it is being made, so that a killed save has little time to leave a file.
        with SpooledTemporaryFile(_IN_MEMORY_BYTES) as content:
            yield cast("BinaryIO", content)
            content.seek(0)
            _put(content, Path(os.path.realpath(path)))
    except OSError as error:
        raise SaveError(f"“{path.name}” was not saved: {_remedy(error, path)}") from error


def _check_target(path: Path) -> None:
    """Before the work of making the file."""
    path.parent.stat()
    if path.exists() and not os.access(path, os.W_OK):
        raise PermissionError(errno.EACCES, "read-only")


def _put(content: IO[bytes], path: Path) -> None:
    _sweep(path.parent)
    temporary = path.parent / f".gridquote-{os.urandom(6).hex()}.tmp"
    try:
        with temporary.open("xb") as file, held(file):
            if path.is_file():
                copy_permissions(path, temporary)
            shutil.copyfileobj(content, file)
            file.flush()
            os.fsync(file.fileno())
            file.close()  # Windows moves no open file.
            _move(temporary, path)
    finally:
        with suppress(OSError):
            temporary.unlink()


def _move(temporary: Path, path: Path) -> None:
    # Excel marks what it has open with a file beside it, and waiting for Excel is no use.
    is_in_excel = os.path.exists(path.with_name(f"~${path.name}"))  # noqa: PTH110 (as below)
    waits_s = _WAITS_S[:_TRIES_IF_OPEN_IN_EXCEL] if is_in_excel else _WAITS_S
    for wait_s in waits_s if _MAY_BE_HELD else ():
        with suppress(PermissionError):
            temporary.replace(path)
            return
        time.sleep(wait_s)
    temporary.replace(path)


def _sweep(folder: Path) -> None:
    """Remove what killed saves left behind, and no file that another window is saving."""
    with suppress(OSError):
        for left in folder.glob(_LEFT_BEHIND):
            with suppress(OSError):
                is_old = time.time() - left.stat().st_mtime > _ABANDONED_AFTER_S
                if is_abandoned(left, is_old=is_old):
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
