"""Reading a few sheets of a workbook whose other sheets may be huge."""

import io
import zlib
from collections.abc import Collection
from pathlib import PurePosixPath
from xml.etree.ElementTree import ParseError
from zipfile import BadZipFile, ZipFile

from tariffs.errors import InputError
from tariffs.files.grid_limits import LARGEST_UNZIPPED_MB, damaged
from tariffs.files.grid_sheets import Cell, read_sheets
from tariffs.files.loading import MEGABYTE
from tariffs.files.shown.xlsx import INDEX, LINKS, sheet_files

_EMPTY_SHEET = b"<worksheet><sheetData/></worksheet>"


def sheets_named(content: bytes, name: str, wanted: Collection[str]) -> dict[str, list[list[Cell]]]:
    """The rows of those wanted sheets that the workbook has."""
    try:
        slim = _with_only(content, name, wanted) if content.startswith(b"PK") else content
    except (BadZipFile, ParseError, zlib.error, RuntimeError, EOFError, LookupError, ValueError):
        raise damaged(name) from None
    sheets = read_sheets(slim, name) if slim else []
    return {title: rows for title, rows, _ in sheets if title in wanted}


def _with_only(content: bytes, name: str, wanted: Collection[str]) -> bytes | None:
    """A copy of an xlsx file with its other sheets emptied; None if it has no wanted sheet."""
    with ZipFile(io.BytesIO(content)) as book:
        if INDEX not in book.namelist():
            return content
        room = LARGEST_UNZIPPED_MB * MEGABYTE

        def read(part: str) -> bytes:
            nonlocal room
            size = book.getinfo(part).file_size
            room -= size
            if room < 0:
                raise InputError(
                    f"“{name}” unpacks to over the limit of {LARGEST_UNZIPPED_MB} MB. "
                    "Split it into smaller files."
                )
            with book.open(part) as file:
                return file.read(size + 1)

        titles = sheet_files(read(INDEX), read(LINKS))
        is_wanted = {file: title in wanted for file, title in titles.items()}
        if not any(is_wanted.values()):
            return None
        slim = io.BytesIO()
        with ZipFile(slim, "w") as copy:
            for part in dict.fromkeys(book.namelist()):
                is_kept = is_wanted.get(PurePosixPath(part).name, True)
                copy.writestr(part, read(part) if is_kept else _EMPTY_SHEET)
        return slim.getvalue()
