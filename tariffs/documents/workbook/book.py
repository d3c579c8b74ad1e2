"""A workbook whose formulas carry their values.

openpyxl makes the file: styles, sheets, charts and print set-up. It can store no value beside a
formula, and Protected View and mail previews would show blanks. So the rows are written here, and
put into each sheet after openpyxl has saved it empty.
"""

import re
from collections.abc import Callable, Sequence
from datetime import date
from decimal import Decimal
from tempfile import SpooledTemporaryFile
from typing import IO, NamedTuple
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl import Workbook
from openpyxl.cell import Cell
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet
from openpyxl.xml import constants as ooxml

from tariffs.display import shortened
from tariffs.documents.workbook.excel import cut_to, literal, parts_of
from tariffs.documents.workbook.styles import Style
from tariffs.errors import InputError

MOST_ROWS = 1_048_576
_LONGEST_FORMULA, _LONGEST_NAME, _LONGEST_PROPERTY = 8192, 31, 255
_DAY_ZERO = date(1899, 12, 30)
_CHUNK = 4_000_000
_NO_ROWS = re.compile(rb"<sheetData ?/>|<sheetData></sheetData>")
# Without this, Excel puts a green flag on each meter number and on each formula unlike the last.
_NO_FLAGS = (
    b'<ignoredErrors><ignoredError sqref="A1:XFD1048576" numberStoredAsText="1" formula="1" '
    b'formulaRange="1" twoDigitTextYear="1"/></ignoredErrors>'
)
_TEXT_ENTRIES = {
    ooxml.ARC_CONTENT_TYPES: (
        f'<Override PartName="/{ooxml.ARC_SHARED_STRINGS}" ContentType="{ooxml.SHARED_STRINGS}"/>'
    ),
    ooxml.ARC_WORKBOOK_RELS: (
        f'<Relationship Type="{ooxml.REL_NS}/sharedStrings" Target="sharedStrings.xml" Id="rId0"/>'
    ),
}


class Live(NamedTuple):
    """A formula, without its `=`, and what it comes to."""

    formula: str
    value: Decimal | str


Value = str | Decimal | int | date | Live | None


class Book:
    def __init__(self, footer: str = "") -> None:
        self.shell = Workbook()
        self.footer = footer
        self._sheets: list[Sheet] = []
        self._texts: dict[str, int] = {}
        self._styles: dict[Style, int] = {}
        self._row_styles: dict[tuple[Style, ...], list[int]] = {}

    def __enter__(self) -> "Book":
        return self

    def __exit__(self, *_: object) -> None:
        for sheet in self._sheets:
            sheet.xml.close()

    def describe(self, title: str, author: str) -> None:
        """What Excel shows under File > Info."""
        about = self.shell.properties
        about.title, about.creator = (literal(text, _LONGEST_PROPERTY) for text in (title, author))

    def sheet(self, title: str) -> "Sheet":
        setup = self.shell.create_sheet() if self._sheets else self.shell.worksheets[0]
        name = _legal_name(title, [sheet.name for sheet in self._sheets])
        if name != setup.title:
            setup.title = "\x7f"  # openpyxl would take "sheet" for a repeat of its own "Sheet".
            setup.title = name
        self._sheets.append(Sheet(self, setup))
        return self._sheets[-1]

    def style_id(self, style: Style) -> int:
        if style not in self._styles:
            cell = Cell(self.shell.worksheets[0], 1, 1)
            style.apply(cell)
            self._styles[style] = cell.style_id
        return self._styles[style]

    def style_ids(self, styles: tuple[Style, ...]) -> list[int]:
        if (ids := self._row_styles.get(styles)) is None:
            ids = self._row_styles[styles] = [self.style_id(style) for style in styles]
        return ids

    def text_id(self, text: str) -> int:
        return self._texts.setdefault(text, len(self._texts))

    def save(self, file: IO[bytes], progress: Callable[[float], None] = lambda _: None) -> None:
        """`progress` is told the share that is done."""
        parts = parts_of(self.shell)
        sheets = {sheet.setup.path.lstrip("/"): sheet for sheet in self._sheets}
        size, done = sum(sheet.xml.tell() for sheet in self._sheets), 0
        with ZipFile(file, "w", ZIP_DEFLATED, compresslevel=3) as book:
            with book.open(ooxml.ARC_SHARED_STRINGS, "w") as part:
                self._write_texts(part)
            for name, xml in parts.items():
                if sheet := sheets.get(name):
                    before, after = sheet.frame(xml)
                    sheet.xml.seek(0)
                    with book.open(name, "w") as part:
                        part.write(before)
                        while chunk := sheet.xml.read(_CHUNK):
                            done += part.write(chunk)
                            progress(done / size)
                        part.write(after)
                elif name != ooxml.ARC_SHARED_STRINGS:
                    book.writestr(name, _with_texts_listed(name, xml))

    def _write_texts(self, part: IO[bytes]) -> None:
        texts = list(self._texts)
        part.write(f'<sst xmlns="{ooxml.SHEET_MAIN_NS}" uniqueCount="{len(texts)}">'.encode())
        for start in range(0, len(texts), 10_000):
            batch = [
                f'<si><t xml:space="preserve">{_as_text(text)}</t></si>'
                for text in texts[start : start + 10_000]
            ]
            part.write("".join(batch).encode())
        part.write(b"</sst>")


class Sheet:
    """Rows are added from the top down. `setup` takes everything else, but no cells."""

    def __init__(self, book: Book, setup: Worksheet) -> None:
        self.book, self.setup, self.name = book, setup, setup.title
        self.rows, self.height_pt = 0, 0.0
        self.xml = SpooledTemporaryFile(4 * _CHUNK)  # noqa: SIM115 (the book closes it)
        self._letters = ["A"]

    def add(
        self, values: Sequence[Value] = (), styles: tuple[Style, ...] = (), height: float = 0
    ) -> int:
        """Add a row, and give its number."""
        self.rows += 1
        self.height_pt += height
        if self.rows > MOST_ROWS:
            raise too_many_rows(self.name)
        while len(self._letters) < len(values):
            self._letters.append(get_column_letter(len(self._letters) + 1))
        book, row = self.book, str(self.rows)
        xml = [
            f'<row r="{row}" ht="{height:g}" customHeight="1">' if height else f'<row r="{row}">'
        ]
        for column, (value, style) in enumerate(zip(values, book.style_ids(styles), strict=True)):
            if value is None or value == "":
                content = "/>"
            elif isinstance(value, str):
                content = f' t="s"><v>{book.text_id(value)}</v></c>'
                if value[0] in "=+-@":
                    style = book.style_id(styles[column]._replace(kept_as_text=True))
            else:
                content = _content(value)
            xml.append(f'<c r="{self._letters[column]}{row}" s="{style}"{content}')
        xml.append("</row>")
        self.xml.write("".join(xml).encode())
        return self.rows

    def merge(self, first_column: int, last_column: int) -> None:
        """Join cells of the newest row. Columns count from 1."""
        if last_column > first_column:
            first, last = get_column_letter(first_column), get_column_letter(last_column)
            self.setup.merged_cells.add(f"{first}{self.rows}:{last}{self.rows}")

    def frame(self, empty: bytes) -> tuple[bytes, bytes]:
        """The XML before and after the rows, from the sheet as openpyxl saved it."""
        before, after = _NO_ROWS.split(empty)
        extent = f'<dimension ref="A1:{self._letters[-1]}{max(self.rows, 1)}"'.encode()
        before = re.sub(rb'<dimension ref="[^"]*"', extent, before)
        after = re.sub(rb"(?=<drawing |</worksheet>)", _NO_FLAGS, after, count=1)
        return before + b"<sheetData>", b"</sheetData>" + after


def too_many_rows(sheet_name: str) -> InputError:
    return InputError(
        f"The {sheet_name} sheet would need more than the {MOST_ROWS:,} rows that Excel holds. "
        "Split the quote into smaller ones, or shorten its term."
    )


def _with_texts_listed(name: str, xml: bytes) -> bytes:
    """The file's two indexes must name the part that holds the texts."""
    if name not in _TEXT_ENTRIES or b"sharedStrings" in xml:
        return xml
    entries, mark, end = xml.rpartition(b"</")
    return entries + _TEXT_ENTRIES[name].encode() + mark + end


def _content(value: Decimal | int | date | Live) -> str:
    if isinstance(value, Live):
        formula, result = value
        if len(formula) >= _LONGEST_FORMULA:
            raise InputError(
                f"A charge needs a formula longer than the {_LONGEST_FORMULA:,} characters that "
                "Excel holds. Save the quote as a PDF."
            )
        if isinstance(result, str):
            return f' t="str"><f>{_escaped(formula)}</f><v>{_as_text(result)}</v></c>'
        return f"><f>{_escaped(formula)}</f><v>{float(result)!r}</v></c>"
    if isinstance(value, date):
        return f"><v>{(value - _DAY_ZERO).days}</v></c>"
    return f"><v>{value if isinstance(value, int) else repr(float(value))}</v></c>"


def _escaped(text: str) -> str:
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def _as_text(text: str) -> str:
    return _escaped(literal(text))


def _legal_name(title: str, taken: Sequence[str]) -> str:
    plain = shortened(re.sub(r"[\[\]:*?/\\_]", " ", title), 200)
    reserved = {name.casefold() for name in (*taken, "History")}
    for attempt in range(1, len(reserved) + 2):
        ending = f" ({attempt})" if attempt > 1 else ""
        name = (cut_to(plain, _LONGEST_NAME - len(ending)).strip("' ") or "Sheet") + ending
        if name.casefold() not in reserved:
            break
    return name
