"""What the lines of text above, between and below the readings say of them."""

import re
from contextlib import suppress

from tariffs.metering.steps.words.headings import names_a_download, says, subject, words
from tariffs.metering.steps.words.units import Unit, unit_in
from tariffs.metering.zones import STANDARD, zone_name

_METER = re.compile(
    r"\b(mpan|mprn?|gprn|icp|nmi|msn|serial|meter(?: point)?)"
    r"(?: (?:core|number|no|id|serial|ref\w*))*\W*([a-z]*\d[\da-z]*(?: \d{3,4}\b)*)(?![/:.-]\d)",
    re.IGNORECASE,
)
_METER_NUMBER = re.compile(r"\b\d{7,21}\b|\b\d{10}[A-Z]{2}\w{3}\b")
_MULTIPLIER = re.compile(
    r"\b(?:multiplier|multipl\w+(?: \w+){0,3} by|(?:meter|scal\w+|multipl\w+|ct|billing) "
    r"(?:factor|constant|ratio))(?: is| of)?\W*x? ?(\d+(?:[.,]\d+)*(?: ?[/:] ?\d+)?)",
    re.IGNORECASE,
)
_ROWS = "(?:rows|records|readings|intervals)"
_COUNT = re.compile(
    rf"\W*(?:(?:(?:total|number|no\.?|of) )*{_ROWS}(?: count| exported)?|(?:row|record) count|trl|"
    rf"trailer)\W*(\d[\d,]{{0,10}})|\W*(\d[\d,]{{0,10}}) {_ROWS}(?: exported| returned| in all)?\W*"
)
_OFFSET = re.compile(r"(?:utc|gmt) ?([+-] ?\d\d?(?::?\d\d)?)")
_UTC = "utc|gmt|greenwich mean time|(coordinated )?universal time"
_FIXED_ZONES = {_UTC: "UTC", "nzst": "UTC+12:00", "aest": "UTC+10:00", "ce[s]?t": "CET"}
_NOT_THE_CLOCK = re.compile(r"\b(not|rather than|instead of|add|convert)\b")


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
    return " ".join(text for text in said if not subject(text) and not names_a_download(text))


def zone_in(text: str) -> str | None:
    """The clock that a heading or a line names, unless it is the site's own."""
    lowered = text.casefold()
    if re.search(
        r"\b(no|not|without)\b.{0,20}(daylight|dst|summer time|bst|clock change)", lowered
    ):
        return _fixed_zone(text) or STANDARD
    # `UTC, not local time` and `GMT: add an hour for BST` name a clock that is not kept.
    kept = _NOT_THE_CLOCK.split(lowered)[0] if _fixed_zone(text) else lowered
    # Windows calls Irish local time `(GMT) Dublin` and `GMT Standard Time`.
    if says(kept, "local|bst|ist|nzdt|dublin|london|auckland|gmt standard time"):
        return None
    return _fixed_zone(text if _fixed_zone(kept) else "")


def _fixed_zone(text: str) -> str | None:
    if offset := _OFFSET.search(text.casefold()):
        with suppress(ValueError):
            return zone_name(offset[1].replace(" ", ""))
        return None
    return next((zone for name, zone in _FIXED_ZONES.items() if says(text, name)), None)


def zone_of(lines: list[str]) -> str | None:
    """The zone of `All times are UTC`, but not of `Printed at 09:00 GMT` or `GMT Foods`."""
    return zone_in(" ".join(filter(speaks_of_the_clock, lines)))


def speaks_of_the_clock(line: str) -> bool:
    zones = "|".join(_FIXED_ZONES)
    day = r"00:00 ?(-|–|to) ?(24:00|23:[35]\d)"
    about = rf"time\w*|zone|tz|clock|stamps?|periods|day runs|(in|are|is) ({zones})"
    is_a_moment = re.search(r"(?<![+\d-])\d\d?:\d", re.sub(day, "", line))
    is_bare = re.fullmatch(rf"\W*({zones})\W*", line.casefold())
    return bool(is_bare or (says(line, about) and not is_a_moment))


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


def meter_number_in(text: str) -> str:
    """A long number or an ICP, which names a meter without a word beside it."""
    return found[0] if (found := _METER_NUMBER.search(text)) else ""


def is_meter_number(text: str) -> bool:
    return _METER_NUMBER.fullmatch(text) is not None


def multiplier_of(lines: list[str]) -> str:
    """The figure in `CT ratio: 200/5`, but not in `Multiply by 2 to get kW`."""
    own = (line for line in lines if not says(line, r"(to|for)( \w+)? (kw|kg|co2e?|cost|kva)"))
    return next((found[1] for line in own if (found := _MULTIPLIER.search(line))), "")


def count_in(line: str) -> int | None:
    """How many rows the file says that it has."""
    found = _COUNT.fullmatch(line.casefold())
    return int((found[1] or found[2]).replace(",", "")) if found else None
