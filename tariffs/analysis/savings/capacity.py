"""Right-sizing an agreed capacity."""

from collections.abc import Iterator
from decimal import Decimal

from tariffs.analysis.savings.findings import Advice, advice_from, no_saving
from tariffs.analysis.savings.sizing import Sizing
from tariffs.analysis.trials import Trial
from tariffs.charges import ChargeLine, total_of
from tariffs.display import counted, number


def capacity_advice(sizing: Sizing) -> Iterator[Advice]:
    name = sizing.capacity.name
    if reason := why_not_sized(sizing):
        yield no_saving(f"The {name} cannot be sized", reason)
    elif sizing.cheapest:
        value, trial = sizing.cheapest
        if trial.saving > 0:
            yield _saving(sizing, value, trial)
        elif sizing.present < sizing.peak:
            yield _too_low(sizing, value, trial)
        else:
            yield no_saving(f"No saving on the {name}", _why_it_stays(sizing))
        yield from _below_the_peak(sizing, max(trial.saving, Decimal(0)))


def why_not_sized(sizing: Sizing) -> str:
    """Why the peak in the figures is no safe guide to the capacity; empty if it is one."""
    bill, name = sizing.subject.bill, sizing.capacity.name
    if not sizing.peak or bill.has_notice("assumed_peak"):
        readings = "daily" if sizing.subject.is_gas else "half-hourly"
        return f"The figures show no peak. Give it, or use a {readings} meter file."
    if bill.has_notice("hourly_data"):
        return "Hourly readings understate the peak. A half-hourly meter file is needed."
    if bill.has_notice("check_figures") or bill.has_notice("implausible"):
        return "The figures do not agree with each other, as the notice on the price says."
    has_excess = any(row.excess_mwh for row in getattr(bill.site, "months", ()))
    if has_excess and sizing.peak <= sizing.present and not sizing.capacity.change_to:
        return f"Energy above the {name} is given, but no peak is above the {name}. Check both."
    return sizing.capacity.obstacle


def cover_assumption(sizing: Sizing, value: Decimal) -> str:
    """What any advised capacity rests on, and why the true peak may be higher."""
    bill, capacity, meter = sizing.subject.bill, sizing.capacity, sizing.subject.entry.meter
    words = [f"It assumes that demand stays as it is, with a peak of {_cover(sizing)}."]
    words += [capacity.condition, capacity.remark(value)]
    if value > sizing.present:
        words.append("Any charge for a larger connection is not included.")
    if bill.has_notice("part_year") or bill.site.meter_scale_to_year:
        words.append("The figures may cover only part of a year: check the other months' peaks.")
    elif bill.has_notice("estimated_data") and bill.usage.shows_peaks:
        words.append("Some readings are estimated, and a gap could hide a higher peak.")
    elif bill.has_notice("estimated_peak"):
        words.append("That peak is an estimate: check it against readings first.")
    if meter is not None and bill.usage.shows_peaks:
        from tariffs.analysis.savings.loads import peak_in_file

        if (highest := peak_in_file(meter) / capacity.kw_per_unit) > value:
            words.append(
                f"Outside the days priced, the meter file reaches {sizing.text(highest)}: make "
                "sure that this load has gone."
            )
    return " ".join(filter(None, words))


def _saving(sizing: Sizing, value: Decimal, trial: Trial) -> Advice:
    capacity, new, effect = sizing.capacity, sizing.text(value), sizing.subject.effect(trial)
    text = f"Against the present {sizing.text(sizing.present)}, this {effect}."
    if value == sizing.whole(capacity.least):
        text += " The tariff allows no less."
    elif sizing.covering < value < sizing.present:
        text += " Going lower saves no more."
    title = f"{'Lower' if value < sizing.present else 'Raise'} the {capacity.name} to {new}"
    assumption, label = cover_assumption(sizing, value), f"{capacity.name} {new}"
    return advice_from(trial, capacity.code, "saving", title, text, assumption, label)


def _too_low(sizing: Sizing, value: Decimal, trial: Trial) -> Advice:
    name, new, bill = sizing.capacity.name, sizing.text(value), sizing.subject.bill
    text = (
        f"The peak of {sizing.text(sizing.peak)} is above the {name} of "
        f"{sizing.text(sizing.present)}, which is all that has been agreed. The cheapest {name} "
        f"that covers it is {new}, which {sizing.subject.effect(trial)}."
    )
    if sizing.capacity.excess_codes and not _excess_lines(sizing, bill.lines):
        text += " The present price leaves out the charge for going above it, which that avoids."
    code, title = f"{sizing.capacity.code}_too_low", f"The {name} is below the peak"
    assumption = cover_assumption(sizing, value)
    return advice_from(trial, code, "warning", title, text, assumption, f"{name} {new}")


def _why_it_stays(sizing: Sizing) -> str:
    name, present = sizing.capacity.name, sizing.text(sizing.present)
    total = sizing.subject.bill.total
    if sizing.cost(sizing.covering) == total == sizing.cost(sizing.whole(sizing.present * 2)):
        return f"This tariff has no charge on the {name}."
    if sizing.present < sizing.covering:
        return (
            f"The {name} of {present} covers the peak of {sizing.text(sizing.peak)}, but with "
            f"less than {number(sizing.headroom_percent)}% headroom."
        )
    return (
        f"On this tariff, no {name} that covers the peak of {_cover(sizing)} is cheaper than the "
        f"present {present}."
    )


def _below_the_peak(sizing: Sizing, safe_saving: Decimal) -> Iterator[Advice]:
    """Only where going above the capacity has a price, and meter data tells how much is due."""
    subject, capacity, top = sizing.subject, sizing.capacity, sizing.whole(sizing.peak)
    if not (capacity.excess_codes and subject.bill.usage.shows_peaks):
        return
    if top <= sizing.step or sizing.cost(top - sizing.step) >= sizing.cost(top):
        return
    from tariffs.analysis.savings.loads import Readings

    value = sizing.valley(max(sizing.whole(capacity.least), sizing.step), top - sizing.step)
    trial = sizing.at(value)
    lines = _excess_lines(sizing, trial.bill.lines) if trial else []
    if not (trial and lines and trial.saving > safe_saving):
        return
    name, new, readings = capacity.name, sizing.text(value), Readings(subject)
    text = (
        f"On this load a {name} of {new} {subject.effect(trial)}, even after "
        f"{subject.money(total_of(lines))} for going above it."
    )
    count = readings.count_above(value * capacity.kw_per_unit)
    assumption = (
        f"The site would break its connection agreement in {counted(count, readings.noun)} of the "
        f"meter data, and any more would cost {number(lines[0].rate.value)} "
        f"{lines[0].charge.rate_unit}."
    )
    code, title = (
        f"{capacity.code}_below_peak",
        f"A {name} below the peak is cheaper, but not advised",
    )
    yield advice_from(trial, code, "risk", title, text, assumption, f"{name} {new}")


def _excess_lines(sizing: Sizing, lines: list[ChargeLine]) -> list[ChargeLine]:
    return [n for n in lines if n.charge.code in sizing.capacity.excess_codes and n.amount]


def _cover(sizing: Sizing) -> str:
    return f"{sizing.text(sizing.peak)} and {number(sizing.headroom_percent)}% headroom"
