"""What differs between two tables, cell by cell. The newer may be half typed."""

from bisect import bisect
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from datetime import date
from decimal import Decimal
from functools import cache
from typing import Annotated, Any, NamedTuple

from pydantic import TypeAdapter, ValidationError

from tariffs.display import counted, listed_up_to, number, shortened
from tariffs.fields import FieldSpec, Model, Record, describe, is_blank
from tariffs.operators.tables import Table
from tariffs.periods import day_text

# Every new year changes these, so a change in them is not worth marking.
YEARLY_FIELDS = (
    *("tariff", "valid_from", "valid_to", "source", "reference"),
    *("origin", "based_on", "examples"),
)
# The fields that tell rows of one name apart, in a message.
_QUALIFIERS = ("window", "units")
# How far a row is looked for among others of its name, so that a huge table compares quickly.
_NEARBY_ROWS = 25


class Cell(NamedTuple):
    """A value beside its predecessor. Paths are those of a Problem, such as `bands.1.capacity_a`.

    `old_path` is empty in a row that has no predecessor.
    """

    path: str
    old_path: str
    label: str
    spec: FieldSpec
    before: Any
    after: Any

    @property
    def is_changed(self) -> bool:
        return bool(self.before != self.after)

    @property
    def ratio(self) -> Decimal | None:
        numbers = self.spec.kind == "number" and all(
            isinstance(value, Decimal | int) for value in (self.before, self.after)
        )
        return Decimal(self.after) / self.before if numbers and self.before else None

    @property
    def change_text(self) -> str:
        """Such as `+4.14%`."""
        return "" if self.ratio is None else percent_text(self.ratio)

    def shown(self, value: object) -> str:
        if is_blank(value):
            return "empty"
        if isinstance(value, bool):
            return "yes" if value else "no"
        if isinstance(value, Decimal):
            return number(value, 10)
        if isinstance(value, date):
            return day_text(value)
        return shortened(self.spec.choices.get(str(value), str(value)))


class Differences(NamedTuple):
    """`cells` holds unchanged ones too. `added` and `dropped` name whole rows."""

    cells: list[Cell]
    added: list[str]
    dropped: list[str]

    def in_words(self) -> list[str]:
        changed = [
            f"{cell.label}: {cell.shown(cell.before)} → {cell.shown(cell.after)}"
            + (f" ({cell.change_text})" if cell.change_text else "")
            for cell in self.cells
            if cell.old_path and cell.is_changed
        ]
        return [
            *changed,
            *(f"Added: {row}" for row in self.added),
            *(f"Dropped: {row}" for row in self.dropped),
        ]


def outline(table: Table) -> list[str]:
    """A line for each of a table's grids, with the names of its rows."""
    lines = []
    for name, spec in describe(type(table)).items():
        if spec.kind == "rows" and spec.inner and (rows := getattr(table, name)):
            columns = [describe(spec.inner)[each] for each in _naming_fields(spec.inner)[:1]]
            values = ((column, getattr(row, column.name)) for row in rows for column in columns)
            names = list({shortened(column.choices.get(v, v)): 0 for column, v in values})
            lines.append(f"{spec.label}: {listed_up_to(names, 40) or counted(len(rows), 'row')}")
    return lines


def percent_text(ratio: Decimal) -> str:
    return f"{'+' * (ratio > 1)}{number((ratio - 1) * 100, 2)}%"


def compare(model: type[Model], old: Record, new: Record) -> Differences:
    """Values are compared as the model reads them, so `4.0560` is the same as `4.056`."""
    found = Differences([], [], [])
    before, after = _read(model, old), _read(model, new)
    for name, spec in describe(model).items():
        if spec.kind == "rows" and spec.inner:
            _compare_rows(spec, spec.inner, before[name] or (), after[name] or (), found)
        elif spec.inner:
            inner = compare(spec.inner, before[name] or {}, after[name] or {}).cells
            paths = [f"{name}.{cell.path}" for cell in inner]
            found.cells.extend(
                cell._replace(path=path, old_path=path)
                for cell, path in zip(inner, paths, strict=True)
            )
        else:
            found.cells.append(Cell(name, name, spec.label, spec, before[name], after[name]))
    return found


def changes_from(base: Table, record: Record, omit: Collection[str] = ()) -> Differences:
    old = {name: value for name, value in base.model_dump().items() if name not in omit}
    found = compare(type(base), old, {n: v for n, v in record.items() if n not in omit})
    derived = base.derived_rates()
    found.cells[:] = [
        cell._replace(before=derived[cell.old_path])
        if cell.old_path in derived and cell.after is not None
        else cell
        for cell in found.cells
    ]
    return found


def _compare_rows(
    spec: FieldSpec,
    model: type[Model],
    old_rows: Sequence[Record],
    new_rows: Sequence[Record],
    found: Differences,
) -> None:
    old, new = ([_read(model, row) for row in rows] for rows in (old_rows, new_rows))
    followed: set[int | None] = set()
    for index, (row, source) in enumerate(zip(new, _predecessors(model, old, new), strict=True)):
        title = _row_title(spec, model, row, index)
        if source is None or source in followed:
            found.added.append(title)
        followed.add(source)
        found.cells.extend(
            Cell(
                f"{spec.name}.{index}.{name}",
                "" if source is None else f"{spec.name}.{source}.{name}",
                f"{title}, {column.label}",
                column,
                column.default if source is None else old[source][name],
                row[name],
            )
            for name, column in describe(model).items()
        )
    found.dropped.extend(
        _row_title(spec, model, row, index)
        for index, row in enumerate(old)
        if index not in followed
    )


def _predecessors(
    model: type[Model], old: Sequence[Record], new: Sequence[Record]
) -> Iterator[int | None]:
    """For each new row, the most alike old row of the same name.

    Two rows share one when a charge has been split by its hours.
    """
    specs = describe(model)
    naming = ["code"] if "code" in specs and specs["code"].required else _naming_fields(model)
    by_name = defaultdict(list)
    for index, row in enumerate(old):
        by_name[tuple(row[name] for name in naming)].append(index)
    weights = {name: 1 if spec.kind == "number" else 3 for name, spec in specs.items()}
    used: set[int] = set()
    for index, row in enumerate(new):
        namesakes = by_name[tuple(row[name] for name in naming)]
        middle = bisect(namesakes, index)
        scores = [
            (
                sum(weight for name, weight in weights.items() if old[n][name] == row[name]),
                n not in used,
                -abs(n - index),
                n,
            )
            for n in namesakes[max(0, middle - _NEARBY_ROWS) : middle + _NEARBY_ROWS]
        ]
        if scores:
            used.add(max(scores)[-1])
        yield max(scores)[-1] if scores else None


def _naming_fields(model: type[Model]) -> list[str]:
    specs = describe(model).values()
    return [spec.name for spec in specs if spec.required and spec.kind in ("text", "choice")]


def _row_title(spec: FieldSpec, model: type[Model], row: Record, index: int) -> str:
    columns = describe(model)
    words = [
        shortened(columns[name].choices.get(row[name], str(row[name])), 40)
        for name in (*_naming_fields(model), *_QUALIFIERS)
        if name != "code" and isinstance(row.get(name), str) and row[name]
    ]
    return f"{spec.label}, row {index + 1}" + (f" ({', '.join(words)})" if words else "")


def _read(model: type[Model], record: Record) -> dict[str, Any]:
    """Each value as the model would hold it; one that it refuses is left as typed."""
    values = {}
    for name, spec in describe(model).items():
        given = record.get(name)
        if is_blank(given) or spec.inner:
            values[name] = spec.default if is_blank(given) else given
            continue
        try:
            values[name] = _reader(model, name).validate_python(given)
        except ValidationError:
            values[name] = given
    return values


@cache
def _reader(model: type[Model], name: str) -> TypeAdapter[Any]:
    info = model.model_fields[name]
    annotation: Any = info.annotation
    return TypeAdapter(Annotated[(annotation, *info.metadata)] if info.metadata else annotation)
