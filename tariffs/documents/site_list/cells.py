"""From a cell to a field's value, undoing what Excel does to it.

A cell that can be read two ways becomes both readings and a question mark. No field takes that,
so the row is refused until someone types the one that was meant.
"""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime, time
from decimal import Decimal
from string import ascii_letters
from typing import Any, NamedTuple

from tariffs.documents.site_list.fields import YEARLY
from tariffs.documents.site_list.units import unit_in
from tariffs.errors import InputError
from tariffs.fields import FieldSpec, folded
from tariffs.files.cells import kept_digits
from tariffs.files.grid import Cell, cell_text, decimal_mark
from tariffs.files.loading import parse_json
from tariffs.files.shown import Figure
from tariffs.text_parsing import parse_month, parse_number, without_unit

BLANKS = {"-", "--", "–", "—", "n/a", "na", "n.a."}
is_zero = re.compile(r"0([.,]0+)?%?").fullmatch
_UNIT_LETTERS = f"{ascii_letters}% "
_WHOLE = re.compile(r"[1-9][0-9]{0,10}")
_EITHER_WAY = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_POINT_FOR_CERTAIN = re.compile(r"\d+\.(\d\d?|\d{4,})")
_TARIFF_AS_MONTH = re.compile(r"[A-Za-z]{3}-\d\d")
_TWO_YEARS = re.compile(r"(\d{4}) ?[/-] ?(?:19|20)(\d\d)")
# People keep these as 0.62 as often as 62, and they are hardly ever under 1%.
_SHARES = ("load_factor_percent", "day_percent", "winter_percent")
# Nobody gives these to a thousandth, so 120.000 may be thousands whatever else the list shows.
_LARGE = (*(name for name in YEARLY if name.endswith("kwh")), "mic_kva")
_FRACTION = re.compile(r"0\.\d*[1-9]\d*")
# What is left of a long number that Excel showed as 7.22E+13 and then saved.
_LOST_DIGITS = re.compile(r"\d{1,6}0{6,}")
_GROUPED = re.compile(r"\d{1,3}(,\d{3})+")
_MOST_EXCEL_DIGITS = 15


class Spelling(NamedTuple):
    """`mark` is None where the list leaves its decimal mark open.

    `tariffs` are the folded names of the tables held, which need no mending.
    """

    mark: str | None
    tariffs: frozenset[str] = frozenset()


def mark_of(numbers: Iterable[Cell], delimiter: str) -> str | None:
    marked = (cell for cell in set(numbers) if type(cell) is str and not cell.isdigit())
    texts = {cell.rstrip(_UNIT_LETTERS) for cell in marked}
    mark = decimal_mark(texts, delimiter)
    return None if mark == "," and any(map(_POINT_FOR_CERTAIN.fullmatch, texts)) else mark


def unit_shown(cell: Cell) -> str:
    """The unit of energy or power after a cell's figure; else empty."""
    has_both = isinstance(cell, str) and cell[-1:].isalpha() and cell[:1].isdigit()
    return unit_in(str(cell)) if has_both else ""


def without_shown_unit(cell: Cell) -> Cell:
    if isinstance(cell, Figure):
        return float(cell.value)
    return re.sub(r"\s*[a-z]+$", "", str(cell), flags=re.IGNORECASE)


def figure_in(cell: Cell, mark: str | None) -> Decimal | None:
    """A cell's number, whatever its unit."""
    try:
        return parse_number(without_shown_unit(cell) if unit_shown(cell) else cell, mark or ".")
    except ValueError:
        return None


def value_of(cell: Cell, spec: FieldSpec, spelling: Spelling) -> Any:
    """In the words of a request. Wrong text stays as it is, to be refused with its row."""
    if isinstance(cell, datetime) and cell.time() == time():
        cell = cell.date()
    if isinstance(cell, float):
        cell = float(kept_digits(cell))
    text = cell_text(cell)
    if spec.kind in ("number", "flag") and is_zero(text):
        return "0"
    if spec.kind == "number":
        digits = _number(cell, text, spec, spelling)
        if spec.name in _SHARES and "%" not in text and _FRACTION.fullmatch(digits):
            return f"{digits}% or {Decimal(digits).scaleb(2):f}% ?"
        return digits
    if spec.name == "tariff" and folded(text) not in spelling.tariffs:
        return _tariff(cell, text)
    if spec.name == "meter_number" and isinstance(cell, int | float) and len(text) > 11:
        digits = f"{Decimal(text):f}"
        is_cut = _LOST_DIGITS.fullmatch(digits) or len(digits) > _MOST_EXCEL_DIGITS
        return f"{Decimal(text).normalize():E}" if is_cut else text
    if spec.name == "meter_number":
        text = text.removeprefix("'").removesuffix(".0")
        return text.replace(",", "") if _GROUPED.fullmatch(text) else text
    if spec.kind == "rows":
        with suppress(InputError):
            return parse_json(text, spec.label)
    return text


def _number(cell: Cell, text: str, spec: FieldSpec, spelling: Spelling) -> str:
    if not isinstance(cell, str) or _WHOLE.fullmatch(text):
        return text
    if isinstance(cell, Figure):
        if cell.unit == "%" and not spec.unit:
            return f"{cell.value / 100:f}"
        return f"{cell.value:f}" if cell.unit.lower() == spec.unit.lower() else text
    digits = without_unit(text, spec.unit)
    is_open = spelling.mark is None or (spec.name in _LARGE and spelling.mark in digits)
    if is_open and _EITHER_WAY.fullmatch(digits):
        return f"{digits.replace(',', '.')} or {re.sub('[.,]', '', digits)} ?"
    try:
        return f"{parse_number(digits, spelling.mark or ','):f}"
    except ValueError:
        return text


def _tariff(cell: Cell, text: str) -> str:
    """Excel takes 2005/06 for June 2005."""
    if years := _TWO_YEARS.fullmatch(text):
        return f"{years[1]}/{years[2]}"
    if isinstance(cell, date) or _TARIFF_AS_MONTH.fullmatch(text):
        with suppress(ValueError):
            month = parse_month(text)
            if month.number == (month.year + 1) % 100:
                return f"{month.year}/{month.number:02}"
    return text
