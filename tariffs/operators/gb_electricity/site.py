"""A British electricity customer's figures."""

from typing import Annotated

from pydantic import AfterValidator

from tariffs.errors import InputError
from tariffs.fields import Amount, Number, PowerFactor, Text, between, field
from tariffs.operators.gb_electricity.groups import GROUP_CHOICES, VOLTAGE_CHOICES
from tariffs.operators.gb_electricity.mpan import Mpan, parse_mpan
from tariffs.operators.gb_electricity.regions import REGION_CHOICES, REGIONS, Region
from tariffs.operators.sites import Site, whole_meter_number
from tariffs.usage.fields import ElectricityUse, ImportCapacity


def _valid_mpan(text: str) -> str:
    parse_mpan(whole_meter_number(text))
    return text


class BritishSite(ElectricityUse, ImportCapacity, Site):
    meter_number: Annotated[Text, AfterValidator(_valid_mpan)] = field(
        "MPAN",
        hint="The supply number on the bill. Its bottom line, of 13 digits, gives the region. "
        "With the top line before it, it may give the tariff too.",
        default="",
    )
    region: Annotated[str, REGION_CHOICES] | None = field(
        "Region", hint="Left open, the MPAN gives it.", default=None
    )
    voltage: Annotated[str, VOLTAGE_CHOICES] | None = field(
        "Voltage",
        hint="Where the meter is connected. Most sites are at low voltage, which is 230 or 400 V. "
        "Extra-high voltage, from 22 kV, is not priced here.",
        default=None,
    )
    tariff_group: Annotated[str, GROUP_CHOICES] | None = field(
        "Distribution tariff",
        hint="The tariff and band that the distributor assigned. Left open, they are worked out.",
        default=None,
    )
    max_demand_kva: Amount | None = field(
        "Peak demand", "kVA", hint="The highest maximum demand on a year's bills.", default=None
    )
    power_factor: PowerFactor | None = field(
        "Power factor",
        hint="It takes the place of reactive readings. With neither, it is 0.95.",
        default=None,
    )
    triad_kw: Amount | None = field(
        "Triad demand",
        "kW",
        hint="The mean demand in winter's three national peaks. Left empty, it is estimated.",
        default=None,
    )
    loss_factor: Annotated[Number, between("0.9", "1.3")] | None = field(
        "Line loss factor",
        hint="At winter's peak, such as 1.06. It multiplies the zonal transmission charge.",
        default=None,
    )

    @property
    def mpan(self) -> Mpan | None:
        return parse_mpan(self.meter_number) if self.meter_number else None

    @property
    def in_region(self) -> Region:
        if self.region:
            return REGIONS[self.region]
        if (mpan := self.mpan) is None:
            raise self.needs("meter_number", "Type it, or choose the region.")
        if mpan.region is None:
            raise InputError(
                f"An MPAN that starts with {mpan.distributor} is on an independent network, and "
                "gives no region. Choose the region that the site is in.",
                "region",
            )
        return mpan.region
