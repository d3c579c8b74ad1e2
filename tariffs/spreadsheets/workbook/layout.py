"""What the sheets share: tables with filters, row heights and print set-up."""

from collections.abc import Iterable, Sequence
from math import ceil
from typing import NamedTuple

from openpyxl.utils import get_column_letter
from openpyxl.worksheet.header_footer import HeaderFooterItem
from openpyxl.worksheet.page import PageMargins
from openpyxl.worksheet.properties import PageSetupProperties

from tariffs.spreadsheets.workbook.book import Sheet
from tariffs.spreadsheets.workbook.styles import ASIDE, HEADING, TITLE, Style

_TALLEST_ROW_PT = 409


class Column(NamedTuple):
    heading: str
    width: float
    style: Style


class Listing:
    """A sheet with a title, a word of explanation and one table, under frozen headings."""

    def __init__(self, sheet: Sheet, about: str, columns: Sequence[Column]) -> None:
        self.sheet, self.columns = sheet, columns
        self.styles = tuple(column.style for column in columns)
        self.letters = {c.heading: get_column_letter(n) for n, c in enumerate(columns, 1)}
        widths = [column.width for column in columns]
        set_widths(sheet, widths)
        sheet.add([sheet.name], (TITLE,), 26)
        add_passage(sheet, about, ASIDE, widths[:9])
        # Centred, so that a filter's button covers no heading.
        styles = tuple(
            HEADING if c.style.align == "left" else HEADING._replace(align="center")
            for c in columns
        )
        self._headings = sheet.add([column.heading for column in columns], styles, 30)

    def whole(self, heading: str) -> str:
        """A reference to a column's cells. Take it once the last row is in."""
        return self.cells(heading, self._headings + 1, max(self.sheet.rows, self._headings + 1))

    def cells(self, heading: str, first_row: int, last_row: int) -> str:
        letter = self.letters[heading]
        return f"{self.sheet.name}!${letter}${first_row}:${letter}${last_row}"

    def finish(self, *, frozen_columns: int = 2, unprinted: int = 0, locked: bool = True) -> None:
        """A `locked` sheet can be filtered but not sorted: formulas elsewhere point at its rows."""
        setup, count, rows = self.sheet.setup, len(self.columns), self.sheet.rows
        setup.freeze_panes = f"{get_column_letter(frozen_columns + 1)}{self._headings + 1}"
        setup.auto_filter.ref = f"A{self._headings}:{get_column_letter(count)}{rows}"
        setup.print_title_rows = f"{self._headings}:{self._headings}"
        setup.print_area = f"A1:{get_column_letter(count - unprinted)}{rows}"
        set_page(self.sheet, landscape=True)
        if locked:
            setup.protection.sheet = True
            # In the file, false means allowed.
            setup.protection.autoFilter = setup.protection.formatCells = False
            setup.protection.formatColumns = setup.protection.formatRows = False


def set_widths(sheet: Sheet, widths: Iterable[float]) -> None:
    for column, width in enumerate(widths, 1):
        dimension = sheet.setup.column_dimensions[get_column_letter(column)]
        dimension.width, dimension.hidden = width or 8, not width


def set_page(sheet: Sheet, *, landscape: bool = False, one_page: bool = False) -> None:
    setup = sheet.setup
    setup.sheet_view.showGridLines = False
    setup.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    setup.page_setup.paperSize = setup.PAPERSIZE_A4
    setup.page_setup.orientation = "landscape" if landscape else "portrait"
    setup.page_setup.fitToWidth, setup.page_setup.fitToHeight = 1, int(one_page)
    setup.page_margins = PageMargins(0.55, 0.55, 0.55, 0.7, 0.3, 0.35)
    setup.print_options.horizontalCentered = one_page
    # An ampersand starts a code, and a digit would run on into the code for the size.
    words = f" {sheet.book.footer.replace('&', '&&')}"[:200].rstrip("&")
    footer = setup.HeaderFooter.oddFooter = HeaderFooterItem()
    footer.left.text, footer.right.text = words, "Page &P of &N"
    footer.left.size = footer.right.size = 8


def add_passage(sheet: Sheet, text: str, style: Style, widths: Sequence[float]) -> None:
    """Text across the first columns. Excel does not fit a row to joined cells by itself."""
    blanks = [None] * (len(widths) - 1)
    sheet.add([text, *blanks], (style,) * len(widths), height_of(text, sum(widths), style))
    sheet.merge(1, len(widths))


def height_of(text: str, width: float, style: Style) -> float:
    """The points that wrapped text needs in a column so many digits wide, on the generous side."""
    per_line = max(1.0, (width - 2) * (11.6 if style.bold else 12.2) / style.size)
    lines = sum(max(1, ceil(_length(line) / per_line)) for line in text.split("\n"))
    return min(_TALLEST_ROW_PT, lines * style.size * 1.3 + 3)


def _length(line: str) -> float:
    """Capitals, and the letters of Asian scripts, are wider than most."""
    return len(line) + 0.35 * sum(map(str.isupper, line)) + sum(c > "\u2e80" for c in line)
