"""The curve of a site's cost against its MIC. Every point is a run of the pricing."""

from decimal import Decimal
from typing import NamedTuple

from tariffs.analysis.savings.sizing import Sizing
from tariffs.analysis.trials import rounded_up

_STEPS = 12
_FROM, _TO = Decimal("0.8"), Decimal("1.15")


class Point(NamedTuple):
    mic: float
    total: float


class MicCurve(NamedTuple):
    """The MICs and the `peak` are in `unit`. `advised` is None where the MIC may stay."""

    unit: str
    points: list[Point]
    present: Point
    advised: Point | None
    peak: float


def mic_curve(sizing: Sizing) -> MicCurve | None:
    """None where the site gives no MIC, or its MIC changes no charge."""
    if not (sizing.history_kw and sizing.cheapest):
        return None

    def point(kw: Decimal, total: Decimal) -> Point:
        return Point(float(kw / sizing.kw_per_unit), float(total))

    advised_kw, advised = sizing.cheapest
    marks = [sizing.present_kw, advised_kw, sizing.peak_kw]
    # Typed figures do not tell the energy above a lower MIC, so its cost is not known.
    low_kw = min(marks)
    if sizing.subject.entry.meter is not None:
        savings = {kw: trial.saving for kw, trial in sizing.tried.items() if trial}
        low_kw = min(low_kw, max(savings, key=savings.__getitem__)) * _FROM
    low_kw, high_kw = max(low_kw, sizing.lowest_allowed_kw), rounded_up(max(marks) * _TO)
    wanted = {rounded_up(low_kw + (high_kw - low_kw) * n / _STEPS) for n in range(_STEPS + 1)}
    wanted |= {*marks, *sizing.tried, *_bends_kw(sizing)}
    trials = [(kw, sizing.at(kw)) for kw in sorted(wanted) if low_kw <= kw <= high_kw]
    points = [point(kw, trial.bill.total) for kw, trial in trials if trial]
    is_charged = sizing.schedule and sizing.schedule.charges_capacity_by_mw
    if len({each.total for each in points}) < 2 and not is_charged:
        return None
    is_advised = advised.saving > 0 or sizing.present_kw < sizing.peak_kw
    return MicCurve(
        sizing.unit,
        points,
        point(sizing.present_kw, sizing.subject.bill.total),
        point(advised_kw, advised.bill.total) if is_advised else None,
        float(sizing.peak_kw / sizing.kw_per_unit),
    )


def _bends_kw(sizing: Sizing) -> list[Decimal]:
    """Where the curve bends or jumps, so that the straight lines between its points are close."""
    bends = [kw + step for kw in (*sizing.steps_kw, sizing.threshold_kw) for step in (-1, 0) if kw]
    for table in sizing.tables[:1]:
        by_share = sizing.peak_kw * 100 / (table.floor_percent or 1)
        bends.append(min(by_share, sizing.peak_kw + table.floor_margin_mw * 1000))
    return [rounded_up(kw) for kw in bends]
