"""The operators: for each, a table model, a site model and a pure function that prices."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from tariffs.display import listed, shortened
from tariffs.errors import InputError
from tariffs.fields import folded, is_blank
from tariffs.operators import bgn, esbng, otago, rate_card
from tariffs.operators.results import Pricing
from tariffs.operators.sites import Site
from tariffs.operators.tables import Fuel, Table


@dataclass(frozen=True)
class Operator:
    """`price(site, table, meter, term)` prices a year of usage.

    Under a contract, `term` holds the days wanted: monthly lines are then dated in those months.
    The caller cuts the lines down to the days. `fuel` is None where each table has its own.
    """

    id: str
    name: str
    service: str
    fuel: Fuel | None
    table_model: type[Table]
    site_model: type[Site]
    price: Callable[[Any, Any, Any, Any], Pricing]

    def fuel_of(self, table: Table) -> Fuel:
        if isinstance(table, rate_card.RateCard):
            return table.fuel
        assert self.fuel is not None
        return self.fuel


OPERATORS = {
    operator.id: operator
    for operator in (
        Operator(
            "bgn",
            "Bord Gáis Networks",
            "gas distribution",
            "gas",
            bgn.GasTable,
            bgn.GasSite,
            bgn.price,
        ),
        Operator(
            "esbng",
            "ESB National Grid",
            "electricity transmission",
            "electricity",
            esbng.TransmissionTable,
            esbng.TransmissionSite,
            esbng.price,
        ),
        Operator(
            "otago",
            "Otago Power",
            "line charges",
            "electricity",
            otago.LineTable,
            otago.LineSite,
            otago.price,
        ),
        Operator(
            "rate_card",
            "Other networks",
            "network charges",
            None,
            rate_card.RateCard,
            rate_card.CardSite,
            rate_card.price,
        ),
    )
}


def operator_named(name: object) -> Operator:
    """An operator from its id or its name, in any case."""
    if isinstance(name, str) and name in OPERATORS:
        return OPERATORS[name]
    wanted = folded(str(name)).replace("á", "a")
    for operator in OPERATORS.values():
        if wanted in (folded(operator.id), folded(operator.name).replace("á", "a")):
            return operator
    choices = listed([f"{each.id} ({each.name})" for each in OPERATORS.values()], "or")
    fault = "Operator is needed" if is_blank(name) else f"“{shortened(str(name))}” is no operator"
    raise InputError(f"{fault}. Use {choices}.", "operator")
