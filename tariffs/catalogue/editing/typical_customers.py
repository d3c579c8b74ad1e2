"""What a table would cost some made-up, typical customers."""

from collections.abc import Mapping
from decimal import Decimal
from typing import NamedTuple

from tariffs.catalogue.examples import yearly_total
from tariffs.charges import to_cents
from tariffs.errors import InputError
from tariffs.fields import Record
from tariffs.operators import OPERATORS
from tariffs.operators.base import customers
from tariffs.operators.tables import Table

_GAS = customers(
    ("aq_mwh", "mdq_mwh"),
    ("Shop, 50 MWh", "50", "0.37"),
    ("Hospital, 10,000 MWh", "10000", "54.79"),
    ("Dairy, 40,000 MWh", "40000", "182.65"),
    ("Large plant, 80,000 MWh", "80000", "313.11"),
)
_ELECTRICITY = customers(
    ("mic_kva", "annual_kwh", "day_percent", "peak_kw"),
    ("Shop, 40,000 kWh", "20", "40000", "75", "15"),
    ("Workshop, 500,000 kWh", "200", "500000", "70", "150"),
    ("Factory, 8,000,000 kWh", "2000", "8000000", "70", "1800"),
)


class Effect(NamedTuple):
    """A year's charges on the old table and on the new; None where one gives no price."""

    customer: str
    before: Decimal | None
    after: Decimal | None

    @property
    def percent(self) -> Decimal | None:
        if not self.before or self.after is None:
            return None
        return to_cents((self.after - self.before) * 100 / abs(self.before))


def typical_customers(operator: str, fuel: object) -> Mapping[str, Record]:
    """The operator's own, else ones with only the shared fields."""
    found = OPERATORS[operator]
    return found.typical_customers or (_GAS if (found.fuel or fuel) == "gas" else _ELECTRICITY)


def effects(base: Table | None, table: Table) -> list[Effect]:
    if OPERATORS[table.operator].is_levy or not table.holds_rates:
        return []
    comparable = base if base and base.currency == table.currency else None
    if comparable:
        # On the same days, so that a leap year is not taken for a change in the rates.
        comparable = comparable.model_copy(
            update={"valid_from": table.valid_from, "valid_to": table.valid_to}
        )
    return [
        Effect(title, _total(site, comparable), _total(site, table))
        for title, site in typical_customers(table.operator, getattr(table, "fuel", "")).items()
    ]


def _total(site: Record, table: Table | None) -> Decimal | None:
    try:
        return None if table is None else yearly_total(site, table)
    except InputError:
        return None
