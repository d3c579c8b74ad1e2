"""Taking readings as missing or estimated, as their flags say."""

import numpy as np

from tariffs.display import counted, shortened
from tariffs.metering.calendar import Indices
from tariffs.metering.options import FLAGGED
from tariffs.metering.profile import Energy, Mask
from tariffs.metering.questions import MeterQuestion
from tariffs.metering.steps.job import Job
from tariffs.metering.steps.sheets.splitting import row_of
from tariffs.metering.steps.tables.table import Column, Role, Table
from tariffs.metering.steps.words.flags import Flag, flag_in


def apply_flags(table: Table, column: Column, numbers: Energy, job: Job) -> Mask:
    """Empty the numbers that are flagged as missing, and tell which are estimates."""
    estimated = np.zeros(numbers.shape, dtype=bool)
    for indices in _flag_columns(table, column):
        cells, heading = table.cells[:, indices], table.headings[indices[0]]
        said = cells.coded()
        flags = np.array([flag_in(heading, text) for text in said.texts])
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
