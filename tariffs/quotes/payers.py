"""A site's fields, read for its own operator and for each other one whose table it pays."""

from typing import NamedTuple

from tariffs.errors import InputError, Problem
from tariffs.fields import Record, describe, is_blank, validate
from tariffs.operators import OPERATORS, operator_named, operators_and_levies
from tariffs.operators.base import AnyOperator
from tariffs.operators.sites import Site
from tariffs.operators.tables import Table
from tariffs.quotes.quote import METER_NOT_READ, SiteEntry

# What only a site's own operator reads.
_NOT_FOR_GUESTS = (
    "tariff",
    "also_pays",
    "own_charges",
    "present_charges",
    "bills",
    "months",
    "by_hours",
)


class Payer(NamedTuple):
    """A table that a site pays, and the site as that table's operator sees it."""

    operator: AnyOperator
    site: Site
    table: Table


def site_of(entry: SiteEntry) -> tuple[AnyOperator, Site]:
    """Fields that are for a table under `also_pays` are left to `guests_of`."""
    operator = operator_named(entry.fields.get("operator"))
    fields = {**entry.fields, "operator": operator.id}
    for name in (*operator.site_model.passed_over, *_guests_fields(entry.fields, operator)):
        fields.pop(name, None)
    try:
        site = validate(operator.site_model, fields)
    except InputError as error:
        raise InputError.of(_if_misplaced(each, operator) for each in error.problems) from None
    if entry.fault:
        raise InputError.of(entry.fault.problems)
    if site.meter_file and entry.meter is None:
        raise InputError.of([METER_NOT_READ])
    return operator, site


def guests_of(entry: SiteEntry, home: Payer, tables: list[Table]) -> list[Payer]:
    own, left = describe(type(home.site)), _guests_fields(entry.fields, home.operator)
    guests = []
    for table in tables:
        operator = OPERATORS[table.operator]
        names = (own.keys() & describe(operator.site_model)).difference(_NOT_FOR_GUESTS)
        fields = {n: v for n, v in entry.fields.items() if n in names or n in operator.guest_fields}
        fields = {**operator.fields_as_guest(table), **fields, "operator": operator.id}
        guests.append(Payer(operator, validate(operator.site_model, fields), table))
        left = [name for name in left if name not in operator.guest_fields]
    if left := [name for name in left if name not in home.site.passed_over]:
        raise InputError.of(_if_misplaced(Problem("", name), home.operator) for name in left)
    return guests


def _guests_fields(fields: Record, operator: AnyOperator) -> list[str]:
    if not fields.get("also_pays"):
        return []
    own = describe(operator.site_model)
    others = [n for n, value in fields.items() if n not in own and not is_blank(value)]
    return [name for name in others if any(name in o.guest_fields for o in operators_and_levies())]


def _if_misplaced(problem: Problem, operator: AnyOperator) -> Problem:
    """Another operator's field is no misspelling: the site may have the wrong operator."""
    if problem.field not in describe(operator.site_model):
        for other in operators_and_levies():
            if spec := describe(other.site_model).get(problem.field):
                text = f"{spec.heading} does not apply to {operator.name}."
                return problem._replace(text=f"{text} Remove it, or correct the operator.")
    return problem
