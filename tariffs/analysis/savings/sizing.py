"""What a site would pay at each capacity: the cheapest, and the curve of them all."""

from collections.abc import Iterable
from decimal import ROUND_CEILING, Decimal
from functools import cached_property
from typing import NamedTuple

from tariffs.analysis.trials import AnyAdviser, Subject, Trial, without_covered_excess
from tariffs.display import number
from tariffs.operators.adjustables import Capacity, Change
from tariffs.operators.advice import as_field

_SCAN_STEPS, _CURVE_STEPS = 6, 12
_CURVE_FROM, _CURVE_TO = Decimal("0.8"), Decimal("1.15")


class Point(NamedTuple):
    capacity: float
    total: float


class CostCurve(NamedTuple):
    """The capacities and the `peak` are in `unit`. `advised` is None where it may stay."""

    code: str
    name: str
    unit: str
    points: list[Point]
    present: Point
    advised: Point | None
    peak: float


class Sizing:
    """Tries whole kW, kVA or kWh, in the field and unit that the site itself uses.

    `also` is changed with each.
    """

    def __init__(
        self,
        subject: Subject,
        adviser: AnyAdviser,
        capacity: Capacity,
        headroom_percent: Decimal,
        also: Change | None = None,
    ) -> None:
        self.subject, self.capacity, self.headroom_percent = subject, capacity, headroom_percent
        self.step = Decimal("0.001") if capacity.unit == "MW" else Decimal(1)
        self.present, self._also = capacity.present or Decimal(0), also or {}
        self.peak = capacity.peak or Decimal(0)
        if (level := adviser.known_peak) and not self.peak:
            is_own_unit = level.unit == capacity.unit
            self.peak = level.figure.value if is_own_unit else level.kilo / capacity.kw_per_unit
        self.covering = self.whole(self.peak * (1 + headroom_percent / 100))
        self._tried: dict[Decimal, Trial | None] = {}

    def whole(self, value: Decimal | int) -> Decimal:
        """Rounded up, but not for what a division leaves in the last digits."""
        return round(value / self.step, 9).to_integral_value(ROUND_CEILING) * self.step

    def text(self, value: Decimal) -> str:
        return f"{number(value, 4 if self.step < 1 else 1)} {self.capacity.unit}"

    def at(self, value: Decimal) -> Trial | None:
        if value not in self._tried:
            capacity, text = self.capacity, as_field(value)
            if capacity.change_to:
                change = capacity.change_to(text)
            else:
                kw = value * capacity.kw_per_unit
                change = {
                    capacity.field: text,
                    **without_covered_excess(self.subject.bill.site, kw),
                }
            self._tried[value] = self.subject.changed({**change, **self._also})
        return self._tried[value]

    def cost(self, value: Decimal) -> Decimal:
        trial = self.at(value) if self.capacity.least <= value < self.capacity.below else None
        return trial.bill.total if trial else Decimal("Infinity")

    @cached_property
    def cheapest(self) -> tuple[Decimal, Trial] | None:
        """The cheapest that covers the peak with its headroom. It gives up nothing for nothing.

        Above the peak the cost only rises, but at its edges. Another power factor or losses on a
        second table can make it fall for a while, and that is followed down.
        """
        floor, step = max(self.covering, self.whole(self.capacity.least)), self.step
        starts = [floor, *(value for value in self._around_edges() if value > floor)]
        falling = [value for value in starts if self.cost(value + step) < self.cost(value)]
        best = self._best([*starts, *(self.valley(value, 2 * value) for value in falling)])
        if not (lowest := self.cost(best)).is_finite():
            return None
        # Of those that cost the same, the largest that the site already has.
        top = self.whole(self.present + step / 2) - step
        best = max([best, *(v for v in starts if v <= top and self.cost(v) == lowest)])
        high = min([top + step, *(value for value in starts if value > best)])
        middle = best + step
        while middle < high:
            best, high = (middle, high) if self.cost(middle) <= lowest else (best, middle)
            middle = self.whole((best + high) / 2)
        trial = self.at(best)
        return (best, trial) if trial else None

    def valley(self, low: Decimal, high: Decimal) -> Decimal:
        """A cheap figure in a range: the best of a coarse scan, then ever closer around it."""
        stride = max(self.whole((high - low) / _SCAN_STEPS), self.step)
        best = self._best(min(low + n * stride, high) for n in range(_SCAN_STEPS + 1))
        while stride > self.step:
            stride = self.whole(stride / 2)
            best = self._best([max(best - stride, low), best, min(best + stride, high)])
        return best

    def curve(self) -> CostCurve | None:
        """Every point is a run of the pricing. None where the capacity changes no charge."""
        if not self.cheapest:
            return None
        (advised, trial), capacity, bill = self.cheapest, self.capacity, self.subject.bill
        marks = [self.present, advised, self.whole(self.peak)]
        low, high = min(marks), self.whole(max(marks) * _CURVE_TO)
        # Typed figures do not tell the energy above a lower capacity, so its cost is not known.
        if bill.usage.shows_peaks:
            low = min(low, self._best(self._tried)) * _CURVE_FROM
        wanted = {
            self.whole(low + (high - low) * n / _CURVE_STEPS) for n in range(_CURVE_STEPS + 1)
        }
        wanted |= {*marks, *self._tried, *self._around_edges()}
        costs = [(value, self.cost(value)) for value in sorted(wanted) if low <= value <= high]
        points = [Point(float(value), float(cost)) for value, cost in costs if cost.is_finite()]
        if len({point.total for point in points}) < 2:
            return None
        is_advised = trial.saving > 0 or self.present < self.peak
        return CostCurve(
            capacity.code,
            capacity.name,
            capacity.unit,
            points,
            Point(float(self.present), float(bill.total)),
            Point(float(advised), float(trial.bill.total)) if is_advised else None,
            float(self.peak),
        )

    def _around_edges(self) -> list[Decimal]:
        """An edge may belong to the range below it or to the one above."""
        return [
            self.whole(edge) + n * self.step for edge in self.capacity.edges for n in (-1, 0, 1)
        ]

    def _best(self, values: Iterable[Decimal]) -> Decimal:
        return min(sorted(values), key=self.cost)
