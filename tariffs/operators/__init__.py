"""The operators: for each, a table model, a site model and a pure function that prices."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from importlib import import_module
from typing import TYPE_CHECKING, Any, cast

from tariffs.display import listed, shortened
from tariffs.errors import InputError
from tariffs.fields import folded, is_blank
from tariffs.metering.options import Fuel
from tariffs.operators.results import Pricing
from tariffs.operators.sites import Site
from tariffs.operators.tables import Table

if TYPE_CHECKING:
    from tariffs.operators.rate_card import RateCard


@dataclass(frozen=True)
class Operator:
    """`price(site, table, meter, term)` prices a year of usage.

    Under a contract, `term` holds the days wanted: monthly lines are then dated in those months.
    The caller cuts the lines down to the days. `fuel` is None where each table has its own.
    The package that has the operator's id as its name holds `price` and the two classes.
    """

    id: str
    name: str
    service: str
    fuel: Fuel | None
    table_class: str
    site_class: str

    @cached_property
    def table_model(self) -> type[Table]:
        return cast(type[Table], self._part(self.table_class))

    @cached_property
    def site_model(self) -> type[Site]:
        return cast(type[Site], self._part(self.site_class))

    @cached_property
    def price(self) -> Callable[[Any, Any, Any, Any], Pricing]:
        return cast(Callable[[Any, Any, Any, Any], Pricing], self._part("price"))

    def fuel_of(self, table: Table) -> Fuel:
        return self.fuel or cast("RateCard", table).fuel

    def _part(self, name: str) -> object:
        # Declaring a package's models is slow, so it is imported when first needed.
        return getattr(import_module(f"{__name__}.{self.id}"), name)


OPERATORS = {
    operator.id: operator
    for operator in (
        Operator("bgn", "Bord Gáis Networks", "gas distribution", "gas", "GasTable", "GasSite"),
        Operator(
            "esbng",
            "ESB National Grid",
            "electricity transmission",
            "electricity",
            "TransmissionTable",
            "TransmissionSite",
        ),
        Operator("otago", "Otago Power", "line charges", "electricity", "LineTable", "LineSite"),
        Operator("rate_card", "Other networks", "network charges", None, "RateCard", "CardSite"),
    )
}
# Not ESB Networks: that is the distribution company, whose charges need a rate card.
_SHORT_NAMES = {"bordgais": "bgn", "esb": "esbng"}


def operator_named(name: object) -> Operator:
    """An operator from its id, its name or what it is usually called, in any case."""
    if isinstance(name, str) and name in OPERATORS:
        return OPERATORS[name]
    wanted = name_key(str(name))
    wanted = _SHORT_NAMES.get(wanted, wanted)
    for operator in OPERATORS.values():
        if wanted in (name_key(operator.id), name_key(operator.name)):
            return operator
    fault = "Operator is needed" if is_blank(name) else f"“{shortened(str(name))}” is no operator"
    raise InputError(f"{fault}. Use {operator_choices()}.", "operator")


def operator_choices() -> str:
    return listed([f"{each.id} ({each.name})" for each in OPERATORS.values()], "or")


def name_key(name: str) -> str:
    """An operator's or a table's name for looking it up. Bord Gáis is often typed Bord Gais."""
    return folded(name).replace("á", "a")
