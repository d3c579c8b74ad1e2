"""Checking a table against what the file says of itself: its fuel, totals and count of rows."""

from decimal import Decimal

import numpy as np

from tariffs.display import counted, number, shortened
from tariffs.fields import folded
from tariffs.metering.calendar import Indices
from tariffs.metering.profile import Energy
from tariffs.metering.steps.channels.channel import Channel
from tariffs.metering.steps.channels.numbers import read_numbers
from tariffs.metering.steps.job import Job
from tariffs.metering.steps.sheets.splitting import row_of
from tariffs.metering.steps.tables.table import Aside, Column, Role, Table
from tariffs.metering.steps.words import headings, titles
from tariffs.metering.steps.words.figures import number_either_way
from tariffs.metering.steps.words.units import unit_in
from tariffs.metering.zones import BRITAIN, IRELAND, NEW_ZEALAND

_HOMES = {"icp": NEW_ZEALAND, "poc": NEW_ZEALAND, "poccode": NEW_ZEALAND}
_FUEL_HEADINGS = ("fuel", "fueltype", "utility", "utilitytype", "commodity")
_MOST_TOTALS = 400
_REMEDY = "Check that the file is whole, and read in the right unit."


def check_fuel(table: Table, minutes: int, job: Job) -> None:
    """Refuse a table that shows another fuel or country than the site's."""
    units = [text for one in table.labels if one.role == Role.CHANNEL for text in one.said.texts]
    others = {n: name for n, name in enumerate(table.headings) if table.roles[n] != Role.READING}
    fuels = (index for index, name in others.items() if folded(name) in _FUEL_HEADINGS)
    names = [*others.values(), *(text for index in fuels for text in set(table.sample(index)))]
    names += [column.name for column in table.columns] + units
    in_headings = any(map(headings.names_gas, names))
    in_titles = any(map(headings.names_gas, table.titles))
    electric = headings.names_electricity(" ".join(names + table.titles))
    if in_headings or (in_titles and not electric and (minutes > 60 or job.fuel == "gas")):
        if not electric:
            job.expect("gas", "as its headings say")
        return
    for name in names:
        what = f"it has a column “{shortened(name, 40)}”"
        # In Britain an MPRN is a gas meter's number.
        if folded(name) == "mprn" and job.zone == BRITAIN and job.fuel == "gas":
            return
        if home := (_HOMES | {"mprn": IRELAND}).get(folded(name)):
            job.expect("electricity", what, home)
        if headings.says(name, r"elec\w*|export") or headings.is_reactive(name):
            job.expect("electricity", "as its headings say")
    if electric and not in_titles:
        job.expect("electricity", "as its title says")
    if job.fuel == "gas" and minutes < 60 and not headings.names_gas(job.options.meter_unit or ""):
        text = (
            f"The meter data has a reading every {minutes} minutes, as electricity has, and does "
            "not say that it is gas. Check that it is the gas meter's file."
        )
        job.warnings.append(("fuel_assumed", text))


def check_count(table: Table, job: Job) -> None:
    """A count may be of rows or of readings, with or without a first and a last line."""
    rows = table.rows_in_file + sum(one.fate == "left_out" for one in table.asides)
    cells = rows * max(len(column.indices) for column in table.columns)
    for stated in filter(None, map(titles.count_in, table.titles)):
        if 0 <= stated - rows <= 2 or abs(stated - cells) <= (cells > rows) * 4:
            job.notes.append(f"The file's own count of {stated:,} agrees with its rows.")
        else:
            text = f"The meter file says that it has {stated:,} rows, but has {rows:,}."
            job.warnings.append(("count_differs", f"{text} Check that the file is whole."))


def check_totals(
    table: Table, column: Column, written: Energy, series: list[Indices], read: Channel, job: Job
) -> None:
    """Compare the file's own totals with the sums of the numbers `written` in a column."""
    indices, asides = table.with_role(Role.TOTAL), table.asides
    if len(table.cells) == table.rows_in_file:
        totals = [(one, stated) for one in asides[:_MOST_TOTALS] if (stated := _total(one, column))]
    else:
        # Rows of totals may count other meters.
        totals = []
    if not (indices or totals):
        return
    numbers = np.nan_to_num(written, neginf=0)
    sums = numbers.sum(axis=1)
    step = next((n for n in (1, 0.1) if np.allclose(numbers / n % 1 % (1 - 1e-9), 0)), 0.01)
    found = _rows_of_totals(table, column, totals, sums, series, step, read.scale)
    for index in indices[:1]:
        given = read_numbers(table.cells[:, index], table.sheet.delimiter, job)
        slack = 1 + step * len(column.indices) ** 0.5
        scales = _scales(table.headings[index], read.scale)
        agree = np.any([np.abs(given - sums * n) <= slack * max(n, 1) for n in scales], axis=0)
        rows = np.flatnonzero(np.isfinite(given) & np.isin(table.numbers, read.rows))
        found += [(table.numbers[n], given[n], sums[n] * scales[0], agree[n]) for n in rows]
    if wrong := [one for one in found if not one[3]]:
        theirs, ours = (number(Decimal(figure), 3) for figure in wrong[0][1:3])
        others = f" So do {len(wrong) - 1:,} more." * (len(wrong) > 1)
        text = (
            f"The meter file's own total in row {row_of(wrong[0][0])}, {theirs}, differs from "
            f"the sum of its readings, {ours}.{others}"
        )
        job.warnings.append(("total_differs", f"{text} {_REMEDY}"))
    elif found:
        job.notes.append(f"The readings add up to the file's own {counted(len(found), 'total')}.")


def _total(aside: Aside, column: Column) -> list[float]:
    """The figure of a total, in each way that it can be read; none if the row has no total."""
    cells, line = aside.cells, aside.line
    is_bare = not any(map(str.isalpha, line))
    is_other = headings.is_reactive(line) or headings.says(line, "cost|charges?|export|days|vat")
    if (
        is_other
        or titles.count_in(line)
        or not (headings.is_total(line) or (aside.fate == "total" and is_bare))
    ):
        return []
    own = [cells[n] for n in column.indices + column.extra if n < len(cells) and cells[n]]
    if aside.fate == "text":
        figures = [word for word in line.replace(":", " ").split() if word[0].isdigit()]
        unit = unit_in(line)
        own = figures if len(figures) == 1 and unit and unit.measures == "energy" else []
    ways = np.array([number_either_way(text) for text in own]).reshape(-1, 2)
    return [float(total) for total in ways.sum(axis=0) if own and np.isfinite(total)]


def _rows_of_totals(
    table: Table,
    column: Column,
    totals: list[tuple[Aside, list[float]]],
    sums: Energy,
    series: list[Indices],
    step: float,
    scale: float,
) -> list[tuple[int, float, float, bool]]:
    """A total is of the rows between it and another total or either end, or of one series."""
    running = np.concatenate([[0], np.cumsum(sums)])
    places = np.searchsorted(table.numbers, [one.number for one in table.asides])
    edges = running[np.unique([0, *places, len(sums)])]
    wholes = [running[-1], *(sums[members].sum() for members in series)]
    slack, found = 1 + step * (len(sums) * len(column.indices)) ** 0.5, []
    for aside, figures in totals:
        here = running[np.searchsorted(table.numbers, aside.number)]
        candidates = np.concatenate([np.abs(edges - here), wholes])
        scales = _scales(aside.line, scale)
        apart = np.abs(np.subtract.outer(np.multiply.outer(candidates, scales), figures))
        nearest = np.unravel_index(apart.argmin(), apart.shape)
        own = candidates[nearest[0]] * scales[nearest[1]]
        agrees = bool(apart.min() <= slack * max(scales[nearest[1]], 1))
        found.append((aside.number, figures[nearest[2]], own, agrees))
    return found


def _scales(text: str, scale: float) -> list[float]:
    """A total is in the unit that it names; else as the readings are written, or in kWh."""
    unit = unit_in(text)
    return [scale / unit.size] if unit and unit.measures == "energy" else [1, scale]
