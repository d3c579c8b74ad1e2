"""Usage from meter data, reckoned half-hour by half-hour."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from tariffs.charges import Notice
from tariffs.display import number
from tariffs.formulas import ZERO, Formula, Input
from tariffs.hours import ALL_SLOTS, Slots, in_words, slots_of
from tariffs.metering.calendar import PER_DAY, Calendar
from tariffs.metering.profile import Energy, Mask, MeterYear
from tariffs.operators.esbng.connection import Losses
from tariffs.operators.esbng.table import TransmissionTable
from tariffs.operators.esbng.usage import Peak
from tariffs.operators.measuring import Groups, energy_above, in_hours, measured, only_on
from tariffs.operators.months import BilledMonth, place_in_usage
from tariffs.periods import Month, Span

_TO_MEGA = -3


class MeteredUsage:
    """Day Hours follow the local clock; the day loss factor follows GMT (footnotes 13 and 14)."""

    def __init__(
        self,
        year: MeterYear,
        table: TransmissionTable,
        losses: Losses | None,
        *,
        netted: bool,
        typed_peak_mw: Formula | None,
        shows_peaks: bool,
    ) -> None:
        self.months: Sequence[Month] = year.months
        self.notices: list[Notice] = list(year.notices)
        self._year, self._calendar, self._losses = year, year.calendar, losses
        self._first_month = Month.of(year.calendar.days.first)
        self._netted, self.shows_peaks, self._typed_peak_mw = netted, shows_peaks, typed_peak_mw
        self._loss_day = (table.loss_day_start, table.loss_day_end) if losses else None
        self._charged_kwh = year.import_kwh
        if netted:
            factors: Energy | int = 1
            if losses:
                at_night = _at_night(year.calendar, self._loss_day)
                factors = np.where(at_night, float(losses.night.value), float(losses.day.value))
            self._charged_kwh = np.maximum(year.import_kwh * factors - year.export_kwh, 0)
        self._every_hour = _groups(year.calendar, ALL_SLOTS, self._loss_day)
        self._imported = self._every_hour.sums(year.import_kwh)
        self._highest = self._every_hour.highest(year.import_kwh)
        self._charged: dict[Slots, tuple[list[float], tuple[str, str, str]]] = {}

    def is_even(self, hours: Sequence[Slots]) -> bool:
        return False

    def at_meter_mwh(self, month: BilledMonth) -> Formula:
        index, days = place_in_usage(month, self._first_month)
        sums = self._every_hour.sums(self._import_on(days)) if days else self._imported
        mwh = measured(sums[2 * index] + sums[2 * index + 1], _TO_MEGA)
        return Input(mwh, "Imported, from meter data", "MWh", month.period)

    def energy_mwh(self, month: BilledMonth, slots: Slots) -> Formula | None:
        if not slots[month.source.number - 1]:
            return None
        index, days = place_in_usage(month, self._first_month)
        if (whole_months := self._charged.get(slots)) is None:
            whole_months = self._charged[slots] = self._sums(slots), _labels(slots, self._netted)
        sums, (label, day_label, night_label) = whole_months
        if days:
            sums = self._sums(slots, days)
        by_day, by_night = sums[2 * index], sums[2 * index + 1]
        losses, period = self._losses, month.period
        if losses is None or self._netted:
            return Input(measured(by_day + by_night, _TO_MEGA), label, "MWh", period)
        day = Input(measured(by_day, _TO_MEGA), day_label, "MWh", period) * losses.day
        night = Input(measured(by_night, _TO_MEGA), night_label, "MWh", period) * losses.night
        if by_day and by_night:
            return day + night
        return day if by_day else night if by_night else ZERO

    def peak(self, month: BilledMonth, days: Span) -> Peak | None:
        losses = self._losses
        if not self.shows_peaks:
            typed = self._typed_peak_mw
            return Peak(typed, typed * losses.day if losses else typed) if typed else None
        if days != month.days:
            month = BilledMonth(str(days), days, month.source)
        index, part = place_in_usage(month, self._first_month)
        highest = self._every_hour.highest(self._import_on(part)) if part else self._highest
        by_day, by_night = highest[2 * index], highest[2 * index + 1]
        at_meter = _demand_mw(max(by_day, by_night), month.period)
        if losses is None:
            return Peak(at_meter, at_meter)
        # With losses, a lower reading at the higher factor may be the peak.
        is_day = by_day * float(losses.day.value) >= by_night * float(losses.night.value)
        kwh, factor = (by_day, losses.day) if is_day else (by_night, losses.night)
        charged = at_meter if kwh == max(by_day, by_night) else _demand_mw(kwh, month.period)
        return Peak(at_meter, charged * factor)

    def excess_mwh(self, month: BilledMonth, days: Span, mic_mw: Formula) -> Formula | None:
        return self._above(self._charged_kwh, month, days, mic_mw, "Imported")

    def non_firm_mwh(self, month: BilledMonth, shallow_mw: Formula) -> Formula | None:
        return self._above(self._year.export_kwh, month, month.days, shallow_mw, "Exported")

    def _above(
        self, kwh: Energy, month: BilledMonth, days: Span, limit_mw: Formula, verb: str
    ) -> Formula | None:
        if not self.shows_peaks:
            return None
        above_kwh = energy_above(
            kwh[self._calendar.part(month.in_source(days))], float(limit_mw.value * 1000)
        )
        if not (above_mwh := measured(above_kwh, _TO_MEGA)):
            return None
        label = f"{verb} above {number(limit_mw.value)} MW, from meter data"
        return Input(above_mwh, label, "MWh", month.period)

    def _sums(self, slots: Slots, days: Span | None = None) -> list[float]:
        if slots == ALL_SLOTS and not (days or self._netted):
            return self._imported
        kwh = only_on(self._calendar, self._charged_kwh, days) if days else self._charged_kwh
        return _groups(self._calendar, slots, self._loss_day).sums(kwh)

    def _import_on(self, days: Span) -> Energy:
        return only_on(self._calendar, self._year.import_kwh, days)


def _demand_mw(half_hour_kwh: float, period: str) -> Formula:
    return Input(measured(2 * half_hour_kwh, _TO_MEGA), "Peak, from meter data", "MW", period)


@lru_cache(maxsize=64)
def _at_night(calendar: Calendar, loss_day: tuple[str, str] | None) -> Mask:
    """Where the night loss factor applies; without losses, nowhere."""
    day = (slots_of(*loss_day) if loss_day else ALL_SLOTS)[0]
    night_of_day = np.array([not day >> half_hour & 1 for half_hour in range(PER_DAY)])
    at_night: Mask = night_of_day[(calendar.start + np.arange(len(calendar))) % PER_DAY]
    return at_night


@lru_cache(maxsize=256)
def _groups(calendar: Calendar, slots: Slots, loss_day: tuple[str, str] | None) -> Groups:
    """Two for each month: its half-hours within `slots` at the day loss factor, then at night."""
    size = 2 * len(calendar.days.months)
    labels = 2 * calendar.month_index + _at_night(calendar, loss_day)
    return Groups.of(np.where(in_hours(calendar, slots), labels, size), size)


@lru_cache(maxsize=256)
def _labels(slots: Slots, netted: bool) -> tuple[str, str, str]:
    """For all the energy within `slots`, and for its parts at the day and night loss factors."""
    hours = "" if slots == ALL_SLOTS else f" {in_words(slots)}"
    return (
        f"{'Net import, after any losses' if netted else 'Imported'}{hours}, from meter data",
        f"Imported{hours}, at the day loss factor",
        f"Imported{hours}, at the night loss factor",
    )
