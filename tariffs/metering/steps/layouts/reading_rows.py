"""A row for each reading: of a few minutes, an hour or a day, of electricity or gas."""

from tariffs.errors import InputError
from tariffs.metering.calendar import Indices
from tariffs.metering.profile import DAILY
from tariffs.metering.steps.channels.channel import Channel
from tariffs.metering.steps.channels.converting import read_channels
from tariffs.metering.steps.channels.cross_checks import check_fuel
from tariffs.metering.steps.job import Job
from tariffs.metering.steps.layouts import bills
from tariffs.metering.steps.tables.table import Column, Table
from tariffs.metering.steps.times.stamps import read_stamps
from tariffs.metering.steps.times.timing import timing_of
from tariffs.metering.steps.words import headings
from tariffs.metering.steps.words.units import UNITS


def read(table: Table, job: Job) -> list[Channel]:
    if (billed := bills.read(table, job)) is not None:
        return billed
    timing = timing_of(table, read_stamps(table, job)[0], job)
    steps = []

    def times(_: Column, members: Indices) -> tuple[Indices, int]:
        steps.append(timing.interval(members, table.numbers))
        if len(steps) == 1:
            check_fuel(table, steps[0], job)
        return timing.stamps[members], steps[-1]

    channels = read_channels(table, timing.stamps, times, job)
    job.layout = "A row for each day" if set(steps) == {DAILY} else "A row for each reading"
    for channel in channels:
        if channel.minutes[0] == DAILY and not channel.label.reactive:
            _check_daily_power(channel.label.column, job)
    return timing.place(channels, table, job)


def _check_daily_power(heading: str, job: Job) -> None:
    """Portals give a day's peak in kW more often than its average."""
    for unit in (name for name in job.units if name in UNITS and UNITS[name].measures == "power"):
        is_average = job.options.meter_unit == unit or headings.names_an_average(heading)
        if headings.says(heading, "peak|highest|lowest|min|minimum") or not is_average:
            raise InputError(
                f"A day's figure in {unit} may be its peak, which does not give the energy used. "
                f"Use a file in kWh; or, if it is the day's average, head the column “Average "
                f"{unit}”.",
                "meter_file",
            )
