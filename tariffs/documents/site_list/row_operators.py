"""Whose site a row is, and what its meter number and codes mean to that operator."""

import re
from collections.abc import Iterable, Iterator, Mapping
from functools import cache, lru_cache

from tariffs.documents.site_list.headings import fields_headed, fuel_in
from tariffs.errors import InputError, Problem
from tariffs.fields import folded
from tariffs.files.grid import cell_text
from tariffs.lists.tables import HeadedTable, guesses
from tariffs.operators import LISTINGS, OPERATORS, listing_named

_SAMPLE = 20


@lru_cache(maxsize=128)
def operator_id(name: str) -> str:
    """The name itself if it is no operator's."""
    try:
        return listing_named(name).id
    except InputError:
        return name


def owner_of(number: str) -> tuple[str, frozenset[str]]:
    """The operator that a meter number is surely of, or "", and the fields that it tells."""
    for operator in OPERATORS.values() if number else ():
        if (fields := operator.fields_from_meter_number(number)) is not None:
            return operator.id, frozenset(fields)
    return "", frozenset()


def shown_by(table: HeadedTable) -> set[str]:
    """The operators that a table's headings or first meter numbers show it to have sites of."""
    words = " ".join(table.headings).replace("_", " ")
    shown = {
        each.id
        for each in OPERATORS.values()
        if any(re.search(rf"\b{sign}", words, re.IGNORECASE) for sign in each.list_signs)
    }
    for position, heading in enumerate(table.headings):
        if "meter_number" in guesses(heading, fields_headed):
            shown |= {owner_of(cell_text(cell))[0] for cell in table.cells(position)[:_SAMPLE]}
    return shown - {""}


def implied_operators(table: HeadedTable, in_list: Iterable[str]) -> dict[str, str]:
    """By fuel, the operators of the one country that a list is evidently from.

    The one under "" is for the rows of this table that do not tell their fuel.
    """
    countries = {LISTINGS[each].country for each in in_list if each in LISTINGS}
    if len(countries) != 1 or "" in countries:
        return {}
    implied: dict[str, str] = {
        each.fuel or "": each.id for each in LISTINGS.values() if each.country in countries
    }
    fuels = {_fuel_of(each) for each in shown_by(table)} or {fuel_in(" ".join(table.headings))}
    if len(fuels) == 1 and (only := implied.get(fuels.pop())):
        implied[""] = only
    return implied


def operator_for(
    fuel: str, owner: str, for_all: Mapping[str, str], implied: Mapping[str, str]
) -> str:
    """For a row that names none: the user's choice, unless the row is for another fuel."""
    usual = for_all.get("operator", "")
    if fuel == "gas":
        usual = for_all.get("gas_operator") or usual
    evident = owner or implied.get(fuel, "")
    if evident and (owner or fuel) and _fuel_of(usual) not in ("", _fuel_of(evident)):
        return evident
    return usual or evident


def fuel_problems(operator: str, fuel: str) -> Iterator[Problem]:
    if fuel and _fuel_of(operator) not in ("", fuel):
        name = listing_named(operator).name
        text = f"The row is for {fuel}, which {name} does not carry. Choose its operator."
        yield Problem(text, "operator")


def _fuel_of(operator: str) -> str:
    found = LISTINGS.get(operator_id(operator))
    return (found and found.fuel) or ""


@cache
def codes_for(operator: str, name: str) -> dict[str, str]:
    """Lists' folded codes for a field's values. The row's operator has the last word."""
    ordered = sorted(OPERATORS.values(), key=lambda each: each.id == operator)
    codes = (each.list_values.get(name, {}) for each in ordered)
    return {folded(code): value for each in codes for code, value in each.items()}
