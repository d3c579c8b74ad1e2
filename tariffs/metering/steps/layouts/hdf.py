"""The Harmonised Downloadable File (HDF) of ESB Networks: half-hours, or daily registers."""

from dataclasses import replace

from tariffs.display import shortened
from tariffs.fields import folded
from tariffs.metering.calendar import Indices
from tariffs.metering.profile import DAILY
from tariffs.metering.steps.channels.channel import Channel
from tariffs.metering.steps.channels.converting import read_channels
from tariffs.metering.steps.job import Job, refuse_rows
from tariffs.metering.steps.tables.table import Column, Role, Table
from tariffs.metering.steps.times.clock import to_utc
from tariffs.metering.steps.times.intervals import check_on_the_interval, interval_of, whole_days
from tariffs.metering.steps.times.stamps import read_stamps
from tariffs.metering.steps.words import headings
from tariffs.metering.zones import IRELAND, LOCAL, clock_text

NAME = "ESB Networks download (HDF)"
_ROLES = {
    "mprn": Role.POINT,
    "meterserialnumber": Role.METER,
    "readvalue": Role.READING,
    "readtype": Role.CHANNEL,
    "readdateandendtime": Role.TIME,
}


def recognised(table: Table) -> Table:
    """The table with its fixed roles, if it is such a file."""
    if len(table.headings) > 2 * len(_ROLES):
        return table
    roles = {n: role for n, name in enumerate(table.headings) if (role := _ROLES.get(folded(name)))}
    return replace(table, standard=NAME, roles=roles) if len({*roles.values()}) == 5 else table


def read(table: Table, job: Job) -> list[Channel]:
    job.expect("electricity", "an ESB Networks download", IRELAND)
    kinds = next(one.said for one in table.labels if one.role == Role.CHANNEL)
    refuse_rows(
        kinds.spelt_out(lambda kind: not headings.direction_in(kind)),
        table.numbers,
        lambda index: (
            f"“{shortened(kinds.texts[kinds.codes[index]])}” is not a known Read Type. Correct it, "
            "or delete the row."
        ),
    )
    is_register = kinds.spelt_out(lambda kind: "register" in kind.casefold())
    if is_register.all():
        return _daily(table, job)
    table = table.keep(~is_register)
    local = read_stamps(table, job)[0].local

    def times(_: Column, members: Indices) -> tuple[Indices, int]:
        is_long = len(members) > 48
        quarters = is_long and interval_of(local[members], table.numbers[members]) == 15
        return local[members], 15 if quarters else 30

    channels = read_channels(table, local, times, job, "usage")
    job.stamps = "End of each interval"
    for channel in channels:
        check_on_the_interval(channel)
    return to_utc(channels, job, ends=True, stated=LOCAL)


def _daily(table: Table, job: Job) -> list[Channel]:
    local = read_stamps(table, job)[0].local
    dials = read_channels(table, local, lambda _, rows: (local[rows], DAILY), job, "cumulative")
    job.layout = f"{NAME} of daily registers"
    job.stamps, job.clock = "Running totals at midnight", clock_text(LOCAL, job.zone)
    # The 24-hour register counts the same energy as the time-of-use ones together.
    banded = {one.label._replace(register="") for one in dials if one.label.register}
    return [whole_days(one, job) for one in dials if one.label not in banded]
