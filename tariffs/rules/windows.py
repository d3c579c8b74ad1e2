"""Rows that give one charge's rates by time of use, as rate cards and own charges type them."""

from collections.abc import Sequence
from typing import Annotated, Self, TypeVar

from pydantic import model_validator

from tariffs.display import listed
from tariffs.fields import Choices, field
from tariffs.hours import ALL_SLOTS, Slots, Window, coverage_faults, joined, without


class _MoneyChoices(Choices):
    def match(self, given: object) -> str:
        return super().match("cents" if str(given).strip().lower() == "pence" else given)


RateIn = Annotated[
    str, _MoneyChoices({"whole": "Euro, pounds or dollars", "cents": "Cents or pence"})
]


class WindowRow(Window):
    other_hours: bool = field(
        "All other hours",
        hint="Takes every half-hour that the charge's other rows leave, in the months given.",
        default=False,
    )

    @model_validator(mode="after")
    def _other_hours_name_none(self) -> Self:
        if self.other_hours and any(week not in (0, ALL_SLOTS[0]) for week in self.slots):
            raise ValueError("“All other hours” takes no days or times. Clear them, or untick it.")
        return self


W = TypeVar("W", bound=WindowRow)


def slots_of_rows(rows: Sequence[WindowRow]) -> list[Slots]:
    """The half-hours of each row of one charge, with “all other hours” worked out."""
    named = joined(row.slots for row in rows if not row.other_hours)
    return [without(row.slots, named) if row.other_hours else row.slots for row in rows]


def windows_of(rows: Sequence[W]) -> list[tuple[W, Slots]]:
    """One charge's windows. Rows that differ only in their hours make up one window."""
    windows: dict[tuple[object, ...], tuple[W, Slots]] = {}
    hours = {"label", "clause", "months", "days", "start", "end", "other_hours"}
    for row, slots in zip(rows, slots_of_rows(rows), strict=True):
        terms = tuple(row.model_dump(exclude=hours).values())
        first, so_far = windows.get(terms, (row, slots))
        windows[terms] = first, joined((so_far, slots))
    return list(windows.values())


def check_hours(rows: Sequence[WindowRow], where: str, remedy: str) -> None:
    if faults := coverage_faults(slots_of_rows(rows)):
        raise ValueError(
            f"{where}{listed(faults)}. Every half-hour needs exactly one row. {remedy}"
        )
