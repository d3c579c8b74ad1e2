"""Tables from an operator's own workbook, or from a zip of them."""

import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from html import unescape
from pathlib import Path

from tariffs.errors import InputError
from tariffs.files.archives import is_archive, members
from tariffs.files.grid_limits import ZIP_FAULTS
from tariffs.files.grid_sheets import is_workbook
from tariffs.files.labelled import Sheet, Workbook, workbook_from_bytes
from tariffs.files.loading import MEGABYTE, read_bytes
from tariffs.operators import OPERATORS
from tariffs.operators.tables import Table

PUBLICATION_LIMIT_MB = 50
_WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods")
_SHEET_NAME = re.compile(rb'<(?:\w+:)?sheet\s[^>]*?\bname="([^"]*)"')


def published_tables(content: bytes, name: str) -> Iterator[tuple[str, list[Table] | InputError]]:
    """For each workbook that an operator knows: its name, and its tables or why it is refused."""
    is_known = False
    for book_name, book in _workbooks(content, name):
        try:
            if tables := _tables_in(workbook_from_bytes(book, book_name)):
                is_known = True
                yield book_name, [t.model_copy(update={"origin": "imported"}) for t in tables]
        except InputError as error:
            is_known = True
            yield book_name, error
    if not is_known:
        kinds = "; ".join(kind for each in OPERATORS.values() for kind in each.publications)
        raise InputError(
            f"“{name}” holds no tariff table. Use a file from the tariff manager's Export, or an "
            f"operator's own workbook: {kinds}."
        )


def is_publication(path: Path) -> bool:
    """Judged by the names of the sheets alone, so that a large meter file is passed by quickly."""
    with suppress(InputError):
        books = _workbooks(read_bytes(path, PUBLICATION_LIMIT_MB), path.name)
        return any(_is_known(name, _sheet_names(book, name)) for name, book in books)
    return False


def _workbooks(content: bytes, name: str) -> Iterator[tuple[str, bytes]]:
    if is_archive(content):
        yield from (each for each in members(content, name) if each[0].lower().endswith(_WORKBOOKS))
    elif is_workbook(content):
        yield name, content


def _tables_in(book: Workbook) -> list[Table]:
    return [table for operator in OPERATORS.values() for table in operator.tables_in(book)]


def _is_known(name: str, sheet_names: list[str]) -> bool:
    """An operator passes over a workbook that is not its own, and refuses its own if emptied."""
    try:
        return bool(_tables_in(Workbook(name, [Sheet(name, each, ()) for each in sheet_names])))
    except InputError:
        return True


def _sheet_names(content: bytes, name: str) -> list[str]:
    with (
        suppress(KeyError, *ZIP_FAULTS),
        zipfile.ZipFile(io.BytesIO(content)) as book,
        book.open("xl/workbook.xml") as part,
    ):
        found = _SHEET_NAME.findall(part.read(MEGABYTE))
        return [unescape(each.decode()) for each in found]
    is_small = len(content) < 5 * MEGABYTE
    return [sheet.name for sheet in workbook_from_bytes(content, name).sheets] if is_small else []
