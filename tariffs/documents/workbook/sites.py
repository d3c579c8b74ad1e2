"""The Sites sheet, a row for each site, and the totals that the first page draws from it."""

from collections.abc import Sequence

from tariffs.charges import PROJECTED
from tariffs.documents.content import Document
from tariffs.documents.summary_tables import (
    AVERAGE_PLACES,
    HEADINGS,
    Figure,
    Measure,
    network_and_tariff,
)
from tariffs.documents.workbook import names
from tariffs.documents.workbook.book import Live, Sheet, Value
from tariffs.documents.workbook.charges import AMOUNT, Charges, rounded
from tariffs.documents.workbook.inputs import Inputs
from tariffs.documents.workbook.layout import Column, Listing
from tariffs.documents.workbook.styles import (
    COUNT,
    MONEY,
    WRAPPED,
    decimals,
)
from tariffs.formulas import Input
from tariffs.quotes.priced import Outcome
from tariffs.quotes.priced_site import Bill

_ABOUT = "Each site's total, from its lines on the Charges sheet. Sort and filter as you like."
_NETWORK, _NOTES = "Network and tariff", "See notes"
_CURRENCY, _ENERGY, _YEARS_ENERGY = "Currency", "Energy (kWh)", "Energy in year {} (kWh)"


class Sites:
    def __init__(self, sheet: Sheet, document: Document, charges: Charges, inputs: Inputs) -> None:
        self._document, self._charges = document, charges
        self._entries = document.priced.quote.sites
        years = document.priced.years
        self._years = {
            year.number: f"Year {year.number}{PROJECTED * year.is_projected}"
            for year in (years if len(years) > 1 else ())
        }
        # Columns that every site would leave empty are left out.
        self._has_meters = any(entry.meter is not None for entry in self._entries)
        self._has_numbers = any(bill.site.meter_number for bill in document.priced.bills)
        width = charges.amount_width
        columns = [
            Column(names.NUMBER, 7, COUNT),
            Column(names.SITE, 22, WRAPPED),
            *[Column("Meter number", 18, WRAPPED)] * self._has_numbers,
            Column(_NETWORK, 34, WRAPPED),
            Column(_CURRENCY, 10, WRAPPED),
            Column(HEADINGS["network"], width, MONEY),
            Column(HEADINGS["own"], width, MONEY),
            Column(names.SITE_TOTAL, width, MONEY._replace(bold=True)),
            Column(_ENERGY, 16, decimals(0)),
            Column(HEADINGS["average"], 12, decimals(AVERAGE_PLACES)),
            *(Column(heading, width, MONEY) for heading in self._years.values()),
            Column("Priced as", 28, WRAPPED),
            *[Column("Meter file", 20, WRAPPED)] * self._has_meters,
            Column(_NOTES, 12, WRAPPED),
            # One formula for the energy of a long term would be longer than Excel allows.
            *(Column(_YEARS_ENERGY.format(year), 16, decimals(0)) for year in self._years),
        ]
        self.listing = Listing(sheet, _ABOUT, columns)
        self.tax_cells = {
            currency: inputs.cell(Input(totals.tax_percent, f"VAT or GST on {currency}", "%"))
            for currency, totals in document.priced.totals.items()
            if totals.tax_percent is not None
        }
        inputs.close_site(None, "Whole quote")

    def add(self, site: int, outcome: Outcome) -> None:
        """Add a site's row, and its lines to the Charges sheet."""
        values: list[Value] = [site, outcome.name]
        notes, meter = self._document.notes_on(site), self._entries[site - 1].meter
        if not isinstance(outcome, Bill):
            said = {_NETWORK: "Not priced", _NOTES: notes}
            self.listing.add([*values, *(said.get(c.heading) for c in self.listing.columns[2:])])
            return
        values += [outcome.site.meter_number] * self._has_numbers
        values += [network_and_tariff(outcome), outcome.currency, *self._amounts(site, outcome)]
        values.append(outcome.summary)
        values += [None if meter is None else meter.file_name] * self._has_meters
        values += [notes, *(self._energies(outcome) if self._years else ())]
        self.listing.add(values, outcome.currency)

    def finish(self) -> None:
        self.listing.finish(unprinted=len(self._years), locked=False)

    def formula(self, figure: Figure, placed: dict[Figure, str]) -> str:
        """`placed` gives the cells of figures already on the page, without their values."""

        def part(measure: Measure) -> str:
            other = figure._replace(value=None, measure=measure)
            return placed.get(other) or f"({self.formula(other, placed)})"

        if figure.measure == "tax":
            return rounded(f"{part('net')}*{self.tax_cells[figure.currency]}/100")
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
            self._energy(bill, row),
            None if average is None else Live(_average(total, energy), average),
            *by_year,
        ]

    def _energies(self, bill: Bill) -> list[Live]:
        return [Live(self._charges.expression(p.energy), p.energy_kwh) for p in bill.parts]

    def _energy(self, bill: Bill, row: int) -> Live:
        if not self._years:
            return self._energies(bill)[0]
        first, *_, last = (self.listing.letters[_YEARS_ENERGY.format(n)] for n in self._years)
        return Live(f"SUM({first}{row}:{last}{row})", bill.energy_kwh)

    def _lines(self, runs: Sequence[tuple[int, int]]) -> str:
        cells = self._charges.listing.cells
        ranges = [cells(AMOUNT, first, end - 1) for first, end in runs if end > first]
        return f"ROUND(SUM({','.join(ranges)}),2)" if ranges else "0"


def _average(amount: str, energy_kwh: str) -> str:
    return f'IF({energy_kwh}=0,"",{amount}*100/{energy_kwh})'
