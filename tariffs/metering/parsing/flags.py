"""Columns that say how good each reading is."""

import re
from enum import IntEnum

import numpy as np

from tariffs.display import counted, shortened
from tariffs.fields import folded
from tariffs.metering.calendar import Indices
from tariffs.metering.options import FLAGGED
from tariffs.metering.parsing.channel import Job
from tariffs.metering.parsing.headings import says, words
from tariffs.metering.parsing.sheets import row_of
from tariffs.metering.parsing.table import Column, Role, Table
from tariffs.metering.profile import Energy, Mask
from tariffs.metering.questions import MeterQuestion


class Flag(IntEnum):
    ACTUAL = 0
    ESTIMATED = 1
    UNKNOWN = 2
    # A letter that means missing to some senders, and manual or normal to others.
    MISSING_IF_ZERO = 3
    MISSING = 4


_BAD = (
    r"miss\w*|invalid\w*|bad|err(or)?|fail\w*|fault\w*|rejected|void|corrupt\w*|unavailable|gap|"
    r"(no|not) ?(data|read\w*|value|valid|available|received|recorded)|null|n/?a|deleted"
)
_ESTIMATE = r"es|v?est|estim\w+|subst\w*|interpolated|calculated|derived|profiled|[es](\d\d)?$"
_ACTUAL = re.compile(r"a|f|c|rd|act|actual|final|read|valid\w*|measured|metered|ok|good|normal|")
_HEADING = (
    r"status|quality|flags?|valid\w*|invalid|missing|estimated?|est|indicator|"
    r"(read|reading|data|value) ?type|^a ?/ ?e"
)
_YES, _NO = ("y", "yes", "true", "1", "x"), ("n", "no", "false", "0")


def names_flags(heading: str) -> bool:
    return says(heading, _HEADING) and not re.search(r"[km]w|m[3³]|usage|consum", words(heading))


def are_flags(heading: str, texts: list[str]) -> bool:
    known = [_flag("", text) != Flag.UNKNOWN for text in set(texts)]
    return names_flags(heading) or (bool(known) and sum(known) * 3 >= len(known) * 2)


def _flag(heading: str, text: str) -> Flag:
    is_yes, is_no = text.casefold() in _YES, text.casefold() in _NO
    if (is_yes or is_no) and says(heading, r"valid|invalid|missing|estimated?|est|actual"):
        if says(heading, "estimated?|est|actual"):
            return Flag.ESTIMATED if is_yes != says(heading, "actual") else Flag.ACTUAL
        return Flag.MISSING if is_yes != says(heading, "valid") else Flag.ACTUAL
    if says(text, _ESTIMATE):
        return Flag.ESTIMATED
    if says(text, _BAD):
        return Flag.MISSING
    if folded(text) in ("m", "n", "i", "x"):
        return Flag.MISSING_IF_ZERO
    return Flag.ACTUAL if _ACTUAL.fullmatch(folded(text)) else Flag.UNKNOWN


def apply_flags(table: Table, column: Column, numbers: Energy, job: Job) -> Mask:
    """Empty the numbers that are flagged as missing, and tell which are estimates."""
    estimated = np.zeros(numbers.shape, dtype=bool)
    for indices in _flag_columns(table, column):
        cells, heading = table.cells[:, indices], table.headings[indices[0]]
        said = cells.coded()
        flags = np.array([_flag(heading, text) for text in said.texts])
        # Whatever most readings are marked with means that they are sound.
        usual = np.bincount(said.codes).argmax()
        flags[usual] = Flag.ACTUAL if Flag.UNKNOWN <= flags[usual] < Flag.MISSING else flags[usual]
        for code in np.flatnonzero(flags):
            marked = np.zeros(numbers.shape, dtype=bool)
            width = cells.shape[1] if len(indices) > 1 else numbers.shape[1]
            marked[:, :width] = (said.codes == code).reshape(cells.shape)[:, : numbers.shape[1]]
            marked &= ~np.isnan(numbers)
            if flags[code] == Flag.ESTIMATED:
                estimated |= marked
            elif marked.any():
                text = shortened(said.texts[code], 30)
                _settle(Flag(flags[code]), text, marked, numbers, table.numbers, job)
    return estimated


def _settle(flag: Flag, text: str, marked: Mask, numbers: Energy, rows: Indices, job: Job) -> None:
    own, others = numbers[marked], numbers[~marked & ~np.isnan(numbers)]
    are_zero = not (own > 0).any()
    is_missing = flag == Flag.MISSING or (flag == Flag.MISSING_IF_ZERO and are_zero)
    count = f"{counted(len(own), 'reading')} marked “{text}”"
    stand_out = (are_zero and (others > 0).any()) or own.max() > 2 * others.max(initial=0)
    if not is_missing and stand_out:
        if not job.options.meter_flagged:
            first = row_of(rows[marked.any(axis=1)][0])
            looks = "zero" if are_zero else "far above the rest"
            question = f"The file has {count} and {looks}, first in row {first}. Are they real?"
            raise MeterQuestion(question, "meter_flagged", FLAGGED)
        is_missing = job.options.meter_flagged == "missing"
    if is_missing:
        numbers[marked] = np.nan
    job.notes.append(f"{'Taken as missing' if is_missing else 'Used as they stand'}: {count}.")


def _flag_columns(table: Table, column: Column) -> list[list[int]]:
    """For each kind of flag, its one column, or one for each interval of the day."""
    flags, first = table.with_role(Role.QUALITY), column.indices[0]
    if len(flags) >= len(column.indices) > 1:
        own = [index for index in flags if index > first][: len(column.indices + column.extra)]
        return [own if len(own) >= len(column.indices) else flags[-len(column.indices) :]]
    # Where each column of readings has its flags beside it, it takes only its own.
    readings = sorted(one.indices[0] for one in table.columns)
    following = next((index for index in readings if index > first), len(table.headings))
    if len(flags) > 1 and readings[0] < flags[0] < readings[-1]:
        flags = [index for index in flags if first < index < following]
    return [[index] for index in flags]
