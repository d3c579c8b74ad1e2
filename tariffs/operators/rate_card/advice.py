"""The capacity that a site on a rate card has agreed or booked."""

from collections.abc import Iterator

from tariffs.formulas import Constant
from tariffs.operators.adjustables import Capacity
from tariffs.operators.advice import Adviser
from tariffs.operators.rate_card.site import CardSite
from tariffs.operators.rate_card.table import RateCard
from tariffs.usage.levels import PEAK_DAY_KWH, Level


class CardAdviser(Adviser[CardSite, RateCard]):
    def adjustables(self) -> Iterator[Capacity]:
        capacity = self.mic()
        if booked_kwh := self.site.booked_kwh:
            name = "booked capacity"
            capacity = Capacity("booked_kwh", "kWh a day", booked_kwh, code="booked_kwh", name=name)
        if not capacity:
            return
        rows, factor = self.table.capacity_charges, Constant(self.power_factor)
        edges = (Level(Constant(row.flat_below), row.unit) for row in rows if row.flat_below)
        unit = PEAK_DAY_KWH if booked_kwh else capacity.unit
        yield capacity._replace(
            edges=[edge.to(unit, factor).value for edge in edges],
            excess_codes=[
                *(row.code for row in self.table.excess_charges),
                *(row.excess_code for row in rows if row.excess_multiple),
            ],
        )
