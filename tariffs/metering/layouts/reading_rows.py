"""A row for each reading: of a few minutes, an hour or a day, of electricity or gas."""

import re
from dataclasses import replace

import numpy as np

from tariffs.errors import InputError
from tariffs.metering.parsing import headings
from tariffs.metering.parsing.channel import Channel, Direction, Job
from tariffs.metering.parsing.dates import is_date
from tariffs.metering.parsing.dials import is_running_total
from tariffs.metering.parsing.intervals import rises
from tariffs.metering.parsing.reshaping import with_units_in_headings
from tariffs.metering.parsing.series import check_origin, estimated_rows, find_roles, find_series
from tariffs.metering.parsing.table import Table
from tariffs.metering.parsing.timing import read_timing
from tariffs.metering.parsing.values import (
    Column,
    choose_columns,
    holds_numbers,
    read_numbers,
    settle_unit,
    to_kwh,
)
from tariffs.metering.profile import DAILY

_NO_READINGS = re.compile(r"(day|hour|minute|period|interval|tp|trading period|#)")


def read(table: Table, job: Job) -> list[Channel]:
    table, timing = read_timing(with_units_in_headings(table), job)
    table.check_width(len(table.headings))
    roles = find_roles(table, timing.columns)
    series, estimated = find_series(table, job, roles), estimated_rows(table, roles.statuses)
    steps = timing.intervals([one.members for one in series], table.numbers)
    daily = all(step == DAILY for step in steps)
    check_origin(table, job, daily=daily)
    job.layout = "A row for each day" if daily else "A row for each reading"
    used: list[Channel] = []
    totals: list[Channel] = []
    for column in choose_columns(_columns(table, timing.columns | roles.taken), job):
        numbers = read_numbers(table, job, column.indices)[:, 0]
        for one, step in zip(series, steps, strict=True):
            unit = settle_unit(one.unit or column.unit, table, job)
            if step == DAILY and unit in headings.POWER_KW:
                _check_daily_power(column, unit, job)
            label, minutes = one.label(column, job), np.full(len(numbers), step)
            rows = Channel(label, timing.stamps, minutes, numbers, table.numbers, estimated)
            channel = rows.take(one.members)
            channel = replace(channel, kwh=to_kwh(channel.kwh, unit, step, job))
            (totals if is_running_total(channel, column.name, unit, job) else used).append(channel)
    for index, heading in enumerate(table.headings):
        if headings.says(heading, "kvarh") and len(series) == 1 and not totals:
            way: Direction = "export" if headings.says(heading, r"export|lead\w*") else "import"
            label = used[0].label._replace(register=heading, direction=way, reactive=True)
            kvarh = read_numbers(table, job, [index])[series[0].members, 0]
            used.append(replace(used[0], label=label, kwh=kvarh))
    channels = timing.place(used, table, job)
    for total in timing.place(totals, table, job, moments=True):
        channels.append(rises(total, int(total.minutes.min()), job))
    return channels


def _columns(table: Table, taken: set[int]) -> list[Column]:
    return [
        Column(table.name(index), (index,))
        for index, heading in enumerate(table.headings)
        if index not in taken
        and headings.may_be_readings(heading)
        and not _NO_READINGS.fullmatch(headings.words(heading))
        and not any(map(is_date, table.sample(index)[:1]))
        and (holds_numbers(table.sample(index)) or _is_named_in_full(table, index))
    ]


def _is_named_in_full(table: Table, index: int) -> bool:
    """A column with a unit in its heading holds readings, though they begin late or are wrong."""
    heading = table.headings[index]
    named = headings.unit_in(heading) or headings.direction_in(heading) == "export"
    return bool(named) and not all(map(str.isalpha, map(str, table.sample(index) or ["0"])))


def _check_daily_power(column: Column, unit: str, job: Job) -> None:
    """Portals give a day's peak in kW more often than its average."""
    is_average = job.options.meter_unit == unit or headings.says(column.name, "average|avg|mean")
    if headings.says(column.name, "peak|highest|lowest|min|minimum") or not is_average:
        raise InputError(
            f"A day's figure in {unit} may be its peak, which does not give the energy used. Use "
            f"a file in kWh; or, if it is the day's average, head the column “Average {unit}”.",
            "meter_file",
        )
