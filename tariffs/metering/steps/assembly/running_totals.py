"""Taking the amounts used from a dial, or from a total that starts again each day."""

from dataclasses import replace

import numpy as np

from tariffs.display import counted
from tariffs.metering.profile import DAILY
from tariffs.metering.steps.channels.channel import Channel
from tariffs.metering.steps.channels.dials import as_written, is_read_out, without_turnovers
from tariffs.metering.steps.job import Job, refuse_rows
from tariffs.metering.steps.sheets.splitting import row_of
from tariffs.metering.steps.times.clock import local_times


def amounts_used(channel: Channel, job: Job) -> Channel:
    """A channel in time order, with each running total turned into the use since the last."""
    if channel.counts == "usage":
        return channel
    job.account.mark("used", channel.rows)
    return _rises(channel, job) if channel.counts == "cumulative" else _daily_rises(channel, job)


def _rises(totals: Channel, job: Job) -> Channel:
    if zeros := int((~(is_real := is_read_out(totals.kwh))).sum()):
        job.notes.append(f"Taken as missing: {counted(zeros, 'reading')} of zero on the dial.")
        totals = totals.take(is_real)
    figures = totals.kwh / totals.scale
    unwound = without_turnovers(figures)
    if len(rounds := np.flatnonzero(unwound != figures)):
        row = row_of(totals.rows[rounds[0]])
        job.notes.append(f"The dial goes round to zero in row {row}, and is counted on from there.")
    steps, lasts = as_written(np.diff(unwound), unwound), np.diff(totals.starts)
    refuse_rows(
        steps < 0,
        totals.rows[1:],
        lambda index: (
            f"The running total is lower than in row {row_of(totals.rows[index])}, which is "
            "earlier. Correct it; if the meter was changed, name each in a column headed Meter."
        ),
    )
    estimated = totals.estimated[1:] | (lasts > totals.minutes.min() * 1.5)
    used = steps * totals.scale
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
    moments = max(
        (local_times(totals.starts, job), totals.starts),
        key=lambda times: np.bincount(times[restarts] % DAILY, minlength=1).max(),
    )
    days, passed = np.divmod(
        moments - np.bincount(moments[restarts] % DAILY, minlength=1).argmax(), DAILY
    )
    is_first = np.append(True, np.diff(days) != 0)
    used = as_written(np.where(is_first, totals.kwh, np.diff(totals.kwh, prepend=0)), totals.kwh)
    why = "The day's total is lower than in the reading before it. Correct it, or empty the cell."
    refuse_rows(used < 0, totals.rows, why)
    ends = totals.starts + totals.minutes
    since = np.where(is_first, totals.starts - passed, np.append(0, ends[:-1]))
    since[1:] = np.maximum(since[1:], ends[:-1])
    estimated = totals.estimated | (since < totals.starts)
    return replace(
        totals, starts=since, minutes=ends - since, kwh=used, estimated=estimated, counts="usage"
    )
