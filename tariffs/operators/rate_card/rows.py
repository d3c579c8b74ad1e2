"""The rows of a rate card: one kind for each kind of charge."""

from decimal import Decimal
from typing import Annotated, Self

from pydantic import model_validator

from tariffs.charges import code_of
from tariffs.fields import (
    Amount,
    Choices,
    Day,
    Model,
    Number,
    Percent,
    Positive,
    Text,
    Whole,
    between,
    field,
)
from tariffs.hours import Months
from tariffs.rules.windows import RateIn, WindowRow

PERIODS = {"day": "Day", "month": "Month", "year": "Year"}
ENERGY_UNITS = {"kWh": "kWh", "MWh": "MWh"}
POWER_UNITS = {"kVA": "kVA", "kW": "kW", "MW": "MW"}
PEAK_DAY_UNITS = {"peak-day kWh": "Peak-day kWh", "peak-day MWh": "Peak-day MWh"}
CAPACITY_UNITS = POWER_UNITS | PEAK_DAY_UNITS
REACTIVE_MEASURES = {
    "month": "kVArh, over the month",
    "half_hour": "kVArh, each half-hour",
    "peak": "kVAr, month's highest",
}

Period = Annotated[str, Choices(PERIODS)]
ShortPeriod = Annotated[str, Choices({"day": "Day", "month": "Month"})]
CapacityUnit = Annotated[str, Choices(CAPACITY_UNITS)]
_SAME_UNIT = "In the unit of the rate."


class Named(Model):
    label: Text = field("Charge", hint="As on the quote. Rows with one name make up one charge.")

    @property
    def code(self) -> str:
        return code_of(self.label)


class Rated(Model):
    rate: Number = field("Rate", hint="Zero for what is free. A negative rate is a credit.")
    rate_in: RateIn = field(
        "Rate is in", hint="Type the rate as it is printed, and say which here.", default="whole"
    )


class Cited(Model):
    clause: Text = field("Clause", hint="Where the source sets this figure.", default="")


class Lossy(Model):
    before_losses: bool = field(
        "Before losses",
        hint="Charged on what the meter shows, without the card's loss factors.",
        default=False,
    )


class _PerEnergy(Rated):
    unit: Annotated[str, Choices(ENERGY_UNITS)] = field("Per", default="kWh")


class _Fixed(Rated):
    per: Period = field("Each")


class _Capacity(Rated):
    unit: CapacityUnit = field("Per")
    per: Period = field("Each")
    least: Amount | None = field("Least billed", hint=_SAME_UNIT, default=None)
    excess_multiple: Positive | None = field(
        "Excess at",
        "× rate",
        hint="The month's peak less the capacity is charged at so many times this rate.",
        default=None,
    )
    flat_below: Positive | None = field(
        "Flat below",
        hint="A smaller capacity pays the flat rate. From this one up, all of it pays the rate.",
        default=None,
    )
    flat_rate: Number | None = field(
        "Flat rate", hint="For the site, in the same money and period as the rate.", default=None
    )

    @model_validator(mode="after")
    def _flat_is_whole(self) -> Self:
        if (self.flat_below is None) != (self.flat_rate is None):
            raise ValueError("“Flat below” and “Flat rate” go together. Fill in both, or neither.")
        return self


class _Block(Model):
    months: Months = field("Months", hint="“all”, or such as Nov-Feb.", default="all")
    above_kwh: Amount = field("Energy above", "kWh", default=Decimal(0))
    up_to_kwh: Positive | None = field(
        "Up to", "kWh", hint="Empty for the last block.", default=None
    )
    per: Period = field(
        "In each",
        hint="A block for each day is multiplied by the days of the month.",
        default="month",
    )


class _Demand(Rated):
    unit: CapacityUnit = field("Per")
    per: ShortPeriod = field("Each", default="month")
    least: Amount | None = field("Least billed", hint=_SAME_UNIT, default=None)
    floor_percent: Percent | None = field(
        "Floor", "%", hint="No less than this share of the site's capacity.", default=None
    )
    ratchet_percent: Percent | None = field(
        "Ratchet", "%", hint="No less than this share of the highest earlier month.", default=None
    )
    ratchet_months: Annotated[Whole, between(1, 60)] = field(
        "Ratchet looks back", "months", default=11
    )


class _Excess(Rated):
    unit: Annotated[str, Choices(CAPACITY_UNITS | ENERGY_UNITS)] = field(
        "Per",
        hint="kWh and MWh charge all energy above the capacity; the others, the month's peak.",
    )
    per: ShortPeriod = field("Each", hint="Not used with kWh and MWh.", default="month")


class _Reactive(Rated):
    measure: Annotated[str, Choices(REACTIVE_MEASURES)] = field("Per")
    free_percent: Percent = field(
        "Free up to",
        "%",
        hint="Of the kWh or kW. A third is 33.333, and a power factor of 0.95 is 32.87.",
    )

    @property
    def unit(self) -> str:
        return "kVAr" if self.measure == "peak" else "kVArh"

    @property
    def per(self) -> str:
        return "month" if self.measure == "peak" else "day"


class _Factor(Model):
    factor: Annotated[Number, between("0.5", 2)] = field("Loss factor", hint="Such as 1.043.")


# A row's columns come in the reverse order of its bases.
class FixedCharge(Cited, _Fixed, Named):
    """So much a day, a month or a year."""


class CapacityCharge(Cited, _Capacity, Named):
    """On the capacity that the site has agreed or booked."""

    @property
    def excess_code(self) -> str:
        return f"{self.code}_excess"


class EnergyRate(Cited, Lossy, _PerEnergy, WindowRow, Named):
    """On the energy used in some hours."""


class BlockRate(Cited, Lossy, _PerEnergy, _Block, Named):
    """On the part of a period's energy that lies between two edges."""


class DemandRate(Cited, Lossy, _Demand, WindowRow, Named):
    """On each month's highest half-hour (for gas, day) in some hours."""


class ExcessCharge(Cited, _Excess, Named):
    """On what is drawn above the site's capacity."""


class ReactiveCharge(Cited, _Reactive, Named):
    """On reactive energy or power above a share of the active."""


class Holiday(Model):
    """A day that has Sunday's hours."""

    date: Day = field("Date")
    name: Text = field("Holiday", default="")


class LossFactor(Cited, _Factor, WindowRow):
    """Multiplies the energy and demand of some hours."""


ChargeRow = (
    FixedCharge
    | CapacityCharge
    | EnergyRate
    | BlockRate
    | DemandRate
    | ExcessCharge
    | ReactiveCharge
)
