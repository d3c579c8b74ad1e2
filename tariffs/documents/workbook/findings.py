"""Sheets of sections: notes, comparisons, savings and the like."""

from collections.abc import Sequence
from decimal import Decimal

from openpyxl.utils import get_column_letter

from tariffs.documents.tabulation import places_of
from tariffs.documents.workbook.book import Sheet
from tariffs.documents.workbook.layout import (
    ROW_PT,
    add_passage,
    height_of,
    set_page,
    set_widths,
)
from tariffs.documents.workbook.styles import (
    ASIDE,
    HEADING,
    TITLE,
    WRAPPED,
    Style,
    closing,
    decimals,
    in_money,
)
from tariffs.sections import Cell, Money, Section, cell_text, figure_columns

_NARROWEST, _WIDEST = 12, 70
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
    set_page(sheet, sum(widths))


def _add_table(sheet: Sheet, section: Section, widths: Sequence[float]) -> int:
    """Gives the row of the headings. A row's last words take any columns that it leaves empty."""
    count, figures = len(section.headings), figure_columns(section)

    def add(cells: Sequence[Cell], styles: Sequence[Style]) -> None:
        values = [cell.amount if isinstance(cell, Money) else cell for cell in cells]
        last = len(values) - 1
        is_joined = isinstance(values[last], str) and last not in figures
        spans = [*widths[:last], sum(widths[last:]) if is_joined else widths[last]]
        texts = [(v, n) for n, v in enumerate(values) if isinstance(v, str)]
        height = max([ROW_PT, *(height_of(text, spans[n], styles[n]) for text, n in texts)])
        spare = len(widths) - len(values)
        sheet.add([*values, *[None] * spare], (*styles, *[styles[last]] * spare), height)
        if is_joined:
            sheet.merge(len(values), len(widths))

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
        return decimals(places_of(cell, 6))
    return WRAPPED._replace(align="right") if among_figures else WRAPPED


def _widths(sections: Sequence[Section]) -> list[float]:
    longest: dict[int, float] = {0: 0}
    count = max(len(section.headings) for section in sections)
    for section in sections:
        headings = [heading[:_NARROWEST] for heading in section.headings]
        for row in (headings, *section.rows, *section.totals):
            for column, cell in enumerate(row):
                is_joined = isinstance(cell, str) and column == len(row) - 1 < count - 1
                length = 0 if is_joined else len(cell_text(cell))
                longest[column] = max(longest.get(column, 0), length)
    wordiest = max(longest, key=lambda column: longest[column])
    return [
        min(_WIDEST if column == wordiest else _WIDEST * 0.6, max(_NARROWEST, length + 4))
        for column, length in sorted(longest.items())
    ]
