"""Rate cards as the rest of Gridquote sees them. Each card has its own network and fuel."""

from typing import TYPE_CHECKING

from tariffs.display import listed, shortened
from tariffs.errors import InputError
from tariffs.fields import folded
from tariffs.formulas import Input
from tariffs.inputs import typed
from tariffs.metering.options import Fuel
from tariffs.operators.base import Needs, Operator
from tariffs.operators.rate_card.advice import CardAdviser
from tariffs.operators.rate_card.rows import ENERGY_UNITS
from tariffs.operators.rate_card.rules import hours_on, named_hours, rate_doubts, rules_of
from tariffs.operators.rate_card.site import CardSite
from tariffs.operators.rate_card.table import RateCard
from tariffs.operators.results import Pricing
from tariffs.rules.basis import Basis, lines_of
from tariffs.rules.demand import DemandRule, ExcessRule
from tariffs.rules.energy import BlockRule, EnergyRule
from tariffs.rules.standing import CapacityRule
from tariffs.usage.base import Part, SupplyPoint, Usage
from tariffs.usage.days import BilledDays
from tariffs.usage.levels import Level

if TYPE_CHECKING:
    from tariffs.metering.profile import MeterData


class RateCards(Operator[CardSite, RateCard]):
    site_model = CardSite
    table_models = (RateCard,)
    adviser = CardAdviser
    guest_fields = ("booked_kwh", "power_factor")

    def price(self, site: CardSite, table: RateCard, usage: Usage, days: BilledDays) -> Pricing:
        power_factor = typed(site, "power_factor") or table.figure("power_factor", "power factor")
        basis = Basis(
            usage,
            days,
            table.network,
            power_factor,
            has_own_factor=site.power_factor is not None,
            # A network that bills reactive energy meters it, and so meters kVA too.
            measures_kva=bool(table.reactive_charges),
        )
        lines = lines_of(rules_of(table), basis)
        if _has_holidays_of_another_year(table, usage, days):
            basis.assume("holiday_dates", "holidays are taken to keep their dates each year", "")
        return Pricing(lines, [*rate_doubts(table), *basis.findings()], table.network, basis.load())

    def usage(
        self, site: CardSite, table: RateCard, point: SupplyPoint, meter: "MeterData | None"
    ) -> Usage:
        if site.by_hours and meter is None:
            point = point._replace(parts=_by_hours(site, table))
        return super().usage(site, table, point, meter)

    def guest_fields_for(self, table: RateCard) -> tuple[str, ...]:
        needs = self.needs(table)
        if table.fuel == "gas":
            return ("booked_kwh",) if needs.capacity else ()
        return ("power_factor",) if needs.power_factor else ()

    def fuel_of(self, table: RateCard) -> Fuel:
        return table.fuel

    def pays_for(self, table: RateCard) -> str:
        return table.service

    def network_name(self, table: RateCard) -> str:
        return table.network

    def table_name(self, table: RateCard, name: str) -> str:
        return name

    def needs(self, table: RateCard) -> Needs:
        rules = rules_of(table)
        floors = any(isinstance(rule, DemandRule) and rule.floor for rule in rules)
        capacity = floors or any(isinstance(rule, CapacityRule | ExcessRule) for rule in rules)
        on_energy = [rule for rule in rules if isinstance(rule, EnergyRule | BlockRule)]
        return Needs(
            capacity=capacity,
            peak=any(isinstance(r, DemandRule | ExcessRule) or r.unit == "kVAr" for r in rules),
            day_and_night=any(hours.tells_hours for rule in on_energy for hours, _ in rule.hours),
            power_factor=capacity or any(rule.unit.startswith("kVA") for rule in rules),
            excess_energy=any(isinstance(r, ExcessRule) and r.unit in ENERGY_UNITS for r in rules),
        )


def _has_holidays_of_another_year(card: RateCard, usage: Usage, days: BilledDays) -> bool:
    listed_in = {(row.date.month, row.date.day): row.date.year for row in card.holidays}
    own = (span for month in days.months if listed_in for span in usage.own_days(month))
    return any(
        month == span.first.month and year != span.first.year
        for span in own
        for (month, _), year in listed_in.items()
    )


def _by_hours(site: CardSite, card: RateCard) -> list[Part]:
    hours = named_hours(card)
    left = {folded(name): name for name in hours}
    parts = []
    for index, row in enumerate(site.by_hours):
        name = left.pop(folded(row.window), None)
        if name is None:
            remedy = f"Give one row each for {listed([*hours])}." if hours else "Remove the rows."
            raise InputError(
                f"“{shortened(row.window)}” is given twice, or is not among the hours of "
                f"{card.tariff}. {remedy}",
                f"by_hours.{index}.window",
            )
        kwh = Input(row.annual_kwh, f"Annual energy, {name}", "kWh")
        parts.append(Part(hours_on(card, hours[name]), Level(kwh, "kWh")))
    if left:
        text = f"The energy for {listed([*left.values()])} is needed. Type it, or 0 for none."
        raise InputError(text, "by_hours", missing=True)
    return parts


OPERATOR = RateCards
