"""Finding a generator's row in Schedule 1."""

from difflib import get_close_matches

from tariffs.display import listed, shortened
from tariffs.errors import InputError
from tariffs.fields import folded
from tariffs.operators.esbng.table import Station, TransmissionTable


def is_listed(table: TransmissionTable, name: str) -> bool:
    return bool(_rows_named(table, name))


def find_station(table: TransmissionTable, name: str, unit: str | None) -> Station:
    """By name or by `Station.title`. `unit` settles a repeated name."""
    rows = _rows_named(table, name)
    if not rows:
        names = {row.name.lower(): row.name for row in table.stations}
        close = get_close_matches(name.lower()[:80], names, n=1)
        raise InputError(
            f"“{shortened(name)}” is not in Schedule 1. "
            + (f"Did you mean {names[close[0]]}? If not," if close else "Pick a station, or")
            + " type a location rate and a MEC.",
            "station",
        )
    chosen = [row for row in rows if unit is None or folded(unit) in _unit_names(row)]
    if len(chosen) == 1:
        return chosen[0]
    choices = listed([row.title for row in rows], "or")
    if chosen:
        raise InputError(
            f"{rows[0].name} has {len(chosen)} rows in Schedule 1. Give the unit: {choices}.",
            "station_unit",
        )
    raise InputError(
        f"{rows[0].name} has no unit “{shortened(unit or '')}”. Schedule 1 lists {choices}.",
        "station_unit",
    )


def _rows_named(table: TransmissionTable, name: str) -> list[Station]:
    return [row for row in table.stations if folded(name) in (folded(row.name), folded(row.title))]


def _unit_names(row: Station) -> set[str]:
    return {folded(row.units), *map(folded, row.units.split(","))}
