"""The meters that a table names, and the rows of one of them."""

from collections.abc import Iterable

import numpy as np

from tariffs.metering.options import ALL
from tariffs.metering.steps.roles.labels import name_key
from tariffs.metering.steps.tables.table import Column, Role, Table
from tariffs.metering.steps.words.headings import names_a_supply_point
from tariffs.metering.steps.words.titles import meter_number_in


def meter_number(column: Column) -> str:
    return meter_number_in(column.name)


def meters_in(table: Table) -> list[str]:
    """The supply points that a table names; failing those its meters, else its places."""
    ranked = sorted(
        (one for one in table.labels if one.role in (Role.POINT, Role.METER)),
        key=lambda one: (
            not (names_a_supply_point(one.heading) or one.heading == "Titles"),
            one.role != Role.METER,
        ),
    )
    names = ranked[0].said.used() if ranked else []
    return list(filter(None, names)) or list(filter(None, map(meter_number, table.columns)))


def rows_of_meter(table: Table, wanted: str | None) -> Table | None:
    """The table without the rows of other meters; None if it names only others."""
    named = [one.said for one in table.labels if one.role in (Role.POINT, Role.METER)]
    if not wanted or wanted.casefold() == ALL or not named:
        return table
    for padding in ("", "0"):
        for said in named:
            codes = [n for n, text in enumerate(said.texts) if is_called([text], wanted, padding)]
            if codes and (own := np.isin(said.codes, codes)).any():
                return table.keep(own)
    return None


def is_called(names: Iterable[str], wanted: str, padding: str = "") -> bool:
    return name_key(wanted).lstrip(padding) in {name_key(n).lstrip(padding) for n in names if n}
