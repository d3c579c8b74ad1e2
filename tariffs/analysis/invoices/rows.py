"""An invoice as the user types it: an amount for each month and charge."""

import re
from collections.abc import Sequence
from decimal import Decimal
from typing import Annotated

from pydantic import BeforeValidator

from tariffs.fields import Model, Number, Text, field, folded
from tariffs.periods import Month
from tariffs.text_parsing import parse_date, parse_month, parse_number

Row = dict[str, str]
MOST_ROWS = 5000
_CURRENCY = re.compile(r"(?:NZ|US|A)?\$|[€£]|EUR|NZD|GBP|USD|AUD", re.IGNORECASE)
_CREDIT = re.compile(r"\(([^-−]*)\)|([^-−]*\d)\s*(?:CR|-)", re.IGNORECASE)
_TOTALS = ("total", "totals", "subtotal", "nettotal", "totalnet", "grandtotal", "sum")


def bare_amount(text: str) -> str:
    """Without its currency, and with a credit in brackets or marked CR as a negative."""
    text = _CURRENCY.sub("", text).strip()
    if text in ("-", "–"):  # Excel's accounting format writes zero so.
        return "0"
    if credit := _CREDIT.fullmatch(text):
        return "-" + (credit[1] or credit[2] or "").strip()
    return re.sub(r"^([-−])\s+", r"\1", text)


def _amount(given: object) -> Decimal:
    return parse_number((bare_amount(given) or given) if isinstance(given, str) else given)


def month_of(text: str) -> Month:
    """A month as `parse_month` reads it, or as two days within one month."""
    ends = re.split(r"\s+(?:to|-|–)\s+", text)
    if len(ends) != 2:
        return parse_month(text)
    first, last = (Month.of(parse_date(end)) for end in ends)
    if first != last:
        raise ValueError(f"“{text}” is more than one month. Give a row for each month.")
    return first


def is_total(name: str) -> bool:
    return folded(re.sub(r"\(.*\)", "", name)) in _TOTALS


def merged(typed: Sequence[Row], added: Sequence[Row]) -> list[Row]:
    """Both sets of rows. An added amount replaces any typed for the same month and charge."""

    def key(row: Row) -> tuple[Month | str, str]:
        try:
            return month_of(row.get("month", "")), folded(row.get("charge", ""))
        except ValueError:
            return folded(row.get("month", "")), folded(row.get("charge", ""))

    replaced = set(map(key, added))
    return [*(row for row in typed if row.get("amount") and key(row) not in replaced), *added]


class InvoiceRow(Model):
    month: Text = field(
        "Month", hint="Such as Mar 2004. Leave it empty for all that is priced.", default=""
    )
    charge: Text = field("Charge", hint="As our price names it, or Total.")
    amount: Annotated[Number, BeforeValidator(_amount)] | None = field(
        "Amount billed", hint="Before VAT or GST. A row without one is skipped.", default=None
    )


class Invoice(Model):
    rows: tuple[InvoiceRow, ...] = field("Invoice")
