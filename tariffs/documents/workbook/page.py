"""A sheet that reads like a page: the document's tables, one under another, with live figures."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from openpyxl.worksheet.pagebreak import Break

from tariffs.documents.branding import ACCENT, GOOD, MUTED, TINT, WARNING_INK, WARNING_TINT
from tariffs.documents.tabulation import Entry, Figure, Look, Tabulation, TaxedLabel, Total
from tariffs.documents.workbook.book import Live, Sheet, Value
from tariffs.documents.workbook.charges import Charges
from tariffs.documents.workbook.layout import (
    add_passage,
    height_of,
    printed_height_pt,
    set_page,
    set_widths,
)
from tariffs.documents.workbook.sites import Sites
from tariffs.documents.workbook.styles import (
    ASIDE,
    HEADING,
    SUBTITLE,
    WRAPPED,
    Style,
    between_words,
)

_GAP_PT = 9
_LOOKS: dict[Look, Style] = {
    "plain": WRAPPED,
    "lead": WRAPPED._replace(size=13, bold=True, colour=ACCENT, fill=TINT),
    "good": WRAPPED._replace(bold=True, colour=GOOD),
    "group": WRAPPED._replace(bold=True, colour=ACCENT, vertical="bottom"),
    "total": WRAPPED._replace(bold=True, fill=TINT),
    "quiet": WRAPPED._replace(colour=MUTED),
    "warning": WRAPPED._replace(colour=WARNING_INK, fill=WARNING_TINT),
}
_HEIGHTS_PT: dict[Look, float] = {"lead": 30, "group": 20}

Spanning = tuple[Value, Style, int]


class Page:
    """Columns of these `widths`, on which cells span as many as they need."""

    def __init__(
        self, sheet: Sheet, widths: Sequence[float], sites: Sites, charges: Charges
    ) -> None:
        self.sheet, self.widths, self._sites, self._charges = sheet, widths, sites, charges
        set_widths(sheet, widths)
        set_page(sheet, sum(widths))
        self._top_pt, self._room_pt = 0.0, printed_height_pt(sum(widths))

    @contextmanager
    def kept_whole(self) -> Iterator[None]:
        """Rows added meanwhile start a printed page, if they would run over the end of this one."""
        rows, start_pt = self.sheet.rows, self.sheet.height_pt
        yield
        if self.sheet.height_pt - self._top_pt > self._room_pt:
            self.sheet.setup.row_breaks.append(Break(rows))
            self._top_pt = start_pt

    def row(self, cells: Sequence[Spanning], least_pt: float = 15) -> int:
        values: list[Value] = []
        styles: list[Style] = []
        spans, height = [], least_pt
        for value, style, span in cells:
            first = len(values)
            text = value.value if isinstance(value, Live) else value
            if isinstance(text, str) and style.wrap:
                height = max(height, height_of(text, sum(self.widths[first : first + span]), style))
            spans.append((first + 1, first + span))
            values += [value, *[None] * (span - 1)]
            styles += [style] * span
        row = self.sheet.add(values, tuple(styles), height)
        for first, last in spans:
            self.sheet.merge(first, last)
        return row

    def gap(self) -> None:
        self.sheet.add(height=_GAP_PT)

    def passage(self, text: str, style: Style) -> None:
        add_passage(self.sheet, text, style, self.widths)

    def live(self, figure: Figure) -> Live:
        source = figure.source
        if isinstance(source, Total):
            return Live(self._sites.formula(source), figure.value)
        return Live(self._charges.formula(source), figure.value)

    def table(self, table: Tabulation) -> None:
        """The last column of words takes the columns that the figures leave."""

        def add(cells: Sequence[Entry], style: Style, least_pt: float) -> None:
            words, spare = min(table.text_columns, len(cells)), len(self.widths) - len(cells)
            spanning = [
                (*self._cell(cell, style, is_text=n < words), 1 + spare * (n == words - 1))
                for n, cell in enumerate(cells)
            ]
            self.row(spanning, least_pt)

        if table.title:
            self.gap()
            self.row([(table.title, SUBTITLE, len(self.widths))], 20)
        if table.about:
            self.passage(table.about, ASIDE)
        if table.headings:
            add(table.headings, HEADING, 19)
        for cells, look in table.rows:
            add(cells, _LOOKS[look], _HEIGHTS_PT.get(look, 16))
        for note in table.notes:
            self.passage(note, ASIDE)

    def _cell(self, entry: Entry, style: Style, *, is_text: bool) -> tuple[Value, Style]:
        if isinstance(entry, Figure):
            shape = between_words(entry.before, entry.places, entry.after).number_format
            return self.live(entry), style._replace(number_format=shape, align="right", wrap=False)
        if isinstance(entry, TaxedLabel):
            formula = f'"{entry.words}"&{self._sites.tax_cells[entry.currency]}&"%"'
            return Live(formula, str(entry)), style
        return entry, style if is_text else style._replace(align="right")
