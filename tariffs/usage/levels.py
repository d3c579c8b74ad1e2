"""A figure with its unit, and a capacity that changes from time to time."""

from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from tariffs.fields import Model
from tariffs.formulas import Formula, converted
from tariffs.inputs import only_one, typed
from tariffs.periods import ONE_DAY, Span

PEAK_DAY_KWH = "peak-day kWh"
_MEGA = ("MW", "MWh", "peak-day MWh")

# Each capacity with the day from which it applies, earliest first.
Steps = list[tuple[date, Formula]]


class Level(NamedTuple):
    """An energy, a capacity or a demand, in the unit in which it was given."""

    figure: Formula
    unit: str

    @property
    def kilo(self) -> Decimal:
        """In kWh, kW or kVA, for a rough comparison."""
        return self.figure.value * 1000 if self.unit in _MEGA else self.figure.value

    def to(self, unit: str, power_factor: Formula | None = None) -> Formula:
        """`power_factor` is needed between kVA and kW or MW."""
        figure = self.figure
        if self.unit == unit:
            return figure
        if self.unit in _MEGA:
            figure = converted(figure * 1000)
        if "kVA" in (self.unit, unit):
            assert power_factor is not None
            figure = figure / power_factor if unit == "kVA" else figure * power_factor
        return converted(figure / 1000) if unit in _MEGA else figure


CapacitySteps = Sequence[tuple[date, Level]]


def typed_level(record: Model, units: Mapping[str, str], period: str = "") -> Level | None:
    """From whichever one is given of the fields that `units` names."""
    name = only_one(record, *units)
    figure = typed(record, name, period) if name else None
    return Level(figure, units[name]) if figure else None


def on(steps: Steps, day: date) -> Formula:
    return next(value for first, value in reversed(steps) if first <= day)


def stretches(steps: Steps, days: Span) -> list[tuple[Span, Formula]]:
    """`days`, cut wherever the capacity changes."""
    if len(steps) == 1:
        return [(days, steps[0][1])]
    firsts = [days.first]
    for day, value in steps:
        if days.first < day <= days.last and value.value != on(steps, day - ONE_DAY).value:
            firsts.append(day)
    lasts = [first - ONE_DAY for first in firsts[1:]] + [days.last]
    return [
        (Span(first, last), on(steps, first)) for first, last in zip(firsts, lasts, strict=True)
    ]
