"""Setting an invoice beside our price."""

from collections.abc import Sequence
from decimal import Decimal
from difflib import get_close_matches
from typing import NamedTuple

from tariffs.analysis.invoices.capacities import capacity_causes
from tariffs.analysis.invoices.causes import Cause, named_causes
from tariffs.analysis.invoices.matching import (
    TOTAL,
    Charges,
    Item,
    Unchecked,
    invoice_key,
    is_monthly,
    items_of,
)
from tariffs.analysis.invoices.rows import MOST_ROWS, Invoice
from tariffs.analysis.trials import Subject
from tariffs.charges import NOTHING
from tariffs.display import listed, money
from tariffs.errors import InputError
from tariffs.periods import Month
from tariffs.quotes.priced_site import Bill
from tariffs.sections import Cell, Money, Section

_UNEXPLAINED = "No single mistake gives this figure. Ask for the quantities behind it."


class Checked(NamedTuple):
    """`ours` is None where the amount could not be checked. `cause` is a short code."""

    item: Item
    ours: Decimal | None
    differs: bool = False
    cause: str = ""
    remark: str = "Agrees."

    @property
    def difference(self) -> Decimal | None:
        return None if self.ours is None else self.item.billed - self.ours


class InvoiceCheck(NamedTuple):
    """`missing` names the charges of our price that the invoice does not have."""

    bill: Bill
    lines: list[Checked]
    missing: list[str]

    @property
    def findings(self) -> list[Checked]:
        return [line for line in self.lines if line.differs]

    @property
    def overcharge(self) -> Decimal:
        return sum([line.difference or NOTHING for line in self.findings], NOTHING)

    @property
    def verdict(self) -> str:
        checked = sum(line.ours is not None for line in self.lines)
        differing, amount = len(self.findings), money(abs(self.overcharge), self.bill.currency)
        if differing:
            way = f"{amount} {'more' if self.overcharge > 0 else 'less'} than"
            text = (
                f"{differing:,} of {checked:,} amounts checked differ{'s' * (differing == 1)}. "
                f"In all, the invoice is {way if self.overcharge else 'the same as'} our price."
            )
        else:
            text = f"Every amount checked ({checked:,}) agrees with our price." if checked else ""
        if unchecked := len(self.lines) - checked:
            text += f" Not checked: {unchecked:,}."
        return text.strip()

    def section(self) -> Section:
        """The differences first, then what was not checked, then the rest."""

        def cash(amount: Decimal | None) -> Cell:
            return None if amount is None else Money(amount, self.bill.currency)

        lines = sorted(self.lines, key=lambda line: (not line.differs, line.ours is not None))
        rows: list[list[Cell]] = [
            [
                *(line.item.when, line.item.charge, cash(line.item.billed), cash(line.ours)),
                *(cash(line.difference) if line.differs else None, line.remark),
            ]
            for line in lines
        ]
        notes = [self.verdict]
        if self.missing:
            notes.append(f"In our price but not on the invoice: {listed(self.missing)}.")
        if any(line.cause for line in lines):
            notes.append("Each likely cause reproduces the billed figure, which does not prove it.")
        headings = ["Month", "Charge", "Billed", "Our price", "Difference", "Likely cause"]
        return Section(f"Invoice check: {self.bill.name}", headings, rows, notes=notes)


def check_invoice(invoice: Invoice, subject: Subject) -> InvoiceCheck:
    bill = subject.bill
    if len(invoice.rows) > MOST_ROWS:
        raise InputError(f"An invoice has at most {MOST_ROWS:,} rows. Check it in parts.", "rows")
    charges = Charges(bill)
    items = items_of(invoice.rows, charges)
    if not items:
        raise InputError("Type or paste the amounts that were billed.", "rows", missing=True)
    itemised = [i for i in items if i.charge != TOTAL and invoice_key(i.charge) in charges.labels]
    lines = [_compared(item, charges) for item in _without_sums(items, itemised)]
    if any(line.differs for line in lines):
        lines = _explained(lines, subject, charges)
    billed = {id(line) for item in itemised for line in charges.lines_of(item.charge)}
    missing = [n.charge.label for n in bill.lines if n.amount and itemised and id(n) not in billed]
    return InvoiceCheck(bill, lines, list(dict.fromkeys(missing)))


def blank_invoice(bill: Bill) -> list[dict[str, str]]:
    """A row for each month and charge of the price, for the billed amounts to be typed into."""
    keys = [
        (Month.of(line.days.first).name if line.days and is_monthly(line) else line.period, label)
        for line in bill.lines
        if (label := line.charge.yearless_label)
    ]
    return [{"month": month, "charge": label} for month, label in dict.fromkeys(keys)]


def _without_sums(items: Sequence[Item], itemised: Sequence[Item]) -> list[Item]:
    """A total beside the amounts that make it up would count each difference twice."""
    months = {month for item in itemised for month in item.months}
    dated = {item.charge for item in items if item.months or item.period}

    def is_a_sum(item: Item) -> bool:
        if item.charge == TOTAL and itemised:
            return not item.months or not months.isdisjoint(item.months)
        return not (item.months or item.period) and item.charge in dated

    return [item for item in items if not is_a_sum(item)]


def _compared(item: Item, charges: Charges) -> Checked:
    if invoice_key(item.charge) not in charges.labels:
        close = get_close_matches(item.charge[:80], sorted(set(charges.labels.values())), n=1)
        guess = f" Did you mean “{close[0]}”?" if close else ""
        return Checked(item, None, remark=f"Not checked: our price has no such charge.{guess}")
    try:
        ours = charges.ours(item)
    except Unchecked as reason:
        return Checked(item, None, remark=f"Not checked. {reason}")
    if charges.agrees(item):
        return Checked(item, ours)
    return Checked(item, ours, True, remark=_UNEXPLAINED)


def _explained(lines: list[Checked], subject: Subject, ours: Charges) -> list[Checked]:
    """Each difference gets the cause that fits most of its month, then most of the invoice."""
    items = [line.item for line in lines if line.ours is not None]
    differing = [line.item for line in lines if line.differs]
    fits = [(cause, _fitted(cause, items)) for cause in named_causes(subject)]
    if not any(fitted.issuperset(items) for _, fitted in fits):
        fits += [(cause, _fitted(cause, items)) for cause in capacity_causes(subject, differing)]

    def explained(line: Checked) -> Checked:
        item = line.item
        if not line.differs:
            return line
        once = item._replace(amounts=tuple(dict.fromkeys(item.amounts)))
        if len(item.months) < 2 and once != item and ours.agrees(once):
            return line._replace(cause="repeated", remark="It is billed more than once.")
        month = {other for other in items if other.months == item.months}
        if causes := [(cause, fitted) for cause, fitted in fits if item in fitted]:
            cause, _ = max(causes, key=lambda each: (len(each[1] & month), len(each[1])))
            return line._replace(cause=cause.code, remark=cause.text)
        if not line.ours:
            return line._replace(remark="Our price has nothing for this.")
        return line

    return [explained(line) for line in lines]


def _fitted(cause: Cause, items: Sequence[Item]) -> set[Item]:
    return set(filter(Charges(cause.bill).agrees, items))
