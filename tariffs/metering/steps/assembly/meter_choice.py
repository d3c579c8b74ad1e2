"""Choosing among the meters of a file, and which way their energy flows."""

import re
from dataclasses import replace
from itertools import pairwise

from tariffs.metering.options import ALL, FLOWS
from tariffs.metering.questions import MeterQuestion
from tariffs.metering.steps.channels.channel import Channel, Label, grouped
from tariffs.metering.steps.job import Job
from tariffs.metering.steps.roles.named_meters import (
    is_called,
)

_MANGLED = re.compile(r"\d[.,]?\d*E\+\d\d", re.IGNORECASE)


def meter_name(label: Label) -> str:
    return " / ".join(dict.fromkeys(filter(None, label[:2])))


def choose_meters(channels: list[Channel], job: Job) -> list[Channel]:
    """The channels of the meter asked for, or of all. Several are never added up unasked."""
    for name in {part for channel in channels for part in channel.label[:2]}:
        if _MANGLED.fullmatch(name):
            job.notes.append(f"Excel has rounded a meter number to {name}; its digits are lost.")
    active = [one for one in channels if not one.label.reactive]
    chosen = _chosen(active, job.options.meter_id or "")
    # Reactive energy may have a register number of its own.
    points, others = {one.label.point for one in chosen}, {one.label[:2] for one in active}
    others -= {one.label[:2] for one in chosen}
    kept = []
    for one in channels:
        if one in chosen or (
            one.label.reactive and one.label.point in points and one.label[:2] not in others
        ):
            kept.append(one)
        else:
            job.account.mark("other_meter", one.rows)
    return kept


def _chosen(channels: list[Channel], wanted: str) -> list[Channel]:
    if wanted.casefold() == ALL:
        return channels
    chosen = channels
    if wanted and any(meter_name(channel.label) for channel in channels):
        names = [(one.label.point, meter_name(one.label), *one.label.names) for one in channels]
        for padding in ("0", ""):
            called = [is_called(each, wanted, padding) for each in names]
            if any(called) or padding:
                chosen = [one for one, is_it in zip(channels, called, strict=True) if is_it]
        chosen = chosen or [one for one in channels if _had_name(one.label, wanted)]
        if len({one.label.point for one in chosen}) == 1:
            return chosen
    points = grouped(channels, lambda label: label.point)
    if chosen and len(points) == 1 and not _are_several(channels):
        return channels
    choices: dict[str, str] = {}
    for group in points:
        if len(points) > 1:
            choices[group[0].label.point] = group[0].label.point or "Rows that name no meter"
        if len(points) == 1 or _are_several(group):
            choices |= {meter_name(one.label): meter_name(one.label) for one in group}
    choices.pop("", None)
    lacks = f"The file has no meter “{wanted}”. " if not chosen else ""
    question = f"{lacks or 'The file holds several meters. '}Which is to be priced?"
    raise MeterQuestion(question, "meter_id", choices | {ALL: "All of them together"})


def _had_name(label: Label, wanted: str) -> bool:
    """Gridquote 1.0.0 also put labels such as the trader after the slash of a meter's name."""
    point, slash, labels = wanted.casefold().partition(" / ")
    has_serial = set(label.serial.casefold().split()) <= set(labels.split())
    return bool(slash) and is_called([label.point], point) and has_serial


def _are_several(channels: list[Channel]) -> bool:
    """One meter that took another's place at a named connection is the same supply."""
    for flow in grouped(channels, lambda label: label.direction):
        if len(meters := grouped(flow, lambda label: label.serial)) < 2:
            continue
        spans = sorted(
            (min(one.starts.min() for one in meter), max(one.starts.max() for one in meter))
            for meter in meters
        )
        # The last reading of one dial and the first of the next may share a day.
        shared = flow[0].counts == "cumulative"
        overlap = any(later[0] + shared <= earlier[1] for earlier, later in pairwise(spans))
        if overlap or not flow[0].label.point:
            return True
    return False


def with_directions(channels: list[Channel], job: Job) -> list[Channel]:
    """Readings that name no direction are use, but a generator's may as well be its output."""
    active = [one for one in channels if not one.label.reactive]
    job.says_direction |= any(one.label.direction == "export" for one in active)
    if job.says_direction:
        return channels
    if job.options.meter_direction == "export":
        sent = [replace(one, label=one.label._replace(direction="export")) for one in active]
        return sent + [one for one in channels if one.label.reactive]
    if job.use == "generator" and not job.options.meter_direction:
        question = "The file says neither import nor export. Which are its readings?"
        raise MeterQuestion(question, "meter_direction", FLOWS)
    return channels
