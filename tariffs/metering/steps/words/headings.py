"""What the words of a heading or a label say about the readings under it."""

import re
from functools import lru_cache
from typing import Literal

from tariffs.fields import folded
from tariffs.metering.steps.words.units import unit_in

Direction = Literal["import", "export"]

_NOT_READINGS = re.compile(
    r"[€$£%°]|(/|\bper) ?([km]wh|m[3³])|\b(cost|price|eur|euros?|dollars?|gbp|nzd|cents?|pence|"
    r"factor|pf|cv|calori\w+|co2e?|carbon|max|maximum|mic|mec|mdq|aq|capacity|multiplier|status|"
    r"quality|flag|to date|ytd)\b|\([cp] kwh"
)
# With a unit these may be readings all the same: `Meter No 1 (kWh)`, `EV charge (kWh)`.
_SELDOM_READINGS = (
    r"rate|charges?|credit|debit|vat|spend|(bill|invoice)( amount| total|$)|temp\w*|volt\w*|amps?|"
    r"current(?! read| ind)|frequency|year|month|week|weekday|days|duration|length|code|id|no|"
    r"number|row"
)
_EXPORT = re.compile(
    r"export|inject|feed.?in|sent out|\bto (the )?grid\b|\b(exp|output|sold)\b|"
    r"(generat|produc(ed|tion))(?!\w* (room|hall|line|floor|area|building|shed|house|dep\w*)\b)"
)
_IMPORT = re.compile(
    r"import|consum|offtake|usage|demand|\bfrom (the )?grid\b|\b(imp|load|used?|purchased|bought)\b"
)
# Each code with its direction and whether it is reactive: Britain's, Australia's, and OBIS.
_CHANNEL_CODES: dict[str, tuple[Direction, bool]] = {
    r"ai|[ap]\+|\+[ap]|e[1-9]|1\.(8|29)\.\d": ("import", False),
    r"ae|[ap]-|-[ap]|b[1-9]|2\.(8|29)\.\d": ("export", False),
    r"ri|[rq]\+|\+[rq]|q[12]|[356]\.(8|29)\.\d|lag(ging)?|inductive": ("import", True),
    r"re|[rq]-|-[rq]|q[34]|k[1-9]|[478]\.(8|29)\.\d|lead(ing)?|capacitive": ("export", True),
}
_NUMBERED = (
    "mpan|mprn?|gprn|icp|nmi|ean|poc|spid|supply(point)?|meter(ing)?point(ref\\w*|admin\\w*)?"
)
_SUFFIX = r"(id\w*|no|num\w*|code|core|ref\w*|name)*"
_SUPPLY_POINT = re.compile(rf"(import|export|elec\w*|gas|core|full)?({_NUMBERED}){_SUFFIX}")
_PLACE = re.compile(rf"(site|connection|account|building|location|premises|property){_SUFFIX}")
_SERIAL = re.compile(rf".*serial.*|msn|(\w*meter|device|logger){_SUFFIX}|gencode|series")
_REGISTER = re.compile(
    rf"(meter)?(channel|register|reg|element|circuit|stream|suffix)(type)?{_SUFFIX}|nwkcode|trader"
)
_MULTIPLIER = re.compile(
    r"(ct|vt|ctvt|k|read(ing)?|register|pulse)?(factor|ratio|constant|scal(e|ar|er|ing))|mf|ct|"
    r"multi(plier([km]wh)?)?|pulse(value|weight)"
)
_PLAIN_WORD = re.compile(
    r"(re)?active|react|apparent|energy|power|electric\w*|gas|volume|consum\w*|usage|used?|demand|load|"
    r"(im|ex)port\w*|imp|exp|inject\w*|offtake|generat(ed|ion)|grid|meter\w*|read\w*|values?|"
    r"quantity|units?|data|average|avg|interval|period|half|hour\w*|hh|daily|day|register|"
    r"cumulative|total|converted|corrected|actual|in|per|for|from|to|by|at|of|and|the|each|"
    r"[kmg]?(wh?|va|vah|varh?)|m[3³]|(kilo|mega)?watts?|kwt|kvrh?|[mgt]j|therms?|hcf|ft3|channel"
)
_SERIES_WORDS = {
    "e": r"schedules?|other tariffs?|pes other|other pes",
    "c": r"non ?pes|not (served|pes)|suppliers?|independent",
    "a": r"generat\w*",
    "b": r"imports?",
    "d": r"exports?",
}


@lru_cache(maxsize=4096)
def words(text: str) -> str:
    """Lower case with spaces between the words, also of `ReadDate` and `read_date`."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z])|[_-]", " ", text)
    return " ".join(spaced.casefold().split())


@lru_cache(maxsize=16384)
def says(text: str, pattern: str) -> bool:
    """Whether one of the words of the pattern stands in the text."""
    return re.search(rf"\b(?:{pattern})\b", words(text)) is not None


def subject(text: str) -> set[str]:
    """The words that say more than how energy is measured: `solar` in `Solar energy (kWh)`."""
    return set() if _channel_code(text) else _own_words(words(text), r"\w+")


def _own_words(text: str, word: str) -> set[str]:
    return {found for found in re.findall(word, text) if not _PLAIN_WORD.fullmatch(found)}


@lru_cache(maxsize=4096)
def _channel_code(text: str) -> tuple[Direction, bool] | None:
    """What `AI`, `R+` or `Lagging (kVArh)` stands for."""
    bare = re.sub(r"\b1-[01]:|(?<=[a-z]{2})-|-(?=[a-z]{2})", " ", text.casefold())
    if len(own := _own_words(bare, r"[-+]?[a-z\d][a-z\d.]*[-+]?")) != 1:
        return None
    code, unit = own.pop(), unit_in(text)
    # `Q1 kWh` and `B2 (kWh)` are a quarter and a building.
    if unit and not unit.reactive and re.fullmatch(r"[a-z]\d", code):
        return None
    return next((it for codes, it in _CHANNEL_CODES.items() if re.fullmatch(codes, code)), None)


@lru_cache(maxsize=4096)
def direction_in(text: str) -> Direction | None:
    if code := _channel_code(text):
        return code[0]
    if is_reactive(text) and says(text, r"lag\w*|lead\w*"):
        return "import" if says(text, r"lag\w*") else "export"
    exports, imports = _EXPORT.search(words(text)), _IMPORT.search(words(text))
    return None if bool(exports) == bool(imports) else "export" if exports else "import"


def is_reactive(text: str) -> bool:
    """Of a heading or a channel, where `Q1` and `RI` are codes."""
    code = _channel_code(text)
    return names_reactive(text) or bool(code and code[1])


def names_reactive(text: str) -> bool:
    unit = unit_in(text)
    is_named = says(text, "react(ive)?|wattless") and not says(text, "active")
    return is_named or bool(unit and unit.reactive)


def hints_at_a_channel(text: str) -> bool:
    """Whether a name such as `Incomer kVArh` or `Solar export` may not be of energy used."""
    return names_reactive(text) or (says(text, "export(ed)?") and not names_a_download(text))


def names_a_download(text: str) -> bool:
    """The export in `Data export` is of a file."""
    return says(text, "data|portal|file|report|csv|excel")


def band_in(text: str) -> str:
    """The part of the day in which a register counts, if the text names one."""
    if says(text, "night"):
        return "" if says(text, "day") else "night"
    if says(text, "off ?peak"):
        return "day" if says(text, "day") else "off-peak"
    return next((band for band in ("peak", "day", "weekend", "evening") if says(text, band)), "")


def are_bands(texts: list[str]) -> bool:
    """Whether these name the registers of one meter, which together count all of its energy."""
    bands = set(map(band_in, texts))
    return "" not in bands and len(bands) > 1 and bool(bands & {"night", "off-peak"})


def series_letter(text: str) -> str | None:
    """Which of the five series of the PES remainder a heading names, by letter or in words."""
    if says(text, "remainder"):
        return None
    if letter := re.match(r"\(?(?:series )?([a-e])\b", words(text)):
        return letter[1]
    return next((name for name, said in _SERIES_WORDS.items() if says(text, said)), None)


def stamp_in(text: str) -> str | None:
    """`start` or `end`, if the heading of a time column says which."""
    start = says(text, r"start\w*|begin\w*|from|commenc\w*|prev\w*|opening|first day")
    end = says(text, "end(ing|ed|s|time|date)?|to|until|finish|present|current|closing|last day")
    return None if start == end else "start" if start else "end"


@lru_cache(maxsize=4096)
def names_a_time(text: str) -> bool:
    return says(text, r"\w*date\w*|time\w*|day|\w*stamp|start|end|from|to|period|interval")


@lru_cache(maxsize=4096)
def may_be_readings(heading: str) -> bool:
    unit = unit_in(heading)
    if (unit and unit.measures == "other") or _NOT_READINGS.search(words(heading)):
        return False
    return unit is not None or not says(heading, _SELDOM_READINGS)


def names_another_measure(heading: str) -> bool:
    return _NOT_READINGS.search(words(heading)) is not None


def names_a_supply_point(heading: str) -> bool:
    return _SUPPLY_POINT.fullmatch(folded(heading)) is not None


def names_a_place(heading: str) -> bool:
    return _PLACE.fullmatch(folded(heading)) is not None


def names_a_meter(heading: str) -> bool:
    return _SERIAL.fullmatch(folded(heading)) is not None


def names_a_register(heading: str) -> bool:
    return _REGISTER.fullmatch(folded(heading)) is not None


def names_a_multiplier(heading: str) -> bool:
    """`Factor` and `CT ratio` do, but not `Power factor`."""
    factors = r"(meter|scal\w+|compensation|multipl\w+|ct|billing) (factor|constant|ratio)"
    is_named = says(heading, f"multiplier|mult|{factors}") and not unit_in(heading)
    return is_named or _MULTIPLIER.fullmatch(folded(heading)) is not None


def names_a_zone(heading: str) -> bool:
    return says(heading, "(time ?)?zone|tz|offset|clock")


def names_an_average(heading: str) -> bool:
    return says(heading, "average|avg|mean")


def names_a_dial(heading: str) -> bool:
    return says(heading, r"read\w*|index|dial")


def names_a_running_total(heading: str) -> bool:
    return says(heading, "cumulative|accumulated|register|index|counter|running|dial")


def names_gas(text: str) -> bool:
    unit = unit_in(text)
    is_gas_unit = unit is not None and (unit.measures == "volume" or unit.name == "therm")
    return is_gas_unit or says(text, r"gas|gprn|calori\w+")


def names_electricity(text: str) -> bool:
    return says(text, r"elec\w*|mpan|icp|nmi")


def is_total(text: str) -> bool:
    return says(text, "(sub|grand)? ?totals?|sum")


def is_summary(text: str) -> bool:
    """A total, or another figure that is worked out from the readings."""
    return is_total(text) or names_an_average(text) or says(text, "(max|min)(imum)?|count")
