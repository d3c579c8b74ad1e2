"""A charging year's rates for all eight gas distribution networks."""

import re
from collections import Counter
from decimal import Decimal
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, model_validator

from tariffs.display import number, shortened
from tariffs.fields import (
    Amount,
    Choices,
    LoadFactor,
    Model,
    Number,
    Positive,
    Text,
    between,
    field,
)
from tariffs.operators.tables import Factors, Table

BANDED_CHARGES = {
    "ldz_commodity": "LDZ system commodity",
    "ldz_capacity": "LDZ system capacity",
    "customer_capacity": "LDZ customer capacity",
}
CHARGES = BANDED_CHARGES | {
    "customer_fixed": "LDZ customer fixed",
    "exit_capacity": "Exit capacity",
    "last_resort": "Supplier of last resort",
}
PER_PEAK_DAY = "p/peak-day kWh/day"


def zone_code(text: str) -> str:
    """The calculator itself writes one zone in two ways.

    >>> zone_code("sc01"), zone_code("WM 2")
    ('SC1', 'WM2')
    """
    return re.sub(r"[\s-]|(?<!\d)0+(?=\d)", "", text.upper())


Code = Annotated[Text, AfterValidator(zone_code)]


class Network(Model):
    network: Text = field("Network")
    company: Text = field("Company", default="")
    fixed: Amount = field("Fixed charge", "p/day", hint="Only the middle band pays it.")
    fixed_monthly_read: Amount = field("Fixed charge if read monthly", "p/day")
    last_resort: Number = field("Supplier of last resort", PER_PEAK_DAY, default=Decimal(0))


class BandedRate(Model):
    """One charge of one network, in pence. The top band's rate is `factor × SOQ ^ exponent`."""

    network: Text = field("Network")
    charge: Annotated[str, Choices(BANDED_CHARGES)] = field("Charge")
    small: Amount = field("Small sites", "p")
    middle: Amount = field("Middle band", "p")
    factor: Amount = field("Large sites: factor", "p")
    exponent: Annotated[Number, between(-1, 0)] = field("Power of the SOQ")
    minimum: Amount | None = field("Minimum rate", "p", default=None)


class ExitZone(Model):
    zone: Code = field("Exit zone")
    network: Text = field("Network")
    ldz: Code = field("LDZ", hint="The local distribution zone, which has its own load factors.")
    rate: Amount = field("Exit capacity", PER_PEAK_DAY)


class CategoryLoadFactor(Model):
    """What the networks assume for a business of some size whose peak day is not metered."""

    ldz: Code = field("LDZ")
    up_to_kwh: Positive = field("Annual quantity up to", "kWh")
    percent: LoadFactor = field("Load factor", "%")


class NetworkRates(Table):
    operator: Literal["gb_gas"] = field("Operator")
    small_up_to_kwh: Positive = field("Small sites: up to and including", "kWh a year")
    large_from_kwh: Positive = field("Large sites: from", "kWh a year")
    monthly_above_kwh: Positive = field("Always read monthly above", "kWh a year")
    load_factor_year: Text = field("Year of the load factors", default="")
    networks: tuple[Network, ...] = field("Networks")
    rates: tuple[BandedRate, ...] = field("Rates by band")
    zones: tuple[ExitZone, ...] = field("Exit zones")
    load_factors: tuple[CategoryLoadFactor, ...] = field("Load factors", default=())

    @model_validator(mode="after")
    def _every_rate_once(self) -> Self:
        if self.small_up_to_kwh >= self.large_from_kwh:
            raise ValueError("large sites start below the top of small ones. Correct the edges.")
        if not self.zones:
            raise ValueError("the table has no exit zones. Add at least one.")
        rows = Counter(
            [
                *(f"the network {each.network}" for each in self.networks),
                *(f"{CHARGES[each.charge]} for {each.network}" for each in self.rates),
                *(f"the exit zone {each.zone}" for each in self.zones),
                *(f"{each.ldz} up to {number(each.up_to_kwh)} kWh" for each in self.load_factors),
            ]
        )
        for twice in (row for row, count in rows.items() if count > 1):
            raise ValueError(f"{shortened(twice)} is there twice. Remove one row.")
        for network in dict.fromkeys(zone.network for zone in self.zones):
            charges = (f"{label} for {network}" for label in BANDED_CHARGES.values())
            for lacking in (row for row in (f"the network {network}", *charges) if row not in rows):
                raise ValueError(f"{shortened(lacking)} has no row. Add one.")
        return self

    def zone_named(self, code: str) -> ExitZone | None:
        return next((each for each in self.zones if each.zone == code), None)

    def network_of(self, zone: ExitZone) -> Network:
        return next(each for each in self.networks if each.network == zone.network)

    def rates_of(self, zone: ExitZone) -> list[BandedRate]:
        return [each for each in self.rates if each.network == zone.network]

    def categories_of(self, zone: ExitZone) -> list[CategoryLoadFactor]:
        """From the smallest sites to the largest."""
        in_zone = (each for each in self.load_factors if each.ldz == zone.ldz)
        return sorted(in_zone, key=lambda each: each.up_to_kwh)

    def charge_labels(self) -> dict[str, str]:
        return CHARGES

    def scaled_rates(self, factor: Factors) -> dict[str, Any]:
        def scaled(row: Model, code: str, *names: str) -> dict[str, Any]:
            values = ((name, getattr(row, name)) for name in names)
            return {name: value and value * factor(code) for name, value in values}

        return {
            "networks": [
                row.model_dump()
                | scaled(row, "customer_fixed", "fixed", "fixed_monthly_read")
                | scaled(row, "last_resort", "last_resort")
                for row in self.networks
            ],
            "rates": [
                row.model_dump() | scaled(row, row.charge, "small", "middle", "factor", "minimum")
                for row in self.rates
            ],
            "zones": [
                row.model_dump() | scaled(row, "exit_capacity", "rate") for row in self.zones
            ],
        }
