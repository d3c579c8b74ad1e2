"""The pricing model's steps as tables, for the screen, the command line and Excel."""

from collections.abc import Iterable, Sequence
from decimal import Decimal

from tariffs.charges import NOTHING
from tariffs.display import fixed, number
from tariffs.fields import FieldSpec, describe
from tariffs.operators.otago.cost_model.allocation import (
    CURRENCY,
    Allocation,
    CustomerShare,
    GroupShare,
    total,
)
from tariffs.operators.otago.cost_model.inputs import (
    COMPONENTS,
    RATE_METHODS,
    SECTIONS,
    PricingModel,
)
from tariffs.operators.otago.cost_model.rates import SetRate, set_rates
from tariffs.operators.otago.individual import CAPITAL_COSTS
from tariffs.operators.otago.table import CHARGES, GROUPS, IndividualRates
from tariffs.sections import Cell, Money, Section

MARK = " (illustrative)"
ILLUSTRATIVE = (
    "Illustrative: Otago Power publishes no asset values. They, and the other figures that it "
    "does not print, are made up."
)
_COSTS = {code: label for code, (label, _) in CAPITAL_COSTS.items()} | {
    "corporate": "Corporate services",
    "corporate_cap": "Corporate services cap",
    "transmission": "Fixed transmission",
    "grid_energy": "Winter day transmission",
    "grid_demand": "Demand transmission",
    "administration": "Administration",
    "avoided_transmission": "Avoided transmission",
}
_BASES = {"lines_11kv": "kVA·km", "lines_400v": "kVA·km", "load_control": "Customers"}
_UNITS = {"zone": "kVA·km", "winter_day": "kWh", "summer_day": "kWh"}


def result_sections(allocation: Allocation) -> list[Section]:
    model, rates = allocation.model, set_rates(allocation)
    sections = [_requirement(model), _unit_rates(allocation)]
    if allocation.customers:
        sections += [_capital_bases(allocation), _customer_costs(allocation)]
    sections += [
        _group_assets(allocation),
        _group_costs(allocation),
        _rates(model, rates),
        _reconciliation(allocation, rates),
    ]
    return [_marked(model, section) for section in sections]


def workbook_sections(allocation: Allocation) -> list[Section]:
    """The results, then every figure that went in."""
    model, specs = allocation.model, describe(PricingModel)
    skipped = ("format_version", "kind", *COMPONENTS)
    settings = [
        [spec.heading, _given(spec, getattr(model, name))]
        for name, spec in specs.items()
        if not spec.inner and name not in skipped
    ]
    note = "This workbook shows individual customers' figures. Do not send it to a customer."
    inputs = [Section("Settings", ["Setting", "Value"], settings, notes=[note])]
    for name, spec in specs.items():
        is_used = name != "held_rates" or model.fixed_rates != "derived"
        if spec.inner and getattr(model, name) and is_used:
            columns = describe(spec.inner).values()
            rows = [
                [_given(c, getattr(row, c.name)) for c in columns] for row in getattr(model, name)
            ]
            inputs.append(Section(f"Input: {spec.label}", [c.heading for c in columns], rows))
    return [*result_sections(allocation), *(_marked(model, section) for section in inputs)]


def _given(spec: FieldSpec, value: str | Decimal | int | None) -> Cell:
    if isinstance(value, bool):
        return "Yes" if value else "No"
    if isinstance(value, str):
        return spec.choices.get(value, value)
    return None if value is None else Decimal(value)


def _marked(model: PricingModel, section: Section) -> Section:
    if not model.illustrative:
        return section
    title = section.title + MARK
    return section._replace(title=title, notes=[*section.notes, ILLUSTRATIVE])


def _dollars(amounts: Iterable[Decimal]) -> list[Cell]:
    return [Money(amount, CURRENCY) for amount in amounts]


def _summed(label: str, rows: Sequence[Sequence[Cell]]) -> list[list[Cell]]:
    """A closing row with the sum of each column of money."""
    sums: list[Cell] = [label]
    for column in list(zip(*rows, strict=True))[1:]:
        amounts = [cell.amount for cell in column if isinstance(cell, Money)]
        sums.append(Money(total(amounts), CURRENCY) if amounts else None)
    return [sums]


def _requirement(model: PricingModel) -> Section:
    specs = describe(PricingModel)
    rows = [[specs[name].label, *_dollars([getattr(model, name)])] for name in COMPONENTS]
    return Section("1. Revenue requirement", ["Cost", "A year"], rows, _summed("Total", rows))


def _unit_rates(allocation: Allocation) -> Section:
    drivers = allocation.drivers
    demand = f"{number(drivers.demand_kva, 3)} kVA of maximum demand"
    over = dict.fromkeys(CAPITAL_COSTS, f"${fixed(drivers.assets, 2)} of assets") | {
        "shared_assets": demand,
        "corporate": f"{number(drivers.energy_kwh, 3)} kWh used and exported",
        "administration": "All other charges, before credits",
        "transmission": demand,
    }
    rows: list[list[Cell]] = [
        [spec.label, getattr(allocation.unit_rates, name), spec.unit, over.get(name, "As given")]
        for name, spec in describe(IndividualRates).items()
    ]
    note = "Fixed transmission is what Transpower's two rates leave of the transmission charges."
    return Section(
        "2a. Cost of each unit", ["Cost", "Rate", "Unit", "Spread over"], rows, (), [note]
    )


def _capital_bases(allocation: Allocation) -> Section:
    rows = [
        [
            share.customer.name,
            share.customer.max_demand_kva,
            round(share.customer.max_demand_kva * 100 / allocation.drivers.demand_kva, 2),
            *_dollars([share.customer.own_assets, share.shared_assets, share.capital_base]),
        ]
        for share in allocation.customers
    ]
    headings = ["Customer", "Demand (kVA)", "Share (%)", "Own assets", "Shared assets"]
    return Section("2b. Capital bases", [*headings, "Capital base"], rows, _summed("Total", rows))


def _cost_rows(shares: Sequence[CustomerShare | GroupShare]) -> list[list[Cell]]:
    rows: list[list[Cell]] = []
    for code, label in _COSTS.items():
        amounts = [share.costs.get(code, NOTHING) for share in shares]
        if any(amounts):
            rows.append([label, *_dollars([*amounts, total(amounts)])])
    return rows


def _customer_costs(allocation: Allocation) -> Section:
    model, shares = allocation.model, allocation.customers
    rows, notes = _cost_rows(shares), []
    if model.largest and model.corporate_cap is not None:
        notes.append(
            f"The cap is for {model.largest.name}, which uses most energy. What it takes off is "
            "paid by the groups."
        )
        notes += [
            f"{share.customer.name} pays more than the cap, which is only for the largest customer."
            for share in shares
            if share.customer.group == "major"
            and share.customer is not model.largest
            and share.costs["corporate"] > model.corporate_cap
        ]
    headings = ["Cost", *(share.customer.name for share in shares), "Total"]
    title = "3. Individual customers"
    return Section(title, headings, rows, _summed("Requirement", rows) if rows else (), notes)


def _group_names(allocation: Allocation) -> list[str]:
    return [GROUPS[share.group.group] for share in allocation.groups]


def _group_assets(allocation: Allocation) -> Section:
    model, rows = allocation.model, []
    weighted = f"{number(model.urban_weight)} urban + {number(model.rural_weight)} rural kVA"
    bases = _BASES | {"distribution_substations": weighted}
    for section in (row.section for row in model.assets):
        values = [share.assets[section] for share in allocation.groups]
        rows.append(
            [SECTIONS[section], bases.get(section, "kVA"), *_dollars([*values, total(values)])]
        )
    notes = [
        "These are the book values less the major customers' and generators' part of the shared "
        f"assets. For kVA·km, every site counts as at least {number(model.urban_km)} km away."
    ]
    headings = ["Section", "Shared by", *_group_names(allocation), "Total"]
    return Section("4a. Groups' assets", headings, rows, _summed("Capital base", rows), notes)


def _group_costs(allocation: Allocation) -> Section:
    rows = _cost_rows(allocation.groups)
    note = "What the major customers and generators leave of each cost, shared as theirs was."
    headings = ["Cost", *_group_names(allocation), "Total"]
    totals = _summed("Requirement", rows) if rows else ()
    return Section("4b. Groups' requirements", headings, rows, totals, [note])


def _rates(model: PricingModel, rates: list[SetRate]) -> Section:
    rows: list[list[Cell]] = []
    for rate in rates:
        unit = _UNITS.get(rate.charge, "kW" if rate.group.group == "street_lights" else "kVA")
        is_energy = unit == "kWh"
        rows.append(
            [
                GROUPS[rate.group.group],
                CHARGES[rate.charge],
                rate.quantity,
                rate.rate * 100 if is_energy else rate.rate,
                "c/kWh" if is_energy else f"$/{unit} a year",
                "Remainder" if is_energy else "Held" if rate.is_held else "Derived",
                Money(rate.revenue, CURRENCY),
            ]
        )
    headings = ["Group", "Charge", "Quantity", "Rate", "Unit", "Set as", "Revenue"]
    note = f"Fixed and zone rates: {RATE_METHODS[model.fixed_rates].lower()}."
    return Section("5. Rates", headings, rows, _summed("Total", rows), [note])


def _reconciliation(allocation: Allocation, rates: list[SetRate]) -> Section:
    payers = [(s.customer.name, s.requirement, s.requirement) for s in allocation.customers]
    for name, share in zip(_group_names(allocation), allocation.groups, strict=True):
        revenue = total(rate.revenue for rate in rates if rate.group is share.group)
        payers.append((name, share.requirement, revenue))
    rows = [[name, *_dollars([due, paid, paid - due])] for name, due, paid in payers]
    required = allocation.model.requirement
    allocated = total(due for _, due, _ in payers)
    recovered = total(paid for _, _, paid in payers)
    totals = [
        *_summed("Total", rows),
        ["Revenue requirement", *_dollars([required, required]), None],
        ["Left over", *_dollars([required - allocated, required - recovered]), None],
    ]
    notes = []
    if allocation.model.fixed_rates == "held":
        notes.append("Averaged energy rates move revenue between the groups, but not in total.")
    headings = ["Customer or group", "Allocated", "Revenue at the rates", "Difference"]
    return Section("Reconciliation", headings, rows, totals, notes)
