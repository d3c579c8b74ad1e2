"""Taking readings as missing or estimated, as their flags say."""

from collections.abc import Iterator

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

_MOST_REMARKS = 40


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
    for text, rows in _rare_remarks(table):
        if (marked := rows[:, None] & ~np.isnan(numbers)).any() and _looks(marked, numbers):
            _settle(Flag.UNKNOWN, text, marked, numbers, table.numbers, job)
    return estimated


def _rare_remarks(table: Table) -> Iterator[tuple[str, Mask]]:
    """What a column of unknown meaning says of only a few rows may be a flag too."""
    for _, role, said in table.labels:
        if role == Role.UNKNOWN and len(said.texts) <= _MOST_REMARKS:
            for code, text in enumerate(said.texts):
                if text and (rows := said.codes == code).mean() < 0.1:
                    yield shortened(text, 30), rows


def _looks(marked: Mask, numbers: Energy) -> str:
    """How the marked readings stand out from the others, if they do."""
    highest, others = numbers[marked].max(), numbers[~marked & ~np.isnan(numbers)].max(initial=0)
    return "zero" if highest <= 0 < others else "far above the rest" * bool(highest > 2 * others)


def _settle(flag: Flag, text: str, marked: Mask, numbers: Energy, rows: Indices, job: Job) -> None:
    own = numbers[marked]
    is_missing = flag == Flag.MISSING or (flag == Flag.MISSING_IF_ZERO and own.max() <= 0)
    count = f"{counted(len(own), 'reading')} marked “{text}”"
    if not is_missing and (looks := _looks(marked, numbers)):
        if not job.options.meter_flagged:
            first = row_of(rows[marked.any(axis=1)][0])
            they = "They are" if len(own) > 1 else "It is"
            question = f"The file has {count}, first in row {first}. {they} {looks}. Is that real?"
            raise MeterQuestion(question, "meter_flagged", FLAGGED)
        is_missing = job.options.meter_flagged == "missing"
    if is_missing:
        numbers[marked] = np.nan
    job.notes.append(f"{'Taken as missing' if is_missing else 'Used as they stand'}: {count}.")


def _flag_columns(table: Table, column: Column) -> list[list[int]]:
    """For each kind of flag, its one column, or one for each interval of the day."""
    flags, first = table.with_role(Role.QUALITY), min(column.indices)
    if len(flags) >= len(column.indices) > 1:
        own = [index for index in flags if index > first][: len(column.indices + column.extra)]
        own = own if len(own) >= len(column.indices) else flags[-len(column.indices) :]
        beside = dict(zip(sorted(column.indices), own, strict=False))
        return [[beside[index] for index in column.indices] + own[len(beside) :]]
    # Where each column of readings has its flags beside it, it takes only its own.
    readings = sorted(one.indices[0] for one in table.columns)
    following = next((index for index in readings if index > first), len(table.headings))
    if len(flags) > 1 and readings[0] < flags[0] < readings[-1]:
        flags = [index for index in flags if first < index < following]
    return [[index] for index in flags]
