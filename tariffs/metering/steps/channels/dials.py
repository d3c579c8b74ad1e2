"""Telling a meter's running total from the amounts used."""

from typing import cast

import numpy as np

from tariffs.metering.calendar import Indices
from tariffs.metering.options import READINGS
from tariffs.metering.profile import DAILY, Energy, Mask
from tariffs.metering.questions import MeterQuestion
from tariffs.metering.steps.channels.channel import Channel, Counts
from tariffs.metering.steps.job import Job, refuse_rows
from tariffs.metering.steps.words import headings
from tariffs.metering.steps.words.figures import NOT_A_NUMBER
from tariffs.metering.steps.words.units import Unit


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
    is_real = is_read_out(known.kwh)
    figures = without_turnovers(known.kwh[is_real] if is_real.mean() > 0.5 else known.kwh)
    climbs, falls = _turns(figures).tolist()
    if headings.names_a_running_total(heading) and falls * 10 < len(figures):
        return "cumulative"
    is_read = headings.names_a_dial(heading) and not headings.says(heading, "interval")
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
        return climbs >= (1 + (fewest > 2) if is_high else max(fewest, 3))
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


def without_turnovers(figures: Energy) -> Energy:
    """A dial's figures as if it had more digits, and had not gone round from 99999 to 00000."""
    steps = np.diff(figures)
    falls = np.flatnonzero((steps < 0) & (figures[:-1] > 0))
    if not len(falls) or len(falls) > 1 + len(steps) // 20 or steps.max() <= 0:
        return figures
    tops = _tops(figures[falls])
    over = steps[falls] + tops
    went_round = (over <= 5 * steps.max()) & (over * 4 < tops) & (tops >= 1000)
    added = np.zeros(len(figures))
    added[falls[went_round] + 1] = tops[went_round]
    return figures + np.cumsum(added)


def rises_between(opening: Energy, closing: Energy, rows: Indices) -> Energy:
    """The use between two columns of a dial's figures. Text in either stays NOT_A_NUMBER."""
    is_text = np.isinf(opening) | np.isinf(closing)
    opening, closing = (np.where(is_text, 0, figures) for figures in (opening, closing))
    rises, tops = as_written(closing - opening, closing), _tops(np.fmax(opening, 1))
    rises = np.where((rises < 0) & ((rises + tops) * 4 < tops), rises + tops, rises)
    why = "The present reading is below the previous one. Add a column of the kWh used."
    refuse_rows(rises.ravel() < 0, rows, why)
    return np.where(is_text, NOT_A_NUMBER, rises)


def as_written(rises: Energy, figures: Energy) -> Energy:
    """Differences of these figures, without the binary noise that subtraction leaves."""
    return rises.round(min(9, 14 - len(f"{np.fmax.reduce(figures, None):.0f}")))


def _tops(figures: Energy) -> Energy:
    """Where a dial that shows these figures goes round."""
    return np.asarray(10 ** (np.floor(np.log10(figures)) + 1))


def is_read_out(figures: Energy) -> Mask:
    """Which of a dial's figures are real. It shows zero when new, or when it was not reached."""
    if (shown := figures > 0).all() or shown.sum() < 2:
        return np.ones(len(figures), dtype=bool)
    is_new = figures[shown][0] <= 20 * np.diff(figures[shown]).max()
    return np.asarray(shown | (is_new & ~np.logical_or.accumulate(shown)))
