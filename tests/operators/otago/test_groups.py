"""The seven groups, against the Line Charge Pricing Methodology's two closing tables."""

from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.operators.otago.quoting import amounts, bill_of, dollars, notices, refusal

# Load Group Quantities: kVA, kVA·km, winter and summer day MWh, maximum demand kVA.
QUANTITIES = {
    "major": (19000, 0, 0, 0, None),
    "generator": (12250, 0, 0, 0, None),
    "domestic": (106000, 205500, 18000, 26000, None),
    "commercial": (47500, 214870, 9000, 13000, None),
    "max_demand": (11360, 17500, 4800, 9600, 6570),
    "unmetered": (95, 0, "43.3", "85.2", None),
    "street_lights": (196, 0, "192.8", "284.6", None),
}
# Load Group Revenue Allocation, in $000s: each row, then the printed total.
CODES = ("winter_day", "summer_day", "max_demand", "fixed", "zone", "transmission")
REVENUES = {
    "major": "0 0 0 237.0 0 1415.0 1652.0",
    "generator": "0 0 0 107.8 0 268.0 375.8",
    "domestic": "687.6 993.2 0 2063.8 24.7 994.0 4763.3",
    "commercial": "343.8 496.6 0 1520.0 25.8 445.5 2831.7",
    "max_demand": "144.0 120.0 108.4 221.5 2.1 106.5 702.5",
    "unmetered": "1.65 3.25 0 9.00 0 1.00 14.90",
    "street_lights": "7.36 10.85 0 29.40 0 2.00 49.61",
}
FARM = {
    "group": "commercial",
    "kva": 50,
    "km": 22,
    "winter_day_kwh": 21000,
    "summer_day_kwh": 48000,
}
ENERGY = {"winter_day_kwh": 1700, "summer_day_kwh": 2450}


def whole_group(group):
    kva, zone_kva_km, winter_mwh, summer_mwh, demand_kva = QUANTITIES[group]
    return bill_of(
        group=group,
        km=5 + Decimal(zone_kva_km) / kva,
        winter_day_kwh=Decimal(winter_mwh) * 1000,
        summer_day_kwh=Decimal(summer_mwh) * 1000,
        max_demand_kva=demand_kva,
        **{"loads" if group == "unmetered" else "kva": kva},
    )


@pytest.mark.parametrize("group", QUANTITIES)
def test_a_groups_quantities_give_back_its_published_revenue(group):
    *rows, total = (Decimal(figure) * 1000 for figure in REVENUES[group].split())
    bill = whole_group(group)
    assert amounts(bill) == {code: row for code, row in zip(CODES, rows, strict=True) if row}
    assert bill.total == total
    assert {"derived_rates", "table_expired"} <= notices(bill)


def test_the_groups_add_up_to_the_published_total_with_its_misprint():
    bills = [whole_group(group) for group in QUANTITIES]
    assert sum(bill.total for bill in bills) == 10_389_810  # Printed as 10,389.8.
    assert sum(amounts(bill)["transmission"] for bill in bills) == 3_232_000  # Printed as 3231.0.


def test_a_rural_farm():
    assert amounts(bill_of(**FARM)) == dollars(
        fixed=1600, transmission=468.95, zone=102.06, winter_day=802.20, summer_day=1833.60
    )


@pytest.mark.parametrize(("km", "kva_km"), [(0, 0), (5, 0), ("5.1", 5), (22, 850)])
def test_the_zone_charge_starts_beyond_5_km(km, kva_km):
    zone = next(n for n in bill_of(**FARM | {"km": km}).lines if n.charge.code == "zone")
    assert zone.quantity.value == kva_km


@pytest.mark.parametrize("kva", [None, 4, 10])
def test_a_home_is_rated_at_10_kva(kva):
    bill = bill_of(group="domestic", kva=kva, **ENERGY)
    assert amounts(bill)["fixed"] == Decimal("194.70")
    assert "distance_not_given" in notices(bill)


@pytest.mark.parametrize(
    ("group", "kva", "fixed"), [("unmetered", "0.3", "94.74"), ("street_lights", 2, "300")]
)
def test_small_loads_have_no_minimum_and_no_zone_charge(group, kva, fixed):
    charged = amounts(bill_of(group=group, kva=kva, km=30, **ENERGY))
    assert charged["fixed"] == Decimal(fixed)
    assert "zone" not in charged


def test_night_energy_is_free_but_counted():
    bill = bill_of(**FARM, night_kwh=18000)
    assert bill.total == bill_of(**FARM).total
    assert bill.energy_kwh == 87000


@pytest.mark.parametrize("group", ["major", "generator"])
def test_a_group_average_is_marked_as_indicative(group):
    assert "indicative" in notices(bill_of(group=group, kva=1000))


@pytest.mark.parametrize(("demand_kva", "penalty"), [(25, 0), (30, 0), ("42.5", 500)])
def test_a_negotiated_capacity_is_billed_with_the_typed_penalty(demand_kva, penalty):
    bill = bill_of(**FARM, negotiated_kva=30, penalty_rate=40, max_demand_kva=demand_kva)
    charged = amounts(bill)
    assert (charged["fixed"], charged["excess_capacity"]) == (960, penalty)
    assert charged["zone"] == Decimal("61.24")  # 30 × 17 × 25,800 / 214,870


def test_a_negotiated_capacity_without_a_rate_says_that_the_penalty_is_left_out():
    assert "penalty_not_given" in notices(bill_of(**FARM, negotiated_kva=30))
    assert "over_capacity" in notices(bill_of(**FARM, negotiated_kva=30, max_demand_kva=31))


def test_a_negotiated_capacity_does_not_go_below_the_minimum():
    assert amounts(bill_of(**FARM, negotiated_kva=3))["fixed"] == 320


@pytest.mark.parametrize(
    ("change", "field", "words"),
    [
        ({"group": "max_demand", "max_demand_kva": 100}, "max_demand_kva", "above 100 kVA"),
        ({"group": "max_demand"}, "max_demand_kva", "needed"),
        ({"kva": None}, "kva", "needed"),
        ({"winter_day_kwh": None}, "winter_day_kwh", "needed"),
        ({"km": -1}, "km", "negative"),
        ({"loads": 2}, "loads", "unmetered"),
        ({"group": "unmetered", "kva": 2.5}, "kva", "at most 1 kVA"),
        ({"group": "unmetered", "kva": 3, "loads": 2}, "kva", "at most 1 kVA"),
        ({"group": "unmetered", "kva": 1, "negotiated_kva": 1}, "negotiated_kva", "set rating"),
        ({"negotiated_kva": 30, "penalty_rate": 40}, "max_demand_kva", "penalty"),
        ({"own_assets": 1000}, "own_assets", "major customers"),
        ({"export_kwh": 1000}, "export_kwh", "does not apply"),
        ({"group": "major", "corporate_cap": 5}, "own_assets", "counts only with it"),
        ({"group": "major", "own_assets": 1000}, "own_assets", "pricing model"),
    ],
)
def test_refusals_name_the_field(change, field, words):
    problem = refusal(**FARM | change)
    assert problem.field == field
    assert words in problem.text


@given(
    st.sampled_from(["kva", "km", "winter_day_kwh", "summer_day_kwh", "max_demand_kva"]),
    st.decimals(0, 100_000, places=2),
)
def test_more_of_anything_never_lowers_a_bill(name, more):
    site = FARM | {"group": "max_demand", "max_demand_kva": 101}
    assert bill_of(**site | {name: site[name] + more}).total >= bill_of(**site).total
