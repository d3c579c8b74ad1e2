"""A file's sheets as rectangles of cells, so that each column can be converted whole."""

from dataclasses import dataclass
from functools import cached_property
from itertools import chain, islice

import numpy as np
from numpy.typing import NDArray

from tariffs.files.grid import Cell, Grid, delimited_text, grids_from_bytes
from tariffs.files.grid_limits import check_size
from tariffs.files.grid_sheets import is_workbook
from tariffs.metering.calendar import Indices
from tariffs.metering.parsing.dates import time_text

Cells = NDArray[np.object_]
# Each row of a file has a number of its own: those of the second sheet count on from here.
SHEET_ROWS = 2**21
_TOP_ROWS, _WIDEST, _LONGEST_TEXT = 60, 1000, 300


@dataclass(frozen=True, eq=False)
class Sheet:
    """`cells[i]` is the row that Excel numbers i + 1, and `widths[i]` its length as written.

    A sheet with a `delimiter` holds only text.
    """

    cells: Cells
    widths: Indices
    delimiter: str = ""
    name: str = ""
    hidden: bool = False
    place: int = 0

    @cached_property
    def top(self) -> list[tuple[int, list[str]]]:
        """The first rows that are neither blank nor a rule of dashes, with their indices."""
        rows = (self.texts(cells) for cells in self.cells)
        filled = ((n, row) for n, row in enumerate(rows) if "".join(row).strip("-="))
        return [(n, row[: self.widths[n]]) for n, row in islice(filled, _TOP_ROWS)]

    def texts(self, cells: Cells) -> list[str]:
        some = cells[:_WIDEST].tolist()
        texts = list(map(str.strip, some) if self.delimiter else map(time_text, some))
        is_long = max(map(len, texts), default=0) > _LONGEST_TEXT
        return [text[:_LONGEST_TEXT] for text in texts] if is_long else texts

    @property
    def numbers(self) -> Indices:
        return np.arange(1, len(self.cells) + 1) + self.place * SHEET_ROWS


def row_of(number: int | np.integer) -> int:
    """A row's number within its sheet."""
    return int(number) % SHEET_ROWS


def sheets_of(content: bytes, name: str) -> list[Sheet]:
    if not is_workbook(content) and b'"' not in content:
        text, delimiter = delimited_text(content, name)
        if delimiter.isascii():
            return [_split(text, delimiter, name)]
    return [_from_grid(grid, n, name) for n, grid in enumerate(grids_from_bytes(content, name))]


def cells_of(rows: list[list[Cell]], name: str = "") -> tuple[Cells, Indices]:
    widths = np.fromiter(map(len, rows), np.int64, len(rows))
    return _laid_out(list(chain.from_iterable(rows)), widths, name), widths


def _from_grid(grid: Grid, place: int, name: str) -> Sheet:
    return Sheet(*cells_of(grid.rows, name), grid.delimiter, grid.name, grid.hidden, place)


def _split(text: str, delimiter: str, name: str) -> Sheet:
    """Text without quotation marks splits in one go, several times faster than line by line."""
    raw = text.encode()
    if b"\r" in raw:
        raw = raw.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    raw = raw if raw.endswith(b"\n") else raw + b"\n"
    codes = np.frombuffer(raw, np.uint8)
    ends_line = codes == ord("\n")
    ends_cell = ends_line | (codes == ord(delimiter))
    check_size(int(np.count_nonzero(ends_line)), int(np.count_nonzero(ends_cell)), name)
    widths = np.diff(np.flatnonzero(ends_line[np.flatnonzero(ends_cell)]), prepend=-1)
    flat = raw.replace(b"\n", delimiter.encode()).decode().split(delimiter)
    flat.pop()
    return Sheet(_laid_out(flat, widths, name), widths, delimiter)


def _laid_out(flat: list[Cell] | list[str], widths: Indices, name: str) -> Cells:
    width = int(widths.max(initial=1))
    check_size(len(widths), len(widths) * width, name)
    values = np.fromiter(flat, object, len(flat))
    if len(flat) == len(widths) * width:
        return values.reshape(-1, width)
    cells = np.full((len(widths), width), "", dtype=object)
    cells[np.arange(width) < widths[:, None]] = values
    return cells
