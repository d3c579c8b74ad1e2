"""How a sheet looks, and what a number format adds to a number."""

import re
from dataclasses import dataclass, field
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple, Self

from tariffs.files.cells import kept_digits

# A row and a column, from 0.
Place = tuple[int, int]
NO_VALUE = "=?"
_PARTS = re.compile(r'"([^"]*)"|\\(.)|\[[^\]]*\]|[_*].|(General|E[+-])|(.)', re.IGNORECASE)
_DATE_LETTERS = frozenset("dmyhs")


class Figure(str):
    """A number with the unit that its format shows, such as `50%`. Its mark is always a point."""

    value: Decimal
    unit: str

    @classmethod
    def of(cls, value: Decimal, unit: str) -> Self:
        figure = cls(f"{value:f}{'' if unit == '%' else ' '}{unit}")
        figure.value, figure.unit = value, unit
        return figure


class Unreadable(str):
    """An error such as `#N/A`, or a formula that was saved without its result."""

    @property
    def why(self) -> str:
        if self == NO_VALUE:
            return "holds a formula with no result. Open the file in Excel, and save it again."
        return f"holds the error {self}. Put the value in its place."


@dataclass
class Look:
    """Rows and columns count from 0. A merged range is its first and its last cell."""

    formats: dict[Place, str] = field(default_factory=dict)
    unreadable: dict[Place, str] = field(default_factory=dict)
    merged: list[tuple[Place, Place]] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    struck: set[Place] = field(default_factory=set)


class _Format(NamedTuple):
    unit: str
    power: int
    least_digits: int


def is_telling(code: str) -> bool:
    return _parsed(code) is not None


def as_shown(value: float, code: str) -> str:
    """Empty where the format adds nothing to the number."""
    if (shown := _parsed(code)) is None:
        return ""
    if shown.unit:
        return Figure.of(kept_digits(value).scaleb(shown.power), shown.unit)
    return f"{int(value):0{shown.least_digits}}" if value == int(value) else ""


@lru_cache(maxsize=256)
def _parsed(code: str) -> _Format | None:
    digits = words = ""
    for quoted, escaped, general, sign in _PARTS.findall(code):
        if sign == ";":
            break
        if sign.lower() in _DATE_LETTERS:
            return None
        if general or (sign and sign in "0#?.,%"):
            digits += sign or "#"
        elif digits:
            words += quoted or escaped or sign
    if "%" in digits:
        return _Format("%", 2, 0)
    if re.search(r"[^\W\d_]|%", words):
        # Each comma after the last digit divides by a thousand.
        return _Format(words.strip(), -3 * (len(digits) - len(digits.rstrip(","))), 0)
    return _Format("", 0, len(digits)) if re.fullmatch("00+", digits) else None
