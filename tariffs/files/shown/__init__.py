"""Cells of an xlsx file that Excel shows otherwise than it stores them."""

import io
import re
import warnings
from collections.abc import Sequence
from decimal import Decimal
from typing import Any
from zipfile import BadZipFile, ZipFile

from tariffs.files.grid import Grid
from tariffs.files.grid_limits import damaged

_TELLING_FORMAT = re.compile(rb'numFmtId="(9|10)"|formatCode="(00+"|[^"]*%)')
_ERROR_CELL = re.compile(rb'<(\w+:)?c [^>]*t="e"')


def restore_shown(grids: Sequence[Grid], content: bytes, name: str) -> bool:
    """Put back percent signs, leading zeros and errors such as #N/A. False if it is no xlsx."""
    try:
        with ZipFile(io.BytesIO(content)) as archive:
            parts = archive.namelist()
            if "xl/workbook.xml" not in parts:
                return False
            styles = archive.read("xl/styles.xml") if "xl/styles.xml" in parts else b""
            sheets = (archive.read(part) for part in parts if part.startswith("xl/worksheets/"))
            # openpyxl is seven times slower than the first reading, so look before using it.
            if not (_TELLING_FORMAT.search(styles) or any(map(_ERROR_CELL.search, sheets))):
                return True
    except BadZipFile:
        return False
    try:
        _restore(grids, content)
    except Exception as error:
        raise damaged(name) from error
    return True


def _restore(grids: Sequence[Grid], content: bytes) -> None:
    from openpyxl import load_workbook

    with warnings.catch_warnings(action="ignore"):
        book = load_workbook(io.BytesIO(content), read_only=True, data_only=True)
        for grid in grids:
            sheet: Any = book[grid.name]
            sheet.reset_dimensions()
            for row, cells in zip(grid.rows, sheet.iter_rows(), strict=False):
                for column, cell in enumerate(cells[: len(row)]):
                    if text := _as_shown(cell):
                        row[column] = text
        book.close()


def _as_shown(cell: Any) -> str:
    if cell.data_type == "e":
        return str(cell.value)
    if cell.data_type != "n" or cell.value is None:
        return ""
    if "%" in re.sub(r'"[^"]*"|\\.', "", cell.number_format):
        return f"{Decimal(f'{cell.value:.15g}').scaleb(2):E}%"
    if re.fullmatch("00+", cell.number_format) and cell.value == int(cell.value):
        return f"{int(cell.value):0{len(cell.number_format)}}"
    return ""
