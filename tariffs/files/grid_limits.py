"""How large a table may be. Each check runs before the memory would be needed."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager

from tariffs.errors import InputError
from tariffs.files.cells import column_number
from tariffs.files.loading import MEGABYTE

LARGEST_FILE_MB = 100
LARGEST_UNZIPPED_MB = 300
MOST_ROWS = 1_100_000
MOST_CELLS = 12_000_000
ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, ValueError, OSError)
_MOST_PARTS = 10_000

_FILLED_XLSX_CELL = re.compile(rb"""[<:]c\s[^>]*?\br=["']([A-Za-z]+)(\d{1,12})["'][^>]*(?<!/)>""")
_XLSX_ROW = re.compile(rb"""[<:]row\s[^>]*?\br=["'](\d{1,12})["'][^>]*(?<!/)>\s*<(?:\w+:)?c>""")
_ODS_TAG = re.compile(rb"<table:(table|table-row|table-cell|covered-table-cell)(\s[^>]*|/)?>")
_ODS_REPEAT = re.compile(rb"""-repeated=["'](\d{1,12})""")


def check_size(rows: int, cells: int, name: str) -> None:
    if rows > MOST_ROWS:
        raise InputError(
            f"“{name}” has {rows:,} rows, over the limit of {MOST_ROWS:,}. "
            "Split it into smaller files."
        )
    if cells > MOST_CELLS:
        raise InputError(
            f"“{name}” spans {cells:,} cells, over the limit of {MOST_CELLS:,}. Split it, or "
            "delete any stray cell far from the rest (Ctrl+End in Excel goes to the last one)."
        )


def damaged(name: str) -> InputError:
    return InputError(
        f"“{name}” is damaged, protected by a password, or not a spreadsheet. "
        "Open it in Excel and save a copy as xlsx or CSV, without a password."
    )


def check_zip(content: bytes, name: str) -> None:
    """Refuse an xlsx or ods file that is damaged, unpacks too far or spans too many cells.

    Readers lay a sheet out as a full rectangle, so one far-away cell could take all memory.
    """
    with _opened(content, name) as archive:
        parts = archive.infolist()
        unzipped = sum(part.file_size for part in parts)
        if unzipped > LARGEST_UNZIPPED_MB * MEGABYTE or len(parts) > _MOST_PARTS:
            raise InputError(
                f"“{name}” unpacks to over the limit of {LARGEST_UNZIPPED_MB} MB or "
                f"{_MOST_PARTS:,} parts. Split it into smaller files."
            )
        cells = 0
        for part in parts:
            if part.filename.lower().endswith(".bin") and "worksheets" in part.filename:
                raise InputError(f"“{name}” is a binary workbook (xlsb). Save it as xlsx.")
            # Reading proves the stated size too: a part that unpacks further fails its checksum.
            with archive.open(part) as file:
                xml = file.read(part.file_size + 1)
            extents = _ods_extents(xml) if part.filename == "content.xml" else _xlsx_extents(xml)
            for rows, columns in extents:
                cells += rows * columns
                check_size(rows, cells, name)


@contextmanager
def _opened(content: bytes, name: str) -> Iterator[zipfile.ZipFile]:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            yield archive
    except ZIP_FAULTS:
        raise damaged(name) from None


def _xlsx_extents(xml: bytes) -> Iterator[tuple[int, int]]:
    if b"sheetData" not in xml:
        return
    last_row = max(map(int, _XLSX_ROW.findall(xml)), default=0)
    letters = set()
    for cell in _FILLED_XLSX_CELL.finditer(xml):
        letters.add(cell[1])
        if (row := int(cell[2])) > last_row:
            last_row = row
    yield last_row, max(map(column_number, letters), default=1)


def _ods_extents(xml: bytes) -> Iterator[tuple[int, int]]:
    row = column = rows = columns = 0
    for tag in _ODS_TAG.finditer(xml):
        kind, attributes = tag[1], tag[2] or b""
        repeat = _ODS_REPEAT.search(attributes)
        count = int(repeat[1]) if repeat else 1
        if kind == b"table":
            yield rows, columns
            row = rows = columns = 0
        elif kind == b"table-row":
            row, column = row + count, 0
        else:
            column += count
            if b"value" in attributes:
                rows, columns = row, max(columns, column)
    yield rows, columns
