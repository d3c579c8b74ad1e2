"""A year of Otago Power's line charges."""

from collections import Counter
from decimal import Decimal
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, model_validator

from tariffs.fields import Amount, Choices, Model, Number, Positive, PowerFactor, field
from tariffs.hours import ClockTime, Months
from tariffs.operators.tables import ORIGINS, Factors, Table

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
INDIVIDUAL_GROUPS = ("major", "generator")
# Those that pay by their capacity, and for no less than the least rating.
RATED_GROUPS = ("domestic", "commercial", "max_demand")
Group = Annotated[str, Choices(GROUPS)]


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

    @property
    def dollars_a_unit(self) -> Decimal:
        if self.revenue is not None and self.quantity is not None:
            return self.revenue / self.quantity
        return self.rate or Decimal(0)


class IndividualRates(Model):
    """What the cost allocation comes to for each unit. It holds no customer's own figures."""

    shared_assets: Amount = field("Shared assets", "$/kVA of demand")
    maintenance: Amount = field("Maintenance", "% of assets")
    depreciation: Amount = field("Depreciation", "% of assets")
    interest: Amount = field("Interest", "% of assets")
    return_on_assets: Amount = field("Return on assets", "% of assets")
    buildings: Amount = field("Buildings and plant", "% of assets")
    corporate: Amount = field("Corporate services", "c/kWh")
    administration: Amount = field("Administration", "% of other charges")
    transmission: Amount = field("Fixed transmission", "$/kVA a year")
    grid_energy: Amount = field("Transpower's winter day rate", "c/kWh")
    grid_demand: Amount = field("Transpower's demand rate", "$/kVA a year")

    def scaled(self, factor: Factors) -> dict[str, Any]:
        """A book value and a share of other charges are no prices, so they stay."""
        rates = self.model_dump(exclude_none=True)
        for name in rates.keys() - {"shared_assets", "administration"}:
            is_transmission = name in ("transmission", "grid_energy", "grid_demand")
            rates[name] *= factor("transmission" if is_transmission else "fixed")
        return rates


def each_rate_once(rates: tuple[GroupRate, ...]) -> tuple[GroupRate, ...]:
    for (group, charge), count in Counter((row.group, row.charge) for row in rates).items():
        if count > 1:
            raise ValueError(f"{GROUPS[group]}, {CHARGES[charge]} is there twice. Remove one.")
    return rates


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
    rates: Annotated[tuple[GroupRate, ...], AfterValidator(each_rate_once)] = field("Rates")
    individual: IndividualRates | None = field(
        "Rates for major customers and generators",
        hint="The pricing model works these out.",
        default=None,
    )
    illustrative: bool = field(
        "Illustrative", hint="The rates rest on made-up asset values.", default=False
    )

    @property
    def title(self) -> str:
        if not self.illustrative:
            return super().title
        return f"{self.tariff} ({ORIGINS[self.origin].lower()}, illustrative)"

    def derived_rates(self) -> dict[str, Decimal]:
        return {f"rates.{n}.rate": row.dollars_a_unit for n, row in enumerate(self.rates)}

    def charge_labels(self) -> dict[str, str]:
        return CHARGES

    def scaled_rates(self, factor: Factors) -> dict[str, Any]:
        rows = [row.model_dump() for row in self.rates]
        for row in rows:
            row["revenue" if row["rate"] is None else "rate"] *= factor(row["charge"])
        return {"rates": rows, "individual": self.individual and self.individual.scaled(factor)}
