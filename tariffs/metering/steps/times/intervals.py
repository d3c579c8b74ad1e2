"""How long each reading lasts, and readings that are numbered or daily."""

from dataclasses import replace

import numpy as np

from tariffs.errors import InputError
from tariffs.metering.calendar import Indices
from tariffs.metering.profile import DAILY
from tariffs.metering.steps.channels.channel import Channel, with_readings
from tariffs.metering.steps.job import Job, refuse_rows
from tariffs.metering.steps.sheets.splitting import row_of
from tariffs.metering.steps.times.clock import (
    Clock,
    clock_around,
    to_utc,
    wrong_clock,
    zones_to_try,
)
from tariffs.metering.steps.words.dates import date_of, moment_text
from tariffs.metering.zones import CLOCK, LOCAL, clock_text
from tariffs.periods import day_text

INTERVALS = (1, 2, 3, 5, 6, 10, 15, 30, 60, DAILY)
_LONGEST_ODD_RUN = 12


def interval_of(stamps: Indices, rows: Indices) -> int:
    """The usual step between one series' stamps, in minutes."""
    steps = np.abs(np.diff(stamps))
    if len(steps) and steps[0] in INTERVALS and (steps != steps[0]).sum() < min(len(steps) // 4, 9):
        return int(steps[0])
    order = np.argsort(stamps, kind="stable")
    order = order[np.diff(stamps[order], prepend=stamps.min() - 1) > 0]
    steps = np.diff(stamps[order])
    if not len(steps):
        raise InputError("All readings have one date and time. Use a longer file.", "meter_file")
    steps = np.where(np.abs(steps - DAILY) <= 60, DAILY, steps)
    lengths, counts = np.unique(steps, return_counts=True)
    usual = int(lengths[counts.argmax()])
    if usual > DAILY and (steps == DAILY).mean() > 0.25:
        usual = DAILY
    if usual not in INTERVALS:
        raise InputError(
            f"The readings are {usual:,} minutes apart. Use a file with one every 5, 15, 30 or 60 "
            "minutes, or one a day; or type the figures instead.",
            "meter_file",
        )
    begins = np.flatnonzero(np.diff(steps, prepend=0))
    runs = np.diff(begins, append=len(steps))
    changes = begins[(runs >= _LONGEST_ODD_RUN) & (steps[begins] != usual)]
    changes = changes[steps[changes] <= DAILY][:1]
    refuse_rows(
        True,
        rows[order[changes]],
        lambda _: (
            f"From here the readings are {steps[changes[0]]} minutes apart, and elsewhere {usual}. "
            "Use a file with one interval throughout."
        ),
    )
    return usual


def check_on_the_interval(channel: Channel) -> None:
    step = min(int(channel.minutes[0]), 30)
    refuse_rows(
        channel.starts // step * step != channel.starts,
        channel.rows,
        lambda index: (
            f"{moment_text(channel.starts[index])} falls between the other readings, which are "
            f"{channel.minutes[index]} minutes apart. Correct the time, or delete the row."
        ),
    )


def whole_days(channel: Channel, job: Job) -> Channel:
    """A channel stamped with local dates, as readings from one midnight to the next."""
    clock, days = clock_around(LOCAL, job.zone, channel.starts), channel.starts // DAILY
    starts = clock.midnights(days)
    return replace(channel, starts=starts, minutes=clock.midnights(days + 1) - starts)


def period_stamps(days: Indices, passed: Indices) -> Indices:
    """A day and the minutes passed in it as one number. A day may last over 24 hours."""
    return days * 2 * DAILY + passed


def from_midnight(channels: list[Channel], job: Job, stated: str | None) -> list[Channel]:
    """Channels of numbered periods, stamped by `period_stamps`, as UTC.

    Trading periods count on from midnight whatever the clock does. Other numbers may follow it.
    """
    if not (channels := with_readings(channels)):
        return []
    all_days = np.concatenate([channel.starts // (2 * DAILY) for channel in channels])
    for name in zones_to_try(stated, job):
        clock = clock_around(name, job.zone, all_days * DAILY)
        if stated != LOCAL and _follows_the_clock(channels[0], clock):
            timed = [
                replace(one, starts=one.starts - one.starts // (2 * DAILY) * DAILY)
                for one in channels
            ]
            return to_utc(timed, job, ends=False, stated=stated, may_sum=True)
        placed, beyond = zip(*(_counted(channel, clock) for channel in channels), strict=True)
        beyond = tuple(one for one in beyond if not one.label.reactive)
        if name == CLOCK or not any(one.kwh.any() for one in beyond):
            job.clock = clock_text(name, job.zone)
            return list(placed)
    first = next(one.take(one.kwh > 0) for one in beyond if one.kwh.any())
    day, passed = divmod(int(first.starts[0]), 2 * DAILY)
    raise wrong_clock(
        f"Row {row_of(first.rows[0])} has a reading for period {passed // first.minutes[0] + 1}, "
        f"which {day_text(date_of(day))} does not have.",
        job,
    )


def _follows_the_clock(channel: Channel, clock: Clock) -> bool:
    """Whether a short day leaves out the skipped hour's numbers, or a long day has no more."""
    days, passed = np.divmod(channel.starts, 2 * DAILY)
    lengths = clock.midnights(days + 1) - clock.midnights(days)
    if (passed >= DAILY).any():
        return False
    late, skipped = passed >= DAILY - 60, ~clock.passes(days * DAILY + passed)[2]
    if (short := lengths < DAILY).any():
        return bool((short & late).any() and not channel.kwh[skipped].any())
    return bool(((lengths > DAILY) & late).any())


def _counted(channel: Channel, clock: Clock) -> tuple[Channel, Channel]:
    """The readings within their day, as UTC, and those beyond its end."""
    days, passed = np.divmod(channel.starts, 2 * DAILY)
    starts = clock.midnights(days) + passed
    inside = starts < clock.midnights(days + 1)
    return replace(channel, starts=starts).take(inside), channel.take(~inside)
