"""From the clock that a file keeps to UTC, across the changes in spring and autumn."""

from dataclasses import replace
from datetime import datetime, timedelta, tzinfo
from functools import lru_cache

import numpy as np

from tariffs.metering.calendar import Indices
from tariffs.metering.profile import DAILY, Mask
from tariffs.metering.questions import MeterQuestion
from tariffs.metering.steps.channels.channel import Channel, with_readings
from tariffs.metering.steps.job import Job
from tariffs.metering.steps.sheets.splitting import row_of
from tariffs.metering.steps.words.dates import EPOCH, moment_text
from tariffs.metering.zones import CLOCK, LOCAL, STANDARD, clock_of, clock_text

_WEEK = 7 * DAILY
_YEAR = 52 * _WEEK


class Clock:
    """A zone's offsets from one moment to another. All times are minutes since 1970."""

    def __init__(self, name: str, site_zone: str, first: int, last: int) -> None:
        self._zone: tzinfo = clock_of(name, site_zone)
        weeks = range(first - _WEEK, last + 2 * _WEEK, _WEEK)
        changing = [week for week in weeks if self._at(week) != self._at(week + _WEEK)]
        self.changes = np.array([self._change(week) for week in changing], dtype=np.int64)
        self.offsets = np.array([self._at(moment) for moment in (weeks[0], *self.changes)])

    def _at(self, utc: int) -> int:
        moment: datetime = (EPOCH + timedelta(minutes=int(utc))).replace(tzinfo=self._zone)
        return (self._zone.fromutc(moment).utcoffset() or timedelta()) // timedelta(minutes=1)

    def _change(self, before: int) -> int:
        after = before + _WEEK
        while after - before > 1:
            middle = (before + after) // 2
            before, after = (
                (middle, after) if self._at(middle) == self._at(before) else (before, middle)
            )
        return after

    def offset(self, utc: Indices) -> Indices:
        return self.offsets[np.searchsorted(self.changes, utc, side="right")]

    def passes(self, local: Indices) -> tuple[Indices, Indices, Mask]:
        """When the clock first and last shows each time, and whether it ever does."""
        if not len(self.changes):
            return local - self.offsets[0], local - self.offsets[0], np.ones(len(local), dtype=bool)
        sides = self.offsets[:-1], self.offsets[1:]
        early, late = (
            local - self.offsets[np.searchsorted(self.changes + edge(*sides), local, side="right")]
            for edge in (np.maximum, np.minimum)
        )
        return early, late, early <= late

    def midnights(self, days: Indices) -> Indices:
        return self.passes(days * DAILY)[0]


_clock = lru_cache(maxsize=32)(Clock)


def clock_around(name: str, site_zone: str, moments: Indices) -> Clock:
    first, last = int(moments.min()) // _YEAR, int(moments.max()) // _YEAR + 1
    return _clock(name, site_zone, first * _YEAR, last * _YEAR)


def local_times(utc: Indices, job: Job) -> Indices:
    """Moments as the site's clock shows them."""
    return utc + clock_around(LOCAL, job.zone, utc).offset(utc)


def zones_to_try(stated: str | None, job: Job) -> list[str]:
    """The clock that the file states stands, unless its stamps cannot be on it."""
    given = job.options.meter_zone
    return list(filter(None, (stated, given))) or [LOCAL]


def to_utc(
    channels: list[Channel],
    job: Job,
    *,
    ends: bool,
    stated: str | None = None,
    may_sum: bool = False,
) -> list[Channel]:
    """Channels stamped on the file's clock, as UTC starts.

    `stated` is the clock that the layout or a heading gives.
    `may_sum` is for a layout that has no room for the repeated hour.
    """
    if not (channels := with_readings(channels)):
        return []
    stamps = np.concatenate([channel.starts for channel in channels])
    for name in zones_to_try(stated, job):
        clock = clock_around(name, job.zone, stamps)
        # An end may be the clock's time then, or the start's time plus the interval.
        as_starts = [replace(one, starts=one.starts - one.minutes) for one in channels if ends]
        shift = ends and _misfits(as_starts, clock) < _misfits(channels, clock)
        stamped = as_starts if shift else channels
        passes = [clock.passes(one.starts) for one in stamped]
        skipped = [one.take(~its[2]) for one, its in zip(stamped, passes, strict=True)]
        skipped = [one for one in skipped if not one.label.reactive]
        if name == CLOCK or _are_padding(skipped, channels):
            break
    else:
        first = min((one for one in skipped if len(one.rows)), key=lambda one: one.rows[0])
        raise wrong_clock(
            f"Row {row_of(first.rows[0])} has a reading at {moment_text(first.starts[0])}, a time "
            "that was skipped when the clocks went forward.",
            job,
        )
    job.clock = clock_text(name, job.zone)
    if name == CLOCK and (count := sum(len(one.rows) for one in skipped)):
        job.notes.append(f"Readings in the hour that the clocks skip are left out: {count}.")
    placed = [_placed(channel, *its) for channel, its in zip(stamped, passes, strict=True)]
    if not stated:
        placed = _with_repeated_hours(placed, clock, job, may_sum)
    if ends and not shift:
        placed = [replace(one, starts=one.starts - one.minutes) for one in placed]
    return placed


def wrong_clock(evidence: str, job: Job) -> MeterQuestion:
    choices = {name: clock_text(name, job.zone) for name in (STANDARD, "UTC", CLOCK)}
    if not clock_of(STANDARD, job.zone).utcoffset(None):
        del choices[STANDARD]
        choices["UTC"] = "UTC or GMT (winter time all year)"
    return MeterQuestion(f"{evidence} Which time zone does the file keep?", "meter_zone", choices)


def _misfits(channels: list[Channel], clock: Clock) -> int:
    """How many stamps are skipped by the clock, or repeat where the clock does not."""
    count = 0
    for channel in channels:
        early, late, exists = clock.passes(channel.starts)
        once = np.sort(channel.starts[early == late])
        count += int((~exists).sum() + (np.diff(once) == 0).sum())
    return count


def _are_padding(skipped: list[Channel], channels: list[Channel]) -> bool:
    """Zeros in the skipped hour stand for blanks, unless the meter often reads zero anyway."""
    if not any(len(one.kwh) for one in skipped):
        return True
    rarely_zero = any((one.kwh == 0).mean() < 0.2 for one in channels if not one.label.reactive)
    return rarely_zero and not any(one.kwh.any() for one in skipped)


def _placed(channel: Channel, early: Indices, late: Indices, exists: Mask) -> Channel:
    twice = np.flatnonzero((early != late) & exists)
    days = channel.starts[twice] // DAILY
    for day in np.unique(days):
        for index in _second_pass(channel, twice[days == day]):
            early[index] = late[index]
    return replace(channel, starts=early).take(exists)


def _second_pass(channel: Channel, indices: Indices) -> list[int]:
    """Which rows of the repeated hour come after the change. Only their order can tell."""
    stamps, first, last = channel.starts, indices[0], indices[-1]
    before = (
        stamps[first - 1] if first else 2 * stamps[last] - stamps[min(last + 1, len(stamps) - 1)]
    )
    order = (indices[::-1] if before > stamps[first] else indices).tolist()
    seen: dict[int, list[float]] = {}
    second = []
    turned = False
    for previous, index in zip([None, *order], order, strict=False):
        turned |= previous is not None and stamps[index] < stamps[previous]
        earlier = seen.setdefault(stamps[index], [])
        alike = channel.kwh[indices[stamps[indices] == stamps[index]]]
        if len(alike) == 1:
            is_second = turned
        elif np.ptp(alike):
            is_second = bool(earlier) and channel.kwh[index] != earlier[0]
        else:
            is_second = len(earlier) % 2 == 1
        earlier.append(channel.kwh[index])
        second += [index] * bool(is_second)
    return second


def _with_repeated_hours(
    channels: list[Channel], clock: Clock, job: Job, may_sum: bool
) -> list[Channel]:
    """Where a file shows the repeated hour once, split it if it is the sum of both."""
    goes_back = np.diff(clock.offsets) < 0
    main = max(channels, key=lambda one: (not one.label.reactive, np.count_nonzero(one.kwh)))
    held = (main.starts.min() < clock.changes) & (clock.changes < main.starts.max())
    # Without a spring to show the clock, a high hour may be mere chance in a file that keeps UTC.
    knows_clock = bool(job.options.meter_zone or (held & ~goes_back).any())
    for change in clock.changes[held & goes_back]:
        hours = (main.starts - change + 60) // 60
        if (hours == 1).any() or not (hours == 0).any():
            continue
        if (knows_clock or may_sum) and main.counts == "usage" and _is_doubled(main, hours):
            channels = [_halved(channel, int(change)) for channel in channels]
            job.notes.append(
                "The hour repeated in autumn is given as one sum, and is split in two."
            )
        elif not knows_clock:
            at = int(np.argmax(hours == 0))
            when = moment_text(main.starts[at] + clock.offset(main.starts)[at])
            row = row_of(main.rows[at])
            raise wrong_clock(
                f"The clocks went back, but {when} in row {row} is not repeated.", job
            )
    return channels


def _is_doubled(channel: Channel, hours: Indices) -> bool:
    shown, beside = channel.kwh[hours == 0], channel.kwh[(hours == -1) | (hours == 2)]
    others = channel.kwh[(hours != 0) & (np.abs(hours) < 15 * 24)]
    return len(beside) > 0 and (shown.mean() > 1.5 * beside.mean() or shown.max() > others.max())


def _halved(channel: Channel, change: int) -> Channel:
    summed = (channel.starts >= change - 60) & (channel.starts < change)
    halves = replace(channel, kwh=np.where(summed, channel.kwh / 2, channel.kwh))
    both = halves.take(np.concatenate([np.arange(len(summed)), np.flatnonzero(summed)]))
    both.starts[len(summed) :] += 60
    return both
