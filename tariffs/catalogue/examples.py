"""Pricing a table's worked examples, to catch a rate that was typed wrongly."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any, NamedTuple

from tariffs.charges import total_of
from tariffs.display import money
from tariffs.errors import InputError, Problem
from tariffs.fields import validate
from tariffs.operators import OPERATORS
from tariffs.operators.tables import Table, WorkedExample


class ExampleResult(NamedTuple):
    """`fault` is empty if the example comes out. `total` is None if it cannot be priced."""

    total: Decimal | None
    fault: str

    def problem(self, index: int) -> Problem:
        return Problem(f"Worked example {index + 1} {self.fault}", f"examples.{index}.total")


def yearly_total(fields: Mapping[str, Any], table: Table) -> Decimal:
    """A site's network charges on a table that need not be in the catalogue."""
    operator = OPERATORS[table.operator]
    site = validate(operator.site_model, {**fields, "operator": operator.id})
    if site.meter_file:
        raise InputError("An example cannot use a meter file. Type its figures.", "meter_file")
    point = operator.supply_point(site, table)
    usage = operator.usage(site, table, point, None)
    return total_of(operator.price(site, table, usage, operator.one_year(table, usage)).lines)


def try_example(example: WorkedExample, table: Table) -> ExampleResult:
    try:
        total = yearly_total(example.site, table)
    except InputError as error:
        return ExampleResult(None, f"cannot be priced. {' '.join(error.plain.splitlines())}")
    if abs(total - example.total) <= example.tolerance:
        return ExampleResult(total, "")
    return ExampleResult(
        total,
        f"comes to {money(total, table.currency)}, but its printed total is "
        f"{money(example.total, table.currency)}. Check the rates and the example.",
    )


def check_examples(table: Table) -> None:
    results = [try_example(example, table) for example in table.examples]
    if problems := [each.problem(index) for index, each in enumerate(results) if each.fault]:
        raise InputError.of(problems)
