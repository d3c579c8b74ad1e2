"""What must hold for any network."""

from decimal import Decimal
from fractions import Fraction

from hypothesis import given
from hypothesis import strategies as st

from tariffs.operators.otago.cost_model.allocation import allocate
from tariffs.operators.otago.cost_model.apportioning import apportion
from tariffs.operators.otago.cost_model.files import model_of
from tariffs.operators.otago.cost_model.inputs import COMPONENTS, RATE_METHODS, SECTIONS
from tariffs.operators.otago.cost_model.report import result_sections
from tariffs.operators.otago.cost_model.tables import site_fields
from tariffs.operators.otago.individual import CAPITAL_COSTS
from tests.operators.otago.cost_model.small_network import table_of
from tests.operators.otago.quoting import bill_of

GROUPS = ("domestic", "commercial", "max_demand", "unmetered", "street_lights")


@st.composite
def networks(draw):
    dice = draw(st.randoms(use_true_random=True))

    def figure(low, high):
        return Decimal(dice.randint(int(low * 100), int(high * 100))) / 100

    def load():
        names = ("winter_day_kwh", "summer_day_kwh", "night_kwh")
        sizes = {"kva": dice.randint(10, 99_999), "max_demand_kva": figure(101, 20_000)}
        return sizes | {name: figure(10**5, 10 ** dice.randint(5, 8)) for name in names}

    draft = {name: figure(0, 10 ** dice.randint(0, 7)) for name in COMPONENTS}
    draft |= {"maintenance": figure(10**6, 10**7), "urban_km": figure(1, 9)}
    draft |= {"urban_weight": figure(1, 3), "rural_weight": figure(1, 3)}
    draft |= {"grid_energy": figure(0, 3), "grid_demand": figure(0, 30)}
    draft["buildings"] = figure(0, draft["corporate"])
    draft["corporate_cap"] = draw(st.sampled_from([None, 0, figure(0, draft["corporate"] / 4)]))
    draft["fixed_rates"] = draw(st.sampled_from(list(RATE_METHODS)))
    draft["assets"] = [
        {"section": section, "value": (value := figure(10**4, 10**7)), "shared": figure(0, value)}
        for section in draw(st.lists(st.sampled_from(list(SECTIONS)), min_size=1, unique=True))
    ]
    draft["customers"], draft["groups"], draft["held_rates"] = [], [], []
    for n, kind in enumerate(draw(st.lists(st.sampled_from(["major", "generator"]), max_size=5))):
        row = {"name": f"Customer {n}", "group": kind, "own_assets": figure(0, 10**6)} | load()
        if kind == "generator":
            row["export_winter_day_kwh"] = figure(0, 10**5)
            row["export_kwh"] = figure(10**5, 10**8)
            row["export_at_peak_kva"] = figure(0, row["max_demand_kva"])
        draft["customers"].append(row)
    for group in draw(st.lists(st.sampled_from(GROUPS), min_size=1, unique=True)):
        row = {"group": group, "customers": dice.randint(1, 9999)} | load()
        row |= {"rural_kva": figure(0, row["kva"]), "winter_ratio": figure(0.5, 4)}
        row["zone_kva_km"] = row["kva"] * figure(0, 30) if group in GROUPS[:3] else 0
        draft["groups"].append(row)
        # Less than the group's share of fixed transmission alone, so some remainder is left.
        revenue = row["max_demand_kva"] * figure(0, 1)
        held = {"group": group, "charge": "fixed", "revenue": revenue, "quantity": row["kva"]}
        draft["held_rates"].append(held)
    for row in (*draft["customers"], *draft["groups"]):
        cost = row["winter_day_kwh"] * draft["grid_energy"] / 100
        draft["transmission"] += int(cost + row["max_demand_kva"] * (draft["grid_demand"] + 2))
    return draft


@given(networks())
def test_allocated_revenue_equals_the_requirement_to_the_cent(draft):
    allocation = allocate(model_of(draft))
    shares = [*allocation.customers, *allocation.groups]

    def paid(*codes):
        return sum(share.costs.get(code, 0) for share in shares for code in codes)

    assert sum(share.requirement for share in shares) == sum(draft[name] for name in COMPONENTS)
    assert all(cost == round(cost, 2) for share in shares for cost in share.costs.values())
    for code in (*CAPITAL_COSTS, "administration"):
        assert paid(code) == draft[code]
    assert paid("corporate", "corporate_cap", "buildings") == draft["corporate"]
    grid = ("transmission", "grid_energy", "grid_demand", "avoided_transmission")
    assert paid(*grid) == draft["transmission"]
    book_value = sum(row["value"] for row in draft["assets"])
    own = sum(row["own_assets"] for row in draft["customers"])
    assert sum(share.capital_base for share in shares) == book_value + own


@given(networks())
def test_quoting_everyone_at_the_models_rates_recovers_the_requirement(draft):
    allocation = allocate(model_of(draft))
    model, table, recovered = allocation.model, table_of(allocation), 0
    for share in allocation.customers:
        bill = bill_of(table, **site_fields(model, share.customer, table.tariff))
        assert bill.total == share.requirement
        recovered += bill.total
    for share, row in zip(allocation.groups, draft["groups"], strict=True):
        site = {n: row[n] for n in ("group", "winter_day_kwh", "summer_day_kwh", "max_demand_kva")}
        site["loads" if row["group"] == "unmetered" else "kva"] = row["kva"]
        bill = bill_of(
            table, km=draft["urban_km"] + row["zone_kva_km"] / Decimal(row["kva"]), **site
        )
        assert bill.total == share.requirement or draft["fixed_rates"] == "held"
        recovered += bill.total
    assert recovered == sum(draft[name] for name in COMPONENTS)
    assert result_sections(allocation)[-1].totals[0][2].amount == recovered


@given(
    st.decimals(-(10**9), 10**9, places=2),
    st.lists(st.decimals(0, 10**9, places=3), min_size=1, max_size=9).filter(any),
)
def test_apportioning_loses_no_cent_and_favours_nobody_by_a_whole_one(amount, weights):
    parts = apportion(amount, weights)
    assert sum(parts) == amount
    for part, weight in zip(parts, weights, strict=True):
        exact = Fraction(amount) * Fraction(weight) / Fraction(sum(weights))
        assert abs(Fraction(part) - exact) < Fraction(1, 100)
