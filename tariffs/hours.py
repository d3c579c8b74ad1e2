"""Hours of use: which half-hours of the week, in which months, a rate applies to."""

import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import time, timedelta
from functools import cache, cached_property, lru_cache
from itertools import groupby
from operator import and_
from typing import Annotated

from pydantic import AfterValidator, BeforeValidator

from tariffs.display import shortened
from tariffs.fields import Model, Record, Text, field
from tariffs.periods import MONTH_NAMES, Span

DAY_NAMES = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
_PER_DAY = 48
_WHOLE_DAY = (1 << _PER_DAY) - 1
_WORDS = {"weekdays": "mon-fri", "weekends": "sat-sun", "weekend": "sat-sun"}

# For each month from January, one bit a half-hour of the week from Monday 00:00.
Slots = tuple[int, ...]
ALL_SLOTS: Slots = ((1 << 7 * _PER_DAY) - 1,) * 12
# The month and day of each date that has Sunday's hours, in any year.
Holidays = frozenset[tuple[int, int]]
NO_HOLIDAYS: Holidays = frozenset()


def _picked(text: str, names: Sequence[str]) -> frozenset[int]:
    """The positions that `all`, `Mon-Fri` or `Nov-Feb, Jun` picks from `names`."""
    if text.lower() in ("all", "all year", "every day"):
        return frozenset(range(len(names)))
    picked: set[int] = set()
    for part in re.split("[,;]", text.lower()):
        ends = re.split("-|–| to ", _WORDS.get(part.strip(), part), maxsplit=1)
        first, last = (_position(word.strip(), names) for word in (ends[0], ends[-1]))
        picked.update((first + n) % len(names) for n in range((last - first) % len(names) + 1))
    return frozenset(picked)


def _position(word: str, names: Sequence[str]) -> int:
    for position, name in enumerate(names):
        if len(word) >= 3 and name.lower().startswith(word):
            return position
    raise ValueError(
        f"“{shortened(word, 20)}” is not understood. "
        f"Type “all”, or names such as {names[0][:3]}-{names[4][:3]}, {names[6][:3]}."
    )


def _clock_time(given: object) -> str:
    text = given.isoformat() if isinstance(given, time) else str(given).strip()
    found = re.fullmatch(r"(\d\d?)(?:[:.](00|30)(?::00)?)?", text, re.ASCII)
    clock = f"{int(found[1]):02}:{found[2] or '00'}" if found else "?"
    if clock > "24:00":
        raise ValueError(f"“{shortened(text, 20)}” is not a half-hour. Type it as 08:00 or 17:30.")
    return clock


def _picks_from(names: Sequence[str]) -> AfterValidator:
    def check(text: str) -> str:
        _picked(text, names)
        return text

    return AfterValidator(check)


ClockTime = Annotated[str, BeforeValidator(_clock_time)]
Months = Annotated[Text, _picks_from(MONTH_NAMES)]
Weekdays = Annotated[Text, _picks_from(DAY_NAMES)]


@lru_cache(maxsize=512)
def slots_of(start: str, end: str, months: str = "all", days: str = "all") -> Slots:
    """Hours that cross midnight take both ends of each day that `days` names."""
    first, last = (int(clock[:2]) * 2 + (clock[3:] == "30") for clock in (start, end))
    first, last = first % _PER_DAY, last or _PER_DAY  # Midnight has two spellings.
    day = (1 << last) - (1 << first) + (0 if first < last else _WHOLE_DAY)
    week = sum(day << _PER_DAY * weekday for weekday in _picked(days, DAY_NAMES))
    picked = _picked(months, MONTH_NAMES)
    return tuple(week if month in picked else 0 for month in range(12))


class Window(Model):
    """The hours in which one rate of a charge applies, on the local clock."""

    window: Text = field("Name of these hours", hint="Such as Day or Peak.", default="")
    months: Months = field("Months", hint="“all”, or such as Nov-Feb.", default="all")
    days: Weekdays = field("Days", hint="“all”, or such as Mon-Fri.", default="all")
    start: ClockTime = field("From", default="00:00")
    end: ClockTime = field(
        "To", hint="May be past midnight, as in 23:00 to 08:00.", default="24:00"
    )

    @property
    def slots(self) -> Slots:
        return slots_of(self.start, self.end, self.months, self.days)

    @classmethod
    def cases_of(cls, row: Record) -> Sequence[str]:
        """Which customers a half-typed row is for, where a charge's hours differ between them."""
        return ("",)


def joined(windows: Iterable[Slots]) -> Slots:
    weeks = [0] * 12
    for slots in windows:
        weeks = [week | more for week, more in zip(weeks, slots, strict=True)]
    return tuple(weeks)


def common(one: Slots, other: Slots) -> Slots:
    return tuple(week & also for week, also in zip(one, other, strict=True))


def without(slots: Slots, taken: Slots) -> Slots:
    return tuple(week & ~gone for week, gone in zip(slots, taken, strict=True))


def is_whole_days(slots: Slots) -> bool:
    days = {week >> _PER_DAY * weekday & _WHOLE_DAY for week in slots for weekday in range(7)}
    return days <= {0, _WHOLE_DAY}


def half_hours_in(week: int, days: Span) -> int:
    """How many half-hours of `days` one month's slots hold, clock changes aside."""
    weekday = days.first.weekday()
    return sum(
        (week >> _PER_DAY * ((weekday + n) % 7) & _WHOLE_DAY).bit_count() for n in range(days.days)
    )


@lru_cache(maxsize=8192)
def half_hours_on(slots: Slots, days: Span) -> int:
    return sum(half_hours_in(slots[month.number - 1], part) for month, part in days.by_month)


class Hours:
    """`slots` on the local clock, within the half-hours of the day in GMT that `gmt` has as bits.

    Only meter data can follow that second clock. `hours_of` makes each just once, so that they
    are quick to compare and to look up.
    """

    def __init__(self, slots: Slots, gmt: int, holidays: Holidays) -> None:
        self.slots, self.gmt, self.holidays = slots, gmt, holidays
        # Whether they cut a day, and whether they are the same on every day of the year.
        self.tells_hours = not is_whole_days(slots)
        self.is_daily = (
            len({week >> _PER_DAY * n & _WHOLE_DAY for week in slots for n in range(7)}) == 1
        )
        in_gmt = in_words((_every_day(gmt),) * 12)
        words = [in_words(slots)] * (slots != ALL_SLOTS) + [f"within {in_gmt} GMT"] * (
            gmt != _WHOLE_DAY
        )
        self.words = " ".join(words) + ", with holidays as Sundays" * bool(holidays)

    @cached_property
    def others(self) -> "Hours":
        return hours_of(without(ALL_SLOTS, self.slots), holidays=self.holidays)

    def meets(self, other: "Hours") -> bool:
        return any(map(and_, self.slots, other.slots))

    def within(self, other: "Hours") -> "Hours":
        return hours_of(common(self.slots, other.slots), holidays=self.holidays)

    def slots_on(self, days: Span) -> Iterator[tuple[Slots, Span]]:
        """The days, cut at each holiday, and the slots that hold on each piece."""
        if not self.holidays:
            yield self.slots, days
            return
        every = (days.first + timedelta(n) for n in range(days.days))
        for is_holiday, run in groupby(every, lambda day: (day.month, day.day) in self.holidays):
            dates = list(run)
            yield as_sundays(self.slots) if is_holiday else self.slots, Span(dates[0], dates[-1])

    def count(self, days: Span) -> int:
        """How many half-hours of the days it holds, clock changes aside."""
        if not self.holidays:
            return half_hours_on(self.slots, days)
        return sum(half_hours_on(*piece) for piece in self.slots_on(days))


def hours_of(slots: Slots, gmt: int = _WHOLE_DAY, holidays: Holidays = NO_HOLIDAYS) -> Hours:
    matter = holidays and slots != as_sundays(slots)
    return _hours(slots, gmt & _WHOLE_DAY, holidays if matter else NO_HOLIDAYS)


def as_sundays(slots: Slots) -> Slots:
    return tuple(_every_day(week >> 6 * _PER_DAY) for week in slots)


def _every_day(day: int) -> int:
    return sum(day << _PER_DAY * weekday for weekday in range(7))


_hours = cache(Hours)


def coverage_faults(windows: Sequence[Slots]) -> list[str]:
    """In words, the half-hours that fall in no window of a charge, and those in more than one."""
    uncovered, twice = [], []
    for month, everything in enumerate(ALL_SLOTS):
        seen = again = 0
        for slots in windows:
            again |= seen & slots[month]
            seen |= slots[month]
        uncovered.append(everything & ~seen)
        twice.append(again)
    return [
        f"{fault} {in_words(tuple(slots))}"
        for fault, slots in (("no rate covers", uncovered), ("two rates cover", twice))
        if any(slots)
    ]


def in_words(slots: Slots) -> str:
    """Such as `17:00-19:00 on Mon-Fri in Nov-Feb`."""
    phrases = []
    for week in dict.fromkeys(filter(None, slots)):
        months = _names([each == week for each in slots], MONTH_NAMES)
        days = [week >> _PER_DAY * weekday & _WHOLE_DAY for weekday in range(7)]
        for day in dict.fromkeys(filter(None, days)):
            runs = _runs([bool(day >> n & 1) for n in range(_PER_DAY)])
            times = ", ".join(f"{_clock(first)}-{_clock(last + 1)}" for first, last in runs)
            weekdays = _names([each == day for each in days], DAY_NAMES)
            phrases.append(times + (weekdays and f" on {weekdays}") + (months and f" in {months}"))
    return "; ".join(phrases)


def _clock(half_hour: int) -> str:
    return f"{half_hour // 2:02}:{half_hour % 2 * 30:02}"


def _names(picked: list[bool], names: Sequence[str]) -> str:
    if all(picked):
        return ""
    return ", ".join(
        names[first][:3] + (f"-{names[last][:3]}" if last != first else "")
        for first, last in _runs(picked)
    )


def _runs(picked: list[bool]) -> list[tuple[int, int]]:
    """The first and last position of each run; one may wrap round the end."""
    if all(picked):
        return [(0, len(picked) - 1)]
    firsts = [n for n, on in enumerate(picked) if on and not picked[n - 1]]
    lasts = [n for n, on in enumerate(picked) if on and not picked[(n + 1) % len(picked)]]
    if lasts and lasts[0] < firsts[0]:
        lasts.append(lasts.pop(0))
    return list(zip(firsts, lasts, strict=True))


EVERY_HOUR = hours_of(ALL_SLOTS)
