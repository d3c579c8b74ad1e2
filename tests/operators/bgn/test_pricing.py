import math
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.pricing import amounts, bill, notices, refusal

SITES = [("50", "0.37"), ("10000", "54.79"), ("40000", "182.65"), ("80000", "313.11")]
# For each worked example: the total by the printed formula, and the total that the paper prints.
EXAMPLES = {
    "2005/06": [
        ("620.08", "620.08"),
        ("69495.97", "69513"),
        ("165688.65", "165751"),
        ("150740.89", "150741"),
    ],
    "2007/08": [
        ("655.80", "655.80"),
        ("73347.54", "73347"),
        ("174811.93", "174811"),
        ("160010.22", "160010"),
    ],
    "2012/13": [
        ("755.08", "755.08"),
        ("84325.34", "84325.31"),
        ("201025.10", "201024.91"),
        ("184667.83", "184667.83"),
    ],
}


def gas(aq_mwh, mdq_mwh, tariff="2012/13"):
    return {"operator": "bgn", "tariff": tariff, "aq_mwh": aq_mwh, "mdq_mwh": mdq_mwh}


@pytest.mark.parametrize("tariff", EXAMPLES)
@pytest.mark.parametrize("example", range(4))
def test_worked_examples(tariff, example):
    exact, printed = map(Decimal, EXAMPLES[tariff][example])
    total = bill(gas(*SITES[example], tariff)).total
    assert total == exact
    # Two examples of 2005/06 print a commodity rate that the printed formula does not give.
    distance = {("2005/06", 1): 17, ("2005/06", 2): 62}.get((tariff, example), 0)
    assert abs(printed - total - distance) < 1


@given(st.integers(74, 14653), st.integers(20, 100))
def test_band_two_follows_its_formula(aq_mwh, load_factor_percent):
    site = {"operator": "bgn", "aq_mwh": aq_mwh, "load_factor_percent": load_factor_percent}
    mdq_mwh = aq_mwh / 365 / (load_factor_percent / 100)
    sums = amounts(bill(site))
    capacity = mdq_mwh * 10 * (139.5175 - 4.0560 * math.log(mdq_mwh))
    commodity = aq_mwh * 10 * (0.2747 - 0.0267 * math.log(mdq_mwh))
    assert float(sums["capacity"]) == pytest.approx(capacity, abs=0.00501)
    assert float(sums["commodity"]) == pytest.approx(commodity, abs=0.00501)


@pytest.mark.parametrize(("edge_mwh", "band"), [("73", 1), ("14653", 2), ("57500", 3)])
def test_an_upper_edge_belongs_to_the_lower_band(edge_mwh, band):
    mdq_mwh = Decimal(edge_mwh) / 250
    assert f"Band {band}," in bill(gas(edge_mwh, mdq_mwh)).summary
    assert f"Band {band + 1}," in bill(gas(f"{edge_mwh}.001", mdq_mwh)).summary


def test_every_quote_says_what_is_left_out():
    assert {"table_expired", "distribution_only"} <= notices(bill(gas(50, 0.37)))


@pytest.mark.parametrize(
    ("site", "words"),
    [
        (gas(10000, 54790), "perhaps the MDQ is in kWh"),
        (gas(10_000_000, 54.79), "perhaps the annual quantity is in kWh"),
        (gas(10000, 54.79) | {"load_factor_percent": 50}, "both given"),
        (gas(10000, 54.79) | {"aq_kwh": 1}, "both given"),
        (gas(float("nan"), 1), "not a number"),
        (gas(50, 1) | {"mic_kva": 5}, "MIC (kVA) does not apply to Bord Gáis Networks"),
        (gas(True, 1), "not a number"),
        (gas("1e400", 1), "out of range"),
    ],
)
def test_refusals(site, words):
    assert words in refusal(site)
