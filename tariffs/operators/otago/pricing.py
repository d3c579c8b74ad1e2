"""Otago Power's line charges: by capacity, by distance, by day energy and by demand."""

from decimal import Decimal
from functools import lru_cache

from tariffs.charges import Charge, ChargeLine, Notice
from tariffs.display import number
from tariffs.errors import InputError
from tariffs.fields import needed
from tariffs.formulas import ZERO, Formula, Input, converted, greatest
from tariffs.inputs import typed
from tariffs.operators.otago.individual_site import price_individually, refuse_individual_fields
from tariffs.operators.otago.notices import group_notices
from tariffs.operators.otago.site import LineSite
from tariffs.operators.otago.table import (
    CHARGES,
    GROUPS,
    INDIVIDUAL_GROUPS,
    RATED_GROUPS,
    GroupRate,
    LineTable,
)
from tariffs.operators.otago.usage import demand_kva, energy_in, load_of, power_factor, seasons
from tariffs.operators.results import Pricing
from tariffs.usage.base import Usage
from tariffs.usage.days import BilledDays

_CLAUSES = {"fixed": "Fixed Charges", "transmission": "Fixed Charges", "zone": "Fixed Charges"}
_ILLUSTRATIVE = Notice(
    "illustrative",
    "This price is illustrative, and not for a real offer: its rates come from a pricing model "
    "with made-up asset values.",
    warning=True,
)


def price(site: LineSite, table: LineTable, usage: Usage, days: BilledDays) -> Pricing:
    refuse_individual_fields(site)
    if site.own_assets is None:
        pricing = _price_in_group(site, table, usage, days)
    else:
        pricing = price_individually(site, table, usage, days)
    if site.group == "generator":
        pricing = pricing._replace(for_use=False)
    if table.illustrative:
        return pricing._replace(notices=[_ILLUSTRATIVE, *pricing.notices])
    return pricing


def _price_in_group(site: LineSite, table: LineTable, usage: Usage, days: BilledDays) -> Pricing:
    charges = group_charges(table, site.group)
    if not charges and table.individual and site.group in INDIVIDUAL_GROUPS:
        raise needed(LineSite, "own_assets", "This table prices the group only one by one.")
    if not charges:
        raise InputError(
            f"The {table.tariff} table has no rates for the group {GROUPS[site.group]}. "
            "Choose another group or tariff year.",
            "group",
        )
    rated_kva = _rating_kva(site, table, usage)
    is_charged = site.penalty_rate is not None or any(c.code == "max_demand" for c, _ in charges)
    demand = demand_kva(site, table, usage) if is_charged or not site.assume_peak else None
    _check_demand(site, table, demand)
    lines, by_season = [], seasons(table)
    for run in days.runs:
        for charge, rate in (*charges, *_penalty(site, table)):
            if hours := by_season.get(f"{charge.code}_kwh"):
                usage.require(hours, "The line charges rest on it.")
                quantity = energy_in(usage, run, hours)
            else:
                quantity = _yearly_quantity(charge.code, site, table, usage, rated_kva, demand)
                rate = days.share(rate, "year", run.days)
            lines.append(ChargeLine(charge, table.tariff, quantity, rate, days.dated(run)))
    unit = "kW" if site.group == "street_lights" else "kVA"
    return Pricing(
        lines,
        group_notices(site, table, usage, rated_kva.value, demand),
        f"{GROUPS[site.group]}, {number(rated_kva.value, 3)} {unit}",
        load_of(site, table, usage, rated_kva),
    )


@lru_cache(maxsize=128)
def group_charges(table: LineTable, group: str) -> tuple[tuple[Charge, Formula], ...]:
    """The charges that a group pays, each with its rate."""
    rows = {row.charge: row for row in table.rates if row.group == group}
    return tuple(_charge(table, rows[code]) for code in CHARGES if code in rows)


def _charge(table: LineTable, row: GroupRate) -> tuple[Charge, Formula]:
    code, name = row.charge, f"{GROUPS[row.group]}, {CHARGES[row.charge].lower()}"
    is_energy = code in ("winter_day", "summer_day")
    capacity_unit = "kW" if row.group == "street_lights" else "kVA"
    unit = "kWh" if is_energy else "kVA·km" if code == "zone" else capacity_unit
    hours = f"{table.day_start} to {table.day_end}"
    note = {
        "zone": f"The fixed charge covers the first {number(table.zone_free_km)} km, so we charge "
        "only the distance beyond it.",
        "winter_day": f"{hours}, {table.winter_months}. Night energy is free.",
        "summer_day": f"{hours}, outside {table.winter_months}.",
        "max_demand": "We read the demand rate as yearly.",
    }.get(code, "")
    clause = _CLAUSES.get(code, "Variable Charges")
    rate: Formula
    if row.revenue is not None and row.quantity is not None:
        revenue = table.rate(row.revenue, f"{name}: revenue", "$", "Load Group Revenue Allocation")
        rate = revenue / table.rate(
            row.quantity, f"{name}: quantity", unit, "Load Group Quantities"
        )
        note = f"Derived rate: the group's revenue over its quantity. {note}".strip()
    else:
        rate = table.rate(row.dollars_a_unit, name, f"$/{unit}", clause)
    charge = Charge(
        code,
        CHARGES[code],
        unit,
        "c/kWh" if is_energy else f"$/{unit} a year",
        table.cite(clause),
        accrues="flow" if is_energy else "standing",
        rate_in_cents=is_energy,
        note=note,
        group="Transmission" if code == "transmission" else "Distribution",
    )
    return charge, rate * 100 if is_energy else rate


def _rating_kva(site: LineSite, table: LineTable, usage: Usage) -> Formula:
    """The capacity that is billed (Fixed Charges)."""
    if site.group == "unmetered":
        return _unmetered_kva(site, table)
    if site.loads is not None:
        raise InputError("Only unmetered loads are counted. Remove the number of loads.", "loads")
    agreed = site.capacity_steps(table) or usage.point.capacity
    kva = agreed[-1][1].to("kVA", power_factor(site, table)) if agreed else None
    minimum_kva = table.figure("minimum_kva", "Fixed Charges")
    if kva is None and site.group == "domestic":
        return minimum_kva
    if kva is None:
        raise needed(LineSite, "kva")
    return greatest(kva, minimum_kva) if site.group in RATED_GROUPS else kva


def _unmetered_kva(site: LineSite, table: LineTable) -> Formula:
    if site.negotiated_kva is not None:
        raise InputError(
            "An unmetered load has a set rating. Remove the negotiated capacity.", "negotiated_kva"
        )
    loads = Decimal(site.loads) if site.loads else None
    if site.kva is not None and site.kva > table.unmetered_kva:
        # The methodology counts the group's 95 loads as 95 kVA.
        loads = loads or Decimal(round(site.kva / table.unmetered_kva))
        if site.kva != loads * table.unmetered_kva:
            raise InputError(
                f"An unmetered load is at most {number(table.unmetered_kva)} kVA. For several "
                "loads give their number; for a larger one choose the commercial group.",
                "kva",
            )
    each_kva = table.figure("unmetered_kva", "Unmetered loads")
    return Input(loads, "Number of loads") * each_kva if loads else each_kva


def _yearly_quantity(
    code: str,
    site: LineSite,
    table: LineTable,
    usage: Usage,
    rated_kva: Formula,
    demand: Formula | None,
) -> Formula:
    if code in ("fixed", "transmission"):
        return rated_kva
    if code == "zone":
        km = typed(site, "km") or Input(Decimal(0), "Distance", "km")
        beyond_km = km - table.figure("zone_free_km", "Fixed Charges")
        return converted(rated_kva) * greatest(beyond_km, ZERO)
    if demand is None:
        what = "demand charge" if code == "max_demand" else "penalty"
        raise usage.no_peak(usage.whole_year, f"The {what} rests on it.")
    return demand if code == "max_demand" else greatest(demand - converted(rated_kva), ZERO)


def _check_demand(site: LineSite, table: LineTable, demand: Formula | None) -> None:
    if site.group == "max_demand" and demand and demand.value <= table.max_demand_above_kva:
        raise InputError(
            f"The maximum demand group needs a demand above {number(table.max_demand_above_kva)} "
            f"kVA, and this site's is {number(demand.value, 1)} kVA. Choose the commercial group.",
            "max_demand_kva" if site.max_demand_kva is not None else "group",
        )


def _penalty(site: LineSite, table: LineTable) -> list[tuple[Charge, Formula]]:
    """The charge for exceeding a negotiated capacity (Cost Allocation to All Consumers)."""
    rate = typed(site, "penalty_rate")
    if rate is None:
        return []
    charge = Charge(
        "excess_capacity",
        "Excess capacity penalty",
        "kVA",
        "$/kVA a year",
        table.cite("Cost Allocation to All Consumers"),
        accrues="standing",
        note="Demand above the agreed capacity. No rate is published: this one was typed.",
        group="Distribution",
    )
    return [(charge, rate)]
