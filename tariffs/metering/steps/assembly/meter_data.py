"""From a file's channels to the meter data of one site."""

from datetime import date

import numpy as np

from tariffs.display import counted
from tariffs.errors import InputError
from tariffs.metering.profile import (
    DAILY,
    MOST_YEARS,
    BillsFile,
    Energy,
    GasDays,
    MeterData,
    Profile,
    Source,
)
from tariffs.metering.steps.assembly.bills import billed_uses
from tariffs.metering.steps.assembly.half_hours import added_up, gas_days, with_register_hours
from tariffs.metering.steps.assembly.meter_choice import choose_meters, meter_name, with_directions
from tariffs.metering.steps.assembly.registers import joined
from tariffs.metering.steps.assembly.remainder import five_series, remainder
from tariffs.metering.steps.assembly.running_totals import amounts_used
from tariffs.metering.steps.channels.channel import Channel, with_readings
from tariffs.metering.steps.job import Job
from tariffs.metering.steps.words.dates import date_of

# Rounding takes out binary noise, so that kW and kWh files give the very same numbers.
_PLACES = 9


def assembled(channels: list[Channel], file_name: str, job: Job) -> MeterData:
    channels = with_readings(channels)
    _require([one for one in channels if not one.label.reactive])
    if job.use == "remainder" and not job.are_bills:
        active, reactive = _require(five_series(channels, job)), []
    else:
        channels = with_directions(choose_meters(channels, job), job)
        if job.are_bills:
            return BillsFile(file_name, billed_uses(channels, job), _source(channels, 0, job))
        active = _require(_used([one for one in channels if not one.label.reactive], job))
        reactive = [one for one in channels if one.label.reactive and one.minutes.min() <= 60]
    start, end = _extent(active)
    total = remainder if job.use == "remainder" else added_up
    imports, exports = (
        _finished(total(flow, start, end, job)) if flow else None for flow in _flows(active)
    )
    interval = _interval(active)
    for channel in active:
        job.account.mark("used", channel.rows)
    if job.fuel == "gas":
        first_day, daily = _gas(imports, start, job)
        return GasDays(file_name, first_day, daily, _source(active, interval, job))
    lagging, leading = (_reactive(flow, start, end, job) for flow in _flows(reactive))
    source = _source(active, interval, job)
    return Profile(file_name, job.zone, start, imports, exports, interval, source, lagging, leading)


def _require(channels: list[Channel]) -> list[Channel]:
    if not channels or not all(len(one.kwh) for one in channels):
        text = "It holds no readings of energy or power. Use a file with kWh or kW."
        raise InputError(text, "meter_file")
    return channels


def _used(channels: list[Channel], job: Job) -> list[Channel]:
    """Each register once, as the amounts used."""
    amounts = with_readings([amounts_used(one, job) for one in joined(channels, job)])
    return with_register_hours(amounts, job)


def _flows(channels: list[Channel]) -> list[list[Channel]]:
    return [[one for one in channels if one.label.direction == way] for way in ("import", "export")]


def _extent(channels: list[Channel]) -> tuple[int, int]:
    """The first half-hour, and the one after the last."""
    start = min(int(one.starts[0]) for one in channels) // 30
    end = -(-max(int(one.starts[-1] + one.minutes[-1]) for one in channels) // 30)
    if (end - start) * 30 > (MOST_YEARS * 366 + 2) * DAILY:
        text = f"It spans over the limit of {MOST_YEARS} years. Cut it down."
        raise InputError(text, "meter_file")
    return start, end


def _reactive(channels: list[Channel], start: int, end: int, job: Job) -> Energy | None:
    """A fault in these readings never costs the site its kWh."""
    try:
        inside = with_readings(
            [
                one.take((one.starts >= start * 30) & (one.starts + one.minutes <= end * 30))
                for one in _used(channels, job)
            ]
        )
        kvarh = _finished(added_up(inside, start, end, job)) if inside else None
    except InputError as error:
        job.notes.append(f"Reactive energy is left out. {error.plain.splitlines()[0]}")
        return None
    for channel in inside:
        job.account.mark("used", channel.rows)
    return kvarh


def _gas(kwh: Energy | None, start: int, job: Job) -> tuple[date, Energy]:
    if kwh is None:
        raise InputError("It holds only export. Use the site's gas readings.", "meter_file")
    first, daily = gas_days(kwh, start, job)
    known = np.flatnonzero(~np.isnan(daily := _finished(daily)))
    return date_of(first + known[0]), daily[known[0] : known[-1] + 1]


def _finished(kwh: Energy) -> Energy:
    if np.isnan(highest := np.fmax.reduce(kwh)):
        raise InputError(
            "Its readings never make up a whole interval for all meters at once. "
            "Choose one meter, or use a fuller file.",
            "meter_file",
        )
    rounded = kwh.round(_PLACES)
    if highest >= 1e5:
        rounded = np.select([kwh < 1e5, kwh < 1e9], [rounded, kwh.round(6)], kwh)
    rounded.flags.writeable = False
    return rounded


def _interval(channels: list[Channel]) -> int:
    """The length of reading that covers most of the time, estimates aside."""
    minutes = np.concatenate(
        [one.minutes[~one.estimated | one.estimated.all()] for one in channels]
    )
    if minutes.min() == minutes.max() <= 60:
        return int(minutes[0])
    lengths, counts = np.unique(np.where(minutes > 60, DAILY, minutes), return_counts=True)
    return int(lengths[(lengths * counts).argmax()])


def _estimates(channel: Channel, interval: int) -> int:
    """How many readings are flagged as estimates, or are spread from a longer one."""
    if not interval:
        return int(channel.estimated.sum())
    spread = channel.minutes[channel.estimated | (channel.minutes > interval * 3 // 2)]
    return int(np.maximum(np.rint(spread / interval), 1).sum())


def _source(channels: list[Channel], interval: int, job: Job) -> Source:
    if job.part_read:
        periods = counted(job.part_read, "day" if job.fuel == "gas" else "half-hour")
        job.notes.append(f"Part of the readings is missing, and is estimated, in {periods}.")
    return Source(
        layout=job.layout,
        unit=" and ".join(dict.fromkeys(job.units)),
        stamps=job.stamps,
        clock=job.clock,
        meters=tuple(dict.fromkeys(filter(None, (meter_name(one.label) for one in channels)))),
        readings=sum(len(one.kwh) for one in channels),
        duplicates=job.duplicates,
        estimates=sum(_estimates(one, interval) for one in channels) + job.part_read,
        notes=tuple(dict.fromkeys(job.notes)),
        import_assumed=not (job.says_direction or job.options.meter_direction),
        warnings=tuple(dict.fromkeys(job.warnings)),
        rows=job.account.groups(),
        columns=tuple((name, str(role)) for name, role in job.account.columns.items()),
    )
