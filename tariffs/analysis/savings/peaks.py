"""The peaks that set a charge, and what trimming them is worth."""

from collections.abc import Iterator
from decimal import Decimal
from typing import TYPE_CHECKING

from tariffs.analysis.savings.findings import Advice, Change, no_saving
from tariffs.analysis.trials import (
    Subject,
    Trial,
    advice_from,
    as_field,
    row_fields,
)
from tariffs.display import counted, number
from tariffs.fields import Model, describe
from tariffs.operators.esbng import TransmissionSite, TransmissionTable
from tariffs.operators.esbng.connection import losses_of, schedule_of
from tariffs.operators.otago import LineSite
from tariffs.periods import day_text
from tariffs.sections import Cell, Section

if TYPE_CHECKING:
    from tariffs.analysis.savings.loads import Highest, MeteredYear

_NO_SAVING = "No saving from trimming peaks"
_PEAK_FIELDS = ("peak_mw", "peak_kw", "max_demand_kva", "mdq_mwh", "mdq_kwh")
_NO_EFFECT = "gains nothing, since other things set the charges"
# Energy that is moved can meet another loss factor, and so shift a total by a few cents.
_LEAST_SAVING = Decimal(1)
_SAME_KW = Decimal("0.001")
MOST_LISTED = 10


def trimmed_peaks(
    subject: Subject, percent: Decimal, trial: Trial | None, assumption: str, what: str = "peaks"
) -> Advice:
    """The advice from any trial with lower peaks; None is a load that cannot be trimmed so far."""
    amount = f"{number(percent)}%"
    if trial is None or trial.bill.has_notice("check_figures"):
        text = f"The site's use does not fit under {what} {amount} lower on this tariff."
        return no_saving(_NO_SAVING, text)
    if trial.saving < _LEAST_SAVING:
        effect = subject.effect(trial) if trial.saving <= -_LEAST_SAVING else _NO_EFFECT
        return no_saving(_NO_SAVING, f"Keeping the {what} {amount} lower {effect}.")
    text = f"This {subject.effect(trial)}."
    title, label = f"Trim the {what} by {amount}", f"{what.capitalize()} {amount} lower"
    return advice_from(trial, "peaks", "saving", title, text, assumption, label)


def typed_peak_advice(subject: Subject, percent: Decimal) -> Iterator[Advice]:
    site, factor = subject.bill.site, 1 - percent / 100
    change, months = _scaled(site, factor), getattr(site, "months", ())
    if any(_scaled(row, factor) for row in months):
        change = {"months": [row_fields(row) | dict(_scaled(row, factor)) for row in months]}
    elif load_factor := getattr(site, "load_factor_percent", None):
        change = {"load_factor_percent": as_field(round(load_factor / factor, 4))}
    if not change or subject.bill.has_notice("check_figures"):
        return
    trial, figures = subject.changed(change), ""
    for name in change.keys() - {"months"}:
        spec = describe(type(site))[name]
        new, old = (number(Decimal(value), 3) for value in (change[name], getattr(site, name)))
        figures = f" {spec.heading}: {new} in place of {old}."
    if subject.is_gas:
        assumption = "It assumes the same gas in the year, used more evenly."
        yield trimmed_peaks(subject, percent, trial, assumption + figures, "peak days")
    else:
        assumption = "It assumes the same energy, used more evenly, and the same agreed capacity."
        yield trimmed_peaks(subject, percent, trial, assumption + figures)


def metered_peak_advice(subject: Subject, year: "MeteredYear", percent: Decimal) -> Advice:
    site, table = subject.bill.site, subject.bill.table
    monthly = not isinstance(site, LineSite)
    if isinstance(site, TransmissionSite) and isinstance(table, TransmissionTable):
        detail = _charged_peaks(subject, year, site, table)
    else:
        peaks = year.monthly_peaks() if monthly else year.yearly_peaks(MOST_LISTED)
        title = "Each month's highest half-hour" if monthly else "The highest half-hours"
        detail = Section(title, ["Half-hour from", "Demand (kW)"], [_cells(p) for p in peaks])
    moved = year.trimmed(percent, monthly=monthly)
    assumption = ""
    if moved:
        assumption = (
            f"It assumes that {number(moved.kwh, 0)} kWh in "
            f"{counted(moved.half_hours, 'half-hour')} is used at quieter times of the same "
            "month, with the same agreed capacity."
        )
    advice = trimmed_peaks(subject, percent, moved.trial if moved else None, assumption)
    return advice._replace(detail=detail)


def _scaled(record: Model, factor: Decimal) -> Change:
    values = {name: getattr(record, name, None) for name in _PEAK_FIELDS}
    return {name: as_field(value * factor) for name, value in values.items() if value}


def _charged_peaks(
    subject: Subject, year: "MeteredYear", site: TransmissionSite, table: TransmissionTable
) -> Section:
    weights = None
    if losses := losses_of(site, table, schedule_of(site, table)):
        by_day = year.hours(table.loss_day_start, table.loss_day_end, gmt=True)
        weights = by_day * float(losses.day.value) + ~by_day * float(losses.night.value)
    charged_kw: dict[int, list[Decimal]] = {}
    for line in subject.bill.lines:
        if line.charge.code == "network_capacity" and line.charge.unit == "MW" and line.days:
            charged_kw.setdefault(line.days.first.month, []).append(line.quantity.value * 1000)
    rows = []
    for peak in year.monthly_peaks(weights):
        charged = charged_kw.get(peak.month.number, [])
        sets_it = any(abs(kw - peak.weighted_kw) < _SAME_KW for kw in charged)
        rows.append([*_cells(peak), "This half-hour" if sets_it else "The MIC" if charged else ""])
    headings = ["Half-hour from", "Demand (kW)", "Capacity charge set by"]
    return Section("Each month's highest half-hour", headings, rows)


def _cells(peak: "Highest") -> list[Cell]:
    return [f"{day_text(peak.moment.date())}, {peak.moment:%H:%M}", round(peak.kw, 1)]
