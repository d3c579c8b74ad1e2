"""The units of readings, as headings and cells spell them."""

import re
from functools import lru_cache
from typing import Literal, NamedTuple


class Unit(NamedTuple):
    """`size` is in kWh, kW or m³; for a `reactive` unit in kVArh or kVAr."""

    name: str
    measures: Literal["energy", "power", "volume", "other"]
    size: float
    reactive: bool = False


def _alone(pattern: str) -> str:
    return rf"(?<![a-z])(?:{pattern})(?![a-z])"


_HOUR = r"[ ·.-]h\b"
_HUNDREDS_OF_FEET = re.compile(
    r"\b[hc]cf\b|(hundreds?|\b100'?s?)( of)? ?(cu|ft)|(ft[3³]|feet|cu\.? ?ft)\W*[x×] ?100\b"
)
_SPELLINGS = {
    Unit("kWh", "energy", 1): rf"kwh|kw{_HOUR}|kilowatt.?hour",
    Unit("MWh", "energy", 1e3): rf"mwh|mw{_HOUR}|megawatt.?hour",
    Unit("GWh", "energy", 1e6): r"gwh|gigawatt.?hour",
    Unit("Wh", "energy", 1e-3): _alone("wh"),
    Unit("MJ", "energy", 1 / 3.6): _alone("mj|megajoules?"),
    Unit("GJ", "energy", 1e3 / 3.6): _alone("gj|gigajoules?"),
    Unit("TJ", "energy", 1e6 / 3.6): _alone("tj|terajoules?"),
    Unit("therm", "energy", 29.3071): _alone("therms?|thms?"),
    Unit("MMBtu", "energy", 293.071): _alone("mmbtu|dth|de[ck]atherms?"),
    Unit("kW", "power", 1): rf"kwt?(?![a-z]|{_HOUR})|kilowatts?\b(?!.?hour)",
    Unit("MW", "power", 1e3): rf"mw(?![a-z]|{_HOUR})|megawatts?\b(?!.?hour)",
    Unit("W", "power", 1e-3): r"[(\[_]w\b|^w$|\bwatts\b",
    Unit("m3", "volume", 1): r"(?<![a-z])[sn]?m\^?[3³](?!\d)|cubic.met|\bscm\b|\bcu\.? ?m\b",
    Unit("mcm", "volume", 1e6): _alone("ms?cm"),
    Unit("ft3", "volume", 0.028316846592): r"(?<![a-z])ft\^?[3³]|cubic.f[eo]{2}t|\bcu\.? ?ft",
    Unit("hcf", "volume", 2.8316846592): _HUNDREDS_OF_FEET.pattern,
    Unit("kVArh", "energy", 1, True): rf"kva?rh|kvar{_HOUR}",
    Unit("MVArh", "energy", 1e3, True): rf"mvarh|mvar{_HOUR}",
    Unit("VArh", "energy", 1e-3, True): _alone("varh"),
    Unit("kVAr", "power", 1, True): rf"kva?rs?(?![a-z]|{_HOUR})",
    Unit("MVAr", "power", 1e3, True): rf"mvars?(?![a-z]|{_HOUR})",
    Unit("kVA", "other", 1): r"[km]va(?!r)|apparent",
}
_PATTERNS = {unit: re.compile(pattern) for unit, pattern in _SPELLINGS.items()}
UNITS = {unit.name: unit for unit in _SPELLINGS}
_SPLIT_PREFIX = re.compile(r"(?<![a-z])(k|m|kilo|mega)[ ._-]+(?=w(h|atts?)?(?![a-z]))")
_PER_HOUR = re.compile(r"(wh|m[3³]|j) ?/ ?h(?!h|alf)")
_FACTOR = re.compile(r"(?:(?<![a-gi-z])x|[×*]) ?(\d[\d,]*(?:\.\d+)?)(?:\^(\d))?(?![\d:])")
_MAGNITUDES = {
    r"(?<![\w:,.])(1,?)?000'?s?\b|thousand(?!th)": 1e3,
    "million": 1e6,
    r"tenths|\b0[.,]1 ?[km]?wh": 0.1,
    r"hundredths|\b0[.,]01 ?[km]?wh": 0.01,
    "thousandths": 0.001,
}
# `kWh/10` is tenths to some and tens to others. `kWh/10 min` is neither.
DIVIDED = re.compile(r"wh? ?[/÷] ?100?(?![\d:,]| ?-?m)", re.IGNORECASE)


@lru_cache(maxsize=4096)
def unit_in(text: str) -> Unit | None:
    """The one unit that the text names. `kWh / kVArh` leaves it to each row to say which."""
    lowered = _SPLIT_PREFIX.sub(r"\1", text.casefold().strip())
    if _HUNDREDS_OF_FEET.search(lowered):
        return UNITS["hcf"]
    if _PER_HOUR.search(lowered):
        return None
    named = [unit for unit, pattern in _PATTERNS.items() if pattern.search(lowered)]
    if len({(unit.measures, unit.size) for unit in named}) == 1:
        return named[0]
    return next((unit for unit in named if unit.measures == "other"), None)


@lru_cache(maxsize=4096)
def factor_in(text: str) -> float:
    """The factor beside a unit, as in `kWh x 40` or `m3 (000s)`; 1 if there is none."""
    if (unit := unit_in(text)) is None or unit.name == "hcf":
        return 1
    if found := _FACTOR.search(lowered := text.casefold()):
        return float(float(found[1].replace(",", "")) ** int(found[2] or 1)) or 1
    return next((size for said, size in _MAGNITUDES.items() if re.search(said, lowered)), 1)
