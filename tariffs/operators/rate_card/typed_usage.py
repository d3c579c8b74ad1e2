"""Usage typed by the year or by the month. Each figure is taken as even over its own hours."""

from collections.abc import Sequence
from decimal import Decimal
from functools import lru_cache

from tariffs.charges import Notice
from tariffs.display import number
from tariffs.errors import InputError
from tariffs.fields import describe, needed
from tariffs.formulas import Constant, Formula, added
from tariffs.hours import ALL_SLOTS, Slots, half_hours_in
from tariffs.operators.months import BilledMonth, check_months
from tariffs.operators.rate_card.figures import (
    ENERGY_FIELDS,
    PEAK_FIELDS,
    Figures,
    Share,
    filled,
    first_field,
    month_figures,
    typed_peak,
    year_figures,
)
from tariffs.operators.rate_card.table import RateCard
from tariffs.operators.rate_card.usage import Level
from tariffs.operators.sites import Site, only_one
from tariffs.operators.tables import Table
from tariffs.periods import LEAP_YEAR_DAYS, Month, Span

_OTAGO_FIELDS = ("winter_day_kwh", "summer_day_kwh", "night_kwh")
_CLOSER = "Meter data gives a closer price."


class TypedUsage:
    """Yearly figures are for `year`."""

    def __init__(self, site: Site, home: Table, card: RateCard, year: Span) -> None:
        self.notices: list[Notice] = []
        self._site, self._card, self._year = site, card, year
        self._rows = getattr(site, "months", ())
        self.is_yearly = not self._rows
        if self.is_yearly:
            first, figures = Month.of(year.first), year_figures(site, home)
            self._figures = {first.plus(n): figures for n in range(12)}
        else:
            self._figures = self._by_month(home)
        self.months: Sequence[Month] = tuple(sorted(self._figures))

    def require_energy(self) -> None:
        if self._figures[self.months[0]].shares:
            return
        site, fields = self._site, describe(type(self._site))
        names = [name for name in _OTAGO_FIELDS if name in fields and not filled(site, name)]
        usual = ("aq_kwh",) if self._card.fuel == "gas" else ("annual_kwh",)
        remedy = f"{self._card.tariff} is priced on it. Type it, or use a meter file."
        raise needed(type(site), first_field(site, *names, *usual), remedy)

    def energy_kwh(self, period: BilledMonth, slots: Slots) -> Formula | None:
        shares = self._figures[period.source].shares
        parts = [part for share in shares if (part := self._within(share, period, slots))]
        return added(parts) if parts else None

    def peak(self, month: BilledMonth, slots: Slots) -> Level | None:
        if not _half_hours(slots, ALL_SLOTS, month.days):
            return None
        if (peak := self._figures[month.source].peak) is None:
            raise self._no_peak(month.source)
        is_gas = self._card.fuel == "gas"
        if self.is_yearly or is_gas:
            self._assume("same_peak", "the typed peak is taken to be reached in every month")
        if slots[month.source.number - 1] != ALL_SLOTS[0]:
            self._assume("peak_in_all_hours", "the typed peak is taken to apply in all hours")
        return peak

    def year_peak(self) -> Level:
        if (peak := self._figures[self.months[0]].peak) is None:
            raise self._no_peak(self.months[0])
        return peak

    def excess_kwh(self, month: BilledMonth, days: Span, limit: Formula) -> Formula | None:
        # Typed for the month as a whole, so it is charged with the month's first capacity only.
        excess = self._figures[month.source].excess_kwh
        if excess is None:
            return None
        return month.part_of(excess) if days.first == month.days.first else excess * 0

    def _within(self, share: Share, period: BilledMonth, slots: Slots) -> Formula | None:
        days, whole = period.days, self._year if self.is_yearly else period.days
        inside = _half_hours(share.slots, slots, days)
        if not inside:
            return None
        kwh = share.kwh if self.is_yearly else period.part_of(share.kwh)
        everything = _half_hours(share.slots, ALL_SLOTS, whole)
        if inside == everything:
            return kwh
        if _cuts_the_week(share.slots, slots):
            hours = "around the clock" if share.slots == ALL_SLOTS else "over its own hours"
            what = f"each typed energy figure is spread evenly {hours}"
            self._assume("spread_by_hours", what, warning=share.slots == ALL_SLOTS)
        else:
            self._assume("spread_by_days", "the year's energy is spread evenly over its days")
        if inside * whole.days == everything * days.days:
            return kwh * days.days / whole.days
        return kwh * _hours(inside) / _hours(everything)

    def _assume(self, code: str, what: str, *, warning: bool = False) -> None:
        if all(notice.code != code for notice in self.notices):
            text = f"For {self._card.network}, {what}. {_CLOSER}"
            self.notices.append(Notice(code, text, warning))

    def _by_month(self, home: Table) -> dict[Month, Figures]:
        site, is_gas = self._site, self._card.fuel == "gas"
        yearly = (*ENERGY_FIELDS, "load_factor_percent", *(() if is_gas else PEAK_FIELDS))
        for name in filled(site, *yearly):
            if name != "months":
                only_one(site, "months", name)
        check_months(self._rows)
        figures = {row.month: month_figures(row, n, home) for n, row in enumerate(self._rows)}
        if is_gas:
            peak = typed_peak(site)
            return {month: each._replace(peak=peak) for month, each in figures.items()}
        return figures

    def _no_peak(self, month: Month) -> InputError:
        site, remedy = (
            self._site,
            f"{self._card.tariff} is priced on it. Type it, or use a meter file.",
        )
        if self._card.fuel == "gas":
            return needed(type(site), "mdq_kwh", remedy)
        if self.is_yearly:
            return needed(type(site), first_field(site, "peak_kw", "max_demand_kva"), remedy)
        index = [row.month for row in self._rows].index(month)
        text = f"The peak demand for {month.name} is needed. {remedy}"
        return InputError(text, f"months.{index}.peak_kw", missing=True)

    def doubts(self) -> list[Notice]:
        """Figures that cannot all be right, as when kWh are typed as MWh."""
        notices = []
        day_percent = getattr(self._site, "day_percent", None)
        if day_percent and day_percent <= 1:
            text = f"Only {day_percent}% of the energy is used by day. Check that figure."
            notices.append(Notice("check_figures", text, warning=True))
        if percent := getattr(self._site, "load_factor_percent", None):
            text = f"The peak day is estimated from a load factor of {number(percent)}%."
            notices.append(Notice("estimated_peak", text, warning=percent <= 1))
        if any(
            _is_impossible(LEAP_YEAR_DAYS if self.is_yearly else month.span.days, figures)
            for month, figures in self._figures.items()
        ):
            text = "The energy does not fit the peak. Check the figures and their units."
            notices.append(Notice("check_figures", text, warning=True))
        return notices


def _is_impossible(days: int, figures: Figures) -> bool:
    if not figures.peak or not figures.shares:
        return False
    (peak, unit), kwh = figures.peak, sum(share.kwh.value for share in figures.shares)
    kilo = peak.value * (1000 if "MW" in unit else 1)
    if unit.startswith("peak-day"):
        return kwh > kilo * days or (days > 31 and kwh < kilo)
    return kwh > kilo * (24 * days + 1)


def _hours(half_hours: int) -> Formula:
    return Constant(Decimal(half_hours) / 2)


@lru_cache(maxsize=4096)
def _half_hours(one: Slots, other: Slots, days: Span) -> int:
    """Those of `days` that are in both."""
    return sum(
        half_hours_in(one[month.number - 1] & other[month.number - 1], part)
        for month in days.months
        if (part := month.span.overlap(days))
    )


@lru_cache(maxsize=1024)
def _cuts_the_week(share: Slots, slots: Slots) -> bool:
    return any(own & week not in (0, own) for own, week in zip(share, slots, strict=True))
