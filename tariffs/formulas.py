"""Arithmetic that remembers how it was done.

A rule is written once, with ordinary operators. The result holds its `Decimal` value, and the
same tree gives the working on screen and the live formula in the workbook, so they cannot differ.
"""

from collections.abc import Callable, Iterable, Sequence
from decimal import ROUND_HALF_UP, Decimal
from functools import lru_cache
from operator import attrgetter
from typing import TypeAlias

from tariffs.display import number

Operand: TypeAlias = "Formula | int"


class Formula:
    """A value and its derivation. Treat it as immutable."""

    __slots__ = ("value",)
    value: Decimal

    def __add__(self, other: Operand) -> "Formula":
        other = constant(other) if isinstance(other, int) else other
        return Operation(self.value + other.value, "+", (self, other))

    def __sub__(self, other: Operand) -> "Formula":
        other = constant(other) if isinstance(other, int) else other
        return Operation(self.value - other.value, "-", (self, other))

    def __mul__(self, other: Operand) -> "Formula":
        other = constant(other) if isinstance(other, int) else other
        return Operation(self.value * other.value, "*", (self, other))

    def __truediv__(self, other: Operand) -> "Formula":
        other = constant(other) if isinstance(other, int) else other
        return Operation(self.value / other.value, "/", (self, other))

    def __repr__(self) -> str:
        return f"<{working(self)} = {self.value}>"


class Constant(Formula):
    """A number of the calendar or of a unit, written into the formula itself."""

    __slots__ = ()

    def __init__(self, value: Decimal) -> None:
        self.value = value


class Input(Formula):
    """A figure of the site, typed or measured. It gets a cell on the Inputs sheet."""

    __slots__ = ("label", "period", "unit")

    def __init__(self, value: Decimal, label: str, unit: str = "", period: str = "") -> None:
        self.value = value
        self.label = label
        self.unit = unit
        self.period = period


class Rate(Formula):
    """A rate, factor or threshold of a tariff table. It gets a cell on the Rates sheet."""

    __slots__ = ("label", "source", "table", "unit")

    def __init__(self, value: Decimal, label: str, unit: str, table: str, source: str) -> None:
        self.value = value
        self.label = label
        self.unit = unit
        self.table = table
        self.source = source


class Operation(Formula):
    """`+ - * /`, a function such as `min` or `ln`, or `quiet` (see `converted`)."""

    __slots__ = ("operands", "operator")

    def __init__(self, value: Decimal, operator: str, operands: Sequence[Formula]) -> None:
        self.value = value
        self.operator = operator
        self.operands = operands


@lru_cache(maxsize=2048)
def constant(value: int) -> Formula:
    return Constant(Decimal(value))


ZERO = constant(0)
_value = attrgetter("value")


def least(*operands: Formula) -> Formula:
    return Operation(min(map(_value, operands)), "min", operands)


def greatest(*operands: Formula) -> Formula:
    return Operation(max(map(_value, operands)), "max", operands)


def ln(operand: Formula) -> Formula:
    return Operation(operand.value.ln(), "ln", (operand,))


def square(operand: Formula) -> Formula:
    return Operation(operand.value * operand.value, "square", (operand,))


def sqrt(operand: Formula) -> Formula:
    return Operation(operand.value.sqrt(), "sqrt", (operand,))


def power(base: Formula, exponent: Formula) -> Formula:
    return Operation(base.value**exponent.value, "power", (base, exponent))


def rounded(operand: Formula, places: int) -> Formula:
    """Halves go away from zero, as with Excel's ROUND."""
    whole = operand.value.scaleb(places).to_integral_value(ROUND_HALF_UP)
    return Operation(whole.scaleb(-places), "round", (operand, constant(places)))


def added(operands: Iterable[Formula]) -> Formula:
    terms = tuple(operands)
    if len(terms) < 2:
        return terms[0] if terms else ZERO
    return Operation(sum(map(_value, terms), ZERO.value), "+", terms)


def converted(formula: Formula) -> Formula:
    """A step too plain to spell out, such as MWh to kWh: a working shows only its result."""
    return Operation(formula.value, "quiet", (formula,))


def share(figure: Formula, days: int, whole_days: int) -> Formula:
    """The part of a figure that falls on some of its days."""
    return figure if days == whole_days else figure * days / whole_days


_BINDING = {"+": 1, "-": 1, "*": 2, "/": 2}
_IN_WORDS = {"+": " + ", "-": " - ", "*": " × ", "/": " / ", ",": ", "}
_IN_EXCEL = {"+": "+", "-": "-", "*": "*", "/": "/", ",": ","}


def working(formula: Formula) -> str:
    """The sum in figures, such as `139.5175 - 4.0560 × ln(54.79)`."""
    return _written(formula, _figure, _IN_WORDS, 0)


def excel(formula: Formula, cell_of: Callable[[Formula], str]) -> str:
    """The sum as an Excel expression. `cell_of` places each leaf that is not a constant."""
    return _written(
        formula,
        lambda leaf: f"{leaf.value:f}" if isinstance(leaf, Constant) else cell_of(leaf),
        _IN_EXCEL,
        0,
    )


def _figure(leaf: Formula) -> str:
    if isinstance(leaf, Rate) and leaf.value == round(leaf.value, 8):
        return f"{leaf.value:,f}"  # With its trailing zeros, as the publication prints it.
    return number(leaf.value)


def _written(
    formula: Formula, leaf: Callable[[Formula], str], signs: dict[str, str], binding: int
) -> str:
    if not isinstance(formula, Operation):
        return leaf(formula)
    operator, operands = formula.operator, formula.operands
    in_excel = signs is _IN_EXCEL
    if operator == "quiet":
        return _written(operands[0], leaf, signs, binding) if in_excel else leaf(formula)
    if operator == "square":
        return _written(operands[0], leaf, signs, 3) + ("^2" if in_excel else "²")
    own = _BINDING.get(operator)
    if own is None:
        inside = signs[","].join([_written(each, leaf, signs, 0) for each in operands])
        return f"{operator.upper() if in_excel else operator}({inside})"
    right = own + (operator in "-/")
    parts = [_written(each, leaf, signs, right if n else own) for n, each in enumerate(operands)]
    text = signs[operator].join(parts)
    return f"({text})" if own < binding else text
