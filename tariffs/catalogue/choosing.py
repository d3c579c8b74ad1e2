"""Choosing a table by name or by date."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from pathlib import Path
from typing import NamedTuple

from tariffs.display import listed, shortened
from tariffs.errors import InputError
from tariffs.fields import folded
from tariffs.operators import LISTINGS
from tariffs.operators.tables import ORIGINS, Table


class Damaged(NamedTuple):
    """A file in a tables folder that could not be used."""

    path: Path
    reason: str

    def __str__(self) -> str:
        return f"The table file {self.path} is left out. {self.reason}"


class Catalogue:
    """An unchanging set of tables. `files` holds the user's own, which alone can be changed."""

    def __init__(
        self,
        tables: Iterable[Table],
        damaged: Iterable[Damaged] = (),
        files: Mapping[Table, Path] | None = None,
    ) -> None:
        self._tables = tuple(sorted(tables, key=lambda t: (t.operator, t.series, t.valid_from)))
        self._damaged, self._files = tuple(damaged), files or {}
        self._by_name = {table_key(table): table for table in self.tables}

    @property
    def tables(self) -> tuple[Table, ...]:
        return self._tables

    @property
    def damaged(self) -> tuple[Damaged, ...]:
        return self._damaged

    @property
    def files(self) -> Mapping[Table, Path]:
        return self._files

    @property
    def problems(self) -> tuple[str, ...]:
        return tuple(map(str, self.damaged))

    def find(self, operator: str, name: str) -> Table | None:
        return self._by_name.get((operator, folded(name)))

    def predecessor(self, table: Table) -> Table | None:
        """The table that this one was made from, else the one before it in time."""
        earlier = [each for each in self.in_series(table) if each.valid_to < table.valid_from]
        made_from = (each for each in earlier if each.tariff == table.based_on)
        found = self.find(table.operator, table.based_on) or next(made_from, None)
        return found or (earlier[-1] if earlier else None)

    def of(self, operator: str, series: str = "") -> list[Table]:
        """In date order within each series."""
        return [t for t in self.tables if t.operator == operator and series in ("", t.series)]

    def in_series(self, table: Table) -> list[Table]:
        return self.of(table.operator, table.series)

    def get(self, operator: str, tariff: str, series: str = "") -> Table:
        table = self.find(operator, tariff)
        if table and series in ("", table.series):
            return table
        tables = self.of(operator, series)
        named = [table for table in tables if folded(table.tariff) == folded(tariff)]
        if len(named) == 1:
            return named[0]
        held = listed([t.tariff if series else t.name for t in named or tables], "or")
        raise InputError(
            f"There is no {LISTINGS[operator].name} table “{shortened(tariff)}”. "
            + (f"Use {held}, or add" if held else "Add")
            + " that table in the tariff manager."
            + self._damage(),
            "tariff",
        )

    def default(self, operator: str, day: date, series: str = "") -> Table:
        """The table in force on `day`, else the newest."""
        tables = self.of(operator, series)
        if len({table.series for table in tables}) != 1:
            held = listed([table.name for table in tables], "or")
            remedy = f"Choose {held}." if held else "Add one in the tariff manager."
            listing = LISTINGS[operator]
            what = f"A table for {listing.name}" if listing.fuel else "A rate card"
            text = f"{what} is needed. {remedy}{self._damage()}"
            raise InputError(text, "tariff", missing=True)
        return in_force_or_newest(tables, day)

    def under(self, pinned: Iterable[Table]) -> "Catalogue":
        """With a saved quote's own tables in place of any that have their names or their days."""
        pinned = tuple(pinned)
        if not pinned:
            return self
        kept = [table for table in self.tables if not any(clashes(table, p) for p in pinned)]
        return Catalogue([*pinned, *kept], self.damaged)

    def _damage(self) -> str:
        return " Some tables could not be read: " + " ".join(self.problems) if self.problems else ""


def in_force_or_newest(series: Sequence[Table], day: date) -> Table:
    """`series` is in date order."""
    return next((table for table in series if table.in_force.holds(day)), series[-1])


def origin_text(table: Table) -> str:
    return ORIGINS[table.origin] + ", illustrative" * getattr(table, "illustrative", False)


def table_key(table: Table) -> tuple[str, str]:
    return table.operator, folded(table.name)


def clashes(one: Table, other: Table) -> bool:
    """Whether two tables have the same name, or are in force on the same day."""
    same_series = (one.operator, one.series) == (other.operator, other.series)
    overlap = same_series and one.in_force.overlap(other.in_force) is not None
    return overlap or table_key(one) == table_key(other)


def refuse_clash(table: Table, others: Iterable[Table]) -> None:
    clashing = [other for other in others if clashes(table, other)]
    name = shortened(table.tariff)
    if any(table_key(other) == table_key(table) for other in clashing):
        raise InputError(
            f"{LISTINGS[table.operator].name} already has a table “{name}”. "
            "Give this one another name.",
            "tariff",
        )
    for other in clashing:
        raise InputError(
            f"The dates of “{name}” overlap those of “{shortened(other.tariff)}”: both cover "
            f"{table.in_force.overlap(other.in_force)}. Change the first or last day in force.",
            "valid_from" if other.in_force.holds(table.valid_from) else "valid_to",
        )
