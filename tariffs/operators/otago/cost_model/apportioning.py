"""Sharing out money so that no cent is made or lost."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from math import floor

from tariffs.charges import NOTHING
from tariffs.errors import InputError


def apportion(amount: Decimal, weights: Sequence[Decimal]) -> list[Decimal]:
    """Whole cents in proportion to `weights`. Odd cents go to the largest remainders."""
    if not amount:
        return [NOTHING] * len(weights)
    whole = sum(map(Fraction, weights))
    if whole <= 0:
        raise InputError(
            "The groups are left with nothing by which to share a cost. Check that the costs and "
            "the book values are in dollars, not thousands."
        )
    exact = [Fraction(amount) * 100 * Fraction(weight) / whole for weight in weights]
    cents = [floor(share) for share in exact]
    by_remainder = sorted(range(len(cents)), key=lambda n: cents[n] - exact[n])
    for index in by_remainder[: int(amount * 100) - sum(cents)]:
        cents[index] += 1
    return [Decimal(each).scaleb(-2) for each in cents]
