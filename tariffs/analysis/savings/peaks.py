"""The peaks that set a charge, and what trimming them is worth."""

from collections.abc import Iterator
from decimal import Decimal

from tariffs.analysis.savings.findings import Advice, advice_from, no_saving
from tariffs.analysis.trials import AnyAdviser, Subject, Trial
from tariffs.display import counted, number
from tariffs.fields import describe
from tariffs.hours import Hours
from tariffs.operators.advice import as_field, scaled
from tariffs.usage.fields import PEAKS

_NO_SAVING = "No saving from trimming peaks"
_NO_EFFECT = "gains nothing, since other things set the charges"
# Energy that is moved can meet another loss factor, and so shift a total by a few cents.
_LEAST_SAVING = Decimal(1)


def peak_advice(
    subject: Subject, adviser: AnyAdviser, dear: Hours, percent: Decimal
) -> Iterator[Advice]:
    if subject.bill.usage.shows_peaks:
        yield _metered(subject, adviser, dear, percent)
        return
    site, factor = subject.bill.site, 1 - percent / 100
    change = scaled(site, PEAKS, factor)
    if load_factor := getattr(site, "load_factor_percent", None):
        change = {"load_factor_percent": as_field(round(load_factor / factor, 4))}
    if not change or subject.bill.has_notice("check_figures"):
        return
    assumption = "It assumes the same energy, used more evenly, and the same agreed capacity."
    for name in change.keys() - {"months"}:
        new, old = (number(Decimal(value), 3) for value in (change[name], getattr(site, name)))
        assumption += f" {describe(type(site))[name].heading}: {new} in place of {old}."
    yield _advice(subject, percent, subject.changed(change), assumption)


def _metered(subject: Subject, adviser: AnyAdviser, dear: Hours, percent: Decimal) -> Advice:
    from tariffs.analysis.savings.loads import Readings

    readings, monthly = (
        Readings(subject),
        subject.bill.operator.bills_monthly and not subject.is_gas,
    )
    detail = readings.highest_by_month(adviser.peak_charge()) if monthly else readings.highest()
    trial, assumption = None, ""
    if moved := readings.trimmed(percent, dear, monthly=monthly):
        when = "on quieter days" if subject.is_gas else "at quieter times of the same month"
        trial, assumption = (
            moved.trial,
            f"It assumes that {number(moved.kwh, 0)} kWh from "
            f"{counted(moved.readings, readings.noun)} is used {when}, with the same agreed "
            "capacity.",
        )
    return _advice(subject, percent, trial, assumption)._replace(detail=detail)


def _advice(subject: Subject, percent: Decimal, trial: Trial | None, assumption: str) -> Advice:
    """A trial of None is a load that cannot be trimmed so far."""
    amount, what = f"{number(percent)}%", "peak days" if subject.is_gas else "peaks"
    if trial is None or trial.bill.has_notice("check_figures"):
        text = f"The site's use does not fit under {what} {amount} lower on this tariff."
        return no_saving(_NO_SAVING, text)
    if trial.saving < _LEAST_SAVING:
        effect = subject.effect(trial) if trial.saving <= -_LEAST_SAVING else _NO_EFFECT
        return no_saving(_NO_SAVING, f"Keeping the {what} {amount} lower {effect}.")
    title, text = f"Trim the {what} by {amount}", f"This {subject.effect(trial)}."
    return advice_from(trial, "peaks", "saving", title, text, assumption, f"{what} {amount} lower")
