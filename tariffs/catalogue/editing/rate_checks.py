"""Likely slips in a typed table, judged against the table that it came from."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import lru_cache
from statistics import median

from tariffs.catalogue.editing.changes import Cell, compare, percent_text
from tariffs.display import money, number, shortened
from tariffs.errors import Problem
from tariffs.fields import describe
from tariffs.operators.tables import Table
from tariffs.periods import day_text

_SUSPECT_RATIO = 3
# Rates that moved by one percentage still differ by this much, as they are printed rounded.
_IN_STEP = Decimal("0.01")
_LEAST_IN_STEP = 4
# In these, no network charges a whole unit for a kWh.
_DEAR_CURRENCIES = ("AUD", "CAD", "CHF", "EUR", "GBP", "NZD", "USD")


def likely_slips(base: Table, cells: Sequence[Cell]) -> list[Problem]:
    """Warnings only: a regulator may really treble a rate."""
    if base.origin == "example":
        return []
    name = shortened(base.tariff, 30)
    cells = [cell for cell in cells if not cell.path.startswith("examples.")]
    slips = {cell.path: text for cell in cells if (text := _leap(cell, name))}
    codes = rate_codes(base)
    charges = defaultdict(list)
    for cell in cells:
        if cell.old_path in codes and cell.ratio is not None:
            charges[codes[cell.old_path]].append(cell)
    for rates in charges.values():
        for path, text in _out_of_step(rates, name):
            slips.setdefault(path, text)
    return [Problem(f"{c.label} {slips[c.path]}", c.path) for c in cells if c.path in slips]


def unit_slips(table: Table) -> Iterator[Problem]:
    """Cents typed as euro. A new rate card has no earlier table to show that up."""
    if table.currency not in _DEAR_CURRENCIES:
        return
    for name, spec in describe(type(table)).items():
        for index, row in enumerate(getattr(table, name) if spec.kind == "rows" else ()):
            units = getattr(row, "rate_in", ""), getattr(row, "unit", "")
            if units == ("whole", "kWh") and abs(row.rate) >= 1:
                yield Problem(
                    f"{spec.label}, row {index + 1} comes to {money(row.rate, table.currency)} for "
                    "each kWh. If the rate is in cents or per MWh, say so beside it.",
                    f"{name}.{index}.rate_in",
                )


def stray_dates(table: Table) -> Iterator[Problem]:
    """Holidays that were copied from the year before."""
    for index, row in enumerate(getattr(table, "holidays", ())):
        if not table.in_force.holds(row.date):
            text = f"The holiday on {day_text(row.date)} is outside the table's days. Correct it."
            yield Problem(text, f"holidays.{index}.date")


@lru_cache(maxsize=16)
def rate_codes(table: Table) -> dict[str, str]:
    """The charge code of each cell that holds a rate, by path: the cells that escalation moves."""
    codes = dict(enumerate(table.charge_labels(), 2))
    factors = {code: Decimal(factor) for factor, code in codes.items()}
    record = table.model_dump()
    scaled = compare(type(table), record, record | table.scaled_rates(factors.__getitem__))
    return {
        cell.path: codes[round(cell.ratio)]
        for cell in scaled.cells
        if cell.ratio is not None and round(cell.ratio) in codes
    }


def _leap(cell: Cell, name: str) -> str:
    ratio, was = cell.ratio, f"{cell.shown(cell.before)} in {name}"
    if ratio is None or 1 < ratio * _SUSPECT_RATIO < _SUSPECT_RATIO**2:
        return ""
    if not ratio:
        return f"is zero, and was {was}. Check that it is meant."
    if ratio < 0:
        return f"has changed sign: it was {was}. Check the minus."
    size = f"{number(ratio, 1)} times" if ratio > 1 else f"1/{number(1 / ratio, 0)} of"
    return f"is about {size} the {was}. Check the decimal point and the unit."


def _out_of_step(rates: list[Cell], name: str) -> Iterator[tuple[str, str]]:
    """Where all but a few rates of a charge moved by one percentage, the few."""
    ratios = [cell.ratio for cell in rates if cell.ratio is not None]
    usual = median(ratios)
    odd = [
        cell
        for cell, ratio in zip(rates, ratios, strict=True)
        if abs(ratio - usual) > _IN_STEP or (ratio == 1 and abs(usual - 1) > _IN_STEP / 2)
    ]
    if usual == 1 or len(rates) - len(odd) < max(_LEAST_IN_STEP, 2 * len(odd)):
        return
    for cell in odd:
        moved = f"moved by {cell.change_text}" if cell.is_changed else f"is still as in {name}"
        others = f"the charge's other rates moved by {percent_text(usual)}"
        yield cell.path, f"{moved}, but {others}. Check it against the paper."
