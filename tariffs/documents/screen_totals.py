"""The totals of the customer's summary page, as sections for the screen."""

from collections.abc import Sequence
from decimal import Decimal

from tariffs.charges import PROJECTED, total_of
from tariffs.documents.summary_tables import (
    HEADINGS,
    Entry,
    Figure,
    Tabulation,
    total_table,
    year_tables,
)
from tariffs.quotes.priced import PricedQuote
from tariffs.quotes.priced_site import Bill, Part
from tariffs.sections import Cell, Money, Section

_ABOUT_PROJECTED = "Projected years are priced on escalated rates, which are not published."


def quote_totals(priced: PricedQuote) -> list[Section]:
    """Each currency's net, tax, gross and average; then the contract year by year."""
    tables = [total_table(priced), *year_tables(priced, len(priced.years))]
    return [_section(table) for table in tables]


def site_years(bill: Bill) -> Section:
    """Network and own charges get a column each, unless there are no own charges."""
    is_split = any(part.own for part in bill.parts)

    def amounts(parts: Sequence[Part]) -> list[Cell]:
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
    rows = [[_cell(entry) for entry in row] for row in table.rows]
    return Section(table.headings[0], table.headings, rows)


def _cell(entry: Entry) -> Cell:
    if not isinstance(entry, Figure):
        return str(entry)
    if entry.value is None:
        return None
    if entry.measure == "average":
        return Decimal(str(entry).replace(",", ""))
    return Money(entry.value, entry.currency)
