"""One cell of a price list as a value. Each parser raises ValueError with the remedy."""

import re
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from tariffs.display import shortened
from tariffs.documents.price_list.headings import (
    energy_unit,
    money_unit,
    months_named,
    without_term,
)
from tariffs.fields import folded
from tariffs.files.cells import kept_digits
from tariffs.files.grid import Cell, cell_text
from tariffs.files.shown import Figure
from tariffs.periods import Month, Span, months_from
from tariffs.text_parsing import parse_date, parse_month, parse_number

_KWH_IN = {"kWh": 1, "MWh": 1000, "GWh": 1_000_000}
_FUELS = {
    "gas": r"\b(natural )?gas\b",
    "electricity": r"\b(elec|elect|electric|electricity|power)\b",
}
# Each sells both fuels.
_SUPPLIERS = re.compile("british gas|scottish power|electric ireland|gas (&|and) power")
_NO_CHARGE = {"", "na", "none"}
_ON_REQUEST = {"poa", "tbc", "tba", "onrequest"}
_NO_LIMIT = re.compile(r"(and)?(over|above|up|more)|ormore|nolimit|unlimited|max|na|")
_FIGURE = re.compile(r"(\D*?)\s*([-+−]?[\d.,](?:[\d.,'\s]*\d)?)\s*(\D*)")
_BAND = re.compile(r"(?:from )?(.*\d\D*?)\s*(?:-|–|\bto\b)\s*(\d.*)")

_QUARTER = re.compile(r"[Qq]([1-4])[ '/-]+(20\d\d|\d\d)")
_MONTHS = re.compile(r"([A-Za-z]{3,9}) ?(?:-|–| to ) ?([A-Za-z]{3,9}) (\d{4})")
_FROM_TO = re.compile(r"(.+) (?:-|–|to) (.+)")


class Price(NamedTuple):
    """`unit` is whatever stood beside the number, such as `p` or `£`."""

    value: Decimal
    unit: str


def fuel_named(text: str) -> str:
    """The one fuel that a title or a cell names; else nothing."""
    text = _SUPPLIERS.sub("", text.lower())
    found = [fuel for fuel, words in _FUELS.items() if re.search(words, text)]
    return found[0] if len(found) == 1 else ""


def without_fuel(text: str) -> str:
    return re.sub("|".join(_FUELS.values()), " ", text, flags=re.IGNORECASE)


def fuel(cell: Cell) -> str:
    text = cell_text(cell)
    if found := fuel_named(text) or {"g": "gas", "e": "electricity"}.get(text.lower()):
        return found
    raise ValueError(f"“{shortened(text, 30)}” is not a fuel. Type Gas or Electricity.")


def label(cell: Cell) -> str:
    """A region or a meter class; nothing for one that takes every site."""
    text = " ".join(cell_text(cell).split())
    return "" if folded(text) in ("", "all", "any", "na", "allregions", "national") else text


def residual_band(cell: Cell) -> str:
    """A bare 3 would be taken for a profile class."""
    text = label(cell)
    return f"Band {text}" if text.isdigit() else text


def product(cell: Cell, heading: str) -> str:
    """Without its term, so that one list has every term of a product. Yes is the heading."""
    text = " ".join(without_term(cell_text(cell)).split()).strip(" -–")
    if folded(text) in ("true", "yes", "y"):
        return heading.replace("_", " ")
    return "" if folded(text) in ("false", "no", "n") else text


def price(cell: Cell, mark: str) -> Price | None:
    if isinstance(cell, Figure) and money_unit(cell.unit):
        return Price(cell.value, cell.unit)
    if not isinstance(cell, str):
        return Price(_number(cell, mark), "")
    if (words := folded(cell)) in _NO_CHARGE or words in _ON_REQUEST:
        return None
    found = _FIGURE.fullmatch(cell)
    if found and money_unit(unit := f"{found[1]} {found[3]}") and "-" not in unit:
        return Price(parse_number(found[2], mark), unit)
    return Price(parse_number(cell, mark), "")


def is_on_request(cell: Cell) -> bool:
    """There is such a charge, but the list does not give it."""
    return isinstance(cell, str) and cell[:1].isalpha() and folded(cell) in _ON_REQUEST


def kwh(cell: Cell, mark: str, unit: str) -> Decimal | None:
    """An edge of a band of yearly use; None where the band is open."""
    if isinstance(cell, str) and _NO_LIMIT.fullmatch(folded(cell)):
        return None
    if isinstance(cell, str) and (own := energy_unit(cell)):
        mark = "." if isinstance(cell, Figure) else mark
        cell, unit = re.sub(r"(?i)\s*[kmg]wh", "", cell), own
    is_thousands = isinstance(cell, str) and cell.endswith(("k", "K"))
    value = _number(str(cell)[:-1], mark) * 1000 if is_thousands else _number(cell, mark)
    if value < 0:
        raise ValueError(f"{value} is negative. Type zero or more.")
    return value * _KWH_IN[unit]


def band(cell: Cell, mark: str, unit: str) -> tuple[Decimal | None, Decimal | None]:
    """Such as `0 - 73,000`, `up to 73,000` or `750,001+`. Over and under leave their edge out."""
    text = cell_text(cell).lower()
    unit = energy_unit(text) or unit
    if not label(cell):
        return None, None
    if found := _BAND.fullmatch(text):
        return kwh(found[1], mark, unit), kwh(found[2], mark, unit)
    if found := re.fullmatch(r"(up to|<=|≤|under|below|less than|<)\s*(.+)", text):
        high = kwh(found[2], mark, unit)
        return None, high and high - (found[1] not in ("up to", "<=", "≤"))
    if found := re.fullmatch(r"(>=|≥|from|over|above|more than|>)\s*(.+)", text):
        return (kwh(found[2], mark, unit) or Decimal(0)) + (
            found[1] not in (">=", "≥", "from")
        ), None
    if found := re.fullmatch(r"(.+?)\s*(\+|or more|and (over|above|up))( ?[kmg]wh)?", text):
        return kwh(found[1], mark, unit), None
    raise ValueError(f"“{shortened(text, 30)}” is not a band. Type it as 0 - 73,000.")


def is_band(text: str) -> bool:
    try:
        return any(band(text, ".", "kWh"))
    except ValueError:
        return False


def months(cell: Cell, mark: str, in_years: bool) -> int:
    if isinstance(cell, str) and (named := months_named(cell)):
        return named
    value = _number(cell, mark) * (12 if in_years else 1)
    if value != int(value) or not 1 <= value <= 360:
        raise ValueError(f"{value:f} months is not a term. Type whole months, from 1 to 360.")
    return int(value)


def days(cell: Cell) -> Span | None:
    """A date, or all the days of `Apr 2027`, `Q2 2027`, `Apr-Jun 2027` or `1/4/27 to 15/5/27`."""
    if not (text := label(cell)):
        return None
    if found := _QUARTER.fullmatch(text):
        year = int(found[2]) % 2000 + 2000
        return months_from(date(year, 3 * int(found[1]) - 2, 1), 3)
    if found := _MONTHS.fullmatch(text):
        first, last = (parse_month(f"{name} {found[3]}") for name in found.groups()[:2])
        return Span(first.plus(-12 * (first > last)).span.first, last.span.last)
    if found := _FROM_TO.fullmatch(text):
        return Span(_day_or_month(found[1]).first, _day_or_month(found[2]).last)
    return _day_or_month(cell)


def _day_or_month(cell: Cell) -> Span:
    try:
        day = parse_date(cell)
    except ValueError as error:
        try:
            return parse_month(cell).span
        except ValueError:
            raise error from None
    return Span(day, day)


def start(cell: Cell) -> Span | None:
    """Excel stores a month as its first day, so that day stands for the month."""
    span = days(cell)
    return Month.of(span.first).span if span and span.days == span.first.day == 1 else span


def lapse_named(title: str) -> date | None:
    """The day in a title such as `Prices valid until 31 March 2027`."""
    words = r"(?:valid|holds?|good)\b.*?\b(?:until|till|to)|expires?(?: on)?|expiry(?: date)?"
    day = r"\d{4}-\d\d-\d\d|\d\d?\w{0,2}[-/. ]+\w+[-/., ]+\d{4}|[a-z]+ \d\d?\w{0,2},? \d{4}"
    found = re.search(rf"(?:{words}):? +({day})", title.lower())
    try:
        return parse_date(found[1]) if found else None
    except ValueError:
        return None


def _number(cell: object, mark: str) -> Decimal:
    return parse_number(kept_digits(cell) if type(cell) is float else cell, mark)
