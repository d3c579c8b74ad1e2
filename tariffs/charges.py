"""Charge lines, notices and rounding: the words that everything else speaks."""

import re
from collections.abc import Iterable
from decimal import ROUND_HALF_UP, Context, Decimal
from typing import Literal, NamedTuple

from tariffs.display import number
from tariffs.formulas import Formula, Operation, working
from tariffs.periods import Span

Accrual = Literal["flow", "standing", "once", "event"]

CENT = Decimal("0.01")
NOTHING = Decimal("0.00")
# Follows the name of a charge or a year whose rates are assumed, not published.
PROJECTED = " (projected)"
SUPPLY, LEVIES = "Supply", "Levies"
_WIDE = Context(prec=80)
# Four digits short of Decimal's 28, so that a third of 1.5 cent is half a cent and not just under.
_PRODUCT = Context(prec=24)


def to_cents(amount: Decimal) -> Decimal:
    """Round half up, away from zero, as Excel's ROUND does."""
    return amount.quantize(CENT, ROUND_HALF_UP, _WIDE) or NOTHING


def tax_on(net: Decimal, percent: Decimal | None) -> Decimal:
    return to_cents(net * (percent or 0) / 100)


class Mend(NamedTuple):
    """A button that settles a notice: it sets site `fields` (None clears one), or starts `action`.

    The actions are `escalation`, `new_table:OPERATOR:TABLE`, and `field:NAME`, which goes there.
    """

    label: str
    fields: tuple[tuple[str, str | bool | None], ...] = ()
    action: str = ""


class Notice(NamedTuple):
    """Something that the reader of a price must know. A `warning` is shown first and boldly.

    `text` is printed for the customer. `remedy` and `mend` are for the seller only.
    """

    code: str
    text: str
    warning: bool = False
    remedy: str = ""
    mend: Mend | None = None

    @property
    def in_full(self) -> str:
        return f"{self.text} {self.remedy}".strip()


class Charge(NamedTuple):
    """What the lines of one charge have in common.

    `accrues` says how a line builds up: as a `flow` such as energy, as a `standing` charge by
    time, `once`, or by an `event`. `group` is its heading in a summary, such as Distribution.
    `note` gives the rule in words, with our reading of any doubtful point.
    """

    code: str
    label: str
    unit: str
    rate_unit: str
    source: str
    accrues: Accrual = "flow"
    rate_in_cents: bool = False
    note: str = ""
    group: str = "Network"

    @property
    def is_levy(self) -> bool:
        """Levies stay on top of an all-in price."""
        return self.group == LEVIES

    @property
    def yearless_label(self) -> str:
        """The label that the charge has in published and projected years alike."""
        return self.label.removesuffix(PROJECTED)


class ChargeLine:
    """Quantity × rate, rounded to the cent. Treat it as immutable.

    `days` are the days that the line is for; a yearly charge has none.
    """

    __slots__ = ("amount", "charge", "days", "period", "quantity", "rate")

    def __init__(
        self,
        charge: Charge,
        period: str,
        quantity: Formula,
        rate: Formula,
        days: Span | None = None,
    ) -> None:
        self.charge = charge
        self.period = period
        self.quantity = quantity
        self.rate = rate
        self.days = days
        exact = _PRODUCT.multiply(quantity.value, rate.value)
        self.amount = to_cents(exact.scaleb(-2) if charge.rate_in_cents else exact)

    def repeated(self, period: str, days: Span | None) -> "ChargeLine":
        """The same sum for other days, without doing it again."""
        line = object.__new__(ChargeLine)
        line.charge, line.quantity, line.rate = self.charge, self.quantity, self.rate
        line.period, line.days, line.amount = period, days, self.amount
        return line

    def under(self, charge: Charge) -> "ChargeLine":
        """The same sum with other words."""
        line = self.repeated(self.period, self.days)
        line.charge = charge
        return line

    @property
    def is_plain(self) -> bool:
        """Whether quantity × rate is all there is to the working."""
        return not (_is_worked(self.quantity) or _is_worked(self.rate))

    @property
    def working(self) -> str:
        """How the quantity and the rate came about, in figures."""
        quantity, rate = (working(f) if _is_worked(f) else "" for f in (self.quantity, self.rate))
        if quantity and rate:
            return f"quantity {quantity}; rate {rate}"
        if quantity or rate:
            return quantity or rate
        charge = self.charge
        return (
            f"{number(self.quantity.value)} {charge.unit} × {working(self.rate)} {charge.rate_unit}"
        )

    def __repr__(self) -> str:
        return f"<{self.charge.code} {self.period}: {self.amount}>"


class LineTotal(Formula):
    """The sum of neighbouring lines of one bill, for a charge that is a percentage of them."""

    __slots__ = ("lines",)

    def __init__(self, lines: Iterable[ChargeLine]) -> None:
        self.lines = tuple(lines)
        self.value = total_of(self.lines)


def seller_warning(code: str, words: str, mend: Mend | None = None) -> Notice:
    """A doubt about what was typed, of which the customer's documents say nothing."""
    return Notice(code, "", True, words, mend)


def warnings_first(notices: Iterable[Notice]) -> tuple[Notice, ...]:
    return tuple(sorted(notices, key=lambda notice: not notice.warning))


def code_of(label: str) -> str:
    """For a charge that a user has named. Lines with the code `own` are the seller's."""
    code = re.sub(r"[\W_]+", "_", label.casefold()).strip("_")
    return code if code not in ("", "own") else f"{code}_charge".strip("_")


def total_of(lines: Iterable[ChargeLine]) -> Decimal:
    return sum([line.amount for line in lines], NOTHING)


def _is_worked(part: Formula) -> bool:
    return isinstance(part, Operation) and part.operator != "quiet"
