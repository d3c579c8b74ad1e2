"""A card's rules: from its rates and a site's usage to charge lines."""

from collections.abc import Iterator, Sequence
from datetime import date

from tariffs.bands import Banded
from tariffs.charges import ChargeLine, Notice
from tariffs.display import number
from tariffs.formulas import ZERO, Formula, added, constant, converted, greatest, least, share
from tariffs.hours import ALL_SLOTS
from tariffs.operators.months import BilledMonth, prorated
from tariffs.operators.rate_card.periods import Periods
from tariffs.operators.rate_card.plan import Item, Pieces, Plan
from tariffs.operators.rate_card.rows import (
    ENERGY_UNITS,
    BlockRate,
    CapacityCharge,
    DemandRate,
    ExcessCharge,
    FixedCharge,
)
from tariffs.operators.rate_card.usage import Level, Usage, in_unit
from tariffs.operators.steps import Steps, stretches
from tariffs.periods import Month, Span

_Standing = Item[FixedCharge] | Item[CapacityCharge] | Item[DemandRate] | Item[ExcessCharge]


class Lines:
    """Prices one site on one card, and keeps what it noticed on the way."""

    def __init__(
        self,
        plan: Plan,
        usage: Usage,
        periods: Periods,
        capacity: Sequence[tuple[date, Level]],
        power_factor: Formula,
        connected: Span,
    ) -> None:
        self._plan, self._usage, self._periods = plan, usage, periods
        self._capacity, self._power_factor, self._connected = capacity, power_factor, connected
        self._by_number = {month.number: month for month in usage.months}
        self._steps: dict[str, Steps] = {}
        self._earlier: dict[tuple[int, Month], Formula | None] = {}
        self._over: dict[Month, Level] = {}
        self._uncharged: set[Level] = set()
        self._excess_unknown = self._excess_is_measured = self._looked_before_usage = False

    def all(self, usage_year: Periods) -> list[ChargeLine]:
        """What is charged by the year, then each month. `usage_year` holds the usage's own days."""
        lines: list[ChargeLine] = []
        # Yearly figures give one line for a charge that does not depend on the month.
        flowing = ("day", "energy")
        by_run = ("year", *flowing) if self._usage.is_yearly else ("year",)
        by_month = ("month",) if self._usage.is_yearly else ("month", *flowing)
        plan = self._plan
        excess = [
            [line for item in plan.excess for line in self._excess(item, month)]
            for month in self._periods.months
        ]
        for run in self._periods.runs:
            lines += self._on_days(run, by_run)
            for block in plan.blocks:
                if block.row.per == "year":
                    lines += self._yearly_block(block, run, usage_year)
        for month, excess_lines in zip(self._periods.months, excess, strict=True):
            lines += self._on_days(month, by_month)
            for block in plan.blocks:
                if block.row.per != "year":
                    lines += self._monthly_block(block, month)
            for demand in plan.demand:
                lines += self._demand(demand, month)
            lines += excess_lines
        return lines

    def capacity_in(self, unit: str) -> Steps:
        if unit not in self._steps:
            self._steps[unit] = [(day, self._in(unit, level)) for day, level in self._capacity]
        return self._steps[unit]

    def _on_days(self, period: BilledMonth, kinds: tuple[str, ...]) -> Iterator[ChargeLine]:
        for fixed in self._plan.fixed:
            if fixed.row.per in kinds:
                yield self._fixed(fixed, period)
        for item in self._plan.capacity:
            if item.row.per in kinds:
                for days, capacity in stretches(self.capacity_in(item.row.unit), period.days):
                    capacity = self._guarded(capacity, item.row.unit)
                    floor = item.figures.get("least")
                    billed = greatest(capacity, floor) if floor else capacity
                    yield self._standing(item, period.period, billed, days)
        for energy in self._plan.energy if "energy" in kinds else ():
            if kwh := self._energy_kwh(period, energy.hours):
                quantity = _in_energy_unit(kwh, energy.row.unit)
                yield ChargeLine(energy.charge, period.period, quantity, energy.rate, period.days)

    def _guarded(self, capacity: Formula, unit: str) -> Formula:
        """A workbook can neither add an excess line nor read the meter again, so it must warn."""
        name = "the range of these excess charges"
        if self._excess_is_measured:
            return Banded(capacity, name, at_least=capacity.value, up_to=capacity.value)
        if self._uncharged and len(self._capacity) == 1:
            highest = max(self._in(unit, peak).value for peak in self._uncharged)
            return Banded(capacity, name, at_least=min(highest, capacity.value))
        return capacity

    def _fixed(self, item: Item[FixedCharge], period: BilledMonth) -> ChargeLine:
        days, per = period.days, item.row.per
        whole = self._periods.year_days if per == "year" else Month.of(days.first).span.days
        if per == "day":
            quantity = constant(days.days)
        else:
            quantity = constant(1) if days.days == whole else constant(days.days) / whole
        return ChargeLine(item.charge, period.period, quantity, item.rate, days)

    def _standing(self, item: _Standing, period: str, level: Formula, days: Span) -> ChargeLine:
        """A rate for each day, month or year, on so many kVA, kW or peak-day kWh."""
        rate = item.rate
        if item.row.per == "day":
            level *= days.days
        elif item.row.per == "month":
            rate = prorated(rate, days)
        else:
            rate = share(rate, days.days, self._periods.year_days)
        return ChargeLine(item.charge, period, level, rate, days)

    def _energy_kwh(self, period: BilledMonth, hours: Pieces) -> Formula | None:
        parts = [
            kwh * factor if factor else kwh
            for slots, factor in hours
            if (kwh := self._usage.energy_kwh(period, slots))
        ]
        return added(parts) if parts else None

    def _monthly_block(self, item: Item[BlockRate], month: BilledMonth) -> Iterator[ChargeLine]:
        if kwh := self._energy_kwh(month, item.hours):
            whole = 1 if item.row.per == "day" else Month.of(month.days.first).span.days
            quantity = _in_block(item, kwh, month.days.days, whole)
            yield ChargeLine(item.charge, month.period, quantity, item.rate, month.days)

    def _yearly_block(
        self, item: Item[BlockRate], run: BilledMonth, usage: Periods
    ) -> Iterator[ChargeLine]:
        periods = usage.runs if self._usage.is_yearly else usage.months
        kwh = added(each for period in periods if (each := self._energy_kwh(period, item.hours)))
        days = sum(period.days.days for period in periods)
        quantity = _in_block(item, converted(kwh), days, usage.year_days)
        if usage is not self._periods and days == usage.year_days:
            days = self._periods.year_days  # A leap day in only one of the years is no energy.
        quantity = share(quantity, run.days.days, days)
        yield ChargeLine(item.charge, run.period, quantity, item.rate, run.days)

    def _demand(self, item: Item[DemandRate], month: BilledMonth) -> Iterator[ChargeLine]:
        unit, figures = item.row.unit, item.figures
        if (peak := self._peak(month, item.hours, unit)) is None:
            return
        floors = [figures["least"]] if "least" in figures else []
        if "floor_percent" in figures:
            capacities = [level for _, level in stretches(self.capacity_in(unit), month.days)]
            highest = max(capacities, key=lambda level: level.value)
            floors.append(figures["floor_percent"] * highest)
        if "ratchet_percent" in figures and (earlier := self._earlier_peaks(item, month)):
            floors.append(figures["ratchet_percent"] * converted(greatest(*earlier)))
        billed = greatest(peak, *floors) if floors else peak
        yield self._standing(item, month.period, billed, month.days)

    def _earlier_peaks(self, item: Item[DemandRate], month: BilledMonth) -> list[Formula]:
        """The year before the usage is taken to be like it, unless the site was not connected."""
        billed, peaks = Month.of(month.days.first), []
        for back in range(1, min(item.row.ratchet_months, 11) + 1):
            earlier = billed.plus(-back)
            if earlier.span.last < self._connected.first:
                break
            if source := self._by_number.get(earlier.number):
                self._looked_before_usage |= source > month.source
                key = (id(item), source)
                if key not in self._earlier:
                    whole = BilledMonth(str(source), source.span, source)
                    self._earlier[key] = self._peak(whole, item.earlier, item.row.unit)
                if peak := self._earlier[key]:
                    peaks.append(peak)
        return peaks

    def _peak(self, month: BilledMonth, hours: Pieces, unit: str) -> Formula | None:
        peaks = []
        for slots, factor in hours:
            if level := self._usage.peak(month, slots):
                peak = self._in(unit, level)
                peaks.append(peak * factor if factor else peak)
        return greatest(*peaks) if len(peaks) > 1 else peaks[0] if peaks else None

    def _excess(self, item: Item[ExcessCharge], month: BilledMonth) -> Iterator[ChargeLine]:
        level_unit = unit = item.row.unit
        if unit in ENERGY_UNITS:
            level_unit = "peak-day kWh" if self._capacity[0][1].unit.endswith("Wh") else "kW"
        for days, capacity in stretches(self.capacity_in(level_unit), month.days):
            level = self._usage.peak(month._replace(days=days), ALL_SLOTS)
            if level is None or level is self._capacity[0][1]:
                continue  # Gas capacity that is not booked is the peak itself.
            peak = self._in(level_unit, level)
            if is_over := peak.value > capacity.value:
                self._over[month.source] = Level(peak, level_unit)
            else:
                self._uncharged.add(level)
            if unit not in ENERGY_UNITS:
                if is_over:
                    yield self._standing(item, month.period, greatest(peak - capacity, ZERO), days)
            elif (kwh := self._usage.excess_kwh(month, days, capacity)) is None:
                self._excess_unknown |= is_over
            elif kwh.value:
                self._excess_is_measured = True
                quantity = _in_energy_unit(kwh, unit)
                yield ChargeLine(item.charge, month.period, quantity, item.rate, days)

    def _in(self, unit: str, level: Level) -> Formula:
        return in_unit(level.figure, level.unit, unit, self._power_factor)

    def notices(self, network: str) -> Iterator[Notice]:
        if self._over:
            (peak, unit), count = (
                max(self._over.values(), key=lambda p: p.figure.value),
                len(self._over),
            )
            months = next(iter(self._over)).name if count == 1 else f"{count} months"
            text = (
                f"Demand is above the capacity in {months}, reaching {number(peak.value, 3)} "
                f"{unit}. {network} charges for the excess."
            )
            if self._excess_unknown:
                text += (
                    " This price leaves out its charge on the energy above the capacity, which "
                    "needs meter data or monthly figures for that energy."
                )
            yield Notice("over_capacity", text, warning=True)
        if self._looked_before_usage and not self._usage.is_yearly:
            text = (
                f"The demand ratchet of {network} looks back to months before the usage. Each is "
                "taken to be like the same month within it."
            )
            yield Notice("ratchet_history", text)


def _in_energy_unit(kwh: Formula, unit: str) -> Formula:
    return kwh / 1000 if unit == "MWh" else kwh


def _in_block(item: Item[BlockRate], kwh: Formula, days: int, whole_days: int) -> Formula:
    """The part of `kwh` between the block's edges, which are for `whole_days`."""

    def edge(name: str) -> Formula:
        figure = item.figures[name]
        return figure * days if whole_days == 1 else share(figure, days, whole_days)

    if "up_to_kwh" in item.figures:
        kwh = least(kwh, edge("up_to_kwh"))
    if "above_kwh" in item.figures:
        kwh = greatest(kwh - edge("above_kwh"), ZERO)
    return _in_energy_unit(kwh, item.row.unit)
