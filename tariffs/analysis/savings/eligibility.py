"""The price on other schedules, groups and capacities that a site could have."""

from collections.abc import Iterator
from decimal import Decimal

from tariffs.analysis.savings.findings import Advice, Assumptions, Kind, no_saving
from tariffs.analysis.savings.mic import cover_assumption, why_not_sized
from tariffs.analysis.savings.sizing import Sizing
from tariffs.analysis.trials import Subject, Trial, advice_from, as_field, rounded_up
from tariffs.display import number
from tariffs.operators.otago import LineSite, LineTable
from tariffs.operators.otago.table import RATED_GROUPS
from tariffs.operators.otago.usage import demand_kva as demand_of

_NEGOTIATED = "Otago Power must agree to it, and sets a penalty for demand above it."


def schedule_advice(sizing: Sizing) -> Iterator[Advice]:
    """DTS-D1 is for a MIC from the threshold up, with a quarter-hourly meter; DTS-D2 the rest."""
    name = sizing.schedule.id if sizing.schedule else ""
    if name == "DTS-D1":
        yield from _to_small_demand(sizing)
    elif name == "DTS-D2" and getattr(sizing.site, "quarter_hourly_meter", True):
        yield from _to_large_demand(sizing)


def _to_small_demand(sizing: Sizing) -> Iterator[Advice]:
    kw = sizing.in_whole_units(sizing.covering_kw)
    if kw >= sizing.threshold_kw or sizing.revisions or why_not_sized(sizing):
        return
    # A site that names no schedule gets the right one from its MIC.
    named = {"schedule": "DTS-D2"} if getattr(sizing.site, "schedule", None) else {}
    change = {**sizing.change_to(kw), **named}
    if trial := sizing.subject.changed(change):
        lead = (
            f"A MIC of {sizing.text(kw)} is below {_threshold(sizing)}, so it is on DTS-D2, which"
        )
        assumption = cover_assumption(sizing, kw)
        yield _moved(sizing.subject, trial, "schedule", "DTS-D2", lead, assumption)


def _to_large_demand(sizing: Sizing) -> Iterator[Advice]:
    subject, needs = sizing.subject, "It needs a quarter-hourly meter."
    if why_not_sized(sizing):
        return
    if sizing.history_kw and min(sizing.history_kw) >= sizing.threshold_kw:
        # DTS-D1 charges on no more than the MIC, so one below the peak would flatter it.
        is_covered = sizing.present_kw >= sizing.peak_kw
        if is_covered and (trial := subject.changed({"schedule": "DTS-D1"})):
            lead = (
                f"With a MIC of {_threshold(sizing)} or more the site qualifies for DTS-D1, which"
            )
            yield _moved(subject, trial, "schedule", "DTS-D1", lead, needs)
        return
    kw = sizing.in_whole_units(max(sizing.covering_kw, sizing.threshold_kw))
    trial = subject.changed({**sizing.change_to(kw), "schedule": "DTS-D1"})
    if trial and trial.saving > 0:
        text = (
            f"With a MIC of {sizing.text(kw)} it would be on DTS-D1, which {subject.effect(trial)}."
        )
        assumption = (
            f"The site does not qualify on these figures: DTS-D1 needs an agreed MIC of "
            f"{_threshold(sizing)} or more and a quarter-hourly meter, whose cost is not included."
        )
        title = "DTS-D1 would be cheaper, if the site qualified"
        yield advice_from(trial, "schedule", "note", title, text, assumption, "DTS-D1")


def _threshold(sizing: Sizing) -> str:
    return f"{number(sizing.threshold_kw / 1000)} MW"


def _moved(
    subject: Subject, trial: Trial, code: str, name: str, lead: str, assumption: str
) -> Advice:
    kind: Kind = "saving" if trial.saving > 0 else "note"
    title = f"Move to {name}" if trial.saving > 0 else f"No saving on {name}"
    text = f"{lead} {subject.effect(trial)}."
    return advice_from(trial, code, kind, title, text, assumption, name[0].upper() + name[1:])


def line_advice(
    subject: Subject, site: LineSite, table: LineTable, assumptions: Assumptions
) -> Iterator[Advice]:
    """Homes, lights and unmetered loads have no choice of group."""
    if site.group not in RATED_GROUPS:
        return
    demand = demand_of(site, table, subject.bill.usage)
    demand_kva = demand.value if demand else Decimal(0)
    if site.group == "commercial" and demand_kva > table.max_demand_above_kva:
        if trial := subject.changed({"group": "max_demand"}):
            lead = (
                f"With a demand above {number(table.max_demand_above_kva)} kVA the site qualifies "
                "for the maximum demand group, which"
            )
            assumption = "It needs time-of-use metering, whose cost is not included."
            yield _moved(subject, trial, "group", "the maximum demand group", lead, assumption)
    elif site.group == "max_demand" and (trial := subject.changed({"group": "commercial"})):
        text = f"The commercial group {subject.effect(trial)}."
        assumption = "With time-of-use metering and this demand, the site is not in that group."
        title = "The price in the commercial group"
        yield advice_from(trial, "group", "note", title, text, assumption, "Commercial group")
    is_known = demand_kva and not subject.bill.has_notice("hourly_data")
    present_kva = site.negotiated_kva or site.kva or table.minimum_kva
    if present_kva <= table.minimum_kva:
        text = f"The site is at the least rating, {number(table.minimum_kva)} kVA."
        yield no_saving("No saving on the capacity", text)
    elif is_known:
        yield from _negotiated(subject, table, present_kva, demand_kva, assumptions)
    else:
        yield from _per_kva(subject, present_kva)


def _negotiated(
    subject: Subject,
    table: LineTable,
    present_kva: Decimal,
    demand_kva: Decimal,
    assumptions: Assumptions,
) -> Iterator[Advice]:
    headroom = assumptions.headroom_percent
    kva = max(rounded_up(demand_kva * (1 + headroom / 100)), table.minimum_kva)
    cover = f"a demand of {number(demand_kva, 1)} kVA with {number(headroom)}% headroom"
    if (trial := subject.changed({"negotiated_kva": as_field(kva)})) is None:
        return
    new, present = f"{number(kva)} kVA", f"{number(present_kva)} kVA"
    if trial.saving <= 0:
        text = f"It takes {new} to cover {cover}, and the site has {present}."
        yield no_saving("No saving on the capacity", text)
        return
    text = f"Against the present {present}, this {subject.effect(trial)}."
    assumption = f"It covers {cover}. {_NEGOTIATED}{subject.doubts}"
    title = f"Negotiate a capacity of {new}"
    yield advice_from(trial, "negotiated_kva", "saving", title, text, assumption, new)


def _per_kva(subject: Subject, present_kva: Decimal) -> Iterator[Advice]:
    """Without the demand, no capacity is known to be safe."""
    kva = present_kva - 1
    trial = subject.changed({"negotiated_kva": as_field(kva)})
    if trial and trial.saving > 0:
        text = f"Each kVA below the present {number(present_kva)} {subject.effect(trial)}."
        assumption = (
            "The maximum demand, or a half-hourly meter file, is needed to tell how low is safe. "
            + _NEGOTIATED
        )
        title, label = "What a lower capacity is worth", f"{number(kva)} kVA"
        yield advice_from(trial, "negotiated_kva", "note", title, text, assumption, label)
