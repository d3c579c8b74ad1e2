"""The hours of each charge in rows that are still being typed, to show what they leave out."""

from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from tariffs.charges import code_of
from tariffs.errors import InputError
from tariffs.fields import Model, Record, describe, folded, validate
from tariffs.hours import Slots, Window, coverage_faults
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
        for cases, part in _by_case(model, rows, [*members]):
            windows = dict(zip(part, slots_of_rows([members[n] for n in part]), strict=True))
            found.append(ChargeHours(f"{label} on {cases}" if cases else label, windows))
    return found


def code_for(label: str, known: Sequence[Record] = ()) -> str:
    """A charge's code from its name: that of a known row of this name, else a new one."""

    def key(text: str) -> str:
        return folded(text).removesuffix("charge")

    codes = (str(row["code"]) for row in known if key(row["label"]) == key(label))
    return next(codes, "") or code_of(label)


def _by_case(
    model: type[Model], rows: Sequence[Record], members: list[int]
) -> list[tuple[str, tuple[int, ...]]]:
    """A charge may have other rows in each case, such as on each schedule."""
    cases_of = (model if issubclass(model, Window) else Window).cases_of
    every, parts = cases_of({}), defaultdict(list)
    for case in every:
        if part := tuple(n for n in members if case in cases_of(rows[n])):
            parts[part].append(case)
    return [(", ".join(names) * (len(names) < len(every)), part) for part, names in parts.items()]
