"""Puts the sheets of a workbook together."""

from collections.abc import Sequence
from typing import IO

from openpyxl.chart import BarChart

from tariffs.documents.content import Document
from tariffs.documents.tabulation import Total, amount_figure
from tariffs.documents.workbook import names
from tariffs.documents.workbook.book import MOST_ROWS, Book, Live, too_many_rows
from tariffs.documents.workbook.charges import AMOUNT, BAR, Charges
from tariffs.documents.workbook.drawings import bar_chart
from tariffs.documents.workbook.findings import write_findings
from tariffs.documents.workbook.front import front_widths, write_front, write_site_tables
from tariffs.documents.workbook.inputs import SOURCE, Inputs, Rates, alarm
from tariffs.documents.workbook.page import Page
from tariffs.documents.workbook.sites import Sites
from tariffs.documents.workbook.stored import stored_rows
from tariffs.documents.workbook.styles import HEADING, PLAIN, TEXT, TITLE, closing, in_money
from tariffs.errors import InputError
from tariffs.quotes.priced import PricedQuote, Progress
from tariffs.sections import Section

# Of the steps that progress is told in, the sites take these and packing the file takes the rest.
_STEPS, _SITE_STEPS = 1000, 750
_NO_NOTES = Section(names.NOTES, ["There are none"], [])


def write_quote(
    priced: PricedQuote, sections: Sequence[Section], file: IO[bytes], progress: Progress
) -> None:
    document = Document(priced)
    priced = document.priced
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
            if document.site_tables:  # Nobody reads through the inputs of a larger quote.
                charges.arrange_inputs(site)
            sites.add(site)
            inputs.close_site(site, outcome.name)
            if site % 20 == 0:
                progress(_SITE_STEPS * site // len(priced.outcomes), _STEPS)
        sites.finish()
        charges.listing.finish(AMOUNT, frozen_columns=3 + (len(document.options) > 1))
        inputs.listing.finish(names.AS_QUOTED)
        rates.listing.finish(SOURCE)

        breakdown = Page(sheet[names.BREAKDOWN], (50, 24), sites, charges)
        charts = _write_breakdown(breakdown, document, charges)
        front = Page(sheet[names.QUOTE], front_widths(document), sites, charges)
        write_front(front, document, alarm(inputs, rates), charts)
        write_site_tables(sheet[names.BY_SITE], document, sites, charges)
        write_findings(sheet[names.NOTES], document.appendices() or [_NO_NOTES])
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
    """The figures behind the charts."""
    sheet, whole, charts = page.sheet, charges.listing.whole, []
    page.row([(sheet.name, TITLE, 2)], 26)
    for breakdown in document.breakdowns:
        currency, style = breakdown.currency, in_money(breakdown.currency)
        page.gap()
        headings = [(breakdown.title, HEADING, 1), (AMOUNT, HEADING._replace(align="right"), 1)]
        first = page.row(headings, 17) + 1
        amount = document.priced.totals[currency].net
        net = page.live(amount_figure(amount, Total("net", 0, currency), currency))
        formulas = [
            f"ROUND(SUMIFS({whole(AMOUNT)},{whole(BAR)},{charges.bars[currency, name]}),2)"
            for name in breakdown.largest
        ]
        formulas.append(f"ROUND({net.formula}-SUM(B{first}:B{first + len(formulas) - 1}),2)")
        for (name, amount), formula in zip(breakdown.bars, formulas, strict=False):
            page.row([(name, TEXT, 1), (Live(formula, amount), style, 1)])
        columns = (f"{sheet.name}!${letter}${first}:${letter}${sheet.rows}" for letter in "AB")
        charts.append(bar_chart(breakdown, *columns))
        page.row([(names.SITE_TOTAL, closing(TEXT), 1), (net, closing(style), 1)])
    return charts
