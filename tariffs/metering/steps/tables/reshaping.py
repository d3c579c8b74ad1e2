"""Less usual tables, put into a shape that the layouts read."""

import re
from collections.abc import Callable
from dataclasses import replace
from datetime import date
from itertools import pairwise

import numpy as np

from tariffs.errors import InputError
from tariffs.files.cells import column_letters
from tariffs.files.grid import Cell, cell_text
from tariffs.metering.steps.sheets.cells import Cells
from tariffs.metering.steps.sheets.splitting import Sheet
from tariffs.metering.steps.tables.heading_row import find_table
from tariffs.metering.steps.tables.table import Table, table_from
from tariffs.metering.steps.words.dates import is_date, read_time
from tariffs.metering.steps.words.headings import says
from tariffs.metering.steps.words.units import unit_in
from tariffs.text_parsing import parse_month

_FEWEST_DAYS, _FEWEST_TIMES, _MOST_TIMES = 3, 23, 320
_WITH_UNIT = re.compile(
    r"([-+]?[\d.,][\d., ]{0,30}?)\s?([kmg]?wh?|m[3³]|[km]varh?|[mgt]j|therms?|hcf)", re.IGNORECASE
)
_DAYS = re.compile(r"(\S.{5,20}?)\s+(?:-|–|to)\s+(\S.{5,20})|([\d/.]{6,10})[-–]([\d/.]{6,10})")
_ROW = re.compile(r"\b([Rr])ow(?: (\d+))?\b")


def table_of(sheet: Sheet) -> Table | None:
    table = (
        _turned_table(sheet)
        or find_table(_with_periods_split(_with_parts_joined(sheet)))
        or _months_across(sheet)
    )
    return table and _with_units_in_headings(table)


def _turned_table(sheet: Sheet) -> Table | None:
    """A sheet with a column for each day, as a table with a row for each day."""
    for at, (index, row) in enumerate(sheet.top):
        days = [n for n, cell in enumerate(row[:10]) if is_date(cell)]
        if days[:1] == [0] and at > _FEWEST_DAYS:
            break
        if len(days) < _FEWEST_DAYS:
            continue
        if sheet.cells[index + _MOST_TIMES :].filled().any():
            break
        turned = _turned(sheet, index)
        for corner in range(days[0]):
            names = sheet.texts(turned.cells[corner])
            counted = names[1 : _FEWEST_TIMES + 1] == [str(n + 1) for n in range(_FEWEST_TIMES)]
            if counted or sum(read_time(name) is not None for name in names) >= _FEWEST_TIMES:
                return _under_titles(table_from(turned, corner + 1, names), sheet, at)
        break
    return None


def _months_across(sheet: Sheet) -> Table | None:
    """A sheet with a column for each month, as a table with a row for each bill."""
    for at, (index, row) in enumerate(sheet.top if len(sheet.cells) <= _MOST_TIMES else ()):
        months = [n for n, cell in enumerate(sheet.cells[index].flat()) if _is_a_month(cell)]
        if len(months) >= _FEWEST_DAYS and months[0]:
            turned = _turned(sheet, index)
            labels = turned.cells[: months[0]].objects().T
            names = [" ".join(map(cell_text, cells)).strip() for cells in labels[1:]]
            names = [f"{name} {row[0]}".strip() if unit_in(row[0]) else name for name in names]
            split = _split_in_two(turned, months[0] - 1, 0, _month_ends)
            return _under_titles(table_from(split, months[0], ["From", "To", *names]), sheet, at)
    return None


def _is_a_month(cell: Cell) -> bool:
    """Excel keeps `Jan-25` as the first of the month."""
    return (
        cell.day == 1 if isinstance(cell, date) else not is_date(cell) and bool(_month_ends(cell))
    )


def _turned(sheet: Sheet, index: int) -> Sheet:
    below = sheet.cells[index:]
    cells = Cells(below[below.filled().any(axis=1)].objects().T)
    return replace(sheet, cells=cells, widths=np.full(len(cells), cells.shape[1]))


def _under_titles(turned: Table, sheet: Sheet, count: int) -> Table:
    titles = table_from(sheet, 0, [], count).asides
    asides = tuple(one._replace(number=0, cells=[one.line]) for one in titles)
    return replace(turned, asides=asides, turned=True)


def turn_back(error: InputError) -> None:
    """Make an error about the rows of a turned table speak of the sheet's columns."""

    def column(found: re.Match[str]) -> str:
        word = "Column" if found[1] == "R" else "column"
        return f"{word} {column_letters(int(found[2]) - 1)}" if found[2] else word

    error.problems = tuple(
        one._replace(text=_ROW.sub(column, one.text), where=_ROW.sub(column, one.where))
        for one in error.problems
    )


def _with_parts_joined(sheet: Sheet) -> Sheet:
    """Columns headed Year, Month and Day as one date, and Hour and Minute as one time."""
    for (index, row), (_, below) in pairwise(sheet.top):
        if not re.search("year|hour", "".join(row).casefold()):
            continue
        names = [cell.casefold() for cell in row]
        if {"year", "month"} <= {*names} and not any(map(is_date, below)):
            parts = ("year", "month", "day") if "day" in names else ("month", "year")
            heading, form = ("Date", "{}-{}-{}") if "day" in names else ("Month", "{} {}")
            sheet = _joined(sheet, index, names, parts, heading, form)
        if {"hour", "minute"} <= {*names} and not any(":" in cell for cell in below):
            sheet = _joined(sheet, index, names, ("hour", "minute"), "Time", "{}:{:0>2}")
    return sheet


def _joined(
    sheet: Sheet, index: int, names: list[str], parts: tuple[str, ...], heading: str, form: str
) -> Sheet:
    def whole(cells: list[Cell]) -> str:
        texts = list(map(cell_text, cells))
        if tuple(text.casefold() for text in texts) == parts:
            return heading
        return form.format(*texts) if all(texts) else " ".join(texts).strip()

    first, *others = columns = [names.index(part) for part in parts]
    cells = sheet.cells.objects()
    cells[index:, first] = [whole(row) for row in cells[index:, columns].tolist()]
    cells[index + 1 :, others] = ""
    return replace(sheet, cells=Cells(cells))


def _with_periods_split(sheet: Sheet) -> Sheet:
    """A column of months, or of runs of days such as `1/1/25 - 31/1/25`, as From and To."""
    for at, (index, row) in enumerate(sheet.top[:-1]):
        if not re.search("month|period|date", "".join(row).casefold()):
            continue
        for n, heading in enumerate(row):
            if not says(heading, "month|period|dates?"):
                continue
            below = sheet.top[at + 1 : at + 4]
            ends = _month_ends if says(heading, "month") else _period_ends
            others = (cell for _, cells in below for cell in cells[:n] + cells[n + 1 :])
            if all(ends(sheet.cells[m, n:].flat()[0]) for m, _ in below) and not any(
                map(is_date, others)
            ):
                return _split_in_two(sheet, index, n, ends)
    return sheet


def _split_in_two(
    sheet: Sheet, index: int, column: int, ends: Callable[[Cell], tuple[str, str] | None]
) -> Sheet:
    cells = np.insert(sheet.cells.objects(), column + 1, "", axis=1)
    pairs = [ends(cell) or (cell, "") for cell in cells[index + 1 :, column]]
    cells[index:, column : column + 2] = np.array([("From", "To"), *pairs], dtype=object)
    return replace(sheet, cells=Cells(cells), widths=sheet.widths + 1)


def _month_ends(cell: Cell) -> tuple[str, str] | None:
    try:
        first, last = parse_month(cell).span
    except ValueError:
        return None
    return str(first), str(last)


def _period_ends(cell: Cell) -> tuple[str, str] | None:
    found = None if ":" in str(cell) else _DAYS.fullmatch(cell_text(cell))
    if not found:
        return None if is_date(cell) else _month_ends(cell)
    first, last = filter(None, found.groups())
    return (first, last) if is_date(first) and is_date(last) else None


def _with_units_in_headings(table: Table) -> Table:
    """Cells such as `0.42 kWh` as numbers. One in another unit stays, to be refused by row."""
    firsts = table.cells[:3, : len(table.headings)].flat()
    if not any(map(str.isalpha, set("".join(map(str, firsts))))):
        return table
    found_at = {n % len(table.headings) for n, cell in enumerate(firsts) if _has_unit(cell)}
    for index in found_at:
        heading = table.headings[index]
        texts = table.sample(index)
        units = [found[2] for text in texts if (found := _WITH_UNIT.fullmatch(text))]
        unit = unit_in(units[0])
        if len(units) * 2 > len(texts) and len(set(texts)) > 1 and unit_in(heading) in (None, unit):
            names = list(table.headings)
            names[index] = heading if unit_in(heading) else f"{heading} ({units[0]})".strip()
            table = replace(table, headings=names, cells=_bare(table.cells, index, units[0]))
    return table


def _has_unit(cell: Cell) -> bool:
    return (
        isinstance(cell, str)
        and cell[-2:].strip("0123456789.") != ""
        and _WITH_UNIT.fullmatch(cell.strip()) is not None
    )


def _bare(written: Cells, index: int, unit: str) -> Cells:
    cells = written.objects()
    for row, cell in enumerate(cells[:, index].tolist()):
        found = _WITH_UNIT.fullmatch(cell_text(cell))
        if found and found[2].casefold() == unit.casefold():
            cells[row, index] = found[1]
    return Cells(cells)
