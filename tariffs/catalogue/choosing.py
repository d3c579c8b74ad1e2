"""Choosing a table by name or by date."""

from collections.abc import Iterable
from datetime import date

from tariffs.display import listed, shortened
from tariffs.errors import InputError
from tariffs.fields import folded
from tariffs.operators import OPERATORS
from tariffs.operators.tables import Table


class Catalogue:
    """An unchanging set of tables. `problems` tells of files that could not be used."""

    def __init__(self, tables: Iterable[Table], problems: Iterable[str] = ()) -> None:
        self.tables = tuple(sorted(tables, key=lambda t: (t.operator, t.series, t.valid_from)))
        self.problems = tuple(problems)
        self._by_name = {table_key(table): table for table in self.tables}

    def of(self, operator: str) -> list[Table]:
        return [table for table in self.tables if table.operator == operator]

    def in_series(self, table: Table) -> list[Table]:
        return [each for each in self.of(table.operator) if each.series == table.series]

    def get(self, operator: str, tariff: str) -> Table:
        if table := self._by_name.get((operator, folded(tariff))):
            return table
        held = listed([table.tariff for table in self.of(operator)], "or")
        raise InputError(
            f"There is no {OPERATORS[operator].name} table “{shortened(tariff)}”. "
            + (f"Use {held}, or add" if held else "Add")
            + " that table in the tariff manager."
            + self._damage(),
            "tariff",
        )

    def default(self, operator: str, day: date) -> Table:
        """The table in force on `day`, else the newest."""
        tables = self.of(operator)
        if len({table.series for table in tables}) != 1:
            held = listed([table.tariff for table in tables], "or")
            remedy = f"Choose {held}." if held else "Add one in the tariff manager."
            text = f"A table for {OPERATORS[operator].name} is needed. {remedy}{self._damage()}"
            raise InputError(text, "tariff", missing=True)
        return next((table for table in tables if table.in_force.holds(day)), tables[-1])

    def under(self, pinned: Iterable[Table]) -> "Catalogue":
        """With a saved quote's own tables in place of any that have their names or their days."""
        pinned = tuple(pinned)
        if not pinned:
            return self
        kept = [table for table in self.tables if not any(clashes(table, p) for p in pinned)]
        return Catalogue([*pinned, *kept], self.problems)

    def _damage(self) -> str:
        return " Some tables could not be read: " + " ".join(self.problems) if self.problems else ""


def table_key(table: Table) -> tuple[str, str]:
    return table.operator, folded(table.tariff)


def clashes(one: Table, other: Table) -> bool:
    """Whether two tables have the same name, or are in force on the same day."""
    same_series = (one.operator, one.series) == (other.operator, other.series)
    overlap = same_series and one.in_force.overlap(other.in_force) is not None
    return overlap or table_key(one) == table_key(other)
