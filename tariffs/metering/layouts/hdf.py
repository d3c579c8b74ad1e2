"""The Harmonised Downloadable File (HDF) of ESB Networks: half-hours, or daily registers."""

import numpy as np

from tariffs.display import shortened
from tariffs.fields import folded
from tariffs.metering.parsing import headings
from tariffs.metering.parsing.channel import Channel, Job, Label, refuse_rows
from tariffs.metering.parsing.clock import to_utc
from tariffs.metering.parsing.intervals import check_on_the_interval, interval_of, rises, whole_days
from tariffs.metering.parsing.series import group_rows
from tariffs.metering.parsing.stamps import read_stamps
from tariffs.metering.parsing.table import Table
from tariffs.metering.parsing.values import read_numbers, settle_unit, to_kwh
from tariffs.metering.profile import DAILY
from tariffs.metering.zones import IRELAND, LOCAL, clock_text

_VALUE, _TYPE, _STAMP = "readvalue", "readtype", "readdateandendtime"
_IDS = ("mprn", "meterserialnumber")
# The local hours in which each time-of-use register counts. They are the meter's, not a tariff's.
_REGISTER_HOURS = {
    "night": frozenset({23, *range(8)}),
    "dayoffpeak": frozenset({*range(8, 17), *range(19, 23)}),
    "daypeak": frozenset({17, 18}),
}


def matches(table: Table) -> bool:
    return {_VALUE, _TYPE, _STAMP, *_IDS} <= set(map(folded, table.headings))


def read(table: Table, job: Job) -> list[Channel]:
    job.expect("electricity", "an ESB Networks download", IRELAND)
    column = {folded(heading): index for index, heading in enumerate(table.headings)}
    table, stamps = read_stamps(table, job, column[_STAMP], day_first=True)
    table.check_width(len(table.headings))
    numbers, local = read_numbers(table, job, [column[_VALUE]])[:, 0], stamps.local
    intervals: list[Channel] = []
    registers: list[Channel] = []
    for (mprn, serial, kind), members in group_rows(table, [column[n] for n in (*_IDS, _TYPE)]):
        rows = table.numbers[members]
        if headings.unit_in(kind) == headings.OTHER_UNIT:
            continue
        why = f"“{shortened(kind)}” is not a known Read Type. Correct it, or delete the row."
        direction = headings.direction_in(kind)
        refuse_rows(not direction, rows, why)
        is_register = "register" in kind.casefold()
        band = next((name for name in _REGISTER_HOURS if folded(kind).startswith(name)), "")
        step = DAILY if is_register else 30
        if not is_register and len(rows) > 48 and interval_of(local[members], rows) == 15:
            step = 15
        kwh = to_kwh(numbers[members], settle_unit(headings.unit_in(kind), table, job), step, job)
        label = Label(mprn, serial, band, direction or "import")
        channel = Channel(
            label,
            local[members],
            np.full(len(rows), step),
            kwh,
            rows,
            np.zeros(len(rows), dtype=bool),
            _REGISTER_HOURS.get(band),
        )
        (registers if is_register else intervals).append(channel)
    if not intervals:
        return _daily(registers, job)
    job.layout, job.stamps = "ESB Networks download (HDF)", "End of each interval"
    for channel in intervals:
        check_on_the_interval(channel)
    return to_utc(intervals, job, ends=True, stated=LOCAL)


def _daily(registers: list[Channel], job: Job) -> list[Channel]:
    job.layout = "ESB Networks download (HDF) of daily registers"
    job.stamps, job.clock = "Running totals at midnight", clock_text(LOCAL, job.zone)
    # The 24-hour register counts the same energy as the time-of-use ones together.
    banded = {one.label._replace(register="") for one in registers if one.hours}
    kept = [one for one in registers if one.label not in banded]
    return [rises(whole_days(one, job), DAILY, job) for one in kept]
