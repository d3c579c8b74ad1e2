"""Which field a column's heading stands for."""

import re
from collections.abc import Sequence
from difflib import get_close_matches
from functools import cache, lru_cache

from tariffs.display import listed, shortened
from tariffs.errors import InputError, Problem
from tariffs.fields import FieldSpec, describe, folded
from tariffs.operators import OPERATORS, operator_choices, operator_named

CUSTOMER = "customer"
# Other words for a label. A unit after them still picks the field.
_ALSO_CALLED = {
    "Site name": ("Site", "Name"),
    "Operator": ("Network", "Network operator"),
    "Tariff year": ("Tariff",),
    "Meter number": ("Meter no", "MPRN", "GPRN", "ICP", "ICP number"),
    "Annual quantity": ("AQ", "Annual quantity, AQ"),
    "Peak day, MDQ": ("MDQ", "Peak day", "Maximum daily quantity", "Max daily quantity"),
    "Annual energy": ("Annual consumption", "Annual usage", "Annual use"),
    "Load factor": ("Or load factor",),
    "MIC": ("Maximum import capacity",),
    "MEC": ("Maximum export capacity",),
    "Peak demand": ("Peak",),
    "Customer group": ("Group",),
}
# Columns that can hold nothing that moves a price.
_ASIDE = re.compile(
    r"(site|supply|postal|billing)?(notes?|remarks?|comments?|address(line)?\d?|town|city|county"
    r"|eircode|postcode|contact(name)?|(tele)?phone|email|account(no|number|manager)|no|row|)"
)


class UnknownColumnsError(InputError):
    """Columns that name no field. Reading can go on without them, if the user agrees."""


@cache
def site_fields() -> dict[str, FieldSpec]:
    """Every operator's fields. Operators that share a name share its meaning."""
    specs: dict[str, FieldSpec] = {}
    for operator in OPERATORS.values():
        specs |= {n: spec for n, spec in describe(operator.site_model).items() if n not in specs}
    return specs


@cache
def _meanings() -> dict[str, set[str]]:
    meanings: dict[str, set[str]] = {}
    for operator in OPERATORS.values():
        for spec in describe(operator.site_model).values():
            for label in (spec.label, *_ALSO_CALLED.get(spec.label, ())):
                for text in (label, f"{label} {spec.unit}", f"{label} in {spec.unit}"):
                    meanings.setdefault(_key(text), set()).add(spec.name)
    return {_key(name): {name} for name in (*site_fields(), CUSTOMER)} | meanings


def _key(heading: str) -> str:
    return folded(re.sub(r"%|\bper ?cent\b", "percent", heading.lower()))


def fields_headed(heading: str) -> set[str]:
    """More than one where the heading lacks the unit that would tell them apart."""
    if (name := heading.lower()) in site_fields():
        return {name}
    found = _meanings().get(_key(heading), set())
    return found or _per_period(heading)


def _per_period(heading: str) -> set[str]:
    """`AQ (kWh/year)` and `MDQ (kWh/day)` only repeat the period that the field has."""
    for period, prefixes in (("year|yr|annum|a", ("aq_", "annual_")), ("day|d", ("mdq_",))):
        bare = re.sub(rf"(?<=wh) ?(/|per) ?({period})\b", "", heading.lower())
        if found := {n for n in _meanings().get(_key(bare), ()) if n.startswith(prefixes)}:
            return found
    return set()


@lru_cache(maxsize=64)
def own_names(operator: str) -> dict[str, str] | None:
    """What an operator calls each field that it has; None if there is no such operator.

    A mixed list may keep gas and electricity in one column of yearly use.
    """
    try:
        names = {name: name for name in describe(operator_named(operator).site_model)}
    except InputError:
        return None
    twins = [(f"aq_{unit}", f"annual_{unit}") for unit in ("kwh", "mwh")]
    return {a: b for pair in twins for a, b in (pair, pair[::-1]) if b in names} | names


def is_aside(heading: str) -> bool:
    return _ASIDE.fullmatch(folded(heading)) is not None


def is_heading_row(texts: Sequence[str]) -> bool:
    """A meter file may have a meter number and a name, but no figure of a site."""
    names = [name for text in texts if text for name in sorted(fields_headed(text))[:1]]
    telling = [n for n in names if not n.startswith("meter_") and n not in ("name", CUSTOMER)]
    return len(names) > 1 and len(telling) > ("operator" not in names and "name" not in names)


def check_headings(headings: Sequence[str]) -> None:
    """Refuse headings that can be read more than one way, or that leave out the operator."""
    problems = []
    for heading in headings:
        if len(names := fields_headed(heading)) > 1:
            choices = [f"“{spec.heading}”" for n, spec in site_fields().items() if n in names]
            text = f"The column “{heading}” gives no unit. Head it {listed(choices, 'or')}."
            problems.append(Problem(text))
    if {"operator"} not in map(fields_headed, headings):
        text = f"There is no column “Operator”. Add one, with {operator_choices()} in each row."
        problems.append(Problem(text, "operator"))
    if problems:
        raise InputError.of(problems)


def unknown_columns(headings: Sequence[str], where: str) -> UnknownColumnsError:
    known = {text.lower(): text for s in site_fields().values() for text in (s.name, s.heading)}
    problems = []
    for heading in headings:
        close = get_close_matches(heading.lower()[:80], known, n=1, cutoff=0.7)
        remedy = f"Did you mean “{known[close[0]]}”?" if close else "Rename it or remove it."
        text = f"The column “{shortened(heading)}” is no field of a site. {remedy}"
        problems.append(Problem(text, where=where))
    error = UnknownColumnsError("")
    error.problems = tuple(problems)
    return error
