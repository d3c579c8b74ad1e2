"""One sheet's table as the rows of a price list."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from datetime import date
from decimal import Decimal
from functools import partial
from typing import Any, TypeVar

from tariffs.documents.price_list import cells, units
from tariffs.documents.price_list.flattening import lone_text
from tariffs.documents.price_list.headings import (
    FIELDS,
    PRICES,
    REPEATABLE,
    energy_unit,
    is_residual_band,
    months_named,
    period_unit,
)
from tariffs.documents.price_list.units import ForAllRows, ListedRate, UnsaidError
from tariffs.errors import InputError
from tariffs.files.grid import Cell, decimal_mark
from tariffs.files.shown import Unreadable
from tariffs.lists.columns import Column
from tariffs.lists.tables import HeadedTable
from tariffs.quotes.price_lists.model import PriceRow

T = TypeVar("T")
_FIGURES = (*PRICES, "use_from", "use_to")
_ON_REQUEST = ListedRate(Decimal(-1), "")


class TableReader:
    """Reads a column at a time, and each distinct cell once: 50,000 rows hold few of them.

    `unpriced` are the numbers of the rows that were left out for lack of a price.
    """

    def __init__(self, table: HeadedTable, columns: Sequence[Column], given: ForAllRows) -> None:
        self._table, self._given = table, given
        self._columns = [column for column in columns if column.field]
        self._check_columns()
        figures = [column.position for column in self._columns if column.field in _FIGURES]
        # A footnote has one cell, and a ruled line only dashes. Neither is a row of prices.
        self._rows = [row for row in table.rows if _filled(row.cells) > 1]
        self.unpriced = {row.number for row in table.rows}
        texts = (row.cells[n] for n in figures for row in self._rows)
        mark = decimal_mark(texts, table.sheet.grid.delimiter)
        if mark is None:
            raise InputError(
                "Its numbers, such as 1,234, can be read two ways. Save it as xlsx in Excel."
            )
        self._mark = mark

    def rows(self) -> Iterator[tuple[str, PriceRow]]:
        """Each with its product. A row with prices for three terms gives three."""
        sheet, products = self._table.sheet.grid.name, self._labels("product")
        sites = [
            (row.number, sheet, fuel, regions, classes, *band, *starts)
            for row, fuel, regions, classes, band, starts in zip(
                self._rows,
                self._fuels(),
                self._labels("region", self._given.region),
                self._labels("meter_class", self._given.meter_class),
                self._bands(),
                self._starts(),
                strict=True,
            )
        ]
        headed_terms = dict.fromkeys(filter(None, map(self._months_of, self._of(*PRICES))))
        for term in headed_terms or [0]:
            prices = [self._prices(field, term) for field in PRICES]
            for product, site, months, standing, *rates in zip(
                products, sites, self._terms(term), *prices, strict=True
            ):
                if any(rates) and _ON_REQUEST not in (standing, *rates):
                    row = PriceRow._make((*site, months, *_price_fields(standing, rates)))
                    _check_order(row)
                    self.unpriced.discard(row.number)
                    yield " ".join(product), row

    def lapse(self) -> date | None:
        """The earliest that a column, a title or a footnote gives."""
        spans = self._one("valid_until", cells.days, None) if self._of("valid_until") else []
        footnotes = filter(None, map(lone_text, self._table.rows))
        titled = map(cells.lapse_named, (*self._table.titles, *footnotes))
        return min([*(span.last for span in spans if span), *filter(None, titled)], default=None)

    def _check_columns(self) -> None:
        keys = [(c.field, self._months_of(c)) for c in self._columns]
        for (field, _), count in Counter(keys).items():
            if count > 1 and (field in PRICES or field not in REPEATABLE):
                first, second, *_ = (column.heading for column in self._of(field))
                text = f"The columns “{first}” and “{second}” both hold “{FIELDS[field]}”."
                raise InputError(f"{text} Leave one out.", "column")
        if not self._of(*PRICES[1:]):
            raise InputError("No column holds a unit rate. Say which one does.", "column")

    def _of(self, *fields: str) -> list[Column]:
        return [column for column in self._columns if column.field in fields]

    @staticmethod
    def _months_of(column: Column) -> int:
        return months_named(column.heading) if column.field in PRICES else 0

    def _read(self, column: Column, parse: Callable[[Cell], T]) -> list[T]:
        values: dict[Cell, T] = {}
        position = column.position
        for number, row in self._rows:
            if (cell := row[position]) not in values:
                if isinstance(cell, Unreadable) or cell == "#N/A":
                    fault = f"{column.heading} {Unreadable(cell).why}"
                    raise InputError(fault).at(f"row {number}")
                try:
                    values[cell] = parse(cell)
                except ValueError as error:
                    reason = "it is empty. Fill it in." if cell == "" else error
                    raise InputError(f"{column.heading}: {reason}").at(f"row {number}") from None
        return [values[row[position]] for _, row in self._rows]

    def _one(self, field: str, parse: Callable[[Cell], T], absent: T) -> Sequence[T]:
        columns = self._of(field)
        return self._read(columns[0], parse) if columns else [absent] * len(self._rows)

    def _titles(self) -> list[str]:
        titles = self._table.titles
        return [self._table.sheet.grid.name, " ".join(titles), *titles[-1:]]

    def _fuels(self) -> Sequence[str]:
        named = filter(None, map(cells.fuel_named, self._titles()))
        fuel = "electricity" if self._of("night_rate") else next(named, self._given.fuel or "")
        if not (fuel or self._of("fuel")):
            raise UnsaidError.about("fuel", "The list does not say which fuel it is for.")
        given = self._given.fuel
        return self._one("fuel", lambda cell: cells.fuel(cell or given or ""), given or fuel)

    def _terms(self, headed_months: int) -> Sequence[int]:
        columns = self._of("term")
        if headed_months or not columns:
            named = filter(None, map(months_named, self._titles()))
            return [headed_months or self._given.term or next(named, 0)] * len(self._rows)
        in_years = period_unit(columns[0].heading.lower().replace("years", "year")) == "year"
        return self._read(columns[0], partial(cells.months, mark=self._mark, in_years=in_years))

    def _labels(self, field: str, given: str = "") -> list[tuple[str, ...]]:
        def parser(heading: str) -> Callable[[Cell], str]:
            if field == "product":
                return partial(cells.product, heading=heading)
            return cells.residual_band if is_residual_band(heading) else cells.label

        columns = [self._read(column, parser(column.heading)) for column in self._of(field)]
        if field == "product":  # What every row says tells no product from another.
            columns = [each for each in columns if len(set(each)) > 1] or columns
        rows = zip(*columns, strict=True) if columns else [()] * len(self._rows)
        return [tuple(filter(None, labels)) or ((given,) if given else ()) for labels in rows]

    def _bands(self) -> Sequence[tuple[Decimal | None, Decimal | None]]:
        def parser(parse: Callable[..., T], field: str) -> Callable[[Cell], T]:
            # "From" and "To (MWh)" share the unit that one of them gives.
            headings = [c.heading for c in (*self._of(field), *self._of("use_from", "use_to"))]
            unit = next(filter(None, map(energy_unit, headings)), self._given.use_in or "kWh")
            return partial(parse, mark=self._mark, unit=unit)

        if self._of("use_band"):
            return self._one("use_band", parser(cells.band, "use_band"), (None, None))
        edges = (self._one(f, parser(cells.kwh, f), None) for f in ("use_from", "use_to"))
        return list(zip(*edges, strict=True))

    def _starts(self) -> Sequence[tuple[date | None, date | None]]:
        is_ranged = bool(self._of("start_from", "start_to"))
        months = self._one("start", cells.days if is_ranged else cells.start, None)
        firsts = self._one("start_from", cells.days, None) if self._of("start_from") else months
        lasts = self._one("start_to", cells.days, None) if is_ranged else months
        return [
            (a.first if a else None, b.last if b else None)
            for a, b in zip(firsts, lasts, strict=True)
        ]

    def _prices(self, field: str, months: int) -> Sequence[ListedRate | None]:
        """A column that names no term, such as a standing charge, serves each of them."""
        columns = {self._months_of(column): column for column in self._of(field)}
        if (column := columns.get(months) or columns.get(0)) is None:
            return [None] * len(self._rows)
        convert = units.standing_charge if field == "standing_charge" else units.unit_rate

        def parse(cell: Cell) -> ListedRate | None:
            if cells.is_on_request(cell):
                return _ON_REQUEST
            price = cells.price(cell, self._mark)
            if price and price.value < 0:
                raise ValueError(f"{price.value} is negative. Correct it.")
            # Lists put a zero under the rates that a meter does not have.
            is_price = price and (price.value or field == "standing_charge")
            return convert(price, column.heading, self._given) if price and is_price else None

        return self._read(column, parse)


def _filled(row: list[Cell]) -> int:
    return len(row) - row.count("") - row.count("-")


def _check_order(row: PriceRow) -> None:
    is_backwards = row.from_kwh and row.to_kwh is not None and row.to_kwh < row.from_kwh
    if is_backwards or (row.first_start and row.last_start and row.last_start < row.first_start):
        text = f"Its {'band' if is_backwards else 'start dates'} should go from low to high."
        raise InputError(f"{text} Correct the row, or the columns.").at(f"row {row.number}")


def _price_fields(
    standing: ListedRate | None, rates: Sequence[ListedRate | None]
) -> tuple[Any, ...]:
    currency = next((rate.currency for rate in (*rates, standing) if rate and rate.currency), "")
    charge = (standing.value, standing.per) if standing else (None, "day")
    return currency, *charge, *[rate and rate.value for rate in rates]
