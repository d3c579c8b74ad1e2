"""What the lines of text above, between and below the readings say of them."""

import re
from contextlib import suppress

from tariffs.metering.steps.words.headings import Direction, direction_in, says, subject, words
from tariffs.metering.steps.words.units import Unit, unit_in
from tariffs.metering.zones import STANDARD, zone_name

_METER = re.compile(
    r"\b(mpan|mprn?|gprn|icp|nmi|msn|serial|meter(?: point)?)"
    r"(?: (?:core|number|no|id|serial|ref\w*))*\W*([a-z]*\d[\da-z]*(?: \d{3,4}\b)*)(?![/:.-]\d)",
    re.IGNORECASE,
)
_MULTIPLIER = re.compile(
    r"\b(?:multiplier|ct ratio|meter constant|scal\w+ factor)\W*x? ?"
    r"(\d+(?:\.\d+)?(?: ?[/:] ?\d+)?)",
    re.IGNORECASE,
)
_ROWS = "(?:rows|records|readings|intervals)"
_COUNT = re.compile(
    rf"\W*(?:(?:(?:total|number|no\.?|of) )*{_ROWS}(?: count| exported)?|(?:row|record) count|trl|"
    rf"trailer)\W*(\d[\d,]{{0,10}})|\W*(\d[\d,]{{0,10}}) {_ROWS}(?: exported| returned| in all)?\W*"
)
_OFFSET = re.compile(r"(?:utc|gmt) ?([+-] ?\d\d?(?::?\d\d)?)")
_FIXED_ZONES = {"utc|gmt": "UTC", "nzst": "UTC+12:00", "aest": "UTC+10:00", "ce[s]?t": "CET"}


def unit_of(lines: list[str]) -> Unit | None:
    """The unit of the readings, but not that of `MIC 500 kW` or `MW Engineering`."""

    def speaks_of_readings(line: str) -> bool:
        beside = re.search(r"\b(?:[kmg]wh?|wh|[mgt]j) (\w+)", line)
        others = r"\d ?[kmg]w|\b(mic|mec|capacity|peak|max\w*|total)\b|\b(by|name|customer)\W+[km]w"
        return not re.search(others, line) and not (beside and subject(beside[1]))

    return unit_in(" ".join(filter(speaks_of_readings, map(str.casefold, lines))))


def channel_of(lines: list[str]) -> str:
    """The words of `Channel: Active Export` or `Reactive import`, but not of `Data export`."""
    label = re.compile(r"(channel|direction|flow|register|read(ing)? type|measure\w*)\b\W*(.*)")
    said = [found[3] for line in lines if (found := label.match(words(line)))]
    said += [line for line in map(words, lines) if re.match(r"(re)?active (im|ex)port", line)]
    return " ".join(text for text in said if not subject(text) and "data" not in text)


def direction_of(lines: list[str]) -> Direction | None:
    return direction_in(channel_of(lines))


def zone_in(text: str) -> str | None:
    """The clock that a heading or a line names, unless it is the site's own."""
    lowered = text.casefold()
    if re.search(
        r"\b(no|not|without)\b.{0,20}(daylight|dst|summer time|bst|clock change)", lowered
    ):
        return _fixed_zone(text) or STANDARD
    # Windows calls Irish local time `(GMT) Dublin` and `GMT Standard Time`.
    if says(text, "local|bst|ist|nzdt|dublin|london|auckland|gmt standard time"):
        return None
    return _fixed_zone(text)


def _fixed_zone(text: str) -> str | None:
    if offset := _OFFSET.search(text.casefold()):
        with suppress(ValueError):
            return zone_name(offset[1].replace(" ", ""))
        return None
    return next((zone for name, zone in _FIXED_ZONES.items() if says(text, name)), None)


def zone_of(lines: list[str]) -> str | None:
    """The zone of `All times are UTC`, but not of `Printed at 09:00 GMT` or `GMT Foods`."""
    about_times = r"time\w*|zone|tz|clock|stamps?|periods|(in|are|is) (utc|gmt|nzst|aest)"
    said = (
        line
        for line in lines
        if says(line, about_times) and not re.search(r"(?<![+\d-])\d\d?:\d", line)
    )
    return zone_in(" ".join(said))


def stamps_of(lines: list[str]) -> str | None:
    """`start` or `end`, if a line says which of them each time marks."""
    text, period = " ".join(lines), r"(interval|hour|half|period)"
    found = [
        marks
        for marks, verb in (("start", "starting|beginning"), ("end", "ending"))
        if says(text, rf"(interval|hour) ({verb})|{marks} of (the|each) {period}")
    ]
    return found[0] if len(found) == 1 else None


def meter_in(line: str) -> str:
    """The number in `MPAN: 29 0000 0000 017`. A supply point's goes before a meter's own."""
    found = [one for one in _METER.finditer(line) if sum(map(str.isdigit, one[2])) >= 4]
    found = [one for one in found if not re.fullmatch(r"(19|20)\d\d", one[2])]
    found.sort(key=lambda one: one[1].casefold() in ("msn", "serial", "meter"))
    return found[0][2] if found else ""


def multiplier_of(lines: list[str]) -> str:
    return next((found[1] for line in lines if (found := _MULTIPLIER.search(line))), "")


def count_in(line: str) -> int | None:
    """How many rows the file says that it has."""
    found = _COUNT.fullmatch(line.casefold())
    return int((found[1] or found[2]).replace(",", "")) if found else None
