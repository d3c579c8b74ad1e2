"""Right-sizing the MIC."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from tariffs.analysis.savings.findings import Advice, no_saving
from tariffs.analysis.savings.sizing import Sizing, schedule_on
from tariffs.analysis.trials import Trial, advice_from, rounded_up
from tariffs.display import counted, number
from tariffs.periods import day_text

_NOT_SIZED = "The MIC cannot be sized"


def mic_advice(sizing: Sizing) -> Iterator[Advice]:
    if not sizing.history_kw:
        return
    if reason := why_not_sized(sizing):
        yield no_saving(_NOT_SIZED, reason)
        return
    if sizing.cheapest is None:
        return
    kw, trial = sizing.cheapest
    if trial.saving > 0:
        yield _saving(sizing, kw, trial)
    elif sizing.present_kw < sizing.peak_kw:
        yield _too_low(sizing, kw, trial)
    else:
        yield no_saving("No saving on the MIC", _why_it_stays(sizing))
    yield from _below_the_peak(sizing, max(trial.saving, Decimal(0)))


def why_not_sized(sizing: Sizing) -> str:
    """Why the peak in the figures is no safe guide to the MIC; empty if it is one."""
    subject, mics_kw = sizing.subject, sizing.history_kw
    if not sizing.peak_kw:
        return "The figures show no peak demand. Give it, or use a half-hourly meter file."
    if subject.bill.has_notice("hourly_data"):
        return "Hourly readings understate the peak. A half-hourly meter file is needed."
    if subject.bill.has_notice("check_figures"):
        return "The figures do not agree with each other, as the notice on the price says."
    if any(row.excess_mwh for row in sizing.site.months) and sizing.peak_kw <= min(
        mics_kw, default=0
    ):
        return "Energy above the MIC is given, but no peak is above the MIC. Check the figures."
    if (
        sizing.revisions
        and mics_kw[-1] < sizing.peak_kw
        and not subject.bill.has_notice("over_mic")
    ):
        return "The peak in the figures is above the revised MIC, but falls before it applies."
    if sizing.revisions and mics_kw[-1] > mics_kw[-2]:
        day = sizing.revisions[-1].date
        if day > _last_day_of_usage(sizing):
            return (
                f"The MIC is raised on {day_text(day)}, and the figures do not show the load "
                "after that day."
            )
    return ""


def cover_assumption(sizing: Sizing, kw: Decimal) -> str:
    """What any advised MIC rests on."""
    subject = sizing.subject
    text = (
        f"It assumes that demand stays as it is, with a peak of {_peak_text(sizing)} and "
        f"{number(sizing.headroom_percent)}% headroom."
    )
    if sizing.revisions:
        text += f" It replaces the revision of {day_text(sizing.revisions[-1].date)}."
    if sizing.schedule and sizing.schedule.generates:
        text += " Make sure that it covers the site's needs while its generator is off."
    text += subject.doubts
    if subject.entry.meter is not None:
        from tariffs.analysis.savings.loads import peak_in_file_kw

        if (highest_kw := peak_in_file_kw(subject.entry.meter)) > kw:
            text += (
                f" Outside the days priced, the meter file reaches {number(highest_kw, 1)} kW: "
                "make sure that this load has gone."
            )
    return text


def _saving(sizing: Sizing, kw: Decimal, trial: Trial) -> Advice:
    lowers, new = kw < sizing.present_kw, sizing.text(kw)
    text = (
        f"Against the present {sizing.text(sizing.present_kw)}, this "
        f"{sizing.subject.effect(trial)}.{_new_schedule(sizing, trial)}"
    )
    if sizing.least_kw > sizing.covering_kw:
        text += f" DTS-D1 needs at least {number(sizing.threshold_kw / 1000)} MW."
    if sizing.schedule and any((kw < s) != (sizing.present_kw < s) for s in sizing.steps_kw):
        text += (
            " An autoproducer pays for generation capacity while its MIC is below its MEC, and "
            "otherwise for network capacity."
        )
    assumption = cover_assumption(sizing, kw)
    if not lowers:
        assumption += " Any charge for a larger connection is not included."
    elif months := _notice_months(sizing):
        assumption += (
            f" On the transmission grid a reduction can need {months} "
            "months' notice (term 2.5), and saves nothing until it applies."
        )
    title = f"{'Lower' if lowers else 'Raise'} the MIC to {new}"
    return advice_from(trial, "mic", "saving", title, text, assumption, f"MIC {new}")


def _notice_months(sizing: Sizing) -> int:
    on_grid = sizing.schedule and sizing.schedule.connection == "transmission"
    return sizing.tables[0].mic_notice_months if on_grid else 0


def _too_low(sizing: Sizing, kw: Decimal, trial: Trial) -> Advice:
    new = sizing.text(kw)
    text = (
        f"The peak of {_peak_text(sizing)} is above the MIC of {sizing.text(sizing.present_kw)}, "
        f"which is all that the connection agreement allows. The cheapest MIC that covers it is "
        f"{new}, which {sizing.subject.effect(trial)}.{_new_schedule(sizing, trial)}"
    )
    is_typed = sizing.subject.entry.meter is None
    charged = any(line.charge.code == "unauthorised_usage" for line in sizing.subject.bill.lines)
    if is_typed and sizing.has_excess_charge and not charged:
        text += " The present price leaves out unauthorised usage, which that MIC would avoid."
    assumption = cover_assumption(sizing, kw)
    title = "The MIC is below the peak"
    return advice_from(trial, "mic_too_low", "warning", title, text, assumption, f"MIC {new}")


def _why_it_stays(sizing: Sizing) -> str:
    present, schedule = sizing.text(sizing.present_kw), sizing.schedule
    if schedule and not (schedule.charges_capacity_by_mw or sizing.site.also_pays):
        return f"{schedule.id} has no charge on the MIC."
    if sizing.present_kw < sizing.covering_kw:
        return (
            f"The MIC of {present} covers the peak of {_peak_text(sizing)}, but with less than "
            f"{number(sizing.headroom_percent)}% headroom."
        )
    return (
        f"No MIC{f' on {schedule.id}' if schedule else ''} that covers the peak of "
        f"{_peak_text(sizing)} with "
        f"{number(sizing.headroom_percent)}% headroom is cheaper than the present {present}."
    )


def _below_the_peak(sizing: Sizing, safe_saving: Decimal) -> Iterator[Advice]:
    """Only where exceeding the MIC has a price, and meter data tells how much of it is due."""
    load = sizing.subject.bill.load
    rate = sizing.tables[0].unauthorised_usage_rate if sizing.has_excess_charge else None
    if not rate or load is None or sizing.subject.bill.has_notice("daily_data"):
        return
    from tariffs.analysis.savings.loads import half_hours_above, often_reached_kw

    high_kw = rounded_up(sizing.peak_kw) - 1
    low_kw = min(max(rounded_up(often_reached_kw(load)), Decimal(1)), high_kw)
    kw = sizing.valley_kw(low_kw, high_kw)
    if (trial := sizing.at(kw)) is None or trial.saving <= safe_saving:
        return
    lines = trial.bill.lines
    penalty = sum([n.amount for n in lines if n.charge.code == "unauthorised_usage"], Decimal(0))
    subject, new, count = sizing.subject, sizing.text(kw), half_hours_above(load, kw)
    text = (
        f"On this load a MIC of {new} {subject.effect(trial)}, even after "
        f"{subject.money(penalty)} of unauthorised usage."
    )
    assumption = (
        f"The site would break its connection agreement in {counted(count, 'half-hour')} of the "
        f"meter data, and each further MWh above the MIC would cost {subject.money(rate)}."
    )
    title = "A MIC below the peak is cheaper, but not advised"
    yield advice_from(trial, "mic_below_peak", "risk", title, text, assumption, f"MIC {new}")


def _new_schedule(sizing: Sizing, trial: Trial) -> str:
    schedule = schedule_on(trial.bill)
    return (
        f" It puts the site on {schedule.id}." if schedule and schedule != sizing.schedule else ""
    )


def _peak_text(sizing: Sizing) -> str:
    if sizing.unit == "MW":
        return f"{number(sizing.peak_kw / 1000, 4)} MW"
    return f"{number(sizing.peak_kw, 1)} kW"


def _last_day_of_usage(sizing: Sizing) -> date:
    """Yearly figures have no dates, so they show nothing after any revision."""
    if load := sizing.subject.bill.load:
        from tariffs.analysis.savings.loads import last_day

        return last_day(load)
    return max((row.month.span.last for row in sizing.site.months), default=date.min)
