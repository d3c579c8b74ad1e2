"""Tables for the customer, whose figures say what they sum: the workbook makes formulas of them."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Literal, NamedTuple

from tariffs.display import fixed, number, plain, symbol

Measure = Literal[
    "network", "own", "net", "tax", "gross", "average", "present", "saving", "saving_percent"
]
LineColumn = Literal["quantity", "rate", "amount"]
Look = Literal["plain", "lead", "good", "group", "total", "quiet", "warning"]
_MOST_PLACES = 6


class Total(NamedTuple):
    """Over an option's sites in one currency, or those of one `fuel`, or one `site` (from 1).

    It is for one contract `year` (from 1), or for all. With the term's `months`, it is a year's.
    """

    measure: Measure
    option: int
    currency: str
    site: int = 0
    fuel: str = ""
    year: int = 0
    months: int = 12


class OfLines(NamedTuple):
    """A column's sum over the lines at these `places` among a site's.

    With `per` it is an average: their amount over that column's sum, in cents if `in_cents`.
    """

    column: LineColumn
    option: int
    site: int
    places: tuple[int, ...]
    per: LineColumn | None = None
    in_cents: bool = False


class Figure(NamedTuple):
    """Shown to so many decimal `places`, between the words `before` and `after`."""

    value: Decimal
    source: Total | OfLines
    before: str = ""
    places: int = 2
    after: str = ""

    def __str__(self) -> str:
        digits = fixed(abs(self.value), self.places)
        return f"{'-' * (self.value < 0)}{self.before}{digits}{self.after}"


class TaxedLabel(NamedTuple):
    """Words that end with a currency's rate of tax, which the workbook keeps live."""

    words: str
    currency: str
    percent: Decimal

    def __str__(self) -> str:
        return f"{self.words}{number(self.percent)}%"


Entry = str | TaxedLabel | Figure


class Row(NamedTuple):
    """A row of one cell runs across the table."""

    cells: Sequence[Entry]
    look: Look = "plain"


class Tabulation(NamedTuple):
    """A row has `text_columns` cells of words, then figures. `about` stands under the title."""

    title: str
    headings: Sequence[str]
    rows: Sequence[Row]
    text_columns: int = 1
    about: str = ""
    notes: Sequence[str] = ()


def amount_figure(amount: Decimal, source: Total | OfLines, currency: str) -> Figure:
    return Figure(amount, source, symbol(currency))


def rate_figure(rate: Decimal, source: Total | OfLines, unit: str, currency: str) -> Figure:
    """Such as `24.315 p/kWh` or `€45.00/month`."""
    sign, places = symbol(currency), max(2, places_of(rate, _MOST_PLACES))
    if unit.startswith(sign.strip()):
        return Figure(rate, source, sign, places, unit.removeprefix(sign.strip()))
    return Figure(rate, source, "", places, unit if unit == "%" else f" {unit}")


def places_of(value: Decimal, most: int) -> int:
    return len(plain(value, most).partition(".")[2])
