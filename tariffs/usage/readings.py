"""Usage from meter readings. A gas day is held in its first half-hour, so one sum serves both."""

from collections.abc import Sequence
from copy import copy
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from tariffs.display import number
from tariffs.formulas import Formula, Input
from tariffs.hours import EVERY_HOUR, Hours
from tariffs.metering.calendar import HALF_HOUR_S, PER_DAY, Calendar, calendar_of
from tariffs.metering.profile import Energy, GasDays, MeterYear, Profile
from tariffs.metering.year import gas_year, priced_year
from tariffs.periods import ALWAYS, DAY_S, Month, Span
from tariffs.usage.base import Load, SupplyPoint, Usage, with_day_before
from tariffs.usage.days import Period, Periods, own_days, runs_of
from tariffs.usage.fields import PEAKS
from tariffs.usage.levels import PEAK_DAY_KWH, Level, Steps, typed_level
from tariffs.usage.sums import in_hours, measured, month_groups

_EXPONENTS = {"kWh": 0, "MWh": -3}


class _Place(NamedTuple):
    """Where a period lies among the readings: whole `months`, and `parts` of others.

    `only_month` is given where it is just one whole month.
    """

    only_month: int | None
    months: tuple[int, ...]
    parts: tuple[tuple[int, slice], ...]
    slices: tuple[slice, ...]
    name: str


class MeteredUsage(Usage):
    """`kwh` is what is priced and `drawn` what is charted: the import, unless made by `over`."""

    has_dates = has_clock = can_scale = True

    def __init__(self, point: SupplyPoint, meter: Profile | GasDays) -> None:
        site = point.site
        super().__init__(point, typed_level(site, PEAKS))
        self.meter, self._noun = meter, "Energy"
        self.meter_numbers = meter.source.numbers
        if isinstance(meter, GasDays):
            gas = gas_year(meter, site)
            calendar = calendar_of("UTC", Month.of(gas.first_day), len(gas.days.months))
            kwh = np.zeros(len(calendar))
            kwh[::PER_DAY] = gas.daily_kwh
            no_export = np.broadcast_to(0.0, kwh.shape)
            self.year = MeterYear(calendar, gas.months, kwh, no_export, gas.notices)
            self._peak_unit, self._per_reading, self.shows_peaks = PEAK_DAY_KWH, 1, True
        else:
            supplied = ALWAYS if point.has_term else site.supplied
            self.year = priced_year(meter, point.zone, site, supplied)
            self._peak_unit, self._per_reading, self.shows_peaks = "kW", 2, meter.shows_peaks
            self.has_import = meter.import_kwh is not None
            self.has_export = meter.export_kwh is not None
        self.kwh = self.drawn = self.year.import_kwh
        self.runs = runs_of(self.year.months)
        self.has_reactive = self.shows_peaks and self.year.reactive_kvarh is not None
        self.notices += self.year.notices
        self._of_runs: dict[tuple[bytes, str], Energy] = {}
        self._monthly: dict[tuple[Hours, str], tuple[list[float | None], str]] = {}
        self._inputs: dict[tuple[Hours, str], list[Input | None]] = {}
        self._period: Period | None = None

    def over(self, kwh: Energy, noun: str) -> "MeteredUsage":
        """The same days with other readings, such as the export. `noun` labels its figures."""
        other = copy(self)
        other.kwh = other.drawn = kwh
        other._noun, other.has_reactive = noun, False
        other._of_runs, other._monthly, other._inputs = {}, {}, {}
        return other

    def exported(self) -> "MeteredUsage":
        return self.over(self.year.export_kwh, "Export")

    def net_of_export(self, losses: Sequence[tuple[Hours, Formula | None]]) -> "MeteredUsage":
        kwh = self.kwh
        for hours, factor in losses:
            if factor:
                kwh = np.where(in_hours(self.year.calendar, hours), kwh * float(factor.value), kwh)
        return self.over(np.maximum(kwh - self.year.export_kwh, 0), "Net import, after any losses")

    def energy(
        self, period: Period, hours: Hours = EVERY_HOUR, unit: str = "kWh"
    ) -> Formula | None:
        return self._read(period, hours, unit)

    def energies(self, periods: Periods, hours: Hours, unit: str) -> Sequence[Formula | None]:
        inputs, months = (
            self._month_inputs(hours, unit),
            _only_months(periods, self.runs, self.year.calendar),
        )
        return [
            self._read(period, hours, unit) if month is None else inputs[month]
            for period, month in zip(periods, months, strict=True)
        ]

    def peak(self, period: Period, hours: Hours = EVERY_HOUR, *, kva: bool = False) -> Level | None:
        if not self.shows_peaks:
            return super().peak(period)
        unit = "kVA" if kva and self.has_reactive else self._peak_unit
        peak = self._read(period, hours, unit)
        if not peak and period.days.days == 1:
            peak = self._read(with_day_before(period), hours, unit)
        return Level(peak, unit) if peak else None

    def energy_above(self, period: Period, limit: Level, unit: str = "kWh") -> Formula | None:
        if not self.shows_peaks:
            return None
        place, most_kwh = self._place(period), float(limit.kilo) / self._per_reading
        kwh = sum(float(np.maximum(self.kwh[days] - most_kwh, 0).sum()) for days in place.slices)
        label = f"{self._noun} above {number(limit.figure.value)} {limit.unit}, from meter data"
        return Input(measured(kwh, _EXPONENTS[unit]), label, unit, place.name)

    def excess_reactive(self, period: Period, free_share: Formula) -> Formula | None:
        if not self.has_reactive:
            return None
        place = self._place(period)
        kvarh = sum(float(self._kvarh_above(free_share, days).sum()) for days in place.slices)
        above = f" above {number(free_share.value)} of the kWh" if free_share.value else ""
        label = f"Reactive energy{above}, from meter data"
        return Input(measured(kvarh), label, "kVArh", place.name)

    def reactive_peak(self, period: Period, free_share: Formula) -> Formula | None:
        place = self._place(period)
        if not (self.has_reactive and place.slices):
            return None
        kvarh = max(float(self._kvarh_above(free_share, days).max()) for days in place.slices)
        label = f"Most reactive power above {number(free_share.value)} of the kW, from meter data"
        return Input(measured(kvarh * self._per_reading), label, "kVAr", place.name)

    def load(self, unit: str, power_factor: Formula, label: str, limits: Steps) -> Load:
        calendar, is_gas = self.year.calendar, self._peak_unit == PEAK_DAY_KWH
        scale = 0.001 if "MW" in unit else 1 / float(power_factor.value) if unit == "kVA" else 1
        steps = [
            (index if is_gas else int(calendar.day_starts[index]), float(limit.value))
            for day, limit in limits
            if (index := max(0, (day - calendar.days.first).days)) < calendar.days.days
        ]
        start_s, label = calendar.start * HALF_HOUR_S, label if steps else ""
        if is_gas:
            unit = f"{unit[-3:]} a day"
            return Load(start_s, DAY_S, "UTC", self.kwh[::PER_DAY], scale, unit, label, steps)
        return Load(start_s, HALF_HOUR_S, calendar.zone, self.drawn, 2 * scale, unit, label, steps)

    @cached_property
    def _kvarh(self) -> Energy:
        """Reactive energy counts only while the site imports."""
        assert self.year.reactive_kvarh is not None
        self.notices += self.year.reactive_notices
        return np.where(self.kwh > 0, self.year.reactive_kvarh, 0)

    def _kvarh_above(self, free_share: Formula, days: slice) -> Energy:
        return np.maximum(self._kvarh[days] - float(free_share.value) * self.kwh[days], 0)

    def _place(self, period: Period) -> _Place:
        if period is not self._period:
            self._period, self._its_place = period, _place(period, self.runs, self.year.calendar)
        return self._its_place

    def _read(self, period: Period, hours: Hours, what: str) -> Input | None:
        """The energy in kWh or MWh, or else the peak in the unit `what`."""
        month, months, parts, _, name = self._place(period)
        if month is not None:
            return (self._inputs.get((hours, what)) or self._month_inputs(hours, what))[month]
        figures, label = self._by_month(hours, what)
        is_sum = what in _EXPONENTS
        found = [each for month in months if (each := figures[month]) is not None]
        for month, days in parts:
            if figures[month] is not None:
                within = self._series(what)[days][in_hours(self.year.calendar, hours)[days]]
                found.append(float(within.sum() if is_sum else within.max(initial=0)))
        if not found:
            return None
        times, exponent = self._scale(what)
        figure = sum(found) if is_sum else max(found)
        return Input(measured(figure * times, exponent), label, what, name)

    def _month_inputs(self, hours: Hours, what: str) -> list[Input | None]:
        """Whoever asks for one whole month asks for the others, so they are made together."""
        if (hours, what) not in self._inputs:
            figures, label = self._by_month(hours, what)
            (times, exponent), names = self._scale(what), _month_names(self.year.calendar)
            self._inputs[hours, what] = [
                None if kwh is None else Input(measured(kwh * times, exponent), label, what, name)
                for kwh, name in zip(figures, names, strict=True)
            ]
        return self._inputs[hours, what]

    def _by_month(self, hours: Hours, what: str) -> tuple[list[float | None], str]:
        """Each month's figure, or None if it has no such hours; and their label."""
        if known := self._monthly.get((hours, what)):
            return known
        calendar, noun = self.year.calendar, self._noun
        groups, is_sum = month_groups(calendar, hours), what in _EXPONENTS
        if (key := (groups.cuts, "kWh" if is_sum else f"peak {what}")) not in self._of_runs:
            combine = np.add if is_sum else np.maximum
            self._of_runs[key] = combine.reduceat(self._series(what), groups.run_starts)
        found = (groups.sums if is_sum else groups.highest)(self._of_runs[key])
        if not is_sum:
            noun = f"Peak {noun.lower()}".removesuffix(" energy")
        when = f" {hours.words} ({calendar.zone})" if hours.words else ""
        figures = [
            each if has_any else None for each, has_any in zip(found, groups.has_any, strict=False)
        ]
        self._monthly[hours, what] = figures, f"{noun}{when}, from meter data"
        return self._monthly[hours, what]

    def _scale(self, what: str) -> tuple[int, int]:
        """The factor and the power of ten that turn readings into the unit `what`."""
        return (1, _EXPONENTS[what]) if what in _EXPONENTS else (self._per_reading, 0)

    def _series(self, what: str) -> Energy:
        return np.hypot(self.kwh, self._kvarh) if what == "kVA" else self.kwh


@lru_cache(maxsize=8192)
def _place(period: Period, runs: tuple[Span, ...], calendar: Calendar) -> _Place:
    own, months, parts = own_days(period, runs), [], []
    for days in own:
        for month, part in days.by_month:
            index = month.since(Month.of(calendar.days.first))
            if part != month.span:
                parts.append((index, calendar.part(part)))
            else:
                months.append(index)
    names = [str(Month.of(d.first)) if d == Month.of(d.first).span else str(d) for d in own]
    name = "" if own == runs and len(months) > 1 else " and ".join(names)
    only_month = months[0] if len(months) == 1 and not parts else None
    return _Place(only_month, tuple(months), tuple(parts), tuple(map(calendar.part, own)), name)


@lru_cache(maxsize=1024)
def _only_months(periods: Periods, runs: tuple[Span, ...], calendar: Calendar) -> list[int | None]:
    return [_place(period, runs, calendar).only_month for period in periods]


@lru_cache(maxsize=256)
def _month_names(calendar: Calendar) -> list[str]:
    return [str(month) for month in calendar.days.months]
