"""Saving a file whole or not at all."""

import errno
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from tariffs.errors import InputError

_FORBIDDEN = re.compile(r'[<>:"/\\|?*\x00-\x1f\x7f\ud800-\udfff]+')
_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d) *(\.|$)", re.IGNORECASE)


class SaveError(InputError):
    """A file could not be written. Whatever stood under its name is untouched."""


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A file to write to, which takes the place of `path` only once it is safely on disk."""
    temporary = path.parent / f".gridquote-{os.urandom(6).hex()}.tmp"
    try:
        with temporary.open("x+b") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        if path.exists() and not os.access(path, os.W_OK):
            raise PermissionError(errno.EACCES, "read-only")
        temporary.replace(path)
    except OSError as error:
        raise SaveError(f"“{path.name}” was not saved: {_remedy(error, path)}") from error
    finally:
        with suppress(OSError):
            temporary.unlink()


def save_bytes(path: Path, content: bytes) -> None:
    with replacing(path) as file:
        file.write(content)


def _remedy(error: OSError, path: Path) -> str:
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        return "the disk is full. Free some space, or save to another drive."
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
