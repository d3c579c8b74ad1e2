"""Usage from typed totals. They stay formulas over their inputs, so that a workbook stays live."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from tariffs.charges import Mend, Notice
from tariffs.errors import InputError
from tariffs.formulas import Constant, Formula, Input, added, constant, greatest
from tariffs.hours import EVERY_HOUR, Hours, common
from tariffs.periods import Month, Span, days_in
from tariffs.usage.base import USE_METER_DATA, Part, SupplyPoint, Usage
from tariffs.usage.days import Period
from tariffs.usage.levels import Level
from tariffs.usage.shapes import EVEN, SHAPES, Spread

_BY_DAYS = Notice(
    "spread_by_days", "Use is taken to be even from day to day.", remedy=USE_METER_DATA
)
_BY_HOURS = Notice(
    "spread_by_hours",
    "Use is taken to be even through the day, and even through the night.",
    remedy=USE_METER_DATA,
)
_AROUND_THE_CLOCK = Notice(
    "spread_by_hours",
    "The price depends on the time of day, and use is taken to be even around the clock.",
    warning=True,
    remedy="Say what kind of business it is, or use meter data.",
    mend=Mend("Choose the kind of business", action="field:load_shape"),
)
_BY_SEASON = Notice("spread_by_days", "Within each bill, gas is spread by the winter share.")


class Total:
    """The energy of some `days`, or (None) of any year. Its `parts` hold each hour once.

    `whole` is their sum, where that is what was typed.
    """

    __slots__ = ("_figures", "days", "hours", "parts", "whole")

    def __init__(
        self, days: Span | None, parts: Sequence[Part], whole: Level | None = None
    ) -> None:
        self.days, self.whole = days, whole
        self.parts = [(part.hours, part.energy) for part in parts if part.energy]
        self.hours = tuple([hours for hours, _ in self.parts])
        self._figures: dict[tuple[int | None, str], Formula] = {}

    def figure(self, part: int | None, unit: str) -> Formula:
        """One part, or (None) all of them."""
        if (figure := self._figures.get((part, unit))) is None:
            if level := self.whole if part is None else self.parts[part][1]:
                figure = level.to(unit)
            else:
                figure = added(self.figure(n, unit) for n in range(len(self.parts)))
            self._figures[part, unit] = figure
        return figure


class _Cut(NamedTuple):
    """How much of a total's `part` is wanted: `times` / `over`, or all of it."""

    part: int | None
    times: Formula | None = None
    over: Formula = constant(100)
    assumed: Notice | None = None


class TypedUsage(Usage):
    """`month_peaks` go by the month's number. `above` is the energy typed as above the capacity."""

    month_peaks: Mapping[int, Level | None] = {}
    above: "TypedUsage | None" = None

    def __init__(
        self,
        point: SupplyPoint,
        totals: Sequence[Total],
        runs: tuple[Span, ...] = (),
        spread: Spread = EVEN,
    ) -> None:
        super().__init__(point, None)
        self.totals, self.runs, self.spread = totals, runs, spread
        self._yearly = totals[0] if totals and not runs and totals[0].parts else None
        self._touched: dict[Period, list[tuple[Total, tuple[Span, ...]]]] = {}

    def energy(
        self, period: Period, hours: Hours = EVERY_HOUR, unit: str = "kWh"
    ) -> Formula | None:
        if self._yearly and hours is EVERY_HOUR and period.days == period.year:
            return self._yearly.figure(None, unit)
        terms = []
        for total, days in self._touching(period):
            whole = total.days or period.year
            for part, times, over, assumed in _cuts(total.hours, hours, days, whole, self.spread):
                figure = total.figure(part, unit)
                terms.append(figure * times / over if times else figure)
                if assumed and assumed not in self.notices:
                    self.notices.append(assumed)
        return added(terms) if terms else None

    def peak(self, period: Period, hours: Hours = EVERY_HOUR, *, kva: bool = False) -> Level | None:
        if self.month_peaks:
            numbers = {month.number for month in period.days.months}
            peaks = [peak for number, peak in self.month_peaks.items() if number in numbers]
            if (known := [peak for peak in peaks if peak]) and len(known) == len(peaks):
                unit = known[0].unit
                return (
                    Level(greatest(*(p.to(unit) for p in known)), unit) if known[1:] else known[0]
                )
        return super().peak(period)

    def energy_above(self, period: Period, limit: Level, unit: str = "kWh") -> Formula | None:
        # Typed for a month as a whole, so it is charged with the month's first capacity only.
        days = period.days
        if self.above is None:
            return None
        if any(Month.of(day) == Month.of(days.first) for day, _ in self.point.capacity[1:]):
            month = Month.of(days.first).span.overlap(self.point.site.supplied) or days
            return (
                self.above.energy(period.cut_to(month), unit=unit)
                if days.first == month.first
                else None
            )
        return self.above.energy(period, unit=unit)

    def is_even(self, hours: Sequence[Hours]) -> bool:
        own = [each for total in self.totals for each in total.hours]
        return not self.runs and self.spread == EVEN and all(h.is_daily for h in (*own, *hours))

    def no_peak(self, period: Period, why: str) -> InputError:
        month, site = self.own_month(period), self.point.site
        if month.number not in self.month_peaks:
            return super().no_peak(period, why)
        row = [*self.month_peaks].index(month.number)
        name = "peak_mw" if site.usual_fields.get("peak_kw") == "peak_mw" else "peak_kw"
        text = f"The peak demand for {month.name} is needed. {why} Type it, or use a meter file."
        return InputError(text, f"months.{row}.{name}", missing=True)

    def _touching(self, period: Period) -> list[tuple[Total, tuple[Span, ...]]]:
        """The totals that have some of the period's days, each with those days."""
        if not self.runs:
            return [(total, (period.days,)) for total in self.totals]
        if (found := self._touched.get(period)) is None:
            own = self.own_days(period)
            found = self._touched[period] = [
                (total, days)
                for total in self.totals
                if total.days and (days := tuple(filter(None, map(total.days.overlap, own))))
            ]
        return found


@lru_cache(maxsize=16384)
def _cuts(
    parts: tuple[Hours, ...], hours: Hours, days: tuple[Span, ...], whole: Span, spread: Spread
) -> tuple[_Cut, ...]:
    cuts = [cut for n, own in enumerate(parts) if (cut := _cut(n, own, hours, days, whole, spread))]
    if len(cuts) == len(parts) > 1 and len({cut[1:] for cut in cuts}) == 1:
        return (cuts[0]._replace(part=None),)
    return tuple(cuts)


def _cut(
    part: int, own: Hours, hours: Hours, days: tuple[Span, ...], whole: Span, spread: Spread
) -> _Cut | None:
    if not _weight(EVEN, own, hours, days):
        return None
    slots = common(own.slots, hours.slots)
    cuts_months = any(
        week & other not in (0, week) for week, other in zip(own.slots, slots, strict=True)
    )
    if not (cuts_months or hours.holidays):
        spread = spread.over_days
    if not spread.weight(own.slots, whole):
        spread = EVEN  # A summer bill with gas on it, at a winter share of 100%.
    inside, everything = (
        _weight(spread, own, hours, days),
        _weight(spread, own, EVERY_HOUR, [whole]),
    )
    if inside == everything:
        return _Cut(part)
    if spread != EVEN:
        of = f" of the energy {own.words}" if own.words else ""
        label = f"Typical share{of}: {hours.words or 'all hours'}"
        share = Input(inside * 100 / everything, label, "%", " and ".join(map(str, days)))
        return _Cut(
            part,
            share,
            assumed=_typical(spread.shape, spread.is_for_hours) if spread.shape else _BY_SEASON,
        )
    assumed = _BY_DAYS
    if cuts_months:
        assumed = _BY_HOURS if own.tells_hours else _AROUND_THE_CLOCK
    count = days_in(days)
    if inside * whole.days == everything * count:
        return _Cut(part, constant(count), constant(whole.days), assumed)
    return _Cut(part, Constant(inside / 2), Constant(everything / 2), assumed)


def _weight(spread: Spread, own: Hours, hours: Hours, days: Sequence[Span]) -> Decimal:
    """In proportion to a part's energy within some hours of some days."""

    def within(way: Spread, wanted: Hours, span: Span) -> Decimal:
        weights = (
            way.weight(common(mine, theirs), piece)
            for mine, run in own.slots_on(span)
            for theirs, piece in wanted.slots_on(run)
        )
        return sum(weights, Decimal(0))

    if not spread.is_for_hours:
        return sum([within(spread, hours, span) for span in days], Decimal(0))
    months = (part for span in days for _, part in span.by_month)
    shares = (
        within(EVEN, EVERY_HOUR, each) * shaped / within(spread, EVERY_HOUR, each)
        for each in months
        if (shaped := within(spread, hours, each))
    )
    return sum(shares, Decimal(0))


def _typical(shape: str, is_for_hours: bool) -> Notice:
    over = "hours" if is_for_hours else "hours and seasons"
    text = (
        f"Use is spread over the {over} by a shape that is typical of the trade "
        f"({SHAPES[shape].lower()}; from BDEW's standard load profiles), not measured at the site."
    )
    return Notice("typical_shape", text, remedy=USE_METER_DATA)
