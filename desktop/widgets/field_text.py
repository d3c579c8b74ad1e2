"""Between a field's value and the text in its box, in the user's own number format."""

from contextlib import suppress
from datetime import date
from typing import Any

from PySide6.QtCore import QLocale

from tariffs.fields import Choices, FieldSpec
from tariffs.periods import Month
from tariffs.text_parsing import parse_date, parse_month, parse_number, without_unit

_SWAPPED = str.maketrans({",": "\u00a0", ".": ","})


def decimal_mark() -> str:
    return "," if QLocale().decimalPoint() == "," else "."


def value_of(spec: FieldSpec, text: str) -> Any:
    """The value as a request spells it. Wrong text stays as it is, for the core to refuse."""
    text = text.strip()
    with suppress(ValueError):
        if spec.kind == "number":
            return f"{parse_number(without_unit(text, spec.unit), decimal_mark()):f}"
        if spec.kind == "date":
            return parse_date(text).isoformat()
        if spec.kind == "month":
            return str(parse_month(text))
        if spec.kind == "choice":
            return Choices(spec.choices).match(text)
    return text


def short_day_text(day: date) -> str:
    return f"{day.day} {Month.of(day).short_name} {day.year}"


def text_of(spec: FieldSpec, value: Any) -> str:
    """Every digit is kept, so that showing a value never changes it."""
    if value is None:
        return ""
    with suppress(ValueError):
        if spec.kind == "number":
            grouped = f"{parse_number(value):,f}"
            return grouped.translate(_SWAPPED) if decimal_mark() == "," else grouped
        if spec.kind == "date":
            return short_day_text(parse_date(value))
        if spec.kind == "month":
            month = parse_month(value)
            return f"{month.short_name} {month.year}"
        if spec.kind == "choice":
            return spec.choices[Choices(spec.choices).match(value)]
    return str(value)
