"""A site priced again with some of its fields changed."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any

from tariffs.analysis.comparison.bills import Comparison, compare_bills
from tariffs.analysis.savings.sizing import Sizing
from tariffs.analysis.trials import Subject, row_fields, with_fields
from tariffs.display import number, shortened
from tariffs.errors import InputError, Problem
from tariffs.fields import describe, is_blank
from tariffs.inputs import typed_in_mega
from tariffs.operators.esbng import TransmissionSite
from tariffs.operators.esbng.connection import MECS
from tariffs.operators.esbng.schedules import SCHEDULES
from tariffs.operators.rate_card import CardSite
from tariffs.quotes.billing import price_site
from tariffs.quotes.bills import Bill
from tariffs.quotes.priced import PricedQuote
from tariffs.quotes.quote import SiteEntry
from tariffs.usage.fields import MICS

MOST_ALTERNATIVES = 8
# Fields that answer one question: giving one takes the others away.
_SAME_QUESTION = (
    MICS,
    MECS,
    ("aq_mwh", "aq_kwh"),
    ("mdq_mwh", "mdq_kwh", "load_factor_percent"),
)
_OTHERS = ("voltage", "schedule", "group", "kva", "negotiated_kva")
_ONE_YEAR_EACH = "Tariff years are compared over one year each, not over the contract term."
_TYPED_EXCESS = (
    "Energy above the MIC is left out where another MIC covers the month's peak, and is otherwise "
    "as typed. Only meter data tells how much there would be."
)


def comparable_fields(bill: Bill) -> list[str]:
    """What is worth varying on this site, in the units that the user typed."""
    site, known = bill.site, describe(type(bill.site))
    names = ["tariff"]
    for group in _SAME_QUESTION:
        typed = [name for name in group if getattr(site, name, None) is not None]
        names += typed
    if "schedule" in known and not set(names) & set(MICS):
        names.append("mic_mw")
    return names + [name for name in _OTHERS if name in known]


def varied(entry: SiteEntry, changes: Mapping[str, Any]) -> SiteEntry:
    """The site with `changes`, and without the fields that they overrule."""
    fields = dict(entry.fields)
    for group in _SAME_QUESTION:
        if any(name in changes for name in group):
            fields = {name: value for name, value in fields.items() if name not in group}
    schedule = SCHEDULES.get(changes.get("schedule", ""))
    if schedule and not schedule.has_losses:
        fields.pop("voltage", None)
    if not schedule and changes.get("voltage", "110kV") != "110kV":
        # Only the distribution system has the lower voltages.
        named = SCHEDULES.get(str(fields.get("schedule") or "").upper())
        if named and named.connection == "transmission":
            fields |= {"schedule": None, "role": named.role}
        if fields.get("connection") or named:
            fields["connection"] = "distribution"
    return replace(entry, fields=fields | dict(changes))


def alternative(
    priced: PricedQuote, index: int, changes: Mapping[str, Any], *, one_year: bool = False
) -> Bill:
    """Raises InputError. Under a term the dates choose the tables, so years need `one_year`."""
    entry, outcome = priced.quote.sites[index], priced.outcomes[index]
    conditions = replace(priced.conditions, term=None) if one_year else priced.conditions
    changes = {name: value for name, value in changes.items() if not is_blank(value)}
    if isinstance(outcome, Bill):
        changes = {"tariff": outcome.table.tariff} | changes
    entry = varied(entry, changes)
    bill = price_site(entry, conditions, index)
    if _moves_typed_excess(bill, changes):
        return price_site(
            _without_covered_excess(Subject(entry, bill, conditions)), conditions, index
        )
    return bill


def _moves_typed_excess(bill: Bill, changed: Collection[str]) -> bool:
    months = getattr(bill.site, "months", ())
    return any(name in changed for name in MICS) and any(row.excess_mwh for row in months)


def _without_covered_excess(subject: Subject) -> SiteEntry:
    """Energy typed as above the old MIC is not above one that covers its month's peak."""
    site, months = subject.bill.site, []
    assert isinstance(site, TransmissionSite | CardSite)
    mic_kw = min(Sizing(subject, site, Decimal(0)).history_kw)
    for row in site.months:
        peak_mw = typed_in_mega(row, "peak_mw", "peak_kw")
        is_covered = peak_mw is not None and peak_mw.value * 1000 <= mic_kw
        months.append(row_fields(row) | ({"excess_mwh": None} if is_covered else {}))
    return with_fields(subject.entry, {"months": months})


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
    found = compare_bills(f"Alternatives for {shortened(base.name)}", options)
    (section,) = found.sections
    notes = [_ONE_YEAR_EACH] * one_year + [_TYPED_EXCESS] * _moves_typed_excess(base, names)
    return found._replace(sections=[section._replace(notes=[*notes, *section.notes])])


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
            words.append(value if name == "schedule" else spec.choices.get(value, value))
    return ", ".join(words)
