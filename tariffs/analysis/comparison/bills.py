"""One site's bills side by side, each set against the first."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from tariffs.analysis.comparison.differences import charge_key
from tariffs.charges import NOTHING, PROJECTED
from tariffs.display import fixed, listed, money, shortened
from tariffs.errors import InputError
from tariffs.quotes.priced import quoted_site
from tariffs.quotes.priced_site import Bill
from tariffs.sections import Cell, Money, Section

Option = tuple[str, Bill]


class Bars(NamedTuple):
    """A chart in one currency: a bar for each label, stacked from named parts."""

    currency: str
    labels: list[str]
    parts: dict[str, list[Decimal]]

    def at_most(self, count: int) -> "Bars":
        """With the smallest parts added together, so that each part has a colour of its own."""
        if len(self.parts) <= count:
            return self
        names = sorted(self.parts, key=lambda name: max(map(abs, self.parts[name])), reverse=True)
        small = zip(*(self.parts[name] for name in names[count - 1 :]), strict=True)
        parts = {name: self.parts[name] for name in names[: count - 1]}
        return self._replace(parts=parts | {"All others": [sum(bar, NOTHING) for bar in small]})


class Comparison(NamedTuple):
    """`headline` is the finding in a sentence."""

    headline: str
    sections: list[Section]
    charts: list[Bars]


def compare_bills(title: str, options: Sequence[Option]) -> Comparison:
    """A row for each charge, a column for each bill, and its difference from the first."""
    currencies = sorted({bill.currency for _, bill in options})
    if len(currencies) > 1:
        raise InputError(
            f"Prices in {listed(currencies)} cannot be compared. Choose tables in one currency."
        )
    (currency,), labels = currencies, [label for label, _ in options]
    charges = _by_charge([bill for _, bill in options])
    totals = [bill.total for _, bill in options]

    def row(label: str, amounts: Sequence[Decimal | None]) -> list[Cell]:
        changes = [(amount or NOTHING) - (amounts[0] or NOTHING) for amount in amounts[1:]]
        return [label, *(None if a is None else Money(a, currency) for a in [*amounts, *changes])]

    closing = [row("Total before tax", totals)]
    if totals[0] > 0 and len(totals) > 1:
        shares = [share_text(totals[0], total) for total in totals[1:]]
        closing.append(["Change", *[None] * len(totals), *shares])
    differences = ["Difference"] if len(labels) == 2 else [f"Difference: {x}" for x in labels[1:]]
    section = Section(
        title,
        ["Charge", *labels, *differences],
        [row(label, amounts) for label, amounts in charges.items()],
        closing,
        _notes(options),
    )
    parts = {label: [a or NOTHING for a in amounts] for label, amounts in charges.items()}
    return Comparison(_headline(options), [section], [Bars(currency, labels, parts)])


def of_option(name: str) -> str:
    return f"These figures are for the option “{shortened(name)}”."


def share_text(before: Decimal, after: Decimal) -> str:
    percent = (after - before) * 100 / before
    text = fixed(percent, 1)
    return f"+{text}%" if percent > 0 and text != "0.0" else f"{text}%"


def _by_charge(bills: Sequence[Bill]) -> dict[str, list[Decimal | None]]:
    charges: dict[str, list[Decimal | None]] = {}
    own: dict[str, list[Decimal | None]] = {}
    projected = set()
    for column, bill in enumerate(bills):
        for line in quoted_site(bill).lines:
            code, label = charge_key(line)
            if code == "own":
                label = f"Our charge: {label}"
            amounts = (own if code == "own" else charges).setdefault(label, [None] * len(bills))
            amounts[column] = (amounts[column] or NOTHING) + line.amount
            if line.label.endswith(PROJECTED):
                projected.add(label)
    return {x + PROJECTED * (x in projected): amounts for x, amounts in (charges | own).items()}


def _headline(options: Sequence[Option]) -> str:
    (first, base), *others = [(shortened(label), bill) for label, bill in options]
    if not others:
        return f"{first} comes to {money(base.total, base.currency)} {base.period_text}."
    label, cheapest = min(others, key=lambda option: option[1].total)
    if all(bill.total == base.total for _, bill in others):
        return f"Each comes to {money(base.total, base.currency)} {base.period_text}."
    gap = cheapest.total - base.total
    if not gap or (gap > 0 and len(others) > 1):
        return f"None costs less than “{first}”."
    amount, way = money(abs(gap), base.currency), "more" if gap > 0 else "less"
    period = f" {base.period_text}" if base.period_text == cheapest.period_text else ""
    return f"“{label}” costs {amount} {way}{period} than “{first}”."


def _notes(options: Sequence[Option]) -> list[str]:
    """What each column was priced on, and every warning that its bill carries."""
    notes = [
        f"{label}: {money(bill.total, bill.currency)} {bill.period_text} on {bill.operator.name} "
        f"{bill.tariff_text}. {bill.summary}".rstrip(". ")
        + "."
        for label, bill in options
    ]
    if len(options) > 2:
        notes.insert(0, f"Differences are from “{options[0][0]}”.")
    warned: dict[str, list[str]] = {}
    for label, bill in options:
        for text in dict.fromkeys(n.text for n in bill.notices if n.warning and n.text):
            warned.setdefault(text, []).append(label)
    for text, labels in warned.items():
        notes.append(text if len(labels) == len(options) else f"{listed(labels)}: {text}")
    return notes
