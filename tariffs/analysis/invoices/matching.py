"""Which lines of a bill an amount on an invoice stands for, and what they come to."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from tariffs.analysis.invoices.rows import InvoiceRow, is_total, month_of
from tariffs.charges import CENT, NOTHING, ChargeLine, to_cents
from tariffs.errors import InputError, Problem
from tariffs.fields import folded
from tariffs.periods import YEAR_DAYS, Month, Span
from tariffs.quotes.priced_site import Bill

TOTAL = "Total"


class Item(NamedTuple):
    """What was billed for one charge: in `months`, in one of the bill's own `period`s, or in all.

    `amounts` has one entry for each row of the invoice.
    """

    charge: str
    months: tuple[Month, ...]
    period: str
    amounts: tuple[Decimal, ...]

    @property
    def billed(self) -> Decimal:
        return sum(self.amounts, NOTHING)

    @property
    def when(self) -> str:
        if len(self.months) > 1:
            return f"{self.months[0].name} to {self.months[-1].name}"
        return self.months[0].name if self.months else self.period or "All that is priced"


class Unchecked(Exception):
    """The bill does not tell what this item should be. The message says why."""


@lru_cache(maxsize=1024)
def invoice_key(name: str) -> str:
    """The statement's “Demand Network Transfer Charge” is our network transfer charge."""
    if is_total(name):
        return folded(TOTAL)
    return folded(re.sub(r"\(projected\)|\bcharges?\b|^demand (?=\w+ \w)", "", name.casefold()))


class Charges:
    """A bill's lines, found by the names that an invoice may give them."""

    def __init__(self, bill: Bill) -> None:
        self.bill = bill
        self.labels = {invoice_key(TOTAL): TOTAL}
        self._lines: dict[str, list[ChargeLine]] = defaultdict(list)
        by_code: dict[str, str] = {}
        for table in reversed(bill.tables):
            by_code |= table.charge_labels()
        for code, label in by_code.items():
            self.labels |= {invoice_key(code): label, invoice_key(label): label}
        for line in bill.lines:
            label = line.charge.yearless_label
            self.labels[invoice_key(label)] = label
            keys = {invoice_key(label)}
            if (code := line.charge.code) != "own":
                # On a site that pays several tables, the label starts with the network's name.
                plain = label.rpartition(": ")[2]
                keys |= {invoice_key(TOTAL), invoice_key(code), invoice_key(plain)}
                self.labels.setdefault(invoice_key(plain), plain)
                self.labels.setdefault(invoice_key(code), label)
            for key in keys:
                self._lines[key].append(line)
        # A charge with several windows has no line under its plain name.
        for code, label in by_code.items():
            self._lines.setdefault(invoice_key(label), self._lines.get(invoice_key(code), []))
        self.periods = {folded(table.tariff): table.tariff for table in bill.tables}
        self.periods |= {folded(n.period): n.period for n in bill.lines if not is_monthly(n)}
        terms = {part.days for part in bill.parts if part.days}
        self._priced_days = terms or {line.days for line in bill.lines if line.days}

    def lines_of(self, name: str) -> list[ChargeLine]:
        return self._lines.get(invoice_key(name), [])

    def ours(self, item: Item) -> Decimal:
        """Our amount. A month's share of a yearly charge is by days, or a twelfth if that fits."""
        by_days, by_twelfths = NOTHING, NOTHING
        for line in self._lines_within(item):
            share = self._shares(line, item.months) if item.months else (line.amount, line.amount)
            by_days, by_twelfths = by_days + share[0], by_twelfths + share[1]
        return min(by_days, by_twelfths, key=lambda amount: abs(amount - item.billed))

    def slack(self, item: Item) -> Decimal:
        """A cent for each figure that either side may have rounded the other way."""
        return CENT * max(len(item.amounts), len(self._lines_within(item)))

    def agrees(self, item: Item) -> bool:
        try:
            return abs(self.ours(item) - item.billed) <= self.slack(item)
        except Unchecked:
            return False

    def _lines_within(self, item: Item) -> list[ChargeLine]:
        lines = self.lines_of(item.charge)
        if item.period and self.bill.parts[0].days:
            spans = [t.in_force for t in self.bill.tables if t.tariff == item.period]
            spans += [p.days for p in self.bill.parts if p.days and _has_period(p.own, item.period)]
            return [
                line
                for line in lines
                if line.period == item.period
                or (line.days and any(span.holds(line.days.first) for span in spans))
            ]
        if not item.months:
            return lines
        for month in item.months:
            if not self._is_priced(month, lines):
                raise Unchecked(f"{month.name} is not among the months priced.")
        return [
            line
            for line in lines
            if (days := self._days(line)) is None or any(m.span.overlap(days) for m in item.months)
        ]

    def _is_priced(self, month: Month, lines: Sequence[ChargeLine]) -> bool:
        """A yearly charge without dates stands for any year."""
        if not self._priced_days or (lines and not any(map(self._days, lines))):
            return True
        return any(month.span.overlap(days) for days in self._priced_days)

    def _days(self, line: ChargeLine) -> Span | None:
        return line.days or next((p.days for p in self.bill.parts if line in p.own), None)

    def _shares(self, line: ChargeLine, months: Sequence[Month]) -> tuple[Decimal, Decimal]:
        days, charge = self._days(line), line.charge
        is_once = charge.accrues == "once" or (charge.code == "own" and charge.unit == "time")
        if is_monthly(line) or is_once:
            return line.amount, line.amount
        spans = [month.span.overlap(days or month.span) for month in months]
        covered = sum(span.days for span in spans if span)
        if (covered == days.days) if days else (len(months) == 12):
            return line.amount, line.amount
        if charge.accrues != "standing" and charge.unit not in ("days", "months"):
            raise Unchecked(
                "This is priced on the year's use, so give all twelve months, or the year's "
                "amount with no month."
            )
        if charge.code == "own":
            count = covered if charge.unit == "days" else len(months)
            return (to_cents(line.rate.value * count),) * 2
        table = self.bill.table
        whole = days or table.year_of(table.valid_from)
        by_days = to_cents(line.amount * covered / whole.days)
        by_twelfths = to_cents(line.amount * len(months) / 12)
        return by_days, by_twelfths if whole.days >= YEAR_DAYS else by_days


def is_monthly(line: ChargeLine) -> bool:
    return line.days is not None and Month.of(line.days.first) == Month.of(line.days.last)


def _has_period(lines: Sequence[ChargeLine], period: str) -> bool:
    return any(line.period == period for line in lines)


def items_of(rows: Sequence[InvoiceRow], charges: Charges) -> list[Item]:
    """Rows for one month and charge are added up, as are the months that make a yearly charge."""
    found: dict[tuple[str, tuple[Month, ...], str], list[Decimal]] = defaultdict(list)
    problems = []
    for index, row in enumerate(rows):
        if row.amount is None:
            continue
        # The tariff year comes first: 2007/08 is not August 2007.
        period = charges.periods.get(folded(row.month), "")
        try:
            months = (month_of(row.month),) if row.month and not period else ()
        except ValueError as error:
            text = f"Invoice, row {index + 1}, Month: {error}"
            problems.append(Problem(text, f"rows.{index}.month"))
            continue
        name = charges.labels.get(invoice_key(row.charge), row.charge)
        found[name, months, period].append(row.amount)
    if problems:
        raise InputError.of(problems)
    items = [Item(*key, tuple(amounts)) for key, amounts in found.items()]
    return list(_whole_years_joined(items, charges))


def _whole_years_joined(items: list[Item], charges: Charges) -> Iterator[Item]:
    by_month = {(item.charge, item.months[0]): item for item in items if item.months}
    joined: set[Item] = set()
    for item in sorted(items, key=lambda each: each.months or (Month(9999, 1),)):
        if item in joined:
            continue
        yearly = [line for line in charges.lines_of(item.charge) if not is_monthly(line)]
        for line in yearly if item.months else ():
            first = item.months[0]
            months = line.days.months if line.days else [first.plus(n) for n in range(12)]
            parts = [by_month.get((item.charge, month)) for month in months]
            if months[0] == first and all(part and part not in joined for part in parts):
                joined.update(filter(None, parts))
                amounts = tuple(amount for part in parts if part for amount in part.amounts)
                item = Item(item.charge, tuple(months), "", amounts)
                break
        yield item
