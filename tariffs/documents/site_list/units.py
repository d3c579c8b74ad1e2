"""The units in which lists give energy and power."""

import re
from decimal import Decimal

# What each measures, and how many of the smallest it holds. A therm is the British one.
_UNITS = {
    "kWh": ("energy", Decimal(1)),
    "MWh": ("energy", Decimal(1000)),
    "GWh": ("energy", Decimal(1_000_000)),
    "therms": ("energy", Decimal("29.3071")),
    "kW": ("power", Decimal(1)),
    "MW": ("power", Decimal(1000)),
    "kVA": ("apparent power", Decimal(1)),
    "MVA": ("apparent power", Decimal(1000)),
}
_SPELLINGS = {unit.lower().removesuffix("s"): unit for unit in _UNITS}
UNIT = re.compile(
    r"(?<![a-z])([kmg] ?wh|therm|[km]w|[km] ?va)(?:r?s|'s|r)?(?![a-z])", re.IGNORECASE
)
_REACTIVE = re.compile(r"var", re.IGNORECASE)


def unit_in(text: str) -> str:
    """The one unit that a text names, as we spell it; else empty."""
    found = (match for match in UNIT.finditer(text) if not _REACTIVE.search(match[0]))
    units = {_SPELLINGS[match[1].lower().replace(" ", "")] for match in found}
    return units.pop() if len(units) == 1 else ""


def factor(unit: str, wanted: str) -> Decimal | None:
    """What turns a figure in `unit` into one in `wanted`; None if nothing does."""
    if unit in _UNITS and wanted in _UNITS and _UNITS[unit][0] == _UNITS[wanted][0]:
        return _UNITS[unit][1] / _UNITS[wanted][1]
    return None
