"""What the words of a heading or a label say about the readings under it."""

import re

from tariffs.fields import folded
from tariffs.metering.parsing.channel import Direction

ENERGY_KWH = {"kWh": 1.0, "MWh": 1000.0, "Wh": 0.001}
POWER_KW = {"kW": 1.0, "MW": 1000.0, "W": 0.001}
VOLUME = "m3"
OTHER_UNIT = "other"

_UNITS = {
    "kWh": r"kwh|kw[ ·.-]h\b|kilowatt.?hour",
    "MWh": r"mwh|mw[ ·.-]h\b|megawatt.?hour",
    "Wh": r"(?<![a-z])wh(?![a-z])",
    "kW": r"kw(?![a-z]|[ ·.-]h\b)|kilowatts?\b(?!.?hour)",
    "MW": r"mw(?![a-z]|[ ·.-]h\b)|megawatts?\b(?!.?hour)",
    "W": r"[(\[_]w\b|^w$|\bwatts\b",
    VOLUME: r"(?<![a-z])[sn]?m\^?[3³](?!\d)|cubic.met|\bscm\b",
    OTHER_UNIT: r"[km]va|reactive|apparent|(?<![a-z])(gwh|[gm]j|therms?|ft3)(?![a-z])",
}
_NOT_READINGS = re.compile(
    r"[€$£%°]|(/|\bper) ?([km]wh|m[3³])|\b(cost|price|eur|euros?|dollars?|nzd|cents?|factor|pf|cv|"
    r"calorific|co2|carbon|max|maximum|mic|mec|mdq|aq|capacity|multiplier|status|quality|flag|"
    r"to date|ytd)\b|\([cp] kwh"
)
# With a unit these may be readings all the same: `Meter No 1 (kWh)`, `EV charge (kWh)`.
_SELDOM_READINGS = (
    r"rate|charges?|temp\w*|volt\w*|amps?|current|frequency|year|month|week|weekday|duration|"
    r"length|code|id|no|number|row"
)
_EXPORT = re.compile(
    r"export|inject|feed.?in|sent out|\bto (the )?grid\b|\b(exp|output|sold)\b|"
    r"(generat|produc(ed|tion))(?!\w* (room|hall|line|floor|area|building|shed|house|dep\w*)\b)"
)
_IMPORT = re.compile(
    r"import|consum|offtake|usage|demand|\bfrom (the )?grid\b|\b(imp|load|used?|purchased|bought)\b"
)
_POINT = re.compile(
    r"(mprn|gprn|icp|poc|mpan|nmi|site|connection|account|building|location|premises|supplypoint)"
    r"(id\w*|no|number|code|ref\w*)?"
)
_SERIAL = re.compile(
    r".*serial.*|msn|meter(id|no|number|name|ref\w*|point\w*)?|sitename|gencode|series"
)
_SPLIT_PREFIX = re.compile(r"(?<![a-z])(k|m|kilo|mega)[ ._-]+(?=w(h|atts?)?(?![a-z]))")
_SCALED = re.compile(r"(?<![\w:,.])000s?\b|\b[x×] ?10|thousand|wh ?/ ?h(?!h|alf)")
_PLAIN_WORD = re.compile(
    r"(re)?active|apparent|energy|power|electric\w*|gas|volume|consum\w*|usage|used?|demand|load|"
    r"(im|ex)port\w*|imp|exp|inject\w*|offtake|generat(ed|ion)|grid|meter\w*|read\w*|values?|"
    r"quantity|units?|data|average|avg|interval|period|half|hour\w*|hh|daily|day|register|"
    r"cumulative|total|converted|corrected|actual|in|per|for|from|to|by|at|of|and|the|each|"
    r"[km]?(wh?|va|vah|varh?)|m[3³]|(kilo|mega)?watts?"
)
_SERIES_WORDS = {
    "e": r"schedules?|other tariffs?|pes other|other pes",
    "c": r"non ?pes|not (served|pes)|suppliers?|independent",
    "a": r"generat\w*",
    "b": r"imports?",
    "d": r"exports?",
}
_ESTIMATE = re.compile(r"e|es|est|estimate|estimated|substituted?")
_ACTUAL = re.compile(r"a|f|rd|act|actual|final|read|valid|measured|")
_TOTAL = re.compile(
    r"\b((sub|grand)? ?totals?|sum|average|avg|mean|max(imum)?|min(imum)?|count)\b", re.IGNORECASE
)


def words(text: str) -> str:
    """Lower case with spaces between the words, also of `ReadDate` and `read_date`."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z])|[_-]", " ", text)
    return " ".join(spaced.casefold().split())


def says(text: str, pattern: str) -> bool:
    """Whether one of the words of the pattern stands in the text."""
    return re.search(rf"\b(?:{pattern})\b", words(text)) is not None


def unit_in(text: str) -> str | None:
    """The one unit that the text names."""
    lowered = _SPLIT_PREFIX.sub(r"\1", text.casefold().strip())
    if _SCALED.search(lowered):
        return None
    named = [unit for unit, pattern in _UNITS.items() if re.search(pattern, lowered)]
    return named[0] if len(named) == 1 else OTHER_UNIT if OTHER_UNIT in named else None


def unit_in_titles(titles: list[str]) -> str | None:
    """The unit named above a table, but not in `MIC 500 kW` or `MW Engineering`."""

    def speaks_of_readings(line: str) -> bool:
        beside = re.search(r"\b(?:[km]wh?|wh) (\w+)", line)
        others = r"\d ?[km]w|\b(mic|mec|capacity|peak|max\w*|total)\b|\b(by|name|customer)\W+[km]w"
        return not re.search(others, line) and not (beside and subject(beside[1]))

    return unit_in(" ".join(filter(speaks_of_readings, map(str.casefold, titles))))


def subject(text: str) -> set[str]:
    """The words that say more than how energy is measured: `solar` in `Solar energy (kWh)`."""
    return {word for word in re.findall(r"\w+", words(text)) if not _PLAIN_WORD.fullmatch(word)}


def series_letter(text: str) -> str | None:
    """Which of the five series of the PES remainder a heading names, by letter or in words."""
    if says(text, "remainder"):
        return None
    if letter := re.match(r"\(?(?:series )?([a-e])\b", words(text)):
        return letter[1]
    return next((name for name, said in _SERIES_WORDS.items() if says(text, said)), None)


def direction_in(text: str) -> Direction | None:
    lowered = words(text)
    exports, imports = _EXPORT.search(lowered), _IMPORT.search(lowered)
    return None if bool(exports) == bool(imports) else "export" if exports else "import"


def direction_in_titles(titles: list[str]) -> Direction | None:
    """The direction of `Channel: Active Export`, but not of `Data export`."""
    label = re.compile(r"(channel|direction|flow|register|read(ing)? type|measure\w*)\b(.*)")
    said = [found[3] for line in titles if (found := label.match(words(line)))]
    return direction_in(" ".join(text for text in said if not subject(text) and "data" not in text))


def band_in(text: str) -> str:
    """`day` or `night`, if the text names a register that counts for only part of the day."""
    if says(text, "night"):
        return "" if says(text, "day") else "night"
    return "day" if says(text, "day|peak") else ""


def stamp_in(text: str) -> str | None:
    """`start` or `end`, if the heading of a time column says which."""
    start = says(text, r"start\w*|begin\w*|from|commenc\w*")
    end = says(text, "end|ending|ended|ends|endtime|enddate|to|until|finish")
    return None if start == end else "start" if start else "end"


def zone_in(text: str) -> str | None:
    # Windows calls Irish local time `(GMT) Dublin` and `GMT Standard Time`.
    is_windows_name = re.search(r"\((gmt|utc)\) dublin|gmt standard time", words(text))
    if is_windows_name or says(text, "local|bst|ist|nzdt"):
        return None
    if says(text, "utc|gmt") and not re.search(r"(utc|gmt) ?[+-] ?\d", text.casefold()):
        return "UTC"
    return "UTC+12:00" if says(text, "nzst") else None


def zone_in_titles(titles: list[str]) -> str | None:
    """The zone of `All times are UTC`, but not of `Printed at 09:00 GMT`."""
    lines = (
        line for line in titles if says(line, r"time\w*|zone") and not re.search(r"\d:\d", line)
    )
    return zone_in(" ".join(lines))


def names_a_time(text: str) -> bool:
    return says(text, r"\w*date\w*|time\w*|day|\w*stamp|start|end|from|to|period|interval")


def may_be_readings(heading: str) -> bool:
    unit = unit_in(heading)
    if unit == OTHER_UNIT or _NOT_READINGS.search(words(heading)):
        return False
    return unit is not None or not says(heading, _SELDOM_READINGS)


def names_a_point(heading: str) -> bool:
    return _POINT.fullmatch(folded(heading)) is not None


def names_a_meter(heading: str) -> bool:
    return _SERIAL.fullmatch(folded(heading)) is not None


def names_a_running_total(heading: str) -> bool:
    return says(heading, "cumulative|accumulated|register|index|counter|running|dial")


def names_gas(text: str) -> bool:
    return says(text, "gas|gprn|calorific") or unit_in(text) == VOLUME


def names_electricity(text: str) -> bool:
    return says(text, r"elec\w*|mprn|icp")


def is_estimate(text: str) -> bool:
    return _ESTIMATE.fullmatch(folded(text)) is not None


def is_status(text: str) -> bool:
    return is_estimate(text) or _ACTUAL.fullmatch(folded(text)) is not None


def is_total(text: str) -> bool:
    return _TOTAL.search(text) is not None
