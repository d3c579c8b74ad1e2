"""The date and time that each row holds, day first or month first."""

from typing import NamedTuple

import numpy as np

from tariffs.display import shortened
from tariffs.metering.calendar import Indices
from tariffs.metering.profile import DAILY, MOST_YEARS
from tariffs.metering.questions import MeterQuestion
from tariffs.metering.steps.job import Job, refuse_rows
from tariffs.metering.steps.roles.time_columns import NONE, days_of, period_in, written_stamps
from tariffs.metering.steps.sheets.cells import Coded
from tariffs.metering.steps.sheets.splitting import row_of
from tariffs.metering.steps.tables.table import Table
from tariffs.metering.steps.words.dates import TimeOfDay, date_of, read_time
from tariffs.periods import day_text


class Stamps(NamedTuple):
    """Days since 1970, minutes after midnight, and minutes ahead of UTC (NONE where not given)."""

    days: Indices
    minutes: Indices
    offsets: Indices
    are_ranges: bool

    @property
    def local(self) -> Indices:
        return self.days * DAILY + self.minutes


def read_stamps(table: Table, job: Job, ends: int | None = None) -> list[Stamps]:
    """Each row's stamp, and its second one if a column of `ends` is given."""
    when = table.when
    written = {when.dates: (when.days, when.clock)}
    written |= {} if ends is None else {ends: written_stamps(table, ends)}
    order = _date_order([days for days, _ in written.values()], table, job)
    return [_stamps(table, index, *parts, order) for index, parts in written.items()]


def _stamps(table: Table, index: int, days: Coded, clock: Coded, order: int) -> Stamps:
    times = table.when.times if index == table.when.dates else None
    midnight = TimeOfDay(0) if times is None else None
    read = [read_time(text) if text.strip() else midnight for text in clock.texts]
    offsets = [time.offset if time and time.offset is not None else NONE for time in read]
    stamps = Stamps(
        days_of(days)[order][days.codes],
        np.array([time.minute if time else NONE for time in read])[clock.codes],
        np.array(offsets)[clock.codes],
        any(time and time.is_range for time in read),
    )
    if times is not None or table.when.periods is not None:
        _carry_dates_down(table, stamps, days)

    def why(row: int) -> str:
        columns = [index] if times is None else [index, times]
        if stamp := " ".join(table.text(row, n) for n in columns).strip():
            return (
                f"“{shortened(stamp, 40)}” is not a date and time in the same form as the others. "
                "Correct it, or delete the row."
            )
        return f"The reading has no date under “{shortened(table.name(index), 40)}”. Fill it in."

    refuse_rows((stamps.days == NONE) | (stamps.minutes == NONE), table.numbers, why)
    _check_span(stamps.days, table)
    return stamps


def _date_order(columns: list[Coded], table: Table, job: Job) -> int:
    """0 for day first and 1 for month first. A standard's dates are day first by habit."""
    read = np.concatenate([days_of(column) for column in columns], axis=1)
    by_day, by_month = ((read != NONE) & (read[::-1] == NONE)).sum(axis=1)
    order = "day_first" if by_day >= by_month else "month_first"
    if not by_day and not by_month and (read[0] != read[1]).any():
        # Saved in American settings, a few days in a row would read as months apart.
        apart = np.ptp(read[:, read[0] != NONE], axis=1)
        is_usual = bool(table.standard) and apart[0] <= apart[1]
        order = job.options.meter_date_order or ("day_first" if is_usual else "")
    for column in columns if not order else ():
        ways = days_of(column)[:, column.codes]
        for row in np.flatnonzero(ways[0] != ways[1])[:1]:
            text = column.texts[column.codes[row]]
            one, other = (day_text(date_of(days)) for days in ways[:, row])
            raise MeterQuestion(
                f"Is {text.strip()} in row {row_of(table.numbers[row])} {one} or {other}?",
                "meter_date_order",
                {"day_first": f"Day first: {one}", "month_first": f"Month first: {other}"},
            )
    if order == "month_first":
        job.notes.append("Dates are read month first.")
    return int(order == "month_first")


def _carry_dates_down(table: Table, stamps: Stamps, days: Coded) -> None:
    """Some sheets give the date only beside the day's first time."""
    if not len(lacking := np.flatnonzero((stamps.days == NONE) & (stamps.minutes != NONE))):
        return
    periods = table.when.periods
    # In autumn the time steps back within the day, by under an hour.
    clock = stamps.minutes if periods is None else table.coded(periods).spelt_out(period_in) * 30
    for row in lacking.tolist():
        if row and not days.texts[days.codes[row]] and clock[row] > clock[row - 1] - 60:
            stamps.days[row] = stamps.days[row - 1]


def _check_span(days: Indices, table: Table) -> None:
    if np.ptp(days) > MOST_YEARS * 366:
        distance = np.abs(days - np.median(days))
        refuse_rows(
            np.arange(len(days)) == distance.argmax(),
            table.numbers,
            lambda index: (
                f"With {day_text(date_of(days[index]))} the file spans more than the limit of "
                f"{MOST_YEARS} years. Correct the date, or cut the file down."
            ),
        )
