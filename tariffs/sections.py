"""A table of findings that the screen, the workbook and the PDF can all show."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from tariffs.display import money, number


class Money(NamedTuple):
    amount: Decimal
    currency: str

    def __str__(self) -> str:
        return money(self.amount, self.currency)


Cell = str | Decimal | Money | None


class Section(NamedTuple):
    """Such as a comparison or a list of savings. `totals` are closing rows, shown in bold."""

    title: str
    headings: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    totals: Sequence[Sequence[Cell]] = ()
    notes: Sequence[str] = ()


def cell_text(cell: Cell) -> str:
    if cell is None:
        return ""
    return number(cell) if isinstance(cell, Decimal) else str(cell)


def figure_columns(section: Section) -> set[int]:
    """The columns of a section that hold numbers, and so are set to the right."""
    return {
        column
        for row in (*section.rows, *section.totals)
        for column, cell in enumerate(row)
        if isinstance(cell, Decimal | Money)
    }
