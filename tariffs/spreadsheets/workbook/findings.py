"""Sheets of sections: notes, comparisons, savings and the like."""

from collections.abc import Sequence
from decimal import Decimal

from openpyxl.utils import get_column_letter

from tariffs.display import plain
from tariffs.quotes.document_tables import figure_columns
from tariffs.quotes.sections import Cell, Money, Section, cell_text
from tariffs.spreadsheets.workbook.book import Sheet
from tariffs.spreadsheets.workbook.layout import add_passage, height_of, set_page, set_widths
from tariffs.spreadsheets.workbook.styles import (
    ASIDE,
    HEADING,
    TITLE,
    WRAPPED,
    Style,
    closing,
    decimals,
    in_money,
)

_NARROWEST, _WIDEST, _WIDEST_UPRIGHT = 12, 70, 105
_ROWS_ON_SCREEN = 25


def write_findings(sheet: Sheet, sections: Sequence[Section]) -> None:
    """The sections one under another. One long section gets frozen headings and filters."""
    widths = _widths(sections)
    set_widths(sheet, widths)
    for section in sections:
        if sheet.rows:
            sheet.add()
        add_passage(sheet, section.title, TITLE._replace(wrap=True), widths)
        headings = _add_table(sheet, section, widths)
        if section.notes:
            sheet.add(height=6)
        for note in section.notes:
            add_passage(sheet, note, ASIDE, widths)
        if len(sections) == 1:
            sheet.setup.freeze_panes = f"A{headings + 1}"
            sheet.setup.print_title_rows = f"{headings}:{headings}"
            if len(section.rows) > _ROWS_ON_SCREEN:
                last = f"{get_column_letter(len(widths))}{headings + len(section.rows)}"
                sheet.setup.auto_filter.ref = f"A{headings}:{last}"
    set_page(sheet, landscape=sum(widths) > _WIDEST_UPRIGHT)


def _add_table(sheet: Sheet, section: Section, widths: Sequence[float]) -> int:
    """Gives the row of the headings. A narrower table's last column takes the rest of the width."""
    count, figures = len(section.headings), figure_columns(section)

    def add(cells: Sequence[Cell], styles: Sequence[Style]) -> None:
        values = [cell.amount if isinstance(cell, Money) else cell for cell in cells]
        spare = len(widths) - len(values)
        joined = spare and len(values) == count and isinstance(values[-1], str)
        height = height_of(str(values[-1]), sum(widths[count - 1 :]), styles[-1]) if joined else 0
        sheet.add([*values, *[None] * spare], (*styles, *[styles[-1]] * spare), height)
        if joined:
            sheet.merge(count, len(widths))

    right = HEADING._replace(align="right")
    add(section.headings or [""], [right if n in figures else HEADING for n in range(count or 1)])
    headings = sheet.rows
    for rows, is_total in ((section.rows, False), (section.totals, True)):
        for row in rows:
            styles = [_style(cell, n in figures) for n, cell in enumerate(row or [None])]
            add(row or [None], [closing(style) for style in styles] if is_total else styles)
    return headings


def _style(cell: Cell, among_figures: bool) -> Style:
    if isinstance(cell, Money):
        return in_money(cell.currency)
    if isinstance(cell, Decimal):
        return decimals(len(plain(cell, 6).partition(".")[2]))
    return WRAPPED._replace(align="right") if among_figures else WRAPPED


def _widths(sections: Sequence[Section]) -> list[float]:
    longest: dict[int, float] = {0: 0}
    for section in sections:
        headings = [heading[:22] for heading in section.headings]
        for row in (headings, *section.rows, *section.totals):
            for column, cell in enumerate(row):
                is_last_words = len(sections) > 1 and column == len(row) - 1 < 2
                length = 0 if is_last_words else len(cell_text(cell))
                longest[column] = max(longest.get(column, 0), length)
    last = len(longest) - 1
    return [
        min(_WIDEST if column == last else _WIDEST * 0.65, max(_NARROWEST, length + 3))
        for column, length in sorted(longest.items())
    ]
