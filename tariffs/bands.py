"""The range within which a figure may move before other rates or rules apply."""

from collections.abc import Iterator
from decimal import Decimal

from tariffs.formulas import Formula, Input, Operation


class Banded(Formula):
    """`figure`, marked with the band that chose the line's rates. A working shows only its value.

    The workbook cannot choose other rates, so it warns when an input takes the figure out of the
    band. `name` completes "Outside ...", such as `band 2`. The edges are for the figure itself,
    or for the one that it is banded `by`.
    """

    __slots__ = ("above", "at_least", "below", "by", "figure", "name", "up_to")

    def __init__(
        self,
        figure: Formula,
        name: str,
        *,
        by: Formula | None = None,
        above: Decimal | None = None,
        at_least: Decimal | None = None,
        up_to: Decimal | None = None,
        below: Decimal | None = None,
    ) -> None:
        self.value = figure.value
        self.figure, self.name, self.by = figure, name, by or figure
        self.above, self.at_least, self.up_to, self.below = above, at_least, up_to, below


def as_measured(figure: Formula) -> Formula:
    """A limit against which meter data was summed. A workbook cannot do those sums again."""
    name = "the value that the meter data was read against"
    return Banded(figure, name, at_least=figure.value, up_to=figure.value)


def inputs_in(formula: Formula) -> Iterator[Input]:
    """The site's figures that a formula starts from, in the order in which it names them."""
    if isinstance(formula, Input):
        yield formula
    elif isinstance(formula, Banded):
        yield from inputs_in(formula.by)
    elif isinstance(formula, Operation):
        for operand in formula.operands:
            yield from inputs_in(operand)
