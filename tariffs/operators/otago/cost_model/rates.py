"""Step 5: the rates that recover the groups' requirements (Fixed Charges; Variable Charges)."""

from decimal import Decimal
from typing import NamedTuple

from tariffs.charges import NOTHING, Charge, ChargeLine, to_cents
from tariffs.display import money
from tariffs.errors import InputError
from tariffs.formulas import Constant
from tariffs.operators.otago.cost_model.allocation import (
    CURRENCY,
    Allocation,
    GroupShare,
    basis,
    total,
)
from tariffs.operators.otago.cost_model.apportioning import apportion
from tariffs.operators.otago.cost_model.inputs import LoadGroup, PricingModel
from tariffs.operators.otago.individual import CAPITAL_COSTS
from tariffs.operators.otago.table import CHARGES, GROUPS

_QUANTITIES = {
    "fixed": "kva",
    "transmission": "kva",
    "zone": "zone_kva_km",
    "winter_day": "winter_day_kwh",
    "summer_day": "summer_day_kwh",
    "max_demand": "max_demand_kva",
}


class SetRate(NamedTuple):
    """A group's rate for one charge, in dollars a unit and unrounded."""

    group: LoadGroup
    charge: str
    rate: Decimal
    is_held: bool = False

    @property
    def quantity(self) -> Decimal:
        return _quantity(self.group, self.charge)

    @property
    def revenue(self) -> Decimal:
        """The group's whole quantity, priced and rounded as a quote's line is."""
        charge = Charge(self.charge, "", "", "", "")
        return ChargeLine(charge, "", Constant(self.quantity), Constant(self.rate)).amount


def set_rates(allocation: Allocation) -> list[SetRate]:
    model, shares = allocation.model, allocation.groups
    standing = [_standing_rates(model, share) for share in shares]
    remainders = [
        share.requirement - total(rate.revenue for rate in rates)
        for share, rates in zip(shares, standing, strict=True)
    ]
    if model.fixed_rates == "held":
        _refuse_excess(total(remainders), "the groups'", "Lower them, or have them derived.")
        day_kwh = [group.winter_day_kwh + group.summer_day_kwh for group in model.groups]
        remainders = apportion(total(remainders), day_kwh)
    result = []
    for group, rates, remainder in zip(model.groups, standing, remainders, strict=True):
        whose = f"the {GROUPS[group.group].lower()} group's"
        _refuse_excess(remainder, whose, "Lower them, or have the energy rates averaged.")
        by_charge = {rate.charge: rate for rate in (*rates, *_energy_rates(group, remainder))}
        result += [by_charge[charge] for charge in CHARGES if charge in by_charge]
    return result


def _quantity(group: LoadGroup, charge: str) -> Decimal:
    quantity: Decimal = getattr(group, _QUANTITIES[charge])
    return quantity


def _recovering(group: LoadGroup, charge: str, revenue: Decimal) -> SetRate:
    return SetRate(group, charge, revenue / _quantity(group, charge))


def _standing_rates(model: PricingModel, share: GroupShare) -> list[SetRate]:
    """Derived, they recover all but variable transmission, as in the "initial derivation"."""
    group, costs = share.group, share.costs
    zone = _cost_of_distance(model, share)
    transmission = costs["transmission"] + costs["grid_energy"] + costs["grid_demand"]
    revenues = {
        "fixed": share.requirement - transmission - zone,
        "transmission": costs["transmission"],
    }
    if group.zone_kva_km:
        revenues["zone"] = zone
    if group.group == "max_demand":
        revenues["max_demand"] = costs["grid_demand"]
    rates = {charge: _recovering(group, charge, revenue) for charge, revenue in revenues.items()}
    if model.fixed_rates != "derived":
        for row in model.held_rates:
            if row.group == group.group:
                rates[row.charge] = SetRate(group, row.charge, row.dollars_a_unit, is_held=True)
    return list(rates.values())


def _cost_of_distance(model: PricingModel, share: GroupShare) -> Decimal:
    """The costs that follow the lines which a group has only for lying beyond the urban km."""
    if not share.capital_base:
        return NOTHING
    lines = total(share.assets.get(section, NOTHING) for section in ("lines_11kv", "lines_400v"))
    rural_lines = lines * share.group.zone_kva_km / basis(model, share.group, "lines_11kv")
    capital_costs = total(share.costs[code] for code in CAPITAL_COSTS)
    return to_cents(capital_costs * rural_lines / share.capital_base)


def _energy_rates(group: LoadGroup, remainder: Decimal) -> list[SetRate]:
    weights = [group.winter_ratio * group.winter_day_kwh, group.summer_day_kwh]
    winter, summer = apportion(remainder, weights)
    return [_recovering(group, "winter_day", winter), _recovering(group, "summer_day", summer)]


def _refuse_excess(remainder: Decimal, whose: str, remedy: str) -> None:
    if remainder < 0:
        raise InputError(
            f"The held rates bring in {money(-remainder, CURRENCY)} more than {whose} "
            f"requirement, so energy rates would be negative. {remedy}",
            "fixed_rates",
        )
