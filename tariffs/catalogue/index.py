"""What is known of a table before it is read, so that a price reads only the tables it needs."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from tariffs.display import shortened
from tariffs.errors import InputError
from tariffs.fields import folded
from tariffs.operators import LISTINGS, OPERATORS
from tariffs.operators.tables import Table
from tariffs.periods import Span


class Heading(NamedTuple):
    """All text, so that an index file can hold it. Headings sort by series, and then by date."""

    operator: str
    series: str
    valid_from: str
    valid_to: str
    name: str
    tariff: str
    origin: str
    currency: str
    network: str
    full_name: str
    full_title: str

    @staticmethod
    def of(table: Table) -> "Heading":
        operator = OPERATORS[table.operator]
        return Heading(
            table.operator,
            table.series,
            table.valid_from.isoformat(),
            table.valid_to.isoformat(),
            table.name,
            table.tariff,
            table.origin,
            table.currency,
            operator.network_name(table),
            operator.table_name(table, table.tariff),
            operator.table_name(table, table.title),
        )

    @property
    def key(self) -> tuple[str, str]:
        return self.operator, folded(self.name)

    @property
    def in_force(self) -> Span:
        return Span(date.fromisoformat(self.valid_from), date.fromisoformat(self.valid_to))

    def stands_in_for(self, other: "Heading") -> bool:
        """Operators revise a year's rates, so an imported table may hide the bundled one."""
        is_same_year = self.key == other.key and self.in_force == other.in_force
        return (self.origin, other.origin) == ("imported", "bundled") and is_same_year


@dataclass(eq=False)
class Entry:
    """A table that is read when first wanted. Only the user's own have a `file`."""

    heading: Heading
    read: Callable[[], Table]
    file: Path | None = None

    @staticmethod
    def of(table: Table, file: Path | None = None) -> "Entry":
        return Entry(Heading.of(table), lambda: table, file)

    @cached_property
    def table(self) -> Table:
        return self.read()


class Taken:
    """The names and the days that tables hold. No two may share a name, or a day of one series."""

    def __init__(self, headings: Iterable[Heading] = ()) -> None:
        self._names: dict[tuple[str, str], list[Heading]] = defaultdict(list)
        self._series: dict[tuple[str, str], list[Heading]] = defaultdict(list)
        for heading in headings:
            self.add(heading)

    def add(self, heading: Heading) -> None:
        self._names[heading.key].append(heading)
        self._series[heading.operator, heading.series].append(heading)

    def remove(self, heading: Heading) -> None:
        self._names[heading.key].remove(heading)
        self._series[heading.operator, heading.series].remove(heading)

    def clashes(self, heading: Heading) -> list[Heading]:
        """Those of the same name come first."""
        overlapping = [
            other
            for other in self._series[heading.operator, heading.series]
            if other.valid_from <= heading.valid_to and heading.valid_from <= other.valid_to
        ]
        return [*self._names[heading.key], *overlapping]

    def refuse_clash(self, heading: Heading, replacing: Heading | None = None) -> None:
        name = shortened(heading.name)
        if not folded(heading.tariff):
            raise InputError("The table's name needs a letter or a digit, as in 2026/27.", "tariff")
        for other in self.clashes(heading):
            if other == replacing or heading.stands_in_for(other):
                continue
            if other.key == heading.key:
                raise InputError(
                    f"{LISTINGS[heading.operator].name} already has a table “{name}”. "
                    "Give this one another name.",
                    "tariff",
                )
            raise InputError(
                f"The dates of “{name}” overlap those of “{shortened(other.name)}”: both cover "
                f"{heading.in_force.overlap(other.in_force)}. Change the first or last day in "
                "force.",
                "valid_from" if other.valid_from <= heading.valid_from else "valid_to",
            )
