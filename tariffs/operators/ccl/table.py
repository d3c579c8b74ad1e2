"""A year's main rates of the Levy."""

from typing import Any, Literal

from tariffs.fields import Amount, Percent, Text, field
from tariffs.operators.tables import Factors, Table

LABEL = "Climate Change Levy"


class LevyRates(Table):
    operator: Literal["ccl"] = field("Operator")
    electricity_rate: Amount = field("Levy on electricity", "p/kWh")
    gas_rate: Amount = field("Levy on gas", "p/kWh")
    electricity_discount: Percent = field("Agreement discount on electricity", "%")
    gas_discount: Percent = field("Agreement discount on gas", "%")
    electricity_small_kwh: Amount | None = field(
        "Small electricity supply, up to", "kWh a year", default=None
    )
    gas_small_kwh: Amount | None = field("Small gas supply, up to", "kWh a year", default=None)
    caveat: Text = field("Caveat", hint="Shown to you, and not to the customer.", default="")

    def charge_labels(self) -> dict[str, str]:
        return {"ccl": LABEL}

    def scaled_rates(self, factor: Factors) -> dict[str, Any]:
        rates = {"electricity_rate": self.electricity_rate, "gas_rate": self.gas_rate}
        return {name: rate * factor("ccl") for name, rate in rates.items()}
