"""Usage typed by the month or by the year."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from tariffs.charges import Notice
from tariffs.errors import InputError
from tariffs.fields import describe, needed
from tariffs.formulas import ZERO, Formula, added, converted
from tariffs.hours import ALL_SLOTS, Slots, half_hours_in, slots_of
from tariffs.operators.esbng.connection import Losses
from tariffs.operators.esbng.site import TransmissionSite, TypedMonth
from tariffs.operators.esbng.table import TransmissionTable
from tariffs.operators.esbng.usage import Peak
from tariffs.operators.months import BilledMonth, check_months
from tariffs.operators.sites import given, typed, typed_in_mega
from tariffs.periods import Month, Span

YEARLY_FIELDS = ("annual_mwh", "annual_kwh", "day_percent", "peak_mw", "peak_kw")
_WEEK = ALL_SLOTS[0]
_SPREAD = Notice(
    "spread_by_days",
    "The yearly figures are spread over the months by their days, with the same peak in each. "
    "Monthly figures or meter data give a closer price.",
)
_EVEN_HOURS = Notice(
    "spread_by_hours",
    "A charge has its own hours, so the typed day and night energy is taken as even within the "
    "day and within the night. Meter data gives a closer price.",
)


class _Figures(NamedTuple):
    """Energy for a run of `days` days, or (None) for the billed days of its own month."""

    day_mwh: Formula
    night_mwh: Formula
    total_mwh: Formula
    day_with_losses: Formula
    night_with_losses: Formula
    total_with_losses: Formula
    peak: Peak | None
    days: int | None = None
    excess_mwh: Formula | None = None
    non_firm_mwh: Formula | None = None


class TypedUsage:
    """Day energy and the peak take the day loss factor, night energy the night factor."""

    shows_peaks = False

    def __init__(
        self,
        site: TransmissionSite,
        table: TransmissionTable,
        losses: Losses | None,
        only_exports: bool = False,
    ) -> None:
        self.notices: list[Notice] = []
        self._losses, self._is_yearly = losses, not site.months
        self._only_exports = only_exports
        self._day_week = slots_of(table.day_start, table.day_end)[0]
        if site.months:
            self._figures = self._by_month(site)
        else:
            self._figures = self._by_year(site, Month.of(table.valid_from))
        self.months: Sequence[Month] = tuple(self._figures)

    def is_even(self, hours: Sequence[Slots]) -> bool:
        return self._is_yearly and all(set(slots) in ({_WEEK}, {self._day_week}) for slots in hours)

    def at_meter_mwh(self, month: BilledMonth) -> Formula:
        figures = self._figures[month.source]
        return _for_billed_days(figures.total_mwh, figures, month)

    def energy_mwh(self, month: BilledMonth, slots: Slots) -> Formula | None:
        figures, week = self._figures[month.source], slots[month.source.number - 1]
        if not week or figures.total_mwh is ZERO:
            return None
        if week == _WEEK:
            energy = figures.total_with_losses
        elif week == self._day_week:
            energy = figures.day_with_losses
        else:
            energy = self._within(week, figures, month.days)
        return _for_billed_days(energy, figures, month)

    def peak(self, month: BilledMonth, days: Span) -> Peak | None:
        return self._figures[month.source].peak

    def excess_mwh(self, month: BilledMonth, days: Span, mic_mw: Formula) -> Formula | None:
        # Typed for the month as a whole, so it is charged with the month's first MIC only.
        figures = self._figures[month.source]
        if figures.excess_mwh is None or days.first != month.days.first:
            return None
        return _for_billed_days(figures.excess_mwh, figures, month)

    def non_firm_mwh(self, month: BilledMonth, shallow_mw: Formula) -> Formula | None:
        figures = self._figures[month.source]
        return figures.non_firm_mwh and _for_billed_days(figures.non_firm_mwh, figures, month)

    def _within(self, week: int, figures: _Figures, days: Span) -> Formula:
        parts = []
        for energy, own in (
            (figures.day_with_losses, self._day_week),
            (figures.night_with_losses, _WEEK & ~self._day_week),
        ):
            if week & own == own:
                parts.append(energy)
            elif week & own:
                parts.append(energy * half_hours_in(week & own, days) / half_hours_in(own, days))
                if _EVEN_HOURS not in self.notices:
                    self.notices.append(_EVEN_HOURS)
        return added(parts)

    def _with_losses(self, day: Formula, night: Formula, peak: Formula | None) -> _Figures:
        total, losses = day + night, self._losses
        if losses is None:
            return _Figures(
                day, night, total, day, night, total, Peak(peak, peak) if peak else None
            )
        more_day, more_night = day * losses.day, night * losses.night
        peaks = Peak(peak, peak * losses.day) if peak else None
        return _Figures(day, night, total, more_day, more_night, more_day + more_night, peaks)

    def _by_month(self, site: TransmissionSite) -> dict[Month, _Figures]:
        for name in given(site, *YEARLY_FIELDS):
            raise InputError(
                f"{describe(TransmissionSite)[name].label} and monthly figures are both given. "
                "Keep one of them.",
                name,
            )
        check_months(site.months)
        figures = {}
        for index, row in enumerate(site.months):
            period = str(row.month)
            day = typed_in_mega(row, "day_mwh", "day_kwh", period)
            night = typed_in_mega(row, "night_mwh", "night_kwh", period)
            peak = typed_in_mega(row, "peak_mw", "peak_kw", period)
            if self._only_exports:
                day, night, peak = day or ZERO, night or ZERO, peak or ZERO
            if day is None or night is None:
                which = "day" if day is None else "night"
                raise InputError(
                    f"The {which} energy for {row.month.name} is needed. Type it, or 0 for none.",
                    f"months.{index}.{which}_mwh",
                    missing=True,
                )
            figures[row.month] = self._with_losses(day, night, peak)
            if row.excess_mwh is not None or row.non_firm_mwh is not None:
                figures[row.month] = figures[row.month]._replace(
                    excess_mwh=typed(row, "excess_mwh", period),
                    non_firm_mwh=typed(row, "non_firm_mwh", period),
                )
        return dict(sorted(figures.items()))

    def _by_year(self, site: TransmissionSite, first: Month) -> dict[Month, _Figures]:
        months, year_days = _year_from(first)
        annual, peak = (
            typed_in_mega(site, "annual_mwh", "annual_kwh"),
            typed_in_mega(site, "peak_mw", "peak_kw"),
        )
        if annual is None or self._only_exports:
            # A generator that imports nothing.
            return dict.fromkeys(months, _Figures(*(ZERO,) * 6, Peak(ZERO, ZERO)))
        if (day_percent := typed(site, "day_percent")) is None:
            raise needed(TransmissionSite, "day_percent", "Type the share used in Day Hours.")
        self.notices.append(_SPREAD)
        if 0 < day_percent.value <= 1:
            text = f"Only {day_percent.value}% of the energy is used by day. Check that figure."
            self.notices.append(Notice("check_figures", text, warning=True))
        day = converted(annual * day_percent / 100)
        figures = self._with_losses(day, converted(annual - day), peak)._replace(days=year_days)
        if self._losses is None:
            figures = figures._replace(total_with_losses=annual)
        return dict.fromkeys(months, figures._replace(total_mwh=annual))


def has_import(row: TypedMonth) -> bool:
    return any((row.day_mwh, row.day_kwh, row.night_mwh, row.night_kwh, row.peak_mw, row.peak_kw))


@lru_cache(maxsize=64)
def _year_from(first: Month) -> tuple[tuple[Month, ...], int]:
    months = tuple(first.plus(n) for n in range(12))
    return months, sum(month.span.days for month in months)


def _for_billed_days(energy: Formula, figures: _Figures, month: BilledMonth) -> Formula:
    if figures.days:
        return energy * month.days.days / figures.days
    return month.part_of(energy)
