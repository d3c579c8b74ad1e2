"""The Charges sheet: a row of live formulas for each line of each site."""

from collections.abc import Mapping
from decimal import Decimal
from typing import NamedTuple

from tariffs.bands import Banded
from tariffs.charges import ChargeLine, LineTotal, to_cents
from tariffs.display import shortened
from tariffs.errors import InputError
from tariffs.formulas import Formula, Input, Operation, Rate, excel
from tariffs.quotes.bills import Bill
from tariffs.quotes.document import Document
from tariffs.spreadsheets.workbook import names
from tariffs.spreadsheets.workbook.book import Live, Sheet, Value
from tariffs.spreadsheets.workbook.inputs import Inputs, Rates
from tariffs.spreadsheets.workbook.layout import Column, Listing
from tariffs.spreadsheets.workbook.styles import (
    COUNT,
    DAY,
    EXACT,
    QUIET,
    TEXT,
    WRAPPED,
    Style,
    decimals,
    in_money,
)

QUANTITY, RATE, AMOUNT, BAR = "Quantity", "Rate", "Amount", "Bar of the chart"
_ABOUT = (
    "Each amount is its quantity times its unrounded rate, rounded to the cent. Quantities and "
    "rates are formulas over the Inputs and Rates sheets. Amounts exclude VAT and GST."
)
# Excel keeps 15 digits.
_LARGEST_AMOUNT = Decimal(10) ** 12
# Fitting the heights of more wrapped rows than this makes a workbook slow to open.
_MOST_WRAPPED_ROWS = 20_000


class YearRows(NamedTuple):
    """The first row of a year's network lines, of its own lines, and of whatever follows."""

    network: int
    own: int
    end: int


def rounded(expression: str, places: int = 8) -> str:
    """To the cent, half up. The inner step mends a half cent that binary left just short."""
    return f"ROUND(ROUND({expression},{places}),2)"


class Charges:
    def __init__(
        self, sheet: Sheet, document: Document, inputs: Inputs, rates: Rates, line_count: int
    ) -> None:
        self._document, self._inputs, self._rates = document, inputs, rates
        self._has_term = document.priced.conditions.term is not None
        self.bars = bar_numbers(document)
        wrap = line_count <= _MOST_WRAPPED_ROWS
        words, quiet = WRAPPED._replace(wrap=wrap), QUIET._replace(wrap=wrap)
        term = [Column("Year", 8, COUNT), Column("From", 12, DAY), Column("To", 12, DAY)]
        columns = [
            Column(names.NUMBER, 7, COUNT),
            Column(names.SITE, 20, words),
            Column("Charge", 30, words),
            Column(names.PERIOD, 11, words),
            *(term if self._has_term else ()),
            Column(QUANTITY, 17, decimals(3)),
            Column(names.UNIT, 14, words),
            Column(RATE, 15, EXACT),
            Column("Rate unit", 16, words),
            Column(AMOUNT, 17, EXACT),
            Column("Kind", 10, TEXT),
            Column("Working, as quoted", 46, quiet),
            Column("Clause", 42, quiet),
            Column(BAR, 0, COUNT),
            Column("Rule", 150, QUIET._replace(wrap=False)),
        ]
        self.listing = Listing(sheet, _ABOUT, columns)
        self._rows: dict[ChargeLine, int] = {}
        self._expressions: dict[Formula, str] = {}

    def add(self, site: int, bill: Bill) -> list[YearRows]:
        self._rows.clear()
        self._expressions.clear()
        sheet, amount = self.listing.sheet, in_money(bill.currency)
        styles = tuple(amount if c.heading == AMOUNT else c.style for c in self.listing.columns)
        years = []
        for year, part in enumerate(bill.parts, 1):
            first = sheet.rows + 1
            for kind, lines in (("Network", part.network), ("Ours", part.own)):
                for line in lines:
                    days = line.days or part.days
                    when: list[Value] = [year, *days] if self._has_term and days else []
                    self._add_line([site, shortened(bill.name)], when, kind, bill, line, styles)
            years.append(YearRows(first, first + len(part.network), sheet.rows + 1))
        return years

    def expression(self, formula: Formula) -> str:
        """A formula of the site that was added last, as Excel's."""
        if (text := self._expressions.get(formula)) is None:
            text = self._expressions[formula] = excel(formula, self._cell)
        return text

    def _add_line(
        self,
        site: list[Value],
        when: list[Value],
        kind: str,
        bill: Bill,
        line: ChargeLine,
        styles: tuple[Style, ...],
    ) -> None:
        charge, sheet = line.charge, self.listing.sheet
        if abs(line.amount) >= _LARGEST_AMOUNT:
            raise InputError(
                f"{shortened(bill.name)}: an amount is too large for Excel to keep its cents. "
                "Check the site's figures and their units."
            )
        row = self._rows[line] = sheet.rows + 1
        values = [
            *site,
            charge.label,
            line.period,
            *when,
            Live(self.expression(line.quantity), line.quantity.value),
            charge.unit,
            Live(self.expression(line.rate), line.rate.value),
            charge.rate_unit,
            Live(self._amount(line, row), line.amount),
            kind,
            line.working,
            charge.source,
            self.bars.get((bill.currency, self._document.charge_name(bill, charge))),
            charge.note,
        ]
        sheet.add(values, styles)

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
            self._inputs.watch(leaf, text)
            return f"({text})" if isinstance(leaf.figure, Operation) else text
        if isinstance(leaf, LineTotal):
            if not leaf.lines:
                return "0"
            first, last = self._rows[leaf.lines[0]], self._rows[leaf.lines[-1]]
            return f"ROUND(SUM({self.listing.cells(AMOUNT, first, last)}),2)"
        raise TypeError(f"{type(leaf).__name__} has no place in the workbook")


def bar_numbers(document: Document) -> Mapping[tuple[str, str], int]:
    """A number for each charge that has its own bar. SUMIFS would take a name for a pattern."""
    bars = [(each.currency, name) for each in document.breakdowns for name in each.largest]
    return {bar: position for position, bar in enumerate(bars, 1)}
