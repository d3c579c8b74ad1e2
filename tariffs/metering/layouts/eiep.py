"""New Zealand's Electricity Information Exchange Protocols: EIEP3 and EIEP13A."""

from dataclasses import replace

import numpy as np

from tariffs.errors import InputError
from tariffs.files.grid import Grid, cell_text
from tariffs.metering.calendar import Indices
from tariffs.metering.parsing.channel import Channel, Direction, Job, Label, refuse_rows
from tariffs.metering.parsing.clock import to_utc
from tariffs.metering.parsing.dates import is_date
from tariffs.metering.parsing.intervals import (
    check_on_the_interval,
    from_midnight,
    period_stamps,
    whole_days,
)
from tariffs.metering.parsing.series import estimated_rows, group_rows
from tariffs.metering.parsing.stamps import read_stamps
from tariffs.metering.parsing.table import Table, filled_rows, make_table
from tariffs.metering.parsing.values import read_numbers, read_periods, to_kwh
from tariffs.metering.profile import DAILY
from tariffs.metering.zones import LOCAL, NEW_ZEALAND, STANDARD, clock_text

_FIELDS = {
    "ICPHH": ["Record", "ICP", "Meter", "Status", "Date", "Period", "kWh", "kVArh", "kVAh", "Flow"],
    "ICPCONS": [
        *("Record", "Authorisation", "ICP", "Response", "Clock", "Meter", "Flow", "Register"),
        *("Hours", "Start", "End", "Status", "kWh"),
    ],
}
_FLOWS: dict[str, Direction] = {"X": "import", "I": "export"}


def file_type(grid: Grid) -> str | None:
    """The type that the HDR record names; a row of column names may stand above it."""
    rows = (row for _, row in filled_rows(grid, 10) if len(row) > 1)
    return next((row[1].upper() for row in rows if row[0].upper() == "HDR"), None)


def read(grid: Grid, job: Job) -> list[Channel]:
    job.expect("electricity", "an EIEP file", NEW_ZEALAND)
    kind = file_type(grid) or ""
    if kind not in _FIELDS:
        raise InputError(
            "This kind of EIEP file has no half-hourly readings. Ask for EIEP3 or EIEP13A.",
            "meter_file",
        )
    table = make_table(grid, 0, _FIELDS[kind], [])
    kinds = np.array([cell_text(row[0]).upper()[:4] for row in table.rows])
    others = table.keep(~np.isin(kinds, ("DET", "HDR")))
    dated = np.array([any(map(is_date, row)) for row in others.rows], dtype=bool)
    refuse_rows(dated, others.numbers, "A row of readings must begin with DET. Correct it.")
    table = table.keep(kinds == "DET")
    if not table.rows:
        raise InputError("The file has no readings. Ask the retailer for another.", "meter_file")
    return _eiep3(table, job) if kind == "ICPHH" else _eiep13a(table, job)


def _eiep3(table: Table, job: Job) -> list[Channel]:
    job.layout, job.stamps = "EIEP3", "Trading periods, counted from midnight"
    table, stamps = read_stamps(table, job, table.headings.index("Date"), day_first=True)
    periods = read_periods(table, job, table.headings.index("Period"), 1, 50)
    starts = period_stamps(stamps.days, (periods - 1) * 30)
    return from_midnight(_channels(table, job, starts, np.full(len(starts), 30), []), job)


def _eiep13a(table: Table, job: Job) -> list[Channel]:
    job.layout, job.stamps = "EIEP13A", "Start and end of each interval"
    table, first = read_stamps(table, job, table.headings.index("Start"), day_first=True)
    ended, last = read_stamps(table, job, table.headings.index("End"), day_first=True)
    why = "The reading has no end. Fill it in, or delete the row."
    refuse_rows(~np.isin(table.numbers, ended.numbers), table.numbers, why)
    channels = _channels(table, job, first.local, last.local - first.local, ["Register", "Hours"])
    short = [_short(one) for one in channels if (one.minutes < DAILY / 2).any()]
    for channel in short:
        check_on_the_interval(channel)
    clocks = {cell_text(cell).upper() for cell in table.column(table.headings.index("Clock"))}
    job.clock = clock_text(LOCAL, job.zone)
    stated = STANDARD if clocks == {"NZST"} else LOCAL
    return to_utc(short, job, ends=False, stated=stated) + _daily_totals(channels, short, job)


def _channels(
    table: Table, job: Job, starts: Indices, minutes: Indices, registers: list[str]
) -> list[Channel]:
    column = table.headings.index
    kwh = to_kwh(read_numbers(table, job, [column("kWh")])[:, 0], "kWh", minutes, job)
    estimated = estimated_rows(table, [column("Status")])
    everything = Channel(Label(), starts, minutes, kwh, table.numbers, estimated)
    why = "The flow direction is neither X (consumption) nor I (injection). Correct it."
    channels = []
    keys = [column(name) for name in ("ICP", "Meter", "Flow", *registers)]
    for (icp, meter, flow, *register), members in group_rows(table, keys):
        channel = everything.take(members)
        refuse_rows(flow.upper() not in _FLOWS, channel.rows, why)
        label = Label(icp, meter, " ".join(register), _FLOWS[flow.upper()])
        channels.append(replace(channel, label=label))
    return channels


def _short(channel: Channel) -> Channel:
    """The readings within a day. Across a clock change their end is an hour out, so the usual
    length stands for all.
    """
    short = channel.take(channel.minutes < DAILY / 2)
    usual = round(float(np.median(short.minutes)) / 5) * 5
    odd = np.abs((short.minutes - usual + 30) % 60 - 30) > 1
    why = "The reading does not last 5, 15, 30 or 60 minutes like the rest. Correct its times."
    refuse_rows(odd | (usual not in (5, 10, 15, 30, 60)), short.rows, why)
    return replace(short, minutes=np.full(len(short.kwh), usual))


def _daily_totals(channels: list[Channel], short: list[Channel], job: Job) -> list[Channel]:
    """The totals of days that have no shorter readings; the others would count energy twice."""
    kept = []
    for channel in channels:
        long = channel.take(channel.minutes >= DAILY / 2)
        icp, meter, _, flow, _ = channel.label
        covered = np.zeros(len(long.kwh), dtype=bool)
        for other in short if len(long.kwh) else ():
            if (other.label.point, other.label.direction) == (icp, flow) and (
                meter in ("", other.label.serial)
            ):
                covered |= np.isin(long.starts // DAILY, other.starts // DAILY)
        if covered.any():
            job.notes.append("Totals for days that also have shorter readings are left out.")
        long = long.take(~covered)
        why = "The reading covers more than a day. Ask the retailer for half-hourly readings."
        refuse_rows(long.minutes > DAILY + 60, long.rows, why)
        kept += [whole_days(long, job)] if len(long.kwh) else []
    return kept
