"""Sorting the rows of a table by meter, channel and unit."""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from tariffs.display import shortened
from tariffs.errors import InputError
from tariffs.metering.calendar import Indices
from tariffs.metering.options import FLOWS
from tariffs.metering.questions import MeterQuestion
from tariffs.metering.steps.job import Job, refuse_rows
from tariffs.metering.steps.roles.column_roles import NAMING, names_a_flow
from tariffs.metering.steps.tables.table import Labels, Role, Table
from tariffs.metering.steps.words import headings, titles
from tariffs.metering.steps.words.figures import number_either_way
from tariffs.metering.steps.words.units import Unit, unit_in
from tariffs.metering.zones import NEW_ZEALAND

MOST_SERIES = 2000
# What changes from time to time on one and the same meter.
_OF_THE_DAY = (
    r"tariff|plan|product|rate|band|supplier|retailer|season|month|quarter|week\w*|year|day|"
    r"invoice|bill|statement|comments?|notes?|remarks?|version|run|source|method|zone|tz|offset|dst|"
    r"wk|mth|qtr|fy|calendar|holiday|term"
)
_NO_ENERGY = r"days?|months?|each|v|volts?|a|amps?|hz|pf|deg\w*|gbp|eur|nzd"
_OF_THE_OWNER = r"customer|client|company|account|site|address|business|trading|file\w*|^name$"


class Series(NamedTuple):
    """Rows that belong together. `unit` and `direction` are None where they do not say."""

    point: str
    serial: str
    register: str
    names: tuple[str, ...]
    channel: str
    direction: headings.Direction | None
    multiplier: float
    members: Indices

    @property
    def unit(self) -> Unit | None:
        return unit_in(self.channel)


def group_rows(labels: list[Labels], count: int) -> Indices:
    """A number for each row, shared by those that agree in all these labels."""
    keys = np.zeros(count, dtype=np.int64)
    for one in labels:
        if len(one.said.texts) > 1:
            keys = keys * len(one.said.texts) + one.said.codes
            keys = np.unique(keys, return_inverse=True)[1] if keys.max() >= MOST_SERIES else keys
    return keys


def known_labels(table: Table) -> list[Labels]:
    return [one for one in table.labels if one.role != Role.UNKNOWN]


def find_series(table: Table, job: Job) -> list[Series]:
    """The series to read."""
    labels = known_labels(table)
    keys = group_rows(labels, len(table.cells))
    if keys.max() >= MOST_SERIES:
        raise InputError(
            f"The file holds over the limit of {MOST_SERIES:,} meters and registers. Split it.",
            "meter_file",
        )
    groups = [np.arange(len(keys))]
    if keys.any():
        parts = np.split(np.argsort(keys, kind="stable"), np.cumsum(np.bincount(keys))[:-1])
        groups = [rows for rows in parts if len(rows)]
    found = [_series(table, labels, members, job) for members in groups]
    # Energy is better than power or volume for the same thing.
    best = {_what(one) for one in found if one.unit and one.unit.measures == "energy"}
    others = _other_measures(labels)
    kept = []
    for one in found:
        if (
            one.unit
            and one.unit.measures != "energy"
            and (one.unit.measures == "other" or _what(one) in best)
        ):
            job.notes.append(f"Rows in {one.unit.name} are left out.")
        elif one.channel in others:
            job.notes.append(f"Rows in “{shortened(one.channel, 30)}” are left out.")
        else:
            kept.append(one)
    return kept


def _other_measures(labels: list[Labels]) -> set[str]:
    """Such as `days` and `volts`, in a column of units."""
    columns = (one for one in labels if one.role == Role.CHANNEL)
    units = (one.said.texts for one in columns if headings.says(one.heading, "units?|uom"))
    return {text for texts in units for text in texts if re.fullmatch(_NO_ENERGY, text, re.I)}


def _what(series: Series) -> tuple[object, ...]:
    reactive = headings.is_reactive(series.channel)
    return series.point, series.serial, series.register, series.direction or "import", reactive


def with_unknowns_settled(table: Table, stamps: Indices, job: Job) -> Table:
    """A column of unknown meaning is taken to name meters if it could: then the user is asked.

    `stamps` are equal for rows of the same time.
    """
    known, unknown = known_labels(table), []
    for one in table.labels:
        if one.role == Role.UNKNOWN:
            keys, days = group_rows(known, len(stamps)), len(table.when.days.texts)
            if divides := _divides(one, keys, stamps, days):
                known.append(one._replace(role=Role.METER))
            else:
                unknown.append(one)
            job.account.columns[one.heading] = Role.METER if divides else Role.NONE
    return replace(table, labels=(*known, *unknown))


def _divides(labels: Labels, keys: Indices, stamps: Indices, days: int) -> bool:
    """Whether its texts tell apart rows of the same time, or each heads days of its own."""
    codes, kinds = labels.said.codes, len(labels.said.used())
    if kinds < 2 or kinds * 2 > len(codes):
        return False
    times = np.unique(stamps * (keys.max() + 1) + keys, return_inverse=True)[1]
    told_apart = len(np.unique(times * len(labels.said.texts) + codes)) - (times.max() + 1)
    if told_apart * 20 > len(codes):
        return True
    order = np.argsort(keys, kind="stable")
    changes = np.count_nonzero(np.diff(codes[order]) * (np.diff(keys[order]) == 0))
    is_usual = headings.says(labels.heading, _OF_THE_DAY) or headings.names_another_measure(
        labels.heading
    )
    is_weekday = any(
        headings.says(text, "(mon|tues?|wed|thu|fri|sat|sun)(\\w*day)?")
        for text in labels.said.texts
    )
    are_codes = all(re.fullmatch(r"(?=.*\d\d)\w{3,}", text) for text in labels.said.texts)
    are_names = headings.says(labels.heading, r"name|id|ref\w*|asset|store")
    in_turn = 0 < changes < (max(days, kinds) if are_codes or are_names else kinds)
    return bool(in_turn) and not is_usual and not is_weekday and all(labels.said.used())


def _series(table: Table, labels: list[Labels], members: Indices, job: Job) -> Series:
    said: dict[Role, list[str]] = {role: [] for role in Role}
    direction, rows = None, table.numbers[members]
    for one in labels:
        text = one.said.texts[one.said.codes[members[0]]]
        role = one.role
        if role == Role.REGISTER and not table.standard and not headings.are_bands(one.said.used()):
            # Such registers may count the same energy, so they are not added up unasked.
            role = Role.METER if len(one.said.texts) > 1 else Role.NONE
        if role == Role.CHANNEL:
            way = _direction(text, one, job)
            why = f"“{shortened(text, 30)}” is no known direction. Write Import or Export."
            refuse_rows(bool(text and not way and names_a_flow(one.heading)), rows, why)
            direction = direction or way
            if _needs_a_name(text, one, table):
                said[Role.METER].append(text)
        said[role] += [text] if text else []
    channel = " ".join(said[Role.CHANNEL])
    if not channel:
        channel = _hinted_channel(table, members[0], job)
        direction = headings.direction_in(channel)
    if not channel and not any(map(headings.direction_in, table.headings)):
        channel = titles.channel_of(table.titles)
        direction = headings.direction_in(channel)
    if any(map(headings.is_reactive, said[Role.CHANNEL])):
        channel += " reactive" if not headings.is_reactive(channel) else ""
    point, serial, register = (" ".join(said[role]) for role in NAMING)
    names = tuple(text for role in (Role.POINT, Role.METER) for text in said[role])
    multiplier = _multiplier(said[Role.MULTIPLIER], rows)
    register = register or headings.band_in(channel)
    return Series(point, serial, register, names, channel, direction, multiplier, members)


def _needs_a_name(text: str, labels: Labels, table: Table) -> bool:
    """`E1` and `E2`, or `kWh delivered` and `kWh received`, are told apart as meters are."""

    def meaning(name: str) -> tuple[object, ...]:
        kinds = (headings.direction_in, headings.is_reactive, unit_in, headings.band_in)
        return tuple(kind(name) for kind in kinds)

    if len(labels.said.texts) == 1 or not text:
        return False
    is_unknown = headings.subject(text) and not any(meaning(text)[:2])
    is_plain = not any(map(str.isalpha, headings.subject(text)))
    is_coded = is_plain and any(meaning(text)[:2]) and not table.standard
    has_twin = is_coded and [meaning(other) for other in labels.said.texts].count(meaning(text)) > 1
    return bool(is_unknown or has_twin)


def _hinted_channel(table: Table, row: int, job: Job) -> str:
    """What a meter's name or description says of a row that has no channel of its own."""
    if any(column.direction or headings.is_reactive(column.name) for column in table.columns):
        return ""
    named = (one for one in table.labels if one.role in (Role.METER, Role.UNKNOWN))
    said = (
        (one.heading, one.said.texts[one.said.codes[row]]) for one in named if all(one.said.texts)
    )
    texts: list[str] = [
        text for name, text in said if unit_in(text) or not headings.says(name, _OF_THE_OWNER)
    ]
    texts += [table.sheet.name] if unit_in(table.sheet.name) and not table.titles else []
    for text in filter(headings.hints_at_a_channel, texts):
        if headings.names_reactive(text):
            return text
        if job.fuel == "electricity" and job.use != "remainder":
            if not job.options.meter_direction:
                question = f"The file calls its readings “{shortened(text, 40)}”. Which are they?"
                raise MeterQuestion(question, "meter_direction", FLOWS)
            return "export" * (job.options.meter_direction == "export")
    return ""


def _direction(text: str, labels: Labels, job: Job) -> headings.Direction | None:
    """In New Zealand X is consumption and I injection; elsewhere I and E are import and export."""
    letters = {one.upper() for one in labels.said.texts}
    injects = "E" not in letters and ("X" in letters or job.zone == NEW_ZEALAND)
    codes: dict[str, headings.Direction] = {"X": "import", "E": "export"}
    codes["I"] = "export" if injects else "import"
    return codes.get(text.upper()) or headings.direction_in(text)


def _multiplier(texts: list[str], rows: Indices) -> float:
    """`40`, `x40`, or a current transformer's `200/5`."""
    product = 1.0
    for text in texts:
        over, *under = (_factor(n.strip()) for n in re.split("[/:]", text.strip("x×X")))
        if np.isnan(over):
            continue
        why = f"The multiplier “{shortened(text, 30)}” is not a number above zero. Correct it."
        refuse_rows(not all(0 < n < 1e6 for n in (over, *under)), rows[:1], why)
        product *= over / float(np.prod(under))
    return product


def _factor(text: str) -> float:
    """`1.000` is one and `1,000` a thousand. The report says which multiplier was used."""
    with_point, with_comma = number_either_way(text)
    return with_point if with_point > 0 else with_comma
