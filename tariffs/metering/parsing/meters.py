"""Choosing among the meters of a file, and giving each register its readings once."""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from dataclasses import replace
from decimal import Decimal
from itertools import pairwise

import numpy as np

from tariffs.display import number
from tariffs.metering.options import ALL, DIRECTIONS
from tariffs.metering.parsing.channel import Channel, Job, Label, chained, refuse_rows
from tariffs.metering.parsing.clock import clock_around
from tariffs.metering.parsing.columns import meter_number
from tariffs.metering.parsing.dates import moment_text
from tariffs.metering.parsing.headings import names_a_supply_point
from tariffs.metering.parsing.roles import name_key
from tariffs.metering.parsing.sheets import row_of
from tariffs.metering.parsing.table import Role, Table
from tariffs.metering.questions import MeterQuestion
from tariffs.metering.zones import LOCAL

_MANGLED = re.compile(r"\d[.,]?\d*E\+\d\d", re.IGNORECASE)


def meter_name(label: Label) -> str:
    return " / ".join(dict.fromkeys(filter(None, label[:2])))


def meters_in(table: Table) -> list[str]:
    """The supply points that a table names; failing those its meters, else its places."""
    ranked = sorted(
        (one for one in table.labels if one.role in (Role.POINT, Role.METER)),
        key=lambda one: (
            not (names_a_supply_point(one.heading) or one.heading == "Titles"),
            one.role != Role.METER,
        ),
    )
    names = ranked[0].said.used() if ranked else []
    return list(filter(None, names)) or list(filter(None, map(meter_number, table.columns)))


def rows_of_meter(table: Table, wanted: str | None) -> Table | None:
    """The table without the rows of other meters; None if it names only others."""
    named = [one.said for one in table.labels if one.role in (Role.POINT, Role.METER)]
    if not wanted or wanted.casefold() == ALL or not named:
        return table
    for padding in ("", "0"):
        for said in named:
            codes = [n for n, text in enumerate(said.texts) if _is_called([text], wanted, padding)]
            if codes and (own := np.isin(said.codes, codes)).any():
                return table.keep(own)
    return None


def _is_called(names: Iterable[str], wanted: str, padding: str = "") -> bool:
    return name_key(wanted).lstrip(padding) in {name_key(n).lstrip(padding) for n in names if n}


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
            job.ledger.mark("other_meter", one.rows)
    return kept


def _chosen(channels: list[Channel], wanted: str) -> list[Channel]:
    if wanted.casefold() == ALL:
        return channels
    chosen = channels
    if wanted and any(meter_name(channel.label) for channel in channels):
        names = [(one.label.point, meter_name(one.label), *one.label.names) for one in channels]
        for padding in ("0", ""):
            called = [_is_called(each, wanted, padding) for each in names]
            if any(called) or padding:
                chosen = [one for one, is_it in zip(channels, called, strict=True) if is_it]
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


def grouped(channels: list[Channel], key: Callable[[Label], Hashable]) -> list[list[Channel]]:
    groups = defaultdict(list)
    for channel in channels:
        groups[key(channel.label)].append(channel)
    return list(groups.values())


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
        choices = {way: DIRECTIONS[way] for way in ("import", "export")}
        raise MeterQuestion(question, "meter_direction", choices)
    return channels


def joined(channels: list[Channel], job: Job) -> list[Channel]:
    """One channel for each register, in time order, with each reading once."""
    whole = []
    for parts in grouped(channels, lambda label: label):
        # A dial with another multiplier is another meter's.
        for scale in {part.scale if part.counts != "usage" else 0 for part in parts}:
            alike = [one for one in parts if (one.scale if one.counts != "usage" else 0) == scale]
            whole.append(_once_each(chained(alike).in_order(), job))
    for channel in whole:
        overlaps = np.diff(channel.starts) < channel.minutes[:-1]
        why = "The reading begins before the one before it has ended. Correct its time."
        refuse_rows(overlaps & (channel.counts != "cumulative"), channel.rows[1:], why)
    return whole


def _once_each(channel: Channel, job: Job) -> Channel:
    """A repeat counts once, and a reading stands over an estimate. Others are refused."""
    again = np.append(False, channel.starts[1:] == channel.starts[:-1])
    if not again.any():
        return channel
    differs = again.copy()
    differs[1:] &= (np.abs(np.diff(channel.kwh)) > 1e-9) | (np.diff(channel.minutes) != 0)
    differs[1:] &= channel.estimated[1:] == channel.estimated[:-1]

    def why(index: int) -> str:
        moment = channel.starts[index : index + 1]
        local = moment + clock_around(LOCAL, job.zone, moment).offset(moment)
        this, other = (number(Decimal(channel.kwh[n])) for n in (index, index - 1))
        return (
            f"It gives {this} kWh from {moment_text(local[0])}, but row "
            f"{row_of(channel.rows[index - 1])} gives {other} kWh for that time. Delete the wrong "
            "one, or name each meter in a column headed Meter."
        )

    refuse_rows(differs, channel.rows, why)
    job.duplicates += int(again.sum()) * (not channel.label.reactive)
    job.ledger.mark("duplicate", channel.rows[again])
    return channel.take(~again)
