"""What a table is called among those of other operators, and finding it by that name."""

from functools import lru_cache
from typing import TYPE_CHECKING, TypeGuard

from tariffs.catalogue.choosing import Catalogue
from tariffs.operators import OPERATORS, name_key
from tariffs.operators.tables import Table

if TYPE_CHECKING:
    from tariffs.operators.rate_card import RateCard


def is_card(table: Table) -> "TypeGuard[RateCard]":
    return table.operator == "rate_card"


def network_name(table: Table) -> str:
    """What names a table's whole series, in messages and in `also_pays`."""
    return table.network if is_card(table) else OPERATORS[table.operator].name


def table_name(table: Table) -> str:
    """What names this one table in `also_pays`."""
    return table.tariff if is_card(table) else f"{network_name(table)} {table.tariff}"


def table_title(table: Table) -> str:
    """The table's name among those of other operators, marked as its title is."""
    return table.title if is_card(table) else f"{network_name(table)} {table.title}"


def tables_named(name: str, catalogue: Catalogue) -> list[Table]:
    """One table by its name, or all of a network's by the network's, in date order."""
    by_table, by_network = _names(catalogue)
    key = name_key(name)
    return by_table.get(key) or by_network.get(key, [])


@lru_cache(maxsize=8)
def _names(catalogue: Catalogue) -> tuple[dict[str, list[Table]], dict[str, list[Table]]]:
    by_table: dict[str, list[Table]] = {}
    by_network: dict[str, list[Table]] = {}
    # Cards come last, so that a card which borrows an operator's name is found by it.
    for table in sorted(catalogue.tables, key=is_card):
        ids = [] if is_card(table) else [table.operator]
        for name in (table_name(table), table_title(table), *(f"{i} {table.tariff}" for i in ids)):
            by_table[name_key(name)] = [table]
        for name in (network_name(table), *ids):
            by_network[name_key(name)] = catalogue.in_series(table)
    return by_table, by_network
