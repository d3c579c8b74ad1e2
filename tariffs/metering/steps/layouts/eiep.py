"""New Zealand's Electricity Information Exchange Protocols: EIEP3 and EIEP13A."""

from dataclasses import replace

import numpy as np

from tariffs.display import listed_up_to, shortened
from tariffs.errors import InputError
from tariffs.files.grid import cell_text
from tariffs.metering.calendar import Indices
from tariffs.metering.profile import DAILY
from tariffs.metering.steps.channels.channel import Channel
from tariffs.metering.steps.channels.converting import read_channels
from tariffs.metering.steps.job import Job, refuse_rows
from tariffs.metering.steps.roles.time_columns import period_in
from tariffs.metering.steps.sheets.splitting import Sheet
from tariffs.metering.steps.tables.table import Aside, Column, Role, Table, table_from
from tariffs.metering.steps.times.clock import to_utc
from tariffs.metering.steps.times.intervals import (
    check_on_the_interval,
    from_midnight,
    period_stamps,
    whole_days,
)
from tariffs.metering.steps.times.stamps import read_stamps
from tariffs.metering.steps.words.dates import is_date
from tariffs.metering.zones import LOCAL, NEW_ZEALAND, STANDARD, clock_text

_NAMES = {"ICPHH": "EIEP3", "ICPCONS": "EIEP13A"}
_COUNT_FIELDS = {"EIEP3": 9, "EIEP13A": 8}
_FIELDS = {
    "EIEP3": "Record ICP Meter Status Date Period kWh kVArh kVAh Flow",
    "EIEP13A": "Record Authority ICP Response Clock Meter Flow Register Hours Start End Status "
    "kWh kVArh",
}
_ROLES = {
    Role.POINT: "ICP",
    Role.METER: "Meter",
    Role.REGISTER: "Register Hours",
    Role.CHANNEL: "Flow",
    Role.QUALITY: "Status",
    Role.TIME: "Date Period Start End",
    Role.READING: "kWh kVArh",
    Role.NONE: "Record Authority Response Clock kVAh",
}
_BANDS = {"D": "day", "DC": "day", "N": "night", "NC": "night", "NO": "night"}


def table_of(sheet: Sheet) -> Table | None:
    """The DET records of such a file. A row of column names may stand above its HDR record."""
    header = next((row for _, row in sheet.top[:10] if row[0].upper() == "HDR" and row[1:]), None)
    if header is None:
        return None
    if not (name := _NAMES.get(header[1].upper())):
        raise InputError(
            "This kind of EIEP file has no half-hourly readings. Ask for EIEP3 or EIEP13A.",
            "meter_file",
        )
    names = _FIELDS[name].split()
    roles = {
        names.index(n): role for role, its in _ROLES.items() for n in its.split() if n in names
    }
    table = replace(table_from(sheet, 0, names), standard=name, roles=roles)
    kinds = table.coded(0).spelt_out(str.upper)
    others = table.keep(~np.isin(kinds, ("DET", "HDR")))
    dated = np.array([any(map(is_date, row)) for row in others.cells.objects()], dtype=bool)
    refuse_rows(dated, others.numbers, "A row of readings must begin with DET. Correct it.")
    table = table.keep(kinds == "DET")
    count = "".join(header[_COUNT_FIELDS[name] :][:1])
    if count.isdecimal() and (kinds == "HDR").sum() == 1:
        table = replace(table, asides=(Aside(0, "text", [f"{int(count)} records"]),))
    return _without_rejected(table)


def _without_rejected(table: Table) -> Table:
    """A retailer answers a request that it refuses with the ICP and a code other than 000."""
    rejected = np.zeros(len(table.cells), dtype=bool)
    if "Response" in table.headings and len(table.cells):
        codes = table.coded(table.headings.index("Response"))
        rejected = codes.spelt_out(lambda code: bool(code.strip("0")))
    asides = tuple(
        Aside(int(number), "left_out", [shortened(cell_text(cell), 20) for cell in cells[2:4]])
        for number, cells in zip(
            table.numbers[rejected], table.cells[rejected].objects(), strict=True
        )
    )
    if rejected.all():
        why = _rejections(asides) if asides else "The file has no readings."
        raise InputError(f"{why} Ask the retailer for another file.", "meter_file")
    return replace(table.keep(~rejected), asides=table.asides + asides)


def _rejections(asides: tuple[Aside, ...]) -> str:
    icps = [f"{one.cells[0]} (response code {one.cells[1].zfill(3)})" for one in asides]
    return f"The retailer rejected the request for ICP {listed_up_to(icps, 5)}."


def read(table: Table, job: Job) -> list[Channel]:
    job.expect("electricity", "an EIEP file", NEW_ZEALAND)
    if rejected := tuple(one for one in table.asides if one.fate == "left_out"):
        wanted = (job.options.meter_id or "").casefold()
        if own := tuple(one for one in rejected if one.cells[0].casefold() == wanted):
            raise InputError(f"{_rejections(own)} Ask the retailer for another file.", "meter_file")
        if wanted in ("", "all"):
            text = f"{_rejections(rejected)} Check that it is no part of this site."
            job.warnings.append(("icp_rejected", text))
    flows = table.coded(table.headings.index("Flow")).spelt_out(str.upper)
    why = "The flow direction is neither X (consumption) nor I (injection). Correct it."
    refuse_rows(~np.isin(flows, ("X", "I")), table.numbers, why)
    return _eiep3(table, job) if table.standard == "EIEP3" else _eiep13a(table, job)


def _eiep3(table: Table, job: Job) -> list[Channel]:
    job.stamps = "Trading periods, counted from midnight"
    periods = table.coded(table.headings.index("Period")).spelt_out(period_in)
    why = "The period must be a whole number from 1 to 50. Correct it."
    refuse_rows((periods < 1) | (periods > 50), table.numbers, why)
    starts = period_stamps(read_stamps(table, job)[0].days, (periods - 1) * 30)
    channels = read_channels(table, starts, lambda _, rows: (starts[rows], 30), job, "usage")
    return from_midnight(channels, job, LOCAL)


def _eiep13a(table: Table, job: Job) -> list[Channel]:
    job.stamps, job.clock = "Start and end of each interval", clock_text(LOCAL, job.zone)
    first, last = (one.local for one in read_stamps(table, job, table.headings.index("End")))

    def times(_: Column, members: Indices) -> tuple[Indices, Indices]:
        return first[members], (last - first)[members]

    channels = list(map(_with_band, read_channels(table, first, times, job, "usage")))
    if np.median(last - first) > DAILY + 60:
        job.are_bills, job.clock = True, ""
        return [
            replace(
                one, starts=one.starts // DAILY * DAILY, minutes=(one.minutes - 90) // DAILY * DAILY
            )
            for one in channels
        ]
    short = [_short(one) for one in channels if (one.minutes < DAILY / 2).any()]
    is_standard = table.coded(table.headings.index("Clock")).spelt_out(str.upper) == "NZST"
    placed = []
    for zone, rows in (
        (STANDARD, table.numbers[is_standard]),
        (LOCAL, table.numbers[~is_standard]),
    ):
        placed += to_utc(
            [one.take(np.isin(one.rows, rows)) for one in short], job, ends=False, stated=zone
        )
    if is_standard.any() and not is_standard.all():
        job.clock = "As each row gives it"
    return placed + _daily_totals(channels, short, job)


def _with_band(channel: Channel) -> Channel:
    register = channel.label.register
    band = _BANDS.get(register.partition(" ")[0].upper(), "")
    return replace(channel, label=channel.label._replace(register=f"{register} {band}".strip()))


def _short(channel: Channel) -> Channel:
    """The readings within a day. Across a clock change their end is an hour out, so the usual
    length stands for all.
    """
    short = channel.take(channel.minutes < DAILY / 2)
    usual = round(float(np.median(short.minutes)) / 5) * 5
    odd = np.abs((short.minutes - usual + 30) % 60 - 30) > 1
    why = "The reading does not last 5, 15, 30 or 60 minutes like the rest. Correct its times."
    refuse_rows(odd | (usual not in (5, 10, 15, 30, 60)), short.rows, why)
    short = replace(short, minutes=np.full(len(short.kwh), usual))
    check_on_the_interval(short)
    return short


def _daily_totals(channels: list[Channel], short: list[Channel], job: Job) -> list[Channel]:
    """Daily readings, but not those that repeat the energy of shorter ones."""
    kept = []
    for channel in channels:
        long, label = channel.take(channel.minutes >= DAILY / 2).without_blanks(), channel.label
        if label.reactive or not len(long.kwh):
            continue
        beside = [
            one.without_blanks()
            for one in short
            if (one.label.point, one.label.direction, one.label.reactive)
            == (label.point, label.direction, False)
            and label.serial in ("", one.label.serial)
        ]
        if (repeats := _repeats(long, beside, channels)).any():
            job.notes.append("Totals for days that also have shorter readings are left out.")
            job.account.mark("total", long.rows[repeats])
        long = long.take(~repeats)
        why = "The reading covers more than a day. Ask the retailer for half-hourly readings."
        refuse_rows(long.minutes > DAILY + 60, long.rows, why)
        kept += [whole_days(long, job)] if len(long.kwh) else []
    return kept


def _repeats(long: Channel, beside: list[Channel], channels: list[Channel]) -> np.ndarray:
    """Another register of the meter is more energy, unless the days' sums show otherwise."""
    days = long.starts // DAILY
    covered = np.zeros(len(days), dtype=bool)
    for other in beside:
        covered |= np.isin(days, other.starts // DAILY)
    if not covered.any() or not long.label.serial:
        return covered
    if any(other.label.register == long.label.register for other in beside):
        return covered
    meter = long.label._replace(register="")
    dailies = [
        one.take(one.minutes >= DAILY / 2)
        for one in channels
        if one.label._replace(register="") == meter
    ]
    by_short, by_day, own = (
        sum(np.nansum(one.kwh[np.isin(one.starts // DAILY, days[covered])]) for one in some)
        for some in (beside, dailies, [long])
    )
    return covered & (min(abs(by_day - by_short), abs(own - by_short)) <= 0.02 * by_short)
