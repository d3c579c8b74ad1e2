"""A row for each bill, or for each of a dial's readings that are weeks apart."""

from dataclasses import replace

import numpy as np

from tariffs.errors import InputError
from tariffs.metering.calendar import Indices
from tariffs.metering.profile import DAILY
from tariffs.metering.steps.channels.channel import Channel, Counts
from tariffs.metering.steps.channels.converting import NO_USE_ON_BILLS, read_channels
from tariffs.metering.steps.channels.cross_checks import check_fuel
from tariffs.metering.steps.job import Job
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

    if not columns:
        raise InputError(NO_USE_ON_BILLS, "meter_file")
    check_fuel(table, DAILY, job)
    job.are_bills = True
    return read_channels(replace(table, columns=tuple(columns)), first, times, job, counts)


def _from_and_to(table: Table, first: Indices, last: Indices, job: Job) -> list[Channel]:
    """The amount used; else the rise of a dial, from its previous reading or the row before."""
    dials = [one for one in table.columns if headings.names_a_dial(one.name)]
    if used := [one for one in table.columns if one not in dials and _may_be_use(one)]:
        counts: Counts | None = None if job.options.meter_readings else "usage"
        return _channels(table, used, first, last, job, counts)
    columns = dials or [one for one in table.columns if _is_money(one)]
    return [one.read_at_ends() for one in _channels(table, columns, first, last, job, None)]


def _may_be_use(column: Column) -> bool:
    return not (_is_money(column) or _is_a_rate(column))


def _is_a_rate(column: Column) -> bool:
    """Demand, or use by the day."""
    is_power = column.unit is not None and column.unit.measures == "power"
    is_daily = headings.says(column.name, r"daily|per day|\w+ ?/ ?d(ay)?")
    return is_power or is_daily or headings.names_an_average(column.name)


def _is_money(column: Column) -> bool:
    return not column.unit and headings.says(column.name, "amount|total|net|gross|balance|paid")


def _from_one_date(table: Table, days: Indices, job: Job) -> list[Channel]:
    """A dial's use runs from reading to reading. An amount needs its number of days."""
    lengths = [n for n, name in enumerate(table.headings) if headings.says(name, "days")]
    counted = table.coded(lengths[0]).spelt_out(period_in) if lengths else np.zeros_like(days)
    first = days - counted + 1 if (counted > 0).all() else days
    columns = [one for one in table.columns if not _is_a_rate(one)]
    channels = _channels(table, columns, first, days, job, None)
    if all(one.counts == "cumulative" for one in channels):
        return [one.read_at_ends() for one in channels]
    if first is days:
        raise InputError(
            f"The readings are about {np.median(np.diff(np.unique(days))):.0f} days apart, and do "
            "not say which days each covers. Give them columns headed From and To, or type the "
            "figures instead.",
            "meter_file",
        )
    return channels
