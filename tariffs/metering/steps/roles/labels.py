"""Each row's meter, channel and multiplier, where only a row or a title above it names them."""

import re
from unicodedata import normalize

import numpy as np

from tariffs.metering.steps.sheets.cells import Coded, coded
from tariffs.metering.steps.tables.table import Aside, Labels, Role, Table
from tariffs.metering.steps.words import headings, titles
from tariffs.metering.steps.words.dates import is_date
from tariffs.periods import MONTH_NAMES

_PAGE_LINE = (
    rf"page|continued|week|{'|'.join(name[:3] + r'[a-z]*' for name in MONTH_NAMES)}".lower()
)


def name_key(text: str) -> str:
    """Names that differ only in case or spacing are one."""
    return re.sub(r"\s|(?<=\d)-(?=\d)", "", normalize("NFKC", text)).casefold()


def spelt_alike(said: Coded) -> Coded:
    """Each name in its first spelling, without the `="..."` or `'` that guards leading zeros."""
    texts = [re.sub(r"""^="(.*)"$|^'|^(?i:null)$""", r"\1", text) for text in said.texts]
    firsts = {name_key(text): text for text in reversed(texts)}
    return coded([firsts[name_key(text)] for text in texts]).take(said.codes)


def filled_down(labels: list[Labels]) -> list[Labels]:
    """A pivot table names a meter only on its first row. A name never runs into the next site."""
    filled, begins = [], np.zeros(1, dtype=bool)
    for one in labels:
        texts, codes = one.said
        if "" in texts and texts[codes[0]] and _is_named_once(one):
            is_named = (codes != texts.index("")) | begins
            codes = codes[np.maximum.accumulate(np.where(is_named, np.arange(len(codes)), 0))]
        if one.role == Role.POINT:
            begins = begins | (np.diff(codes, prepend=codes[0]) != 0)
        filled.append(one._replace(said=Coded(texts, codes)))
    return filled


def _is_named_once(labels: Labels) -> bool:
    """A remark beside one reading is not meant for all that follow it."""
    is_named = labels.said.codes != labels.said.texts.index("")
    return labels.role != Role.UNKNOWN or is_named.sum() == len(labels.said.texts) - 1


def from_titles(table: Table, labels: list[Labels]) -> list[Labels]:
    """What the lines of text say of the readings below them, or of all if they say one thing."""
    lines = [one for one in table.asides if one.fate == "text" and one.cells != table.headings]
    if not lines:
        return []
    found, roles = [], {one.role for one in labels}
    between = [one for one in lines if table.numbers[0] < one.number < table.numbers[-1]]
    meters = _sections(table, {one.number: _meter_of(one) for one in lines})
    channels = _sections(
        table, {one.number: _channel_of(one, one in between[:99]) for one in lines}
    )
    if meters and Role.POINT not in roles:
        found.append(Labels("Titles", Role.POINT, meters))
    if channels and Role.CHANNEL not in roles and len(channels.texts) > 1:
        found.append(Labels("Titles", Role.CHANNEL, channels))
    factors = _sections(table, {one.number: titles.multiplier_of([one.line]) for one in lines})
    if factors and Role.MULTIPLIER not in roles:
        found.append(Labels("Titles", Role.MULTIPLIER, factors))
    above = {one.line for one in lines if one.number < table.numbers[0]}
    others = {one.number: one.line for one in between if _may_head_a_meter(one, above)}
    if others and not (meters or channels or roles & {Role.POINT, Role.METER}):
        first = [one.line for one in lines if one.number < table.numbers[0]][-1:] or ["First rows"]
        sections = _sections(table, {0: first[0], **others})
        found += [Labels("Titles", Role.UNKNOWN, sections)] if sections else []
    return found


def _meter_of(aside: Aside) -> str:
    return aside.line if titles.is_meter_number(aside.line) else titles.meter_in(aside.line)


def _channel_of(aside: Aside, is_between: bool) -> str:
    line = aside.line
    is_bare = is_between and sum(map(bool, aside.cells)) == 1 and not headings.subject(line)
    says_channel = headings.direction_in(line) or headings.is_reactive(line)
    return line if is_bare and says_channel else titles.channel_of([line])


def _may_head_a_meter(aside: Aside, above: set[str]) -> bool:
    is_dated = any(map(is_date, aside.cells)) or headings.says(aside.line, _PAGE_LINE)
    is_heading = any(map(headings.names_a_time, aside.cells))
    return not (is_dated or is_heading or aside.line in above or not re.search(r"\w", aside.line))


def _sections(table: Table, said: dict[int, str]) -> Coded | None:
    """Each row with the last text above it. A lone text above or below the table is for all."""
    if not (said := {number: text for number, text in said.items() if text}):
        return None
    inside = {n: text for n, text in said.items() if table.numbers[0] < n < table.numbers[-1]}
    above = [text for number, text in said.items() if number < table.numbers[0]]
    first = above[0] if above else "" if inside else next(iter(said.values()))
    texts = spelt_alike(coded([first, *inside.values()]))
    return texts.take(np.searchsorted(np.array(list(inside), dtype=np.int64), table.numbers))
