"""The Sites sheet, a row for each site, and the totals that the first page draws from it."""

from collections import defaultdict
from collections.abc import Sequence

from tariffs.charges import NOTHING
from tariffs.formulas import Input
from tariffs.quotes.bills import Bill
from tariffs.quotes.document import Document
from tariffs.quotes.document_tables import AVERAGE_PLACES, HEADINGS, Figure
from tariffs.quotes.priced import Outcome
from tariffs.spreadsheets.workbook import names
from tariffs.spreadsheets.workbook.book import Live, Sheet, Value
from tariffs.spreadsheets.workbook.charges import AMOUNT, Charges, rounded
from tariffs.spreadsheets.workbook.inputs import Inputs
from tariffs.spreadsheets.workbook.layout import Column, Listing
from tariffs.spreadsheets.workbook.styles import (
    ALERT,
    COUNT,
    QUIET,
    TEXT,
    WRAPPED,
    decimals,
    in_money,
)

_ABOUT = "Each site's total, from its lines on the Charges sheet. Sort and filter as you like."
_CURRENCY, _ENERGY = "Currency", "Energy (kWh)"
_MONEY = decimals(2)


class Sites:
    def __init__(self, sheet: Sheet, document: Document, charges: Charges, inputs: Inputs) -> None:
        self._charges, self._entries = charges, document.priced.quote.sites
        years = document.priced.years
        self._years = {
            year.number: f"Year {year.number}{' (projected)' * year.is_projected}"
            for year in (years if len(years) > 1 else ())
        }
        columns = [
            Column(names.NUMBER, 7, COUNT),
            Column(names.SITE, 26, WRAPPED),
            Column("Network", 20, WRAPPED),
            Column(_CURRENCY, 11, TEXT),
            Column(HEADINGS["network"], 17, _MONEY),
            Column(HEADINGS["own"], 17, _MONEY),
            Column(names.SITE_TOTAL, 17, _MONEY._replace(bold=True)),
            Column(_ENERGY, 15, decimals(0)),
            Column(HEADINGS["average"], 12, decimals(AVERAGE_PLACES)),
            *(Column(heading, 17, _MONEY) for heading in self._years.values()),
            Column(names.TARIFF, 24, WRAPPED),
            Column("Priced as", 36, WRAPPED),
            Column("Meter number", 18, WRAPPED),
            Column("Meter file", 20, QUIET),
            Column("See notes", 14, WRAPPED),
        ]
        self.listing = Listing(sheet, _ABOUT, columns)
        self._notes: dict[int, list[str]] = defaultdict(list)
        for position, note in enumerate(document.notes, 1):
            for site in note.sites:
                self._notes[site].append(str(position))
        self._tax_cells = {
            currency: inputs.cell(Input(totals.tax_percent, f"VAT or GST on {currency}", "%"))
            for currency, totals in document.priced.totals.items()
            if totals.tax_percent is not None
        }
        inputs.close_site(None, "Whole quote")

    def add(self, site: int, outcome: Outcome) -> None:
        """Add a site's row, and its lines to the Charges sheet."""
        listing, notes = self.listing, ", ".join(self._notes[site])
        if not isinstance(outcome, Bill):
            blanks = [None] * (len(listing.columns) - 4)
            styles = (*listing.styles[:2], ALERT, *listing.styles[3:])
            listing.sheet.add([site, outcome.name, "Not priced", *blanks, notes], styles)
            return
        meter, money = self._entries[site - 1].meter, in_money(outcome.currency).number_format
        values = [
            *(site, outcome.name, outcome.operator.name, outcome.currency),
            *self._amounts(site, outcome),
            *(outcome.tariff_text, outcome.summary, outcome.site.meter_number),
            None if meter is None else meter.file_name,
            notes,
        ]
        styles = tuple(
            style._replace(number_format=money)
            if style.number_format == _MONEY.number_format
            else style
            for style in listing.styles
        )
        listing.sheet.add(values, styles)

    def formula(self, figure: Figure, placed: dict[Figure, str]) -> str:
        """`placed` gives the cells of figures already on the page, without their values."""

        def part(measure: str) -> str:
            other = figure._replace(value=None, measure=measure)  # type: ignore[arg-type]
            return placed.get(other) or f"({self.formula(other, placed)})"

        if figure.measure == "tax":
            return rounded(f"{part('net')}*{self._tax_cells[figure.currency]}/100")
        if figure.measure == "gross":
            return f"ROUND({part('net')}+{part('tax')},2)"
        if figure.measure == "average":
            return _average(part("net"), f"ROUND({self._sum(_ENERGY, figure)},6)")
        headings = [self._years[year] for year in figure.years] or [HEADINGS[figure.measure]]
        return f"ROUND({'+'.join(self._sum(heading, figure) for heading in headings)},2)"

    def _sum(self, heading: str, figure: Figure) -> str:
        """By number and currency, never by row, so that the sheet may be sorted."""
        whole = self.listing.whole
        tests = [whole(_CURRENCY), f'"{figure.currency}"']
        for site in figure.without:
            tests += [whole(names.NUMBER), f'"<>{site}"']
        if figure.site:
            tests = [whole(names.NUMBER), str(figure.site)]
        return f"SUMIFS({whole(heading)},{','.join(tests)})"

    def _amounts(self, site: int, bill: Bill) -> list[Value]:
        years, row = self._charges.add(site, bill), self.listing.sheet.rows + 1
        network, own, total, energy = (
            f"{self.listing.letters[heading]}{row}"
            for heading in (HEADINGS["network"], HEADINGS["own"], names.SITE_TOTAL, _ENERGY)
        )
        average = bill.cents_per_kwh
        by_year = [
            Live(self._lines([(rows.network, rows.end)]), part.total)
            for rows, part in zip(years, bill.parts, strict=True)
            if self._years
        ]
        return [
            Live(self._lines([(rows.network, rows.own) for rows in years]), bill.network_total),
            Live(self._lines([(rows.own, rows.end) for rows in years]), bill.own_total),
            Live(f"ROUND({network}+{own},2)", bill.total),
            self._energy(bill),
            Live(_average(total, energy), "" if average is None else average),
            *by_year,
        ]

    def _energy(self, bill: Bill) -> Value:
        return bill.energy_kwh or NOTHING

    def _lines(self, runs: Sequence[tuple[int, int]]) -> str:
        cells = self._charges.listing.cells
        ranges = [cells(AMOUNT, first, end - 1) for first, end in runs if end > first]
        return f"ROUND(SUM({','.join(ranges)}),2)" if ranges else "0"


def _average(amount: str, energy_kwh: str) -> str:
    return f'IF({energy_kwh}=0,"",{amount}*100/{energy_kwh})'
