"""A typical shape, or a winter share, spreads a total and never changes it."""

from decimal import Decimal

import pytest

from tariffs.errors import InputError
from tariffs.usage.shapes import SHAPES
from tests.operators.rate_card.cards import DAY, NIGHT, UNITS, bill, card, notice_codes, quantities

WINDOWS = [UNITS | DAY | {"rate": "0.2"}, UNITS | NIGHT | {"rate": "0.1"}]
DEMAND = card(demand_rates=[{"label": "Demand", "unit": "kVA", "rate": 2}])
PIPES = card(fuel="gas", energy_rates=[UNITS | {"rate": "0.1"}])
BILLS = [
    {"from": "2023-01-01", "to": "2023-02-10", "kwh": 30_000},
    {"from": "2023-02-11", "to": "2023-12-31", "kwh": 70_000},
]


def day_share(shape):
    used = quantities(bill(card(energy_rates=WINDOWS), annual_kwh=100_000, load_shape=shape))
    return used["Units, Day"] / 100_000


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("usage", [{"annual_kwh": 100_000}, {"bills": BILLS}])
def test_a_shape_keeps_the_total_and_is_said(shape, usage):
    priced = bill(card(energy_rates=WINDOWS), load_shape=shape, **usage)
    assert round(sum(quantities(priced).values()), 3) == 100_000
    assert "typical_shape" in notice_codes(priced)


def test_trades_differ_as_one_would_expect():
    assert day_share("office") > day_share("continuous") > Decimal(15) / 24
    assert day_share("bakery") < day_share("continuous")


def test_a_shape_on_a_flat_rate_assumes_nothing():
    priced = bill(card(energy_rates=[UNITS | {"rate": 1}]), annual_kwh=900, load_shape="shop")
    assert (priced.total, "typical_shape" in notice_codes(priced)) == (900, False)


def test_seasons_are_turned_round_in_new_zealand():
    def july_kwh(zone):
        table = card(time_zone=zone, energy_rates=[UNITS | {"rate": 1}])
        term = {"start": "2023-07-01", "months": 1}
        return bill(table, term=term, annual_kwh=365_000, load_shape="office").energy_kwh

    assert july_kwh("Europe/Dublin") < 31_000 < july_kwh("Pacific/Auckland")


def test_a_shape_gives_no_peak_but_the_capacity_may_stand_in():
    site = {"annual_kwh": 100_000, "load_shape": "office", "mic_kva": 80}
    with pytest.raises(InputError, match="let the capacity stand in"):
        bill(DEMAND, **site)
    priced = bill(DEMAND, assume_peak=True, **site)
    assert priced.total == 12 * 80 * 2
    assert "assumed_peak" in notice_codes(priced)


def test_a_winter_share_falls_from_october_to_march():
    table = PIPES.model_copy(update={"valid_to": PIPES.valid_to.replace(year=2024)})
    term = {"start": "2023-10-01", "months": 6}
    shared = bill(table, term=term, aq_kwh=100_000, winter_percent=75)
    assert round(shared.energy_kwh, 6) == 75_000
    assert "even_use" in notice_codes(bill(table, term=term, aq_kwh=100_000)) - notice_codes(shared)


@pytest.mark.parametrize(("firsts", "is_even"), [(["01-01"], True), (["01-01", "07-01"], False)])
def test_one_bill_for_a_whole_year_shows_no_seasons(firsts, is_even):
    lasts = ["06-30", "12-31"][-len(firsts) :]
    dates = zip(firsts, lasts, strict=True)
    bills = [{"from": f"2023-{a}", "to": f"2023-{b}", "kwh": 50_000} for a, b in dates]
    priced = bill(PIPES, term={"start": "2023-01-01", "months": 3}, bills=bills)
    assert ("even_use" in notice_codes(priced)) == is_even
