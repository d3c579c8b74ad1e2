"""Meter readings: their peaks, and the same year with its peaks trimmed or its energy moved."""

from decimal import Decimal
from typing import NamedTuple

import numpy as np

from tariffs.analysis.trials import Subject, Trial
from tariffs.hours import Hours
from tariffs.metering.calendar import PER_DAY, Indices
from tariffs.metering.profile import Energy, GasDays, MeterData, Profile
from tariffs.operators.adjustables import PeakCharge
from tariffs.periods import day_text
from tariffs.sections import Cell, Section
from tariffs.usage.readings import MeteredUsage
from tariffs.usage.sums import in_hours, measured

_NOISE_KWH = 1e-6
_MOST_LISTED = 10


class Moved(NamedTuple):
    trial: Trial | None
    kwh: Decimal
    readings: int


class Readings:
    """The half-hours or gas days that a site is priced on.

    Energy moves only between days that are billed equally often, so a term's energy stays.
    """

    def __init__(self, subject: Subject) -> None:
        usage = subject.bill.usage
        assert isinstance(usage, MeteredUsage)
        self._subject, self._usage, self._kwh = subject, usage, usage.kwh
        self.noun, self._per_reading = ("day", 1) if subject.is_gas else ("half-hour", 2)
        self._calendar = calendar = usage.year.calendar
        self._billed = np.zeros(len(calendar), dtype=np.int64)
        for period in (run for part in subject.bill.parts for run in part.runs):
            for days in usage.own_days(period):
                self._billed[calendar.part(days)] += 1
        self._month = calendar.month_index
        self._alike = self._billed * len(calendar.days.months) + self._month
        self._has_room = np.arange(len(calendar)) % (PER_DAY if subject.is_gas else 1) == 0

    def count_above(self, kw: Decimal) -> int:
        return int((self._kwh * self._per_reading > float(kw)).sum())

    def trimmed(self, percent: Decimal, dear: Hours, *, monthly: bool) -> Moved | None:
        """With the load held `percent` below its peak, or each month's. None if it is too flat.

        What is cut off is used at quieter times, as much like its own as have room.
        """
        peaks = self._month_peaks(self._kwh) if monthly else self._kwh.max()
        cap = np.where(self._has_room, peaks * (1 - float(percent) / 100), 0)
        kwh = np.minimum(self._kwh, cap)
        cut = self._kwh - kwh
        ever_wider = [self._alike * 2 + in_hours(self._calendar, dear), self._alike]
        for groups in ever_wider + [self._billed] * self._subject.is_gas:
            left = np.maximum(np.bincount(groups, self._kwh - kwh), 0)
            kwh = kwh + _poured(left, cap - kwh, groups)
        fits = (self._kwh - kwh).sum() < _NOISE_KWH * len(kwh)
        return self._moved(kwh, cut) if fits else None

    def shifted(self, percent: Decimal, dear: Hours, limit_kw: Decimal | None) -> Moved:
        """With `percent` of the dear hours' energy used in the others, or as much as fits.

        No half-hour rises above the month's peak or `limit_kw`. The month's highest dear
        half-hour and any above the limit stay, so that trimming is not counted here.
        """
        limit_kwh = float(limit_kw) / 2 if limit_kw else np.inf
        is_dear, groups = in_hours(self._calendar, dear), self._alike
        dear_kwh = np.where(is_dear, self._kwh, 0)
        movable = np.where(dear_kwh <= limit_kwh, dear_kwh, 0)
        # Of a flat top, one half-hour is enough to hold the peak.
        highest = np.flatnonzero(dear_kwh == self._month_peaks(dear_kwh))
        movable[highest[np.unique(self._month[highest], return_index=True)[1]]] = 0
        cap = np.minimum(self._month_peaks(self._kwh), limit_kwh)
        room = np.where(is_dear, 0, np.maximum(cap - self._kwh, 0))
        wanted, *limits = (np.bincount(groups, each) for each in (dear_kwh, movable, room))
        amounts = np.minimum.reduce([wanted * float(percent) / 100, *limits])
        cut = _poured(amounts, movable, groups)
        return self._moved(self._kwh - cut + _poured(amounts, room, groups), cut)

    def highest(self) -> Section:
        rows = [self._cells(int(n)) for n in np.argsort(-self._kwh, kind="stable")[:_MOST_LISTED]]
        if self._subject.is_gas:
            notes = ["The first of them is the peak day."]
            return Section("The highest gas days", ["Day", "Gas used (kWh)"], rows, notes=notes)
        return Section("The highest half-hours", ["Half-hour from", "Demand (kW)"], rows)

    def highest_by_month(self, charge: PeakCharge | None) -> Section:
        kw, rows = self._kwh * 2, []
        for hours, factor in charge.losses if charge else ():
            kw = np.where(in_hours(self._calendar, hours), kw * float(factor), kw)
        lines = [n for n in self._subject.bill.lines if charge and n.charge.code == charge.code]
        charged = [(n.days, n.quantity.value) for n in lines if n.days and n.charge.unit == "MW"]
        for month in self._usage.year.months:
            part = self._calendar.part(month.span)
            index = part.start + int(kw[part].argmax())
            mws = [float(mw) for days, mw in charged if days.first.month == month.number]
            sets_it = any(abs(mw * 1000 - kw[index]) < 0.001 for mw in mws)
            set_by = "This half-hour" if sets_it else "The MIC" if mws else ""
            rows.append([*self._cells(index), *[set_by] * bool(charged)])
        headings = ["Half-hour from", "Demand (kW)", *["Capacity charge set by"] * bool(charged)]
        return Section("Each month's highest half-hour", headings, rows)

    def _cells(self, index: int) -> list[Cell]:
        moment = self._calendar.moment(index)
        figure = measured(float(self._kwh[index]) * self._per_reading)
        if self._subject.is_gas:
            return [day_text(moment.date()), round(figure, 0)]
        return [f"{day_text(moment.date())}, {moment:%H:%M}", round(figure, 1)]

    def _moved(self, kwh: Energy, cut: Energy) -> Moved:
        usage = self._usage.over(kwh, "Energy")
        usage.has_reactive = self._usage.has_reactive
        trial = self._subject.changed({}, usage)
        return Moved(trial, measured(float(cut.sum())), int((cut > 0).sum()))

    def _month_peaks(self, kwh: Energy) -> Energy:
        """For each half-hour, the highest of its month."""
        starts = np.flatnonzero(np.diff(self._month, prepend=-1))
        peaks: Energy = np.maximum.reduceat(kwh, starts)[self._month]
        return peaks


def peak_in_file(meter: MeterData) -> Decimal:
    """In kW, or kWh a day."""
    if isinstance(meter, GasDays):
        return measured(float(np.nanmax(meter.daily_kwh, initial=0)))
    kwh = meter.import_kwh if isinstance(meter, Profile) else None
    return measured(0 if kwh is None else 2 * float(np.nanmax(kwh, initial=0)))


def _poured(amounts: Energy, room: Energy, groups: Indices) -> Energy:
    """Each group's amount shared over its half-hours by their room, as far as it fits."""
    room = np.maximum(room, 0)
    shares = np.minimum(amounts / np.maximum(np.bincount(groups, room), _NOISE_KWH), 1)
    added: Energy = room * shares[groups]
    return added
