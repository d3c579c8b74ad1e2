"""A row for each day, and a column for each interval: trading periods, times or numbers."""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from tariffs.errors import InputError
from tariffs.metering.calendar import Indices
from tariffs.metering.parsing import headings
from tariffs.metering.parsing.channel import Channel, Job, refuse_rows
from tariffs.metering.parsing.clock import Clock, to_utc
from tariffs.metering.parsing.dates import read_time
from tariffs.metering.parsing.dials import refuse_running_totals
from tariffs.metering.parsing.series import check_origin, estimated_rows, find_roles, find_series
from tariffs.metering.parsing.stamps import date_column, read_stamps
from tariffs.metering.parsing.table import Table
from tariffs.metering.parsing.values import (
    Column,
    choose_columns,
    holds_numbers,
    read_numbers,
    settle_unit,
    to_kwh,
)
from tariffs.metering.profile import DAILY, Energy
from tariffs.metering.zones import LOCAL

_FEWEST_COLUMNS = 23
_TIME = re.compile(
    r"\d\d?[:.]\d\d(?::\d\d(?:\.\d+)?)?(?: ?[ap]m\b)?(?: ?(?:-|–|to) ?\d\d?:\d\d)?", re.IGNORECASE
)
_NUMBER = re.compile(r"\d{1,4}(?!.*\d)", re.ASCII)


class Block(NamedTuple):
    """A day's columns. `places` are the minutes or the numbers in their headings."""

    column: Column
    places: list[int]
    timed: bool


class DayReadings(NamedTuple):
    """A channel without stamps yet: a row of `kwh` for each of `days`."""

    rows: Channel
    days: Indices
    kwh: Energy
    step: int

    def stamped(self, stamps: Indices) -> Channel:
        each = self.rows.take(np.repeat(np.arange(len(self.days)), self.kwh.shape[1]))
        return replace(each, starts=stamps.ravel(), kwh=self.kwh.ravel())

    @property
    def passed(self) -> Indices:
        return np.arange(self.kwh.shape[1]) * self.step


def find_blocks(table: Table) -> list[Block]:
    """Each run of headings that counts through a day, such as `kWh_1` to `kWh_48`."""
    if not any(table.headings):
        return _unheaded(table)
    runs: dict[tuple[str, bool], list[list[tuple[int, int]]]] = {}
    for index, heading in enumerate(table.headings):
        timed = _TIME.search(heading)
        time = read_time(timed[0].replace(".", ":", ":" not in timed[0])) if timed else None
        if found := timed if time else _NUMBER.search(heading):
            label = (heading[: found.start()] + heading[found.end() :]).strip(" _-")
            place = time.minute if time else int(found[0])
            alike = runs.setdefault((label.casefold(), bool(time)), [[]])
            if alike[-1] and place == alike[-1][0][1] and (len(alike[-1]) % 24 == 0 or not time):
                alike.append([])
            alike[-1].append((index, place))
    blocks = []
    for (label, is_timed), alike in runs.items():
        for run in (run for run in alike if len(run) >= _FEWEST_COLUMNS):
            indices, places = zip(*run, strict=True)
            name = f"{_above(table, indices[0])} {label}".strip()
            if len(alike) > 1 or not name:
                name = f"{name} from {table.name(indices[0])}".strip()
            blocks.append(Block(Column(name, indices), list(places), is_timed))
    return blocks


def _above(table: Table, index: int) -> str:
    """A heading over a whole block, such as `kVArh`, in the row above."""
    upper = table.above[-1] if table.above else []
    return upper[index] if 0 < index < len(upper) else ""


def _unheaded(table: Table) -> list[Block]:
    if len(table.headings) <= _FEWEST_COLUMNS:
        return []
    indices = tuple(range(date_column(table) + 1, len(table.headings)))
    if len(indices) not in (24, 48, 50, 96, 100):
        raise InputError("The columns have no headings. Head each with its time.", "meter_file")
    return [Block(Column("", indices), list(range(len(indices))), False)]


def day_readings(
    table: Table, job: Job, blocks: list[Block], unit: str | None = None
) -> list[DayReadings]:
    """The readings of each series, in kWh. `unit` is the layout's own, if it has one."""
    dates = date_column(table)
    table, stamps = read_stamps(table, job, dates)
    check_origin(table, job, daily=False)
    roles = find_roles(table, {dates, *(n for block in blocks for n in block.column.indices)})
    series, estimated = find_series(table, job, roles), estimated_rows(table, roles.statuses)
    usable = {
        block.column: block
        for block in blocks
        if headings.may_be_readings(block.column.name)
        and holds_numbers([cell for n in block.column.indices[::12] for cell in table.sample(n)])
    }
    table = _with_extra_hour(table, usable)
    table.check_width(len(table.headings))
    found = []
    for column in choose_columns(list(usable), job):
        step = _step(usable[column], job)
        numbers = read_numbers(table, job, [*column.indices, *_extra(table, usable[column])])
        for one in series:
            its_unit = settle_unit(
                one.unit or column.unit or unit or _total_unit(table), table, job
            )
            steps = np.full(len(table.rows), step)
            label = one.label(column, job)
            rows = Channel(label, stamps.days, steps, numbers[:, 0], table.numbers, estimated)
            kwh = to_kwh(numbers[one.members], its_unit, step, job)
            readings = DayReadings(rows.take(one.members), stamps.days[one.members], kwh, step)
            in_turn = readings.stamped(readings.days[:, None] * DAILY + readings.passed)
            refuse_running_totals(in_turn, its_unit, job)
            found.append(readings)
    return found


def _with_extra_hour(table: Table, blocks: dict[Column, Block]) -> Table:
    """The day on which the clocks go back may run an hour past the last heading."""
    width = len(table.headings)
    last = next((one for one in blocks if one.indices[-1] == width - 1), None)
    if last is None or len(last.indices) % 24 or max(map(len, table.rows)) <= width:
        return table
    wider = width + len(last.indices) // 24
    rows = [row + [""] * (wider - len(row)) for row in table.rows]
    return replace(table, headings=table.headings + [""] * (wider - width), rows=rows)


def _extra(table: Table, block: Block) -> list[int]:
    after = block.column.indices[-1] + 1
    hour = range(after, min(after + len(block.places) // 24, len(table.headings)))
    unheaded = [index for index in hour if not table.headings[index]]
    return [] if any(len(table.sample(index)) > 31 for index in unheaded) else unheaded


def _total_unit(table: Table) -> str | None:
    """Only a heading such as `Date / kWh` speaks for the columns; a total in kWh may be of kW."""
    return headings.unit_in(table.headings[date_column(table)])


def _step(block: Block, job: Job) -> int:
    places, count = block.places, len(block.places)
    step = next((n for n in (60, 30, 15, 10, 5) if count * n in (DAILY, DAILY + 60)), 0)
    if not block.timed and step and places[1] - places[0] != 1:
        places = [place // 100 * 60 + place % 100 for place in places]
    elif not block.timed and step and places[0] < 2 and (np.diff(places) == 1).all():
        job.stamps = "Intervals numbered from midnight"
        return step
    for first, stamps in ((0, "Start"), (step, "End")):
        if step and not ((np.array(places) - first - np.arange(count) * step) % DAILY).any():
            job.stamps = f"{stamps} of each interval"
            return step
    raise InputError(
        f"The {count} columns of readings do not run evenly from midnight to midnight. "
        "Check their headings: a day has 48 half-hours or 96 quarter-hours.",
        "meter_file",
    )


def read(table: Table, job: Job, blocks: list[Block]) -> list[Channel]:
    job.layout = f"A {'column' if table.turned else 'row'} for each day"
    stated = headings.zone_in(table.headings[date_column(table)]) or headings.zone_in_titles(
        table.titles
    )
    name = stated or job.options.meter_zone or LOCAL
    channels = []
    for readings in day_readings(table, job, blocks):
        clock = Clock(name, job.zone, readings.days * DAILY)
        channels.append(readings.stamped(_clock_times(readings, clock)))
    return to_utc(channels, job, ends=False, stated=stated, may_sum=True)


def _clock_times(readings: DayReadings, clock: Clock) -> Indices:
    """Each column is a time on the clock, except on a change day whose readings just run on."""
    days, passed = readings.days, readings.passed
    times = days[:, None] * DAILY + passed
    lengths = clock.midnights(days + 1) - clock.midnights(days)
    beyond = passed >= np.maximum(lengths, DAILY)[:, None]
    why = "It has more readings than the day has intervals. Check it for a stray comma or cell."
    refuse_rows((beyond & (readings.kwh > 0)).any(axis=1), readings.rows.rows, why)
    readings.kwh[beyond] = np.nan
    for row in np.flatnonzero(lengths != DAILY):
        given = ~np.isnan(readings.kwh[row])
        if lengths[row] > DAILY:
            runs_on = given[passed >= DAILY].any()
        else:
            skipped = ~clock.passes(times[row])[2]
            unused = np.nan_to_num(readings.kwh[row, passed >= lengths[row]]) == 0
            blank = ~given[passed >= lengths[row]]
            runs_on = given[skipped].any() and (
                blank.all() or (unused.all() and readings.kwh[row, skipped].any())
            )
        if runs_on:
            readings.kwh[row, passed >= lengths[row]] = np.nan
            utc = clock.midnights(days[row : row + 1]) + passed
            times[row] = utc + clock.offset(utc)
    return times
