"""What a table is called among those of other operators, and finding it by that name."""

from collections.abc import Sequence
from functools import lru_cache

from tariffs.catalogue.choosing import Catalogue
from tariffs.catalogue.index import Entry
from tariffs.fields import name_key
from tariffs.operators import LISTINGS, OPERATORS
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
    return [entry.table for entry in _names(catalogue).get(name_key(name), ())]


@lru_cache(maxsize=8)
def _names(catalogue: Catalogue) -> dict[str, Sequence[Entry]]:
    by_table: dict[str, Sequence[Entry]] = {}
    by_network: dict[str, Sequence[Entry]] = {}
    # Cards come last, so that a card which borrows an operator's name is found by it.
    for entry in sorted(catalogue.entries, key=lambda e: not LISTINGS[e.heading.operator].fuel):
        heading = entry.heading
        ids = [heading.operator] if heading.network == LISTINGS[heading.operator].name else []
        names = (heading.full_name, heading.full_title, *(f"{i} {heading.tariff}" for i in ids))
        for name in set(names):
            by_table[name_key(name)] = [entry]
        for name in (heading.network, *ids):
            by_network[name_key(name)] = catalogue.entries_of(heading.operator, heading.series)
    return by_network | by_table
