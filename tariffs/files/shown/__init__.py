"""What a workbook shows that its stored values do not: errors, units, hidden and merged cells."""

from collections.abc import Sequence

from tariffs.errors import InputError
from tariffs.files.grid import Grid
from tariffs.files.grid_limits import damaged
from tariffs.files.grid_sheets import is_workbook
from tariffs.files.shown.looks import Figure, Look, Unreadable, as_shown

__all__ = ["Figure", "Look", "Unreadable", "restore_shown"]


def restore_shown(grids: Sequence[Grid], content: bytes, name: str) -> dict[str, Look]:
    """Put percent signs, units, leading zeros and errors back in the cells. Looks go by sheet."""
    # A sheet whose cells held whole lines of CSV has been split, so its cells have moved.
    sheets = {grid.name: grid for grid in grids if not grid.delimiter}
    if not sheets or not is_workbook(content):
        return {}
    try:
        looks = _looks(content, sheets)
    except InputError:
        raise
    except Exception as error:
        raise damaged(name) from error
    for title, look in looks.items():
        _restore(sheets[title], look)
    return looks


def _looks(content: bytes, sheets: dict[str, Grid]) -> dict[str, Look]:
    from tariffs.files.shown import ods, xls, xlsx

    reader = xls if not content.startswith(b"PK") else xlsx if xlsx.matches(content) else ods
    return dict(reader.looks(content, sheets))


def _restore(grid: Grid, look: Look) -> None:
    rows = grid.rows
    for (down, across), code in look.formats.items():
        value = rows[down][across] if down < len(rows) and across < len(rows[down]) else ""
        if isinstance(value, int | float) and not isinstance(value, bool):
            rows[down][across] = as_shown(value, code) or value
    for (down, across), text in look.unreadable.items():
        rows.extend([] for _ in range(down + 1 - len(rows)))
        rows[down].extend([""] * (across + 1 - len(rows[down])))
        rows[down][across] = Unreadable(text)
