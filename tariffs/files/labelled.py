"""Finding figures in an operator's own workbook by their labels, since layouts change."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from tariffs.display import shortened
from tariffs.errors import InputError
from tariffs.files.cells import column_letters, kept_digits
from tariffs.files.grid import Cell, cell_text
from tariffs.files.grid_sheets import read_sheets

_PLAIN_NUMBER = re.compile(r"-?(\d+|\d{1,3}(,\d{3})+)(\.\d+)?")


class Place(NamedTuple):
    """A cell, counted from 0.

    >>> str(Place(13, 3).right(24))
    'AB14'
    """

    row: int
    column: int

    def right(self, columns: int = 1) -> "Place":
        return Place(self.row, self.column + columns)

    def down(self, rows: int = 1) -> "Place":
        return Place(self.row + rows, self.column)

    def __str__(self) -> str:
        letters = column_letters(self.column) if self.column >= 0 else ""
        return f"{letters}{self.row + 1}"


@dataclass(frozen=True, eq=False)
class Sheet:
    file_name: str
    name: str
    rows: Sequence[Sequence[Cell]]

    def cell(self, place: Place) -> Cell:
        row = self.rows[place.row] if 0 <= place.row < len(self.rows) else ()
        return row[place.column] if 0 <= place.column < len(row) else ""

    def text(self, place: Place) -> str:
        """With line breaks and runs of spaces as one space."""
        return " ".join(cell_text(self.cell(place)).split())

    def number(self, place: Place, blank: Decimal | None = None) -> Decimal:
        """To the 15 digits that Excel keeps. An empty cell is refused, unless it means `blank`."""
        cell, text = self.cell(place), self.text(place)
        if isinstance(cell, int | float) and not isinstance(cell, bool):
            return Decimal(f"{kept_digits(cell):f}") or Decimal(0)
        if _PLAIN_NUMBER.fullmatch(text):
            return Decimal(text.replace(",", ""))
        if blank is not None and not text:
            return blank
        found = f"“{shortened(text)}”" if text else "nothing"
        raise self.refusal(place, f"a number belongs here, and there is {found}")

    def find_all(self, pattern: str, after: int = -1) -> Iterator[Place]:
        """The cells below row `after` whose text starts with a match, in any case, row by row."""
        label = re.compile(pattern, re.IGNORECASE)
        for row in range(after + 1, len(self.rows)):
            for column, cell in enumerate(self.rows[row]):
                if cell and isinstance(cell, str) and label.match(" ".join(cell.split())):
                    yield Place(row, column)

    def find(self, pattern: str, after: int = -1, called: str = "") -> Place:
        """The first such cell. A refusal names the label as it is `called`, else by `pattern`."""
        for place in self.find_all(pattern, after):
            return place
        below = f" below row {after + 1}" if after >= 0 else ""
        raise self.refusal(None, f"there is no “{called or pattern.rstrip('$')}”{below}")

    def column_from(self, first: Place) -> Iterator[Place]:
        """`first` and the cells under it, as far as the first empty one."""
        while self.text(first):
            yield first
            first = first.down()

    def row_from(self, first: Place) -> Iterator[Place]:
        """`first` and the cells to its right, as far as the first empty one."""
        while self.text(first):
            yield first
            first = first.right()

    def refusal(self, place: Place | None, fault: str) -> InputError:
        where = f"sheet “{shortened(self.name)}”" + (f", cell {place}" if place else "")
        return not_understood(f"“{self.file_name}”, {where}: {fault.rstrip('.')}")


@dataclass(frozen=True, eq=False)
class Workbook:
    name: str
    sheets: Sequence[Sheet]

    def optional_sheet(self, start: str) -> Sheet | None:
        """The first sheet whose name starts so. “Annex 1” is not the start of “Annex 10”."""
        words = r"[\W_]*".join(filter(str.isalnum, start))
        name = re.compile(rf"[\W_]*{words}(?!(?<=\d)\d)", re.IGNORECASE)
        return next((sheet for sheet in self.sheets if name.match(sheet.name)), None)

    def sheet(self, start: str) -> Sheet:
        if sheet := self.optional_sheet(start):
            return sheet
        raise not_understood(f"“{self.name}” has no sheet “{start}”")


def not_understood(fault: str) -> InputError:
    return InputError(
        f"{fault}. Use the file as its operator publishes it, or enter the rates in the tariff "
        "manager."
    )


def workbook_from_bytes(content: bytes, name: str) -> Workbook:
    sheets = read_sheets(content, name)
    return Workbook(name, [Sheet(name, sheet[0], sheet[1]) for sheet in sheets])
