"""Which columns give the time of a row, and the date and time that they hold."""

import re
from dataclasses import replace
from datetime import date
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from tariffs.display import shortened
from tariffs.errors import InputError
from tariffs.files.grid import Cell
from tariffs.metering.calendar import Indices
from tariffs.metering.parsing.cells import Coded, TextCells, coded
from tariffs.metering.parsing.channel import Job, refuse_rows
from tariffs.metering.parsing.dates import (
    TimeOfDay,
    date_of,
    is_date,
    read_date,
    read_time,
    split_stamp,
    stamp_text,
    time_text,
)
from tariffs.metering.parsing.headings import names_a_time, says, stamp_in
from tariffs.metering.parsing.remarks import zone_in
from tariffs.metering.parsing.sheets import row_of
from tariffs.metering.parsing.table import Role, Table, When
from tariffs.metering.parsing.units import unit_in
from tariffs.metering.profile import DAILY, MOST_YEARS
from tariffs.metering.questions import MeterQuestion
from tariffs.periods import day_text

NONE = -(10**9)
_PERIOD = re.compile(r"(?:[a-z]{1,8}[ _]?)?(\d{1,3})(?:[.,]0+)?", re.IGNORECASE | re.ASCII)
_OF_THE_REPORT = (
    r"generated|created|printed|issued?|published|updated|modified|received|due|invoice"
)


class Stamps(NamedTuple):
    """Days since 1970, minutes after midnight, and minutes ahead of UTC (NONE where not given)."""

    days: Indices
    minutes: Indices
    offsets: Indices
    are_ranges: bool

    @property
    def local(self) -> Indices:
        return self.days * DAILY + self.minutes


def with_times(table: Table) -> Table:
    """The table with its columns of dates, and of times of day or numbered periods."""
    dates = fixed[0] if (fixed := table.with_role(Role.TIME)) else _date_column(table)
    own_times = {split_stamp(stamp_text(text))[1] for text in table.sample(dates)}
    times = periods = None
    days, clock = written_stamps(table, dates)
    if not (table.by_day or fixed) and len(own_times - {"", "00:00:00"}) <= 1:
        times = _time_column(table, dates)
        periods = _period_column(table) if times is None else None
        if times is not None:
            clock = table.cells[:, times].coded(time_text)
        elif periods is None and (bare := _bare_time_column(table, dates)) is not None:
            times, clock = bare, table.cells[:, bare].coded(_bare_time)
    return replace(table, found_when=When(dates, times, periods, days, clock))


def date_columns(table: Table) -> dict[int, int]:
    """Each column of dates, with how many different ones its sample has."""
    variety, of_a_day = {}, {n for column in table.columns for n in column.indices}
    for index, heading in enumerate(table.headings):
        if index not in of_a_day:
            texts, numbers_too = table.sample(index), names_a_time(heading)
            dates = [text for text in texts if is_date(text, numbers_too=numbers_too)]
            # The date may stand only beside the day's first time.
            if len(dates) * 2 >= len(texts) > 0:
                variety[index] = len(set(dates))
    return variety


def _date_column(table: Table) -> int:
    """The column of dates that says most: not the day the report was made, and start before end."""
    if not (variety := date_columns(table)):
        raise InputError("No column holds dates. Write them as 16/03/2004.", "meter_file")
    variety = {
        n: v for n, v in variety.items() if not says(table.headings[n], _OF_THE_REPORT)
    } or variety

    def score(index: int) -> tuple[int, ...]:
        # End dates may reach one day further than start dates, and say no more for it.
        heading, varies = table.headings[index], variety[index] * 3 >= max(variety.values()) * 2
        is_timed = len({split_stamp(text)[1] for text in table.sample(index)}) > 2
        is_start = stamp_in(heading) == "start" or says(heading, "for|gas day")
        return is_timed, varies, zone_in(heading) is not None, is_start, variety[index]

    best = max(variety, key=score) if len(variety) > 1 else next(iter(variety))
    for index in variety:
        alike = index != best and table.headings[index] == table.headings[best] != ""
        if alike and table.sample(index) != table.sample(best):
            raise InputError(
                f"Two tables stand side by side, under “{table.name(index)}” and "
                f"“{table.name(best)}”. Put one below the other, or each on a sheet of its own.",
                "meter_file",
            )
    return best


def _time_column(table: Table, dates: int) -> int | None:
    """The column of times of day, start before end."""
    found = {}
    for index, heading in enumerate(table.headings):
        texts = table.sample(index)
        is_time = (not text[-1].isdigit() or ":" in text for text in texts)
        if index == dates or sum(is_time) * 2 <= len(texts) or says(heading, _OF_THE_REPORT):
            continue
        if sum(read_time(text) is not None for text in texts) * 2 > len(texts):
            same_zone = zone_in(heading) == zone_in(table.headings[dates])
            found[index] = (len(set(texts)) > 1, same_zone, stamp_in(heading) == "start")
    best = max(found, key=lambda index: found[index], default=None)
    # One time all day beside numbered periods is the time of the report, or a duration.
    return None if best is not None and not found[best][0] and _period_column(table) else best


def _period_column(table: Table) -> int | None:
    found = {}
    for index, heading in enumerate(table.headings):
        if says(heading, "period|tp|sp|interval|hour|hr|he|hh|slot|time") and not unit_in(heading):
            numbers = [period_in(text) for text in table.sample(index)]
            distinct = sorted(set(numbers) - {NONE})
            if numbers.count(NONE) * 2 < len(numbers) and 1 in np.diff(distinct[1:]):
                found[index] = len(distinct)
    return max(found, key=lambda index: found[index], default=None)


def period_in(text: str) -> int:
    return int(found[1]) if (found := _PERIOD.fullmatch(text)) else NONE


def _bare_time_column(table: Table, dates: int) -> int | None:
    for index, heading in enumerate(table.headings):
        is_named = index != dates and says(heading, "time|hhmm") and not unit_in(heading)
        if is_named and any(read_time(_bare_time(text)) for text in table.sample(index)):
            return index
    return None


def _bare_time(cell: Cell) -> str:
    """`0030`, `0.30` and Excel's 0.0208 spelt out."""
    text = time_text(cell)
    whole, _, fraction = text.replace(",", ".").partition(".")
    if not (whole + fraction).isdecimal() or len(whole) > 4:
        return text
    if len(fraction) == 2 and int(fraction) % 15 == 0 and int(fraction) < 60:
        return f"{whole}:{fraction}"
    if fraction or whole == "1":
        return "{}:{:02}".format(*divmod(round(float(f"{whole}.{fraction}0") * DAILY), 60))
    return f"{int(whole) // 100}:{int(whole) % 100:02}"


def written_stamps(table: Table, index: int) -> tuple[Coded, Coded]:
    """A column's dates and its times of day, which may be empty."""
    cells = table.cells[:, index]
    if isinstance(cells, TextCells) and "".join(table.sample(index)[:1]).find(":") > 5:
        days, clock = (part.coded(str) for part in cells.cut_before(b":", 2))
        # A stamp in another form than the first has to be looked at whole.
        if "" not in clock.texts or all(stamp_text(text) == text.strip() for text in days.texts):
            return days, clock
    whole = (
        cells.coded(stamp_text)
        if table.sheet.delimiter
        else coded(_unswapped(cells.flat()), stamp_text)
    )
    if ":" not in "".join(whole.texts):
        return whole, Coded([""], np.zeros_like(whole.codes))
    days, clock = map(coded, zip(*map(split_stamp, whole.texts), strict=True))
    return days.take(whole.codes), clock.take(whole.codes)


def _unswapped(cells: list[Cell]) -> list[Cell]:
    """Undo Excel's reading of dates in the wrong order.

    It makes a date cell of 03/04, with day and month swapped, and leaves 13/04 as text.
    """
    made = {cell for cell in cells if isinstance(cell, date)}
    if not made or any(day.day > 12 for day in made):
        return cells
    left = {read_date(split_stamp(cell)[0]) for cell in set(cells) if isinstance(cell, str)}
    if not any((one is None) != (other is None) for one, other in left):
        return cells
    swapped = {day: day.replace(month=day.day, day=day.month) for day in made}
    return [swapped[cell] if isinstance(cell, date) else cell for cell in cells]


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


def days_of(dates: Coded) -> Indices:
    """Each distinct date read day first, and below that month first; NONE where it cannot be."""
    return _days_of(tuple(dates.texts))


@lru_cache(maxsize=8)
def _days_of(texts: tuple[str, ...]) -> Indices:
    return np.array([[NONE if day is None else day for day in read_date(t)] for t in texts]).T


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
