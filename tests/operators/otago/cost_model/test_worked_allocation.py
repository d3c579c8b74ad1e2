"""A small allocation worked on paper. Each expected figure follows from the sum above it."""

from decimal import Decimal

import pytest

from tariffs.errors import InputError
from tariffs.operators.otago.cost_model.rates import set_rates
from tests.operators.otago.cost_model.small_network import HOMES, HYDRO, MILL, SHOPS, small
from tests.operators.otago.quoting import dollars


def revenues(allocation, group):
    return {r.charge: r.revenue for r in set_rates(allocation) if r.group.group == group}


def test_step_1_the_requirement_is_the_sum_of_seven_costs():
    assert small().model.requirement == 5500 + 5000 + 1000 + 18500 + 10000 + 11000 + 8000 == 59000


def test_step_2_the_major_customer():
    mill = small().customers[0]
    # Demand is 200 + 100 + 400 + 300 = 1,000 kVA, so the mill has a fifth of the shared $20,000.
    assert mill.capital_base == 4000 + 4000
    assert mill.costs == dollars(
        # All assets are 94,000 + 4,000 + 2,000 = $100,000, so it bears 8% of these five.
        maintenance=800,
        depreciation=400,
        interest=80,
        return_on_assets=640,
        buildings=80,
        # 11,000 - 1,000 for buildings, over 1,000,000 kWh, is 1 c. The cap is $3,000.
        corporate=4000,
        corporate_cap=-1000,
        # Transpower's rates cost 2 c × (250,000 - 50,000) + $10 × (1,000 - 50) = $13,500.
        # The other $5,000 is fixed, at $5 a kVA.
        transmission=1000,
        grid_energy=2000,
        grid_demand=2000,
        # Everyone's other charges are 53,500 + 1,500 of credits = $55,000, so 10% of its $10,000.
        administration=1000,
    )
    assert mill.requirement == 11000


def test_step_3_the_generator():
    hydro = small().customers[1]
    assert hydro.capital_base == 2000 + 2000
    assert hydro.costs == dollars(
        maintenance=400,
        depreciation=200,
        interest=40,
        return_on_assets=320,
        buildings=40,
        corporate=1000,  # 100,000 kWh exported
        transmission=500,
        grid_energy=0,
        grid_demand=1000,
        administration=350,
        avoided_transmission=-1500,  # 50,000 kWh × 2 c + 50 kVA × $10
    )
    assert hydro.requirement == 2350


def test_step_4_the_remaining_assets():
    homes, shops = small().groups
    assert {section: (value, shops.assets[section]) for section, value in homes.assets.items()} == {
        "subtransmission": (20400, 13600),  # 40,000 - 6,000 taken above, by kVA: 600 to 400
        "zone_substations": (7200, 4800),
        "lines_11kv": (9000, 9000),  # 600 × 5 + 1,000 to 400 × 5 + 2,000 kVA·km
        "lines_400v": (3000, 3000),
        "distribution_substations": (10000, 7000),  # 1.5 × 400 + 2 × 200 to 1.5 × 200 + 2 × 200
        "load_control": (750, 250),  # 60 to 20 customers
    }


def test_step_4_the_groups_requirements():
    homes, shops = small().groups
    assert homes.costs == dollars(
        # The homes have $50,350 of the $100,000.
        maintenance=5035,
        depreciation=2517.50,
        interest=503.50,
        return_on_assets=4028,
        buildings=503.50,
        corporate=3600,  # 10,000 - 3,000 - 1,000, by 300,000 to 200,000 kWh
        transmission=2000,
        grid_energy=2000,
        grid_demand=4000,
        administration=2418.75,
    )
    # The shops: (25% of 37,650 + 2,400 + 1,500 + 1,000 + 3,000) × 1.1
    assert (homes.requirement, shops.requirement) == (Decimal("26606.25"), Decimal("19043.75"))
    assert 11000 + 2350 + homes.requirement + shops.requirement == 59000


def test_step_5_derived_rates():
    rates = {(r.group.group, r.charge): r.rate for r in set_rates(small())}
    assert rates == {
        ("domestic", "fixed"): Decimal("17856.25") / 600,  # 26,606.25 - 8,000 - 750
        ("domestic", "transmission"): Decimal(2000) / 600,
        ("domestic", "zone"): Decimal("0.75"),  # 25% of $24,000 of lines, over 8,000 kVA·km
        ("domestic", "winter_day"): Decimal("0.03"),  # $6,000 over 1.5 × 100,000 + 150,000 kWh
        ("domestic", "summer_day"): Decimal("0.02"),
        ("commercial", "fixed"): Decimal("12043.75") / 400,  # 19,043.75 - 5,500 - 1,500
        ("commercial", "transmission"): Decimal("3.75"),
        ("commercial", "zone"): Decimal("0.75"),
        ("commercial", "winter_day"): Decimal("0.04"),  # $4,000 over 2 × 50,000 + 100,000 kWh
        ("commercial", "summer_day"): Decimal("0.02"),
    }


def test_step_5_a_held_rate_moves_its_own_groups_energy_rates():
    allocation = small(fixed_rates="held_by_group")
    # 600 kVA × $30 is $143.75 more than was derived, which leaves $5,856.25 in two halves.
    assert revenues(allocation, "domestic") == dollars(
        fixed=18000, transmission=2000, zone=750, winter_day=2928.13, summer_day=2928.12
    )
    assert revenues(allocation, "commercial") == revenues(small(), "commercial")


def test_step_5_averaged_energy_rates_share_the_whole_remainder():
    allocation = small(fixed_rates="held")
    # 5,856.25 + 4,000, by 250,000 to 150,000 kWh of day energy.
    for group, share in (("domestic", "6160.16"), ("commercial", "3696.09")):
        earned = revenues(allocation, group)
        assert earned["winter_day"] + earned["summer_day"] == Decimal(share)


def test_only_the_customer_with_most_energy_is_capped():
    larger = MILL | {"name": "Smelter", "night_kwh": 100_001}
    mill, smelter = small(customers=[MILL, larger], corporate_cap=100).customers
    assert "corporate_cap" not in mill.costs
    assert smelter.costs["corporate"] + smelter.costs["corporate_cap"] == 100


def held(**row):
    return [{"group": "domestic", "charge": "fixed", "rate": 99} | row]


@pytest.mark.parametrize(
    ("changes", "field", "words"),
    [
        ({"maintenance": "lots"}, "maintenance", "not a number"),
        ({"maintenance": "0.001"}, "maintenance", "fraction of a cent"),
        ({"buildings": 11001}, "buildings", "part of corporate"),
        ({"grid_demand": 100}, "grid_energy", "more than the transmission"),
        ({"assets": []}, "assets", "book value"),
        (
            {"assets": [{"section": "400 V lines", "value": 1, "shared": 2}]},
            "assets.0.shared",
            "above",
        ),
        ({"groups": []}, "groups", "one group"),
        ({"groups": [HOMES, HOMES]}, "groups.1.group", "“Domestic” is there twice"),
        ({"groups": [HOMES | {"rural_kva": 601}]}, "groups.0.rural_kva", "above the capacity"),
        ({"groups": [SHOPS | {"group": "unmetered"}]}, "groups.0.zone_kva_km", "no zone charge"),
        ({"customers": [MILL, MILL]}, "customers.1.name", "twice"),
        ({"customers": [MILL | {"export_kwh": 1}]}, "customers.0.export_kwh", "only for a gen"),
        ({"customers": [HYDRO | {"export_kwh": ""}]}, "customers.0.export_kwh", "needed"),
        ({"customers": [HYDRO | {"export_kwh": 1}]}, "customers.0.export_winter_day_kwh", "above"),
        (
            {"customers": [HYDRO | {"max_demand_kva": 49}]},
            "customers.0.export_at_peak_kva",
            "above",
        ),
        (
            {"customers": [HYDRO | {"export_kwh": 9e5, "export_winter_day_kwh": 9e5}]},
            "customers",
            "not all of it avoids",
        ),
        ({"held_rates": held(charge="winter_day")}, "held_rates.0.charge", "never held"),
        ({"held_rates": held(group="major")}, "held_rates.0.group", "one by one"),
        ({"held_rates": held(), "fixed_rates": "held"}, "fixed_rates", "NZ$31,543.75 more"),
        ({"held_rates": held(), "fixed_rates": "held_by_group"}, "fixed_rates", "domestic"),
    ],
)
def test_figures_that_cannot_be_allocated_are_refused_by_field(changes, field, words):
    with pytest.raises(InputError) as caught:
        set_rates(small(**changes))
    (problem,) = caught.value.problems
    assert problem.field == field
    assert words in problem.text
