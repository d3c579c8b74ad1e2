"""Telling a meter's running total from the amounts used."""

import numpy as np

from tariffs.errors import InputError
from tariffs.metering.options import READINGS
from tariffs.metering.parsing import headings
from tariffs.metering.parsing.channel import Channel, Job
from tariffs.metering.profile import DAILY, Energy
from tariffs.metering.questions import MeterQuestion

_FEWEST_DAYS_TO_JUDGE = 7


def is_running_total(channel: Channel, heading: str, unit: str, job: Job) -> bool:
    if unit in headings.POWER_KW:
        return False
    if job.options.meter_readings:
        return job.options.meter_readings == "cumulative"
    known = channel.without_blanks()
    kwh = known.kwh[np.argsort(known.starts, kind="stable")]
    steps = np.diff(kwh)
    falls, climbs = int((steps < 0).sum()), int((steps > 0).sum())
    if headings.names_a_running_total(heading) and falls * 10 <= len(steps):
        return True
    if not _keeps_rising(kwh, climbs, falls):
        return False
    if unit == headings.VOLUME and headings.says(heading, r"read\w*"):
        return True
    is_brief = unit != headings.VOLUME and np.ptp(known.starts) < _FEWEST_DAYS_TO_JUDGE * DAILY
    if is_brief or (climbs < 28 and headings.says(heading, r"consum\w*|usage|used?|daily")):
        return False
    question = "The readings keep rising, as on a meter's dial. What is each of them?"
    raise MeterQuestion(question, "meter_readings", READINGS)


def refuse_running_totals(channel: Channel, unit: str, job: Job) -> None:
    """For a row for each day, whose headings do not say at which moment a dial was read."""
    if is_running_total(channel, "", unit, job):
        raise InputError(
            "Running totals cannot be read from a row for each day. Use a file of the amounts "
            "used, or one with a row for each reading and its time.",
            "meter_file",
        )


def _keeps_rising(kwh: Energy, climbs: int, falls: int) -> bool:
    """A dial may stand still for long, and steps back wherever an estimate is put right."""
    if climbs < 3:
        return False
    steps = len(kwh) - 1
    climbs_often = climbs * 10 >= steps * 3 or climbs >= max(50, falls * 20)
    if not falls or (climbs_often and falls <= max(min(steps // 30, 4), steps // 200)):
        return True
    # Use may grow all autumn too, but then falls nearly as often as it climbs.
    later = max(len(kwh) // 10, 1)
    return climbs >= falls * 10 and bool((kwh[later:] > kwh[:-later]).mean() > 0.95)
