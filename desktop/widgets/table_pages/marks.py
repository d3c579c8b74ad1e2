"""How each cell of the editor is marked: as changed, as doubtful or as wrong."""

from typing import NamedTuple

from desktop.widgets.theme import Tone
from tariffs.catalogue.editing.changes import Cell
from tariffs.catalogue.editing.drafts import Review
from tariffs.display import shortened
from tariffs.operators.tables import Table


class Mark(NamedTuple):
    tone: Tone
    text: str


# By a Problem's field, such as `bands.1.capacity_a`, or `bands.1` for a whole row.
Marks = dict[str, Mark]


def marks_of(review: Review, base: Table | None) -> Marks:
    marks = {
        cell.path: Mark("info", was(cell, base))
        for cell in review.changes.cells
        if base and cell.is_changed
    }
    marks |= {each.field: Mark("warning", each.text) for each in review.warnings}
    return marks | {
        each.field: Mark("warning" if each.missing else "error", each.text)
        for each in review.problems
    }


def was(cell: Cell, base: Table) -> str:
    name = shortened(base.tariff, 30)
    if not cell.old_path:
        return f"Not in {name}"
    change = f" ({cell.change_text})" if cell.change_text else ""
    return f"Was {cell.shown(cell.before)} in {name}{change}"
