"""A British gas customer's figures."""

from tariffs.fields import Positive, Text, field
from tariffs.operators.gb_gas.table import Code
from tariffs.operators.sites import Site
from tariffs.usage.fields import GasUse


class GasSupplyPoint(GasUse, Site):
    exit_zone: Code | None = field(
        "Exit zone",
        hint="Such as NW1. It is on most business gas bills, and it gives the network.",
        default=None,
    )
    postcode: Text = field(
        "Postcode",
        hint="Gives the exit zone, once the networks' charge calculator has been imported.",
        default="",
    )
    mdq_kwh: Positive | None = field(
        "Peak day, SOQ",
        "kWh",
        hint="The registered supply offtake quantity. Left empty, it is estimated.",
        default=None,
    )
    monthly_read: bool = field(
        "Meter read monthly",
        hint="Raises the fixed charge of a site of 73,201 to 293,000 kWh a year.",
        default=False,
    )
