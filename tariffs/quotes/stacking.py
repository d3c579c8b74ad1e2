"""Further tables that a site pays on the same usage, such as distribution beside transmission."""

from collections.abc import Sequence
from datetime import date
from functools import lru_cache
from typing import TYPE_CHECKING, Any, TypeGuard

from tariffs.catalogue import Catalogue
from tariffs.catalogue.choosing import in_force_or_newest
from tariffs.catalogue.names import network_name, table_name, tables_named
from tariffs.charges import Charge, ChargeLine, Notice
from tariffs.display import listed, shortened
from tariffs.errors import InputError
from tariffs.operators import OPERATORS
from tariffs.operators.results import Pricing
from tariffs.operators.sites import Site, stack_names
from tariffs.operators.tables import Table
from tariffs.periods import Span

if TYPE_CHECKING:
    from tariffs.operators.rate_card import RateCard

FIELD = "also_pays"


def is_card(table: Table) -> "TypeGuard[RateCard]":
    return table.operator == "rate_card"


def stackable(home: Table, catalogue: Catalogue, others: Sequence[Table] = ()) -> list[Table]:
    """The tables that a site on `home` and the `others` can pay as well."""
    return [table for table in catalogue.tables if not _fault(home, table, others)]


def stacked_tables(
    site: Site, home: Table, catalogue: Catalogue, day: date, saved: Sequence[Table]
) -> list[Table]:
    """The tables that the site names. `saved` ones come first, so a saved quote keeps its price."""
    tables: list[Table] = []
    for name in stack_names(site.also_pays):
        if not (named := tables_named(name, catalogue)):
            held = listed([table_name(each) for each in stackable(home, catalogue)], "or")
            remedy = f"Use {held}, or add" if held else "Add"
            text = f"There is no table “{shortened(name)}”. {remedy} it in the tariff manager."
            raise InputError(text, FIELD)
        named = [each for each in named if each in saved] or named
        table = in_force_or_newest(named, day)
        if fault := _fault(home, table, tables):
            raise InputError(fault, FIELD)
        tables.append(table)
    if home.operator == "esbng":
        from tariffs.operators import esbng
        from tariffs.operators.esbng.connection import schedule_of

        assert isinstance(site, esbng.TransmissionSite)
        assert isinstance(home, esbng.TransmissionTable)
        schedule = schedule_of(site, home)
        if tables and schedule.role == "interconnector":
            raise InputError(f"{schedule.id} prices trades, not a site's usage. Clear it.", FIELD)
    return tables


def price_stacked(site: Site, home: Table, table: Table, meter: Any, term: Span | None) -> Pricing:
    from tariffs.operators import bgn, esbng, rate_card
    from tariffs.operators.rate_card import CardSite, handover

    if is_card(table):
        return rate_card.price_beside(site, home, table, meter, term)
    assert isinstance(site, CardSite) and is_card(home)
    if isinstance(table, bgn.GasTable):
        return handover.price_gas_distribution(site, table, meter, term)
    assert isinstance(table, esbng.TransmissionTable)
    return handover.price_transmission(site, home, table, meter, term)


def line_prefix(table: Table) -> str:
    """What the labels of a table's lines start with, on a site that pays several."""
    name = network_name(table)
    is_unmarked = table.origin == "example" and "fictional" not in name.casefold()
    return f"{name} (fictional): " if is_unmarked else f"{name}: "


def with_network(lines: Sequence[ChargeLine], table: Table) -> list[ChargeLine]:
    name = line_prefix(table)
    return [
        ChargeLine(_named(line.charge, name), line.period, line.quantity, line.rate, line.days)
        for line in lines
    ]


def still_true(notices: Sequence[Notice], tables: Sequence[Table]) -> list[Notice]:
    """Gas transmission is no longer left out once a card for it is among the `tables`."""
    services = {table.service for table in tables if is_card(table)}
    if services.isdisjoint(("transmission", "both")):
        return list(notices)
    return [notice for notice in notices if notice.code != "distribution_only"]


@lru_cache(maxsize=1024)
def _named(charge: Charge, prefix: str) -> Charge:
    return charge._replace(label=prefix + charge.label)


def _fault(home: Table, table: Table, others: Sequence[Table] = ()) -> str:
    """Why `table` cannot be paid beside `home` and the `others`; empty if it can."""
    name, own = table_name(table), table_name(home)
    fuel, own_fuel = (OPERATORS[each.operator].fuel_of(each) for each in (table, home))
    if fuel != own_fuel:
        return f"{name} is for {fuel}, and {own} for {own_fuel}. Make it a site of its own."
    if table.currency != home.currency:
        return (
            f"{name} is in {table.currency}, and {own} in {home.currency}. They cannot be added "
            "together: make it a site of its own."
        )
    for other in (home, *others):
        if (other.operator, other.series) == (table.operator, table.series):
            return f"The site would pay {network_name(table)} twice. Remove {name}."
    takes_card_usage = table.operator in ("bgn", "esbng")
    if not is_card(table) and not (takes_card_usage and is_card(home)):
        return (
            f"{name} needs figures of its own. Enter the site on the {network_name(table)} tab, "
            "and add the other tables there."
        )
    return ""
