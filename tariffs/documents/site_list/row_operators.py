"""Whose site a row is, and what its meter number and codes mean to that operator."""

from collections.abc import Iterator, Mapping
from functools import cache, lru_cache

from tariffs.errors import InputError, Problem
from tariffs.fields import folded
from tariffs.operators import LISTINGS, OPERATORS, listing_named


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


def operator_for(fuel: str, owner: str, for_all: Mapping[str, str]) -> str:
    """For a row that names none: the user's choice, unless its meter number is of another fuel."""
    usual = for_all.get("operator", "")
    if fuel == "gas":
        usual = for_all.get("gas_operator") or usual
    if owner and _fuel_of(usual) not in ("", _fuel_of(owner)):
        return owner
    return usual or owner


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
