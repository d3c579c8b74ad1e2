"""What moving some energy out of the dear hours is worth."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Any

from tariffs.analysis.savings.findings import Advice, advice_from, no_saving
from tariffs.analysis.trials import Subject, Trial
from tariffs.display import number
from tariffs.fields import Model
from tariffs.formulas import ZERO, Constant, Formula
from tariffs.hours import EVERY_HOUR, Hours
from tariffs.inputs import given
from tariffs.operators.adjustables import Change, DearHours
from tariffs.operators.advice import as_field, row_fields, scaled
from tariffs.usage.base import Usage
from tariffs.usage.days import Period
from tariffs.usage.totals import TypedUsage


def shift_advice(
    subject: Subject, dear: DearHours, percent: Decimal, limit_kw: Decimal | None
) -> Iterator[Advice]:
    """`limit_kw` is the agreed capacity, above which nothing is moved."""
    usage, remark = subject.bill.usage, ""
    dear_kwh = usage.year_energy(dear.hours) if usage.shows_hours else None
    if not (dear_kwh and dear_kwh.value):
        return
    if isinstance(usage, TypedUsage):
        trial = _typed(subject, usage, dear.hours, percent / 100)
        fits = not trial or _fits(trial.bill.usage, dear.hours.others, limit_kw)
    elif usage.shows_peaks:
        from tariffs.analysis.savings.loads import Readings

        trial, kwh, _ = Readings(subject).shifted(percent, dear.hours, limit_kw)
        fits, remark = bool(kwh), f" The energy moved is {number(kwh, 0)} kWh."
        if (reached := round(kwh * 100 / dear_kwh.value, 1)) < round(percent, 1):
            percent, remark = reached, f"{remark} More cannot be moved without changing the peaks."
    else:
        return
    amount, nothing = f"{number(percent)}%", f"No saving from moving energy to {dear.to}"
    if not fits:
        yield no_saving(nothing, "There is no room for that much more without a higher peak.")
    elif trial and trial.saving <= 0:
        yield no_saving(nothing, f"Moving {amount} of {dear.name} energy {subject.effect(trial)}.")
    elif trial:
        title = f"Move {amount} of {dear.name} energy to {dear.to}"
        text = f"This {subject.effect(trial)}. {dear.extent}{remark}"
        assumption = "It assumes the same total energy and the same peaks."
        if subject.bill.has_notice("typical_shape"):
            assumption += " The energy in those hours comes from a typical shape, not the meter."
        label = f"{amount} moved to {dear.to}"
        yield advice_from(trial, "day_to_night", "saving", title, text, assumption, label)


def _typed(subject: Subject, usage: TypedUsage, dear: Hours, share: Decimal) -> Trial | None:
    """In the site's own fields where they tell the dear hours, so that it can be applied."""
    if dear == usage.point.day_hours and (change := _change(subject.bill.site, usage, share)):
        return subject.changed(change)
    return subject.changed({}, _Shifted(usage, dear, share))


def _change(site: Model, usage: Usage, share: Decimal) -> Change:
    change = scaled(site, ["day_percent"], 1 - share)
    change |= _moved(site, ["annual_day_kwh"], ["annual_night_kwh"], share)
    own = [part for part in usage.point.parts if part.field in vars(site)]
    by_day = [part.field for part in own if not part.hours.meets(usage.point.day_hours.others)]
    change |= _moved(site, by_day, [part.field for part in own if part.field not in by_day], share)
    for name in given(site, "months", "bills"):
        rows = getattr(site, name)
        moved = [_moved(r, ["day_kwh", "day_mwh"], ["night_kwh", "night_mwh"], share) for r in rows]
        if all(moved):
            change[name] = [row_fields(row) | new for row, new in zip(rows, moved, strict=True)]
    return change


def _moved(
    record: Model, days: Sequence[str], nights: Sequence[str], share: Decimal
) -> dict[str, Any]:
    def in_kwh(name: str) -> int:
        return 1000 if name.endswith("_mwh") else 1

    if not ((days := given(record, *days)) and nights):
        return {}
    night, values = (given(record, *nights) or nights)[0], vars(record)
    kwh = sum(values[name] * in_kwh(name) for name in days) * share
    change = {name: as_field(values[name] * (1 - share)) for name in days}
    return change | {night: as_field((values[night] or 0) + kwh / in_kwh(night))}


def _fits(usage: Usage, hours: Hours, limit_kw: Decimal | None) -> bool:
    """Whether these hours can hold their energy under the peak, or else under the capacity."""
    year = usage.whole_year
    months = [days for _, days in year.days.by_month]
    for period in map(year.cut_to, months) if usage.runs else [year]:
        kwh, peak = usage.energy(period, hours), usage.peak(period)
        count = sum(hours.count(days) for days in usage.own_days(period))
        if kwh and (most_kw := peak.kilo if peak else limit_kw) and kwh.value > most_kw * count / 2:
            return False
    return True


class _Shifted(TypedUsage):
    """A share of the dear hours' energy is spread evenly over the other hours of the same days."""

    def __init__(self, usage: TypedUsage, dear: Hours, share: Decimal) -> None:
        vars(self).update(vars(usage), notices=list(usage.notices))
        self._dear, self._share = dear, Constant(share)

    def energy(
        self, period: Period, hours: Hours = EVERY_HOUR, unit: str = "kWh"
    ) -> Formula | None:
        energy, dear = super().energy, self._dear
        if (before := energy(period, hours, unit)) is None:
            return None
        inside, outside = (
            sum(each.count(days) for days in self.own_days(period))
            for each in (hours.within(dear.others), dear.others)
        )
        if not outside:
            return before
        moved_in = (energy(period, dear, unit) or ZERO) * inside / outside
        moved_out = energy(period, hours.within(dear), unit) or ZERO
        return before + (moved_in - moved_out) * self._share
