"""Finding the headings and the rows of readings among a sheet's titles, blanks and totals."""

import re
from dataclasses import dataclass, replace
from itertools import compress, islice
from operator import itemgetter

import numpy as np

from tariffs.files.grid import Cell, Grid, cell_text
from tariffs.metering.calendar import Indices
from tariffs.metering.parsing.channel import refuse_rows
from tariffs.metering.parsing.dates import is_date, time_text
from tariffs.metering.parsing.headings import direction_in, names_a_time, subject, unit_in
from tariffs.metering.profile import Mask

SAMPLE = 200
_MOST_ROWS_ABOVE = 60
_WIDEST = 1000
_NARROW = 20
_THOUSANDS = re.compile(r",[1-9]\d{0,2},\d{3}[.,]")
_LONGEST_HEADING = 300


@dataclass(frozen=True, eq=False)
class Table:
    """`rows` are at least as long as `headings`; `numbers` are their row numbers in the file.

    In a `turned` table the rows are the sheet's columns.
    """

    headings: list[str]
    rows: list[list[Cell]]
    numbers: Indices
    above: list[list[str]]
    delimiter: str
    turned: bool = False

    @property
    def titles(self) -> list[str]:
        return [" ".join(filter(None, row)) for row in self.above]

    def column(self, index: int) -> list[Cell]:
        return list(map(itemgetter(index), self.rows))

    def sample(self, index: int) -> list[Cell]:
        """The first cells of a column that are not empty."""
        cells = filter(None, map(cell_text, map(itemgetter(index), self.rows[: SAMPLE * 5])))
        return list(islice(cells, SAMPLE))

    def name(self, index: int) -> str:
        """A column's heading, or its letter where it has none or shares it."""
        heading = self.headings[index]
        if heading and self.headings.count(heading) == 1:
            return heading
        letters = column_letters(index)
        return f"{heading} (column {letters})" if heading else f"Column {letters}"

    def keep(self, which: Mask) -> "Table":
        if which.all():
            return self
        rows = list(compress(self.rows, which.tolist()))
        return replace(self, rows=rows, numbers=self.numbers[which])

    def check_width(self, width: int) -> None:
        """An unquoted `1,234` spills into the next cell, and would be read as 1."""
        if self.delimiter and max(map(len, self.rows)) > width:
            spills = np.array([any(map(cell_text, row[width:])) for row in self.rows])
            if self.delimiter == "," and width <= _NARROW and min(map(len, self.rows)) == width:
                # It may only push an empty last cell out.
                spills |= [len(row) > width and _splits_a_number(row) for row in self.rows]
            why = "It has more cells than there are headings. Check for a stray comma in it."
            refuse_rows(spills, self.numbers, why)


def _splits_a_number(row: list[Cell]) -> bool:
    return _THOUSANDS.search(",".join(map(str, row))) is not None


def column_letters(index: int) -> str:
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(65 + index % 26)


def make_table(grid: Grid, first: int, headings: list[str], above: list[list[str]]) -> Table:
    """The table whose rows begin at index `first` of the grid."""
    rows, width = grid.rows[first:], len(headings)
    if min(map(len, rows), default=width) < width:
        rows = [row if len(row) >= width else row + [""] * (width - len(row)) for row in rows]
    numbers = np.arange(first + 1, first + 1 + len(rows))
    return Table(headings, rows, numbers, above, grid.delimiter)


def filled_rows(grid: Grid, count: int) -> list[tuple[int, list[str]]]:
    """The first rows that are neither blank nor a rule of dashes, as text, with their indices."""
    filled = (
        (n, [time_text(cell)[:_LONGEST_HEADING] for cell in row[:_WIDEST]])
        for n, row in enumerate(grid.rows)
        if any(cell_text(cell).strip("-=") for cell in row)
    )
    return list(islice(filled, count))


def find_table(grid: Grid) -> Table | None:
    """The table under the likeliest row of headings; None if the sheet has no dated rows."""
    top = filled_rows(grid, _MOST_ROWS_ABOVE)
    dates = [[n for n, cell in enumerate(row[:20]) if is_date(cell)] for _, row in top]
    scores = {
        at: score
        for at in range(len(top) - 1)
        if not dates[at] and (score := _heading_score(top, at, dates[at + 1]))
    }
    first_dated = next((at for at in range(len(top)) if all(dates[at : at + 4])), None)
    best = max(scores, key=lambda at: scores[at], default=None)
    if best is None or (
        first_dated is not None and first_dated + 4 <= best and not scores[best][0]
    ):
        if first_dated is None:
            return None
        width = max(_width(row) for _, row in top[first_dated:])
        above = [row for _, row in top[:first_dated]]
        return make_table(grid, top[first_dated][0], [""] * width, above) if width > 1 else None
    above, headings = [row for _, row in top[:best]], top[best][1]
    if above and _is_row_of_units(headings, above[-1]):
        upper = above.pop()
        headings += [""] * (len(upper) - len(headings))
        headings = [" ".join([*upper[n : n + 1], unit]).strip() for n, unit in enumerate(headings)]
    elif above and _is_row_of_directions(above[-1], headings):
        # A heading merged over several columns is in the first of them.
        spans = above.pop() + [""] * len(headings)
        for n in range(1, len(spans)):
            spans[n] = spans[n] or spans[n - 1]
        headings = [
            f"{way} {heading}".strip() if unit_in(heading) else heading
            for way, heading in zip(spans, headings, strict=False)
        ]
    width = _width(headings) if grid.delimiter else len(headings)
    return make_table(grid, top[best][0] + 1, headings[:width], above)


def _heading_score(
    top: list[tuple[int, list[str]]], at: int, dates_below: list[int]
) -> tuple[bool, int] | None:
    row, below = top[at][1], top[at + 1][1]
    if at and _is_row_of_units(row, top[at - 1][1]) and dates_below:
        return True, _width(below)
    named = [n for n, cell in enumerate(row[: len(below)]) if names_a_time(cell)]
    dated = any(is_date(below[n], numbers_too=True) for n in named)
    filled = sum(map(bool, row))
    if not (dated or dates_below) or sum(map(bool, below)) < 2 - dated:
        return None
    corner_is_empty = bool(dates_below) and not row[0] and _width(row) == _width(below)
    return (dated, filled) if filled >= 2 or corner_is_empty else None


def _is_row_of_units(row: list[str], upper: list[str]) -> bool:
    """Whether a row such as `,kWh,kWh` completes the headings above it."""
    units = [cell for cell in row if unit_in(cell) and len(cell) <= 7]
    rest = [cell for cell in row if cell and cell not in units and not set(cell) & set("/:-")]
    return bool(units) and not rest and sum(map(bool, upper)) >= 2 and names_a_time(" ".join(upper))


def _is_row_of_directions(upper: list[str], row: list[str]) -> bool:
    """Whether a row such as `,Import,Export` stands over the units of a few columns."""
    said = [(cell, under) for cell, under in zip(upper, row, strict=False) if cell]
    ways = (direction_in(cell) and not subject(cell) and unit_in(under) for cell, under in said)
    return bool(said) and _width(row) <= _NARROW and all(ways)


def _width(row: list[str]) -> int:
    return max((n + 1 for n, cell in enumerate(row) if cell), default=0)
