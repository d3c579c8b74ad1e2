"""Half-hourly loads: their peaks, and the same year with its peaks trimmed or its days moved."""

from dataclasses import replace
from datetime import date, datetime
from decimal import Decimal
from typing import NamedTuple
from zoneinfo import ZoneInfo

import numpy as np

from tariffs.analysis.savings.shifting import DayTable
from tariffs.analysis.trials import Subject, Trial, with_fields
from tariffs.hours import ALL_SLOTS, hours_of, slots_of
from tariffs.metering.calendar import Indices
from tariffs.metering.profile import Energy, Mask, MeterData, Profile
from tariffs.metering.year import priced_year
from tariffs.periods import ALWAYS, Month
from tariffs.usage.base import Load
from tariffs.usage.sums import in_hours, measured

_NOISE_KWH = 1e-6


def peak_kw(meter: MeterData, load: Load) -> Decimal | None:
    """None where the readings are too long to show a peak."""
    if isinstance(meter, Profile) and meter.shows_peaks:
        return measured(2 * float(load.readings.max()))
    return None


def peak_in_file_kw(meter: MeterData) -> Decimal:
    kwh = meter.import_kwh if isinstance(meter, Profile) else None
    return measured(0 if kwh is None else 2 * float(np.nanmax(kwh, initial=0)))


def often_reached_kw(load: Load) -> Decimal:
    """The demand that one half-hour in fifty exceeds."""
    rank = len(load.readings) * 49 // 50
    return measured(2 * float(np.partition(load.readings, rank)[rank]))


def half_hours_above(load: Load, kw: Decimal) -> int:
    return int((load.readings > float(kw) / 2).sum())


def last_day(load: Load) -> date:
    """The last day on which anything was used."""
    index = int(np.flatnonzero(load.readings).max(initial=0))
    return datetime.fromtimestamp(load.start_s + index * load.step_s, ZoneInfo(load.zone)).date()


class Highest(NamedTuple):
    month: Month
    moment: datetime
    kw: Decimal
    weighted_kw: Decimal


class Moved(NamedTuple):
    trial: Trial | None
    kwh: Decimal
    half_hours: int


class MeteredYear:
    """The year of import that a site is priced on. Reshaping it keeps each month's energy."""

    def __init__(self, subject: Subject, meter: Profile, table: DayTable) -> None:
        self._subject, self._meter = subject, meter
        site = subject.bill.site
        connected = ALWAYS if subject.conditions.term else site.supplied
        self._year = priced_year(meter, table.time_zone, site, connected)
        self._calendar, self._kwh = self._year.calendar, self._year.import_kwh
        self._month = self._calendar.month_index
        self._month_starts = np.flatnonzero(np.diff(self._month, prepend=-1))
        self.by_day = self.hours(table.day_start, table.day_end)
        self._in_use = np.zeros(len(self._kwh), dtype=bool)
        for month in self._year.months:
            if days := month.span.overlap(connected):
                self._in_use[self._calendar.part(days)] = True

    @staticmethod
    def of(subject: Subject, table: DayTable) -> "MeteredYear | None":
        """None unless the site has readings of its import that show its peaks."""
        meter = subject.entry.meter
        if len({table.time_zone for table in subject.bill.tables}) > 1:
            return None  # Each zone's months hold other half-hours.
        if isinstance(meter, Profile) and meter.import_kwh is not None and meter.shows_peaks:
            return MeteredYear(subject, meter, table)
        return None

    def hours(self, start: str, end: str, *, gmt: bool = False) -> Mask:
        """The half-hours between two times of day."""
        slots = slots_of(start, end)
        return in_hours(self._calendar, hours_of(ALL_SLOTS, slots[0]) if gmt else hours_of(slots))

    def monthly_peaks(self, weights: Energy | None = None) -> list[Highest]:
        """Each month's highest half-hour, once `weights` such as loss factors are applied."""
        weighted = self._kwh if weights is None else self._kwh * weights
        parts = [self._calendar.part(month.span) for month in self._year.months]
        return [self._highest(weighted, p.start + int(weighted[p].argmax())) for p in parts]

    def yearly_peaks(self, count: int) -> list[Highest]:
        order = np.argsort(-self._kwh, kind="stable")[:count]
        return [self._highest(self._kwh, int(index)) for index in order]

    def trimmed(self, percent: Decimal, *, monthly: bool) -> Moved | None:
        """With the load held `percent` below its peak, or each month's. None if it is too flat.

        What is cut off is used in the month's quieter half-hours: by day or by night as before,
        as far as there is room.
        """
        peaks = self._month_peaks(self._kwh) if monthly else self._kwh.max()
        cap = np.where(self._in_use, peaks * (1 - float(percent) / 100), 0)
        kwh = np.minimum(self._kwh, cap)
        cut = self._kwh - kwh
        groups = self._month * 2 + self.by_day
        kwh = kwh + poured(np.bincount(groups, cut).astype(float), cap - kwh, groups)
        left = np.maximum(np.bincount(self._month, self._kwh - kwh), 0)
        kwh = kwh + poured(left, cap - kwh, self._month)
        if (np.bincount(self._month, self._kwh - kwh) > _NOISE_KWH * len(kwh)).any():
            return None
        return self._moved(kwh, cut)

    def shifted(self, percent: Decimal, limit_kw: Decimal | None) -> Moved:
        """With `percent` of the day's energy used at night, or as much as fits.

        No night half-hour rises above the month's peak or `limit_kw`. The month's highest
        daytime half-hour and any above the limit stay, so that trimming is not counted here.
        """
        limit_kwh = float(limit_kw) / 2 if limit_kw else np.inf
        day_kwh = np.where(self.by_day, self._kwh, 0)
        movable = np.where(day_kwh < np.minimum(self._month_peaks(day_kwh), limit_kwh), day_kwh, 0)
        cap = np.minimum(self._month_peaks(self._kwh), limit_kwh)
        room = np.where(self._in_use & ~self.by_day, np.maximum(cap - self._kwh, 0), 0)
        wanted, *limits = (np.bincount(self._month, each) for each in (day_kwh, movable, room))
        amounts = np.minimum.reduce([wanted * float(percent) / 100, *limits])
        cut = poured(amounts, movable, self._month)
        return self._moved(self._kwh - cut + poured(amounts, room, self._month), cut)

    @property
    def day_kwh(self) -> Decimal:
        return measured(float(self._kwh[self.by_day].sum()))

    def priced(self, kwh: Energy) -> Trial | None:
        """The site on these readings."""
        first = Month.of(self._calendar.days.first)
        is_priced = np.isin(self._month, [month.since(first) for month in self._year.months])
        exported = None if self._meter.export_kwh is None else self._year.export_kwh
        meter = replace(
            self._meter,
            start=self._calendar.start,
            import_kwh=np.where(is_priced, kwh, np.nan),
            export_kwh=exported,
        )
        return on_finished_year(self._subject, meter, first)

    def _moved(self, kwh: Energy, cut: Energy) -> Moved:
        return Moved(self.priced(kwh), measured(float(cut.sum())), int((cut > 0).sum()))

    def _month_peaks(self, kwh: Energy) -> Energy:
        """For each half-hour, the highest of its month."""
        peaks: Energy = np.maximum.reduceat(kwh, self._month_starts)[self._month]
        return peaks

    def _highest(self, weighted: Energy, index: int) -> Highest:
        moment = self._calendar.moment(index)
        kw, weighted_kw = (measured(2 * float(each[index])) for each in (self._kwh, weighted))
        return Highest(Month.of(moment.date()), moment, kw, weighted_kw)


def on_finished_year(subject: Subject, meter: MeterData, first: Month) -> Trial | None:
    """The site on meter data whose gaps are filled and whose months are chosen already."""
    options = {
        "meter_from": str(first),
        "meter_estimate_months": False,
        "meter_scale_to_year": False,
    }
    return subject.replaced(replace(with_fields(subject.entry, options), meter=meter))


def poured(amounts: Energy, room: Energy, groups: Indices) -> Energy:
    """Each group's amount shared over its half-hours by their room, as far as it fits."""
    room = np.maximum(room, 0)
    shares = np.minimum(amounts / np.maximum(np.bincount(groups, room), _NOISE_KWH), 1)
    added: Energy = room * shares[groups]
    return added
