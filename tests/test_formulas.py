import ast
import operator
from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tariffs.charges import Charge, ChargeLine, to_cents
from tariffs.formulas import (
    Input,
    constant,
    converted,
    excel,
    greatest,
    ln,
    power,
    rounded,
    square,
    working,
)

OPERATIONS = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}
leaves = st.integers(1, 99).map(lambda n: (Input(Decimal(n), "n"), Fraction(n)))


def joined(parts):
    do, (left, exact_left), (right, exact_right) = parts
    do = do if exact_right and right.value else operator.add
    return do(left, right), do(exact_left, exact_right)


def value_of(node):
    if isinstance(node, ast.Constant):
        return Fraction(node.value)
    return OPERATIONS[type(node.op)](value_of(node.left), value_of(node.right))


@given(
    st.recursive(
        leaves,
        lambda inner: st.tuples(st.sampled_from([*OPERATIONS.values()]), inner, inner).map(joined),
        max_leaves=8,
    )
)
def test_the_written_formula_has_the_brackets_that_it_needs(pair):
    formula, exact = pair
    written = excel(formula, lambda leaf: str(leaf.value))
    assert value_of(ast.parse(written, mode="eval").body) == exact


def test_a_working_and_an_excel_formula_come_from_one_tree():
    mdq = Input(Decimal("54.79"), "MDQ")
    formula = square(greatest(converted(mdq * 1000) - 100, constant(0))) / ln(mdq)
    assert working(formula) == "max(54,790 - 100, 0)² / ln(54.79)"
    assert excel(formula, lambda leaf: "A1") == "MAX(A1*1000-100,0)^2/LN(A1)"


@pytest.mark.parametrize(
    ("exact", "rounded"),
    [("0.005", "0.01"), ("0.025", "0.03"), ("-0.005", "-0.01"), ("-0.004", "0.00")],
)
def test_rounding_is_half_up(exact, rounded):
    assert str(to_cents(Decimal(exact))) == rounded


def test_a_recurring_rate_still_rounds_an_exact_half_up():
    line = ChargeLine(Charge("c", "C", "", "", ""), "", constant(3), constant(1) / 600)
    assert line.amount == Decimal("0.01")


def test_a_power_is_rounded_as_excel_rounds():
    rate = rounded(power(constant(16), Input(Decimal("-1.25"), "n")), 4)
    assert rate.value == Decimal("0.0313")
    assert excel(rate, lambda _: "A1") == "ROUND(POWER(16,A1),4)"
