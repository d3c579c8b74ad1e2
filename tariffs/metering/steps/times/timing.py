"""When the readings of a table with a row for each were taken."""

from dataclasses import dataclass, replace

import numpy as np

from tariffs.metering.calendar import Indices
from tariffs.metering.options import STAMPS
from tariffs.metering.profile import DAILY
from tariffs.metering.questions import MeterQuestion
from tariffs.metering.steps.channels.channel import Channel
from tariffs.metering.steps.channels.row_groups import group_rows, known_labels
from tariffs.metering.steps.job import Job, refuse_rows
from tariffs.metering.steps.roles.time_columns import NONE, period_in
from tariffs.metering.steps.tables.table import Table
from tariffs.metering.steps.times.clock import clock_around, local_times, to_utc
from tariffs.metering.steps.times.intervals import (
    check_on_the_interval,
    from_midnight,
    interval_of,
    period_stamps,
    whole_days,
)
from tariffs.metering.steps.times.stamps import Stamps
from tariffs.metering.steps.words import headings, titles
from tariffs.metering.steps.words.dates import read_time
from tariffs.metering.zones import LOCAL, clock_text

_FURTHEST_OFFSET = 180
_FEWEST_TO_JUDGE = 48


@dataclass(frozen=True, eq=False)
class Timing:
    """Each row's stamp: UTC if `exact`, a `period_stamps` if `period` is set, else as written.

    `marks` is `start` or `end` where the file says which; `zone` likewise.
    """

    stamps: Indices
    marks: str | None = None
    zone: str | None = None
    exact: bool = False
    period: int | None = None

    def interval(self, members: Indices, rows: Indices) -> int:
        """The minutes between the readings of a series. One of a few rows takes the table's."""
        if self.period:
            return self.period
        if len(members) <= _FEWEST_TO_JUDGE or len(members) == len(rows):
            return interval_of(self.stamps, rows)
        return interval_of(self.stamps[members], rows[members])

    def place(self, channels: list[Channel], table: Table, job: Job) -> list[Channel]:
        """The channels with UTC starts; for a dial, the moments at which it was read."""
        dials = [one for one in channels if one.counts == "cumulative"]
        used = [one for one in channels if one not in dials]
        return self._place(used, table, job, False) + self._place(dials, table, job, True)

    def _place(
        self, channels: list[Channel], table: Table, job: Job, moments: bool
    ) -> list[Channel]:
        if self.period:
            job.stamps = "Intervals numbered from midnight"
            # A running total beside a period's number is the dial at its end.
            return [one.read_at_ends() for one in from_midnight(channels, job, self.zone)]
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

    def _day(self, channel: Channel, job: Job, moments: bool) -> Channel:
        local = channel.starts
        if self.exact:
            local = local_times(local, job)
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
        if marks := self.marks or given or titles.stamps_of(table.titles):
            return marks
        step = int(channels[0].minutes[0])
        edges = np.array([self.stamps.min(), self.stamps.max()])
        local = local_times(edges, job) if self.exact else edges
        covering = {(0, DAILY - step): "start", (step, 0): "end"}
        # In summer, hours from 00:00 to 23:00 UTC are also those that end at 01:00 to midnight.
        found = {covering.get((first, last)) for first, last in (local % DAILY, edges % DAILY)}
        if len(found := found - {None}) == 1 and (marks := found.pop()):
            job.notes.append(
                f"The times are taken as {marks}s, as the file then covers whole days."
            )
            return marks
        question = "Does each time mark the start or the end of its reading?"
        raise MeterQuestion(question, "meter_stamp", STAMPS)


def timing_of(table: Table, stamps: Stamps, job: Job) -> Timing:
    when = table.when
    zone = table.stated_zone()
    has_times = when.times is not None or any(map(str.strip, when.clock.texts))
    if when.periods is not None:
        return _numbered(table, stamps, table.coded(when.periods).spelt_out(period_in), zone)
    if not stamps.minutes.any() and (periods := _counted_off(table, stamps.days, job)) is not None:
        return _numbered(table, stamps, periods, zone)
    headed = headings.stamp_in(table.headings[when.dates if when.times is None else when.times])
    local, marks = _as_written(stamps, headed)
    # A day's "end date" is that day.
    marks = (marks or headed) if has_times else None
    stamps = _with_zone_column(stamps, table)
    if stamps.offsets.max() == NONE:
        return Timing(local, marks, zone)
    _check_offsets(stamps, table, job)
    return Timing(local - stamps.offsets, marks, exact=True)


def _with_zone_column(stamps: Stamps, table: Table) -> Stamps:
    """A column may give each row's zone, as `UTC`, `NZDT` or `+01:00`."""

    def offset(zone: str) -> int:
        time = read_time(f"00:00 {zone}")
        return time.offset if time and time.offset is not None else NONE

    for index, heading in enumerate(table.headings):
        if headings.names_a_zone(heading) and stamps.offsets.max() == NONE:
            stamps = stamps._replace(offsets=table.coded(index).spelt_out(offset))
    return stamps


def _numbered(table: Table, stamps: Stamps, periods: Indices, zone: str | None) -> Timing:
    refuse_rows(periods == NONE, table.numbers, "The period must be a whole number. Correct it.")
    first = int(periods.min() > 0)
    count = int(np.percentile(periods, 99, method="lower")) + 1 - first
    step = next((n for n in (60, 30, 15, 10, 5) if abs(count * n - DAILY) <= 60), 0)
    why = "The numbered periods do not make up a day. Give each reading's time instead."
    refuse_rows(not step and periods == periods.max(), table.numbers, why)
    passed = np.minimum((periods - first) * step, 2 * DAILY - step)
    return Timing(period_stamps(stamps.days, passed), zone=zone, period=step)


def _counted_off(table: Table, days: Indices, job: Job) -> Indices | None:
    """Each row's number in its day, where a day has 24, 48 or 96 rows and they give no time."""
    keys = group_rows(known_labels(table), len(days))
    runs = np.unique(keys * (days.max() + 1) + days, return_inverse=True)[1]
    sizes = np.bincount(runs)
    usual = int(np.sort(sizes)[len(sizes) // 2])
    if usual not in (24, 48, 96) or any(len(one.said.texts) == usual for one in table.labels):
        return None
    clock, order = clock_around(LOCAL, job.zone, days * DAILY), np.argsort(runs, kind="stable")
    on_the_clock = (clock.midnights(days + 1) - clock.midnights(days)) * usual // DAILY
    wrong = (sizes[runs] != usual) & (sizes[runs] != on_the_clock)
    by_series = np.argsort(keys, kind="stable")
    wrong[by_series[1:]] |= np.diff(runs[by_series]) < 0
    why = (
        f"The rows give no time of day, and this day's are not {usual} in rising order of dates. "
        "Add a column with each reading's time."
    )
    refuse_rows(wrong, table.numbers, why)
    job.notes.append(f"The rows give no time, so each day's {usual} are counted from midnight.")
    periods = np.empty(len(days), dtype=np.int64)
    periods[order] = np.arange(len(days)) - (np.cumsum(sizes) - sizes)[runs[order]] + 1
    return periods


def _as_written(stamps: Stamps, headed: str | None) -> tuple[Indices, str | None]:
    """The stamps in minutes, and `start` or `end` if the way they are written shows which."""
    local, minutes = stamps.local, stamps.minutes
    if stamps.are_ranges:
        return local, "start"
    if minutes[0] % 5 == 4 and (minutes % 5 == 4).all():
        return local + 1, "end"
    if (last := minutes == DAILY - 1).any() and not (minutes[~last] % 5).any():
        return local + last, "end"
    if (minutes == DAILY).any():
        # Beside 00:00 it is only a 23:59:59 that has drifted, and says nothing.
        return local, None if headed == "start" or (minutes == 0).any() else "end"
    # The day's last reading may be stamped 00:00 under the same date: it then adjoins 23:30.
    at = np.flatnonzero((minutes[1:] == 0) != (minutes[:-1] == 0))
    neighbours = (minutes[at] + minutes[at + 1])[stamps.days[at] == stamps.days[at + 1]]
    if (neighbours >= DAILY - 60).sum() > (neighbours <= 60).sum():
        turns = np.sign(np.diff(local))
        if abs(turns.sum()) * 3 > np.count_nonzero(turns) * 2:
            return local + DAILY * (minutes == 0), "end"
    return local, None


def _check_offsets(stamps: Stamps, table: Table, job: Job) -> None:
    if (lacks := stamps.offsets == NONE).mean() > 0.5:
        why = "The time has a zone, which the other rows lack. Write them all alike."
        refuse_rows(~lacks, table.numbers, why)
    why = "The time lacks the zone, such as +00:00, that the other rows have. Add it."
    refuse_rows(lacks, table.numbers, why)
    utc = stamps.local - stamps.offsets
    apart = np.abs(stamps.local - local_times(utc, job))
    refuse_rows(
        (stamps.offsets != 0) & (apart > _FURTHEST_OFFSET),
        table.numbers,
        lambda index: (
            f"Its time zone is UTC{stamps.offsets[index] / 60:+g}, but the site keeps {job.zone} "
            "time. Use the site's own readings, or choose another operator."
        ),
    )
