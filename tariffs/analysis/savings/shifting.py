"""What moving some of the day's energy to the night is worth."""

from collections.abc import Iterator
from decimal import Decimal
from typing import TYPE_CHECKING

from tariffs.analysis.savings.findings import Advice, Change, no_saving
from tariffs.analysis.trials import Subject, Trial, advice_from, as_field, row_fields
from tariffs.display import number
from tariffs.hours import slots_of
from tariffs.inputs import given, typed_in_mega
from tariffs.operators.esbng import TransmissionSite, TransmissionTable
from tariffs.operators.otago import LineSite, LineTable
from tariffs.operators.rate_card import CardSite, RateCard
from tariffs.periods import YEAR_DAYS
from tariffs.usage.fields import TypedMonth

if TYPE_CHECKING:
    from tariffs.analysis.savings.loads import MeteredYear

DayTable = TransmissionTable | LineTable | RateCard
_NO_SAVING = "No saving from moving energy to the night"
_NO_ROOM = "The nights have no room for that much more energy without a higher peak."


def typed_shift_advice(subject: Subject, table: DayTable, percent: Decimal) -> Iterator[Advice]:
    site, share = subject.bill.site, percent / 100
    night_hours = 24 - Decimal(slots_of(table.day_start, table.day_end)[0].bit_count()) / 14
    change: Change | None
    if isinstance(site, LineSite):
        change = _line_change(site, share, night_hours)
    elif not isinstance(site, TransmissionSite | CardSite):
        return
    elif any(getattr(row, "total_kwh", None) is not None for row in site.months):
        return  # A month's total does not tell the day from the night.
    elif site.months and not subject.bill.energy_kwh:
        return  # A generator that imports nothing may leave its energy out.
    elif site.months:
        rows = [_month_fields(row, share, night_hours) for row in site.months]
        change = {"months": rows} if all(rows) else None
    else:
        change = _yearly_change(site, share, night_hours)
    if change is None:
        yield no_saving(_NO_SAVING, _NO_ROOM)
    elif change and (trial := subject.changed(change)):
        yield _advice(subject, table, percent, trial, "")


def metered_shift_advice(
    subject: Subject, table: DayTable, year: "MeteredYear", percent: Decimal, mic_kw: Decimal | None
) -> Iterator[Advice]:
    if not (day_kwh := year.day_kwh):
        return
    moved = year.shifted(percent, mic_kw)
    reached = round(moved.kwh * 100 / day_kwh, 1)
    remark = f" The energy moved is {number(moved.kwh, 0)} kWh."
    if reached >= round(percent, 1):
        reached = percent
    else:
        remark += " More cannot be moved without changing the peaks."
    if not moved.kwh:
        yield no_saving(_NO_SAVING, _NO_ROOM)
    elif moved.trial:
        yield _advice(subject, table, reached, moved.trial, remark)


def _advice(subject: Subject, table: DayTable, percent: Decimal, trial: Trial, more: str) -> Advice:
    amount = f"{number(percent)}%"
    if trial.saving <= 0:
        return no_saving(_NO_SAVING, f"Moving {amount} of day energy {subject.effect(trial)}.")
    text = f"This {subject.effect(trial)}. The day is {table.day_start} to {table.day_end}.{more}"
    title, label = f"Move {amount} of day energy to the night", f"{amount} moved to night"
    assumption = "It assumes the same total energy and the same peaks."
    return advice_from(trial, "day_to_night", "saving", title, text, assumption, label)


# Each of these gives None where the night's energy would not fit under the peak.


def _yearly_change(
    site: TransmissionSite | CardSite, share: Decimal, night_hours: Decimal
) -> Change | None:
    annual_mwh = typed_in_mega(site, "annual_mwh", "annual_kwh")
    if annual_mwh is None or not site.day_percent:
        return {}
    day_percent = site.day_percent * (1 - share)
    peak_mw = typed_in_mega(site, "peak_mw", "peak_kw")
    night_mwh = annual_mwh.value * (1 - day_percent / 100)
    if peak_mw and night_mwh > peak_mw.value * night_hours * YEAR_DAYS:
        return None
    return {"day_percent": as_field(day_percent)}


def _month_fields(row: TypedMonth, share: Decimal, night_hours: Decimal) -> Change | None:
    day, night = (given(row, f"{part}_mwh", f"{part}_kwh")[0] for part in ("day", "night"))
    per_mwh = {name: 1000 if name.endswith("_kwh") else 1 for name in (day, night)}
    moved_mwh = getattr(row, day) / per_mwh[day] * share
    night_mwh = getattr(row, night) / per_mwh[night] + moved_mwh
    peak_mw = typed_in_mega(row, "peak_mw", "peak_kw")
    if peak_mw and night_mwh > peak_mw.value * night_hours * row.month.span.days:
        return None
    return row_fields(row) | {
        day: as_field(getattr(row, day) * (1 - share)),
        night: as_field(night_mwh * per_mwh[night]),
    }


def _line_change(site: LineSite, share: Decimal, night_hours: Decimal) -> Change | None:
    days = {name: getattr(site, name) for name in given(site, "winter_day_kwh", "summer_day_kwh")}
    if not any(days.values()):
        return {}
    night_kwh = (site.night_kwh or 0) + sum(days.values()) * share
    limit_kva = site.max_demand_kva or site.negotiated_kva or site.kva
    if limit_kva and night_kwh > limit_kva * night_hours * YEAR_DAYS:
        return None
    change = {name: as_field(kwh * (1 - share)) for name, kwh in days.items()}
    return change | {"night_kwh": as_field(night_kwh)}
