"""Finding an invoice's amounts in pasted cells or a file, whichever way round they are laid out."""

import re
from collections.abc import Iterator, Sequence
from datetime import date
from itertools import islice
from pathlib import Path

from tariffs.analysis.invoices.rows import MOST_ROWS, Row, bare_amount, is_total, month_of
from tariffs.errors import InputError
from tariffs.fields import folded
from tariffs.files.grid import Cell, Grid, cell_text, decimal_mark, grids_from_bytes
from tariffs.files.grid_limits import LARGEST_FILE_MB
from tariffs.files.loading import read_bytes
from tariffs.files.shown import restore_shown
from tariffs.text_parsing import parse_number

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
_MOST_COLUMNS = 100
_NO_INVOICE = (
    "No amounts were found. Give three columns, headed Month, Charge and Amount; or the months "
    "down one side and the charges along the other."
)


def read_invoice(path: Path) -> list[Row]:
    """The rows of the one sheet that holds an invoice."""
    content = read_bytes(path, LARGEST_FILE_MB)
    grids = [grid for grid in grids_from_bytes(content, path.name) if not grid.hidden]
    restore_shown(grids, content, path.name)
    sheets = {grid.name: rows for grid in grids if (rows := _rows(grid))}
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
    if any(cell_text(cell) for row in filled for cell in row[_MOST_COLUMNS:]):
        raise InputError(f"An invoice has at most {_MOST_COLUMNS} columns. Check it in parts.")
    filled = [row[:_MOST_COLUMNS] for row in filled]
    found = list(
        islice((each for each in _found(filled) if bare_amount(cell_text(each[2]))), MOST_ROWS + 1)
    )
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
        used = [n for n, cell in enumerate(cells) if cell_text(cell)]
        if not any(map(_is_amount, cells)):
            if found := _under_headings([_text(cell) for cell in cells], rows[top + 1 :]):
                return found
        elif _is_a_listed_row(rows[top:], used):
            return _listed(rows[top:], *used)
    if rows and all(len(row) == 2 and _is_amount(row[1]) for row in rows):
        if all(_is_month(_text(row[0])) for row in rows):
            return _months_down(["", "Total"], rows, 0)
        return _listed(rows, None, 0, 1)
    return iter(())


def _is_a_listed_row(rows: list[list[Cell]], used: list[int]) -> bool:
    """Whether the first row's cells are a month, a charge and an amount."""
    return len(used) == 3 and _is_month(_text(rows[0][used[0]])) and not _has_amounts(rows, used[1])


def _under_headings(headings: list[str], rows: list[list[Cell]]) -> _Found | None:
    """None if `headings` are no headings, but a title."""
    month, charge, amount = (_column(headings, names) for names in (_MONTHS, _CHARGES, _AMOUNTS))
    months = [n for n, text in enumerate(headings) if _is_month(text)]
    if months and _names_charges(rows, months):
        return _months_across(headings, months, rows, charge)
    if charge is None and amount is not None and not is_total(headings[amount]):
        worded = (n for n in range(amount) if n != month and not _has_amounts(rows, n))
        charge = next(worded, None) if month is not None else None
    if charge is not None and amount is not None:
        return _listed(rows, month, charge, amount)
    if month is None and rows:
        month = next((n for n, cell in enumerate(rows[0]) if cell_text(cell)), 0)
        if not (_is_month(_text(rows[0][month])) and _has_amounts(rows, month + 1)):
            return None
    if month is None or not any(_is_month(_text(_at(row, month))) for row in rows):
        return None
    if not any(text and _has_amounts(rows, n) for n, text in enumerate(headings) if n != month):
        return None
    return _months_down(
        ["Total" if n == amount else t for n, t in enumerate(headings)], rows, month
    )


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
    """A column without any amount holds remarks."""
    columns = [n for n in range(max(map(len, rows))) if n != side and _has_amounts(rows, n)]
    for row in rows:
        when = _text(_at(row, side))
        is_units = not when and not re.search(r"\d", "".join(map(cell_text, row)))
        if not (is_total(when) or is_units or (when and when == _at(headings, side))):
            yield from ((when, _text(_at(headings, n)), _at(row, n)) for n in columns)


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


def _has_amounts(rows: list[list[Cell]], column: int) -> bool:
    return any(_is_amount(_at(row, column)) for row in rows)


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
