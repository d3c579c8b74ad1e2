"""Numbers, dates and months as people write them. Each parser raises ValueError with the remedy."""

import re
from collections.abc import Iterable
from datetime import date, datetime
from decimal import Decimal

from tariffs.display import listed, shortened
from tariffs.periods import MONTH_NAMES, Month

LARGEST = Decimal(10) ** 12
# Windows cannot turn a time before 1970 into a date.
FIRST_YEAR, LAST_YEAR = 1980, 2200
_MOST_PLACES = 60
_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,3})?", re.ASCII)
_GROUPED = re.compile(r"([+-]?[1-9]\d{0,2}([ ,.'])\d{3}(?:\2\d{3})*)(?:([.,])(\d*))?", re.ASCII)
_LOOKALIKES = str.maketrans({"\u00a0": " ", "\u202f": " ", "\u2009": " ", "−": "-", "’": "'"})
_ISO_DATE = re.compile(r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)(?:[T ]00:00(?::00)?)?", re.ASCII)
_DAY_FIRST = re.compile(r"(\d\d?)(?:st|nd|rd|th)?[-/. ]+(\d\d?|[a-z]+)[-/., ]+(\d{4})", re.ASCII)
# As Excel shows a date: 16-Mar-04.
_SHORT_YEAR = re.compile(r"(\d\d?)[- ]([a-z]+)[- ](\d\d)", re.ASCII)
_NAME_FIRST = re.compile(r"([a-z]+)\.? (\d\d?)(?:st|nd|rd|th)?,? (\d{4})", re.ASCII)
_ISO_MONTH = re.compile(r"(\d{4})[-/](\d\d?)", re.ASCII)
_MONTH_YEAR = re.compile(r"(\d\d?|[a-z]+)[-/. ]+(\d{4})", re.ASCII)
_EXCEL_MONTH = re.compile(r"([a-z]+)[- ](\d\d)", re.ASCII)


def parse_number(given: object, decimal_mark: str = ".") -> Decimal:
    """Read `10000`, `10,000`, `10 000` or, where the decimal mark is a comma, `10.000,5`.

    Grouping must be in threes, so that `54,79` is never taken for 5,479.
    """
    if isinstance(given, Decimal):
        value = given
    elif isinstance(given, int | float) and not isinstance(given, bool):
        value = Decimal(repr(given))
    else:
        value = _number_from_text(str(given), decimal_mark)
    if not value.is_finite():
        raise ValueError(f"“{given}” is not a number. Type digits, such as 1250{decimal_mark}5.")
    if value.adjusted() < -_MOST_PLACES or (value and value.adjusted() >= LARGEST.adjusted()):
        raise ValueError(f"{shortened(str(given), 20)} is out of range. Check the number and unit.")
    return value if value else abs(value)


def _number_from_text(typed: str, decimal_mark: str) -> Decimal:
    if decimal_mark == "." and _PLAIN.fullmatch(typed):
        return Decimal(typed)
    text = typed.translate(_LOOKALIKES).strip()
    grouped = _GROUPED.fullmatch(text)
    if grouped and grouped[2] not in (decimal_mark, grouped[3]):
        whole, separator, mark, fraction = grouped.groups()
        if mark in (None, ".", decimal_mark):
            return Decimal(f"{whole.replace(separator, '')}.{fraction or ''}")
    text = text.replace(decimal_mark, ".")
    if _PLAIN.fullmatch(text):
        return Decimal(text)
    raise ValueError(
        f"“{shortened(typed, 30)}” is not a number. Type digits, such as 1250{decimal_mark}5."
    )


def without_unit(text: str, unit: str) -> str:
    """`50%` or `2 MW` as its digits, where the unit is the field's own."""
    has_unit = unit and text.lower().endswith(unit.lower())
    return text[: -len(unit)].rstrip() if has_unit else text


def month_number(word: str) -> int:
    """1 to 12 from digits, a month's name or its first three letters or more; else 0."""
    if word.isdecimal():
        return int(word) if int(word) <= 12 else 0
    names = (name.lower() for name in MONTH_NAMES)
    found = (n for n, name in enumerate(names, 1) if name.startswith(word.lower()))
    return next(found, 0) if len(word) >= 3 else 0


def month_names(months: Iterable[Month]) -> str:
    """In order, as `May 2004 and July 2004`; an unbroken run as `May 2004 to July 2004`."""
    ordered = sorted(months)
    if len(ordered) > 2 and ordered[-1].since(ordered[0]) == len(ordered) - 1:
        return f"{ordered[0].name} to {ordered[-1].name}"
    return listed([month.name for month in ordered])


def parse_date(given: object) -> date:
    """Read `2004-03-16`, `16 March 2004` or `16/03/2004` (day first, as in both countries)."""
    if isinstance(given, date):
        given = (given.date() if isinstance(given, datetime) else given).isoformat()
    text = str(given).strip()
    year = month = day = "0"
    if found := _ISO_DATE.fullmatch(text):
        year, month, day = found.groups()
    elif found := _DAY_FIRST.fullmatch(text.lower()):
        day, month, year = found.groups()
    elif found := _SHORT_YEAR.fullmatch(text.lower()):
        day, month = found[1], found[2]
        year = str(datetime.strptime(found[3], "%y").year)
    elif found := _NAME_FIRST.fullmatch(text.lower()):
        month, day, year = found.groups()
    try:
        parsed = date(int(year), month_number(month), int(day))
    except ValueError:
        raise ValueError(
            f"“{shortened(text, 30)}” is not a date. Type it as 16 Mar 2004 or 2004-03-16."
        ) from None
    if not FIRST_YEAR <= parsed.year <= LAST_YEAR:
        raise ValueError(f"{text} is not between {FIRST_YEAR} and {LAST_YEAR}. Check the year.")
    return parsed


def parse_month(given: object) -> Month:
    """Read `2004-03`, `March 2004`, Excel's `Mar-04`, or a month's first or last day."""
    if isinstance(given, Month):
        return given
    text = str(given).strip().lower()
    year = month = "0"
    if found := _ISO_MONTH.fullmatch(text):
        year, month = found.groups()
    elif found := _MONTH_YEAR.fullmatch(text):
        month, year = found.groups()
    elif found := _EXCEL_MONTH.fullmatch(text):
        month, year = found[1], str(datetime.strptime(found[2], "%y").year)
    else:
        year, month = _month_of_edge_day(given)
    if not (month_number(month) and FIRST_YEAR <= int(year) <= LAST_YEAR):
        raise ValueError(
            f"“{shortened(str(given), 30)}” is not a month. Type it as Mar 2004 or 2004-03."
        )
    return Month(int(year), month_number(month))


def _month_of_edge_day(given: object) -> tuple[str, str]:
    # Other days are refused: 01/02, 02/01, 03/01 typed month first would all read as January.
    try:
        day = parse_date(given)
    except ValueError:
        return "0", "0"
    return (str(day.year), str(day.month)) if day in Month.of(day).span else ("0", "0")
