"""The Charges sheet: a row of live formulas for each line of each site, in each option."""

from collections.abc import Mapping
from decimal import Decimal
from itertools import groupby
from typing import NamedTuple

from tariffs.bands import Banded, inputs_in
from tariffs.charges import ChargeLine, LineTotal, to_cents
from tariffs.display import fixed, shortened
from tariffs.documents.content import Document
from tariffs.documents.tabulation import LineColumn, OfLines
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
    TEXT,
    WRAPPED,
)
from tariffs.errors import InputError
from tariffs.formulas import Formula, Input, Operation, Rate, excel
from tariffs.quotes.priced_site import Bill

QUANTITY, RATE, AMOUNT, BAR = "Quantity", "Rate", "Amount", "Bar of the chart"
_ABOUT = (
    "Each amount is its quantity times its unrounded rate, rounded to the cent. Quantities and "
    "rates are formulas over the Inputs and Rates sheets. Amounts are before tax."
)
_HEADINGS: dict[LineColumn, str] = {"quantity": QUANTITY, "rate": RATE, "amount": AMOUNT}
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
        self._has_term = any(option.conditions.term for option in document.options)
        self._has_options = len(document.options) > 1
        self.bars = _bar_numbers(document)
        term = [Column("Year", 6, COUNT), Column("From", 12, DAY), Column("To", 12, DAY)]
        largest = max(abs(bill.network_total) + abs(bill.own_total) for bill in document.bills)
        self.amount_width = max(14, len(fixed(largest, 2)) + 4)
        columns = [
            Column(names.NUMBER, 6, COUNT),
            Column(names.SITE, 15, TEXT),
            *[Column(names.OPTION, 12, WRAPPED)] * self._has_options,
            Column("Charge", 26 if self._has_options else 36, WRAPPED),
            Column(names.PERIOD, 10 if self._has_term else 24, WRAPPED),
            *term * self._has_term,
            Column(QUANTITY, 16, EXACT._replace(number_format="#,##0.0??")),
            Column(names.UNIT, 11, WRAPPED),
            Column(RATE, 14, EXACT),
            Column("Rate unit", 13, WRAPPED),
            Column(AMOUNT, self.amount_width, MONEY._replace(bold=True)),
            Column("Working, as quoted", 60, QUIET),
            Column("Clause", 90, QUIET),
            Column(BAR, 0, COUNT),
            Column("Rule", 200, QUIET._replace(wrap=False)),
        ]
        self.listing = Listing(sheet, _ABOUT, columns)
        self._rows: dict[ChargeLine, int] = {}
        self._expressions: dict[Formula, str] = {}
        self._own_rates: dict[Formula, Input] = {}
        self._first_rows: dict[tuple[int, int], int] = {}

    def arrange_inputs(self, site: int) -> None:
        figures: list[Input] = []
        for option, priced in enumerate(self._document.options):
            if isinstance(bill := priced.outcomes[site - 1], Bill):
                own = self._own_inputs(option, bill)
                for line in bill.lines:
                    found = (*inputs_in(line.quantity), *inputs_in(line.rate))
                    figures += [own.get(figure, figure) for figure in found]
        self._inputs.arrange(figures)

    def add(self, option: int, site: int, bill: Bill) -> list[YearRows]:
        self._rows.clear()
        self._expressions.clear()
        sheet, name, years = self.listing.sheet, shortened(bill.name), []
        self._first_rows[option, site] = sheet.rows + 1
        in_option = [shortened(self._document.options[option].option_name)] * self._has_options
        self._own_rates = self._own_inputs(option, bill)
        for year, part in enumerate(bill.parts, 1):
            first = sheet.rows + 1
            for line in part.lines:
                if abs(line.amount) >= _LARGEST_AMOUNT:
                    raise InputError(
                        f"{name}: an amount is too large for Excel to keep its cents. "
                        "Check the site's figures and their units."
                    )
                when: tuple[Value, ...] = (None, None, None) * self._has_term
                period = line.period
                if part.days:
                    when = (year, *(line.days or part.days))
                    period *= " to " not in period  # Its dates have columns of their own.
                which = (site, name, *in_option, line.charge.label, period, *when)
                bar = (bill.currency, self._document.charge_name(bill, line.charge))
                reckoning = self._reckoning(line, None if option else self.bars.get(bar))
                self.listing.add([*which, *reckoning], bill.currency)
            years.append(YearRows(first, first + len(part.network), sheet.rows + 1))
        return years

    def formula(self, source: OfLines) -> str:
        """For a figure of another sheet, once its site has been added."""
        if source.per:
            amount, per = self._sum("amount", source), self._sum(source.per, source)
            return f"IF({per}=0,0,ROUND({amount},2){'*100' * source.in_cents}/({per}))"
        total = self._sum(source.column, source)
        return f"ROUND({total},2)" if source.column == "amount" else total

    def _own_inputs(self, option: int, bill: Bill) -> dict[Formula, Input]:
        """Each of the seller's rates gets a cell for its option alone, even where two are equal."""
        name = shortened(self._document.options[option].option_name)
        rates = (line.rate for part in bill.parts for line in part.own)
        return {r: Input(r.value, r.label, r.unit, name) for r in rates if isinstance(r, Input)}

    def _sum(self, column: LineColumn, source: OfLines) -> str:
        first, terms = self._first_rows[source.option, source.site], []
        for _, run in groupby(enumerate(source.places), lambda each: each[1] - each[0]):
            rows = [first + place for _, place in run]
            cells = self.listing.cells(_HEADINGS[column], rows[0], rows[-1])
            terms.append(f"SUM({cells})" if rows[1:] else cells.partition(":")[0])
        return "+".join(terms) or "0"

    def expression(self, formula: Formula) -> str:
        """A formula of the site that was added last, as Excel's."""
        if (text := self._expressions.get(formula)) is None:
            text = self._expressions[formula] = excel(formula, self._cell)
        return text

    def _reckoning(self, line: ChargeLine, bar: int | None) -> tuple[Value, ...]:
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
            bar,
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
            return self._inputs.cell(self._own_rates.get(leaf, leaf))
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
