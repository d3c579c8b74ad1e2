"""What only the seller sees of an offer: margin and network cost, by option, year and site."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from tariffs.charges import NOTHING, total_of
from tariffs.display import fixed, symbol
from tariffs.quotes.priced import PricedQuote
from tariffs.quotes.priced_site import Bill
from tariffs.quotes.totals import Totals
from tariffs.sections import Cell, Money, Section


def average_text(totals: Totals, currency: str) -> str:
    """Such as `23.76 p/kWh`, or one for each fuel."""
    return ", ".join(
        f"{fixed(cents, 2)} {symbol(currency, True)}/kWh"
        + f" {fuel}" * (len(totals.unit_prices) > 1)
        for fuel, cents in totals.unit_prices.items()
        if cents is not None
    )


def options_compared(priced: PricedQuote) -> Section:
    """A row for each option and currency. A column that no row has a figure in is left out."""
    rows: list[list[Cell]] = []
    for option in priced.options:
        for currency, totals in option.totals.items():
            amounts = (
                totals.net_per_year,
                None if totals.saving is None else totals.per_year(totals.saving),
                totals.per_year(totals.network_cost),
                totals.per_year(totals.margin),
                totals.margin,
            )
            cells: list[Cell] = [Money(amount, currency) if amount else None for amount in amounts]
            cells.insert(2, _saving_share(totals))
            rows.append([option.option_name or "The offer", average_text(totals, currency), *cells])
    headings = ("Cost a year", "Saving a year", "Saving", "Network cost a year", "Margin a year")
    return _filled("Options", ("Option", "Average", *headings, "Margin in all"), rows)


def _saving_share(totals: Totals) -> str:
    if totals.saving_percent is None:
        return ""
    some = f" on {totals.compared:,} of {totals.sites:,} sites" * (totals.compared < totals.sites)
    return f"{fixed(totals.saving_percent, 1)}%{some}"


class _Margin(NamedTuple):
    name: str
    currency: str
    price: Decimal
    network_cost: Decimal
    margin: Decimal

    @property
    def cells(self) -> list[Cell]:
        return [self.name, *(Money(amount, self.currency) for amount in self[2:])]


def margin_by_year(bill: Bill) -> Section:
    has_cost = bill.network_cost is not None
    rows = [
        _Margin(
            part.name if part.days else "A year",
            bill.currency,
            part.total,
            total_of(part.absorbed) if has_cost else NOTHING,
            part.margin,
        )
        for part in bill.parts
    ]
    return _margins("Period", rows)


def margin_by_site(priced: PricedQuote) -> Section:
    """Over the whole term of the option shown."""
    rows = [
        _Margin(bill.name, bill.currency, bill.total, bill.network_cost or NOTHING, bill.margin)
        for bill in priced.bills
    ]
    return _margins("Site", rows)


def _margins(what: str, rows: Sequence[_Margin]) -> Section:
    totals = []
    for currency in dict.fromkeys(row.currency for row in rows) if len(rows) > 1 else ():
        columns = zip(*(row[2:] for row in rows if row.currency == currency), strict=True)
        totals.append(_Margin("In all", currency, *(sum(each, NOTHING) for each in columns)))
    headings = (what, "Customer pays", "Your network cost", "Your margin")
    cells, sums = ([row.cells for row in each] for each in (rows, totals))
    return _filled(f"Margin by {what.lower()}", headings, cells, sums)


def _filled(
    title: str, headings: Sequence[str], rows: list[list[Cell]], totals: Sequence[list[Cell]] = ()
) -> Section:
    def has_figure(cell: Cell) -> bool:
        return bool(cell.amount if isinstance(cell, Money) else cell)

    kept = [n for n in range(len(headings)) if any(has_figure(row[n]) for row in rows)]
    shown, sums = ([[row[n] for n in kept] for row in each] for each in (rows, totals))
    return Section(title, [headings[n] for n in kept], shown, totals=sums)
