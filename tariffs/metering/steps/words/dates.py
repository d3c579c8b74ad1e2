"""Single dates and times of day, as portals and spreadsheets write them."""

import re
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from typing import NamedTuple

from tariffs.files.grid import Cell, cell_text
from tariffs.metering.profile import DAILY
from tariffs.periods import day_text
from tariffs.text_parsing import FIRST_YEAR, LAST_YEAR, month_number

EPOCH = datetime(1970, 1, 1)
_EXCEL_EPOCH = datetime(1899, 12, 30)
_WEEKDAY = re.compile(r"\(?\b(mon|tue|wed|thu|fri|sat|sun)[a-z]*\b\)?\.?,?")
_YEAR_FIRST = re.compile(r"(\d{4})[-/. ]+(\d\d?|[a-z]+)[-/. ]+(\d\d?)", re.ASCII)
_COMPACT = re.compile(r"(\d{4})(\d\d)(\d\d)", re.ASCII)
_DIGITS = re.compile(r"(\d\d?)[-/. ]+(\d\d?)[-/. ]+(\d{4}|\d\d)", re.ASCII)
_DAY_NAME = re.compile(
    r"(\d\d?)(?:st|nd|rd|th)?(?: of)?[-/. ]*([a-z]{3,})[-/., ]*(\d{4}|\d\d)", re.ASCII
)
_NAME_DAY = re.compile(r"([a-z]{3,})[-/. ]+(\d\d?)(?:st|nd|rd|th)?[-/, ]+(\d{4}|\d\d)", re.ASCII)
_TIME = re.compile(
    r"(\d\d?)(?::(\d\d)(?::(\d\d(?:[.,]\d+)?))?)? ?(?:([ap])\.? ?m\.?)?"
    r" ?(z|[a-z]{3,4})? ?(?:([+-])(\d\d):?(\d\d)?)?",
    re.ASCII,
)
_CLOCK = r"\d\d?:\d\d(?::\d\d)?(?: ?[ap]m)?"
_RANGE = re.compile(rf"({_CLOCK}) ?(?:-|–|to) ?(?:\S{{6,11}} )?({_CLOCK})", re.ASCII)
_WITHOUT_COLON = re.compile(r"(\d{8})[t ]?(\d\d)(\d\d)(?:00)?(z?)|(.{6,} )(\d\d?)[.h](\d\d)", re.I)
_TIME_FIRST = re.compile(rf"({_CLOCK}),? (\d\d?(?:st|nd|rd|th)?[-/. ].{{4,20}})", re.I)
_NUMBER = re.compile(r"\d*[.,]?\d*")
_ZONES = {"z": 0, "utc": 0, "gmt": 0, "bst": 60, "ist": 60, "nzst": 720, "nzdt": 780}


class Readable(NamedTuple):
    """Days since 1970 if a date is read day first, and if month first; None where it cannot be."""

    day_first: int | None
    month_first: int | None


class TimeOfDay(NamedTuple):
    """Minutes after midnight, up to 24:00; minutes ahead of UTC; whether it is `00:00-00:30`."""

    minute: int
    offset: int | None = None
    is_range: bool = False


@lru_cache(maxsize=8192)
def read_date(text: str) -> Readable:
    text = " ".join(_WEEKDAY.sub("", text.casefold()).split()).removesuffix(" at").strip(" ,'t_-")
    if found := _DIGITS.fullmatch(text):
        one, other, year = found.groups()
        return Readable(_day(year, other, one), _day(year, one, other))
    day = None
    if found := _YEAR_FIRST.fullmatch(text) or _COMPACT.fullmatch(text):
        day = _day(*found.groups())
    elif found := _DAY_NAME.fullmatch(text):
        day = _day(found[3], found[2], found[1])
    elif found := _NAME_DAY.fullmatch(text):
        day = _day(found[3], found[1], found[2])
    return Readable(day, day)


def _day(year: str, month: str, day: str) -> int | None:
    number = int(year) if len(year) == 4 else int(year) + (1900 if int(year) >= 70 else 2000)
    try:
        days = (datetime(number, month_number(month), int(day)) - EPOCH).days
    except ValueError:
        return None
    return days if FIRST_YEAR <= number <= LAST_YEAR else None


@lru_cache(maxsize=4096)
def read_time(text: str) -> TimeOfDay | None:
    """A time to the nearest minute, as meters stamp `00:00:01` and Excel keeps `00:29:59.999`."""
    text = " ".join(text.casefold().split())
    if both := _RANGE.fullmatch(text):
        start, end = read_time(both[1]), read_time(both[2])
        # Across a change of the clocks the end is an hour out.
        if start and end and 0 < (end.minute - start.minute + 60) % DAILY <= 180:
            return TimeOfDay(start.minute, is_range=True)
    found = _TIME.fullmatch(text)
    if not found or not (found[2] or found[4]) or (found[5] and found[5] not in _ZONES):
        return None
    hour, minute, second = int(found[1]), int(found[2] or 0), (found[3] or "0").replace(",", ".")
    if minute > 59 or (found[4] and hour > 12):
        return None
    if found[4]:
        hour = hour % 12 + 12 * (found[4] == "p")
    offset = _ZONES.get(found[5])
    if found[6]:
        offset = (int(found[7]) * 60 + int(found[8] or 0)) * (1 if found[6] == "+" else -1)
    minute += hour * 60 + (float(second) >= 30)
    return TimeOfDay(minute, offset) if minute <= DAILY else None


@lru_cache(maxsize=4096)
def stamp_text(cell: Cell) -> str:
    """Any cell of a date column as text, with Excel's day numbers and `200401010030` spelt out."""
    if isinstance(cell, datetime) and cell.microsecond and cell.year <= LAST_YEAR:
        # Times filled down in Excel drift, and midnight falls into the day before.
        cell = (cell + timedelta(seconds=30)).replace(second=0, microsecond=0)
    text = cell_text(cell)
    if ":" in text:
        time_first = _TIME_FIRST.fullmatch(text) if text.find(":") < 3 else None
        return f"{time_first[2]} {time_first[1]}" if time_first else text
    if len(text) <= 10 and text.count("/") + text.count("-") == 2:
        return text
    if found := _WITHOUT_COLON.fullmatch(text):
        day, hour, minute = found.group(1, 2, 3) if found[1] else found.group(5, 6, 7)
        return f"{day} {hour}:{minute}{found[4] or ''}"
    if re.fullmatch(r"[2-7]\d{4}([.,]\d+)?", text, re.ASCII):
        return str(_EXCEL_EPOCH + timedelta(days=float(text.replace(",", "."))))
    if re.fullmatch(r"1\d{9}(000)?", text, re.ASCII):
        return f"{EPOCH + timedelta(seconds=int(text[:10]))}Z"
    return text


def time_text(cell: Cell) -> str:
    """Any cell of a time column as text. Excel keeps a time as part of a day, and 24:00 as 1."""
    if isinstance(cell, date) and cell.year <= 1900:
        clock = cell.time() if isinstance(cell, datetime) else time()
        return "24:00" if clock == time() and cell.day != 30 else str(clock)
    if isinstance(cell, timedelta):
        return "{:02}:{:02}".format(*divmod(round(cell.total_seconds() / 60), 60))
    return cell_text(cell)


def split_stamp(text: str) -> tuple[str, str]:
    """The date and the time of day, which may be empty."""
    colon = text.find(":")
    return (text[: max(colon - 2, 0)], text[max(colon - 2, 0) :]) if colon >= 0 else (text, "")


@lru_cache(maxsize=4096)
def is_date(cell: Cell, *, numbers_too: bool = False) -> bool:
    text = cell if isinstance(cell, str) else cell_text(cell)
    if not 5 <= len(text) <= 60 or (not numbers_too and _NUMBER.fullmatch(text)):
        return False
    return read_date(split_stamp(stamp_text(cell))[0]) != (None, None)


def date_of(days: int) -> date:
    return (EPOCH + timedelta(days=int(days))).date()


def moment_text(minutes: int) -> str:
    """Minutes since 1970 on some clock, as that clock shows them."""
    days, minute = divmod(int(minutes), DAILY)
    return f"{day_text(date_of(days))} {minute // 60:02}:{minute % 60:02}"
