"""Less usual tables, put into a shape that the layouts read."""

import re
from dataclasses import replace
from itertools import pairwise

from tariffs.errors import InputError
from tariffs.files.grid import Grid, cell_text
from tariffs.metering.parsing import headings
from tariffs.metering.parsing.dates import is_date, read_time, time_text
from tariffs.metering.parsing.table import (
    Table,
    column_letters,
    filled_rows,
    find_table,
    make_table,
)

_TOP_ROWS = 30
_FEWEST_DAYS, _FEWEST_TIMES, _MOST_TIMES = 3, 23, 320
_WITH_UNIT = re.compile(r"([-+]?[\d.,][\d., ]{0,30}?)\s?([km]?wh?|m[3³])", re.IGNORECASE)
_ROW = re.compile(r"\b([Rr])ow(?: (\d+))?\b")


def table_of(grid: Grid) -> Table | None:
    return _turned_table(grid) or find_table(_with_parts_joined(grid))


def _turned_table(grid: Grid) -> Table | None:
    """A sheet with a column for each day, as a table with a row for each day."""
    top = filled_rows(grid, _TOP_ROWS)
    for at, (index, row) in enumerate(top):
        days = [n for n, cell in enumerate(row[:10]) if is_date(cell)]
        if len(days) < _FEWEST_DAYS:
            continue
        below = [cells for cells in grid.rows[index + 1 : index + _MOST_TIMES] if any(cells)]
        for corner in range(days[0]):
            labels = [time_text(cells[corner]) if corner < len(cells) else "" for cells in below]
            counted = labels[:_FEWEST_TIMES] == [str(n + 1) for n in range(_FEWEST_TIMES)]
            timed = sum(read_time(label) is not None for label in labels) >= _FEWEST_TIMES
            if (counted or timed) and not any(map(any, grid.rows[index + _MOST_TIMES :])):
                rows = [grid.rows[index], *below]
                turned = [
                    [cells[n] if n < len(cells) else "" for cells in rows] if n > corner else []
                    for n in range(max(map(len, rows)))
                ]
                above = [[" ".join(filter(None, title))] for _, title in top[:at]]
                titles = [row[corner], *labels]
                table = make_table(replace(grid, rows=turned), corner + 1, titles, above)
                return replace(table, turned=True)
        break
    return None


def turn_back(error: InputError) -> None:
    """Make an error about the rows of a turned table speak of the sheet's columns."""

    def column(found: re.Match[str]) -> str:
        word = "Column" if found[1] == "R" else "column"
        return f"{word} {column_letters(int(found[2]) - 1)}" if found[2] else word

    error.problems = tuple(
        one._replace(text=_ROW.sub(column, one.text), where=_ROW.sub(column, one.where))
        for one in error.problems
    )


def _with_parts_joined(grid: Grid) -> Grid:
    """Columns headed Year, Month and Day as one date, and Hour and Minute as one time."""
    top = filled_rows(grid, _TOP_ROWS)
    for (index, row), (_, below) in pairwise(top):
        names = [cell.casefold() for cell in row]
        if {"year", "month", "day"} <= {*names} and not any(map(is_date, below)):
            grid = _joined(grid, index, names, ("year", "month", "day"), "Date", "{}-{}-{}")
        if {"hour", "minute"} <= {*names} and not any(":" in cell for cell in below):
            grid = _joined(grid, index, names, ("hour", "minute"), "Time", "{}:{:0>2}")
    return grid


def _joined(
    grid: Grid, index: int, names: list[str], parts: tuple[str, ...], heading: str, form: str
) -> Grid:
    first, *others = columns = [names.index(part) for part in parts]
    rows = grid.rows[:index]
    for row in grid.rows[index:]:
        cells = row + [""] * (max(columns) + 1 - len(row))
        texts = [cell_text(cells[n]) for n in columns]
        if tuple(text.casefold() for text in texts) == parts:
            cells[first] = heading
        elif any(texts):
            cells[first] = form.format(*texts) if all(texts) else " ".join(texts)
            for other in others:
                cells[other] = ""
        rows.append(cells)
    return replace(grid, rows=rows)


def with_units_in_headings(table: Table) -> Table:
    """Cells such as `0.42 kWh` as numbers. One in another unit stays, to be refused by row."""
    for index, heading in enumerate(table.headings):
        texts = [cell_text(row[index]) for row in table.rows[:_TOP_ROWS]]
        units = [found[2] for text in texts if (found := _WITH_UNIT.fullmatch(text))]
        if len(units) * 2 <= sum(map(bool, texts)):
            continue
        unit = headings.unit_in(units[0])
        if headings.unit_in(heading) not in (None, unit) or len(set(table.column(index))) < 2:
            continue
        rows = [list(row) for row in table.rows]
        for row in rows:
            found = _WITH_UNIT.fullmatch(cell_text(row[index]))
            if found and found[2].casefold() == units[0].casefold():
                row[index] = found[1]
        titles = list(table.headings)
        titles[index] = heading if headings.unit_in(heading) else f"{heading} ({unit})".strip()
        table = replace(table, headings=titles, rows=rows)
    return table
