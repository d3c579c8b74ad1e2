"""The tables of a quote's summary page."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from decimal import Decimal
from typing import Literal, NamedTuple

from tariffs.catalogue.names import network_name
from tariffs.charges import NOTHING, PROJECTED
from tariffs.display import fixed, money, number, shortened
from tariffs.operators.tables import Table
from tariffs.periods import Span
from tariffs.quotes.priced import PricedQuote
from tariffs.quotes.priced_site import Bill, average_of

Measure = Literal["network", "own", "net", "tax", "gross", "average"]
HEADINGS: dict[Measure, str] = {
    "network": "Network charges",
    "own": "Our charges",
    "net": "Total before tax",
    "tax": "VAT or GST",
    "gross": "Total with tax",
    "average": "Average c/kWh",
}
AVERAGE_PLACES = 4
MOST_SITES = 8
_CURRENCIES_ABREAST = 3
_NO_AVERAGE = "by site only"


class Figure(NamedTuple):
    """A total that says what it sums, so that the workbook can make it a formula.

    It covers one `site`, or the currency's sites `without` some; in some `years`, or in all.
    """

    value: Decimal | None
    currency: str
    measure: Measure
    site: int | None = None
    without: tuple[int, ...] = ()
    years: tuple[int, ...] = ()

    def __str__(self) -> str:
        if self.value is None:
            return ""
        if self.measure == "average":
            return fixed(self.value, AVERAGE_PLACES)
        return money(self.value, self.currency)


class TaxedLabel(NamedTuple):
    """Words that end with a currency's rate of tax, which the workbook keeps live."""

    words: str
    currency: str
    percent: Decimal

    def __str__(self) -> str:
        return f"{self.words}{number(self.percent)}%"


Entry = str | TaxedLabel | Figure


class Tabulation(NamedTuple):
    """Each row has `text_columns` cells of words, then figures."""

    headings: Sequence[str]
    rows: Sequence[Sequence[Entry]]
    text_columns: int


def total_table(priced: PricedQuote) -> Tabulation:
    has_tax = any(totals.tax_percent is not None for totals in priced.totals.values())
    taxes: list[Measure] = ["tax", "gross"] if has_tax else []
    measures: list[Measure] = [*_parts(priced), "net", *taxes, "average"]
    rows = []
    for currency, totals in priced.totals.items():
        percent = totals.tax_percent
        label = f"Network charges in {currency}" if not _parts(priced) else f"In {currency}"
        row: list[Entry] = [
            label if percent is None else TaxedLabel(f"{label}, tax at ", currency, percent)
        ]
        for measure in measures:
            if measure in taxes and percent is None:
                row.append("not included" if measure == "tax" else "")
            elif measure == "average":
                average = average_of([bill for bill in priced.bills if bill.currency == currency])
                row.append(_NO_AVERAGE if average is None else Figure(average, currency, measure))
            else:
                row.append(Figure(getattr(totals, measure), currency, measure))
        rows.append(row)
    return Tabulation(["Totals", *(HEADINGS[measure] for measure in measures)], rows, 1)


def year_tables(priced: PricedQuote, most_rows: int) -> list[Tabulation]:
    """Net totals by contract year. The last row takes all the years that do not fit."""
    years, currencies = priced.years, list(priced.totals)
    if len(years) < 2:
        return []
    runs = [[year] for year in years[: most_rows - 1]] + [years[most_rows - 1 :]]
    tables = []
    for start in range(0, len(currencies), _CURRENCIES_ABREAST):
        abreast, rows = currencies[start : start + _CURRENCIES_ABREAST], []
        for run in filter(None, runs):
            numbers = tuple(year.number for year in run)
            name = f"Years {numbers[0]} to {numbers[-1]}" if run[1:] else f"Year {numbers[0]}"
            row: list[Entry] = [
                name + PROJECTED * any(year.is_projected for year in run),
                str(Span(run[0].days.first, run[-1].days.last)),
            ]
            for currency in abreast:
                net = sum([year.net[currency] for year in run], NOTHING)
                row.append(Figure(net, currency, "net", years=numbers))
            rows.append(row)
        headings = ["Year by year", "Dates", *(f"{each} before tax" for each in abreast)]
        tables.append(Tabulation(headings, rows, 2))
    return tables


def site_table(priced: PricedQuote) -> Tabulation:
    """Every site; or the largest of each currency, and one row for its others."""
    measures: list[Measure] = [*_parts(priced), "net", "average"]
    bills = {n: bill for n, bill in enumerate(priced.outcomes, 1) if isinstance(bill, Bill)}
    fits = len(bills) <= MOST_SITES
    rows = [_site_row(n, bill, measures) for n, bill in bills.items()] if fits else []
    for currency in () if fits else priced.totals:
        sites = [n for n, bill in bills.items() if bill.currency == currency]
        sites.sort(key=lambda n: -abs(bills[n].total))
        room = max(1, MOST_SITES // len(priced.totals))
        shown = tuple(sites if len(sites) <= room else sites[: room - 1])
        rows += [_site_row(n, bills[n], measures) for n in shown]
        if others := [bills[n] for n in sites[len(shown) :]]:
            sums = _sums(others)
            rows.append(
                [
                    f"{len(others):,} {'other ' * bool(shown)}sites in {currency}",
                    "Each is listed under “Sites”",
                    *(Figure(sums[each], currency, each, without=shown) for each in measures),
                ]
            )
    headings = ["Sites" if fits else "Largest sites", "Network and tariff"]
    return Tabulation([*headings, *(HEADINGS[measure] for measure in measures)], rows, 2)


def network_and_tariff(bill: Bill) -> str:
    """Each network that a site pays, with its tariff, or its first and last under a term."""
    by_network: dict[str, list[Table]] = defaultdict(list)
    for table in bill.tables:
        by_network[network_name(table)].append(table)
    return "; ".join(f"{name}, {_run(name, tables)}" for name, tables in by_network.items())


def _run(network: str, tables: Sequence[Table]) -> str:
    first, last = (t.tariff.removeprefix(f"{network} ") for t in (tables[0], tables[-1]))
    counts = Counter(table.title.removeprefix(table.tariff).strip("() ") for table in tables)
    marks = [f"{'partly ' * (n < len(tables))}{mark}" for mark, n in counts.items() if mark]
    run = f"{first} to {last}" if tables[1:] else first
    return f"{run} ({', '.join(marks)})" if marks else run


def _parts(priced: PricedQuote) -> list[Measure]:
    """Network and own charges get a column each, unless there are no own charges."""
    return ["network", "own"] if any(bill.supply.rates for bill in priced.bills) else []


def _site_row(site: int, bill: Bill, measures: Sequence[Measure]) -> list[Entry]:
    sums = _sums([bill])
    return [
        shortened(bill.name, 50),
        shortened(network_and_tariff(bill), 130),
        *(Figure(sums[measure], bill.currency, measure, site) for measure in measures),
    ]


def _sums(bills: Sequence[Bill]) -> dict[Measure, Decimal | None]:
    network = sum([bill.network_total for bill in bills], NOTHING)
    own = sum([bill.own_total for bill in bills], NOTHING)
    return {"network": network, "own": own, "net": network + own, "average": average_of(bills)}
