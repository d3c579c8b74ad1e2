"""Choosing a table by name or by date."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from tariffs.catalogue.index import Entry, Heading, Taken
from tariffs.display import listed, shortened
from tariffs.errors import InputError
from tariffs.fields import folded
from tariffs.operators import LISTINGS
from tariffs.operators.tables import ORIGINS, Table

_MOST_NAMED = 12


class Damaged(NamedTuple):
    """A file in a tables folder that could not be used."""

    path: Path
    reason: str

    def __str__(self) -> str:
        return f"The table file {self.path} is left out. {self.reason}"


class Catalogue:
    """An unchanging set of tables. `entries` describes them all without reading any."""

    def __init__(self, tables: Iterable[Table | Entry], damaged: Iterable[Damaged] = ()) -> None:
        entries = [each if isinstance(each, Entry) else Entry.of(each) for each in tables]
        self._headings = [entry.heading for entry in entries]
        # Of two with one name the later counts: it is an import that hides a bundled table.
        self._by_name = {entry.heading.key: entry for entry in entries}
        self.entries = tuple(sorted(self._by_name.values(), key=lambda entry: entry.heading))
        self.damaged = tuple(damaged)
        self._by_series: dict[tuple[str, str], list[Entry]] = defaultdict(list)
        for entry in self.entries:
            for series in {"", entry.heading.series}:
                self._by_series[entry.heading.operator, series].append(entry)

    @cached_property
    def tables(self) -> tuple[Table, ...]:
        """This reads every table, which a price or a start never should."""
        return tuple(entry.table for entry in self.entries)

    @cached_property
    def files(self) -> Mapping[Table, Path]:
        """The user's own tables, which alone can be changed."""
        return {entry.table: entry.file for entry in self.entries if entry.file}

    @property
    def problems(self) -> tuple[str, ...]:
        return tuple(map(str, self.damaged))

    def taken(self) -> Taken:
        """By hidden tables too, since they come back when what hides them goes."""
        return Taken(self._headings)

    def entry(self, operator: str, name: str) -> Entry | None:
        return self._by_name.get((operator, folded(name)))

    def entries_of(self, operator: str, series: str = "") -> Sequence[Entry]:
        return self._by_series.get((operator, series), ())

    def find(self, operator: str, name: str) -> Table | None:
        entry = self.entry(operator, name)
        return entry.table if entry else None

    def predecessor(self, table: Table) -> Table | None:
        """The table that this one was made from, else the one before it in time."""
        series = self.entries_of(table.operator, table.series)
        earlier = [each for each in series if each.heading.in_force.last < table.valid_from]
        made_from = (each for each in earlier if each.heading.tariff == table.based_on)
        found = self.entry(table.operator, table.based_on) or next(made_from, None)
        return found.table if found else earlier[-1].table if earlier else None

    def of(self, operator: str, series: str = "") -> list[Table]:
        """In date order within each series."""
        return [entry.table for entry in self.entries_of(operator, series)]

    def in_series(self, table: Table) -> list[Table]:
        return self.of(table.operator, table.series)

    def in_force(self, like: Table, day: date) -> Entry | None:
        """The one of a table's series that holds the day."""
        series = self.entries_of(like.operator, like.series)
        return next((entry for entry in series if entry.heading.in_force.holds(day)), None)

    def get(self, operator: str, tariff: str, series: str = "") -> Table:
        entry = self.entry(operator, tariff)
        if entry and series in ("", entry.heading.series):
            return entry.table
        entries, wanted = self.entries_of(operator, series), folded(tariff)
        named = [entry for entry in entries if folded(entry.heading.tariff) == wanted]
        if len(named) == 1:
            return named[0].table
        held = _choices([e.heading.tariff if series else e.heading.name for e in named or entries])
        raise InputError(
            f"There is no {LISTINGS[operator].name} table “{shortened(tariff)}”. "
            + (f"Use {held}, or add" if held else "Add")
            + " that table in the tariff manager."
            + self._damage(),
            "tariff",
        )

    def default(self, operator: str, day: date, series: str = "") -> Table:
        """The table in force on `day`, else the newest."""
        entries = self.entries_of(operator, series)
        if not entries or entries[0].heading.series != entries[-1].heading.series:
            held = _choices([entry.heading.name for entry in entries])
            remedy = f"Choose {held}." if held else "Add one in the tariff manager."
            listing = LISTINGS[operator]
            what = f"A table for {listing.name}" if listing.fuel else "A rate card"
            text = f"{what} is needed. {remedy}{self._damage()}"
            raise InputError(text, "tariff", missing=True)
        text = day.isoformat()
        in_force = [e for e in entries if e.heading.valid_from <= text <= e.heading.valid_to]
        return (in_force or entries[-1:])[0].table

    def under(self, pinned: Iterable[Table]) -> "Catalogue":
        """With a saved quote's own tables in place of any that have their names or their days."""
        own = [Entry.of(table) for table in pinned]
        if not own:
            return self
        taken = Taken(entry.heading for entry in own)
        kept = [entry for entry in self.entries if not taken.clashes(entry.heading)]
        return Catalogue([*own, *kept], self.damaged)

    def check_place(self, table: Table, replacing: Table | None = None) -> None:
        """Refuse a table whose name or days another has."""
        self.taken().refuse_clash(Heading.of(table), Heading.of(replacing) if replacing else None)

    def _damage(self) -> str:
        return " Some tables could not be read: " + " ".join(self.problems) if self.problems else ""


def _choices(names: list[str]) -> str:
    more = [f"one of {len(names) - _MOST_NAMED} more"] if names[_MOST_NAMED:] else []
    return listed(names[:_MOST_NAMED] + more, "or")


def in_force_or_newest(series: Sequence[Table], day: date) -> Table:
    """`series` is in date order."""
    return next((table for table in series if table.in_force.holds(day)), series[-1])


def origin_text(table: Table) -> str:
    return ORIGINS[table.origin] + ", illustrative" * getattr(table, "illustrative", False)
