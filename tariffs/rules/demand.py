"""Charges on each month's peak, and on what is drawn above the capacity."""

from collections.abc import Iterator
from dataclasses import dataclass

from tariffs.charges import ChargeLine
from tariffs.formulas import ZERO, Formula, converted, greatest
from tariffs.hours import EVERY_HOUR
from tariffs.periods import Month
from tariffs.rules.basis import AT_THE_METER, Basis, Pieces, Rule
from tariffs.usage.base import Usage
from tariffs.usage.days import Period
from tariffs.usage.levels import PEAK_DAY_KWH, Level, stretches


@dataclass(frozen=True, eq=False)
class DemandRule(Rule):
    """No less than `least`, a `floor` share of the capacity, or a `ratchet` share of the highest
    peak within the `earlier` hours of the `ratchet_months` before.
    """

    hours: Pieces = AT_THE_METER
    least: Formula | None = None
    floor: Formula | None = None
    ratchet: Formula | None = None
    ratchet_months: int = 11
    earlier: Pieces = AT_THE_METER

    def is_monthly(self, usage: Usage) -> bool:
        return True

    def lines(self, basis: Basis, period: Period) -> Iterator[ChargeLine]:
        if (peak := basis.peak(period, self.hours, self.unit)) is None:
            return
        floors = [self.least] if self.least else []
        if self.floor:
            capacities = [level for _, level in stretches(basis.capacity(self.unit), period.days)]
            floors.append(self.floor * max(capacities, key=lambda level: level.value))
        if self.ratchet and (earlier := list(self._earlier_peaks(basis, period))):
            floors.append(self.ratchet * converted(greatest(*earlier)))
        yield self.on_level(basis, period, greatest(peak, *floors) if floors else peak)

    def _earlier_peaks(self, basis: Basis, period: Period) -> Iterator[Formula]:
        """The year before the usage is taken to be like it, unless the site was not connected."""
        usage, billed = basis.usage, Month.of(period.days.first)
        for back in range(1, min(self.ratchet_months, 11) + 1):
            earlier = Period("", billed.plus(-back).span, period.year)
            if earlier.days.last < usage.point.site.supplied.first:
                break
            if not usage.own_days(earlier):
                continue
            if usage.has_dates and usage.own_month(earlier) > usage.own_month(period):
                what = (
                    "the demand ratchet takes each month before the usage to be like its namesake"
                )
                basis.assume("ratchet_history", what, "")
            if peak := basis.peak(earlier, self.earlier, self.unit):
                yield peak


@dataclass(frozen=True, eq=False)
class ExcessRule(Rule):
    """On the month's peak less the capacity or, in kWh and MWh, on all the energy above it."""

    def is_monthly(self, usage: Usage) -> bool:
        return True

    def lines(self, basis: Basis, period: Period) -> Iterator[ChargeLine]:
        usage, unit = basis.usage, self.unit
        if on_energy := unit in ("kWh", "MWh"):
            unit = PEAK_DAY_KWH if usage.point.fuel == "gas" else "kW"
        for days, capacity in stretches(basis.capacity(unit), period.days):
            part = period.cut_to(days)
            level = basis.level(part, EVERY_HOUR, unit)
            if level is None or level is basis.levels[0][1]:
                continue  # The one stands in for the other.
            peak = basis.to(unit, level)
            if is_over := peak.value > capacity.value:
                basis.over[usage.own_month(part)] = Level(peak, unit)
            elif level.figure.value >= basis.under.get(level.unit, level).figure.value:
                basis.under[level.unit] = level
            if not on_energy:
                if is_over:
                    yield self.on_level(basis, part, greatest(peak - capacity, ZERO))
            elif (energy := usage.energy_above(part, Level(capacity, unit), self.unit)) is None:
                basis.excess_is_unknown |= is_over and days.first == period.days.first
            elif energy.value:
                basis.excess_is_measured = True
                yield ChargeLine(self.charge, period.name, energy, self.rate, days)
