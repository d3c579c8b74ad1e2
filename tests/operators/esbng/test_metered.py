"""Rules that are reckoned half-hour by half-hour."""

from datetime import timedelta
from decimal import Decimal
from zoneinfo import ZoneInfo

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.operators.esbng.sites import HALF_HOURS, START, meter, site, year
from tests.pricing import amounts, bill, notices, refusal

ENERGY_CODES = ("network_transfer", "system_services", "capacity_margin")
DEMAND_SITES = [
    site("DTS-T", mic_mw=3),
    site("DTS-D1", voltage="MV", mic_mw=3),
    site("DTS-D2", voltage="LV"),
]


def quantity(priced, code):
    return sum(line.quantity.value for line in priced.lines if line.charge.code == code)


def random_year(seed):
    return np.random.default_rng(seed).uniform(0, 1600, HALF_HOURS).round(3)


@pytest.mark.parametrize(
    ("start_utc", "factor", "in_day_hours"),
    [
        ("2004-01-15T07:30", "1.08", False),
        ("2004-01-15T08:00", "1.095", True),
        ("2004-01-15T22:30", "1.095", True),
        ("2004-01-15T23:00", "1.08", False),
        ("2004-07-15T06:30", "1.08", False),
        ("2004-07-15T07:00", "1.08", True),
        ("2004-07-15T21:30", "1.095", True),
        ("2004-07-15T22:00", "1.095", False),
        ("2004-07-15T23:00", "1.08", False),
    ],
)
def test_day_hours_follow_the_local_clock_and_losses_follow_gmt(start_utc, factor, in_day_hours):
    priced = bill(site("DTS-D2", voltage="LV"), meter(year(at={start_utc: 1000})))
    assert quantity(priced, "network_transfer") == Decimal(factor)
    assert quantity(priced, "capacity_margin") == Decimal(factor) * in_day_hours


def test_a_month_ends_at_local_midnight():
    priced = bill(site("DTS-D2", voltage="110kV"), meter(year(at={"2004-06-30T23:00": 1000})))
    assert {line.period for line in priced.lines if line.amount} == {"2004-07"}


def test_a_year_agrees_with_a_plain_loop_over_its_half_hours():
    kwh, dublin = random_year(1), ZoneInfo("Europe/Dublin")
    energy, day, peak = ([0.0] * 12 for _ in range(3))
    for index, reading in enumerate(kwh):
        moment = START + timedelta(minutes=30 * index)
        local = moment.astimezone(dublin)
        mwh, month = reading / 1000 * (1.043 if 8 <= moment.hour < 23 else 1.036), local.month - 1
        energy[month] += mwh
        day[month] += mwh * (8 <= local.hour < 23)
        peak[month] = max(peak[month], 2 * mwh)
    mic_mw = 3.5 * 1.043
    expected = {
        "network_capacity": [min(mic_mw, max(0.8 * mic_mw, mw)) * 1336.1326 for mw in peak],
        "network_transfer": [mwh * 2.3665 for mwh in energy],
        "system_services": [mwh * 2.3927 for mwh in energy],
        "capacity_margin": [mwh * 1.6 for mwh in day],
    }
    sums = amounts(bill(site("DTS-D1", voltage="MV", mic_mw=3.5), meter(kwh)))
    assert {code: f"{amount}" for code, amount in sums.items()} == {
        code: f"{sum(round(amount, 2) for amount in months):.2f}"
        for code, months in expected.items()
    }


def test_unauthorised_usage_is_the_energy_above_the_mic():
    spikes = {"2004-03-01T10:00": 1500, "2004-03-02T10:00": 1100}
    priced = bill(site("DTS-T", mic_mw=2), meter(year(500, spikes)))
    assert amounts(priced)["unauthorised_usage"] == Decimal("0.6") * 600
    assert "over_mic" in notices(priced)


def test_an_autoproducer_nets_each_half_hour_but_not_its_peak():
    imports = year(at={"2004-03-01T10:00": 1000, "2004-03-01T11:00": 1900})
    exports = year(at={"2004-03-01T10:00": 5000, "2004-03-01T11:00": 400})
    priced = bill(site("ATS-T", mic_mw=4, mec_mw=4), meter(imports, exports))
    assert quantity(priced, "network_transfer") == Decimal("1.5")
    assert quantity(priced, "network_capacity") == Decimal("3.8") + 11 * Decimal("3.2")
    assert "generation_capacity" not in amounts(priced)


def test_each_mic_has_its_own_days_and_peak():
    changes = [{"date": "2004-06-11", "mic_mw": 20}]
    june = site("DTS-T", mic_mw=10, capacity_changes=changes)
    priced = bill(june, meter(year(100, {"2004-06-05T12:00": 4500, "2004-06-20T12:00": 8500})))
    lines = [
        n for n in priced.lines if (n.charge.code, n.period) == ("network_capacity", "2004-06")
    ]
    assert [line.amount for line in lines] == [Decimal("4650.05"), Decimal("17566.84")]


def test_typed_usage_beside_a_meter_file_is_refused():
    assert "Remove one" in refusal(site("DTS-T", mic_mw=2, annual_mwh=5), meter(year(1)))


@settings(max_examples=15)
@given(st.sampled_from(DEMAND_SITES), st.integers(0, 99), st.integers(0, 364))
def test_a_switch_of_supplier_leaves_the_energy_charges_unchanged(fields, seed, day):
    readings, last = meter(random_year(seed)), START.date() + timedelta(day)
    whole = amounts(bill(fields, readings))
    before = amounts(bill(fields | {"connected_to": last}, readings))
    after = amounts(bill(fields | {"connected_from": last + timedelta(1)}, readings))
    for code in ENERGY_CODES:
        assert abs(before[code] + after[code] - whole[code]) <= Decimal("0.01")


@settings(max_examples=25)
@given(
    st.sampled_from(DEMAND_SITES),
    st.integers(0, 99),
    st.dictionaries(st.integers(0, HALF_HOURS - 1), st.integers(1, 5000), min_size=1),
)
def test_more_consumption_never_lowers_a_demand_bill(fields, seed, more_kwh):
    less = random_year(seed)
    more = less.copy()
    more[list(more_kwh)] += list(more_kwh.values())
    assert bill(fields, meter(more)).total >= bill(fields, meter(less)).total
