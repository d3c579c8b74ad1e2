"""Adding channels up by the half-hour, or by the gas day."""

from dataclasses import replace

import numpy as np

from tariffs.display import shortened
from tariffs.metering.calendar import PER_DAY
from tariffs.metering.profile import DAILY, Energy
from tariffs.metering.steps.channels.channel import Channel, chained, grouped
from tariffs.metering.steps.job import Job
from tariffs.metering.steps.times.clock import clock_around, local_times
from tariffs.metering.steps.words.dates import date_of
from tariffs.metering.steps.words.headings import band_in
from tariffs.metering.zones import BRITAIN, IRELAND, LOCAL, NEW_ZEALAND
from tariffs.periods import Span

# The local hours in which a register usually counts. They are the meter's, not a tariff's.
_NIGHT_HOURS = {IRELAND: {23, *range(8)}, NEW_ZEALAND: {23, *range(7)}, BRITAIN: {*range(7)}}
_PEAK_HOURS = {IRELAND: {17, 18}}
_PLACES = 6
_LEAST_OF_A_GAS_DAY = 0.75


def with_register_hours(channels: list[Channel], job: Job) -> list[Channel]:
    """Daily readings of a night register and the day's beside it, each in its own hours."""
    daily = {
        one: band_in(f"{one.label.register} {one.label.column}")
        for one in channels
        if one.minutes.min() > 60
    }
    if "night" not in daily.values() or not (night := _NIGHT_HOURS.get(job.zone)):
        return channels
    peak = _PEAK_HOURS.get(job.zone, set()) if {"peak", "day"} <= {*daily.values()} else set()
    day = set(range(24)) - night - peak
    hours = {"night": frozenset(night), "day": frozenset(day), "peak": frozenset(peak or day)}
    ends = min(hour for hour in range(24) if hour not in night)
    job.notes.append(
        f"The night register counts from {23 if 23 in night else 0:02}:00 to {ends:02}:00."
    )
    return [replace(one, hours=hours.get(daily.get(one, ""))) for one in channels]


def added_up(channels: list[Channel], start: int, end: int, job: Job) -> Energy:
    """The half-hours from `start` to `end` of channels in one direction.

    A sum with a part missing is a gap, never a smaller number.
    """
    points = grouped(channels, lambda label: label.point)
    parts = [_at_one_point(point, start, end, job) for point in points]
    if len(parts) == 1:
        return parts[0]
    begun = np.logical_or.accumulate(~np.isnan(parts), axis=1)
    if channels[0].label.direction == "export":
        return np.where(begun.any(axis=0), np.where(begun, parts, 0).sum(axis=0), np.nan)
    return np.asarray(np.sum(parts, axis=0))


def _at_one_point(channels: list[Channel], start: int, end: int, job: Job) -> Energy:
    """Meters come and go, and a night register has no readings by day: neither is a gap."""
    merged = chained(channels).in_order()
    if len(channels) == 1 or (
        not any(one.hours for one in channels)
        and (np.diff(merged.starts) >= merged.minutes[:-1]).all()
    ):
        return half_hours(merged, start, end, job)
    total, read = np.zeros(end - start), np.zeros(end - start, dtype=bool)
    recording = np.zeros(end - start, dtype=np.int64)
    for channel in channels:
        # An index that repeats adds only once, so this counts channels and not readings.
        recording[channel.starts // 30 - start] += 1
    for channel in channels:
        energy = half_hours(channel, start, end, job)
        known = ~np.isnan(energy)
        first, last = int(known.argmax()), len(known) - int(known[::-1].argmax())
        by_hour = np.bincount(np.flatnonzero(known) % PER_DAY, minlength=PER_DAY)
        always_on = known.any() and by_hour.min() * 2 >= by_hour.max()
        if always_on and recording[channel.starts // 30 - start].max() > 1:
            total[first:last] += energy[first:last]
            if np.count_nonzero(recording[:first]) + np.count_nonzero(recording[last:]) >= PER_DAY:
                _warn_of_short_run(channel, job)
        else:
            total += np.nan_to_num(energy)
        read |= known
    return np.where(read, total, np.nan)


def _warn_of_short_run(channel: Channel, job: Job) -> None:
    """A meter may have been fitted or removed, or its readings may be missing."""
    ends = channel.starts[[0, -1]]
    days = (local_times(ends, job)) // DAILY
    name = shortened(channel.label.serial or channel.label.register or channel.label.column, 40)
    text = (
        f"“{name}” has readings only from {Span(*map(date_of, days))}, and counts as zero in the "
        "sum on other days."
    )
    job.warnings += [] if channel.label.reactive else [("part_of_sum", text)]


def half_hours(channel: Channel, start: int, end: int, job: Job) -> Energy:
    """Short readings summed and long ones spread evenly."""
    slots, kwh, minutes = channel.starts // 30 - start, channel.kwh, channel.minutes
    if minutes.min() == minutes.max() == 30:
        energy = np.full(end - start, np.nan)
        energy[slots] = kwh
        return energy
    if minutes.max() > 30 or (channel.starts % 30 + minutes).max() > 30:
        slots, kwh, minutes = _spread(channel, job)
        slots = slots - start
    shares = np.bincount(slots, minutes, end - start) / 30
    energy, count = _made_whole(np.bincount(slots, kwh, end - start).astype(float), shares, 0)
    job.part_read += count * (not channel.label.reactive)
    return energy


def _spread(channel: Channel, job: Job) -> tuple[np.ndarray, Energy, np.ndarray]:
    """Equal pieces, rounded so that those of each reading add up to it exactly."""
    piece = int(np.gcd.reduce(np.concatenate([channel.minutes, channel.starts, [30]])))
    counts = channel.minutes // piece
    owner, firsts = np.repeat(np.arange(len(counts)), counts), np.cumsum(counts) - counts
    moments = channel.starts[owner] + (np.arange(len(owner)) - firsts[owner]) * piece
    weights = np.ones(len(owner), dtype=np.int64)
    if channel.hours is not None:
        local = local_times(moments, job)
        weights = np.isin(local % DAILY // 60, list(channel.hours)).astype(np.int64)
    passed = np.cumsum(weights)
    passed -= (passed - weights)[firsts][owner]
    each = (channel.kwh / np.maximum(np.bincount(owner, weights), 1))[owner]
    kwh = (each * passed).round(_PLACES) - (each * (passed - weights)).round(_PLACES)
    return moments // 30, kwh.round(_PLACES), np.full(len(owner), piece)


def _made_whole(read: Energy, shares: Energy, least: float) -> tuple[Energy, int]:
    """Periods with the rest estimated where over the `least` share was read, and their count.

    The rest runs at the rate of what was read, unless that makes a peak: then at the usual rate.
    The first and last period are cut by the file's ends, and are no gaps to fill.
    """
    is_whole = shares == 1
    energy = np.where(is_whole, read, np.nan)
    part = np.flatnonzero((shares > least) & ~is_whole)
    if not len(part) or not is_whole.any():
        return energy, 0
    first, last = np.flatnonzero(shares)[[0, -1]]
    part = part[(part > first) & (part < last)]
    modest = read[part] + np.median(read[is_whole]) * (1 - shares[part])
    ceiling = np.maximum(read[is_whole].max(), modest)
    energy[part] = np.minimum(read[part] / shares[part], ceiling).round(_PLACES)
    return energy, len(part)


def gas_days(kwh: Energy, start: int, job: Job) -> tuple[int, Energy]:
    """The first local day, and half-hours summed into days from it."""
    moments = (start + np.arange(len(kwh))) * 30
    clock = clock_around(LOCAL, job.zone, moments)
    days = (moments + clock.offset(moments)) // DAILY
    lengths = np.diff(clock.midnights(np.arange(days[0], days[-1] + 2))) // 30
    shares = np.bincount(days - days[0], ~np.isnan(kwh)) / lengths
    sums = np.bincount(days - days[0], np.nan_to_num(kwh)).astype(float)
    daily, count = _made_whole(sums, shares, _LEAST_OF_A_GAS_DAY)
    job.part_read += count
    # A sum of 48 large figures is good to 14 digits.
    digits = len(f"{np.fmax.reduce(sums):.0f}")
    return int(days[0]), daily.round(min(_PLACES, 13 - digits))
