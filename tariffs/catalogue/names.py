"""What a table is called among those of other operators, and finding it by that name."""

from functools import lru_cache

from tariffs.catalogue.choosing import Catalogue
from tariffs.fields import name_key
from tariffs.operators import OPERATORS
from tariffs.operators.tables import Table


def network_name(table: Table) -> str:
    return OPERATORS[table.operator].network_name(table)


def table_name(table: Table) -> str:
    """What names this one table in `also_pays`."""
    return OPERATORS[table.operator].table_name(table, table.tariff)


def table_title(table: Table) -> str:
    """The table's name among those of other operators, marked as its title is."""
    return OPERATORS[table.operator].table_name(table, table.title)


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
    for table in sorted(catalogue.tables, key=lambda table: not OPERATORS[table.operator].fuel):
        ids = [table.operator] if network_name(table) == OPERATORS[table.operator].name else []
        for name in (table_name(table), table_title(table), *(f"{i} {table.tariff}" for i in ids)):
            by_table[name_key(name)] = [table]
        for name in (network_name(table), *ids):
            by_network[name_key(name)] = catalogue.in_series(table)
    return by_table, by_network
