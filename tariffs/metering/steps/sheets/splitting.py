"""A file's sheets as rectangles of cells, so that each column can be converted whole."""

from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np

from tariffs.files.grid import Cell, Grid, delimited_text, grids_from_bytes
from tariffs.files.grid_limits import check_size
from tariffs.files.grid_sheets import is_workbook
from tariffs.metering.calendar import Indices
from tariffs.metering.steps.sheets.cells import PADDING, Cells, TextCells
from tariffs.metering.steps.words.dates import time_text

# Each row of a file has a number of its own: those of the second sheet count on from here.
SHEET_ROWS = 2**21
_TOP_ROWS, _WIDEST, _LONGEST_TEXT = 60, 1000, 300
_WIDE, _MOST_WIDE = 23, 8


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
        filled = self.cells[: 5 * _TOP_ROWS, :_WIDEST].filled().sum(axis=1)
        # No row of headings follows several days of readings.
        is_early = np.cumsum(filled > _WIDE) <= _MOST_WIDE
        indices = np.flatnonzero((filled > 0) & is_early)[:_TOP_ROWS]
        cells = self.cells[indices, :_WIDEST]
        texts, width = self.texts(cells), cells.shape[1]
        rows = (texts[n * width : (n + 1) * width] for n in range(len(indices)))
        return [
            (index, row[: self.widths[index]])
            for index, row in zip(indices.tolist(), rows, strict=True)
            if "".join(row).strip("-=")
        ]

    def texts(self, cells: Cells) -> list[str]:
        some: list[Any] = cells.flat()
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
    if not is_workbook(content) and (sheet := _split(*delimited_text(content, name), name)):
        return [sheet]
    return [_from_grid(grid, n, name) for n, grid in enumerate(grids_from_bytes(content, name))]


def cells_of(rows: list[list[Cell]], name: str = "") -> tuple[Cells, Indices]:
    widths = np.fromiter(map(len, rows), np.int64, len(rows))
    flat = np.fromiter(chain.from_iterable(rows), object, int(widths.sum()))
    return Cells(_laid_out(flat, "", widths, name)), widths


def _from_grid(grid: Grid, place: int, name: str) -> Sheet:
    return Sheet(*cells_of(grid.rows, name), grid.delimiter, grid.name, grid.hidden, place)


def _split(text: str, delimiter: str, name: str) -> Sheet | None:
    """Text cut at every delimiter; None if quotation marks may hide some of them."""
    if not delimiter.isascii() or "\0" in text:
        return None
    raw = text.encode()
    raw = raw if b"\n" in raw else raw.replace(b"\r", b"\n")
    raw += b"\n" * (not raw.endswith(b"\n")) + bytes(PADDING)
    codes = np.frombuffer(raw, np.uint8)
    ends_cell = codes == ord("\n")
    rows = int(np.count_nonzero(ends_cell))
    ends_cell |= codes == ord(delimiter)
    check_size(rows, int(np.count_nonzero(ends_cell)), name)
    ends = np.flatnonzero(ends_cell)
    starts, lasts = np.append(0, ends[:-1] + 1), np.flatnonzero(codes[ends] == ord("\n"))
    if b"\r" in raw:
        returns = codes[ends[lasts] - 1] == ord("\r")
        ends[lasts] -= returns
        if returns.sum() != np.count_nonzero(codes == ord("\r")):
            return None
    if b'"' in raw:
        quoted = (codes[starts] == ord('"')) & (codes[ends - 1] == ord('"')) & (ends > starts + 1)
        starts, ends = starts + quoted, ends - quoted
        if quoted.sum() * 2 != np.count_nonzero(codes == ord('"')):
            return None
    widths = np.diff(lasts, prepend=-1)
    places = (_laid_out(each, 0, widths, name) for each in (starts, ends))
    return Sheet(TextCells(next(places), next(places), raw), widths, delimiter)


def _laid_out(flat: np.ndarray, empty: object, widths: Indices, name: str) -> np.ndarray:
    """Rows of any lengths as a rectangle."""
    width = int(widths.max(initial=1))
    check_size(len(widths), len(widths) * width, name)
    if len(flat) == len(widths) * width:
        return flat.reshape(-1, width)
    cells = np.full((len(widths), width), empty, dtype=flat.dtype)
    cells[np.arange(width) < widths[:, None]] = flat
    return cells
