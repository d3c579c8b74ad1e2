"""Which columns give the date of a row, and its time of day or numbered period."""

import re
from dataclasses import replace
from datetime import date
from functools import lru_cache

import numpy as np

from tariffs.errors import InputError
from tariffs.files.grid import Cell
from tariffs.metering.calendar import Indices
from tariffs.metering.profile import DAILY
from tariffs.metering.steps.sheets.cells import Coded, TextCells, coded
from tariffs.metering.steps.tables.table import Role, Table, When
from tariffs.metering.steps.words.dates import (
    is_date,
    read_date,
    read_time,
    split_stamp,
    stamp_text,
    time_text,
)
from tariffs.metering.steps.words.headings import is_summary, names_a_time, says, stamp_in
from tariffs.metering.steps.words.titles import zone_in
from tariffs.metering.steps.words.units import unit_in

NONE = -(10**9)
_PERIOD = re.compile(r"(?:[a-z]{1,8}[ _]?)?(\d{1,3})(?:[.,]0+)?", re.IGNORECASE | re.ASCII)
_OF_THE_REPORT = (
    r"generated|created|printed|issued?|published|updated|modified|received|due|invoice"
)


def with_times(table: Table) -> Table:
    """The table with its columns of dates, and of times of day or numbered periods."""
    dates = fixed[0] if (fixed := table.with_role(Role.TIME)) else _date_column(table)
    own_times = (split_stamp(stamp_text(text))[1] for text in table.sample(dates))
    times = periods = None
    days, clock = written_stamps(table, dates)
    if table.by_day and "" in days.texts:
        days = _for_each_channel(table, dates, days)
    if not (table.by_day or fixed) and len({*own_times} - {"", "00:00:00"}) <= 1:
        times = _time_column(table, dates)
        periods = _period_column(table) if times is None else None
        if times is not None:
            clock = table.cells[:, times].coded(time_text)
        elif periods is None and (bare := _bare_time_column(table, dates)) is not None:
            times, clock = bare, table.cells[:, bare].coded(_bare_time)
    return replace(table, found_when=When(dates, times, periods, days, clock))


def _for_each_channel(table: Table, dates: int, days: Coded) -> Coded:
    """A pivot table gives the date only beside the first of a day's channels."""
    of_a_day = table.columns[0].indices
    has_readings = table.cells[:, of_a_day].filled().any(axis=1)
    is_named = np.zeros(len(table.cells), dtype=bool)
    for index in set(range(of_a_day[0])) - {dates}:
        is_named |= table.coded(index).spelt_out(lambda text: bool(text) and not is_summary(text))
    lacks = has_readings & is_named & (days.codes == days.texts.index(""))
    if lacks.sum() * 3 < has_readings.sum():
        return days
    return days.take(np.maximum.accumulate(np.where(lacks, 0, np.arange(len(lacks)))))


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


def days_of(dates: Coded) -> Indices:
    """Each distinct date read day first, and below that month first; NONE where it cannot be."""
    return _days_of(tuple(dates.texts))


@lru_cache(maxsize=8)
def _days_of(texts: tuple[str, ...]) -> Indices:
    return np.array([[NONE if day is None else day for day in read_date(t)] for t in texts]).T
