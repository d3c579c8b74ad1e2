"""The Sites sheet, a row for each site and option, and the totals that others draw from it."""

from collections.abc import Sequence

from tariffs.charges import PROJECTED
from tariffs.display import shortened, tax_name
from tariffs.documents.content import Document
from tariffs.documents.offer_table import NOT_PRICED
from tariffs.documents.summary_tables import HEADINGS, network_and_tariff
from tariffs.documents.tabulation import Measure, Total
from tariffs.documents.workbook import names
from tariffs.documents.workbook.book import Live, Sheet, Value
from tariffs.documents.workbook.charges import AMOUNT, Charges, rounded
from tariffs.documents.workbook.inputs import Inputs
from tariffs.documents.workbook.layout import Column, Listing
from tariffs.documents.workbook.styles import COUNT, MONEY, TEXT, WRAPPED, decimals
from tariffs.formulas import Input
from tariffs.quotes.priced_site import Bill

_ABOUT = "Each site's total, from its lines on the Charges sheet. Sort and filter as you like."
_NETWORK, _NOTES, _METER, _SUMMARY = "Network and tariff", "See notes", "Meter number", "Priced as"
_CURRENCY, _FUEL, _AVERAGE = "Currency", "Fuel", "Average per kWh (c or p)"
_ENERGY, _YEARS_ENERGY = "Energy (kWh)", "Energy in year {} (kWh)"
_PRESENT, _SAVING = "Present cost, as quoted", "Saving"


class Sites:
    def __init__(self, sheet: Sheet, document: Document, charges: Charges, inputs: Inputs) -> None:
        self._document, self._charges = document, charges
        self._has_options = len(document.options) > 1
        years = [year for option in document.options for year in option.years]
        projected = {year.number for year in years if year.is_projected}
        count = max((year.number for year in years), default=1)
        self._years = [f"Year {n}{PROJECTED * (n in projected)}" for n in range(1, count + 1)]
        self._years *= count > 1
        self._energies = [_YEARS_ENERGY.format(n) for n, _ in enumerate(self._years, 1)]
        # Columns that every site would leave empty are left out.
        has_numbers = any(bill.site.meter_number for bill in document.bills)
        self._has_present = any(bill.present is not None for bill in document.bills)
        width = charges.amount_width
        columns = [
            Column(names.NUMBER, 6, COUNT),
            Column(names.SITE, 20, WRAPPED),
            *[Column(names.OPTION, 12, WRAPPED)] * self._has_options,
            *[Column(_METER, 16, WRAPPED)] * has_numbers,
            Column(_CURRENCY, 10, WRAPPED),
            Column(HEADINGS["network"], width, MONEY),
            Column(HEADINGS["own"], width, MONEY),
            Column(names.SITE_TOTAL, width, MONEY._replace(bold=True)),
            *[Column(_PRESENT, width, MONEY), Column(_SAVING, width, MONEY)] * self._has_present,
            Column(_ENERGY, 15, decimals(0)),
            Column(_AVERAGE, 14, decimals(4)),
            *(Column(heading, width, MONEY) for heading in self._years),
            Column(_FUEL, 12, WRAPPED),
            Column(_NETWORK, 70, TEXT),
            Column(_SUMMARY, 40, WRAPPED),
            Column(_NOTES, 26, TEXT),
            # One formula for the energy of a long term would be longer than Excel allows.
            *(Column(heading, 16, decimals(0)) for heading in self._energies),
            # SUMIFS would take an option's name for a pattern.
            *[Column(names.OPTION_NUMBER, 0, COUNT)] * self._has_options,
        ]
        self.listing = Listing(sheet, _ABOUT, columns)
        taxed = document.priced.quote.details.tax_percent
        self.tax_cells = {
            currency: inputs.cell(Input(percent, f"{tax_name(currency)} on {currency}", "%"))
            for currency in sorted({bill.currency for bill in document.bills})
            if (percent := taxed.get(currency)) is not None
        }
        inputs.close_site(None, "Whole quote")

    def add(self, site: int) -> None:
        """Add a site's row for each option, and its lines to the Charges sheet."""
        for option, priced in enumerate(self._document.options):
            bill, currency = priced.outcomes[site - 1], ""
            values: dict[str, Value] = {
                names.NUMBER: site,
                names.SITE: bill.name,
                names.OPTION: shortened(priced.option_name),
                names.OPTION_NUMBER: option + 1,
                names.SITE_TOTAL: NOT_PRICED,
                _NOTES: self._document.notes_on(site),
            }
            if isinstance(bill, Bill):
                values, currency = values | self._price(option, site, bill), bill.currency
            self.listing.add([values.get(each.heading) for each in self.listing.columns], currency)

    def finish(self) -> None:
        self.listing.finish(_SAVING if self._has_present else _AVERAGE, locked=False)

    def formula(self, total: Total) -> str:
        def whole(measure: Measure) -> str:
            return self.formula(total._replace(measure=measure, months=12))

        if total.measure == "present":
            net, saving = total._replace(measure="net"), total._replace(measure="saving")
            return f"ROUND({self.formula(net)}+{self.formula(saving)},2)"
        if total.months != 12:
            return rounded(f"{whole(total.measure)}*12/{total.months}")
        if total.measure == "tax":
            return rounded(f"{whole('net')}*{self.tax_cells[total.currency]}/100")
        if total.measure == "gross":
            return f"ROUND({whole('net')}+{whole('tax')},2)"
        if total.measure == "average":
            return _hundredths(whole("net"), f"ROUND({self._sum(_ENERGY, total)},6)")
        if total.measure == "saving_percent":
            return _hundredths(whole("saving"), self._sum(_PRESENT, total))
        heading = (
            self._years[total.year - 1] if total.year else HEADINGS.get(total.measure, _SAVING)
        )
        return f"ROUND({self._sum(heading, total)},2)"

    def _sum(self, heading: str, total: Total) -> str:
        """By number and currency, never by row, so that the sheet may be sorted."""
        tests = (
            {names.NUMBER: str(total.site)} if total.site else {_CURRENCY: f'"{total.currency}"'}
        )
        if total.fuel:
            tests[_FUEL] = f'"{total.fuel.capitalize()}"'
        if self._has_options:
            tests[names.OPTION_NUMBER] = str(total.option + 1)
        whole = self.listing.whole
        return f"SUMIFS({whole(heading)},{','.join(f'{whole(h)},{v}' for h, v in tests.items())})"

    def _price(self, option: int, site: int, bill: Bill) -> dict[str, Value]:
        years, row = self._charges.add(option, site, bill), self.listing.sheet.rows + 1

        def cell(heading: str) -> str:
            return f"{self.listing.letters[heading]}{row}"

        network, own, total = HEADINGS["network"], HEADINGS["own"], names.SITE_TOTAL
        energies = [Live(self._charges.expression(p.energy), p.energy_kwh) for p in bill.parts]
        values: dict[str, Value] = {
            _METER: bill.site.meter_number,
            _CURRENCY: bill.currency,
            _FUEL: bill.fuel.capitalize(),
            _NETWORK: network_and_tariff(bill),
            _SUMMARY: bill.summary,
            network: Live(self._lines([(r.network, r.own) for r in years]), bill.network_total),
            own: Live(self._lines([(r.own, r.end) for r in years]), bill.own_total),
            total: Live(f"ROUND({cell(network)}+{cell(own)},2)", bill.total),
            _ENERGY: energies[0],
        }
        if self._years:
            for heading, rows, part in zip(self._years, years, bill.parts, strict=False):
                values[heading] = Live(self._lines([(rows.network, rows.end)]), part.total)
            values |= dict(zip(self._energies, energies, strict=False))
            first, last = cell(self._energies[0]), cell(self._energies[-1])
            values[_ENERGY] = Live(f"SUM({first}:{last})", bill.energy_kwh)
        if (average := bill.cents_per_kwh) is not None:
            values[_AVERAGE] = Live(_hundredths(cell(total), cell(_ENERGY)), average)
        if bill.saving is not None:
            values[_PRESENT] = bill.present
            values[_SAVING] = Live(f"ROUND({cell(_PRESENT)}-{cell(total)},2)", bill.saving)
        return values

    def _lines(self, runs: Sequence[tuple[int, int]]) -> str:
        cells = self._charges.listing.cells
        ranges = [cells(AMOUNT, first, end - 1) for first, end in runs if end > first]
        return f"ROUND(SUM({','.join(ranges)}),2)" if ranges else "0"


def _hundredths(amount: str, whole: str) -> str:
    """Cents a kWh, or a percentage."""
    return f'IF({whole}=0,"",{amount}*100/{whole})'
