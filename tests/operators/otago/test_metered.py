"""Otago sites priced from meter data."""

from datetime import UTC, datetime, timedelta
from decimal import Decimal
from zoneinfo import ZoneInfo

import numpy as np
import pytest

from tariffs.catalogue import load_catalogue
from tariffs.metering.profile import Profile
from tariffs.quotes.requests import read_site_meter
from tests.operators.otago.cost_model.small_network import small_table
from tests.operators.otago.quoting import amounts, bill_of, dollars, notices, refusal

ZONE = ZoneInfo("Pacific/Auckland")
START = datetime(2023, 4, 1, tzinfo=ZONE).astimezone(UTC)
# A leap year with both clock changes: 153 winter days and 213 others, of 32 day half-hours each.
CLOCK = [(START + timedelta(minutes=30 * n)).astimezone(ZONE) for n in range(366 * 48)]
SITE = {"group": "max_demand", "kva": 300, "km": 5}


def profile(used, exported=None, half_hours=None):
    series = [f and np.array([float(f(t)) for t in CLOCK[:half_hours]]) for f in (used, exported)]
    return Profile("site.csv", ZONE.key, int(START.timestamp()) // 1800, *series)


def quantities(bill):
    return {line.charge.code: line.quantity.value for line in bill.lines}


def test_day_is_7_to_23_on_the_local_clock_and_winter_is_may_to_september():
    edges = {(6, 30): 1000, (7, 0): 1, (22, 30): 10, (23, 0): 100}
    bill = bill_of(meter=profile(lambda t: edges.get((t.hour, t.minute), 0)), **SITE)
    assert quantities(bill)["winter_day"] == 153 * 11
    assert quantities(bill)["summer_day"] == 213 * 11
    assert bill.energy_kwh == 366 * 1111


@pytest.mark.parametrize(("power_factor", "demand_kva"), [(None, 200), ("0.76", 250)])
def test_demand_is_the_highest_half_hour_over_the_power_factor(power_factor, demand_kva):
    meter = profile(lambda t: 95 if t == CLOCK[5000] else 10)
    bill = bill_of(meter=meter, power_factor=power_factor, **SITE)
    assert quantities(bill)["max_demand"] == demand_kva


def test_the_penalty_is_charged_on_the_metered_demand():
    bill = bill_of(meter=profile(lambda t: 95), negotiated_kva=150, penalty_rate=10, **SITE)
    assert amounts(bill)["excess_capacity"] == 500


def test_a_small_metered_demand_is_sent_to_the_commercial_group():
    problem = refusal(meter=profile(lambda t: 47.5), **SITE)
    assert (problem.field, "commercial" in problem.text) == ("group", True)


@pytest.mark.parametrize("name", ["winter_day_kwh", "night_kwh"])
def test_a_typed_figure_beside_the_meter_is_refused(name):
    assert refusal(meter=profile(lambda t: 95), **SITE, **{name: 500}).field == name


def test_a_typed_demand_gives_way_to_the_meter_with_a_warning():
    bill = bill_of(meter=profile(lambda t: 95), **SITE, max_demand_kva=500)
    assert quantities(bill)["max_demand"] == 200
    assert "not_used" in notices(bill)


def test_part_of_a_year_says_that_yearly_charges_are_in_full():
    bill = bill_of(meter=profile(lambda t: 95, half_hours=100 * 48), **SITE)
    assert {"part_year", "yearly_charges_in_full"} <= notices(bill)
    assert quantities(bill)["winter_day"] == (31 + 30) * 32 * 95


def test_a_metered_generator_is_credited_for_its_winter_day_export():
    meter = profile(lambda t: 1 if t.hour == 3 else 0, lambda t: 0 if t.hour == 3 else 47.5)
    site = {"group": "generator", "own_assets": 2000, "export_at_peak_kva": 50}
    bill = bill_of(small_table(), meter, **site)
    assert quantities(bill)["transmission"] == 100  # The export's 95 kW, not the 2 kW used.
    assert quantities(bill)["corporate"] == 366 * (2 + 46 * Decimal("47.5"))
    assert amounts(bill)["avoided_transmission"] == -(153 * 32 * Decimal("0.95") + 50 * 10)
    assert refusal(small_table(), profile(lambda t: 1), **site).field == "meter_file"


def test_a_real_file_of_trading_periods(real_meter_files):
    site = {"group": "max_demand", "kva": 7500, "km": 12, "meter_from": "2023-04"}
    path = real_meter_files / "nz-load-BDE0111.csv"
    meter = read_site_meter(path, site | {"operator": "otago"}, load_catalogue())
    assert amounts(bill_of(meter=meter, **site)) == dollars(
        fixed=146236.80,
        transmission=70312.50,
        zone=6300,
        winter_day=504140.16,
        summer_day=270222.81,
        max_demand=162213.57,
    )
