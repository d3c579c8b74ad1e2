"""Further tables that a site pays on the same usage, such as distribution beside transmission."""

from collections.abc import Sequence
from datetime import date
from functools import lru_cache

from tariffs.catalogue import Catalogue
from tariffs.catalogue.choosing import in_force_or_newest
from tariffs.catalogue.names import network_name, table_name, tables_named
from tariffs.charges import PROJECTED, Charge, ChargeLine, Notice
from tariffs.display import listed, shortened
from tariffs.errors import InputError
from tariffs.operators import LISTINGS, OPERATORS
from tariffs.operators.sites import Site, stack_names
from tariffs.operators.tables import Table

FIELD = "also_pays"
# The notice that a service is left out, which a table for that service settles.
_LEFT_OUT = {"distribution_only": "transmission", "transmission_only": "distribution"}


def stackable(home: Table, catalogue: Catalogue, others: Sequence[Table] = ()) -> list[Table]:
    """The tables that a site on `home` and the `others` can pay as well."""
    own, fuel = LISTINGS[home.operator], OPERATORS[home.operator].fuel_of(home)
    # What the headings rule out is not read. A site is in one region of its own operator.
    likely = (
        entry.table
        for entry in catalogue.entries
        if entry.heading.currency == home.currency
        and (listing := LISTINGS[entry.heading.operator]).fuel in (None, fuel)
        and not (listing is own and own.fuel)
    )
    return [table for table in likely if not _fault(home, table, others)]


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
        if OPERATORS[named[0].operator].is_levy and not home.in_force.holds(day):
            # A price for another year bears that year's levy.
            named = [each for each in named if each.in_force.holds(home.valid_from)] or named
        table = in_force_or_newest(named, day)
        if fault := _fault(home, table, tables):
            raise InputError(fault, FIELD)
        tables.append(table)
    if tables and (reason := OPERATORS[home.operator].why_alone(site, home)):
        raise InputError(f"{reason} Clear it.", FIELD)
    return tables


def line_prefix(table: Table) -> str:
    """What the labels of a table's lines start with, on a site that pays several."""
    name = network_name(table)
    is_unmarked = table.origin == "example" and "fictional" not in name.casefold()
    return f"{name} (fictional): " if is_unmarked else f"{name}: "


def labelled(lines: Sequence[ChargeLine], table: Table, is_stacked: bool) -> Sequence[ChargeLine]:
    """With the network's name where the site pays several, and marked where projected."""
    before = is_stacked and not OPERATORS[table.operator].is_levy and line_prefix(table)
    after = table.origin == "projected" and PROJECTED
    if not (before or after):
        return lines
    return [line.under(_named(line.charge, before or "", after or "")) for line in lines]


def is_levy(table: Table) -> bool:
    return OPERATORS[table.operator].pays_for(table) == "other"


def still_true(notices: Sequence[Notice], tables: Sequence[Table]) -> list[Notice]:
    services = {OPERATORS[table.operator].pays_for(table) for table in tables}
    settled = [code for code, service in _LEFT_OUT.items() if services & {service, "both"}]
    return [notice for notice in notices if notice.code not in settled]


@lru_cache(maxsize=1024)
def _named(charge: Charge, before: str, after: str) -> Charge:
    return charge._replace(label=before + charge.label + after)


def _fault(home: Table, table: Table, others: Sequence[Table] = ()) -> str:
    """Why `table` cannot be paid beside `home` and the `others`; empty if it can."""
    name, own = table_name(table), table_name(home)
    if not table.holds_rates:
        return f"{name} has no charges. Remove it."
    operator, own_fuel = OPERATORS[table.operator], OPERATORS[home.operator].fuel_of(home)
    if not operator.is_levy and (fuel := operator.fuel_of(table)) != own_fuel:
        return f"{name} is for {fuel}, and {own} for {own_fuel}. Make it a site of its own."
    if table.currency != home.currency:
        return (
            f"{name} is in {table.currency}, and {own} in {home.currency}. They cannot be added "
            "together: make it a site of its own."
        )
    if not (operator := OPERATORS[table.operator]).can_be_guest:
        return f"{name} is only for sites of {operator.name}, which pay it already. Remove it."
    for other in (home, *others):
        if (other.operator, other.series) == (table.operator, table.series):
            return f"The site would pay {network_name(table)} twice. Remove {name}."
    return ""
