from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tariffs.charges import CENT
from tests.pricing import amounts, bill, bundled, notices, refusal

CODES = ("ldz_commodity", "ldz_capacity", "customer_capacity", "customer_fixed", "exit_capacity")
GAS = {"operator": "gb_gas", "tariff": "2026/27"}
SHOP = GAS | {"exit_zone": "NW1", "aq_kwh": 150_000}


def figures(site, **details):
    found = amounts(bill(site, **details))
    return " ".join(f"{found.get(code, 0):.2f}" for code in CODES)


@pytest.mark.parametrize(
    ("zone", "aq_kwh", "soq_kwh", "expected"),
    [
        ("EA1", 73_200, 640, "40.33 686.08 388.94 0.00 83.63"),
        ("EA1", 73_201, 640, "31.92 548.26 12.85 178.49 83.63"),
        ("NT2", 293_000, 2500, "156.17 2881.68 73.00 258.16 325.76"),
        ("NW1", 293_001, 2400, "139.76 2438.78 42.05 174.15 342.52"),
        ("NE1", 732_000, 5400, "357.95 6137.69 467.13 0.00 688.25"),
        ("wm 02", 2_000_000, 12_000, "938.00 11046.36 713.94 0.00 1511.10"),
        ("SW2", 900_000_000, 3_200_000, "92700.00 704304.00 71248.00 0.00 568816.00"),
        ("WN", 30_000, 290, "19.53 354.28 188.84 0.00 40.65"),
    ],
)
def test_each_band_and_its_edges(zone, aq_kwh, soq_kwh, expected):
    assert figures(GAS | {"exit_zone": zone, "aq_kwh": aq_kwh, "mdq_kwh": soq_kwh}) == expected


def test_a_meter_read_monthly_pays_the_higher_fixed_charge():
    site = GAS | {"exit_zone": "NT2", "aq_kwh": 200_000, "mdq_kwh": 1700, "monthly_read": "yes"}
    assert amounts(bill(site))["customer_fixed"] == Decimal("274.88")


def test_without_a_peak_day_the_published_load_factor_is_used_and_said():
    assert figures(SHOP) == "71.55 1355.56 23.37 163.55 190.38"
    said = {notice.code: notice.text for notice in bill(SHOP).notices}
    assert "1,334 kWh" in said["estimated_peak"] and "30.8%" in said["estimated_peak"]
    assert "left_out" in said


def test_a_typed_load_factor_gives_a_whole_soq():
    assert figures(SHOP | {"load_factor_percent": 50}) == figures(SHOP | {"mdq_kwh": 822})


def test_the_minimum_rate_holds_for_a_huge_site():
    site = GAS | {"exit_zone": "EA1", "aq_kwh": 50_000_000_000, "mdq_kwh": 150_000_000}
    assert [str(line.rate.value) for line in bill(site).lines[:2]] == ["0.0048", "0.0286"]


def test_a_few_months_figures_do_not_lower_the_band():
    bills = [{"from": "2026-04-01", "to": "2026-06-30", "kwh": 36_000}]
    priced = bill(GAS | {"exit_zone": "NW1", "bills": bills})
    assert "customer_fixed" in amounts(priced) and "estimated_aq" in notices(priced)


@given(st.integers(1000, 50_000_000), st.integers(1, 11))
def test_two_adjoining_terms_bear_the_standing_charges_of_the_year(aq_kwh, months):
    site = SHOP | {"aq_kwh": aq_kwh}
    year, month = divmod(2026 * 12 + 3 + months, 12)
    terms = [("2026-04-01", months), (f"{year}-{month + 1:02}-01", 12 - months)]
    first, second = (amounts(bill(site, term={"start": day, "months": n})) for day, n in terms)
    for code, amount in amounts(bill(site)).items():
        assert code == "ldz_commodity" or abs(first[code] + second[code] - amount) <= CENT


def test_a_projected_leap_year_has_366_days_of_raised_rates():
    term = {"start": "2027-04-01", "months": 12, "escalation_percent": 10}
    # 44.8078p × 1.1 × 366
    assert amounts(bill(SHOP, term=term))["customer_fixed"] == Decimal("180.40")


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"exit_zone": None}, "Exit zone is needed"),
        ({"exit_zone": None, "postcode": "M1 1AA"}, "dropped on the window once"),
        ({"exit_zone": "North West"}, "Use NW1 or NW2. [exit_zone]"),
        ({"exit_zone": "XX9"}, "“XX9” is no exit zone of 2026/27. Use EA1, "),
        ({"aq_kwh": None}, "Annual quantity is needed"),
        ({"aq_kwh": 58_600_001}, "No load factor is published above 58,600,000 kWh a year"),
        ({"aq_kwh": None, "aq_mwh": 850_000}, "did you mean 850,000 kWh, not MWh?"),
        ({"mdq_kwh": "1.3"}, "below the average day, 411 kWh"),
    ],
)
def test_refusals(changes, words):
    assert words in refusal(SHOP | changes)


def test_every_zone_of_the_eight_networks_prices():
    zones = bundled().get("gb_gas", "2026/27").zones
    assert (len(zones), len({zone.network for zone in zones})) == (38, 8)
    assert all(bill(SHOP | {"exit_zone": zone.zone}).total > 1000 for zone in zones)
