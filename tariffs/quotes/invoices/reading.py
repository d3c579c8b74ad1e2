"""Finding an invoice's amounts in pasted cells or a file, whichever way round they are laid out."""

import re
from collections.abc import Iterator, Sequence
from datetime import date
from itertools import islice
from pathlib import Path

from tariffs.errors import InputError
from tariffs.fields import folded
from tariffs.files.grid import Cell, Grid, cell_text, decimal_mark, read_grids
from tariffs.quotes.invoices.rows import MOST_ROWS, Row, bare_amount, is_total, month_of
from tariffs.spelling import parse_number

_Found = Iterator[tuple[str, str, Cell]]

# The likeliest heading first.
_MONTHS = ("month", "billingmonth", "chargingperiod", "billingperiod", "period", "date")
_CHARGES = ("charge", "chargetype", "chargename", "description", "item", "details", "code")
_AMOUNTS = (
    *("amountbilled", "netamount", "net", "amountexvat", "amountexclvat", "amountexgst"),
    *("amountexclgst", "amount", "billed", "invoiced", "cost", "value", "total"),
)
_WITH_TAX = re.compile(r"\binc(l|luding|lusive)?\b|gross", re.IGNORECASE)
_MOST_TITLE_ROWS = 40
_NO_INVOICE = (
    "No amounts were found. Give three columns, headed Month, Charge and Amount; or the months "
    "down one side and the charges along the other."
)


def read_invoice(path: Path) -> list[Row]:
    """The rows of the one sheet that holds an invoice."""
    sheets = {
        grid.name: rows for grid in read_grids(path) if not grid.hidden and (rows := _rows(grid))
    }
    if len(sheets) > 1:
        raise InputError(
            f"“{path.name}” has amounts on {len(sheets)} sheets. Copy the cells of one, and paste."
        )
    if not sheets:
        raise InputError(_NO_INVOICE).at(path.name)
    return next(iter(sheets.values()))


def invoice_rows(grid: Grid) -> list[Row]:
    """Rows for `Invoice`. A cell that cannot be read is kept as it is, to be refused by its row."""
    if rows := _rows(grid):
        return rows
    raise InputError(_NO_INVOICE)


def _rows(grid: Grid) -> list[Row]:
    filled = list(islice((row for row in grid.rows if any(map(cell_text, row))), MOST_ROWS + 2))
    found = list(islice((each for each in _found(filled) if cell_text(each[2])), MOST_ROWS + 1))
    if len(found) > MOST_ROWS or len(filled) > MOST_ROWS + 1:
        raise InputError(f"An invoice has at most {MOST_ROWS:,} amounts. Check it in parts.")
    amounts = [bare_amount(cell) if isinstance(cell, str) else cell for _, _, cell in found]
    mark = decimal_mark(amounts, grid.delimiter)
    if mark is None:  # Only such as 1,234: money has no third decimal, so that is a thousand.
        mark = "." if any("," in str(amount) for amount in amounts) else ","
    return [
        {"month": month, "charge": charge, "amount": _digits(amount, mark) or cell_text(cell)}
        for (month, charge, cell), amount in zip(found, amounts, strict=True)
    ]


def _found(rows: list[list[Cell]]) -> _Found:
    for top, cells in enumerate(rows[:_MOST_TITLE_ROWS]):
        texts, below = [_text(cell) for cell in cells], rows[top + 1 :]
        month, charge, amount = (_column(texts, names) for names in (_MONTHS, _CHARGES, _AMOUNTS))
        used = [n for n, text in enumerate(texts) if text]
        months = [n for n in used if _is_month(texts[n])]
        if any(_is_amount(cells[n]) for n in used):
            if _is_amount(cells[used[-1]]) and (len(used), months) == (3, used[:1]):
                return _listed(rows[top:], *used)
        elif months and _names_charges(below, months):
            return _months_across(texts, months, below, charge)
        elif charge is not None and amount is not None:
            return _listed(below, month, charge, amount)
        elif (side := _month_side(below, month)) is not None and used[-1] > side:
            return _months_down(texts, below, side)
    if rows and all(len(row) == 2 and _is_amount(row[1]) for row in rows):
        if all(_is_month(_text(row[0])) for row in rows):
            return _months_down(["", "Total"], rows, 0)
        return _listed(rows, None, 0, 1)
    return iter(())


def _listed(rows: list[list[Cell]], month: int | None, charge: int, amount: int) -> _Found:
    """A row for each amount. A month that is given once holds for the rows beneath it."""
    latest = ""
    for row in rows:
        when, name = _text(_at(row, month)), _text(_at(row, charge))
        if _column([name], _CHARGES) is not None and not _is_amount(_at(row, amount)):
            continue  # The headings again, at the top of a page.
        if is_total(when):
            when, name = "", "Total"
        latest = when or latest
        yield when if is_total(name) else latest, name, _at(row, amount)


def _months_down(headings: list[str], rows: list[list[Cell]], side: int) -> _Found:
    for row in rows:
        when = _text(_at(row, side))
        if not is_total(when) and list(map(_text, row)) != headings:
            yield from ((when, _text(_at(headings, n)), row[n]) for n in range(side + 1, len(row)))


def _months_across(
    headings: list[str], months: list[int], rows: list[list[Cell]], side: int | None
) -> _Found:
    if side is None:
        side = next(n for n in range(months[0]) if any(_text(_at(row, n)) for row in rows))
    # A heading among the months that cannot be read is kept, so that its amounts are not lost.
    columns = [n for n in range(months[0], len(headings)) if not is_total(headings[n])]
    for n in columns:
        if headings[n]:
            yield from ((headings[n], _text(_at(row, side)), _at(row, n)) for row in rows)


def _names_charges(rows: list[list[Cell]], months: list[int]) -> bool:
    """Whether the next row has a name on the left, and amounts under the months."""
    first = rows[0] if rows else []
    names = [text for text in map(_text, first[: months[0]]) if text]
    is_named = bool(names) and not any(map(_is_month, names))
    return is_named and any(_is_amount(_at(first, n)) for n in months)


def _month_side(rows: list[list[Cell]], headed: int | None) -> int | None:
    """The column of months, if the next row is a month and then amounts alone."""
    cells = [(n, cell) for n, cell in enumerate(rows[0] if rows else []) if cell_text(cell)]
    if headed is not None:
        cells = [(n, cell) for n, cell in cells if n >= headed]
    if len(cells) > 1 and _is_month(_text(cells[0][1])) and _is_amount(cells[1][1]):
        return cells[0][0]
    return None


def _column(headings: Sequence[str], names: Sequence[str]) -> int | None:
    keys = [
        "" if _WITH_TAX.search(text) else folded(bare_amount(re.sub(r"[(\[].*[)\]]", "", text)))
        for text in headings
    ]
    return next((keys.index(name) for name in names if name in keys), None)


def _at(row: Sequence[Cell], column: int | None) -> Cell:
    return row[column] if column is not None and column < len(row) else ""


def _text(cell: Cell) -> str:
    return cell.isoformat()[:10] if isinstance(cell, date) else " ".join(cell_text(cell).split())


def _is_month(text: str) -> bool:
    try:
        month_of(text)
    except ValueError:
        return False
    return True


def _is_amount(cell: Cell) -> bool:
    bare = bare_amount(cell) if isinstance(cell, str) else cell
    return any(_digits(bare, mark) for mark in ".,")


def _digits(amount: Cell, mark: str) -> str:
    """Empty for what is no number."""
    try:
        return f"{parse_number(round(amount, 6) if isinstance(amount, float) else amount, mark):f}"
    except ValueError:
        return ""
