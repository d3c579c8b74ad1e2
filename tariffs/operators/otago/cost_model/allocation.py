"""Steps 1 to 4: from the revenue requirement to what each customer and group must pay."""

from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from tariffs.charges import NOTHING, to_cents
from tariffs.display import money
from tariffs.errors import InputError
from tariffs.formulas import Constant
from tariffs.operators.otago.cost_model.apportioning import apportion
from tariffs.operators.otago.cost_model.inputs import Customer, LoadGroup, PricingModel
from tariffs.operators.otago.individual import CAPITAL_COSTS, Figures, individual_lines
from tariffs.operators.otago.table import IndividualRates

CURRENCY = "NZD"
# Amounts by the code of the line that a quote shows for them.
Costs = dict[str, Decimal]


class CustomerShare(NamedTuple):
    customer: Customer
    shared_assets: Decimal
    costs: Costs

    @property
    def capital_base(self) -> Decimal:
        return self.customer.own_assets + self.shared_assets

    @property
    def requirement(self) -> Decimal:
        return total(self.costs.values())


class GroupShare(NamedTuple):
    """`assets` are by section of the network."""

    group: LoadGroup
    assets: dict[str, Decimal]
    costs: Costs

    @property
    def capital_base(self) -> Decimal:
        return total(self.assets.values())

    @property
    def requirement(self) -> Decimal:
        return total(self.costs.values())


class Drivers(NamedTuple):
    """The whole network's totals, by which its costs are shared."""

    assets: Decimal
    shared_assets: Decimal
    demand_kva: Decimal
    energy_kwh: Decimal
    winter_day_kwh: Decimal
    avoided_kwh: Decimal
    avoided_kva: Decimal


class Allocation(NamedTuple):
    model: PricingModel
    drivers: Drivers
    unit_rates: IndividualRates
    customers: list[CustomerShare]
    groups: list[GroupShare]


def total(amounts: Iterable[Decimal]) -> Decimal:
    return sum(amounts, NOTHING)


def allocate(model: PricingModel) -> Allocation:
    """The shares add up to the revenue requirement exactly."""
    model.check()
    drivers = _drivers(model)
    rates = _unit_rates(model, drivers)
    customers = [_customer_share(each, rates, model.cap_of(each)) for each in model.customers]
    assets = _group_assets(model, total(share.shared_assets for share in customers))
    costs = _group_costs(model, customers, [total(each.values()) for each in assets])
    groups = [GroupShare(*parts) for parts in zip(model.groups, assets, costs, strict=True)]
    return Allocation(model, drivers, rates, customers, groups)


def _drivers(model: PricingModel) -> Drivers:
    customers = model.customers
    everyone: list[Customer | LoadGroup] = [*customers, *model.groups]
    drivers = Drivers(
        total(row.value for row in model.assets) + total(c.own_assets for c in customers),
        total(row.shared for row in model.assets),
        total(each.max_demand_kva for each in everyone),
        total(each.used_kwh for each in everyone)
        + total(c.export_kwh or NOTHING for c in customers),
        total(each.winter_day_kwh for each in everyone),
        total(c.export_winter_day_kwh or NOTHING for c in customers),
        total(c.export_at_peak_kva or NOTHING for c in customers),
    )
    if drivers.avoided_kwh > drivers.winter_day_kwh:
        raise InputError(
            "The generators' winter day export is above the whole network's winter day use, so "
            "not all of it avoids transmission. Give only the part that does.",
            "customers",
        )
    return drivers


def _unit_rates(model: PricingModel, drivers: Drivers) -> IndividualRates:
    """Each cost over the network's total of what drives it (Major Customers)."""
    avoided = (
        drivers.avoided_kwh * model.grid_energy / 100 + drivers.avoided_kva * model.grid_demand
    )
    variable = (
        drivers.winter_day_kwh * model.grid_energy / 100
        + drivers.demand_kva * model.grid_demand
        - avoided
    )
    if variable > model.transmission:
        raise InputError(
            f"Transpower's two rates come to {money(variable, CURRENCY)}, which is more than the "
            "transmission charges. Lower the rates, or check the quantities.",
            "grid_energy",
        )
    # Administration is itself one of the "total charges paid"; sharing it by all the other
    # charges gives the same proportions without the circle.
    other_charges = model.requirement - model.administration + avoided
    # Not validated: these are worked out, and the limits on typed numbers do not apply.
    return IndividualRates.model_construct(
        shared_assets=drivers.shared_assets / drivers.demand_kva,
        corporate=(model.corporate - model.buildings) * 100 / drivers.energy_kwh,
        administration=model.administration * 100 / other_charges,
        transmission=(model.transmission - variable) / drivers.demand_kva,
        grid_energy=model.grid_energy,
        grid_demand=model.grid_demand,
        **{code: getattr(model, code) * 100 / drivers.assets for code in CAPITAL_COSTS},
    )


def _customer_share(
    customer: Customer, rates: IndividualRates, cap: Decimal | None
) -> CustomerShare:
    figures = Figures(
        Constant(customer.own_assets),
        Constant(customer.max_demand_kva),
        Constant(customer.used_kwh),
        Constant(customer.winter_day_kwh),
        customer.injection,
        None if cap is None else Constant(cap),
    )
    costs: Costs = {}
    for line in individual_lines(figures, lambda name: Constant(getattr(rates, name)), "", str):
        costs[line.charge.code] = costs.get(line.charge.code, NOTHING) + line.amount
    return CustomerShare(customer, to_cents(customer.max_demand_kva * rates.shared_assets), costs)


def basis(model: PricingModel, group: LoadGroup, section: str) -> Decimal:
    """What a section of the network is shared by (Cost Allocation to All Consumers)."""
    if section in ("lines_11kv", "lines_400v"):
        return group.kva * model.urban_km + group.zone_kva_km
    if section == "distribution_substations":
        urban_kva = group.kva - group.rural_kva
        return model.urban_weight * urban_kva + model.rural_weight * group.rural_kva
    return Decimal(group.customers) if section == "load_control" else group.kva


def _group_assets(model: PricingModel, taken: Decimal) -> list[dict[str, Decimal]]:
    """`taken` is the part of the shared assets that is in the customers' capital bases."""
    assets: list[dict[str, Decimal]] = [{} for _ in model.groups]
    takings = apportion(taken, [row.shared for row in model.assets])
    for row, taking in zip(model.assets, takings, strict=True):
        weights = [basis(model, group, row.section) for group in model.groups]
        for held, value in zip(assets, apportion(row.value - taking, weights), strict=True):
            held[row.section] = value
    return assets


def _group_costs(
    model: PricingModel, customers: list[CustomerShare], capital_bases: list[Decimal]
) -> list[Costs]:
    """What the customers leave of each cost, shared as theirs was (Fixed Charges)."""
    costs: list[Costs] = [
        {
            "grid_energy": to_cents(group.winter_day_kwh * model.grid_energy / 100),
            "grid_demand": to_cents(group.max_demand_kva * model.grid_demand),
        }
        for group in model.groups
    ]

    def share_rest(code: str, amount: Decimal, weights: list[Decimal], *also: str) -> None:
        payers = [*costs, *(customer.costs for customer in customers)]
        paid = total(payer.get(each, NOTHING) for payer in payers for each in (code, *also))
        for group_costs, part in zip(costs, apportion(amount - paid, weights), strict=True):
            group_costs[code] = part

    for code in CAPITAL_COSTS:
        share_rest(code, getattr(model, code), capital_bases)
    energy_kwh = [group.used_kwh for group in model.groups]
    share_rest("corporate", model.corporate - model.buildings, energy_kwh, "corporate_cap")
    demand_kva = [group.max_demand_kva for group in model.groups]
    variable = ("grid_energy", "grid_demand", "avoided_transmission")
    share_rest("transmission", model.transmission, demand_kva, *variable)
    share_rest("administration", model.administration, [total(each.values()) for each in costs])
    return costs
