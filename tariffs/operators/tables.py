"""What every tariff table has."""

import re
from abc import abstractmethod
from collections.abc import Callable
from datetime import date
from decimal import Decimal
from functools import lru_cache
from itertools import count
from typing import Annotated, Any, ClassVar, Literal, Protocol, Self

from pydantic import AfterValidator, model_validator

from tariffs.display import shortened
from tariffs.fields import Amount, Choices, Day, Model, Number, Text, describe, field
from tariffs.formulas import Rate
from tariffs.hours import Hours, hours_of, slots_of
from tariffs.metering.zones import known_zone
from tariffs.periods import Month, Span, nth_year
from tariffs.usage.days import year_from

TABLE_FORMAT_VERSION = 2
ORIGINS = {
    "bundled": "Bundled",
    "imported": "Imported",
    "entered": "Entered",
    "escalated": "Escalated",
    "derived": "Derived",
    "projected": "Projected",
    "example": "Fictional example",
}
FUELS = {"electricity": "Electricity", "gas": "Gas"}
# A charge's code gives the factor by which its rates are multiplied.
Factors = Callable[[str], Decimal]


def _currency(code: str) -> str:
    if not re.fullmatch("[A-Za-z]{3}", code):
        raise ValueError(f"“{shortened(code)}” is not a currency. Use three letters, such as EUR.")
    return code.upper()


Currency = Annotated[Text, AfterValidator(_currency)]


class WorkedExample(Model):
    """A site and the total that the publication prints for it."""

    site: dict[str, Any] = field("Site")
    total: Number = field("Printed total")
    tolerance: Amount = field("Allowed difference", default=Decimal(1))


class Table(Model):
    """One operator's rates for the days from `valid_from` to `valid_to`."""

    # False for a look-up that comes with the rates, such as postcodes. No site pays one.
    holds_rates: ClassVar[bool] = True
    lists_since_version_2: ClassVar[tuple[str, ...]] = ()

    # Version 2 only adds fields, so a table of version 1 is one of version 2 as it stands.
    format_version: Annotated[Literal[1, 2], AfterValidator(lambda _: TABLE_FORMAT_VERSION)] = (
        field("Format version", default=TABLE_FORMAT_VERSION)
    )
    operator: Text = field("Operator")
    tariff: Text = field("Tariff year", hint="The name by which quotes choose this table.")
    valid_from: Day = field("First day in force")
    valid_to: Day = field("Last day in force")
    currency: Currency = field("Currency")
    time_zone: Annotated[Text, AfterValidator(known_zone)] = field("Time zone")
    source: Text = field("Source", hint="The title of the paper that the rates come from.")
    reference: Text = field(
        "Short reference", hint="How each line of a quote cites the source.", default=""
    )
    origin: Annotated[str, Choices(ORIGINS)] = field("Origin", default="entered")
    based_on: Text = field("Based on", hint="The table that this one was made from.", default="")
    examples: tuple[WorkedExample, ...] = field("Worked examples", default=())

    @model_validator(mode="after")
    def _dates_in_order(self) -> Self:
        if self.valid_to < self.valid_from:
            raise ValueError("the last day in force is before the first. Correct the dates.")
        return self

    def __hash__(self) -> int:
        # Cheap, so that what is worked out from a table can be cached by it.
        return hash((self.operator, self.name))

    @property
    def oldest_version(self) -> int:
        """The oldest format that holds all of it."""
        return 2 if any(getattr(self, name) for name in self.lists_since_version_2) else 1

    @property
    def in_force(self) -> Span:
        return Span(self.valid_from, self.valid_to)

    def year_of(self, day: date) -> Span:
        """The twelve months that hold `day`, counted from the table's first day; else the first."""
        years = (nth_year(self.valid_from, number) for number in count(1))
        return next(year for year in years if year.last >= day)

    @property
    def first_year(self) -> Span:
        """The twelve calendar months from its first."""
        return year_from(Month.of(self.valid_from))

    @property
    def day_hours(self) -> Hours:
        """What a site's typed day energy is for. A table may have `day_start` and `day_end`."""
        fields = vars(self)
        return _daily(fields.get("day_start", "08:00"), fields.get("day_end", "23:00"))

    @property
    def series(self) -> str:
        """Tables of one series follow each other in time and may not overlap."""
        return self.operator

    @property
    def name(self) -> str:
        """Unique among its operator's tables. Where tariffs repeat, it names the series too."""
        return self.tariff

    @property
    def title(self) -> str:
        """The name, marked unless the rates are the operator's own."""
        if self.origin in ("bundled", "imported", "entered"):
            return self.tariff
        return f"{self.tariff} ({ORIGINS[self.origin].lower()})"

    def has_rates_of(self, other: Self) -> bool:
        """Whether a second copy of a publication tells nothing that `other` does not."""
        credit = {"source", "reference", "origin", "based_on", "examples"}
        return self.model_dump(exclude=credit) == other.model_dump(exclude=credit)

    def cite(self, clause: str) -> str:
        return f"{self.reference or self.source}, {clause}"

    def rate(self, value: Decimal, label: str, unit: str, clause: str) -> Rate:
        return Rate(value, label, unit, self.title, self.cite(clause))

    def figure(self, name: str, clause: str) -> Rate:
        """One of the table's own numbers, labelled as its field is."""
        return _figure(self, name, clause)

    def derived_rates(self) -> dict[str, Decimal]:
        """By path, the rates that it works out, with which the editor compares a typed one."""
        return {}

    @abstractmethod
    def charge_labels(self) -> dict[str, str]:
        """The charges whose rates can be escalated, by code."""

    @abstractmethod
    def scaled_rates(self, factor: Factors) -> dict[str, Any]:
        """The fields that change when each charge's rates are multiplied, unrounded."""


class Tables(Protocol):
    """The catalogue, as an operator's own package sees it."""

    def of(self, operator: str, series: str = "") -> list[Table]: ...


@lru_cache(maxsize=64)
def _daily(start: str, end: str) -> Hours:
    return hours_of(slots_of(start, end))


@lru_cache(maxsize=1024)
def _figure(table: Table, name: str, clause: str) -> Rate:
    spec = describe(type(table))[name]
    return table.rate(Decimal(getattr(table, name)), spec.label, spec.unit, clause)
