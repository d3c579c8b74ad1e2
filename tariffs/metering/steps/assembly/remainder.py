"""The public supplier's remainder, a + b - c - d - e (ESB National Grid's term 2.3)."""

from collections import defaultdict
from dataclasses import replace
from decimal import Decimal

import numpy as np

from tariffs.display import listed, number, shortened
from tariffs.errors import InputError
from tariffs.metering.profile import REMAINDER, Energy
from tariffs.metering.steps.assembly.half_hours import half_hours
from tariffs.metering.steps.assembly.registers import joined
from tariffs.metering.steps.assembly.running_totals import amounts_used
from tariffs.metering.steps.channels.channel import Channel
from tariffs.metering.steps.job import Job, refuse_rows
from tariffs.metering.steps.words.headings import series_letter

SERIES = {
    "a": "a Generation",
    "b": "b Import",
    "c": "c Non-PES consumption",
    "d": "d Export",
    "e": "e PES on other schedules",
}
# Sums of readings in MWh carry binary noise well below this.
_NOISE_KWH = 1e-6


def five_series(channels: list[Channel], job: Job) -> list[Channel]:
    """The channels a to e, each from a column's heading or a row's label."""
    found = defaultdict(list)
    for channel in channels:
        letter = series_letter(channel.label.serial) or series_letter(channel.label.column)
        found[letter].append(replace(channel, label=channel.label._replace(direction="import")))
    if missing := [f"“{name}”" for letter, name in SERIES.items() if letter not in found]:
        raise InputError(
            f"The remainder needs five series, and the file has no figures for {listed(missing)}. "
            "Give each a column with that heading and its unit, and 0 where there is no energy.",
            "meter_file",
        )
    series = []
    for letter, name in SERIES.items():
        one, *others = joined(found[letter], job)
        if others:
            names = (
                " ".join(filter(None, (*each.label[:2], each.label.column)))
                for each in (one, others[0])
            )
            both = listed([f"“{shortened(text, 40)}”" for text in names])
            raise InputError(f"{both} both give the series “{name}”. Keep one.", "meter_file")
        series.append(amounts_used(one, job))
    job.notes.append(f"The remainder is a + b - c - d - e. The file's layout: {job.layout}.")
    job.layout = REMAINDER
    return series


def remainder(series: list[Channel], start: int, end: int, job: Job) -> Energy:
    """The remainder in each half-hour. One that no series gives is a gap."""
    table = np.array([half_hours(one, start, end, job) for one in series])
    rows = np.zeros(end - start, dtype=np.int64)
    for one in reversed(series):
        rows[one.starts[::-1] // 30 - start] = one.rows[::-1]
    lacks, names = np.isnan(table), list(SERIES.values())
    refuse_rows(
        lacks.any(axis=0) & ~lacks.all(axis=0) & (rows > 0),
        rows,
        lambda index: (
            f"There is no figure for “{names[lacks[:, index].argmax()]}” in this settlement "
            "period. Type it, or 0; or delete all five to have the remainder estimated."
        ),
    )
    kwh: Energy = table[:2].sum(axis=0) - table[2:].sum(axis=0)
    refuse_rows(
        (kwh < -_NOISE_KWH) & (rows > 0),
        rows,
        lambda index: (
            f"The remainder a + b - c - d - e is negative: {number(Decimal(kwh[index]), 3)} kWh. "
            "Check the five figures and their units."
        ),
    )
    return np.where(kwh < _NOISE_KWH, 0.0, kwh)
