"""Sorting the rows of a table by meter, direction and unit."""

import re
from typing import NamedTuple

import numpy as np

from tariffs.display import shortened
from tariffs.errors import InputError
from tariffs.fields import folded
from tariffs.files.grid import Cell, cell_text
from tariffs.metering.calendar import Indices
from tariffs.metering.parsing import headings
from tariffs.metering.parsing.channel import Direction, Job, Label, coded, refuse_rows
from tariffs.metering.parsing.table import Table
from tariffs.metering.parsing.values import Column, holds_numbers
from tariffs.metering.profile import Mask
from tariffs.metering.zones import IRELAND, NEW_ZEALAND

MOST_SERIES = 2000
_TICKS = ("y", "yes", "true", "1", "x")
_SUBDIVISIONS = ("channel", "channelid", "register", "nwkcode", "trader")
_HOMES = {"mprn": IRELAND, "icp": NEW_ZEALAND, "poc": NEW_ZEALAND, "poccode": NEW_ZEALAND}


class Series(NamedTuple):
    """Rows that belong together. `unit` and `direction` are None where they do not say."""

    point: str
    serial: str
    direction: Direction | None
    unit: str | None
    members: Indices

    def label(self, column: Column, job: Job) -> Label:
        direction = self.direction or column.direction
        job.says_direction &= direction is not None
        return Label(self.point, self.serial, column.name, direction or "import")


class Roles(NamedTuple):
    """The columns that describe a row."""

    points: list[int]
    serials: list[int]
    kinds: list[int]
    statuses: list[int]

    @property
    def taken(self) -> set[int]:
        return {index for role in self for index in role}


def group_rows(table: Table, columns: list[int]) -> list[tuple[list[str], Indices]]:
    """The rows that agree in some columns, apart from letter case, with the cells they share."""
    keys = np.zeros(len(table.rows), dtype=np.int64)
    for index in columns:
        distinct, codes = coded(table.column(index))
        if len(distinct) > 1:
            _, same = coded([_identifier(cell).casefold() for cell in distinct])
            keys = np.unique(keys * len(distinct) + same[codes], return_inverse=True)[1]
    if keys.max() >= MOST_SERIES:
        raise InputError(
            f"The file holds over the limit of {MOST_SERIES:,} meters and registers. Split it.",
            "meter_file",
        )
    groups = np.split(np.argsort(keys, kind="stable"), np.cumsum(np.bincount(keys))[:-1])
    return [([_identifier(table.rows[g[0]][index]) for index in columns], g) for g in groups]


def _identifier(cell: Cell) -> str:
    """Without the `="..."` or apostrophe that keeps Excel from dropping leading zeros."""
    text = re.sub(r"""^="(.*)"$|^'""", r"\1", cell_text(cell))
    return "" if text.casefold() == "null" else text


def find_roles(table: Table, taken: set[int]) -> Roles:
    roles = Roles([], [], [], [])
    for index, heading in enumerate(table.headings):
        if index in taken:
            continue
        cells = {cell_text(cell) for cell in table.sample(index)}
        if headings.names_a_point(heading):
            roles.points.append(index)
        elif headings.names_a_meter(heading):
            roles.serials.append(index)
        elif _are_directions(cells, heading) or _are_kinds(cells, heading):
            roles.kinds.append(index)
        elif (cells and all(map(headings.is_status, cells))) or headings.is_estimate(heading):
            roles.statuses.append(index)
        elif folded(heading) in _SUBDIVISIONS and len(cells) <= 10:
            roles.serials.append(index)
    return roles


def _are_directions(cells: set[str], heading: str) -> bool:
    return headings.says(heading, "flow|direction") and not holds_numbers(list(cells))


def _are_kinds(cells: set[str], heading: str) -> bool:
    """Whether cells give each row's unit or direction. `MW Engineering` gives neither."""
    is_headed = headings.says(heading, r"type|kind|units?|uom|measure\w*|channel|register")
    named = [
        cell
        for cell in cells
        if (headings.unit_in(cell) or headings.direction_in(cell))
        and (not headings.subject(cell) or (is_headed and not re.search(r"\d ?[kKM]", cell)))
    ]
    return 0 < len(cells) <= 10 and len(named) * 2 >= len(cells)


def find_series(table: Table, job: Job, roles: Roles) -> list[Series]:
    """The series of active energy or power. Reactive ones and totals are left out."""
    for index, heading in enumerate(table.headings):
        if headings.says(heading, "multiplier") and set(table.sample(index)) - {"1", "1.0"}:
            job.notes.append(f"The readings are not multiplied by “{shortened(heading, 40)}”.")
    groups = group_rows(table, roles.points + roles.serials + roles.kinds)
    points, ids = len(roles.points), len(roles.points) + len(roles.serials)
    letters = {cell.upper() for cells, _ in groups for cell in cells[ids:]}
    headed = any(map(headings.direction_in, table.headings))
    usual = None if headed else headings.direction_in_titles(table.titles)
    found = []
    for cells, members in groups:
        unit = headings.unit_in(" ".join(cells[ids:]))
        if unit == headings.OTHER_UNIT:
            job.notes.append("Rows in other units, such as kVArh, are left out.")
        elif any(folded(cell) in ("total", "subtotal") for cell in cells[:ids]):
            job.notes.append("Rows of totals are left out.")
        else:
            point, serial = (
                " ".join(filter(None, part)) for part in (cells[:points], cells[points:ids])
            )
            direction = _direction(cells[ids:], letters, job)
            for index, cell in zip(roles.kinds, cells[ids:], strict=True):
                why = f"“{shortened(cell, 30)}” is no known direction. Write Import or Export."
                is_flow = _are_directions({cell}, table.headings[index])
                refuse_rows(bool(cell and is_flow and not direction), table.numbers[members], why)
            found.append(Series(point, serial, direction or usual, unit, members))
    energy = {series[:3] for series in found if series.unit in headings.ENERGY_KWH}
    return [one for one in found if one.unit not in headings.POWER_KW or one[:3] not in energy]


def _direction(cells: list[str], letters: set[str], job: Job) -> Direction | None:
    """In New Zealand X is consumption and I injection; elsewhere I and E are import and export."""
    injects = "E" not in letters and ("X" in letters or job.zone == NEW_ZEALAND)
    codes: dict[str, Direction] = {
        "X": "import",
        "E": "export",
        "I": "export" if injects else "import",
    }
    found = (codes.get(cell.upper()) or headings.direction_in(cell) for cell in cells)
    return next(filter(None, found), None)


def estimated_rows(table: Table, statuses: list[int]) -> Mask:
    marked = np.zeros(len(table.rows), dtype=bool)
    for index in statuses:
        distinct, codes = coded(table.column(index))
        ticks = _TICKS if headings.is_estimate(table.headings[index]) else ()
        texts = (cell_text(cell).casefold() for cell in distinct)
        marked |= np.array([headings.is_estimate(text) or text in ticks for text in texts])[codes]
    return marked


def check_origin(table: Table, job: Job, *, daily: bool) -> None:
    """Refuse a table whose headings or interval show another fuel or country than the site's."""
    in_headings = any(map(headings.names_gas, table.headings))
    in_titles = any(map(headings.names_gas, table.titles)) and (daily or job.fuel == "gas")
    electric = headings.names_electricity(" ".join(table.headings + table.titles))
    if in_headings or (in_titles and not electric):
        if not electric:
            job.expect("gas", "as its headings say")
        return
    for heading in table.headings:
        if home := _HOMES.get(folded(heading)):
            job.expect("electricity", f"it has a column “{heading}”", home)
        if headings.says(heading, r"elec\w*|export|kvarh?"):
            job.expect("electricity", "as its headings say")
    if electric and not any(map(headings.names_gas, table.titles)):
        job.expect("electricity", "as its title says")
    if not daily and job.options.meter_unit != headings.VOLUME:
        job.expect("electricity", "several readings a day, under no heading that says Gas")
