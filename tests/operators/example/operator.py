"""A made-up operator, built as "Add an operator" in docs/architecture.md says."""

from typing import Annotated, Literal

from tariffs.charges import Charge
from tariffs.fields import Amount, Choices, PowerFactor, describe, field
from tariffs.operators.base import Operator, customers
from tariffs.operators.results import Pricing
from tariffs.operators.sites import Site
from tariffs.operators.tables import Table
from tariffs.rules.basis import Basis, lines_of
from tariffs.rules.energy import EnergyRule
from tariffs.rules.standing import CapacityRule, FixedRule
from tariffs.usage.fields import ElectricityUse, ImportCapacity

RATES = ("town", "country", "capacity", "by_day")


class IslandSite(ElectricityUse, ImportCapacity, Site):
    district: Annotated[str, Choices({"town": "Town", "country": "Country"})] = field("District")


class IslandTable(Table):
    operator: Literal["island"] = field("Operator")
    town: Amount = field("Town standing charge", "€/day")
    country: Amount = field("Country standing charge", "€/day")
    capacity: Amount = field("Capacity charge", "€/kVA/month")
    by_day: Amount = field("Day energy charge", "€/kWh")
    power_factor: PowerFactor = field("kW per kVA")

    def charge_labels(self):
        return {name: describe(IslandTable)[name].label for name in RATES}

    def scaled_rates(self, factor):
        return {name: getattr(self, name) * factor(name) for name in RATES}


class Island(Operator[IslandSite, IslandTable]):
    site_model = IslandSite
    table_models = (IslandTable,)
    list_columns = ("district", "mic_kva", "annual_kwh", "day_percent")
    guest_fields = ("district",)
    typical_customers = customers(
        ("district", "mic_kva", "annual_kwh", "day_percent", "peak_kw"),
        ("Hotel", "town", "400", "600000", "70", "190"),
    )

    def price(self, site, table, usage, days):
        def charged(name, unit, code=""):
            rate = table.figure(name, "Schedule 1")
            label = "Standing charge" if code else rate.label
            return Charge(code or name, label, unit, rate.unit, rate.source), rate

        rules = [
            FixedRule(*charged(site.district, "days", "standing"), per="day"),
            CapacityRule(*charged("capacity", "kVA"), unit="kVA", per="month"),
            EnergyRule(*charged("by_day", "kWh"), hours=((table.day_hours, None),)),
        ]
        basis = Basis(usage, days, self.name, table.figure("power_factor", "Schedule 2"))
        return Pricing(lines_of(rules, basis), list(basis.findings()), self.name, basis.load())


OPERATOR = Island
