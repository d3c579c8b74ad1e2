"""What a contract term bills, for every operator and every kind of usage."""

from datetime import date, timedelta
from decimal import Decimal

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from tariffs.metering.profile import GasDays
from tariffs.periods import Month, months_from
from tests.operators.rate_card.cards import UNITS, bill, card, random_load

FLAT = [UNITS | {"rate": "0.01"}]
CARDS = [
    card(1999, energy_rates=FLAT),
    card(1999, "Pipes", fuel="gas", energy_rates=FLAT),
]
SUPPLY = [{"label": "Supply", "per": "kwh", "rate": "0.1"}]
SUMMER_ONLY = [
    SUPPLY[0] | {"months": "Jun-Aug"},
    SUPPLY[0] | {"months": "Sep-May", "rate": 0},
]
# Each with its clock, and the charges that between them take every kWh once.
ELECTRICITY = {
    "esbng": ({"schedule": "DTS-D2", "voltage": "110kV"}, "Europe/Dublin", ["network_transfer"]),
    "otago": ({"group": "commercial", "kva": 5000}, "Pacific/Auckland", []),
    "rate_card": ({"tariff": "North 1999"}, "Europe/Dublin", ["units"]),
}
GAS = {"bgn": ({}, ["commodity"]), "rate_card": ({"tariff": "Pipes 1999"}, ["units"])}
BILLS = [
    {"from": "2023-11-14", "to": "2024-02-20", "kwh": 500_000},
    {"from": "2024-02-21", "to": "2024-11-13", "kwh": 700_001},
]
MONTHS = [{"month": f"2024-{n:02}", "day_kwh": 7000 * n, "night_kwh": 900} for n in range(1, 13)]
POWER = {
    "total": {"annual_kwh": 1_000_000, "day_percent": 70},
    "registers": {"annual_day_kwh": 800_000, "annual_night_kwh": 3},
    "shape": {"annual_kwh": 1_000_000, "load_shape": "office"},
    "months": {"months": MONTHS},
    "bills": {"bills": BILLS},
    "shaped bills": {"bills": BILLS, "load_shape": "bakery"},
}
PEAK_DAY = {"mdq_kwh": 9000}
FUEL = {
    "total": {"aq_kwh": 1_000_000} | PEAK_DAY,
    "winter share": {"aq_kwh": 1_000_000, "winter_percent": 80} | PEAK_DAY,
    "bills": {"bills": BILLS} | PEAK_DAY,
    "seasonal bills": {"bills": BILLS, "winter_percent": 80} | PEAK_DAY,
}


def sites():
    for operator, (fields, zone, codes) in ELECTRICITY.items():
        meters = {f"meter {y}": {"meter": random_load(y, y, zone)} for y in (2023, 2024)}
        for kind, usage in (POWER | meters).items():
            yield f"{operator} {kind}", ({"operator": operator} | fields | usage, codes)
    daily = GasDays(
        "gas.csv", date(2024, 1, 1), np.random.default_rng(1).integers(900, 5000, 366) * 1.0
    )
    for operator, (fields, codes) in GAS.items():
        for kind, usage in (FUEL | {"meter": {"meter": daily}}).items():
            yield f"{operator} gas {kind}", ({"operator": operator} | fields | usage, codes)


SITES = dict(sites())
starts = st.dates(date(2006, 1, 1), date(2013, 1, 1))


def over(site, start, months, own_charges=SUPPLY):
    term = {"start": start, "months": months, "escalation_percent": 0}
    return bill(CARDS, term=term, own_charges=own_charges, **site)


def kwh(priced, *codes):
    lines = [line for line in priced.lines if line.charge.code in codes and line.rate.value]
    return round(sum(n.quantity.value * (1000 if n.charge.unit == "MWh" else 1) for n in lines), 3)


@pytest.mark.parametrize("name", SITES)
@settings(max_examples=6)
@given(starts)
@example(date(2008, 2, 29))
@example(date(2008, 2, 15))
@example(date(2008, 3, 1))
def test_any_twelve_months_bill_one_years_energy(name, start):
    site, codes = SITES[name]
    year_kwh, priced = round(bill(CARDS, **site).energy_kwh, 3), over(site, start, 12)
    assert kwh(priced, "own") == year_kwh
    assert not codes or kwh(priced, *codes) == year_kwh


@pytest.mark.parametrize("name", SITES)
@settings(max_examples=4)
@given(st.integers(2006, 2012), st.integers(0, 29), st.integers(1, 8))
def test_a_season_outside_the_term_is_never_billed(name, year, day, months):
    start = date(year, 9, 1) + timedelta(day)
    assert kwh(over(SITES[name][0], start, months, SUMMER_ONLY), "own") == 0
    assert kwh(over(SITES[name][0], start, 10, SUMMER_ONLY), "own") > 0


@pytest.mark.parametrize("name", [name for name in SITES if name.startswith("otago")])
def test_an_otago_summer_pays_no_winter_energy(name):
    priced = over(SITES[name][0], date(1999, 10, 1), 6)
    assert kwh(priced, "winter_day") == 0 < kwh(priced, "summer_day")


@pytest.mark.parametrize("name", [name for name in SITES if "meter" in name])
@settings(max_examples=8)
@given(starts.filter(lambda day: day.day < 29), st.integers(1, 14), st.integers(1, 14))
def test_two_adjoining_terms_bill_the_energy_of_the_whole(name, start, first, second):
    site, codes = SITES[name]
    later = months_from(start, first).last + timedelta(1)
    parts = over(site, start, first), over(site, later, second)
    whole = over(site, start, first + second)
    for each in (["own"], codes):
        assert abs(sum(kwh(part, *each) for part in parts) - kwh(whole, *each)) < Decimal("0.002")


def test_a_whole_february_takes_the_usages_february_whatever_its_length():
    site = SITES["esbng months"][0]
    assert kwh(over(site, Month(2007, 2).span.first, 1), "own") == 14_900
