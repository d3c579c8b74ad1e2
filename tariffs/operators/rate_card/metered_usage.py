"""Usage from meter data. A gas day is spread over its half-hours, so one reckoning serves both."""

from collections.abc import Sequence
from datetime import date
from functools import lru_cache

import numpy as np

from tariffs.charges import Notice
from tariffs.display import number
from tariffs.fields import needed
from tariffs.formulas import Formula, Input
from tariffs.hours import ALL_SLOTS, Slots, half_hours_in, in_words
from tariffs.metering.calendar import PER_DAY, calendar_of
from tariffs.metering.profile import GasDays, MeterData, Profile
from tariffs.metering.year import gas_year, priced_year
from tariffs.metering.zones import site_zone_of
from tariffs.operators import measuring
from tariffs.operators.measuring import energy_above, measured, month_groups, only_on
from tariffs.operators.months import BilledMonth, place_in_usage
from tariffs.operators.rate_card.figures import (
    ENERGY_FIELDS,
    PEAK_FIELDS,
    filled,
    first_field,
    typed_peak,
)
from tariffs.operators.rate_card.table import RateCard
from tariffs.operators.rate_card.usage import Level
from tariffs.operators.results import Load
from tariffs.operators.sites import Site, refuse_beside_meter
from tariffs.periods import DAY_S, Month, Span


class MeteredUsage:
    is_yearly = False

    def __init__(self, site: Site, card: RateCard, meter: MeterData, connected: Span) -> None:
        self._site, self._card = site, card
        if isinstance(meter, GasDays):
            gas = gas_year(meter, site)
            self._calendar = calendar_of("UTC", Month.of(gas.first_day), len(gas.days.months))
            self._kwh = np.repeat(gas.daily_kwh / PER_DAY, PER_DAY)
            self._peak_unit, self._per_half_hour, self._shows_peaks = "peak-day kWh", PER_DAY, True
            self._daily_kwh, months, notices = gas.daily_kwh, gas.months, gas.notices
        else:
            assert isinstance(meter, Profile)
            measuring.require_import(meter)
            year = priced_year(meter, card.time_zone, site, connected)
            self._calendar, self._kwh = year.calendar, year.import_kwh
            self._peak_unit, self._per_half_hour = "kW", 2
            self._shows_peaks = measuring.shows_peaks(meter)
            months, notices = year.months, (*year.notices, *_other_clock(site, card, meter))
        typed = (*ENERGY_FIELDS, "load_factor_percent", *(PEAK_FIELDS if self._shows_peaks else ()))
        refuse_beside_meter(site, *filled(site, *typed))
        self.months: Sequence[Month] = months
        self.notices: list[Notice] = list(notices)
        self._first = Month.of(self._calendar.days.first)
        self._periods = _period_names(self._calendar.days)
        self._monthly: dict[tuple[bool, Span | None, Slots], tuple[list[float], str]] = {}

    def energy_kwh(self, period: BilledMonth, slots: Slots) -> Formula | None:
        if not slots[period.source.number - 1]:
            return None
        kwh, label, when = self._reading(False, period, slots)
        return Input(measured(kwh), label, "kWh", when)

    def peak(self, month: BilledMonth, slots: Slots) -> Level | None:
        week = slots[month.source.number - 1]
        if not week or (month.days.days < 7 and not half_hours_in(week, month.days)):
            return None
        if not self._shows_peaks:
            return self._typed_peak()
        return self._level(*self._reading(True, month, slots))

    def year_peak(self) -> Level:
        return self._level(float(self._kwh.max()), "Peak day of the year, from meter data", "")

    def excess_kwh(self, month: BilledMonth, days: Span, limit: Formula) -> Formula | None:
        if not self._shows_peaks:
            return None
        days = month.in_source(days)
        limit_kw = float(limit.value) * 2 / self._per_half_hour
        kwh = energy_above(self._kwh[self._calendar.part(days)], limit_kw)
        label = f"Energy above {number(limit.value)} {self._peak_unit}, from meter data"
        when = str(month.source) if days == month.source.span else str(days)
        return Input(measured(kwh), label, "kWh", when)

    def load(self, unit: str, per_unit: float, limits: Sequence[tuple[date, Formula]]) -> Load:
        """The readings to draw, with the capacity `limits`. `per_unit` turns kW into `unit`."""
        calendar, is_gas = self._calendar, self._card.fuel == "gas"
        steps = []
        for day, limit in limits:
            if day <= calendar.days.last:
                index = max(0, (day - calendar.days.first).days)
                steps.append(
                    (index if is_gas else int(calendar.day_starts[index]), float(limit.value))
                )
        load = measuring.half_hourly_load(calendar, self._kwh, unit, per_unit)
        if is_gas:
            load = load._replace(step_s=DAY_S, readings=self._daily_kwh, scale=1, unit="kWh a day")
        return load._replace(limit_label="Capacity" if steps else "", limits=steps)

    def _level(self, half_hour_kwh: float, label: str, when: str) -> Level:
        unit = self._peak_unit
        return Level(Input(measured(half_hour_kwh * self._per_half_hour), label, unit, when), unit)

    def _typed_peak(self) -> Level:
        if peak := typed_peak(self._site):
            return peak
        raise needed(
            type(self._site),
            first_field(self._site, "peak_kw", "max_demand_kva"),
            f"{self._card.tariff} is priced on it, and daily readings do not show it. Type it.",
        )

    def _reading(self, highest: bool, month: BilledMonth, slots: Slots) -> tuple[float, str, str]:
        """A month's sum or highest half-hour within `slots`, with its label and its period."""
        index, days = place_in_usage(month, self._first)
        if (found := self._monthly.get(key := (highest, days, slots))) is None:
            calendar = self._calendar
            groups = month_groups(calendar, slots)
            kwh = only_on(calendar, self._kwh, days) if days else self._kwh
            found = self._monthly[key] = (
                groups.highest(kwh) if highest else groups.sums(kwh),
                _label(highest, slots, calendar.zone),
            )
        return found[0][index], found[1], str(days) if days else self._periods[index]


def _other_clock(site: Site, card: RateCard, meter: Profile) -> list[Notice]:
    """A file is read on its site's clock, and stays as read when another card is chosen."""
    if meter.zone == card.time_zone or site.meter_zone:
        return []
    text = (
        f"The meter file was read for a site on {meter.zone} time, and the hours of "
        f"{card.network} are {card.time_zone} time."
    )
    if site.tariff == card.tariff and meter.zone != site_zone_of(card.time_zone):
        return [Notice("two_clocks", f"{text} Choose the file again.", warning=True)]
    return [Notice("two_clocks", text)]


@lru_cache(maxsize=512)
def _label(highest: bool, slots: Slots, zone: str) -> str:
    hours = "" if slots == ALL_SLOTS else f" {in_words(slots)} ({zone})"
    return f"{'Peak' if highest else 'Energy'}{hours}, from meter data"


@lru_cache(maxsize=64)
def _period_names(days: Span) -> list[str]:
    return [str(month) for month in days.months]
