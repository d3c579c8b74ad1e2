"""The savings and comparisons that go into a quote's files, as the library keeps them."""

import json
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from tariffs.sections import Cell, Money, Section


class EnclosedComparison(NamedTuple):
    """`names` are the sites that it rests on; none is the whole quote."""

    names: tuple[str, ...]
    sections: Sequence[Section]


class Enclosures(NamedTuple):
    """`savings` holds the assumptions that they are worked out on, if they are enclosed."""

    savings: Mapping[str, Any] | None = None
    comparisons: tuple[EnclosedComparison, ...] = ()


NO_ENCLOSURES = Enclosures()


def enclosures_to_json(enclosures: Enclosures) -> str:
    comparisons = [
        {"names": names, "sections": [_section_record(section) for section in sections]}
        for names, sections in enclosures.comparisons
    ]
    return json.dumps({"savings": enclosures.savings, "comparisons": comparisons})


def enclosures_from_json(text: str) -> Enclosures:
    record = json.loads(text)
    comparisons = (
        EnclosedComparison(tuple(each["names"]), [_section(part) for part in each["sections"]])
        for each in record["comparisons"]
    )
    return Enclosures(record["savings"], tuple(comparisons))


def _section_record(section: Section) -> dict[str, Any]:
    record = section._asdict()
    for part in ("rows", "totals"):
        record[part] = [[_cell_record(cell) for cell in row] for row in record[part]]
    return record


def _section(record: dict[str, Any]) -> Section:
    for part in ("rows", "totals"):
        record[part] = [[_cell(cell) for cell in row] for row in record[part]]
    return Section(**record)


def _cell_record(cell: Cell) -> object:
    if isinstance(cell, Money):
        return {"number": str(cell.amount), "currency": cell.currency}
    return {"number": str(cell)} if isinstance(cell, Decimal) else cell


def _cell(record: dict[str, str] | str | None) -> Cell:
    if not isinstance(record, dict):
        return record
    number = Decimal(record["number"])
    return Money(number, record["currency"]) if "currency" in record else number
