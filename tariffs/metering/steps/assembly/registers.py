"""Giving each register its readings once, in time order."""

from decimal import Decimal

import numpy as np

from tariffs.display import number
from tariffs.metering.steps.channels.channel import Channel, chained, grouped
from tariffs.metering.steps.job import Job, refuse_rows
from tariffs.metering.steps.sheets.splitting import row_of
from tariffs.metering.steps.times.clock import local_times
from tariffs.metering.steps.words.dates import moment_text


def joined(channels: list[Channel], job: Job) -> list[Channel]:
    """One channel for each register, in time order, with each reading once."""
    whole = []
    for parts in grouped(channels, lambda label: label):
        # A dial with another multiplier is another meter's.
        for scale in {part.scale if part.counts != "usage" else 0 for part in parts}:
            alike = [one for one in parts if (one.scale if one.counts != "usage" else 0) == scale]
            whole.append(_once_each(chained(alike).in_order(), job))
    for channel in whole:
        overlaps = np.diff(channel.starts) < channel.minutes[:-1]
        why = "The reading begins before the one before it has ended. Correct its time."
        refuse_rows(overlaps & (channel.counts != "cumulative"), channel.rows[1:], why)
    return whole


def _once_each(channel: Channel, job: Job) -> Channel:
    """A repeat counts once, and a reading stands over an estimate. Others are refused."""
    again = np.append(False, channel.starts[1:] == channel.starts[:-1])
    if not again.any():
        return channel
    differs = again.copy()
    differs[1:] &= (np.abs(np.diff(channel.kwh)) > 1e-9) | (np.diff(channel.minutes) != 0)
    differs[1:] &= channel.estimated[1:] == channel.estimated[:-1]

    def why(index: int) -> str:
        moment = channel.starts[index : index + 1]
        local = local_times(moment, job)
        this, other = (number(Decimal(channel.kwh[n])) for n in (index, index - 1))
        return (
            f"It gives {this} kWh from {moment_text(local[0])}, but row "
            f"{row_of(channel.rows[index - 1])} gives {other} kWh for that time. Delete the wrong "
            "one, or name each meter in a column headed Meter."
        )

    refuse_rows(differs, channel.rows, why)
    job.duplicates += int(again.sum()) * (not channel.label.reactive)
    job.account.mark("duplicate", channel.rows[again])
    return channel.take(~again)
