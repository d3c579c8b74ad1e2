"""Estimating what a meter did not record, from comparable days."""

from dataclasses import dataclass

import numpy as np

from tariffs.metering.calendar import Indices
from tariffs.metering.profile import Energy, Mask

_SAME_WEEKDAY = (-28, -21, -14, -7, 7, 14, 21, 28)
_DAYS_AROUND = (-3, -2, -1, 1, 2, 3)
_PLACES = 6


@dataclass(frozen=True, eq=False)
class Slots:
    """The day, time of day and month of each value in a series, all counted from zero."""

    day: Indices
    clock: Indices
    month: Indices

    def by_day(self, values: Energy) -> Energy:
        """A row for each day and a column for each time of day."""
        table = np.full((self.day[-1] + 1, self.clock.max() + 1), np.nan)
        known = ~np.isnan(values)
        table[self.day[known], self.clock[known]] = values[known]
        return table


def fill_gaps(values: Energy, gaps: Mask, slots: Slots) -> Energy:
    """Each gap as the mean of the same time on the same weekday, within four weeks.

    Failing that, the days around it serve, then all days. No estimate exceeds the highest
    reading of its month, so none makes a peak.
    """
    table = slots.by_day(values)
    day, clock = slots.day[gaps], slots.clock[gaps]
    guess = np.full(len(day), np.nan)
    for steps in (_SAME_WEEKDAY, _DAYS_AROUND):
        days = day + np.array(steps)[:, None]
        inside = (days >= 0) & (days < len(table))
        others = np.where(inside, table[days.clip(0, len(table) - 1), clock], np.nan)
        guess = np.where(np.isnan(guess), _column_means(others), guess)
    guess = np.where(np.isnan(guess), _column_means(table)[clock], guess)
    guess = np.where(np.isnan(guess), np.nanmean(values), guess)
    peaks = np.full(slots.month[-1] + 1, np.nan)
    np.fmax.at(peaks, slots.month, values)
    ceiling = np.where(np.isnan(peaks), np.nanmax(values), peaks)[slots.month[gaps]]
    filled = values.copy()
    filled[gaps] = np.minimum(guess.round(_PLACES), ceiling)
    return filled


def repeat_days(values: Energy, gaps: Mask, slots: Slots) -> Energy:
    """Long gaps as the recorded days of the same weekday, each in turn.

    Means would flatten the load, and understate every charge on a month's peak.
    """
    table = slots.by_day(values)
    recorded = np.flatnonzero((~np.isnan(table)).mean(axis=1) > 0.9)
    filled = values.copy()
    if not len(recorded):
        return filled
    model = np.arange(len(table))
    for weekday in range(7):
        alike = recorded[recorded % 7 == weekday]
        model[weekday::7] = np.resize(alike if len(alike) else recorded, len(model[weekday::7]))
    filled[gaps] = table[model[slots.day[gaps]], slots.clock[gaps]]
    return filled


def fill_reactive(kvarh: Energy, kwh: Energy, gaps: Mask, slots: Slots) -> Energy:
    """Each gap at the power factor of comparable days. None makes its month's peak in kVA."""
    known = ~np.isnan(kvarh)
    usual_kvarh = fill_gaps(kvarh, gaps, slots)
    usual_kwh = fill_gaps(np.where(known, kwh, np.nan), gaps, slots)
    guess = usual_kvarh * np.divide(kwh, usual_kwh, out=np.ones(len(kwh)), where=usual_kwh > 0)
    peaks = np.full(slots.month[-1] + 1, np.nan)
    np.fmax.at(peaks, slots.month, kwh**2 + kvarh**2)
    ceiling = np.sqrt(np.maximum(peaks[slots.month] - kwh**2, 0))
    return np.where(gaps, np.fmin(guess.round(_PLACES), ceiling), kvarh)


def _column_means(table: Energy) -> Energy:
    counts = (~np.isnan(table)).sum(axis=0)
    return np.where(counts > 0, np.nansum(table, axis=0) / np.maximum(counts, 1), np.nan)
