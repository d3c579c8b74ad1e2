"""The capacity that a site on a rate card has agreed or booked."""

from collections.abc import Iterator

from tariffs.operators.adjustables import Capacity
from tariffs.operators.advice import Adviser
from tariffs.operators.rate_card.site import CardSite
from tariffs.operators.rate_card.table import RateCard


class CardAdviser(Adviser[CardSite, RateCard]):
    def adjustables(self) -> Iterator[Capacity]:
        capacity = self.mic()
        if booked_kwh := self.site.booked_kwh:
            name = "booked capacity"
            capacity = Capacity("booked_kwh", "kWh a day", booked_kwh, code="booked_kwh", name=name)
        if capacity:
            yield capacity._replace(excess_codes=[row.code for row in self.table.excess_charges])
