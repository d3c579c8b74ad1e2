"""What every price may ask of a site's usage."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from decimal import Decimal
from typing import TYPE_CHECKING, NamedTuple

from tariffs.charges import Mend, Notice
from tariffs.errors import InputError
from tariffs.formulas import ZERO, Constant, Formula
from tariffs.hours import EVERY_HOUR, Hours
from tariffs.metering.options import Fuel, Use
from tariffs.periods import ONE_DAY, YEAR_DAYS, Month, Span, days_in
from tariffs.usage.days import Period, Periods, own_days, year_from
from tariffs.usage.fields import UsageFields
from tariffs.usage.levels import CapacitySteps, Level, Steps

if TYPE_CHECKING:
    from tariffs.metering.profile import Energy

USE_METER_DATA = "Meter data gives a closer price."
_ASSUMED_PEAK = Notice(
    "assumed_peak",
    "The peak demand is not known, so the agreed capacity stands in for it. The true charge may "
    "be lower.",
    mend=Mend("Type the peak", (("assume_peak", None),)),
)


class Part(NamedTuple):
    """The energy typed for some hours; None while its `field` is empty."""

    hours: Hours
    energy: Level | None
    field: str = ""


class SupplyPoint(NamedTuple):
    """A site as its usage sees it. `zone`, `day_hours` and `year` are those of its own table.

    `parts` are the year's energy where the operator has its own way of typing it. `shape` gives
    the hours of a total for which the site names none. With no `use`, a meter file may hold either
    direction.
    """

    site: UsageFields
    fuel: Fuel
    zone: str
    day_hours: Hours
    year: Span
    capacity: CapacitySteps
    has_term: bool = False
    use: Use | None = "demand"
    parts: Sequence[Part] = ()
    shape: str | None = None


class Load(NamedTuple):
    """Meter data to draw: `readings` × `scale` in `unit`, one each `step_s` from `start_s`.

    `limits` holds the capacity as (first reading, value) steps.
    """

    start_s: int
    step_s: int
    zone: str
    readings: "Energy"
    scale: float
    unit: str
    limit_label: str = ""
    limits: Sequence[tuple[int, float]] = ()


class Usage(ABC):
    """Energy and demand at the meter, for any days: those of the same calendar dates.

    `runs` are its own days; a yearly total has none. Without a contract, usage that `has_dates`
    is billed on them. `notices` grow as questions are answered, with whatever was assumed.
    """

    runs: tuple[Span, ...] = ()
    has_dates = False
    # Whether it tells one time of day from another, and one season from another.
    shows_hours = shows_seasons = True
    # Whether its day and night energy are given apart, for the point's `day_hours`.
    has_registers = False
    # Whether it is meter readings, on the clock of the point's zone; and what they have.
    has_clock = shows_peaks = has_export = has_reactive = False
    has_import = True
    meter_numbers: Sequence[str] = ()
    # Whether `meter_scale_to_year` can make a whole year of it.
    can_scale = False
    # The hours whose energy is not typed.
    missing: Sequence[Part] = ()

    def __init__(self, point: SupplyPoint, typed_peak: Level | None) -> None:
        self.point, self.typed_peak = point, typed_peak
        self.whole_year = Period("Year", point.year, point.year)
        self.notices: list[Notice] = []

    @abstractmethod
    def energy(
        self, period: Period, hours: Hours = EVERY_HOUR, unit: str = "kWh"
    ) -> Formula | None:
        """None where the days have no such hours."""

    def energies(self, periods: Periods, hours: Hours, unit: str) -> Sequence[Formula | None]:
        """The `energy` of each period."""
        return [self.energy(period, hours, unit) for period in periods]

    def peak(self, period: Period, hours: Hours = EVERY_HOUR, *, kva: bool = False) -> Level | None:
        """The highest half-hour or gas day; None where the usage cannot tell.

        With `kva`, reactive energy counts where it is known. A typed peak holds for all hours.
        """
        point = self.point
        if self.typed_peak or not (point.site.assume_peak and point.capacity):
            return self.typed_peak
        self.note(_ASSUMED_PEAK)
        return next(level for day, level in reversed(point.capacity) if day <= period.days.first)

    def energy_above(self, period: Period, limit: Level, unit: str = "kWh") -> Formula | None:
        """What was drawn above a limit in kW, MW or peak-day kWh; None where it cannot tell."""
        return None

    def excess_reactive(self, period: Period, free_share: Formula) -> Formula | None:
        """The kVArh above a share of each half-hour's kWh; None where it cannot tell."""
        return None

    def reactive_peak(self, period: Period, free_share: Formula) -> Formula | None:
        """The most kVAr above a share of the same half-hour's kW; None where it cannot tell."""
        return None

    def load(self, unit: str, power_factor: Formula, label: str, limits: Steps) -> Load | None:
        """The readings to draw, with a limit in the same unit; None where there are none."""
        return None

    def exported(self) -> "Usage":
        """Only where it `has_export`."""
        raise NotImplementedError

    def net_of_export(self, losses: Sequence[tuple[Hours, Formula | None]]) -> "Usage":
        """In each half-hour the import, with losses, less any export, and not below zero."""
        raise NotImplementedError

    def is_even(self, hours: Sequence[Hours]) -> bool:
        """Whether every day has the same energy within each of these hours, and the same peak."""
        return False

    def year_energy(self, hours: Hours = EVERY_HOUR) -> Formula | None:
        """All that there is, whichever days are billed."""
        return self.energy(self.whole_year, hours)

    def annual_energy(self) -> Formula:
        """The kWh that choose a band. Part of a year is scaled up, or its band would be too low."""
        kwh, days = self.year_energy() or ZERO, days_in(self.runs)
        return kwh * YEAR_DAYS / days if 0 < days < YEAR_DAYS else kwh

    def year_peak(self, *, kva: bool = False) -> Level | None:
        return self.peak(self.whole_year, kva=kva)

    def mean_kw(self, hours: Hours) -> Formula | None:
        """The year's average demand within some hours."""
        count = sum(hours.count(days) for days in self.own_days(self.whole_year))
        kwh = self.year_energy(hours)
        return kwh / Constant(Decimal(count) / 2) if kwh and count else None

    def by_month(self) -> dict[Month, Decimal]:
        """The kWh of each of twelve months, to show. What that assumes moves no price."""
        year = year_from(Month.of(self.runs[0].first)) if self.runs else self.point.year
        noted = len(self.notices)
        used = {month: self.energy(Period("", month.span, year)) for month in year.months}
        del self.notices[noted:]
        return {month: kwh.value if kwh else Decimal(0) for month, kwh in used.items()}

    def own_days(self, period: Period) -> tuple[Span, ...]:
        return own_days(period, self.runs) if self.runs else (period.days,)

    def own_month(self, period: Period) -> Month:
        """The month of the usage that stands for a billed month."""
        days = self.own_days(period) or self.own_days(with_day_before(period))
        return Month.of((days[0] if days else period.days).first)

    def require(self, hours: Hours, why: str) -> None:
        """Refuse to price hours whose energy is not typed."""
        for part in self.missing:
            if part.hours.meets(hours):
                raise self.point.site.needs(part.field, f"{why} Type it, or use a meter file.")

    def no_peak(self, period: Period, why: str) -> InputError:
        point = self.point
        why += " The meter's daily readings do not show it." * self.has_clock
        otherwise = "let the capacity stand in" if point.capacity else "use a half-hourly file"
        otherwise = "give a load factor" if point.fuel == "gas" else otherwise
        name = "mdq_kwh" if point.fuel == "gas" else "peak_kw"
        return point.site.needs(name, f"{why} Type it, or {otherwise}.")

    def note(self, notice: Notice) -> None:
        if notice not in self.notices:
            self.notices.append(notice)


def with_day_before(period: Period) -> Period:
    """For a 29 February on its own, which has no day in most usage."""
    return period.cut_to(Span(period.days.first - ONE_DAY, period.days.last))
