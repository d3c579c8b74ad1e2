"""How long each reading lasts, and readings that are numbered, daily or running totals."""

from dataclasses import replace
from decimal import Decimal

import numpy as np

from tariffs.display import number
from tariffs.errors import InputError
from tariffs.metering.calendar import Indices
from tariffs.metering.parsing.channel import Channel, Job, refuse_rows
from tariffs.metering.parsing.clock import Clock, wrong_clock
from tariffs.metering.parsing.dates import date_of, moment_text
from tariffs.metering.profile import DAILY
from tariffs.metering.zones import CLOCK, LOCAL, clock_text
from tariffs.periods import day_text

INTERVALS = (1, 2, 3, 5, 6, 10, 15, 30, 60, DAILY)
_LONGEST_ODD_RUN = 12


def interval_of(stamps: Indices, rows: Indices) -> int:
    """The usual step between one series' stamps, in minutes."""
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
        apart = f"{usual} minutes" if usual < DAILY else f"about {round(usual / DAILY)} days"
        raise InputError(
            f"The readings are {apart} apart. Use a file with one every 5, 15, 30 or 60 minutes, "
            "or one a day; or type the figures instead.",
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
    refuse_rows(
        channel.starts % np.minimum(channel.minutes, 30) != 0,
        channel.rows,
        lambda index: (
            f"{moment_text(channel.starts[index])} falls between the other readings, which are "
            f"{channel.minutes[index]} minutes apart. Correct the time, or delete the row."
        ),
    )


def whole_days(channel: Channel, job: Job) -> Channel:
    """A channel stamped with local dates, as readings from one midnight to the next."""
    clock, days = Clock(LOCAL, job.zone, channel.starts), channel.starts // DAILY
    starts = clock.midnights(days)
    return replace(channel, starts=starts, minutes=clock.midnights(days + 1) - starts)


def from_midnight(channels: list[Channel], job: Job) -> list[Channel]:
    """Channels of trading periods, which count on from local midnight whatever the clock does.

    They come stamped by `period_stamps`, and leave as UTC.
    """
    channels = [channel.without_blanks() for channel in channels]
    if not (channels := [channel for channel in channels if len(channel.kwh)]):
        return []
    all_days = np.concatenate([channel.starts // (2 * DAILY) for channel in channels])
    for name in filter(None, (LOCAL, job.options.meter_zone)):
        clock = Clock(name, job.zone, all_days * DAILY)
        placed, beyond = zip(*(_counted(channel, clock) for channel in channels), strict=True)
        if name == CLOCK or not any(one.kwh.any() for one in beyond):
            job.clock = clock_text(name, job.zone)
            return list(placed)
    first = next(one.take(one.kwh > 0) for one in beyond if one.kwh.any())
    day, passed = divmod(int(first.starts[0]), 2 * DAILY)
    raise wrong_clock(
        f"Row {first.rows[0]} has a reading for period {passed // first.minutes[0] + 1}, which "
        f"{day_text(date_of(day))} does not have.",
        job,
    )


def period_stamps(days: Indices, passed: Indices) -> Indices:
    """A day and the minutes passed in it as one number. A day may last over 24 hours."""
    return days * 2 * DAILY + passed


def _counted(channel: Channel, clock: Clock) -> tuple[Channel, Channel]:
    """The readings within their day, as UTC, and those beyond its end."""
    days, passed = np.divmod(channel.starts, 2 * DAILY)
    starts = clock.midnights(days) + passed
    inside = starts < clock.midnights(days + 1)
    return replace(channel, starts=starts).take(inside), channel.take(~inside)


def once_each(channel: Channel, job: Job) -> Channel:
    """The readings in time order. One given twice counts once; two that differ are refused."""
    channel = channel.without_blanks()
    channel = channel.take(np.argsort(channel.starts, kind="stable"))
    again = np.zeros(len(channel.kwh), dtype=bool)
    again[1:] = np.diff(channel.starts) == 0
    differs = again.copy()
    differs[1:] &= (np.abs(np.diff(channel.kwh)) > 1e-9) | (np.diff(channel.minutes) != 0)

    def why(index: int) -> str:
        moment = channel.starts[index : index + 1]
        local = moment + Clock(LOCAL, job.zone, moment).offset(moment)
        this, other = (number(Decimal(channel.kwh[n])) for n in (index, index - 1))
        return (
            f"It gives {this} kWh from {moment_text(local[0])}, but row {channel.rows[index - 1]} "
            f"gives {other} kWh. Delete the wrong one, or name each meter in a column headed Meter."
        )

    refuse_rows(differs, channel.rows, why)
    job.duplicates += int(again.sum())
    return channel.take(~again)


def rises(channel: Channel, interval: int, job: Job) -> Channel:
    """Running totals, read at `starts`, as the use between each and the next."""
    totals = once_each(channel, job)
    used, lasts = np.diff(totals.kwh).round(6), np.diff(totals.starts)
    refuse_rows(
        used < 0,
        totals.rows[1:],
        lambda index: (
            f"The running total is lower than in row {totals.rows[index]}, which is earlier. "
            "Correct it; if the meter was changed, name each meter in a column headed Meter."
        ),
    )
    estimated = totals.estimated[1:] | (lasts > interval * 1.5)
    return replace(totals.take(np.arange(len(used))), kwh=used, minutes=lasts, estimated=estimated)
