"""One year, given in each of the ways that a customer may have it."""

from datetime import date
from decimal import Decimal

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tariffs.metering.profile import GasDays
from tests.operators.rate_card.cards import UNITS, bill, card, random_load

FLAT = {
    "energy_rates": [UNITS | {"rate": "0.0837"}],
    "fixed_charges": [{"label": "Standing", "per": "day", "rate": "1.237"}],
}
SUPPLY = [{"label": "Supply", "per": "kwh", "rate": "14.37", "rate_in": "cents"}]


def assert_alike(metered, typed):
    """`typed(fields)` prices the site without its meter."""
    months = metered.usage.by_month().items()
    bills = [{"from": m.span.first, "to": m.span.last, "kwh": kwh} for m, kwh in months]
    total = "aq_kwh" if metered.fuel == "gas" else "annual_kwh"
    for usage in ({"bills": bills}, {total: metered.energy_kwh}):
        other = typed(usage)
        assert other.energy_kwh == pytest.approx(metered.energy_kwh, abs=Decimal("0.001"))
        lines = len(other.lines) + len(metered.lines)
        assert abs(other.total - metered.total) <= Decimal("0.005") * lines


@settings(max_examples=8)
@given(st.integers(0, 1000), st.sampled_from([2023, 2024]))
def test_electricity_on_a_flat_tariff(seed, year):
    table = card(year, **FLAT)
    metered = bill(table, random_load(seed, year), own_charges=SUPPLY)
    assert_alike(metered, lambda usage: bill(table, own_charges=SUPPLY, **usage))


@settings(max_examples=8)
@given(st.integers(0, 1000), st.sampled_from([{}, {"operator": "bgn", "tariff": "2012/13"}]))
def test_gas(seed, site):
    daily_kwh = np.random.default_rng(seed).integers(900, 5000, 365) * 1.0
    table, site = card(fuel="gas", **FLAT), site | {"own_charges": SUPPLY}
    metered = bill(table, GasDays("gas.csv", date(2023, 1, 1), daily_kwh), **site)
    assert_alike(metered, lambda usage: bill(table, mdq_kwh=int(daily_kwh.max()), **site, **usage))
