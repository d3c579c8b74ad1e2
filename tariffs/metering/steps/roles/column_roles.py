"""Giving each column a role, by its heading and its cells."""

import re
from dataclasses import replace
from itertools import groupby

from tariffs.metering.steps.roles.labels import filled_down, from_titles, spelt_alike
from tariffs.metering.steps.tables.table import Column, Labels, Role, Table
from tariffs.metering.steps.words import flags, headings
from tariffs.metering.steps.words.dates import is_date, read_time
from tariffs.metering.steps.words.figures import holds_numbers
from tariffs.metering.steps.words.units import unit_in

NAMING = (Role.POINT, Role.METER, Role.REGISTER)
_LABELLING = (*NAMING, Role.CHANNEL, Role.MULTIPLIER, Role.UNKNOWN)
_MOST_KINDS = 12
_COUNTER = re.compile(r"(day|hour|minute|period|interval|tp|trading period|metering interval|#)")


def with_roles(table: Table) -> Table:
    """The table with a role for every column, its labels, and the columns that may be readings."""
    when = table.when
    roles = dict.fromkeys({when.dates, when.times, when.periods} - {None}, Role.TIME)
    for column in table.columns:
        roles |= dict.fromkeys(column.indices + column.extra, _day_role(table, column))
    of_days = [column for column in table.columns if roles[column.indices[0]] == Role.READING]
    known = {index: role for index, role in roles.items() if index is not None} | dict(table.roles)
    labels, columns = [], list(of_days)
    for index, heading in enumerate(table.headings):
        role = known[index] = known.get(index) or _role(table, index)
        if role in _LABELLING:
            said = spelt_alike(table.coded(index))
            known[index] = role = _refined(role, heading, said.texts)
            labels += [Labels(heading, role, said)] if role in _LABELLING else []
        elif role == Role.READING and not table.by_day:
            columns.append(Column(table.name(index), (index,)))
    if not table.standard:
        labels = filled_down(labels) + from_titles(table, labels)
    return replace(table, roles=known, labels=tuple(labels), columns=_with_dials_paired(columns))


def _with_dials_paired(columns: list[Column]) -> tuple[Column, ...]:
    """`Previous reading` and `Present reading` are one column, of the rise between them."""
    dials = [one for one in columns if len(one.indices) == 1 and headings.names_a_dial(one.name)]
    opening = [one for one in dials if headings.stamp_in(one.name) == "start"]
    closing = [one for one in dials if one not in opening]
    is_a_comparison = any(headings.says(one.name, "year|month|week") for one in opening)
    first_kinds, last_kinds = (
        [(one.direction, headings.band_in(one.name)) for one in some] for some in (opening, closing)
    )
    if is_a_comparison or first_kinds != last_kinds:
        return tuple(columns)
    pairs = {last: first.indices[0] for first, last in zip(opening, closing, strict=True)}
    return tuple(one._replace(opening=pairs.get(one)) for one in columns if one not in opening)


def column_roles(table: Table) -> dict[str, str]:
    """For the report. A column of figures counts as read only once it is chosen."""
    firsts = {column.indices[0]: column for column in table.columns}
    roles: dict[str, str] = {}
    for index, role in sorted(table.roles.items()):
        if index in firsts:
            roles[column_title(table, firsts[index])] = "unused figures"
        elif role != Role.READING and (table.headings[index] or role != Role.NONE):
            roles[table.name(index)] = role
    return roles


def column_title(table: Table, column: Column) -> str:
    first, last = column.indices[0], (column.indices + column.extra)[-1]
    first = first if column.opening is None else column.opening
    return column.name if first == last else f"{table.name(first)} to {table.name(last)}"


def _day_role(table: Table, column: Column) -> Role:
    some = table.cells[:, column.indices[::12]]
    texts = table.sheet.texts(some[some.filled()][:_MOST_KINDS])
    if not re.search(r"\d[.,]\d", " ".join(texts)) and flags.are_flags(column.name, texts):
        return Role.QUALITY
    name = re.sub(r"\b(id|no|number)\b", "", headings.words(column.name))
    is_readings = headings.may_be_readings(column.name if column.unit else name) and holds_numbers(
        texts
    )
    return Role.READING if is_readings else Role.NONE


def _role(table: Table, index: int) -> Role:
    heading, texts = table.headings[index], table.sample(index)
    if not texts:
        return Role.NONE
    if role := _by_heading(heading, texts):
        return role
    is_for_dates = headings.says(heading, r"^(?!read|meter)(\w+ )?(to|end)$|date$")
    if is_date(texts[0], numbers_too=is_for_dates) or read_time(texts[0]):
        return Role.NONE
    if not holds_numbers(texts) and not _is_named_in_full(heading, texts):
        are_flags = flags.are_flags(heading, texts) and not _are_channels(heading, texts)
        return Role.QUALITY if are_flags else Role.UNKNOWN
    if _are_identifiers(heading, texts) or _are_in_runs(heading, texts, table.by_day):
        return Role.UNKNOWN
    if not headings.may_be_readings(heading) or _COUNTER.fullmatch(headings.words(heading)):
        return Role.NONE
    if table.by_day:
        is_total = headings.is_total(heading) and not headings.is_reactive(heading)
        return Role.TOTAL if is_total else Role.NONE
    return Role.READING


def _by_heading(heading: str, texts: list[str]) -> Role | None:
    # `Meter` and `Register` may also head the dial's figures.
    may_name = len(set(texts)) * 2 <= len(texts) + 2 or not holds_numbers(texts)
    if headings.names_a_supply_point(heading) or (headings.names_a_place(heading) and may_name):
        return Role.POINT
    if headings.names_a_meter(heading) and (may_name or headings.words(heading) != "meter"):
        return Role.METER
    if headings.names_a_multiplier(heading) and (may_name or headings.says(heading, "multiplier")):
        return Role.MULTIPLIER
    if headings.names_a_register(heading) and may_name:
        return Role.REGISTER
    if flags.names_flags(heading):
        return Role.QUALITY if not _are_channels(heading, texts) else Role.CHANNEL
    return None


def _is_named_in_full(heading: str, texts: list[str]) -> bool:
    """A column with a unit in its heading holds readings, though they are wrong."""
    is_named = unit_in(heading) or headings.direction_in(heading) == "export"
    return bool(is_named) and any(re.match(r"-?\d", text) for text in texts)


def _are_identifiers(heading: str, texts: list[str]) -> bool:
    if unit_in(heading) or len(set(texts)) * 2 > len(texts) or not "".join(texts).isdecimal():
        return False
    is_long = min(map(len, texts)) >= 6 and bool(headings.subject(heading))
    return is_long or headings.says(heading, "id|no|number|code|ref(erence)?")


def _are_in_runs(heading: str, texts: list[str], by_day: bool) -> bool:
    """Whether a few whole numbers each stand for many rows, as those of stores or assets do."""
    runs = [text for text, _ in groupby(texts)]
    is_reading = (
        unit_in(heading) or headings.direction_in(heading) or headings.names_a_dial(heading)
    )
    return (
        1 < len(runs) == len(set(runs)) <= len(texts) // 8
        and "".join(runs).isdecimal()
        and "0" not in runs
        and (by_day or bool(headings.subject(heading)) or headings.words(heading) == "unit")
        and headings.may_be_readings(heading)
        and not (is_reading or headings.is_summary(heading) or headings.names_a_time(heading))
    )


def _refined(role: Role, heading: str, texts: list[str]) -> Role:
    """A role by heading, once all the column's texts are known."""
    varies, texts = len(texts) > 1, list(filter(None, texts))
    if role in (Role.REGISTER, Role.UNKNOWN) and _are_channels(heading, texts):
        return Role.CHANNEL
    if role == Role.UNKNOWN and len(texts) <= _MOST_KINDS and headings.are_bands(texts):
        return Role.REGISTER
    is_idle = role == Role.UNKNOWN and not (varies or any(map(headings.hints_at_a_channel, texts)))
    return Role.NONE if is_idle else role


def names_a_flow(heading: str) -> bool:
    return headings.says(heading, r"flow|direction|i ?/ ?e|imp(ort)? ?/? ?exp(ort)?")


def _are_channels(heading: str, texts: list[str]) -> bool:
    """Whether cells give each row's unit or direction. `MW Engineering` gives neither."""
    if not 0 < len(distinct := set(texts)) <= _MOST_KINDS:
        return False
    if names_a_flow(heading) and not holds_numbers(texts):
        return True
    is_headed = headings.says(heading, r"type|kind|units?|uom|measure\w*|channel|register|suffix")
    named = [
        text
        for text in distinct
        if (unit_in(text) or headings.direction_in(text) or headings.is_reactive(text))
        and (is_headed or not (re.fullmatch(r"\w\d", text) or headings.names_a_download(text)))
        and (not headings.subject(text) or (is_headed and not re.search(r"\d ?[kKM]", text)))
    ]
    return len(named) * 2 >= len(distinct)
