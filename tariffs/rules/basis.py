"""What a rule is, and what the rules of one table are reckoned on."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date

from tariffs.bands import Banded
from tariffs.charges import Charge, ChargeLine, Notice
from tariffs.display import number
from tariffs.formulas import Formula, greatest
from tariffs.hours import EVERY_HOUR, Hours
from tariffs.periods import Month
from tariffs.usage.base import USE_METER_DATA, Load, Usage
from tariffs.usage.days import BilledDays, Period, Periods
from tariffs.usage.levels import CapacitySteps, Level, Steps

# Some hours, cut wherever the loss factor changes, each piece with its factor.
Pieces = tuple[tuple[Hours, Formula | None], ...]
AT_THE_METER: Pieces = ((EVERY_HOUR, None),)


class Basis:
    """One site's usage and days on one table of a `network`, and what was noticed on the way.

    `power_factor` turns kW into kVA, unless `measures_kva` lets reactive readings do that.
    A factor that is the site's own overrides them.
    """

    def __init__(
        self,
        usage: Usage,
        days: BilledDays,
        network: str,
        power_factor: Formula,
        *,
        has_own_factor: bool = False,
        measures_kva: bool = False,
    ) -> None:
        self.usage, self.days, self.network = usage, days, network
        self.power_factor, self.has_own_factor = power_factor, has_own_factor
        self._measures_kva = measures_kva and not has_own_factor
        self.why = f"{network} is priced on it."
        self.notices: dict[str, Notice] = {}
        # What the excess charges found: each month's peak above the capacity, and in each unit
        # the highest of those below.
        self.over: dict[Month, Level] = {}
        self.under: dict[str, Level] = {}
        self.excess_is_measured = self.excess_is_unknown = False
        self._steps: dict[str, Steps] = {}
        self._asked: tuple[Periods, Pieces, str] | None = None
        self._energies: Sequence[Formula | None] = ()

    @property
    def levels(self) -> CapacitySteps:
        """Gas capacity that is not booked is the peak day."""
        usage, point = self.usage, self.usage.point
        if point.capacity:
            return point.capacity
        if point.fuel != "gas":
            raise point.site.needs("mic_kva", f"{self.why} It is in the connection agreement.")
        if (peak := usage.year_peak()) is None:
            raise usage.no_peak(usage.whole_year, self.why)
        return [(date.min, peak)]

    def capacity(self, unit: str) -> Steps:
        if unit not in self._steps:
            self._steps[unit] = [(day, self.to(unit, level)) for day, level in self.levels]
        return self._steps[unit]

    def guarded(self, capacity: Formula, unit: str) -> Formula:
        """A workbook can neither add an excess line nor read the meter again, so it must warn."""
        name = "the range of these excess charges"
        if self.excess_is_measured:
            return Banded(capacity, name, at_least=capacity.value, up_to=capacity.value)
        if self.under and len(self.levels) == 1:
            highest = max(self.to(unit, peak).value for peak in self.under.values())
            return Banded(capacity, name, at_least=min(highest, capacity.value))
        return capacity

    def energies(
        self, periods: Periods, pieces: Pieces, unit: str = "kWh"
    ) -> Sequence[Formula | None]:
        """Of each period. Neighbouring rules often ask the same, so the last answer is kept."""
        if self._asked == (periods, pieces, unit):
            return self._energies
        usage, totals = self.usage, None
        for hours, factor in pieces:
            if usage.missing and periods:
                usage.require(hours, self.why)
            used = usage.energies(periods, hours, unit)
            if factor:
                used = [energy and energy * factor for energy in used]
            if totals:
                used = [a + b if a and b else a or b for a, b in zip(totals, used, strict=True)]
            totals = used
        self._asked, self._energies = (periods, pieces, unit), totals or [None] * len(periods)
        return self._energies

    def peak(self, period: Period, pieces: Pieces, unit: str) -> Formula | None:
        peaks = []
        for hours, factor in pieces:
            if level := self.level(period, hours, unit):
                peak = self.to(unit, level)
                peaks.append(peak * factor if factor else peak)
        return greatest(*peaks) if peaks[1:] else peaks[0] if peaks else None

    def level(self, period: Period, hours: Hours, unit: str) -> Level | None:
        """The peak as it was given; None where the days have no such hours."""
        usage = self.usage
        if not hours.count(period.days):
            return None
        level = usage.peak(period, hours, kva=self._measures_kva and unit == "kVA")
        if level is None:
            raise usage.no_peak(period, self.why)
        if level is usage.typed_peak:
            self.assume("same_peak", "the peak given is taken to be reached in every month")
        if hours.tells_hours and not usage.shows_peaks:
            self.assume("peak_in_all_hours", "the peak given is taken to apply in all hours")
        return level

    def to(self, unit: str, level: Level) -> Formula:
        """The reader must know where a kVA rests on a power factor that is not the site's."""
        is_converted = (unit == "kVA") != (level.unit == "kVA")
        if is_converted and not (self.has_own_factor or "assumed_power_factor" in self.notices):
            what = f"one kVA is taken to be {number(self.power_factor.value)} kW"
            self.assume("assumed_power_factor", what, "")
        return level.to(unit, self.power_factor)

    def assume(self, code: str, what: str, remedy: str = USE_METER_DATA) -> None:
        if code not in self.notices:
            self.notices[code] = Notice(code, f"For {self.network}, {what}.", remedy=remedy)

    def load(self) -> Load | None:
        """The readings to draw, in the unit of the site's capacity."""
        point = self.usage.point
        levels = self.levels if point.capacity or self._steps else ()
        unit = levels[0][1].unit if levels else "kWh" if point.fuel == "gas" else "kW"
        limits = [(day, level.to(unit, self.power_factor)) for day, level in levels]
        return self.usage.load(unit, self.power_factor, "Capacity", limits)

    def findings(self, over_code: str = "over_capacity") -> Iterator[Notice]:
        if self.over:
            (peak, unit), count = max(self.over.values(), key=lambda p: p.kilo), len(self.over)
            months = next(iter(self.over)).name if count == 1 else f"{count} months"
            text = (
                f"Demand is above the capacity in {months}, reaching {number(peak.value, 3)} "
                f"{unit}. {self.network} charges for the excess."
            )
            remedy = ""
            if self.excess_is_unknown:
                text += " This price leaves out its charge on the energy above the capacity."
                remedy = "That needs meter data, or monthly figures for that energy."
            yield Notice(over_code, text, True, remedy)
        yield from self.notices.values()


@dataclass(frozen=True, eq=False)
class Rule(ABC):
    """One rate of a charge, for each `per`: a `day`, a `month` or a `year`."""

    charge: Charge
    rate: Formula
    unit: str = ""
    per: str = "day"

    @abstractmethod
    def lines(self, basis: Basis, period: Period) -> Iterable[ChargeLine]: ...

    def lines_in(self, basis: Basis, periods: Periods) -> Sequence[Iterable[ChargeLine]]:
        """The lines of each period. A rule may work them out together."""
        return [self.lines(basis, period) for period in periods]

    def is_monthly(self, usage: Usage) -> bool:
        """Yearly figures give one line for a charge that does not depend on the month."""
        return self.per == "month" or (self.per == "day" and bool(usage.runs))

    def on_level(self, basis: Basis, period: Period, level: Formula) -> ChargeLine:
        """On so many kVA, kW or peak-day kWh. Days go into the quantity, others into the rate."""
        if self.per == "day":
            level, rate = level * period.days.days, self.rate
        else:
            rate = basis.days.share(self.rate, self.per, period.days)
        return ChargeLine(self.charge, period.name, level, rate, period.days)


def lines_of(rules: Sequence[Rule], basis: Basis) -> list[ChargeLine]:
    """What is charged by the run of days, then each month, in the order of the rules."""
    days = basis.days
    periods = (*days.runs, *days.months)
    found: list[list[ChargeLine]] = [[] for _ in periods]
    # Last rule first: a capacity's line must know what the excess charges found.
    for rule in reversed(rules):
        first = len(days.runs) if rule.is_monthly(basis.usage) else 0
        for index, lines in enumerate(
            rule.lines_in(basis, days.months if first else days.runs), first
        ):
            found[index][:0] = lines
    return [line for lines in found for line in lines]
