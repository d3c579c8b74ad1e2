"""Otago's rates as its methodology prints them: a row for each charge, a column for each group."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from typing import Any, NamedTuple

from tariffs.display import plain
from tariffs.errors import InputError
from tariffs.fields import Record, validate
from tariffs.operators.otago.table import CHARGES, GroupRate
from tariffs.text_parsing import parse_number

# For `quantity`, `revenue` and `rate`: for each charge, the figures by group.
Grids = Mapping[str, Sequence[Record]]


class Units(NamedTuple):
    quantity: str
    revenue: str
    rate: str


_ENERGY = Units("MWh", "$000s", "$/kWh")
_CAPACITY = Units("kVA", "$000s", "$/kVA a year")
GRID_CHARGES = {
    "winter_day": _ENERGY,
    "summer_day": _ENERGY,
    "max_demand": _CAPACITY,
    "fixed": _CAPACITY,
    "zone": Units("kVA·km", "$000s", "$/kVA·km a year"),
    "transmission": _CAPACITY,
}
GRID_GROUPS = (
    *("major", "generator", "domestic", "commercial"),
    *("max_demand", "unmetered", "street_lights"),
)


def to_grids(rates: Sequence[Record]) -> Grids:
    return {
        layer: [
            {"charge": charge}
            | {
                row["group"]: as_printed(row[layer], layer, charge)
                for row in rates
                if row["charge"] == charge and row.get(layer) is not None
            }
            for charge in GRID_CHARGES
        ]
        for layer in Units._fields
    }


def from_grids(grids: Grids) -> list[dict[str, Any]]:
    """A price takes the place of a revenue and a quantity. Noughts in both mean no such charge."""
    rates = []
    for group in GRID_GROUPS:
        for charge in CHARGES:
            position = [*GRID_CHARGES].index(charge)
            typed = {
                n: rows[position][group] for n, rows in grids.items() if group in rows[position]
            }
            if "rate" in typed:
                typed = {"rate": typed["rate"]}
            elif all(_shifted(value, 0) == "0" for value in typed.values()):
                continue
            figures = {n: _shifted(value, _power(n, charge)) for n, value in typed.items()}
            rates.append({"group": group, "charge": charge, **figures})
    return rates


def as_printed(value: object, layer: str, charge: str) -> Any:
    return _shifted(value, -_power(layer, charge))


def implied_price(row: Record) -> Decimal | None:
    with suppress(InputError):
        return Decimal(plain(validate(GroupRate, row).dollars_a_unit, 6))
    return None


def _power(layer: str, charge: str) -> int:
    return 3 if getattr(GRID_CHARGES[charge], layer) in ("MWh", "$000s") else 0


def _shifted(value: object, power: int) -> Any:
    """Wrong text stays as it is, to be refused by name."""
    with suppress(ValueError):
        return f"{parse_number(value).scaleb(power).normalize():f}"
    return value
