"""The first sheet: the quote on one A4 page."""

from collections.abc import Sequence
from itertools import zip_longest

from openpyxl.chart import BarChart
from openpyxl.utils import get_column_letter

from tariffs.display import money
from tariffs.documents.content import REMARKS_TITLE, Document
from tariffs.documents.look import ACCENT, MUTED, TINT, WARNING_INK, WARNING_TINT
from tariffs.documents.summary_tables import AVERAGE_PLACES, Entry, Figure, Tabulation, TaxedLabel
from tariffs.documents.workbook.book import Live, Sheet, Value
from tariffs.documents.workbook.drawings import Picture, place
from tariffs.documents.workbook.layout import add_passage, height_of, set_page, set_widths
from tariffs.documents.workbook.sites import Sites
from tariffs.documents.workbook.styles import (
    ASIDE,
    HEADING,
    PLAIN,
    PROSE,
    SUBTITLE,
    TITLE,
    WRAPPED,
    Style,
    decimals,
    in_money,
)

_COLUMNS = 7
_PT_PER_DIGIT = 5.25
_GAP_PT, _TITLE_PT, _CHART_PT, _BAR_PT = 8, 44, 36, 14
_LABEL = Style(size=9, colour=MUTED)
_PARTY = Style(size=12, bold=True, wrap=True, vertical="top")
_DAY = Style("d mmm yyyy", "right", bold=True)
_BAND = Style(fill=TINT, wrap=True)
_REMARK = Style(size=9, wrap=True)
_WARNING = _REMARK._replace(colour=WARNING_INK, fill=WARNING_TINT)

Spanning = tuple[Value, Style, int]


class Page:
    """Seven columns, on which cells span as many as they need."""

    def __init__(self, sheet: Sheet, document: Document, sites: Sites) -> None:
        self.sheet, self._sites = sheet, sites
        totals = document.priced.totals.items()
        longest = max(
            len(money(amount, currency))
            for currency, each in totals
            for amount in (each.network, each.own, each.gross)
        )
        self.widths = [max(22, longest * 1.65), *[max(14, longest * 0.9 + 2)] * (_COLUMNS - 1)]
        self._placed: dict[Figure, str] = {}
        set_widths(sheet, self.widths)

    @property
    def width_pt(self) -> float:
        return sum(self.widths) * _PT_PER_DIGIT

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

    def value(self, entry: Entry) -> Value:
        if isinstance(entry, TaxedLabel):
            return Live(f'"{entry.words}"&{self._sites.tax_cells[entry.currency]}&"%"', str(entry))
        if isinstance(entry, str):
            return entry
        return "" if entry.value is None else self.live(entry)

    def live(self, figure: Figure) -> Live:
        assert figure.value is not None
        return Live(self._sites.formula(figure, self._placed), figure.value)

    def table(self, table: Tabulation) -> None:
        spans = [1] * len(table.headings)
        spans[table.text_columns - 1] += _COLUMNS - len(spans)
        right = HEADING._replace(align="right", wrap=False, size=9)
        self.gap()
        self.row(
            [
                (heading, HEADING._replace(size=9) if n < table.text_columns else right, spans[n])
                for n, heading in enumerate(table.headings)
            ],
            17,
        )
        for row in table.rows:
            cells: list[Spanning] = []
            for n, cell in enumerate(row):
                style = _style(cell, is_text=n < table.text_columns)
                cells.append((self.value(cell), style, spans[n]))
                if isinstance(cell, Figure):
                    column = get_column_letter(sum(spans[: n + 1]))
                    self._placed[cell._replace(value=None)] = f"{column}{self.sheet.rows + 1}"
            self.row(cells, 16)


def write_front(page: Page, document: Document, alarm: Live, charts: Sequence[BarChart]) -> None:
    _letterhead(page, document)
    if document.message:
        page.gap()
        page.passage(document.message, PROSE)
    page.row([(alarm, Style(bold=True, colour="C00000"), _COLUMNS)], 16)
    for figure, words in document.headlines:
        number_format = in_money(figure.currency).number_format
        large = Style(number_format, "center", size=17, bold=True, colour=ACCENT, fill=TINT)
        page.row([(page.live(figure), large, 1), (words, _BAND, _COLUMNS - 1)], 29)
    for table in document.summary_tables:
        page.table(table)
    _charts(page, document, charts)
    if remarks := document.remarks:
        page.row([(REMARKS_TITLE, SUBTITLE, _COLUMNS)], 20)
        for remark in remarks:
            page.passage(str(remark), _WARNING if remark.warning else _REMARK)
    if document.terms:
        page.row([("Terms", SUBTITLE, _COLUMNS)], 22)
        page.passage(document.terms, ASIDE)
    page.sheet.setup.print_area = f"A1:{get_column_letter(_COLUMNS)}{page.sheet.rows}"
    set_page(page.sheet, one_page=True)


def _letterhead(page: Page, document: Document) -> None:
    row = page.row([(document.title, TITLE._replace(size=20), 5), (None, PLAIN, 2)], _TITLE_PT)
    if document.logo:
        room_pt = sum(page.widths[-2:]) * _PT_PER_DIGIT
        width_pt, height_pt = document.logo.fitted(room_pt, _TITLE_PT - 4)
        # An offset may not run past its own column.
        columns, indent_pt = divmod(room_pt - width_pt, room_pt / 2)
        picture = Picture(document.logo)
        place(picture, _COLUMNS - 1 + int(columns), row, (width_pt, height_pt), indent_pt)
        page.sheet.setup.add_image(picture)
    has_seller = document.seller or document.contact
    parties = [
        [
            ("Prepared for" if document.customer else "", _LABEL),
            ("From" if has_seller else "", _LABEL),
        ],
        [(document.customer, _PARTY), (document.seller, _PARTY)],
    ]
    parties += [[("", PLAIN), (line, _REMARK)] for line in document.contact.splitlines()]
    for party, fact in zip_longest(parties, document.facts):
        (customer, left), (seller, middle) = party or [("", PLAIN)] * 2
        label, day = fact or ("", "")
        page.row(
            [
                (customer, left, 2),
                (seller, middle, 3),
                (label, Style(colour=MUTED), 1),
                (day, _DAY, 1),
            ]
        )


def _charts(page: Page, document: Document, charts: Sequence[BarChart]) -> None:
    if not charts:
        return
    page.gap()
    height_pt = _CHART_PT + _BAR_PT * max(3, *(len(each.bars) for each in document.breakdowns))
    row = page.sheet.add(height=height_pt)
    left_pt = sum(page.widths[:3]) * _PT_PER_DIGIT if len(charts) > 1 else page.width_pt
    for chart, (column, width_pt) in zip(
        charts, ((1, left_pt), (4, page.width_pt - left_pt)), strict=False
    ):
        place(chart, column, row, (width_pt - 2, height_pt - 2))
        page.sheet.setup.add_chart(chart)


def _style(cell: Entry, *, is_text: bool) -> Style:
    if not isinstance(cell, Figure):
        return WRAPPED if is_text else WRAPPED._replace(align="right", colour=MUTED)
    if cell.measure == "average":
        return decimals(AVERAGE_PLACES)
    return in_money(cell.currency)._replace(bold=cell.measure in ("net", "gross"))
