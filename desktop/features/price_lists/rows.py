"""A price list's rows, for reading."""

from collections.abc import Callable, Sequence
from datetime import date
from decimal import Decimal

from desktop.widgets.field_text import short_day_text
from tariffs.display import symbol
from tariffs.periods import Month
from tariffs.quotes.price_lists.choosing import band_text
from tariffs.quotes.price_lists.model import PriceRow
from tariffs.sections import Cell, Section

_RATES = {
    "unit_rate": "Unit rate",
    "day_rate": "Day",
    "night_rate": "Night",
    "peak_rate": "Peak",
    "evening_rate": "Evening",
}


def rows_section(rows: Sequence[PriceRow]) -> Section:
    """Without the columns that no row fills."""
    currencies = {row.currency for row in rows}
    currency = min(currencies) if len(currencies) == 1 else ""
    cents = symbol(currency, in_cents=True)
    columns: dict[str, Callable[[PriceRow], Cell]] = {
        "Sheet": lambda row: row.sheet,
        "Row": lambda row: str(row.number),
        "Fuel": lambda row: row.fuel.capitalize(),
        "Region": lambda row: "; ".join(row.regions),
        "Meter class": lambda row: "; ".join(row.meter_classes),
        "kWh a year": lambda row: band_text(row) if row.from_kwh or row.to_kwh else "",
        "Starts": lambda row: _starts(row.first_start, row.last_start),
        "Months": lambda row: Decimal(row.months) if row.months else None,
        "Currency": lambda row: "" if currency else row.currency,
    }
    if len({row.sheet for row in rows}) == 1:
        del columns["Sheet"]
    cells = {heading: [*map(cell, rows)] for heading, cell in columns.items()}
    whole = symbol(currency).strip() + "/" if currency else "a "
    for per, unit in (
        ("day", f"{cents}/day"),
        ("month", f"{whole}month"),
        ("year", f"{whole}year"),
    ):
        cells[f"Standing {unit}"] = [r.standing if r.standing_per == per else None for r in rows]
    for name, heading in _RATES.items():
        cells[f"{heading} {cents}/kWh"] = [getattr(row, name) for row in rows]
    filled = {h: each for h, each in cells.items() if any(c is not None and c != "" for c in each)}
    return Section("Prices", [*filled], [*zip(*filled.values(), strict=True)])


def _starts(first: date | None, last: date | None) -> str:
    if first and (first, last) == Month.of(first).span:
        return short_day_text(first).removeprefix("1 ")
    if first and last:
        return " to ".join(map(short_day_text, sorted({first, last})))
    ends = (("from", first), ("to", last))
    return "".join(f"{word} {short_day_text(day)}" for word, day in ends if day)
