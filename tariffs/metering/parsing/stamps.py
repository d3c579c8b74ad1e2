"""The date and time of each row of a table."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import cast

import numpy as np

from tariffs.display import shortened
from tariffs.errors import InputError
from tariffs.files.grid import Cell, cell_text
from tariffs.metering.calendar import Indices
from tariffs.metering.parsing.channel import Job, coded, refuse_rows, spelt_out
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
from tariffs.metering.parsing.headings import (
    direction_in,
    is_total,
    names_a_time,
    says,
    stamp_in,
    unit_in,
    zone_in,
)
from tariffs.metering.parsing.table import Table
from tariffs.metering.profile import DAILY, MOST_YEARS, Mask
from tariffs.metering.questions import MeterQuestion
from tariffs.periods import day_text

NONE = -(10**9)
_LONGEST_FOOTER = 15
_NUMBER = re.compile(r"[-+]?[\d., ]*\d")


@dataclass(frozen=True, eq=False)
class Stamps:
    """Days since 1970, minutes after midnight, and minutes ahead of UTC; NONE where not known."""

    days: Indices
    minutes: Indices
    offsets: Indices
    are_ranges: bool

    @property
    def local(self) -> Indices:
        return self.days * DAILY + self.minutes

    def take(self, which: Mask) -> "Stamps":
        return Stamps(self.days[which], self.minutes[which], self.offsets[which], self.are_ranges)


def date_column(table: Table) -> int:
    """The column of dates that says most: not the day the report was made, and start before end."""
    variety = {}
    for index, heading in enumerate(table.headings):
        # Further right stand a day's readings, and `Period 48` must not pass for a date.
        if index >= 20 and not says(heading, "date"):
            continue
        cells = table.sample(index)
        dates = [c for c in cells if is_date(c, numbers_too=names_a_time(heading))]
        if len(dates) * 2 >= len(cells) > 0:
            variety[index] = len(set(dates))
    if not variety:
        raise InputError("No column holds dates. Write them as 16/03/2004.", "meter_file")

    def score(index: int) -> tuple[int, ...]:
        # End dates may reach one day further than start dates, and say no more for it.
        heading, varies = table.headings[index], variety[index] * 2 >= max(variety.values())
        return varies, zone_in(heading) is not None, stamp_in(heading) == "start", variety[index]

    best = max(variety, key=score)
    for index in variety:
        alike = index != best and table.headings[index] == table.headings[best] != ""
        if alike and table.sample(index) != table.sample(best):
            raise InputError(
                f"Two tables stand side by side, under “{table.name(index)}” and "
                f"“{table.name(best)}”. Put one below the other, or each on a sheet of its own.",
                "meter_file",
            )
    return best


def read_stamps(
    table: Table, job: Job, dates: int, times: int | None = None, *, day_first: bool = False
) -> tuple[Table, Stamps]:
    """The rows that hold readings, and their stamps. `day_first` is the layout's own habit."""
    heads, tails = _split(table.column(dates))
    if times is not None:
        tails = list(map(time_text, table.column(times)))
    distinct, codes = coded(tails)
    midnight = TimeOfDay(0) if times is None else None
    clock = [read_time(text) if text else midnight for text in distinct]
    stamps = Stamps(
        _days(heads, table, job, day_first),
        spelt_out((time.minute if time else NONE for time in clock), codes),
        spelt_out(
            (time.offset if time and time.offset is not None else NONE for time in clock), codes
        ),
        any(time and time.is_range for time in clock),
    )
    if times is not None:
        _carry_dates_down(stamps, heads)
    good = (stamps.days != NONE) & (stamps.minutes != NONE)
    _check_the_rest(table, job, good, [dates] if times is None else [dates, times])
    table, stamps = table.keep(good), stamps.take(good)
    _check_span(stamps.days, table)
    return table, stamps


def _split(cells: list[Cell]) -> tuple[Sequence[str], Sequence[str]]:
    """Each stamp's date and time. Most files have the colon in one place, which is quick."""
    first = cells[0]
    if isinstance(first, str) and (cut := first.find(":") - 2) > 0 and {*map(type, cells)} == {str}:
        texts = cast(list[str], cells)
        heads, tails = [text[:cut] for text in texts], [text[cut:] for text in texts]
        if all(tail[2:3] == ":" or not tail for tail in set(tails)):
            odd = [n for n, tail in enumerate(tails) if not tail] if "" in tails else []
            for index in odd:
                heads[index], tails[index] = split_stamp(stamp_text(texts[index]))
            return heads, tails
    pairs = [split_stamp(stamp_text(cell)) for cell in _unswapped(cells)]
    return [pair[0] for pair in pairs], [pair[1] for pair in pairs]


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


def _days(texts: Sequence[str], table: Table, job: Job, day_first: bool) -> Indices:
    distinct, codes = coded(texts)
    read = [read_date(text) for text in distinct]
    by_day = sum(one is not None and other is None for one, other in read)
    by_month = sum(one is None and other is not None for one, other in read)
    unclear = [
        n for n, (one, other) in enumerate(read) if None not in (one, other) and one != other
    ]
    order = "day_first" if by_day >= by_month else "month_first"
    if unclear and not by_day and not by_month:
        # Saved in American settings, a few days in a row would read as months apart.
        apart = np.ptp(np.array([days for days in read if None not in days]), axis=0)
        is_usual = day_first and apart[0] <= apart[1]
        order = job.options.meter_date_order or ("day_first" if is_usual else "")
    if not order:
        one, other = (day_text(date_of(days or 0)) for days in read[unclear[0]])
        raise MeterQuestion(
            f"Is {distinct[unclear[0]].strip()} in row "
            f"{table.numbers[np.argmax(codes == unclear[0])]} {one} or {other}?",
            "meter_date_order",
            {"day_first": f"Day first: {one}", "month_first": f"Month first: {other}"},
        )
    if order == "month_first":
        job.notes.append("Dates are read month first.")
    days = (getattr(readable, order) for readable in read)
    return spelt_out((NONE if day is None else day for day in days), codes)


def _carry_dates_down(stamps: Stamps, dates: Sequence[str]) -> None:
    """Some sheets give the date only beside the day's first time."""
    # In autumn the time steps back within the day, by under an hour.
    for index in np.flatnonzero((stamps.days == NONE) & (stamps.minutes != NONE)).tolist():
        if index and not dates[index] and stamps.minutes[index] > stamps.minutes[index - 1] - 60:
            stamps.days[index] = stamps.days[index - 1]


def _check_the_rest(table: Table, job: Job, good: Mask, columns: list[int]) -> None:
    """A row without a stamp may be blank, a remark, a total or the headings again; no reading."""
    wrong = np.zeros(len(good), dtype=bool)
    last = int(np.flatnonzero(good).max(initial=-1))
    for index in np.flatnonzero(~good):
        row = [time_text(cell) for cell in table.rows[index]]
        figures = any(_NUMBER.fullmatch(c) for n, c in enumerate(row) if n not in columns)
        if not figures and index < last and _heads_other_readings(row, table.headings):
            why_not = (
                "Readings of another unit or direction begin here. Give them a column of their own."
            )
            refuse_rows(True, table.numbers[index : index + 1], why_not)
        if not figures or row[: len(table.headings)] == table.headings:
            continue
        is_near_end = 0 <= last < index <= last + _LONGEST_FOOTER
        is_footer = is_near_end and not any(re.search(r"\d", row[n]) for n in columns)
        if is_footer or any(map(is_total, row)):
            job.notes.append("Rows of totals are left out.")
        else:
            wrong[index] = True

    def why(index: int) -> str:
        stamp = " ".join(cell_text(table.rows[index][n]) for n in columns).strip()
        if not stamp:
            return "The reading has no date. Fill it in, or delete the row."
        return (
            f"“{shortened(stamp, 40)}” is not a date and time in the same form as the others. "
            "Correct it, or delete the row."
        )

    refuse_rows(wrong, table.numbers, why)
    if not good.any():
        raise InputError("No row has a date and a reading. Use another file.", "meter_file")


def _heads_other_readings(row: list[str], headings: list[str]) -> bool:
    """Whether a second row of headings says something else of the figures below it."""
    return any(
        said(cell) not in (None, said(heading) or usual)
        for cell, heading in zip(row, headings, strict=False)
        if unit_in(heading) or direction_in(heading)
        for said, usual in ((unit_in, None), (direction_in, "import"))
    )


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
