"""A row for each bill, or for each of a dial's readings that are weeks apart."""

from dataclasses import replace

import numpy as np

from tariffs.errors import InputError
from tariffs.metering.calendar import Indices
from tariffs.metering.profile import DAILY
from tariffs.metering.steps.channels.channel import Channel, Counts
from tariffs.metering.steps.channels.converting import read_channels
from tariffs.metering.steps.channels.cross_checks import check_fuel
from tariffs.metering.steps.job import Job, refuse_rows
from tariffs.metering.steps.roles.time_columns import date_columns, period_in
from tariffs.metering.steps.tables.table import Column, Role, Table
from tariffs.metering.steps.times.stamps import read_stamps
from tariffs.metering.steps.words import headings

_MOST_ROWS = 50_000


def read(table: Table, job: Job) -> list[Channel] | None:
    """Channels that start on each bill's first day and last until its last; None for other rows."""
    when = table.when
    if when.periods is not None or len(when.clock.texts) > 20 or len(table.cells) > _MOST_ROWS:
        return None
    dated = [n for n in date_columns(table) if n != when.dates]
    ends = next((n for n in dated if headings.stamp_in(table.headings[n]) == "end"), None)
    first, *last = (one.days for one in read_stamps(table, job, ends))
    steps = np.diff(np.unique(first))
    if last and np.median(last[0] - first) > 1:
        job.account.columns[table.name(ends or 0)] = Role.TIME
        channels = _from_and_to(table, first, last[0], job)
    elif len(steps) and (steps == 1).mean() <= 0.25 and len(first) <= 20 * len(steps):
        channels = _from_one_date(table, first, job)
    else:
        return None
    job.layout, job.stamps = "A row for each bill", "The first and last day of each bill"
    return channels


def _channels(
    table: Table,
    columns: list[Column],
    first: Indices,
    last: Indices,
    job: Job,
    counts: Counts | None,
) -> list[Channel]:
    def times(_: Column, rows: Indices) -> tuple[Indices, Indices]:
        return first[rows] * DAILY, (last - first)[rows] * DAILY

    check_fuel(table, DAILY, job)
    job.are_bills = True
    return read_channels(replace(table, columns=tuple(columns)), first, times, job, counts)


def _from_and_to(table: Table, first: Indices, last: Indices, job: Job) -> list[Channel]:
    """The amount used; else the present reading less the previous one; else a dial at each end."""
    dials = [one for one in table.columns if headings.says(one.name, r"read\w*|index|dial")]
    if used := [one for one in table.columns if one not in dials and not _is_money(one)]:
        counts: Counts | None = None if job.options.meter_readings else "usage"
        return _channels(table, used, first, last, job, counts)
    before = [one for one in dials if headings.stamp_in(one.name) == "start"]
    if not before or len(before) == len(dials):
        channels = _channels(table, dials or list(table.columns), first, last, job, None)
        at_end = (replace(one, starts=one.starts + one.minutes) for one in channels)
        return [
            its if one.counts == "cumulative" else one
            for one, its in zip(channels, at_end, strict=True)
        ]
    previous, present = (
        _channels(table, some, first, last, job, "cumulative")
        for some in (before, [one for one in dials if one not in before])
    )
    channels = [
        replace(now, kwh=now.kwh - then.kwh, counts="usage")
        for then, now in zip(previous, present, strict=False)
    ]
    for one in channels:
        why = "The present reading is below the previous one. Add a column of the kWh used."
        refuse_rows((one.kwh < 0) | (len(previous) != len(present)), one.rows, why)
    return channels


def _is_money(column: Column) -> bool:
    return not column.unit and headings.says(column.name, "amount|total|net|gross|balance|paid")


def _from_one_date(table: Table, days: Indices, job: Job) -> list[Channel]:
    """A dial's use runs from reading to reading. An amount needs its number of days."""
    lengths = [n for n, name in enumerate(table.headings) if headings.says(name, "days")]
    counted = table.coded(lengths[0]).spelt_out(period_in) if lengths else np.zeros_like(days)
    first = days - counted + 1 if (counted > 0).all() else days
    channels = _channels(table, list(table.columns), first, days, job, None)
    if all(one.counts == "cumulative" for one in channels):
        return [replace(one, starts=one.starts + one.minutes) for one in channels]
    if first is days:
        raise InputError(
            f"The readings are about {np.median(np.diff(np.unique(days))):.0f} days apart, and do "
            "not say which days each covers. Give them columns headed From and To, or type the "
            "figures instead.",
            "meter_file",
        )
    return channels
