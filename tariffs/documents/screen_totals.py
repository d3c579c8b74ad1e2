"""The totals of the customer's documents, as sections for the screen."""

from collections.abc import Sequence

from tariffs.charges import PROJECTED, total_of
from tariffs.documents.offer_table import offer_table
from tariffs.documents.summary_tables import HEADINGS, term_table
from tariffs.documents.tabulation import Entry, Figure, Tabulation, Total
from tariffs.quotes.priced import PricedQuote
from tariffs.quotes.priced_site import Bill, BillYear
from tariffs.sections import Cell, Money, Section

_ABOUT_PROJECTED = "Projected years are priced on escalated rates, which are not published."


def quote_totals(priced: PricedQuote) -> list[Section]:
    """The options side by side; then the whole term, with its years and tax."""
    options = priced.options
    return [_section(table) for table in (offer_table(options), term_table(options)) if table.rows]


def site_years(bill: Bill) -> Section:
    """Network and own charges get a column each, unless there are no own charges."""
    is_split = any(part.own for part in bill.parts)

    def amounts(parts: Sequence[BillYear]) -> list[Cell]:
        network = total_of([line for part in parts for line in part.network])
        own = total_of([line for part in parts for line in part.own])
        return [Money(each, bill.currency) for each in [network, own] * is_split + [network + own]]

    rows = [
        [f"Year {year}{PROJECTED * part.is_projected}", str(part.days), *amounts([part])]
        for year, part in enumerate(bill.parts, 1)
    ]
    headings = ["This site", "Dates", *["Network", "Own"] * is_split, HEADINGS["net"]]
    notes = [_ABOUT_PROJECTED] * any(part.is_projected for part in bill.parts)
    return Section("Year by year", headings, rows, [["Term", None, *amounts(bill.parts)]], notes)


def _section(table: Tabulation) -> Section:
    count = max(len(row.cells) for row in table.rows)
    rows = [[*map(_cell, row.cells), *[None] * (count - len(row.cells))] for row in table.rows]
    headings = table.headings or ["", "Amount"]
    return Section(table.title, [table.title or headings[0], *headings[1:]], rows)


def _cell(entry: Entry) -> Cell:
    if isinstance(entry, Figure) and isinstance(entry.source, Total) and not entry.after:
        return Money(entry.value, entry.source.currency)
    return str(entry)
