"""A year of Otago Power's line charges."""

from collections import Counter
from typing import Annotated, Any, Literal, Self

from pydantic import field_validator, model_validator

from tariffs.fields import Amount, Choices, Model, Number, Positive, between, field
from tariffs.operators.hours import ClockTime, Months
from tariffs.operators.tables import Factors, Table

GROUPS = {
    "domestic": "Domestic",
    "commercial": "Commercial",
    "max_demand": "Maximum demand",
    "unmetered": "Unmetered load",
    "street_lights": "Street lights",
    "major": "Major customer",
    "generator": "Generator",
}
CHARGES = {
    "fixed": "Fixed charge",
    "transmission": "Transmission charge",
    "zone": "Zone charge",
    "winter_day": "Winter day energy",
    "summer_day": "Summer day energy",
    "max_demand": "Maximum demand charge",
}
Group = Annotated[str, Choices(GROUPS)]
PowerFactor = Annotated[Number, between("0.1", 1)]


class GroupRate(Model):
    """A price, or the revenue and quantity from which it is derived."""

    group: Group = field("Group")
    charge: Annotated[str, Choices(CHARGES)] = field("Charge")
    revenue: Number | None = field("Revenue", "$ a year", default=None)
    quantity: Positive | None = field("Quantity", "kVA, kVA·km or kWh", default=None)
    rate: Number | None = field(
        "Or the rate",
        "$ a unit",
        hint="A published price, in dollars, in place of revenue and quantity.",
        default=None,
    )

    @model_validator(mode="after")
    def _one_way(self) -> Self:
        filled = [value is not None for value in (self.revenue, self.quantity, self.rate)]
        if filled not in ([True, True, False], [False, False, True]):
            raise ValueError("give either the revenue and the quantity, or the rate alone.")
        return self


class LineTable(Table):
    operator: Literal["otago"] = field("Operator")
    day_start: ClockTime = field("Day starts")
    day_end: ClockTime = field("Day ends")
    winter_months: Months = field("Winter months")
    minimum_kva: Amount = field("Least capacity rating", "kVA")
    unmetered_kva: Positive = field("Rating of an unmetered load", "kVA")
    zone_free_km: Amount = field("Distance that the fixed charge covers", "km")
    max_demand_above_kva: Amount = field("Maximum demand group: demand above", "kVA")
    power_factor: PowerFactor = field("Default power factor")
    rates: tuple[GroupRate, ...] = field("Rates")

    @field_validator("rates")
    @classmethod
    def _each_once(cls, rates: tuple[GroupRate, ...]) -> tuple[GroupRate, ...]:
        for (group, charge), count in Counter((row.group, row.charge) for row in rates).items():
            if count > 1:
                raise ValueError(f"{GROUPS[group]}, {CHARGES[charge]} is there twice. Remove one.")
        return rates

    def charge_labels(self) -> dict[str, str]:
        return CHARGES

    def scaled_rates(self, factor: Factors) -> dict[str, Any]:
        rows = [row.model_dump() for row in self.rates]
        for row in rows:
            row["revenue" if row["rate"] is None else "rate"] *= factor(row["charge"])
        return {"rates": rows}
