"""Choosing among the meters of a file, and adding their readings up by the half-hour."""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable
from dataclasses import replace
from itertools import pairwise

import numpy as np

from tariffs.display import shortened
from tariffs.metering.options import ALL
from tariffs.metering.parsing.channel import Channel, Job, Label, refuse_rows
from tariffs.metering.parsing.clock import Clock
from tariffs.metering.parsing.dates import date_of
from tariffs.metering.parsing.headings import says
from tariffs.metering.parsing.intervals import once_each
from tariffs.metering.profile import DAILY, Energy
from tariffs.metering.questions import MeterQuestion
from tariffs.metering.zones import LOCAL
from tariffs.periods import Span

_MANGLED = re.compile(r"\d[.,]?\d*E\+\d\d", re.IGNORECASE)


def meter_name(label: Label) -> str:
    return " / ".join(dict.fromkeys(filter(None, label[:2])))


def choose_meters(channels: list[Channel], job: Job) -> list[Channel]:
    """The channels of the meter asked for, or of all. Several are never added up unasked."""
    for name in {part for channel in channels for part in channel.label[:2]}:
        if _MANGLED.fullmatch(name):
            job.notes.append(f"Excel has rounded a meter number to {name}; its digits are lost.")
    wanted = (job.options.meter_id or "").casefold()
    if wanted == ALL:
        return channels
    chosen = channels
    if wanted and any(meter_name(channel.label) for channel in channels):
        chosen = [one for one in channels if _is_called(one.label, wanted)]
        chosen = chosen or [one for one in channels if _is_called(one.label, wanted, "0")]
        if len({one.label.point for one in chosen}) == 1:
            return chosen
    points = _grouped(channels, lambda label: label.point)
    if chosen and len(points) == 1 and not _run_together(channels):
        return channels
    choices: dict[str, str] = {}
    for group in points:
        if len(points) > 1:
            choices[group[0].label.point] = group[0].label.point or "Rows that name no meter"
        if len(points) == 1 or _run_together(group):
            choices |= {meter_name(one.label): meter_name(one.label) for one in group}
    choices.pop("", None)
    lacks = f"The file has no meter “{job.options.meter_id}”. " if not chosen else ""
    question = f"{lacks or 'The file holds several meters. '}Which is to be priced?"
    raise MeterQuestion(question, "meter_id", choices | {ALL: "Add them all up"})


def _is_called(label: Label, wanted: str, padding: str = "") -> bool:
    names = (label.point, label.serial, meter_name(label), *label.point.split())
    return wanted.lstrip(padding) in {name.casefold().lstrip(padding) for name in names if name}


def _run_together(channels: list[Channel]) -> bool:
    """Whether two meters record at once. One that took another's place is the same supply."""
    for flow in _grouped(channels, lambda label: label.direction):
        meters = _grouped(flow, lambda label: label.serial)
        spans = sorted(
            (min(one.starts.min() for one in meter), max(one.starts.max() for one in meter))
            for meter in meters
        )
        overlap = any(later[0] <= earlier[1] for earlier, later in pairwise(spans))
        if overlap and not _take_turns(meters):
            return True
    return False


def _take_turns(meters: list[list[Channel]]) -> bool:
    """Whether these are the day and night registers of one meter, which never share a time."""
    if not all(says(meter[0].label.serial, "day|night|peak|offpeak|weekend") for meter in meters):
        return False
    starts = np.concatenate([one.starts for meter in meters for one in meter])
    return len(np.unique(starts)) == len(starts)


def _grouped(channels: list[Channel], key: Callable[[Label], Hashable]) -> list[list[Channel]]:
    groups = defaultdict(list)
    for channel in channels:
        groups[key(channel.label)].append(channel)
    return list(groups.values())


def joined(channels: list[Channel], job: Job) -> list[Channel]:
    """One channel for each register, in time order, with each reading once."""
    whole = []
    for parts in _grouped(channels, lambda label: label):
        arrays = {
            name: np.concatenate([getattr(part, name) for part in parts])
            for name in ("starts", "minutes", "kwh", "rows", "estimated")
        }
        channel = once_each(replace(parts[0], **arrays), job)  # type: ignore[arg-type]
        overlaps = np.diff(channel.starts) < channel.minutes[:-1]
        why = "The reading begins before the one before it has ended. Correct its time."
        refuse_rows(overlaps, channel.rows[1:], why)
        whole.append(channel)
    return whole


def added_up(channels: list[Channel], start: int, end: int, job: Job) -> Energy:
    """The half-hours from `start` to `end` of channels in one direction.

    A sum with a part missing is a gap, never a smaller number.
    """
    total = np.zeros(end - start)
    begun = np.zeros(end - start, dtype=bool)
    for point in _grouped(channels, lambda label: label.point):
        energy = _at_one_point(point, start, end, job)
        has_begun = np.logical_or.accumulate(~np.isnan(energy))
        if point[0].label.direction == "export":
            energy[~has_begun] = 0
        total += energy
        begun |= has_begun
    return np.where(begun, total, np.nan)


def _at_one_point(channels: list[Channel], start: int, end: int, job: Job) -> Energy:
    """Meters come and go, and a night register has no readings by day: neither is a gap."""
    total = np.zeros(end - start)
    read = np.zeros(end - start, dtype=bool)
    recording = np.zeros(end - start, dtype=np.int64)
    for channel in channels:
        # An index that repeats adds only once, so this counts channels and not readings.
        recording[channel.starts // 30 - start] += 1
    for channel in channels:
        energy = half_hours(channel, start, end, job)
        known = ~np.isnan(energy)
        first, last = int(known.argmax()), len(known) - int(known[::-1].argmax())
        by_hour = np.bincount(np.flatnonzero(known) % 48, minlength=48)
        always_on = known.any() and by_hour.min() * 2 >= by_hour.max()
        if always_on and recording[channel.starts // 30 - start].max() > 1:
            total[first:last] += energy[first:last]
            if np.count_nonzero(recording[:first]) + np.count_nonzero(recording[last:]) >= 48:
                _note_short_run(channel, job)
        else:
            total += np.nan_to_num(energy)
        read |= known
    return np.where(read, total, np.nan)


def _note_short_run(channel: Channel, job: Job) -> None:
    """A meter may have been fitted or removed, or its readings may be missing."""
    ends = channel.starts[[0, -1]]
    days = (ends + Clock(LOCAL, job.zone, ends).offset(ends)) // DAILY
    name = shortened(channel.label.serial or channel.label.register, 40)
    text = (
        f"“{name}” has readings only from {Span(*map(date_of, days))}, and counts as zero in the "
        "sum on other days. If its other readings are missing, use a fuller meter file."
    )
    job.warnings += [] if channel.label.reactive else [("part_of_sum", text)]


def half_hours(channel: Channel, start: int, end: int, job: Job) -> Energy:
    """Short readings summed and long ones spread evenly. A half-hour partly read is a gap."""
    if channel.minutes.max() <= 30 and channel.hours is None:
        slots, kwh, minutes = channel.starts // 30 - start, channel.kwh, channel.minutes
    else:
        piece = int(np.gcd.reduce(np.concatenate([channel.minutes, channel.starts, [30]])))
        counts = channel.minutes // piece
        owner = np.repeat(np.arange(len(counts)), counts)
        within = np.arange(len(owner)) - (np.cumsum(counts) - counts)[owner]
        moments = channel.starts[owner] + within * piece
        weights: Energy = np.ones(len(owner))
        if channel.hours is not None:
            local = moments + Clock(LOCAL, job.zone, moments).offset(moments)
            weights = np.isin(local % DAILY // 60, list(channel.hours)).astype(float)
        kwh = weights * (channel.kwh / np.bincount(owner, weights))[owner]
        slots, minutes = moments // 30 - start, np.full(len(owner), piece)
    covered = np.bincount(slots, minutes, end - start)
    return np.where(covered == 30, np.bincount(slots, kwh, end - start), np.nan)
