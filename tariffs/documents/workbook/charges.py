"""The Charges sheet: a row of live formulas for each line of each site."""

from collections.abc import Mapping
from decimal import Decimal
from typing import NamedTuple

from tariffs.bands import Banded
from tariffs.charges import ChargeLine, LineTotal, to_cents
from tariffs.display import fixed, shortened
from tariffs.documents.content import Document
from tariffs.documents.workbook import names
from tariffs.documents.workbook.book import Live, Sheet, Value
from tariffs.documents.workbook.inputs import Inputs, Rates
from tariffs.documents.workbook.layout import Column, Listing
from tariffs.documents.workbook.styles import (
    COUNT,
    DAY,
    EXACT,
    MONEY,
    QUIET,
    WRAPPED,
)
from tariffs.errors import InputError
from tariffs.formulas import Formula, Input, Operation, Rate, excel
from tariffs.quotes.priced_site import Bill

QUANTITY, RATE, AMOUNT, BAR = "Quantity", "Rate", "Amount", "Bar of the chart"
_ABOUT = (
    "Each amount is its quantity times its unrounded rate, rounded to the cent. Quantities and "
    "rates are formulas over the Inputs and Rates sheets. Amounts exclude VAT and GST."
)
# Excel keeps 15 digits.
_LARGEST_AMOUNT = Decimal(10) ** 12


class YearRows(NamedTuple):
    """The first row of a year's network lines, of its own lines, and of whatever follows."""

    network: int
    own: int
    end: int


def rounded(expression: str, places: int = 8) -> str:
    """To the cent, half up. The inner step mends a half cent that binary left just short."""
    return f"ROUND(ROUND({expression},{places}),2)"


class Charges:
    def __init__(self, sheet: Sheet, document: Document, inputs: Inputs, rates: Rates) -> None:
        self._document, self._inputs, self._rates = document, inputs, rates
        has_term = document.priced.conditions.term is not None
        self.bars = _bar_numbers(document)
        term = [Column("Year", 7, COUNT), Column("From", 12.5, DAY), Column("To", 12.5, DAY)]
        largest = max(
            abs(bill.network_total) + abs(bill.own_total) for bill in document.priced.bills
        )
        self.amount_width = max(15, len(fixed(largest, 2)) + 5)
        columns = [
            Column(names.NUMBER, 7, COUNT),
            Column(names.SITE, 16, WRAPPED),
            Column("Charge", 32 if has_term else 26, WRAPPED),
            Column(names.PERIOD, 10, WRAPPED),
            *(term if has_term else ()),
            Column(QUANTITY, 18, EXACT._replace(number_format="#,##0.0??")),
            Column(names.UNIT, 14, WRAPPED),
            Column(RATE, 17, EXACT),
            Column("Rate unit", 16, WRAPPED),
            Column(AMOUNT, self.amount_width, MONEY._replace(bold=True)),
            Column("Working, as quoted", 38, QUIET),
            Column("Clause", 35, QUIET),
            Column(BAR, 0, COUNT),
            Column("Rule", 200, QUIET._replace(wrap=False)),
        ]
        self.listing = Listing(sheet, _ABOUT, columns)
        self._rows: dict[ChargeLine, int] = {}
        self._expressions: dict[Formula, str] = {}

    def add(self, site: int, bill: Bill) -> list[YearRows]:
        self._rows.clear()
        self._expressions.clear()
        sheet, name, years = self.listing.sheet, shortened(bill.name), []
        for year, part in enumerate(bill.parts, 1):
            first = sheet.rows + 1
            for line in (*part.network, *part.own):
                if abs(line.amount) >= _LARGEST_AMOUNT:
                    raise InputError(
                        f"{name}: an amount is too large for Excel to keep its cents. "
                        "Check the site's figures and their units."
                    )
                when: tuple[Value, ...] = (year, *(line.days or part.days)) if part.days else ()
                which: tuple[Value, ...] = (site, name, line.charge.label, line.period, *when)
                self.listing.add([*which, *self._reckoning(bill, line)], bill.currency)
            years.append(YearRows(first, first + len(part.network), sheet.rows + 1))
        return years

    def expression(self, formula: Formula) -> str:
        """A formula of the site that was added last, as Excel's."""
        if (text := self._expressions.get(formula)) is None:
            text = self._expressions[formula] = excel(formula, self._cell)
        return text

    def _reckoning(self, bill: Bill, line: ChargeLine) -> tuple[Value, ...]:
        """The next row's cells from the quantity on."""
        charge = line.charge
        row = self._rows[line] = self.listing.sheet.rows + 1
        return (
            Live(self.expression(line.quantity), line.quantity.value),
            charge.unit,
            Live(self.expression(line.rate), line.rate.value),
            charge.rate_unit,
            Live(self._amount(line, row), line.amount),
            line.working,
            charge.source,
            self.bars.get((bill.currency, self._document.charge_name(bill, charge))),
            charge.note,
        )

    def _amount(self, line: ChargeLine, row: int) -> str:
        letters, exact = self.listing.letters, line.quantity.value * line.rate.value
        product = f"{letters[QUANTITY]}{row}*{letters[RATE]}{row}"
        if line.charge.rate_in_cents:
            product, exact = f"{product}/100", exact / 100
        # One line in millions truly is a hair short of a half cent, and must not be mended.
        return rounded(product, 8 if to_cents(round(exact, 8)) == line.amount else 13)

    def _cell(self, leaf: Formula) -> str:
        if isinstance(leaf, Input):
            return self._inputs.cell(leaf)
        if isinstance(leaf, Rate):
            return self._rates.cell(leaf)
        if isinstance(leaf, Banded):
            text = self.expression(leaf.figure)
            self._inputs.watch(leaf, self.expression(leaf.by))
            return f"({text})" if isinstance(leaf.figure, Operation) else text
        if isinstance(leaf, LineTotal):
            if not leaf.lines:
                return "0"
            first, last = self._rows[leaf.lines[0]], self._rows[leaf.lines[-1]]
            return f"ROUND(SUM({self.listing.cells(AMOUNT, first, last)}),2)"
        raise TypeError(f"{type(leaf).__name__} has no place in the workbook")


def _bar_numbers(document: Document) -> Mapping[tuple[str, str], int]:
    """A number for each charge that has its own bar. SUMIFS would take a name for a pattern."""
    bars = [(each.currency, name) for each in document.breakdowns for name in each.largest]
    return {bar: position for position, bar in enumerate(bars, 1)}
