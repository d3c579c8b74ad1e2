"""What a table would cost some made-up, typical customers."""

from collections.abc import Mapping
from decimal import Decimal
from typing import NamedTuple

from tariffs.catalogue.examples import yearly_total
from tariffs.charges import to_cents
from tariffs.errors import InputError
from tariffs.fields import Record
from tariffs.operators import OPERATORS
from tariffs.operators.tables import Table

Customers = dict[str, dict[str, str]]


def _customers(names: str, rows: dict[str, str]) -> Customers:
    """A dash stands for a field that is left out."""
    return {
        title: {n: v for n, v in zip(names.split(), row.split(), strict=True) if v != "-"}
        for title, row in rows.items()
    }


_GAS = _customers(
    "aq_mwh mdq_mwh",
    {
        "Shop, 50 MWh": "50 0.37",
        "Hospital, 10,000 MWh": "10000 54.79",
        "Dairy, 40,000 MWh": "40000 182.65",
        "Large plant, 80,000 MWh": "80000 313.11",
    },
)
_BY_OPERATOR = {
    "bgn": _GAS,
    "esbng": _customers(
        "schedule voltage mic_mw annual_mwh day_percent peak_mw",
        {
            "Shop on DTS-D2, 100 MWh": "DTS-D2 LV - 100 75 -",
            "Factory on DTS-D1, 2 MW": "DTS-D1 MV 2 8000 70 1.8",
            "Plant on DTS-T, 20 MW": "DTS-T - 20 120000 65 18",
        },
    ),
    "otago": _customers(
        "group kva km winter_day_kwh summer_day_kwh max_demand_kva",
        {
            "Home in town": "domestic 10 3 1700 2500 -",
            "Farm, 30 kVA": "commercial 30 20 6000 9000 -",
            "Factory, 300 kVA": "max_demand 300 6 130000 250000 200",
        },
    ),
}
_ELECTRICITY = _customers(
    "mic_kva annual_kwh day_percent peak_kw",
    {
        "Shop, 40,000 kWh": "20 40000 75 15",
        "Workshop, 500,000 kWh": "200 500000 70 150",
        "Factory, 8,000,000 kWh": "2000 8000000 70 1800",
    },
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
    own = OPERATORS[operator].typical_customers or _BY_OPERATOR.get(operator)
    return own or (_GAS if fuel == "gas" else _ELECTRICITY)


def effects(base: Table | None, table: Table) -> list[Effect]:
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
