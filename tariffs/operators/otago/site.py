"""An Otago Power customer's figures."""

from datetime import date
from typing import Annotated

from tariffs.fields import Amount, Positive, PowerFactor, Whole, between, field
from tariffs.inputs import typed
from tariffs.operators.otago.table import Group
from tariffs.operators.sites import Site
from tariffs.operators.tables import Table
from tariffs.usage.fields import ElectricityUse
from tariffs.usage.levels import CapacitySteps, Level


class LineSite(ElectricityUse, Site):
    usual_fields = {"peak_kw": "max_demand_kva", "mic_kva": "kva"}
    own_energy_fields = ("winter_day_kwh", "summer_day_kwh", "night_kwh")

    group: Group = field(
        "Customer group",
        hint="Maximum demand is for large commercial sites with time-of-use metering. "
        "Major customers are supplied at 11 kV or more.",
    )
    kva: Positive | None = field(
        "Capacity",
        "kVA",
        hint="The assessed capacity of the connection; for street lights, the connected kW. "
        "Leave it empty for a single-phase home.",
        default=None,
    )
    loads: Annotated[Whole, between(1, 1_000_000)] | None = field(
        "Number of loads", hint="Unmetered loads, such as roadside cabinets.", default=None
    )
    km: Amount | None = field(
        "Distance", "km", hint="In a straight line from the zone substation.", default=None
    )
    winter_day_kwh: Amount | None = field(
        "Winter day energy", "kWh", hint="Used by day in the winter months.", default=None
    )
    summer_day_kwh: Amount | None = field(
        "Summer day energy", "kWh", hint="Used by day in the other months.", default=None
    )
    night_kwh: Amount | None = field(
        "Night energy",
        "kWh",
        hint="Free of line charges. It counts for your own charges and the average price.",
        default=None,
    )
    max_demand_kva: Amount | None = field(
        "Maximum demand",
        "kVA",
        hint="The highest half-hour of the year. For a generator, of its export or its use.",
        default=None,
    )
    power_factor: PowerFactor | None = field(
        "Power factor",
        hint="Turns the meter's kW into kVA. Leave it empty for the tariff's default.",
        default=None,
    )
    negotiated_kva: Positive | None = field(
        "Negotiated capacity",
        "kVA",
        hint="A capacity agreed with Otago Power in place of the assessed one.",
        default=None,
    )
    penalty_rate: Amount | None = field(
        "Penalty rate",
        "$/kVA a year",
        hint="Paid on demand above the negotiated capacity. None is published: ask Otago Power.",
        default=None,
    )
    own_assets: Amount | None = field(
        "Own assets",
        "$",
        hint="The book value of the assets that supply this site alone. Fill it in to price a "
        "major customer or generator individually, on a table made in the pricing model.",
        default=None,
    )
    corporate_cap: Amount | None = field(
        "Corporate services cap",
        "$ a year",
        hint="Only for the network's largest customer: the cap that the pricing model sets.",
        default=None,
    )
    export_kwh: Amount | None = field(
        "Energy exported", "kWh", hint="By a generator, in the whole year.", default=None
    )
    export_winter_day_kwh: Amount | None = field(
        "Winter day export",
        "kWh",
        hint="The part of the export that falls by day in the winter months.",
        default=None,
    )
    export_at_peak_kva: Amount | None = field(
        "Export at the network's peak",
        "kVA",
        hint="By how much the generator lowers the demand that Transpower charges for.",
        default=None,
    )

    def capacity_steps(self, table: Table) -> CapacitySteps:
        kva = typed(self, "negotiated_kva") or typed(self, "kva")
        return [(date.min, Level(kva, "kVA"))] if kva else []
