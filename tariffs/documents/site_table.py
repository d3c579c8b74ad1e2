"""A site's short table: each charge once, with a year's monthly lines summed."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Literal, NamedTuple

from tariffs.catalogue.names import network_name
from tariffs.charges import NOTHING, PROJECTED, ChargeLine, total_of
from tariffs.display import listed, shortened, symbol, tax_name
from tariffs.documents.offer_table import (
    ChargeKey,
    Options,
    option_headings,
    own_charge_keys,
)
from tariffs.documents.summary_tables import network_and_tariff
from tariffs.documents.tabulation import (
    Entry,
    Figure,
    OfLines,
    Row,
    Tabulation,
    Total,
    amount_figure,
    places_of,
    rate_figure,
)
from tariffs.quotes.priced_site import Bill
from tariffs.quotes.stacking import is_levy

AVERAGE = "avg "
_MOST_YEARS_ABREAST = 4
# Twelve months of 2 MW are not 24 MW: for these it is the rates that add up.
_LEVELS = {"kW", "MW", "kVA", "MVA", "kVA·km", "peak-day kWh"}
_PER_TIME = re.compile(r"(/day|/month|/year| a year)$")


class _Summed(NamedTuple):
    quantity: Figure
    rate: Figure
    amount: Figure


class _Year(NamedTuple):
    """One column of the table. `year` counts from 0."""

    heading: str
    option: int
    site: int
    bill: Bill
    year: int

    def source(self, places: Sequence[int]) -> OfLines:
        return OfLines("amount", self.option, self.site, tuple(places))

    @property
    def total(self) -> Figure:
        part, first = self.bill.parts[self.year], self._first_place
        places = range(first, first + len(part.lines))
        return amount_figure(part.total, self.source(places), self.bill.currency)

    @property
    def charges(self) -> dict[tuple[str, ChargeKey], _Summed]:
        """By group and charge, the seller's own first."""
        part, own = self.bill.parts[self.year], own_charge_keys(self.bill)
        placed = [*enumerate(part.lines, self._first_place)]
        lines: dict[tuple[str, ChargeKey], dict[int, ChargeLine]] = defaultdict(dict)
        for place, line in (*placed[len(part.network) :], *placed[: len(part.network)]):
            key = own.get(line.rate) or (line.charge.yearless_label, line.charge.unit, 0)
            lines[line.charge.group, key][place] = line
        return {
            key: _summed([*each.values()], self.source([*each]), self.bill.currency)
            for key, each in lines.items()
        }

    @property
    def _first_place(self) -> int:
        return sum(len(part.lines) for part in self.bill.parts[: self.year])


def site_table(options: Options, site: int, notes: Sequence[str] = ()) -> Tabulation | None:
    """A column for each of a few contract years; or else for each option's first year."""
    headings = option_headings(options) if options[1:] else ["Amount"]
    firsts = [
        _Year(headings[option], option, site, bill, 0)
        for option, each in enumerate(options)
        if isinstance(bill := each.outcomes[site - 1], Bill)
    ]
    if not firsts:
        return None
    longest = max(firsts, key=lambda column: len(column.bill.parts)).bill
    is_by_year = not options[1:] and 1 < len(longest.parts) <= _MOST_YEARS_ABREAST
    heads, rows = _by_year(firsts[0]) if is_by_year else _by_option(firsts)
    if known := [each.bill.saving for each in firsts if each.bill.saving is not None]:
        savings = [_site_total(each, "saving") for each in firsts]
        label = "Saving over the term" if longest.parts[1:] else "Saving on present rates"
        blanks = [""] * (len(heads) - len(savings) - 1)
        rows.append(Row([label, *blanks, *savings], "good" if min(known) > 0 else "plain"))
    title = f"{site}. " * (len(options[0].outcomes) > 1) + shortened(longest.name, 500)
    return Tabulation(title, heads, rows, 1, _about(longest), notes)


def _by_year(first: _Year) -> tuple[list[str], list[Row]]:
    bill = first.bill
    columns = [first._replace(year=year) for year in range(len(bill.parts))]
    rows = [
        row._replace(cells=[*row.cells, _across(row.cells[3:])]) if row.cells[1:] else row
        for row in _charge_rows(columns, by_year=True)
    ]
    totals = [*(column.total for column in columns), _site_total(first, "net")]
    rows.append(Row([f"Total before {tax_name(bill.currency)}", "", "", *totals], "total"))
    years = [_year_name([bill], column.year) for column in columns]
    return ["Charge", "Quantity, year 1", "Rate, year 1", *years, "Whole term"], rows


def _by_option(firsts: Sequence[_Year]) -> tuple[list[str], list[Row]]:
    bills = [each.bill for each in firsts]
    years, tax = max(len(bill.parts) for bill in bills), tax_name(bills[0].currency)
    rows = [*_charge_rows(firsts, by_year=False)]
    for year in range(years if years > 1 else 0):
        totals = [c._replace(year=year).total if c.bill.parts[year:] else "" for c in firsts]
        rows.append(Row([_year_name(bills, year), "", "", *totals], "plain" if year else "total"))
    label = f"Whole term, before {tax}" if years > 1 else f"Total before {tax}"
    rows.append(Row([label, "", "", *(_site_total(each, "net") for each in firsts)], "total"))
    charge = "Charge in year 1" if years > 1 else "Charge"
    return [charge, "Quantity", "Rate", *(each.heading for each in firsts)], rows


def _site_total(column: _Year, measure: Literal["net", "saving"]) -> Entry:
    bill = column.bill
    amount = bill.total if measure == "net" else bill.saving
    source = Total(measure, column.option, bill.currency, column.site)
    return "" if amount is None else amount_figure(amount, source, bill.currency)


def _across(cells: Sequence[Entry]) -> Figure:
    """The sum of one charge's years."""
    amounts = [cell for cell in cells if isinstance(cell, Figure)]
    sources = [each.source for each in amounts if isinstance(each.source, OfLines)]
    source = sources[0]._replace(places=tuple(place for each in sources for place in each.places))
    return amounts[0]._replace(value=sum((each.value for each in amounts), NOTHING), source=source)


def _about(bill: Bill) -> str:
    networks = dict.fromkeys(network_name(table) for table in bill.tables if not is_levy(table))
    facts = (
        bill.fuel.capitalize(),
        bill.site.meter_number and f"Meter number {shortened(bill.site.meter_number, 500)}",
        "" if bill.summary == network_name(bill.table) else bill.summary,
        listed([*networks]) if bill.parts[0].days else network_and_tariff(bill),
        bill.site.meter_file and "Priced on meter data",
    )
    return " · ".join(filter(None, facts))


def _year_name(bills: Sequence[Bill], index: int) -> str:
    is_projected = any(
        part.is_projected for bill in bills for part in bill.parts[index : index + 1]
    )
    return f"Year {index + 1}{PROJECTED * is_projected}"


def _charge_rows(columns: Sequence[_Year], *, by_year: bool) -> Iterator[Row]:
    """Options that differ in a charge's quantity or rate have those in a row under it."""
    charges = [column.charges for column in columns]
    groups: dict[str, dict[ChargeKey, None]] = defaultdict(dict)
    for group, key in (name for each in charges for name in each):
        groups[group][key] = None
    for group, keys in groups.items():
        if len(groups) > 1:
            yield Row([group], "group")
        for key in keys:
            sums = [each.get((group, key)) for each in charges]
            shared: list[Entry] = []
            under = []
            for position, words in enumerate(("for", "at")):
                figures: list[Entry] = [each[position] if each else "" for each in sums]
                given = [figure for figure in figures if figure]
                differ = not by_year and len(set(map(str, given))) > 1
                shared.append("" if differ else figures[0] if by_year else given[0])
                under += [Row(["", "", words, *figures], "quiet")] * differ
            amounts = [each.amount if each else "" for each in sums]
            yield Row([shortened(key[0], 500), *shared, *amounts])
            yield from under


def _summed(lines: Sequence[ChargeLine], source: OfLines, currency: str) -> _Summed:
    """Quantity × rate still gives the amount, but for the rounding of each line."""
    charge, amount = lines[0].charge, total_of(lines)
    values = {
        "quantity": [line.quantity.value for line in lines],
        "rate": [line.rate.value for line in lines],
    }
    is_level = charge.unit in _LEVELS and len(lines) > 1
    summed = source._replace(column="rate" if is_level else "quantity")
    other = source._replace(column="quantity" if is_level else "rate")
    whole = sum(values[summed.column], NOTHING)
    if len(set(values[other.column])) > 1 and whole:
        each = amount * (100 if charge.rate_in_cents else 1) / whole
        other = other._replace(per=summed.column, in_cents=charge.rate_in_cents)
    else:
        each, other = values[other.column][0], other._replace(places=source.places[:1])
    quantity, rate = (
        ((each, other), (whole, summed)) if is_level else ((whole, summed), (each, other))
    )
    unit = _PER_TIME.sub("", charge.rate_unit) if is_level else charge.rate_unit
    return _Summed(
        _marked(_quantity_figure(*quantity, charge.unit, currency)),
        _marked(rate_figure(*rate, unit, currency)),
        amount_figure(amount, source, currency),
    )


def _quantity_figure(quantity: Decimal, source: OfLines, unit: str, currency: str) -> Figure:
    if unit == symbol(currency).strip():
        return amount_figure(quantity, source, currency)
    most = 2 if unit.startswith(("k", "peak")) and quantity >= 1000 else 3
    places = most if places_of(quantity, most) else 0
    return Figure(quantity, source, "", places, f" {unit.removesuffix('s' * (quantity == 1))}")


def _marked(figure: Figure) -> Figure:
    """A figure that comes from several lines is no published one, and needs fewer places."""
    source = figure.source
    if not (isinstance(source, OfLines) and source.places[1:]):
        return figure
    places = min(figure.places, 4 if abs(figure.value) < 100 or source.column != "rate" else 2)
    return figure._replace(before=AVERAGE * bool(source.per) + figure.before, places=places)
