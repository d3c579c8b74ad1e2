"""When the readings of a table with a row for each were taken."""

from dataclasses import dataclass, replace

import numpy as np

from tariffs.metering.calendar import Indices
from tariffs.metering.options import STAMPS
from tariffs.metering.parsing import headings
from tariffs.metering.parsing.channel import Channel, Job, coded, refuse_rows, spelt_out
from tariffs.metering.parsing.clock import Clock, to_utc
from tariffs.metering.parsing.dates import read_time, split_stamp, stamp_text, time_text
from tariffs.metering.parsing.intervals import (
    check_on_the_interval,
    from_midnight,
    interval_of,
    period_stamps,
    whole_days,
)
from tariffs.metering.parsing.stamps import NONE, Stamps, date_column, read_stamps
from tariffs.metering.parsing.table import SAMPLE, Table
from tariffs.metering.parsing.values import read_periods
from tariffs.metering.profile import DAILY
from tariffs.metering.questions import MeterQuestion
from tariffs.metering.zones import LOCAL, clock_text

_FURTHEST_OFFSET = 180


@dataclass(frozen=True, eq=False)
class Timing:
    """Each row's stamp: UTC if `exact`, a `period_stamps` if `period` is set, else as written.

    `marks` is `start` or `end` where the file says which; `zone` likewise.
    """

    columns: set[int]
    stamps: Indices
    marks: str | None = None
    zone: str | None = None
    exact: bool = False
    period: int | None = None

    def intervals(self, series: list[Indices], rows: Indices) -> list[int]:
        """The interval of each series. One of a few rows takes that of the longest."""
        if self.period or not series:
            return [self.period or 0] * len(series)
        longest = max(series, key=len)
        usual = interval_of(self.stamps[longest], rows[longest])
        own = (one is not longest and len(one) > 48 for one in series)
        return [
            interval_of(self.stamps[one], rows[one]) if is_own else usual
            for one, is_own in zip(series, own, strict=True)
        ]

    def place(
        self, channels: list[Channel], table: Table, job: Job, *, moments: bool = False
    ) -> list[Channel]:
        """The channels with UTC starts. `moments` are the times at which a dial was read."""
        if self.period:
            job.stamps = "Intervals numbered from midnight"
            return from_midnight(channels, job) if not moments else self._dials(channels, job)
        days = [self._day(one, job, moments) for one in channels if one.minutes[0] == DAILY]
        if not (channels := [one for one in channels if one.minutes[0] < DAILY]):
            return days
        for channel in channels:
            check_on_the_interval(channel)
        ends = not moments and self._marks(channels, table, job) == "end"
        job.stamps = (
            "Running totals" if moments else f"{'End' if ends else 'Start'} of each interval"
        )
        if not self.exact:
            return days + to_utc(channels, job, ends=ends, stated=self.zone)
        job.clock = "As each stamp gives it"
        return days + [replace(one, starts=one.starts - one.minutes * ends) for one in channels]

    @staticmethod
    def _dials(channels: list[Channel], job: Job) -> list[Channel]:
        """A running total beside a period's number is the dial at its end."""
        return [
            replace(one, starts=one.starts + one.minutes) for one in from_midnight(channels, job)
        ]

    def _day(self, channel: Channel, job: Job, moments: bool) -> Channel:
        local = channel.starts
        if self.exact:
            local = local + Clock(LOCAL, job.zone, local).offset(local)
        job.stamps = "Running totals" if moments else "The day of each reading"
        job.clock = clock_text(LOCAL, job.zone)
        if moments:
            local = local + DAILY // 4  # A dial read late in the evening closes that day.
        elif (self.marks or job.options.meter_stamp) == "end" and self.has_times:
            local = local - DAILY // 2
        return whole_days(replace(channel, starts=local), job)

    @property
    def has_times(self) -> bool:
        return self.marks == "end" or bool((self.stamps % DAILY).any())

    def _marks(self, channels: list[Channel], table: Table, job: Job) -> str:
        """What the file says, else the user, else a file that runs from midnight to midnight."""
        given = job.options.meter_stamp
        if self.marks and given and given != self.marks:
            job.notes.append(
                f"The file says that its times mark the {self.marks} of each interval."
            )
        if marks := self.marks or given or _marks_in_titles(table.titles):
            return marks
        step = int(channels[0].minutes[0])
        edges = np.array([self.stamps.min(), self.stamps.max()])
        local = edges + Clock(LOCAL, job.zone, edges).offset(edges) * self.exact
        for first, last in (local % DAILY, edges % DAILY):
            if marks := {(0, DAILY - step): "start", (step, 0): "end"}.get((first, last)):
                job.notes.append(
                    f"The times are taken as {marks}s, because the file then covers whole days."
                )
                return marks
        question = "Does each time mark the start or the end of its reading?"
        raise MeterQuestion(question, "meter_stamp", STAMPS)


def _marks_in_titles(titles: list[str]) -> str | None:
    text = " ".join(titles)
    found = [
        marks
        for marks, verb in (("start", "starting|beginning"), ("end", "ending"))
        if headings.says(text, rf"(interval|hour) ({verb})|{marks} of (the|each) (interval|half)")
    ]
    return found[0] if len(found) == 1 else None


def read_timing(table: Table, job: Job) -> tuple[Table, Timing]:
    """The rows that hold readings, and when each was taken."""
    dates = date_column(table)
    own_times = {split_stamp(stamp_text(cell))[1] for cell in table.sample(dates)}
    needs_times = len(own_times - {"", "00:00:00"}) <= 1
    table, times = _time_column(table, dates) if needs_times else (table, None)
    table, stamps = read_stamps(table, job, dates, times)
    if needs_times and times is None and (periods := _period_column(table)) is not None:
        return table, _numbered(table, job, stamps, {dates, periods}, periods)
    columns = {dates} if times is None else {dates, times}
    heading = " ".join(table.headings[index] for index in columns)
    headed = headings.stamp_in(table.headings[dates if times is None else times])
    local, marks = _as_written(stamps, headed)
    marks = marks or headed
    if marks == "end" and times is None and own_times == {""}:
        marks = None  # A day's "end date" is that day.
    stamps = _with_zone_column(stamps, table)
    if (stamps.offsets == NONE).all():
        zone = headings.zone_in(heading) or headings.zone_in_titles(table.titles)
        return table, Timing(columns, local, marks, zone)
    _check_offsets(stamps, table, job)
    return table, Timing(columns, local - stamps.offsets, marks, exact=True)


def _with_zone_column(stamps: Stamps, table: Table) -> Stamps:
    """A column may give each row's zone, as `UTC`, `NZDT` or `+01:00`."""
    for index, heading in enumerate(table.headings):
        if headings.says(heading, "time ?zone|tz|offset") and (stamps.offsets == NONE).all():
            zones, codes = coded(table.column(index))
            times = (read_time(f"00:00 {time_text(zone)}") for zone in zones)
            offsets = (time.offset if time and time.offset is not None else NONE for time in times)
            return replace(stamps, offsets=spelt_out(offsets, codes))
    return stamps


def _time_column(table: Table, dates: int) -> tuple[Table, int | None]:
    """The column of times of day, start before end. `0030` and Excel's 0.0208 are spelt out."""
    found = {}
    for index, heading in enumerate(table.headings):
        cells = [text for row in table.rows[:SAMPLE] if (text := time_text(row[index]))]
        if index != dates and sum(read_time(cell) is not None for cell in cells) * 2 > len(cells):
            same_zone = headings.zone_in(heading) == headings.zone_in(table.headings[dates])
            found[index] = (len(set(cells)) > 1, same_zone, headings.stamp_in(heading) == "start")
    if found:
        return table, max(found, key=lambda index: found[index])
    for index, heading in enumerate(table.headings):
        if index != dates and headings.says(heading, "time") and not headings.unit_in(heading):
            rows = [
                [*r[:index], _bare_time(time_text(r[index])), *r[index + 1 :]] for r in table.rows
            ]
            if any(read_time(time_text(row[index])) for row in rows[:SAMPLE]):
                return replace(table, rows=rows), index
    return table, None


def _bare_time(text: str) -> str:
    whole, _, fraction = text.replace(",", ".").partition(".")
    if not (whole + fraction).isdecimal() or len(whole) > 4:
        return text
    if len(fraction) == 2 and int(fraction) % 15 == 0 and int(fraction) < 60:
        return f"{whole}:{fraction}"
    if fraction or whole == "1":
        return "{}:{:02}".format(*divmod(round(float(f"{whole}.{fraction}0") * DAILY), 60))
    return f"{int(whole) // 100}:{int(whole) % 100:02}"


def _period_column(table: Table) -> int | None:
    for index, heading in enumerate(table.headings):
        named = headings.says(heading, "period|tp|interval|hour|hh|slot")
        cells = [str(cell) for cell in table.sample(index)]
        counts = len(set(cells)) > 1 and sum(cell.isdecimal() for cell in cells) * 2 > len(cells)
        if named and counts and not headings.unit_in(heading):
            return index
    return None


def _numbered(table: Table, job: Job, stamps: Stamps, columns: set[int], index: int) -> Timing:
    periods = read_periods(table, job, index, 0, 300)
    first = int(periods.min() > 0)
    count = int(np.percentile(periods, 99, method="lower")) + 1 - first
    step = next((n for n in (60, 30, 15, 10, 5) if abs(count * n - DAILY) <= 60), 0)
    why = "The numbered periods do not make up a day. Give each reading's time instead."
    refuse_rows(not step and periods == periods.max(), table.numbers, why)
    passed = np.minimum((periods - first) * step, 2 * DAILY - step)
    return Timing(columns, period_stamps(stamps.days, passed), period=step)


def _as_written(stamps: Stamps, headed: str | None) -> tuple[Indices, str | None]:
    """The stamps in minutes, and `start` or `end` if the way they are written shows which."""
    local, minutes = stamps.local, stamps.minutes
    if stamps.are_ranges:
        return local, "start"
    if (minutes % 5 == 4).all():
        return local + 1, "end"
    if (last := minutes == DAILY - 1).any() and not (minutes[~last] % 5).any():
        return local + last, "end"
    if (minutes == DAILY).any():
        # Beside 00:00 it is only a 23:59:59 that has drifted, and says nothing.
        return local, None if headed == "start" or (minutes == 0).any() else "end"
    # The day's last reading may be stamped 00:00 under the same date: it then adjoins 23:30.
    beside = (np.diff(stamps.days) == 0) & ((minutes[1:] == 0) != (minutes[:-1] == 0))
    neighbours = (minutes[1:] + minutes[:-1])[beside]
    turns = np.sign(np.diff(local))
    in_order = abs(turns.sum()) * 3 > np.count_nonzero(turns) * 2
    if in_order and (neighbours >= DAILY - 60).sum() > (neighbours <= 60).sum():
        return local + DAILY * (minutes == 0), "end"
    return local, None


def _check_offsets(stamps: Stamps, table: Table, job: Job) -> None:
    if (lacks := stamps.offsets == NONE).mean() > 0.5:
        why = "The time has a zone, which the other rows lack. Write them all alike."
        refuse_rows(~lacks, table.numbers, why)
    why = "The time lacks the zone, such as +00:00, that the other rows have. Add it."
    refuse_rows(lacks, table.numbers, why)
    utc = stamps.local - stamps.offsets
    apart = np.abs(stamps.offsets - Clock(LOCAL, job.zone, utc).offset(utc))
    refuse_rows(
        (stamps.offsets != 0) & (apart > _FURTHEST_OFFSET),
        table.numbers,
        lambda index: (
            f"Its time zone is UTC{stamps.offsets[index] / 60:+g}, but the site keeps {job.zone} "
            "time. Use the site's own readings, or choose another operator."
        ),
    )
