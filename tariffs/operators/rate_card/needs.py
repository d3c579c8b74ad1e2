"""Which of a site's figures some tables are priced on, so that a form asks for no others."""

from collections.abc import Iterable
from typing import NamedTuple

from tariffs.hours import is_whole_days
from tariffs.operators.bgn import GasTable
from tariffs.operators.esbng import TransmissionTable
from tariffs.operators.rate_card.plan import plan_of
from tariffs.operators.rate_card.rows import ENERGY_UNITS
from tariffs.operators.rate_card.table import RateCard
from tariffs.operators.tables import Table


class Needs(NamedTuple):
    capacity: bool = False
    peak: bool = False
    day_and_night: bool = False
    power_factor: bool = False
    excess_energy: bool = False
    voltage: bool = False


def needs_of(tables: Iterable[Table]) -> Needs:
    return Needs(*map(any, zip(*map(_needs, tables), strict=True)))


def _needs(table: Table) -> Needs:
    if isinstance(table, TransmissionTable):
        return Needs(capacity=True, peak=True, day_and_night=True, voltage=True)
    if not isinstance(table, RateCard):
        return Needs(peak=isinstance(table, GasTable))
    plan = plan_of(table)
    hours = [item.hours for item in plan.energy] + [item.hours for item in plan.blocks]
    return Needs(
        capacity=plan.needs_capacity,
        peak=plan.needs_peak,
        day_and_night=not all(is_whole_days(slots) for pieces in hours for slots, _ in pieces),
        power_factor=plan.needs_capacity or "kVA" in plan.units,
        excess_energy=any(item.row.unit in ENERGY_UNITS for item in plan.excess),
    )
