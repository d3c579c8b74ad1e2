"""A row for each day, and a column for each interval: trading periods, times or numbers."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from tariffs.errors import InputError
from tariffs.fields import folded
from tariffs.metering.calendar import Indices
from tariffs.metering.profile import DAILY
from tariffs.metering.steps.channels.channel import Channel
from tariffs.metering.steps.channels.converting import read_channels
from tariffs.metering.steps.channels.cross_checks import check_fuel
from tariffs.metering.steps.job import Job, refuse_rows
from tariffs.metering.steps.tables.table import Column, Table
from tariffs.metering.steps.times.clock import Clock, clock_around, to_utc, zones_to_try
from tariffs.metering.steps.times.intervals import from_midnight, period_stamps
from tariffs.metering.steps.times.stamps import read_stamps
from tariffs.metering.steps.words.units import unit_in
from tariffs.metering.zones import LOCAL

_STAMPS = {"start": "Start of each interval", "end": "End of each interval"}


def read(table: Table, job: Job) -> list[Channel]:
    names, corner = _folded(tuple(table.headings)), table.headings[table.when.dates]
    are_trading_periods = {"tp1", "tp50"} <= names
    # New Zealand's generation files name neither unit nor direction: they hold kWh sent out.
    generates = are_trading_periods and {"gencode", "fuelcode"} <= names
    # Only a heading such as `Date / kWh` speaks for the columns; a total in kWh may be of kW.
    said = "export kWh" if generates else unit.name if (unit := unit_in(corner)) else ""
    columns = (
        one if one.unit else one._replace(name=f"{one.name} {said}".strip())
        for one in table.columns
    )
    table = replace(table, columns=tuple(columns))
    days = read_stamps(table, job)[0].days

    def times(column: Column, members: Indices) -> tuple[Indices, int]:
        step = _step(column, job)
        check_fuel(table, step, job)
        passed = np.arange(len(column.indices + column.extra)) * step
        if are_trading_periods:
            return period_stamps(days[members, None], passed), step
        return days[members, None] * DAILY + passed, step

    channels = read_channels(table, days, times, job)
    if are_trading_periods:
        job.layout = "Trading periods of a generator" if generates else "Trading periods"
        job.stamps = "Trading periods, counted from midnight"
        return _with_dials_timed(from_midnight(channels, job, LOCAL), job)
    job.layout = f"A {'column' if table.turned else 'row'} for each day"
    stated = table.stated_zone()
    clock = clock_around(zones_to_try(stated, job)[0], job.zone, days * DAILY)
    by_name = {column.name: column for column in table.columns}
    timed = [_on_the_clock(one, by_name[one.label.column], clock) for one in channels]
    return _with_dials_timed(to_utc(timed, job, ends=False, stated=stated, may_sum=True), job)


def _with_dials_timed(channels: list[Channel], job: Job) -> list[Channel]:
    """A dial is read at the time in its heading, or at the end of its numbered interval."""
    return channels if job.stamps == _STAMPS["start"] else [one.read_at_ends() for one in channels]


@lru_cache(maxsize=32)
def _folded(headings: tuple[str, ...]) -> frozenset[str]:
    return frozenset(map(folded, headings))


def _step(column: Column, job: Job) -> int:
    places, count = np.array(column.places), len(column.places)
    step = next((n for n in (60, 30, 15, 10, 5) if count * n in (DAILY, DAILY + 60)), 0)
    if not column.timed and step and places[0] < 2 and (np.diff(places) == 1).all():
        job.stamps = "Intervals numbered from midnight"
        return step
    minutes = places if column.timed else places // 100 * 60 + places % 100
    if step and not ((minutes - minutes[0] - np.arange(count) * step) % DAILY).any():
        if minutes[0] in (0, step):
            job.stamps = _STAMPS["end" if minutes[0] else "start"]
            return step
        if job.fuel == "gas":
            # A gas day begins in the morning, and all of its hours count for its date.
            job.stamps = "The hours of each gas day"
            return step
    raise InputError(
        f"The {count} columns of readings do not run evenly from midnight to midnight. "
        "Check their headings: a day has 48 half-hours or 96 quarter-hours.",
        "meter_file",
    )


def _on_the_clock(channel: Channel, column: Column, clock: Clock) -> Channel:
    """Each column is a time on the clock, except on a change day whose readings just run on."""
    width = len(column.indices + column.extra)
    times, kwh = channel.starts.reshape(-1, width).copy(), channel.kwh.reshape(-1, width).copy()
    days, passed = times[:, 0] // DAILY, times[0] - times[0, 0]
    midnights = clock.midnights(days)
    lengths = clock.midnights(days + 1) - midnights
    if passed[-1] >= DAILY:
        beyond = passed >= np.maximum(lengths, DAILY)[:, None]
        why = "It has more readings than the day has intervals. Check it for a stray comma or cell."
        too_many = (beyond & (kwh > 0)).any(axis=1) & (not channel.label.reactive)
        refuse_rows(too_many, channel.rows[::width], why)
        kwh[beyond] = np.nan
    for row in np.flatnonzero(lengths != DAILY):
        if _runs_on(kwh[row], passed, lengths[row], ~clock.passes(times[row])[2]):
            utc = midnights[row] + passed
            times[row] = utc + clock.offset(utc)
            kwh[row, passed >= lengths[row]] = np.nan
            if column.repeated and lengths[row] > DAILY:
                again = int(np.argmax(clock.offset(utc) < clock.offset(utc[:1])))
                kwh[row, again:] = np.roll(kwh[row, again:], len(column.extra))
    return replace(channel, starts=times.ravel(), kwh=kwh.ravel())


def _runs_on(kwh: np.ndarray, passed: Indices, length: int, skipped: np.ndarray) -> bool:
    given, after = ~np.isnan(kwh), passed >= min(length, DAILY)
    if length > DAILY:
        return bool(given[after].any())
    is_padded = not np.nan_to_num(kwh[after]).any() and kwh[skipped].any()
    return bool(given[skipped].any() and (not given[after].any() or is_padded))
