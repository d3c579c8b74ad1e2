"""Rows of cells from a CSV, TSV, xlsx, xls or ods file, whatever the file is named."""

import csv
import io
import re
from collections import Counter
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path

from tariffs.errors import InputError
from tariffs.files.grid_limits import LARGEST_FILE_MB, check_size, check_zip
from tariffs.files.grid_numbers import decimal_mark
from tariffs.files.grid_sheets import Cell, is_workbook, read_sheets
from tariffs.files.loading import decode, read_bytes

__all__ = [
    "Cell",
    "Grid",
    "cell_text",
    "check_zip",
    "decimal_mark",
    "delimited_text",
    "grid_from_text",
    "grids_from_bytes",
    "read_grids",
]

_DELIMITERS = "\t;,|"
_DECLARED = re.compile(r'"?sep=([^\r\n"])"?[,;\t]*(?=[\r\n])', re.IGNORECASE)
_MARKUP = re.compile(r"\s*<(!doctype|html|\?xml|table)", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class Grid:
    """One sheet. `rows[i]` is the row that Excel numbers i + 1, so blank rows are kept.

    Rows may differ in length, and an empty cell is "". A text file has no sheet `name` and only
    text cells; a workbook has no `delimiter` unless its cells held whole lines.
    """

    name: str
    rows: list[list[Cell]]
    delimiter: str = ""
    hidden: bool = False


def cell_text(cell: Cell) -> str:
    """A cell as trimmed text. A whole number has no `.0`."""
    if isinstance(cell, float) and cell.is_integer() and abs(cell) < 1e15:
        return str(int(cell))
    return str(cell).strip()


def read_grids(path: Path) -> list[Grid]:
    return grids_from_bytes(read_bytes(path, LARGEST_FILE_MB), path.name)


def grids_from_bytes(content: bytes, name: str) -> list[Grid]:
    if is_workbook(content):
        sheets = read_sheets(content, name)
        return [_unpacked(Grid(sheet, rows, hidden=hidden), name) for sheet, rows, hidden in sheets]
    return [_split(_text(content, name), name)]


def delimited_text(content: bytes, name: str) -> tuple[str, str]:
    """The lines of a file that is no workbook, and the mark between their cells."""
    return _with_delimiter(_text(content, name))


def _text(content: bytes, name: str) -> str:
    if content.startswith(b"%PDF"):
        raise InputError(f"“{name}” is a PDF. Ask for the same data as a CSV or Excel file.")
    text = decode(content, name)
    if _MARKUP.match(text):
        raise InputError(
            f"“{name}” is a web page or XML, not a table. Open it in Excel and save it as xlsx."
        )
    return text


def _unpacked(grid: Grid, name: str) -> Grid:
    """Excel leaves each line of a CSV file in one cell if it expects another delimiter."""
    if len(grid.rows) < 2 or len(grid.rows[0]) != 1:
        return grid
    lines = [cell_text(row[0]).replace("\n", " ") for row in grid.rows]
    text = "\n".join(lines)
    delimiter = _delimiter(text[:60_000])
    is_packed = sum(delimiter in line for line in lines) * 10 >= len(lines) * 9
    if not is_packed or any(line.count('"') % 2 for line in lines):
        return grid
    return replace(_split(text, name), name=grid.name, hidden=grid.hidden)


def grid_from_text(text: str) -> Grid:
    """Pasted cells. Excel puts tabs between them; lines of CSV are understood too."""
    return _split(text.lstrip("\ufeff"), "The pasted text", "\t" if "\t" in text else "")


def _with_delimiter(text: str, delimiter: str = "") -> tuple[str, str]:
    # DOS programs end a file with Ctrl-Z; Excel's "Unicode text" can carry a second mark.
    text = text.rstrip("\x1a").lstrip("\ufeff")
    if declared := _DECLARED.match(text):
        delimiter, text = declared[1], text[declared.end() :]
    return text, delimiter or _delimiter(text[:60_000])


def _split(text: str, name: str, delimiter: str = "") -> Grid:
    text, delimiter = _with_delimiter(text, delimiter)
    lines = max(text.count("\n"), text.count("\r"))
    check_size(lines, lines + text.count(delimiter), name)
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    try:
        rows: list[list[Cell]] = list(reader)  # type: ignore[arg-type]
    except csv.Error:
        raise InputError(
            f"“{name}” has an unclosed quotation mark or an overlong cell before line "
            f"{reader.line_num:,}. Correct it, or export the file afresh."
        ) from None
    if reader.line_num > len(rows):
        _check_quotes_close(text, delimiter, name)
    return Grid("", rows, delimiter)


def _check_quotes_close(text: str, delimiter: str, name: str) -> None:
    """A quotation mark that never closes would swallow every row after it."""
    lines = io.StringIO(f"{text}\nend", newline="")
    rows = list(csv.reader(lines, delimiter=delimiter, skipinitialspace=True))
    if rows[-1] != ["end"]:
        raise InputError(
            f"“{name}” has a quotation mark in row {len(rows):,} that never closes. Remove it."
        )


def _delimiter(sample: str) -> str:
    """The mark that splits most lines into the same number of cells.

    Decimal commas split the rows of a semicolon file evenly too, so the comma must be clearly
    better than a tab or semicolon to win.
    """

    def evenness(delimiter: str) -> float:
        lines = io.StringIO(sample, newline="")
        reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
        widths = Counter(len(row) for row in islice(reader, 200) if len(row) > 1)
        even = max(widths.values(), default=0)
        return (even + widths.total()) * (1.5 if delimiter in "\t;" else 1)

    found = [delimiter for delimiter in _DELIMITERS if delimiter in sample]
    if len(found) < 2 and '"' not in sample:
        return found[0] if found else ","
    best = max(found or ",", key=evenness)
    return best if evenness(best) else ","
