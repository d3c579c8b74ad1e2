"""Puts the sheets of a workbook together."""

from collections.abc import Sequence
from typing import IO

from openpyxl.chart import BarChart

from tariffs.documents.content import Document
from tariffs.documents.summary_tables import Figure
from tariffs.documents.workbook import names
from tariffs.documents.workbook.book import MOST_ROWS, Book, Live, too_many_rows
from tariffs.documents.workbook.charges import AMOUNT, BAR, Charges
from tariffs.documents.workbook.drawings import bar_chart
from tariffs.documents.workbook.findings import write_findings
from tariffs.documents.workbook.front import Page, write_front
from tariffs.documents.workbook.inputs import Inputs, Rates, alarm
from tariffs.documents.workbook.layout import set_page
from tariffs.documents.workbook.sites import Sites
from tariffs.documents.workbook.stored import stored_rows
from tariffs.documents.workbook.styles import HEADING, PLAIN, TEXT, TITLE, closing, in_money
from tariffs.errors import InputError
from tariffs.quotes.customer_copy import customer_copy
from tariffs.quotes.priced import PricedQuote, Progress
from tariffs.sections import Section

# Of the steps that progress is told in, the sites take these and packing the file takes the rest.
_STEPS, _SITE_STEPS = 1000, 750


def write_quote(
    priced: PricedQuote, sections: Sequence[Section], file: IO[bytes], progress: Progress
) -> None:
    priced = customer_copy(priced.showing(0))
    document = Document(priced)
    if document.line_count > MOST_ROWS:
        raise too_many_rows(names.CHARGES)
    progress(0, _STEPS)
    with Book(document.footer) as book:
        book.describe(document.title, document.seller)
        sheet = {name: book.sheet(name) for name in names.SHEETS}
        inputs, rates = Inputs(sheet[names.INPUTS]), Rates(sheet[names.RATES])
        charges = Charges(sheet[names.CHARGES], document, inputs, rates)
        sites = Sites(sheet[names.SITES], document, charges, inputs)
        for site, outcome in enumerate(priced.outcomes, 1):
            sites.add(site, outcome)
            inputs.close_site(site, outcome.name)
            if site % 20 == 0:
                progress(_SITE_STEPS * site // len(priced.outcomes), _STEPS)
        sites.finish()
        charges.listing.finish(frozen_columns=3, unprinted=2)
        inputs.listing.finish()
        rates.listing.finish()

        charts = _write_breakdown(Page(sheet[names.BREAKDOWN], document, sites), document, charges)
        front = Page(sheet[names.QUOTE], document, sites)
        write_front(front, document, alarm(inputs, rates), charts)
        write_findings(sheet[names.NOTES], document.appendices())
        for row in stored_rows(priced):
            sheet[names.STORED].add(row, (PLAIN,) * len(row))
        sheet[names.STORED].setup.sheet_state = "hidden"
        for section in sections:
            write_findings(book.sheet(section.title), [section])
        rest = _STEPS - _SITE_STEPS
        book.save(file, lambda share: progress(_SITE_STEPS + int(share * rest), _STEPS))


def write_sections(sections: Sequence[Section], file: IO[bytes]) -> None:
    if not sections:
        raise InputError("There is nothing to save yet.")
    with Book() as book:
        book.describe("", "")
        for section in sections:
            write_findings(book.sheet(section.title), [section])
        book.save(file)


def _write_breakdown(page: Page, document: Document, charges: Charges) -> list[BarChart]:
    """The figures behind the charts, and the years of a term too long for the first page."""
    sheet, whole, charts = page.sheet, charges.listing.whole, []
    page.row([(sheet.name, TITLE, 3)], 26)
    for breakdown in document.breakdowns:
        currency, style = breakdown.currency, in_money(breakdown.currency)
        page.gap()
        headings = [(breakdown.title, HEADING, 2), (AMOUNT, HEADING._replace(align="right"), 1)]
        first = page.row(headings, 17) + 1
        net = page.live(Figure(document.priced.totals[currency].net, currency, "net"))
        formulas = [
            f"ROUND(SUMIFS({whole(AMOUNT)},{whole(BAR)},{charges.bars[currency, name]}),2)"
            for name in breakdown.largest
        ]
        formulas.append(f"ROUND({net.formula}-SUM(C{first}:C{first + len(formulas) - 1}),2)")
        for (name, amount), formula in zip(breakdown.bars, formulas, strict=False):
            page.row([(name, TEXT, 2), (Live(formula, amount), style, 1)])
        columns = (f"{sheet.name}!${letter}${first}:${letter}${sheet.rows}" for letter in "AC")
        charts.append(bar_chart(breakdown, *columns))
        page.row([(names.SITE_TOTAL, closing(TEXT), 2), (net, closing(style), 1)])
    for table in document.every_year:
        page.table(table)
    set_page(sheet)
    return charts
