"""The cells of xlsx, xls and ods workbooks."""

import io
from datetime import date, datetime, time, timedelta

from tariffs.errors import InputError
from tariffs.files.grid_limits import check_size, check_zip, damaged

Cell = str | float | int | bool | date | datetime | time | timedelta
Sheet = tuple[str, list[list[Cell]], bool]

_ZIP = b"PK\x03\x04"
_XLS = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _XLS))


def read_sheets(content: bytes, name: str) -> list[Sheet]:
    """Each worksheet's name, its rows from cell A1, and whether it is hidden."""
    if content.startswith(_ZIP):
        check_zip(content, name)
    try:
        return _sheets(content, name)
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # A panic in the Rust reader is no Exception.
        raise damaged(name) from error


def _sheets(content: bytes, name: str) -> list[Sheet]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    sheets: list[Sheet] = []
    cells = 0
    with CalamineWorkbook.from_filelike(io.BytesIO(content)) as book:
        for about in book.sheets_metadata:
            if about.typ != SheetTypeEnum.WorkSheet:
                continue
            sheet = book.get_sheet_by_name(about.name)
            last_row, last_column = sheet.end or (-1, -1)
            cells += (last_row + 1) * (last_column + 1)
            check_size(last_row + 1, cells, name)
            rows = sheet.to_python(skip_empty_area=False) if sheet.end else []
            sheets.append((about.name, rows, about.visible != SheetVisibleEnum.Visible))
    return sheets
