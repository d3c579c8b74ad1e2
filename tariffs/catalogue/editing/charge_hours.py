"""The hours of each charge in rows that are still being typed, to show what they leave out."""

from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from tariffs.errors import InputError
from tariffs.fields import Model, Record, describe, folded, validate
from tariffs.hours import Slots, coverage_faults
from tariffs.operators.esbng.schedules import DEMAND_SCHEDULES
from tariffs.operators.esbng.table import EnergyRate
from tariffs.operators.rate_card.rows import Named
from tariffs.rules.windows import WindowRow, slots_of_rows

# For each day from Monday and each of its half-hours, the rows that cover it.
Week = list[list[tuple[int, ...]]]


class ChargeHours(NamedTuple):
    """The half-hours of each row of one charge, by the row's position."""

    title: str
    windows: dict[int, Slots]

    @property
    def faults(self) -> list[str]:
        return coverage_faults([*self.windows.values()])

    @property
    def faulty_months(self) -> list[int]:
        """Counted from 0."""
        weeks = ([slots[month] for slots in self.windows.values()] for month in range(12))
        return [n for n, rows in enumerate(weeks) if coverage_faults([(r,) * 12 for r in rows])]

    def week(self, month: int) -> Week:
        return [
            [
                tuple(row for row, slots in self.windows.items() if slots[month] >> slot & 1)
                for slot in range(48 * day, 48 * (day + 1))
            ]
            for day in range(7)
        ]


def charge_hours(model: type[Model], rows: Sequence[Record]) -> list[ChargeHours]:
    """A row whose hours cannot be read is left out. One that lacks only its rate is not."""
    charges: dict[str, dict[int, WindowRow]] = defaultdict(dict)
    for index, row in enumerate(rows):
        with suppress(InputError):
            hours = validate(WindowRow, {name: row.get(name) for name in describe(WindowRow)})
            charges[str(row.get("code") or code_for(str(row.get("label", ""))))][index] = hours
    found = []
    for members in charges.values():
        label = str(rows[min(members)].get("label", ""))
        for schedules, part in _by_schedule(model, rows, [*members]):
            windows = dict(zip(part, slots_of_rows([members[n] for n in part]), strict=True))
            found.append(ChargeHours(f"{label} on {schedules}" if schedules else label, windows))
    return found


def code_for(label: str, known: Sequence[Record] = ()) -> str:
    """A charge's code from its name: that of a known row of this name, else a new one."""

    def key(text: str) -> str:
        return folded(text).removesuffix("charge")

    codes = (str(row["code"]) for row in known if key(row["label"]) == key(label))
    return next(codes, "") or Named.model_construct(label=label).code


def _by_schedule(
    model: type[Model], rows: Sequence[Record], members: list[int]
) -> list[tuple[str, tuple[int, ...]]]:
    """A transmission charge may have other rows on each schedule."""
    if model is not EnergyRate:
        return [("", tuple(members))]
    parts = defaultdict(list)
    for schedule in DEMAND_SCHEDULES:
        if part := tuple(n for n in members if _applies(rows[n], schedule)):
            parts[part].append(schedule)
    return [
        (", ".join(names) if len(names) < len(DEMAND_SCHEDULES) else "", part)
        for part, names in parts.items()
    ]


def _applies(row: Record, schedule: str) -> bool:
    named = EnergyRate.model_construct(schedules=str(row.get("schedules") or "all"))
    with suppress(ValueError):
        return named.applies_to(schedule)
    return False
