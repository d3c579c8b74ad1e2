"""The sheets that the customer reads first: the offer, and each site's short table."""

from collections.abc import Iterable, Sequence
from contextlib import nullcontext
from itertools import zip_longest

from openpyxl.chart import BarChart
from openpyxl.utils import get_column_letter

from tariffs.documents.branding import MUTED
from tariffs.documents.content import MOST_SITE_TABLES, Document
from tariffs.documents.tabulation import Figure, Tabulation
from tariffs.documents.workbook.book import Live, Sheet
from tariffs.documents.workbook.charges import Charges
from tariffs.documents.workbook.drawings import Picture, place
from tariffs.documents.workbook.page import Page
from tariffs.documents.workbook.sites import Sites
from tariffs.documents.workbook.styles import ASIDE, PLAIN, PROSE, TITLE, Style

_PT_PER_DIGIT, _PAGE_DIGITS = 5.25, 110
_TITLE_PT, _CHART_PT, _BAR_PT = 44, 40, 16
_PARTY = Style(size=12, bold=True, wrap=True, vertical="top")
_DAY = Style("d mmm yyyy", "right", bold=True)


def front_widths(document: Document) -> list[float]:
    """Two columns of words, then one for each option; at least three, for the letterhead."""
    figures = _figure_widths(
        [*document.first_page, *document.totals], max(3, len(document.options))
    )
    widest = max(16 if figures[4:] else 19, *figures)
    words = max(30, _PAGE_DIGITS - widest * len(figures))
    return [words * 0.6, words * 0.4, *[widest] * len(figures)]


def write_front(page: Page, document: Document, alarm: Live, charts: Sequence[BarChart]) -> None:
    _letterhead(page, document)
    if document.message:
        page.gap()
        page.passage(document.message, PROSE)
    page.row([(alarm, Style(bold=True, colour="C00000"), len(page.widths))], 16)
    for table in document.first_page:
        page.table(table)
    for chart, breakdown in zip(charts, document.breakdowns, strict=True):
        height_pt = _CHART_PT + _BAR_PT * max(3, len(breakdown.bars))
        size_pt = (sum(page.widths) * _PT_PER_DIGIT - 2, height_pt - 2)
        with page.kept_whole():
            page.gap()
            place(chart, 1, page.sheet.add(height=height_pt), size_pt)
        page.sheet.setup.add_chart(chart)
    for table in (*document.totals, *document.terms):
        # Each of these formulas reads the whole Sites sheet, which says the same.
        if len(table.rows) <= MOST_SITE_TABLES:
            with page.kept_whole():
                page.table(table)
    page.sheet.setup.print_area = f"A1:{get_column_letter(len(page.widths))}{page.sheet.rows}"


def write_site_tables(sheet: Sheet, document: Document, sites: Sites, charges: Charges) -> None:
    tables = document.site_tables
    count = max((len(table.headings) - 1 for table in tables), default=3)
    page = Page(sheet, [30, *_figure_widths(tables, count)], sites, charges)
    page.row([(sheet.name, TITLE, len(page.widths))], 26)
    page.passage(document.about_site_tables, ASIDE)
    for position, table in enumerate(tables):
        with page.kept_whole() if position else nullcontext():
            page.table(table)


def _figure_widths(tables: Iterable[Tabulation], count: int) -> list[float]:
    """For the last `count` columns. Excel shows a figure that does not fit as ###."""
    widths = [14.0] * count
    for cells, look in (row for table in tables for row in table.rows):
        for column, cell in zip(reversed(range(count)), reversed(cells), strict=False):
            if isinstance(cell, Figure):
                digits = len(str(cell)) * (1.15 if look == "lead" else 0.85) + 2.5
                widths[column] = max(widths[column], digits)
    return widths


def _letterhead(page: Page, document: Document) -> None:
    count = len(page.widths)
    row = page.row(
        [(document.title, TITLE._replace(size=22), count - 2), (None, PLAIN, 2)], _TITLE_PT
    )
    if document.logo:
        room_pt = sum(page.widths[-2:]) * _PT_PER_DIGIT
        width_pt, height_pt = document.logo.fitted(room_pt, _TITLE_PT - 4)
        # An offset may not run past its own column.
        columns, indent_pt = divmod(room_pt - width_pt, room_pt / 2)
        picture = Picture(document.logo)
        place(picture, count - 1 + int(columns), row, (width_pt, height_pt), indent_pt)
        page.sheet.setup.add_image(picture)
    page.passage(document.subject, ASIDE._replace(size=12))
    page.gap()
    has_seller = document.seller or document.contact
    parties = [
        [("Prepared for" * bool(document.customer), ASIDE), ("From" * bool(has_seller), ASIDE)],
        [(document.customer, _PARTY), (document.seller, _PARTY)],
    ]
    parties += [[("", PLAIN), (line, PROSE)] for line in document.contact.splitlines()]
    spans = (1, 2) if count == 5 else (2, count - 4)
    for party, fact in zip_longest(parties, document.facts):
        (customer, left), (seller, middle) = party or [("", PLAIN)] * 2
        label, day = fact or ("", "")
        dated = [(label, Style(align="right", colour=MUTED), 1), (day, _DAY, 1)]
        page.row([(customer, left, spans[0]), (seller, middle, spans[1]), *dated])
