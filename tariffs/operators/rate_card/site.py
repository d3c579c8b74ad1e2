"""A customer's figures on a rate card, of either fuel."""

from datetime import date

from tariffs.fields import Amount, Model, Positive, PowerFactor, Text, field
from tariffs.operators.sites import Site
from tariffs.operators.tables import Table
from tariffs.usage.fields import MICS, ElectricityUse, GasUse, ImportCapacity
from tariffs.usage.levels import PEAK_DAY_KWH, CapacitySteps, typed_level


class WindowUse(Model):
    window: Text = field("Hours", hint="As the card names them, such as Peak.")
    annual_kwh: Amount = field("Energy in a year", "kWh")


class CardSite(GasUse, ElectricityUse, ImportCapacity, Site):
    own_energy_fields = ("by_hours",)
    passed_over = ("voltage", "quarter_hourly_meter")

    tariff: Text | None = field("Rate card", hint="The card of rates to use.", default=None)
    by_hours: tuple[WindowUse, ...] = field("Energy by the card's hours", default=())
    power_factor: PowerFactor | None = field(
        "Power factor", hint="Turns kW into kVA. Leave it empty for the card's.", default=None
    )
    booked_kwh: Positive | None = field(
        "Booked capacity",
        "kWh",
        hint="The gas a day that the site has booked. Left empty, it is the peak day.",
        default=None,
    )

    def capacity_steps(self, table: Table) -> CapacitySteps:
        level = typed_level(self, MICS) or typed_level(self, {"booked_kwh": PEAK_DAY_KWH})
        return [(date.min, level)] if level else []
