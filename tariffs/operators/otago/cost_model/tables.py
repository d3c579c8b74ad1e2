"""A tariff table made from the pricing model.

A quote's workbook stores its tables whole and goes to the customer. So a table gets rates only:
no name, not even the model's, and no quantity or revenue of any customer or group. The
corporate services cap is what the largest customer pays, so it goes with that customer's site.
"""

from collections.abc import Iterator
from datetime import date
from typing import Any

from tariffs.charges import NOTHING
from tariffs.errors import InputError
from tariffs.fields import Day, Model, Text, field, folded, validate
from tariffs.operators.otago.cost_model.allocation import Allocation, total
from tariffs.operators.otago.cost_model.inputs import Customer, PricingModel
from tariffs.operators.otago.cost_model.rates import set_rates
from tariffs.operators.otago.table import INDIVIDUAL_GROUPS, LineTable
from tariffs.operators.tables import Tables
from tariffs.periods import ONE_DAY, months_from

# From an average of two customers, either could work out the other's price.
FEWEST_IN_AN_AVERAGE = 3
_TRANSMISSION = ("transmission", "grid_energy", "grid_demand", "avoided_transmission")
_METHOD = "the cost allocation method of Otago Power's Line Charge Pricing Methodology 1999"


class TableYear(Model):
    tariff: Text = field("Tariff year", hint="The name by which quotes choose the table.")
    valid_from: Day = field("First day in force", hint="The table is in force for twelve months.")


def free_year(catalogue: Tables, today: date) -> TableYear:
    """The first of Otago Power's years, from the present one, that no table has."""
    tables = catalogue.of("otago")
    names = {folded(table.tariff) for table in tables}
    year = _template(catalogue, date.min).year_of(today)
    while True:
        name = f"{year.first.year}/{(year.first.year + 1) % 100:02}"
        if folded(name) not in names and not any(t.in_force.overlap(year) for t in tables):
            return TableYear(tariff=name, valid_from=year.first)
        year = months_from(year.last + ONE_DAY, 12)


def table_from_model(allocation: Allocation, year: TableYear, catalogue: Tables) -> LineTable:
    """Hours, seasons and least ratings are those of the latest table that starts no later."""
    model, template = allocation.model, _template(catalogue, year.valid_from)
    rates = [
        {"group": rate.group.group, "charge": rate.charge, "rate": rate.rate}
        for rate in set_rates(allocation)
    ]
    mark = "Illustrative pricing model" if model.illustrative else "Pricing model"
    changes = {
        "tariff": year.tariff,
        "valid_from": year.valid_from,
        "valid_to": months_from(year.valid_from, 12).last,
        "source": f"{mark}, by {_METHOD}",
        "reference": f"{mark} {year.tariff}",
        "origin": "derived",
        "based_on": "",
        "examples": (),
        "zone_free_km": model.urban_km,
        "rates": [*rates, *_averages(allocation)],
        "individual": allocation.unit_rates.model_dump(),
        "illustrative": model.illustrative,
    }
    return validate(LineTable, template.model_dump() | changes)


def table_made_from(allocation: Allocation, catalogue: Tables) -> LineTable | None:
    """The newest table that still has exactly this model's rates."""
    for table in reversed(catalogue.of("otago")):
        year = TableYear(tariff=table.tariff, valid_from=table.valid_from)
        if table == (made := table_from_model(allocation, year, catalogue)):
            return made
    return None


def site_fields(model: PricingModel, customer: Customer, tariff: str) -> dict[str, Any]:
    """One of the model's customers as a site of a quote."""
    fields = {"operator": "otago", "tariff": tariff}
    if (cap := model.cap_of(customer)) is not None:
        fields["corporate_cap"] = f"{cap:f}"
    return fields | customer.model_dump(mode="json", exclude_none=True)


def _template(catalogue: Tables, day: date) -> LineTable:
    tables = [table for table in catalogue.of("otago") if isinstance(table, LineTable)]
    if not tables:
        raise InputError("No Otago Power table could be read. Install Gridquote again.")
    return next((table for table in reversed(tables) if table.valid_from <= day), tables[0])


def _averages(allocation: Allocation) -> Iterator[dict[str, Any]]:
    """The indicative price per kVA of a site whose own figures are not known."""
    for group in INDIVIDUAL_GROUPS:
        shares = [share for share in allocation.customers if share.customer.group == group]
        if len(shares) < FEWEST_IN_AN_AVERAGE:
            continue
        kva = total(share.customer.kva for share in shares)
        grid = total(share.costs.get(code, NOTHING) for share in shares for code in _TRANSMISSION)
        network = total(share.requirement for share in shares) - grid
        yield {"group": group, "charge": "fixed", "rate": network / kva}
        yield {"group": group, "charge": "transmission", "rate": grid / kva}
