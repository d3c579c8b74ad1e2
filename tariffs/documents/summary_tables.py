"""The tables after the offer: the whole term year by year, and every site's cost."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from tariffs.catalogue.names import network_name
from tariffs.charges import NOTHING, PROJECTED, to_cents
from tariffs.display import number, shortened, tax_name
from tariffs.documents.offer_table import (
    NOT_PRICED,
    Options,
    compared_months,
    cost_name,
    currencies_of,
    option_headings,
)
from tariffs.documents.tabulation import (
    Entry,
    Measure,
    Row,
    Tabulation,
    TaxedLabel,
    Total,
    amount_figure,
)
from tariffs.operators.tables import Table
from tariffs.periods import day_text
from tariffs.quotes.priced_site import Bill

HEADINGS: dict[Measure, str] = {
    "network": "Network and levies",
    "own": "Our charges",
    "net": "Total before tax",
}


def term_table(options: Options) -> Tabulation:
    """It has no rows where it would only repeat the cost a year."""
    currencies, rows = currencies_of(options), list[Row]()
    is_term = any(each.conditions.term for each in options)
    for currency in currencies:
        parts = [*_year_rows(options, currency)]
        tax, percent = tax_name(currency), options[0].quote.details.tax_percent.get(currency)
        every = [each.totals[currency] for each in options if currency in each.totals]
        parts.append(Row([f"Total before {tax}", *_totals(options, currency, "net")], "total"))
        if any(totals.own and totals.network for totals in every):
            others = "levies" if options[0].quote.details.all_in else "network charges and levies"
            parts += [
                Row(["of which our charges", *_totals(options, currency, "own")], "quiet"),
                Row([f"of which {others}", *_totals(options, currency, "network")], "quiet"),
            ]
        if percent is not None:
            label = TaxedLabel(f"{tax} at ", currency, percent)
            parts += [
                Row([label, *_totals(options, currency, "tax")]),
                Row([f"Total with {tax}", *_totals(options, currency, "gross")], "total"),
            ]
        if parts[1:]:
            rows += [Row([f"In {currency}"], "group")] * (len(currencies) > 1) + parts
    title = "Over the whole term" if is_term else "The total"
    return Tabulation(title, ["", *option_headings(options)] if options[1:] else [], rows)


def sites_table(options: Options) -> Tabulation:
    """It has no rows for a quote of one site."""
    rows, months = [], compared_months(options)
    by_site = zip(*(each.outcomes for each in options), strict=True)
    for site, outcomes in enumerate(by_site, 1):
        costs: list[Entry] = [
            amount_figure(
                to_cents(bill.total * 12 / months[option]),
                Total("net", option, bill.currency, site, months=months[option]),
                bill.currency,
            )
            if isinstance(bill, Bill)
            else NOT_PRICED
            for option, bill in enumerate(outcomes)
        ]
        first = outcomes[months.index(max(months))]
        supply = _supply(first, max(months)) if isinstance(first, Bill) else ""
        rows.append(Row([f"{site}. {shortened(first.name, 100)}", supply, *costs]))
    cost = f"{cost_name(options)}, before {tax_name(*currencies_of(options))}"
    headings = ["Site", "Supply", *(option_headings(options) if options[1:] else ["Cost"])]
    return Tabulation("Your sites", headings, rows if rows[1:] else [], 2, cost)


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


def _supply(bill: Bill, months: int) -> str:
    kwh = f", {number(bill.energy_kwh * 12 / months, 0)} kWh" * bool(bill.energy_kwh)
    return bill.fuel.capitalize() + kwh


def _totals(options: Options, currency: str, measure: Measure) -> list[Entry]:
    return [
        amount_figure(getattr(totals, measure), Total(measure, option, currency), currency)
        if (totals := each.totals.get(currency))
        else NOT_PRICED
        for option, each in enumerate(options)
    ]


def _year_rows(options: Options, currency: str) -> Iterator[Row]:
    by_option = [each.years for each in options]
    count = max(map(len, by_option))
    for index in range(count if count > 1 else 0):
        years = [each[index] if each[index:] else None for each in by_option]
        ends = {year.days.last for year in years if year}
        label = f"Year {index + 1}" + (f", to {day_text(ends.pop())}" if len(ends) == 1 else "")
        amounts: list[Entry] = [
            amount_figure(
                year.net.get(currency, NOTHING),
                Total("net", option, currency, year=index + 1),
                currency,
            )
            if year
            else ""
            for option, year in enumerate(years)
        ]
        is_projected = any(
            part.is_projected
            for each in options
            for bill in each.bills
            for part in bill.parts[index : index + 1]
            if bill.currency == currency
        )
        yield Row([label + PROJECTED * is_projected, *amounts])
