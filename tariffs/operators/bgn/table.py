"""A gas year's distribution tariff."""

from decimal import Decimal
from typing import Any, Literal

from pydantic import field_validator

from tariffs.display import number
from tariffs.fields import Amount, Model, Number, Positive, field
from tariffs.operators.tables import Factors, Table


class Band(Model):
    """Each rate is `a - b ln(MDQ)`, with the MDQ in MWh."""

    above_mwh: Amount = field("Annual quantity above", "MWh")
    up_to_mwh: Positive | None = field(
        "Up to and including", "MWh", hint="Empty for the last band.", default=None
    )
    capacity_a: Amount = field("Capacity a", "c/peak-day kWh")
    capacity_b: Number = field("Capacity b", "× ln MDQ", default=Decimal(0))
    commodity_a: Amount = field("Commodity a", "c/kWh")
    commodity_b: Number = field("Commodity b", "× ln MDQ", default=Decimal(0))

    @property
    def extent(self) -> str:
        above = f"above {number(self.above_mwh)}" if self.above_mwh else ""
        up_to = f"up to {number(self.up_to_mwh)}" if self.up_to_mwh else ""
        return f"{' and '.join(filter(None, (above, up_to))) or 'any'} MWh"


class GasTable(Table):
    operator: Literal["bgn"] = field("Operator")
    bands: tuple[Band, ...] = field("Bands")

    @field_validator("bands")
    @classmethod
    def _bands_meet(cls, bands: tuple[Band, ...]) -> tuple[Band, ...]:
        edge: Decimal | None = Decimal(0)
        for position, band in enumerate(bands, 1):
            if edge is None:
                raise ValueError(f"band {position - 1} has no upper edge. Give it one.")
            if band.above_mwh != edge:
                fault = "a hole" if band.above_mwh > edge else "an overlap"
                raise ValueError(
                    f"there is {fault} before band {position}. Start it at {number(edge)} MWh."
                )
            if band.up_to_mwh is not None and band.up_to_mwh <= edge:
                raise ValueError(f"band {position} ends before it starts. Correct its edges.")
            edge = band.up_to_mwh
        if edge is not None:
            raise ValueError(
                f"there is a hole above {number(edge)} MWh. End with a band that has no upper edge."
            )
        return bands

    def band_number(self, aq_mwh: Decimal) -> int:
        """Counted from 1. An upper edge belongs to the lower band."""
        return max(1, sum(aq_mwh > band.above_mwh for band in self.bands))

    def charge_labels(self) -> dict[str, str]:
        return {"capacity": "Capacity charge", "commodity": "Commodity charge"}

    def scaled_rates(self, factor: Factors) -> dict[str, Any]:
        bands = [band.model_dump() for band in self.bands]
        for band in bands:
            for code in self.charge_labels():
                band[f"{code}_a"] *= factor(code)
                band[f"{code}_b"] *= factor(code)
        return {"bands": bands}
