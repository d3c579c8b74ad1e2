"""A price list and its rows."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Annotated, NamedTuple, Protocol, Self

from pydantic import AfterValidator, model_validator

from tariffs.fields import Day, Model, Text, field
from tariffs.hours import ClockTime
from tariffs.quotes.price_lists.labels import Labels

LONGEST_NAME = 80


def list_key(name: str) -> str:
    """A list is found by its name in any letter case."""
    return " ".join(name.casefold().split())


def _short(name: str) -> str:
    if len(name) > LONGEST_NAME:
        raise ValueError(f"it is over {LONGEST_NAME} characters. Shorten it.")
    return name


class ListDetails(Model):
    """Everything about a price list except its rows."""

    name: Annotated[Text, AfterValidator(_short)] = field("Name")
    valid_until: Day | None = field(
        "Holds until", hint="After this day, a quote on the list is warned.", default=None
    )
    night_start: ClockTime | None = field(
        "Night rate from", hint="Left empty, night is as the site's network has it.", default=None
    )
    night_end: ClockTime | None = field("Night rate to", default=None)
    peak_start: ClockTime | None = field("Peak rate from", default=None)
    peak_end: ClockTime | None = field("Peak rate to", default=None)
    file_name: Text = field("File", default="")
    edition: Text = field("Edition", hint="Changes whenever the rows do.", default="")

    @model_validator(mode="after")
    def _hours_have_two_ends(self) -> Self:
        for name in ("night", "peak"):
            start, end = getattr(self, f"{name}_start"), getattr(self, f"{name}_end")
            if (start is None) != (end is None) or (start and start == end):
                raise ValueError(f"the {name} rate needs two different times, from and to.")
        return self

    @property
    def price_terms(self) -> tuple[str | None, ...]:
        """All that moves a price."""
        return self.edition, self.night_start, self.night_end, self.peak_start, self.peak_end

    def has_lapsed(self, day: date) -> bool:
        return self.valid_until is not None and self.valid_until < day


class PriceRow(NamedTuple):
    """Whom a price is for, and the price. What is empty, None or 0 months fits every site.

    `number` and `sheet` place the row in its file. Unit rates are in cents or pence a kWh. The
    standing charge is in cents for a day, and in whole money for a month or a year.
    """

    number: int
    sheet: str
    fuel: str
    regions: tuple[str, ...] = ()
    meter_classes: tuple[str, ...] = ()
    from_kwh: Decimal | None = None
    to_kwh: Decimal | None = None
    first_start: date | None = None
    last_start: date | None = None
    months: int = 0
    currency: str = ""
    standing: Decimal | None = None
    standing_per: str = "day"
    unit_rate: Decimal | None = None
    day_rate: Decimal | None = None
    night_rate: Decimal | None = None
    peak_rate: Decimal | None = None
    evening_rate: Decimal | None = None

    @property
    def place(self) -> str:
        return f"row {self.number}" + (f" of “{self.sheet}”" if self.sheet else "")


class Group(NamedTuple):
    """Rows that differ only in yearly use and start date."""

    regions: Labels
    meter_classes: Labels
    rows: list[PriceRow]


@dataclass(frozen=True)
class PriceList:
    details: ListDetails
    rows: tuple[PriceRow, ...]

    def __hash__(self) -> int:
        return hash(self.details)

    @cached_property
    def groups(self) -> dict[tuple[str, int], list[Group]]:
        """By fuel and months, so that a site looks at few of 50,000 rows."""
        alike = defaultdict(list)
        for row in self.rows:
            alike[row.fuel, row.months, row.regions, row.meter_classes].append(row)
        groups = defaultdict(list)
        for (fuel, months, regions, classes), rows in alike.items():
            groups[fuel, months].append(Group(Labels.of(regions), Labels.of(classes), rows))
        return dict(groups)


class PriceLists(Protocol):
    """Where lists are found by name. The library is one."""

    def find(self, name: str) -> PriceList | None: ...

    def names(self) -> Sequence[str]: ...


class HeldLists:
    """Lists in memory."""

    def __init__(self, *lists: PriceList) -> None:
        self._lists = {list_key(each.details.name): each for each in lists}

    def find(self, name: str) -> PriceList | None:
        return self._lists.get(list_key(name))

    def names(self) -> list[str]:
        return [each.details.name for each in self._lists.values()]


NO_LISTS = HeldLists()
