"""A site priced again with some of its fields changed."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any

from tariffs.analysis.comparison.bills import Comparison, compare_bills, of_option
from tariffs.analysis.trials import (
    adjustables_of,
    advisers_of,
    with_fields,
    without_covered_excess,
)
from tariffs.display import listed, number, shortened
from tariffs.errors import InputError, Problem
from tariffs.fields import describe, is_blank
from tariffs.formulas import Constant
from tariffs.inputs import given
from tariffs.operators.adjustables import Bands
from tariffs.quotes.priced import PricedQuote
from tariffs.quotes.priced_site import Bill
from tariffs.quotes.site_pricing import price_site
from tariffs.usage.fields import GAS_PEAKS, MICS

MOST_ALTERNATIVES = 8
_PEAK_DAY = (*GAS_PEAKS, "load_factor_percent")
_ONE_YEAR_EACH = "Tariff years are compared over one year each, not over the contract term."
_TYPED_EXCESS = (
    "Energy above the MIC is left out where another MIC covers the month's peak, and is otherwise "
    "as typed. Only meter data tells how much there would be."
)


def comparable_fields(bill: Bill) -> list[str]:
    """What is worth varying on this site, in the units that the user typed."""
    names = ["tariff", *given(bill.site, "aq_mwh", "aq_kwh", *_PEAK_DAY)]
    names += [each.field for each in adjustables_of(bill) if not isinstance(each, Bands)]
    return [name for name in dict.fromkeys(names) if name in describe(type(bill.site))]


def alternative(
    priced: PricedQuote, index: int, changes: Mapping[str, Any], *, one_year: bool = False
) -> Bill:
    """Raises InputError. Under a term the dates choose the tables, so years need `one_year`."""
    entry, outcome = priced.quote.sites[index], priced.outcomes[index]
    conditions = replace(priced.conditions, term=None) if one_year else priced.conditions
    if not isinstance(outcome, Bill):
        raise InputError.of(outcome.error.problems)
    changes = {name: value for name, value in changes.items() if not is_blank(value)}
    fields = {**entry.fields, "tariff": outcome.table.tariff, **_overruled(outcome, changes)}
    entry = replace(entry, fields=advisers_of(outcome)[0].varied(fields, changes))
    bill = price_site(entry, conditions, index)
    if _moves_typed_excess(bill, changes):
        factor = Constant(advisers_of(bill)[0].power_factor)
        least_kw = min(level.to("kW", factor).value for _, level in bill.usage.point.capacity)
        entry = with_fields(entry, without_covered_excess(bill.site, least_kw))
        return price_site(entry, conditions, index)
    return bill


def _overruled(bill: Bill, changed: Collection[str]) -> dict[str, None]:
    """The fields that answer the same question as a changed one, as a MIC in another unit does."""
    questions = {
        name: "peak day" if name in _PEAK_DAY else spec.label
        for name, spec in describe(type(bill.site)).items()
    }
    asked = {questions.get(name) for name in changed}
    return {name: None for name, question in questions.items() if question in asked}


def _moves_typed_excess(bill: Bill, changed: Collection[str]) -> bool:
    months = getattr(bill.site, "months", ())
    return any(name in changed for name in MICS) and any(row.excess_mwh for row in months)


def compare_alternatives(
    priced: PricedQuote, index: int, rows: Sequence[Mapping[str, Any]]
) -> Comparison:
    """The site as quoted, beside one alternative for each row. Problems are placed by row."""
    if not rows:
        raise InputError("Fill in an alternative to compare with.", missing=True)
    if len(rows) > MOST_ALTERNATIVES:
        raise InputError(f"Compare at most {MOST_ALTERNATIVES} alternatives. Remove some rows.")
    one_year = priced.conditions.term is not None and any("tariff" in row for row in rows)
    base = alternative(priced, index, {}, one_year=one_year)
    names = list(dict.fromkeys(name for row in rows for name in row))
    quoted = _label(base, names)
    options = [(f"As quoted: {quoted}" if quoted else "As quoted", base)]
    problems: list[Problem] = []
    for position, row in enumerate(rows):
        try:
            bill = alternative(priced, index, row, one_year=one_year)
            options.append((_label(bill, list(row)), bill))
        except InputError as error:
            placed = error.at(f"Row {position + 1}").problems
            problems += [p._replace(field=f"{position}.{p.field}".rstrip(".")) for p in placed]
    if problems:
        raise InputError.of(problems)
    if lacking := _groups_lacking([bill for _, bill in options]):
        options = [(label, _without(bill, lacking)) for label, bill in options]
    found = compare_bills(f"Alternatives for {shortened(base.name)}", options)
    (section,) = found.sections
    notes = [_ONE_YEAR_EACH] * one_year + [_TYPED_EXCESS] * _moves_typed_excess(base, names)
    notes += [of_option(priced.option_name)] * bool(priced.option_name)
    if lacking:
        notes.insert(0, f"{listed(lacking)} charges are left out of every column.")
        found = found._replace(headline=f"{found.headline} {notes[0]}")
    return found._replace(sections=[section._replace(notes=[*notes, *section.notes])])


def _groups_lacking(bills: Sequence[Bill]) -> list[str]:
    """A year whose table is not out yet would seem to save all that table's charges."""
    groups = [{line.charge.group for line in bill.lines} for bill in bills]
    lacking: set[str] = set()
    for bill, own in zip(bills, groups, strict=True):
        if any(notice.code == "left_out" for notice in bill.notices):
            lacking |= set().union(*groups) - own
    return sorted(lacking)


def _without(bill: Bill, groups: Collection[str]) -> Bill:
    parts = (
        part._replace(network=tuple(x for x in part.network if x.charge.group not in groups))
        for part in bill.parts
    )
    return replace(bill, parts=tuple(parts))


def _label(bill: Bill, names: list[str]) -> str:
    """The bill's own values of some fields, such as `2007/08, MIC 1,500 kVA`."""
    words, specs = [], describe(type(bill.site))
    for name in names:
        spec, value = specs[name], getattr(bill.site, name)
        if name == "tariff":
            words.append(bill.table.title)
        elif isinstance(value, Decimal):
            words.append(f"{spec.label} {number(value)} {spec.unit}".strip())
        elif value is not None:
            words.append(spec.choices.get(value, value).partition(": ")[0])
    return ", ".join(words)
