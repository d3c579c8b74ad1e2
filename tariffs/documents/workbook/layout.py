"""What the sheets share: tables with filters, row heights and print set-up."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from math import ceil
from typing import NamedTuple

from openpyxl.utils import get_column_letter
from openpyxl.worksheet.page import PageMargins
from openpyxl.worksheet.properties import PageSetupProperties

from tariffs.documents.workbook.book import Sheet, Value
from tariffs.documents.workbook.excel import Footer
from tariffs.documents.workbook.styles import ASIDE, HEADING, MONEY, TITLE, Style, in_money

ROW_PT, _TALLEST_ROW_PT = 16.0, 409
# No letter is under 10 point, so at this scale none prints under 8. A4 then holds so many digits.
_LEAST_SCALE_PERCENT, _DIGITS_UPRIGHT, _DIGITS_ACROSS = 80, 114, 169
_WIDE, _WIDEST = re.compile("[A-Z0-9]"), re.compile("[\u2e80-\U0010ffff]")


class Column(NamedTuple):
    heading: str
    width: float
    style: Style


class Listing:
    """A sheet with a title, a word of explanation and one table, under frozen headings."""

    def __init__(self, sheet: Sheet, about: str, columns: Sequence[Column]) -> None:
        self.sheet, self.columns = sheet, columns
        self._styles = {"": tuple(column.style for column in columns)}
        self.letters = {c.heading: get_column_letter(n) for n, c in enumerate(columns, 1)}
        widths = [column.width for column in columns]
        # Text up to the given length is sure to fit on one line.
        self._wrapped = [
            (n, int(_letters_per_line(column.width, column.style) / 2.4))
            for n, column in enumerate(columns)
            if column.style.wrap
        ]
        set_widths(sheet, widths)
        sheet.add([sheet.name], (TITLE,), 26)
        add_passage(sheet, about, ASIDE, widths[:7])
        # Centred, so that a filter's button covers no heading.
        styles = tuple(
            HEADING if c.style.align == "left" else HEADING._replace(align="center")
            for c in columns
        )
        self._headings = sheet.add([column.heading for column in columns], styles, 30)

    def add(self, values: Sequence[Value], currency: str = "") -> int:
        """Add a row, and give its number. Columns of `MONEY` show the currency's sign."""
        if currency not in self._styles:
            self._styles[currency] = tuple(
                in_money(currency)._replace(bold=style.bold)
                if style.number_format == MONEY.number_format
                else style
                for style in self._styles[""]
            )
        height = ROW_PT
        for n, safe_length in self._wrapped:
            if isinstance(text := values[n], str) and (len(text) > safe_length or "\n" in text):
                height = max(height, height_of(text, *self.columns[n][1:]))
        return self.sheet.add(values, self._styles[currency], height)

    def whole(self, heading: str) -> str:
        """A reference to a column's cells. Take it once the last row is in."""
        return self.cells(heading, self._headings + 1, max(self.sheet.rows, self._headings + 1))

    def cells(self, heading: str, first_row: int, last_row: int) -> str:
        letter = self.letters[heading]
        return f"{self.sheet.name}!${letter}${first_row}:${letter}${last_row}"

    def finish(self, printed_to: str, *, frozen_columns: int = 2, locked: bool = True) -> None:
        """A `locked` sheet can be filtered but not sorted: formulas elsewhere point at its rows."""
        setup, count, rows = self.sheet.setup, len(self.columns), self.sheet.rows
        setup.freeze_panes = f"{get_column_letter(frozen_columns + 1)}{self._headings + 1}"
        setup.auto_filter.ref = f"A{self._headings}:{get_column_letter(count)}{rows}"
        setup.print_title_rows = f"{self._headings}:{self._headings}"
        setup.print_title_cols = "A:B"
        printed = self.columns[: [*self.letters].index(printed_to) + 1]
        width = sum(column.width for column in printed)
        set_page(self.sheet, width)
        # Further pages across would repeat a stump of the explanation.
        top = 1 if width <= _DIGITS_ACROSS else self._headings
        setup.print_area = f"A{top}:{self.letters[printed_to]}{rows}"
        if locked:
            setup.protection.sheet = True
            # In the file, false means allowed.
            setup.protection.autoFilter = setup.protection.formatCells = False
            setup.protection.formatColumns = setup.protection.formatRows = False


def set_widths(sheet: Sheet, widths: Iterable[float]) -> None:
    for column, width in enumerate(widths, 1):
        dimension = sheet.setup.column_dimensions[get_column_letter(column)]
        dimension.width, dimension.hidden = width or 8, not width


def printed_height_pt(width: float) -> float:
    """How much of a sheet so many digits wide is sure to go on one printed page."""
    digits, height_pt = (_DIGITS_ACROSS, 495) if width > _DIGITS_UPRIGHT else (_DIGITS_UPRIGHT, 740)
    # Excel's digits are narrower than LibreOffice's, so that it shrinks a sheet less.
    return height_pt * max(1, min(width / digits, 1) * 93 / _LEAST_SCALE_PERCENT)


def set_page(sheet: Sheet, width: float) -> None:
    """For columns so many digits wide. What would print too small goes on to further pages."""
    setup = sheet.setup
    setup.sheet_view.showGridLines = False
    setup.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=width <= _DIGITS_ACROSS)
    setup.page_setup.paperSize, setup.page_setup.scale = setup.PAPERSIZE_A4, _LEAST_SCALE_PERCENT
    setup.page_setup.orientation = "landscape" if width > _DIGITS_UPRIGHT else "portrait"
    setup.page_setup.fitToWidth, setup.page_setup.fitToHeight = 1, 0
    setup.page_margins = PageMargins(0.55, 0.55, 0.55, 0.7, 0.3, 0.35)
    setup.HeaderFooter.oddFooter = Footer(sheet.book.footer)


def add_passage(sheet: Sheet, text: str, style: Style, widths: Sequence[float]) -> None:
    """Text across the first columns. Excel does not fit a row to joined cells by itself."""
    blanks = [None] * (len(widths) - 1)
    sheet.add([text, *blanks], (style,) * len(widths), height_of(text, sum(widths), style))
    sheet.merge(1, len(widths))


@lru_cache(maxsize=4096)
def height_of(text: str, width: float, style: Style) -> float:
    """The points that wrapped text needs in a column so many digits wide, on the generous side."""
    per_line = _letters_per_line(width, style)
    lines = sum(_lines(paragraph, per_line) for paragraph in text.split("\n"))
    return min(_TALLEST_ROW_PT, lines * style.size * 1.3 + 3)


def _letters_per_line(width: float, style: Style) -> float:
    return max(4.0, (width - 2) * (12.2 if style.bold else 12.6) / style.size)


def _lines(paragraph: str, per_line: float) -> int:
    """Capitals, digits and Asian letters are wide, and each break wastes part of a word."""
    length = len(paragraph) + 0.25 * len(_WIDE.findall(paragraph))
    length += 0.6 * (paragraph.count("W") + paragraph.count("M"))
    if not paragraph.isascii():
        length += 1.4 * len(_WIDEST.findall(paragraph))
    return 1 if length <= per_line else ceil(length / max(per_line - 4, per_line * 0.8))
