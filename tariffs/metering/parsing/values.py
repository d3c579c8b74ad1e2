"""The numbers of a table, their unit, and which columns hold them."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from tariffs.display import listed, shortened
from tariffs.errors import InputError
from tariffs.fields import folded
from tariffs.files.grid import Cell, cell_text, decimal_mark
from tariffs.metering.calendar import Indices
from tariffs.metering.options import ALL, UNITS
from tariffs.metering.parsing import headings
from tariffs.metering.parsing.channel import Direction, Job, coded, refuse_rows
from tariffs.metering.parsing.headings import ENERGY_KWH, OTHER_UNIT, POWER_KW, VOLUME
from tariffs.metering.parsing.table import Table
from tariffs.metering.profile import Energy
from tariffs.metering.questions import MeterQuestion
from tariffs.text_parsing import parse_number

_BLANKS = ("", "null")
_NEVER_ADDED = "net|received|out|last year|previous|adjusted"
_PLAIN = re.compile(r"\d{1,11}(\.\d{1,20})?", re.ASCII)
_NOT_A_NUMBER = -math.inf


class Column(NamedTuple):
    """Cells that may be readings: one column, or one for each interval of the day."""

    name: str
    indices: tuple[int, ...]

    @property
    def unit(self) -> str | None:
        return headings.unit_in(self.name)

    @property
    def direction(self) -> Direction | None:
        return headings.direction_in(self.name)


def read_numbers(table: Table, job: Job, indices: Sequence[int]) -> Energy:
    """A row of numbers for each row of the table, with NaN for a blank."""
    cells = [cell for index in indices for cell in table.column(index)]
    distinct, codes = coded(cells)
    mark = _mark(distinct, table, job)
    numbers = np.array([_number(cell, mark) for cell in distinct])[codes]

    def why(index: int) -> str:
        text = shortened(cell_text(cells[index]), 30)
        under = shortened(table.name(indices[index // len(table.rows)]), 40)
        if numbers[index] == _NOT_A_NUMBER:
            return (
                f"“{text}” under “{under}” is not a number. Correct it, or empty the cell to "
                "have it estimated."
            )
        return (
            f"The reading {text} under “{under}” is negative. Correct it, or give export as "
            "positive figures in a column headed Export."
        )

    refuse_rows(numbers < 0, np.tile(table.numbers, len(indices)), why)
    return numbers.reshape(len(indices), -1).T


def _mark(cells: list[Cell], table: Table, job: Job) -> str:
    given = job.options.meter_decimal_mark
    # With semicolons nothing is assumed, so the cells alone can overrule the user.
    if mark := decimal_mark(cells, ";" if given else table.delimiter):
        return mark
    if given:
        return "," if given == "comma" else "."
    example = next(cell_text(cell) for cell in cells if decimal_mark([cell], ";") is None)
    point, comma = (f"{parse_number(example, mark).normalize():f}" for mark in ".,")
    raise MeterQuestion(
        f"Does the reading {example} mean {point} or {comma}?",
        "meter_decimal_mark",
        {"point": f"Decimal point: it is {point}", "comma": f"Decimal comma: it is {comma}"},
    )


def _number(cell: Cell, mark: str) -> float:
    if isinstance(cell, str):
        if mark == "." and _PLAIN.fullmatch(cell):
            return float(cell)
        cell = cell.strip().lstrip("'").removeprefix('="').removesuffix('"')
        if cell.casefold() in _BLANKS:
            return math.nan
        if mark == "," and "." in cell and "," not in cell and decimal_mark([cell], ";") == ".":
            return _NOT_A_NUMBER
    try:
        return float(parse_number(cell, mark))
    except ValueError:
        return _NOT_A_NUMBER


def holds_numbers(cells: list[Cell]) -> bool:
    read = [max(_number(cell, "."), _number(cell, ",")) for cell in cells]
    return sum(map(math.isfinite, read)) > read.count(_NOT_A_NUMBER) / 2


def settle_unit(stated: str | None, table: Table, job: Job) -> str:
    """The unit that the file names, else the one given. It is never guessed."""
    given = job.options.meter_unit
    unit = stated or given or headings.unit_in_titles(table.titles)
    if unit is None or unit == OTHER_UNIT:
        units = ("kWh", "MWh", VOLUME) if job.fuel == "gas" else ("kWh", "kW", "MWh", "MW", "Wh")
        question = "The file does not name the unit of its readings. Which is it?"
        raise MeterQuestion(question, "meter_unit", {name: UNITS[name] for name in units})
    if given and given != unit:
        job.notes.append(f"The file gives its unit as {unit}, so {given} is not used.")
    if unit == VOLUME:
        job.expect("gas", "cubic metres")
    elif unit in POWER_KW:
        job.expect("electricity", f"readings in {unit}")
    return unit


def to_kwh(numbers: Energy, unit: str, minutes: int | Indices, job: Job) -> Energy:
    if unit != VOLUME:
        job.units.append(unit)
        return numbers * (ENERGY_KWH.get(unit) or POWER_KW[unit] * minutes / 60)
    if (factor := job.options.meter_kwh_per_m3) is None:
        question = "The readings are in m³. How many kWh is one m³? The gas bill gives the factor."
        raise MeterQuestion(question, "meter_kwh_per_m3", {})
    job.units.append(f"m³, at {factor:f} kWh each")
    return numbers * float(factor)


def choose_columns(columns: list[Column], job: Job) -> list[Column]:
    """The columns to read: the best one for each direction, or those that the user chose."""
    other_fuel = headings.names_electricity if job.fuel == "gas" else headings.names_gas
    columns = [column for column in columns if not other_fuel(column.name)] or columns
    if job.use == "remainder" and any(headings.series_letter(one.name) for one in columns):
        return [column for column in columns if headings.series_letter(column.name)]
    if not columns:
        raise InputError(
            "No column holds readings of energy or power. Head the right one with its unit, "
            "such as “kWh” or “kW”.",
            "meter_file",
        )
    answer = job.options.meter_column or job.options.meter_id or ""
    named = [column for column in columns if column.name == answer] or [
        column for column in columns if folded(answer) in _short_names(column)
    ]
    chosen: list[Column] = []
    for is_export in (False, True):
        rivals = [column for column in columns if (column.direction == "export") == is_export]
        best = [column for column in rivals if column in named] or _likeliest(rivals)
        may_add = len({column.unit for column in best}) == 1 and not any(
            headings.is_total(one.name) or headings.says(one.name, _NEVER_ADDED) for one in best
        )
        bands = {headings.band_in(one.name) for one in best}
        is_split = "night" in bands and "" not in bands
        if len(best) > 1 and not (may_add and (is_split or answer.casefold() == ALL)):
            choices = {column.name: column.name for column in best}
            choices |= {ALL: "Add them all up"} if may_add else {}
            raise MeterQuestion("Which column holds the readings?", "meter_column", choices)
        chosen += best
    if len(columns) > 1:
        names = [f"“{shortened(column.name, 40)}”" for column in chosen]
        job.notes.append(f"The readings are those under {listed(names)}.")
    return chosen


def _short_names(column: Column) -> set[str]:
    """`Meter A (kWh)` may be asked for as `meter a`."""
    name = folded(column.name)
    return {name, name.removesuffix(folded(column.unit or ""))} - {""}


def _likeliest(rivals: list[Column]) -> list[Column]:
    """`kWh` is better than `kW`, but `Solar kWh` and `Import kW` measure different things."""
    top = max(map(_rank, rivals), default=None)
    best = [column for column in rivals if _rank(column) == top]
    if len(best) == 1 and (about := headings.subject(best[0].name)):
        return best + [one for one in rivals if not about <= headings.subject(one.name)]
    return best


def _rank(column: Column) -> tuple[bool, ...]:
    """Energy before power or volume, use before a running total, export before generation."""
    return (
        headings.says(column.name, r"export\w*"),
        not headings.says(column.name, "net"),
        column.unit in ENERGY_KWH,
        column.unit is not None,
        not headings.names_a_running_total(column.name),
        not headings.says(column.name, "meter read(ing)?"),
    )


def read_periods(table: Table, job: Job, index: int, first: int, last: int) -> Indices:
    """A column that numbers the intervals of each day."""
    periods = read_numbers(table, job, [index])[:, 0]
    why = f"The period must be a whole number from {first} to {last}. Correct it."
    refuse_rows(~np.isin(periods, np.arange(first, last + 1)), table.numbers, why)
    return periods.astype(np.int64)
