"""A row for each bill, with its first and last day."""

from collections import defaultdict
from decimal import Decimal

import numpy as np

from tariffs.errors import InputError
from tariffs.metering.parsing import headings
from tariffs.metering.parsing.channel import Channel, Job, refuse_rows
from tariffs.metering.parsing.dates import date_of, is_date, read_date, split_stamp, stamp_text
from tariffs.metering.parsing.series import check_origin, estimated_rows, find_roles, find_series
from tariffs.metering.parsing.stamps import read_stamps
from tariffs.metering.parsing.table import Table
from tariffs.metering.parsing.values import (
    Column,
    choose_columns,
    holds_numbers,
    read_numbers,
    settle_unit,
    to_kwh,
)
from tariffs.metering.profile import DAILY, BilledUse

LAYOUT = "A row for each bill"


def date_columns(table: Table) -> tuple[int, int] | None:
    """The columns of each bill's first and last day, if the rows are bills."""
    dated = {
        headings.stamp_in(heading): index
        for index, heading in enumerate(table.headings[:20])
        if any(map(is_date, table.sample(index)[:3]))
    }
    if not {"start", "end"} <= set(dated):
        return None
    columns = dated["start"], dated["end"]
    days = [
        [read_date(split_stamp(stamp_text(row[n]))[0]) for n in columns] for row in table.rows[:50]
    ]
    lengths = [
        min((b - a for a, b in zip(*pair, strict=True) if a and b and b >= a), default=0)
        for pair in days
    ]
    return columns if np.median(lengths) > 1 else None


def read(table: Table, job: Job, dates: tuple[int, int]) -> list[Channel]:
    table, first = read_stamps(table, job, dates[0], day_first=True)
    ended, last = read_stamps(table, job, dates[1], day_first=True)
    why = "The bill has no last day. Fill it in, or delete the row."
    refuse_rows(~np.isin(table.numbers, ended.numbers), table.numbers, why)
    check_origin(table, job, daily=True)
    job.layout, job.stamps = LAYOUT, "The first and last day of each bill"
    roles = find_roles(table, set(dates))
    columns = [
        Column(table.name(index), (index,))
        for index, heading in enumerate(table.headings)
        if index not in {*dates, *roles.taken}
        and headings.may_be_readings(heading)
        and not headings.says(heading, "days")
        and holds_numbers(table.sample(index))
    ]
    starts, minutes = first.days * DAILY, (last.days - first.days) * DAILY
    estimated, channels = estimated_rows(table, roles.statuses), []
    for column in choose_columns(columns, job):
        numbers = read_numbers(table, job, column.indices)[:, 0]
        for one in find_series(table, job, roles):
            kwh = to_kwh(numbers, settle_unit(one.unit or column.unit, table, job), minutes, job)
            every = Channel(one.label(column, job), starts, minutes, kwh, table.numbers, estimated)
            channels.append(every.take(one.members))
    return channels


def billed_uses(channels: list[Channel], job: Job) -> tuple[BilledUse, ...]:
    """The registers and meters of each pair of dates as one bill, in the file's order."""
    used = [one for one in channels if one.label.direction == "import" and not one.label.reactive]
    if not used:
        raise InputError("It holds only export. Use the site's own bills.", "meter_file")
    if len(used) < len(channels):
        job.notes.append("Export and reactive energy on the bills are not priced.")
    parts = defaultdict(list)
    for one in used:
        band = headings.band_in(f"{one.label.serial} {one.label.register}")
        seen: dict[tuple[int, int], int] = {}
        for start, minutes, kwh, row in zip(
            one.starts, one.minutes, one.kwh, one.rows, strict=True
        ):
            # A second bill for the same days stays apart, to be refused as an overlap.
            again = seen[start, minutes] = seen.get((start, minutes), -1) + 1
            parts[start, minutes, again].append((int(row), band, _exact(kwh)))
    bills = []
    for (start, minutes, _), of_bill in parts.items():
        rows, bands, amounts = zip(*of_bill, strict=True)
        by_day = sum((kwh for _, band, kwh in of_bill if band != "night"), Decimal(0))
        is_split = "night" in bands and "" not in bands
        days = date_of(start // DAILY), date_of((start + minutes) // DAILY)
        bills.append(
            BilledUse(min(rows), *days, sum(amounts, Decimal(0)), by_day if is_split else None)
        )
    return tuple(sorted(bills))


def _exact(kwh: float) -> Decimal:
    return Decimal(f"{kwh:.6f}".rstrip("0").rstrip("."))
