"""What savings, invoice checks and comparison ask of an operator."""

from collections.abc import Collection, Iterable, Iterator
from copy import copy
from decimal import Decimal
from functools import cached_property
from typing import Any, Generic, TypeVar

from tariffs.display import number, plain
from tariffs.fields import Model, Record, describe
from tariffs.hours import in_words
from tariffs.inputs import given
from tariffs.operators.adjustables import (
    Adjustable,
    Capacity,
    Change,
    Choice,
    DearHours,
    Mistake,
    PeakCharge,
    Suggestion,
)
from tariffs.operators.sites import Site
from tariffs.operators.tables import Table
from tariffs.usage.base import Usage
from tariffs.usage.fields import MICS
from tariffs.usage.levels import Level

S = TypeVar("S", bound=Site)
T = TypeVar("T", bound=Table)


class Adviser(Generic[S, T]):
    """The defaults suit a site with the shared fields. A subclass adds what only it knows."""

    # The clause that provides for charging again on revised data, if there is one.
    resettled_under = ""

    def __init__(self, site: S, table: T, usage: Usage) -> None:
        self.site, self.table, self.usage = site, table, usage

    def adjustables(self) -> Iterable[Adjustable]:
        if mic := self.mic():
            yield mic
        for name, spec in describe(type(self.site)).items():
            if spec.kind == "choice" and name not in describe(Site) and given(self.site, name):
                yield Choice(name)

    def suggestions(self) -> Iterable[Suggestion]:
        return ()

    def mistakes(self) -> Iterable[Mistake]:
        """Besides a wrong capacity, peak day or tariff year, which are always looked for."""
        yield from self._unit_mistakes()
        for choice in (each for each in self.adjustables() if isinstance(each, Choice)):
            spec = describe(type(self.site))[choice.field]
            text = choice.mistake or f"Wrong {spec.label.lower()}: “{{}}” was used."
            for value in spec.choices if choice.values is None else choice.values:
                yield Mistake(
                    spec.name, text.format(spec.choices[value], value), {spec.name: value}
                )

    def dear_hours(self) -> DearHours | None:
        """None where the load can be neither moved nor trimmed, as at street lights."""
        day = self.usage.point.day_hours
        extent = f"The day is {in_words(day.slots).replace('-', ' to ', 1)}."
        return DearHours(day, "day", "the night", extent)

    def peak_charge(self) -> PeakCharge | None:
        return None

    def varied(self, fields: Record, change: Change) -> Record:
        """A site's fields with a user's change, and whatever must follow from it."""
        return {**fields, **change}

    @property
    def power_factor(self) -> Decimal:
        own = (getattr(record, "power_factor", None) for record in (self.site, self.table))
        return next(filter(None, own), Decimal(1))

    @cached_property
    def known_peak(self) -> Level | None:
        """The year's peak as measured or typed: never the capacity standing in for it."""
        usage = copy(self.usage)
        usage.point = usage.point._replace(capacity=())
        return usage.year_peak()

    def mic(self, default: str = "") -> Capacity | None:
        """In the field that the site uses, else in the `default` one."""
        name = next(iter(given(self.site, *MICS)), default)
        if not name:
            return None
        kw = {"MW": Decimal(1000), "kW": Decimal(1), "kVA": self.power_factor}[MICS[name]]
        return Capacity(name, MICS[name], getattr(self.site, name), kw)

    def _unit_mistakes(self) -> Iterator[Mistake]:
        if (factor := self.power_factor) == 1:
            return
        if "power_factor" in describe(type(self.site)):
            text = f"kVA taken as kW: the power factor of {number(factor)} was left out."
            yield Mistake("kva_as_kw", text, {"power_factor": "1"})
        what = "MIC" if given(self.site, *MICS) else "demand"
        for code, taken, times in (
            ("kva_as_kw", f"kVA taken as kW: the {what} was overstated", 1 / factor),
            ("kw_as_kva", f"kW taken as kVA: the {what} was understated", factor),
        ):
            change = scaled(self.site, (*MICS, "max_demand_kva"), times)
            yield Mistake(code, f"{taken} by that factor, {number(factor)}.", change)


def scaled(record: Model, names: Collection[str], factor: Decimal) -> dict[str, Any]:
    """The change that multiplies these fields, in a record and in its rows."""
    change: dict[str, Any] = {}
    for name, value in vars(record).items():
        if name in names and value:
            change[name] = as_field(value * factor)
        elif isinstance(value, tuple) and value and isinstance(value[0], Model):
            rows = [scaled(row, names, factor) for row in value]
            if any(rows):
                change[name] = [row_fields(r) | new for r, new in zip(value, rows, strict=True)]
    return change


def as_field(value: Decimal) -> str:
    return plain(value, 9)


def row_fields(row: Model) -> dict[str, Any]:
    return row.model_dump(mode="json", exclude_none=True, by_alias=True)
