"""A table while it is being typed: where it starts from, and what is wrong with it so far."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from typing import Any, NamedTuple

from tariffs.catalogue.choosing import Catalogue
from tariffs.catalogue.editing.changes import YEARLY_FIELDS, Cell, Differences, changes_from
from tariffs.catalogue.editing.rate_checks import likely_slips, rate_codes, stray_dates, unit_slips
from tariffs.catalogue.editing.typical_customers import Effect, effects
from tariffs.catalogue.escalation import name_after, year_after, year_named
from tariffs.catalogue.example_card import empty_cards, example_card
from tariffs.catalogue.examples import ExampleResult, try_example, yearly_total
from tariffs.catalogue.loading import table_record
from tariffs.display import shortened
from tariffs.errors import InputError, Problem
from tariffs.fields import Record, describe, is_blank, validate
from tariffs.operators import OPERATORS
from tariffs.operators.tables import Table, WorkedExample

# With these, the rates can be tried before the table has been named.
_STAND_INS = {"tariff": "New", "source": "New", "network": "New", "examples": ()}
_UNCHECKED_HOURS = Problem(
    "The hours were filled in for you: check against the operator's list.", "energy_rates"
)


class Review(NamedTuple):
    """`table` is ready to save, and is None while there are `problems`.

    `examples` has a result for each row of worked examples, once the rates can be priced.
    """

    table: Table | None
    problems: list[Problem]
    warnings: list[Problem]
    changes: Differences
    examples: list[ExampleResult]
    effects: list[Effect]


@dataclass(frozen=True)
class Draft:
    """`start` holds the fields to begin with. Changes are marked against `base`.

    A `caution` stands among the warnings until the table is saved.
    """

    catalogue: Catalogue
    start: Record
    base: Table | None = None
    replacing: Table | None = None
    caution: Problem | None = None

    @staticmethod
    def next_year(table: Table, catalogue: Catalogue, today: date | None = None) -> "Draft":
        """A copy that awaits its source, and the totals of its worked examples.

        Given `today`, a copy of the latest table so far skips the years that have already ended.
        """
        years = 1
        later = (t for t in catalogue.in_series(table) if t.valid_from > table.valid_from)
        if today and all(each.valid_from > today for each in later):
            while year_after(table, years).last < today:
                years += 1
        days = year_after(table, years)
        start = table_record(table) | {
            "tariff": name_after(table.tariff, years),
            "valid_from": days.first.isoformat(),
            "valid_to": days.last.isoformat(),
            "source": "",
            "reference": "",
            "origin": "example" if table.origin == "example" else "entered",
            "based_on": table.tariff,
            "examples": [{"site": dict(example.site)} for example in table.examples],
        }
        return Draft(catalogue, start, table)

    @staticmethod
    def card_like_the_example(catalogue: Catalogue, year: int) -> "Draft":
        """The example is a pattern for another network, not the year before it."""
        example = example_card(year)
        blank = dict.fromkeys(("tariff", "network", "valid_from", "valid_to", "based_on"), "")
        return Draft(catalogue, {**Draft.next_year(example, catalogue).start, **blank}, example)

    @staticmethod
    def of(table: Table, catalogue: Catalogue) -> "Draft":
        return Draft(catalogue, table_record(table), catalogue.predecessor(table) or table, table)

    @staticmethod
    def blank_card(catalogue: Catalogue) -> "Draft":
        example = example_card(date.today().year)
        return Draft(catalogue, example.model_dump(include={"operator", "currency", "time_zone"}))

    @staticmethod
    def empty_card(catalogue: Catalogue, title: str) -> "Draft":
        start = {**Draft.blank_card(catalogue).start, **empty_cards()[title]}
        return Draft(catalogue, start, caution=_UNCHECKED_HOURS)

    @property
    def model(self) -> type[Table]:
        return OPERATORS[self.start["operator"]].table_model_for(self.start)

    def review(self, record: Record) -> Review:
        """An example without a printed total is priced, but neither checked nor kept."""
        rows = record.get("examples", ())
        problems: list[Problem] = []
        table = self._table({**record, "examples": ()}, problems)
        priceable = table or self._priceable(record)
        examples = [_example(row, index, priceable, problems) for index, row in enumerate(rows)]
        changes = (
            changes_from(self.base, record, (*YEARLY_FIELDS, "network"))
            if self.base
            else Differences([], [], [])
        )
        warnings = likely_slips(self.base, changes.cells) if self.base else []
        warnings += unit_slips(priceable) if priceable else ()
        warnings += filter(None, [self.caution])
        if table:
            warnings += self._doubts(table, changes)
            kept = [row for row in rows if not is_blank(row.get("total"))]
            table = None if problems else validate(self.model, {**record, "examples": kept})
        return Review(
            table,
            problems,
            warnings,
            changes,
            examples,
            effects(self.base, priceable) if priceable else [],
        )

    def _table(self, record: Record, problems: list[Problem]) -> Table | None:
        table = None
        try:
            table = validate(self.model, record)
            self.catalogue.check_place(table, self.replacing)
        except InputError as error:
            problems += error.problems
        return table

    def _priceable(self, record: Record) -> Table | None:
        fields = describe(self.model)
        stand_ins: dict[str, Any] = {n: v for n, v in _STAND_INS.items() if n in fields}
        if any(is_blank(record.get(name)) for name in ("valid_from", "valid_to")):
            stand_ins |= {"valid_from": "2025-01-01", "valid_to": "2025-12-31"}
        with suppress(InputError):
            return validate(self.model, {**record, **stand_ins})
        return None

    def _doubts(self, table: Table, changes: Differences) -> Iterator[Problem]:
        for part in ("source", "reference"):
            if table.origin == "entered" and "escalated" in getattr(table, part):
                label = describe(Table)[part].label
                yield Problem(f"{label} still calls the rates escalated. Name the paper.", part)
        if table.origin == "imported" and self.replacing and not table.has_rates_of(self.replacing):
            text = "Quotes will give these rates as the operator's own. Set the origin to Entered."
            yield Problem(text, "origin")
        yield from stray_dates(table)
        if self.base is None or self.base == self.replacing:
            return
        name, codes = shortened(self.base.tariff, 30), rate_codes(self.base)
        if self.base.origin == "example":
            rates = (cell for cell in changes.cells if cell.old_path in codes)
            yield from _fiction(table, [cell for cell in rates if not cell.is_changed])
            return
        if not changes.in_words():
            yield Problem(f"No rate differs from {name}. Type the new year's rates.")
        dropped = set(codes.values()).difference(rate_codes(table).values())
        for code, label in self.base.charge_labels().items():
            if code in dropped:
                yield Problem(f"“{shortened(label)}” of {name} is dropped. Check that it is meant.")
        implied = year_named(self.base, table.tariff)
        if implied and not implied.overlap(table.in_force):
            text = f"The name suggests {implied}, but the table is for {table.in_force}."
            yield Problem(f"{text} Check the dates.", "valid_from")


def _fiction(table: Table, kept: list[Cell]) -> Iterator[Problem]:
    if table.origin != "example":
        for cell in kept:
            yield Problem(f"{cell.label} is still the fictional example's.", cell.path)
    elif not kept:
        text = (
            "Quotes will call these rates fictional. If they are real, set the origin to Entered."
        )
        yield Problem(text, "origin")


def _example(
    row: Record, index: int, table: Table | None, problems: list[Problem]
) -> ExampleResult:
    if is_blank(row.get("total")):
        with suppress(InputError):
            return ExampleResult(yearly_total(row.get("site", {}), table) if table else None, "")
        return ExampleResult(None, "")
    try:
        example = validate(WorkedExample, row)
    except InputError as error:
        problems += (
            Problem(f"Worked example {index + 1}, {each.text}", f"examples.{index}.{each.field}")
            for each in error.problems
        )
        return ExampleResult(None, error.plain)
    result = try_example(example, table) if table else ExampleResult(None, "")
    if result.fault:
        problems.append(result.problem(index))
    return result
