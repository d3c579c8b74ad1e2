"""The files in a zip."""

import io
import zipfile
from collections.abc import Iterator
from pathlib import PureWindowsPath

from tariffs.errors import InputError
from tariffs.files.grid_limits import LARGEST_UNZIPPED_MB, ZIP_FAULTS
from tariffs.files.loading import MEGABYTE

MOST_MEMBERS = 1000
# An xlsx or ods workbook is a zip too, and has one of these.
_WORKBOOK_PARTS = {"[Content_Types].xml", "content.xml"}


def is_archive(content: bytes) -> bool:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            return content.startswith(b"PK") and _WORKBOOK_PARTS.isdisjoint(archive.namelist())
    except ZIP_FAULTS:
        return False


def is_litter(name: str) -> bool:
    """Whether a file is one that Windows, macOS or Excel leaves in a folder."""
    return name.startswith((".", "~$", "Thumbs.db"))


def members(content: bytes, name: str, *, folders: bool = False) -> Iterator[tuple[str, bytes]]:
    """Each file's name, with its `folders` or not, and its bytes. Systems' litter is skipped."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            parts = sorted(archive.infolist(), key=lambda part: part.filename)
            unzipped = sum(part.file_size for part in parts)
            if unzipped > LARGEST_UNZIPPED_MB * MEGABYTE or len(parts) > MOST_MEMBERS:
                raise InputError(
                    f"“{name}” unpacks to over the limit of {LARGEST_UNZIPPED_MB} MB or "
                    f"{MOST_MEMBERS:,} files. Split it into smaller files."
                )
            for part in parts:
                path = PureWindowsPath(part.filename)
                own_name = path.as_posix().lstrip("/") if folders else path.name
                if not (part.is_dir() or is_litter(path.name)):
                    with archive.open(part) as file:
                        yield own_name, file.read(part.file_size + 1)
    except ZIP_FAULTS:
        raise InputError(
            f"“{name}” is damaged, or protected by a password. Unzip it, and use the files in it."
        ) from None
