"""Usage from meter data, reckoned half-hour by half-hour."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from tariffs.charges import Notice
from tariffs.display import number
from tariffs.formulas import Formula, Input, added
from tariffs.metering.calendar import PER_DAY, PER_WEEK, Calendar, Indices
from tariffs.metering.profile import Energy, MeterYear
from tariffs.operators.esbng.connection import Losses
from tariffs.operators.esbng.table import TransmissionTable
from tariffs.operators.esbng.usage import BilledMonth, Peak
from tariffs.operators.hours import ALL_SLOTS, Slots, in_words, slots_of
from tariffs.operators.measuring import energy_above, measured, month_masks, month_slots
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
        self._netted, self._shows_peaks, self._typed_peak_mw = netted, shows_peaks, typed_peak_mw
        self._at_night, self._bins = _loss_bins(
            year.calendar, table.loss_day_start, table.loss_day_end
        )
        self._with_losses_kwh = year.import_kwh
        if losses:
            factors = np.where(self._at_night, float(losses.night.value), float(losses.day.value))
            self._with_losses_kwh = year.import_kwh * factors
        self._charged_kwh = year.import_kwh
        if netted:
            self._charged_kwh = np.maximum(self._with_losses_kwh - year.export_kwh, 0)
        self._whole_months = self._binned(slice(None))
        self._sums: dict[Slots, list[list[float]]] = {}
        self._energy: dict[tuple[BilledMonth, Slots], Formula] = {}

    def at_meter_mwh(self, month: BilledMonth) -> Formula:
        kwh = float(self._year.import_kwh[self._part(month, month.days)].sum())
        return Input(measured(kwh, _TO_MEGA), "Imported, from meter data", "MWh", month.period)

    def energy_mwh(self, month: BilledMonth, slots: Slots) -> Formula | None:
        if not slots[month.source.number - 1]:
            return None
        if (month, slots) not in self._energy:
            self._energy[month, slots] = self._energy_formula(month, slots)
        return self._energy[month, slots]

    def peak(self, month: BilledMonth, days: Span) -> Peak | None:
        losses = self._losses
        if not self._shows_peaks:
            typed = self._typed_peak_mw
            return Peak(typed, typed * losses.day if losses else typed) if typed else None
        part = self._part(month, days)
        index = part.start + int(self._with_losses_kwh[part].argmax())
        period = month.period if days == month.days else str(days)
        peak = self._demand_mw(float(self._year.import_kwh[index]), period)
        if losses is None:
            return Peak(peak, peak)
        highest = self._demand_mw(float(self._year.import_kwh[part].max()), period)
        return Peak(highest, peak * (losses.night if self._at_night[index] else losses.day))

    def excess_mwh(self, month: BilledMonth, days: Span, mic_mw: Formula) -> Formula | None:
        return self._above(self._charged_kwh, month, days, mic_mw, "Imported")

    def non_firm_mwh(self, month: BilledMonth, shallow_mw: Formula) -> Formula | None:
        return self._above(self._year.export_kwh, month, month.days, shallow_mw, "Exported")

    def _above(
        self, kwh: Energy, month: BilledMonth, days: Span, limit_mw: Formula, verb: str
    ) -> Formula | None:
        above_kwh = energy_above(kwh[self._part(month, days)], float(limit_mw.value * 1000))
        if not (above_mwh := measured(above_kwh, _TO_MEGA)):
            return None
        label = f"{verb} above {number(limit_mw.value)} MW, from meter data"
        return Input(above_mwh, label, "MWh", month.period)

    def _energy_formula(self, month: BilledMonth, slots: Slots) -> Formula:
        index = month.source.since(self._first_month)
        if month.in_source(month.days) != month.source.span:
            part = self._binned(self._part(month, month.days))
            by_day, by_night = self._within(part, slots)[index]
        else:
            if slots not in self._sums:
                self._sums[slots] = self._within(self._whole_months, slots)
            by_day, by_night = self._sums[slots][index]
        hours = _hours_text(slots)
        if self._losses is None or self._netted:
            what = "Net import, after any losses" if self._netted else "Imported"
            mwh = measured(by_day + by_night, _TO_MEGA)
            return Input(mwh, f"{what}{hours}, from meter data", "MWh", month.period)
        return added(
            Input(measured(kwh, _TO_MEGA), f"Imported{hours}{at}", "MWh", month.period) * factor
            for kwh, at, factor in (
                (by_day, ", at the day loss factor", self._losses.day),
                (by_night, ", at the night loss factor", self._losses.night),
            )
            if kwh
        )

    def _binned(self, part: slice) -> NDArray[np.float64]:
        """Energy by month, half-hour of the week, and day or night loss factor."""
        months = int(self._calendar.month_index[-1]) + 1
        sums = np.bincount(self._bins[part], self._charged_kwh[part], months * PER_WEEK * 2)
        return sums.astype(np.float64, copy=False).reshape(months, PER_WEEK, 2)

    def _within(self, binned: NDArray[np.float64], slots: Slots) -> list[list[float]]:
        masks = month_masks(self._calendar, slots)[:, np.newaxis, :]
        sums: list[list[float]] = (masks @ binned)[:, 0, :].tolist()
        return sums

    def _part(self, month: BilledMonth, days: Span) -> slice:
        return self._calendar.part(month.in_source(days))

    @staticmethod
    def _demand_mw(half_hour_kwh: float, period: str) -> Formula:
        return Input(measured(2 * half_hour_kwh, _TO_MEGA), "Peak, from meter data", "MW", period)


@lru_cache(maxsize=64)
def _loss_bins(calendar: Calendar, start: str, end: str) -> tuple[NDArray[np.bool_], Indices]:
    day = slots_of(start, end)[0]
    night_of_day = np.array([not day >> half_hour & 1 for half_hour in range(PER_DAY)])
    at_night = night_of_day[(calendar.start + np.arange(len(calendar))) % PER_DAY]
    return at_night, month_slots(calendar) * 2 + at_night


@lru_cache(maxsize=256)
def _hours_text(slots: Slots) -> str:
    return "" if slots == ALL_SLOTS else f" {in_words(slots)}"
