"""Rate cards as the rest of Gridquote sees them. Each card has its own network and fuel."""

from typing import Any

from tariffs.hours import is_whole_days
from tariffs.metering.options import Fuel
from tariffs.operators.base import Needs, Operator
from tariffs.operators.rate_card.plan import plan_of
from tariffs.operators.rate_card.pricing import price
from tariffs.operators.rate_card.rows import ENERGY_UNITS
from tariffs.operators.rate_card.site import CardSite
from tariffs.operators.rate_card.table import RateCard
from tariffs.operators.results import Pricing
from tariffs.periods import Span


class RateCards(Operator[CardSite, RateCard]):
    site_model = CardSite
    table_models = (RateCard,)

    def price(self, site: CardSite, table: RateCard, meter: Any, term: Span | None) -> Pricing:
        return price(site, table, meter, term)

    def fuel_of(self, table: RateCard) -> Fuel:
        return table.fuel

    def pays_for(self, table: RateCard) -> str:
        return table.service

    def network_name(self, table: RateCard) -> str:
        return table.network

    def table_name(self, table: RateCard, name: str) -> str:
        return name

    def needs(self, table: RateCard) -> Needs:
        plan = plan_of(table)
        hours = [item.hours for item in plan.energy] + [item.hours for item in plan.blocks]
        return Needs(
            capacity=plan.needs_capacity,
            peak=plan.needs_peak,
            day_and_night=not all(is_whole_days(slots) for pieces in hours for slots, _ in pieces),
            power_factor=plan.needs_capacity or "kVA" in plan.units,
            excess_energy=any(item.row.unit in ENERGY_UNITS for item in plan.excess),
        )


OPERATOR = RateCards
