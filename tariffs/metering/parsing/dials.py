"""Telling a meter's running total from the amounts used, and taking the use from it."""

from dataclasses import replace
from typing import cast

import numpy as np

from tariffs.metering.options import READINGS
from tariffs.metering.parsing import headings
from tariffs.metering.parsing.channel import Channel, Counts, Job, refuse_rows
from tariffs.metering.parsing.clock import clock_around
from tariffs.metering.parsing.sheets import row_of
from tariffs.metering.parsing.units import Unit
from tariffs.metering.profile import DAILY, Energy
from tariffs.metering.questions import MeterQuestion
from tariffs.metering.zones import LOCAL

_PLACES = 6


def what_it_counts(channel: Channel, heading: str, unit: Unit, job: Job) -> Counts:
    """Of a channel whose readings are still as written."""
    if job.options.meter_readings:
        return cast(Counts, job.options.meter_readings)
    known = channel.without_blanks()
    # In any order of rows, use falls about as often as it climbs.
    if (known.kwh < 0).any() or (
        _turns(known.kwh).min() * 4 > len(known.kwh) > 50 and _is_sorted(known)
    ):
        return "usage"
    known = known.in_order()
    if _starts_again_daily(known):
        question = "The readings rise all day and then start again. What is each of them?"
        raise MeterQuestion(question, "meter_readings", READINGS)
    figures = _unwound(known.kwh)
    climbs, falls = _turns(figures).tolist()
    if headings.names_a_running_total(heading) and falls * 10 < len(figures):
        return "cumulative"
    is_read = headings.says(heading, r"read\w*") and not headings.says(heading, "interval")
    is_used = headings.says(heading, r"consum\w*|usage|used?|daily|interval")
    if not _keeps_rising(figures, climbs, falls, 1 if is_read else 5 if is_used else 2):
        return "usage"
    if unit.measures == "volume" and is_read:
        return "cumulative"
    question = "The readings keep rising, as on a meter's dial. What is each of them?"
    raise MeterQuestion(question, "meter_readings", READINGS)


def _is_sorted(channel: Channel) -> bool:
    return bool(_turns(channel.starts).min() * 100 < len(channel.starts))


def _turns(figures: np.ndarray) -> np.ndarray:
    """How often the figures climb, and how often they fall."""
    before, after = figures[:-1], figures[1:]
    return np.array([np.count_nonzero(after > before), np.count_nonzero(after < before)])


def _keeps_rising(figures: Energy, climbs: int, falls: int, fewest: int) -> bool:
    """A dial may stand still for long, and steps back wherever an estimate is put right."""
    steps = len(figures) - 1
    if not falls:
        # A dial's figures are far larger than their steps, unless the meter is new.
        is_high = climbs > 0 and steps < 50 and np.ptp(figures) * 10 < figures[0]
        return climbs >= (min(fewest, 2) if is_high else max(fewest, 3))
    climbs_often = climbs * 10 >= steps * 3 or climbs >= max(50, falls * 20)
    if climbs >= 3 and climbs_often and falls <= max(min(steps // 30, 4), steps // 200):
        return True
    # Use may grow all autumn too, but then falls nearly as often as it climbs.
    later = max(len(figures) // 10, 1)
    return climbs >= falls * 10 and bool((figures[later:] > figures[:-later]).mean() > 0.9)


def _starts_again_daily(channel: Channel) -> bool:
    """Whether it falls about once a day, and never twice running as use does every evening."""
    climbs, falls = _turns(channel.kwh).tolist()
    if not falls or climbs < 4 * falls or channel.minutes[0] > 60:
        return False
    days = len(np.unique(channel.starts // DAILY))
    at = np.flatnonzero(np.diff(channel.kwh) < 0)
    is_restart = channel.kwh[at + 1] * 2 < channel.kwh[at]
    return bool(days <= 2 * is_restart.sum() + 1 and falls <= days * 1.2 + 2)


def _unwound(figures: Energy) -> Energy:
    """A dial's figures as if it had more digits, and had not gone round from 99999 to 00000."""
    steps = np.diff(figures)
    falls = np.flatnonzero((steps < 0) & (figures[:-1] > 0))
    if not len(falls) or len(falls) > 1 + len(steps) // 20 or steps.max() <= 0:
        return figures
    tops = 10 ** (np.floor(np.log10(figures[falls])) + 1)
    over = steps[falls] + tops
    went_round = (over <= 5 * steps.max()) & (over * 4 < tops) & (tops >= 1000)
    added = np.zeros(len(figures))
    added[falls[went_round] + 1] = tops[went_round]
    return figures + np.cumsum(added)


def amounts_used(channel: Channel, job: Job) -> Channel:
    """A channel in time order, with each running total turned into the use since the last."""
    if channel.counts == "usage":
        return channel
    job.ledger.mark("used", channel.rows)
    return _rises(channel, job) if channel.counts == "cumulative" else _daily_rises(channel, job)


def _rises(totals: Channel, job: Job) -> Channel:
    figures = (totals.kwh / totals.scale).round(_PLACES)
    unwound = _unwound(figures)
    if len(rounds := np.flatnonzero(unwound != figures)):
        row = row_of(totals.rows[rounds[0]])
        job.notes.append(f"The dial goes round to zero in row {row}, and is counted on from there.")
    steps, lasts = np.diff(unwound).round(_PLACES), np.diff(totals.starts)
    refuse_rows(
        steps < 0,
        totals.rows[1:],
        lambda index: (
            f"The running total is lower than in row {row_of(totals.rows[index])}, which is "
            "earlier. Correct it; if the meter was changed, name each in a column headed Meter."
        ),
    )
    estimated = totals.estimated[1:] | (lasts > totals.minutes.min() * 1.5)
    used = (steps * totals.scale).round(_PLACES)
    firsts = totals.take(slice(-1))
    return replace(firsts, kwh=used, minutes=lasts, estimated=estimated, counts="usage")


def _daily_rises(totals: Channel, job: Job) -> Channel:
    """Each reading is the day's use up to the end of its interval."""
    job.notes.append("Each reading is the day's total so far, so the use is its rise.")
    fell = np.flatnonzero(np.diff(totals.kwh) < 0) + 1
    restarts = fell[totals.kwh[fell] * 2 < totals.kwh[fell - 1]]
    if len(restarts) and not totals.kwh[restarts].any() and totals.kwh[restarts[:-1] + 1].all():
        # A zero at each restart shows that they were read at the start of each interval.
        totals = replace(totals, starts=totals.starts - totals.minutes)
        restarts = restarts[restarts + 1 < len(totals.kwh)]
        blank = totals.kwh.copy()
        blank[restarts] = np.nan
        restarts = restarts + 1 - np.arange(1, len(restarts) + 1)
        totals = replace(totals, kwh=blank).without_blanks()
    # The day may start again on the local clock or in UTC, and at any hour.
    clock = clock_around(LOCAL, job.zone, totals.starts)
    moments = max(
        (totals.starts + clock.offset(totals.starts), totals.starts),
        key=lambda times: np.bincount(times[restarts] % DAILY, minlength=1).max(),
    )
    days, passed = np.divmod(
        moments - np.bincount(moments[restarts] % DAILY, minlength=1).argmax(), DAILY
    )
    is_first = np.append(True, np.diff(days) != 0)
    used = np.where(is_first, totals.kwh, np.diff(totals.kwh, prepend=0)).round(_PLACES)
    why = "The day's total is lower than in the reading before it. Correct it, or empty the cell."
    refuse_rows(used < 0, totals.rows, why)
    ends = totals.starts + totals.minutes
    since = np.where(is_first, totals.starts - passed, np.append(0, ends[:-1]))
    since[1:] = np.maximum(since[1:], ends[:-1])
    estimated = totals.estimated | (since < totals.starts)
    return replace(
        totals, starts=since, minutes=ends - since, kwh=used, estimated=estimated, counts="usage"
    )
