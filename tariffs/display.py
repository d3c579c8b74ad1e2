"""How numbers and users' text are shown. Nothing here feeds back into a price."""

import re
from decimal import ROUND_HALF_UP, Context, Decimal

_SYMBOLS = {"EUR": "€", "NZD": "NZ$", "GBP": "£", "USD": "US$", "AUD": "A$"}
_WIDE = Context(prec=80, rounding=ROUND_HALF_UP)
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def symbol(currency: str, in_cents: bool = False) -> str:
    if in_cents:
        return "p" if currency == "GBP" else "c"
    return _SYMBOLS.get(currency, f"{currency} ")


def tax_name(*currencies: str) -> str:
    return " or ".join(sorted({"GST" if c in ("NZD", "AUD") else "VAT" for c in currencies})[::-1])


def money(amount: Decimal, currency: str) -> str:
    return f"{'-' if amount < 0 else ''}{symbol(currency)}{fixed(abs(amount), 2)}"


def fixed(value: Decimal, places: int) -> str:
    """Grouped, with exactly so many decimal places."""
    return f"{_rounded(value, places):,f}"


def number(value: Decimal | int, places: int = 6) -> str:
    """Grouped, with at most so many decimal places."""
    return f"{_rounded(Decimal(value), places).normalize(_WIDE):,f}"


def plain(value: Decimal, places: int) -> str:
    """Ungrouped, for other programs to read."""
    return number(value, places).replace(",", "")


def printable(text: str) -> str:
    """Text that XML, PDF and terminals can hold: each control character becomes a visible mark."""
    return _UNPRINTABLE.sub("\ufffd", text.replace("\r\n", "\n"))


def shortened(text: str, length: int = 60) -> str:
    """One line of at most `length` characters, for messages and titles."""
    line = " ".join(printable(text).split())
    return line if len(line) <= length else line[: length - 1] + "…"


def listed(items: list[str], last: str = "and") -> str:
    return f"{', '.join(items[:-1])} {last} {items[-1]}" if len(items) > 1 else "".join(items)


def listed_up_to(items: list[str], most: int) -> str:
    """Such as `A, B and 3 more`."""
    return listed(items[:most] + ([f"{len(items) - most:,} more"] if items[most:] else []))


def counted(count: int, noun: str) -> str:
    """Such as `1 site` or `1,200 sites`."""
    return f"{count:,} {noun}{'s' * (count != 1)}"


def _rounded(value: Decimal, places: int) -> Decimal:
    rounded = value.quantize(Decimal(1).scaleb(-places), ROUND_HALF_UP, _WIDE)
    return rounded if rounded else abs(rounded)
