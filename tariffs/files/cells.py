"""Excel's ways with a cell: the letters of its column, and the digits that it keeps."""

from decimal import Decimal


def column_letters(index: int) -> str:
    """For a column counted from 0.

    >>> [column_letters(index) for index in (0, 25, 26, 702)]
    ['A', 'Z', 'AA', 'AAA']
    """
    before, letter = divmod(index, 26)
    return (column_letters(before - 1) if before > 0 else "") + chr(ord("A") + letter)


def column_number(letters: bytes) -> int:
    """Counted from 1."""
    number = 0
    for letter in letters[:8].upper():
        number = number * 26 + letter - ord("A") + 1
    return number


def kept_digits(value: float) -> Decimal:
    """The 15 digits that Excel keeps, without a formula's binary noise.

    >>> kept_digits(0.1 + 0.2)
    Decimal('0.3')
    """
    return Decimal(f"{value:.15g}")
