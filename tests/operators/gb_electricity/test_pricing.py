import random
from collections import Counter
from datetime import date
from math import hypot

import pytest

from tariffs.operators.gb_electricity.regions import REGIONS
from tests.operators.gb_electricity.sites import (
    SOUTH_WEST_MPAN,
    clock,
    factory,
    profile,
    site,
    steady,
)
from tests.pricing import amounts, bill, bundled, notices

METERED = {"meter_file": "meter.csv"}


def pounds(priced):
    return {code: float(amount) for code, amount in amounts(priced).items()}


def _colour(at):
    """The South West's time bands, as its schedule prints them."""
    hour = at.hour + at.minute / 60
    if at.weekday() > 4:
        return "amber" if 16.5 <= hour < 19.5 else "green"
    return "red" if 17 <= hour < 19 else "amber" if 7.5 <= hour < 21.5 else "green"


def test_every_charge_equals_a_sum_over_the_half_hours():
    chance = random.Random(13)
    kwh, lagging, leading = (
        [chance.choice((0, 1, 1, 1)) * chance.randrange(most) for _ in clock()]
        for most in (330, 300, 200)
    )
    pence, peaks, triad = Counter(), Counter(), []
    for at, active, *both in zip(clock(), kwh, lagging, leading, strict=True):
        reactive = max(both) if active else 0
        colour = _colour(at)
        pence[f"duos_{colour}"] += active * {"red": 7.242, "amber": 0.302, "green": 0.028}[colour]
        pence["duos_reactive"] += max(reactive - 0.33 * active, 0) * 0.082
        peaks[at.month] = max(peaks[at.month], 2 * hypot(active, reactive))
        if at.month in (11, 12, 1, 2) and at.weekday() < 4 and at.hour == 17:
            triad.append(2 * active)
    days = Counter(at.month for at in clock()[24::48])
    pence["duos_exceeded"] = sum(max(peaks[m] - 800, 0) * days[m] for m in days) * 10.06
    pence["duos_fixed"], pence["duos_capacity"] = 365 * 525.1, 365 * 800 * 10.06
    pence["tnuos_residual"] = 365 * 11715.2788
    pence["tnuos_zonal"] = sum(triad) / len(triad) * 1.034 * 1413.0209

    priced = bill(factory(loss_factor="1.034", **METERED), profile(kwh, lagging, leading))
    assert pounds(priced) == pytest.approx({c: p / 100 for c, p in pence.items()}, abs=0.06)
    assert {"over_mic", "estimated_triad"} <= notices(priced)
    assert not {"left_out", "assumed_power_factor"} & notices(priced)


def test_without_reactive_readings_the_power_factor_is_assumed():
    priced = bill(factory(**METERED), steady(kwh=475))
    assert pounds(priced)["duos_exceeded"] == pytest.approx(200 * 365 * 0.1006, abs=0.06)
    assert "duos_reactive" not in pounds(priced)
    assert "assumed_power_factor" in notices(priced)


def test_a_typed_power_factor_gives_what_readings_at_that_factor_give():
    measured = bill(factory(**METERED), steady(kwh=400, kvarh=300))
    typed = bill(factory(power_factor="0.8", **METERED), steady(kwh=400, kvarh=1))
    assert pounds(typed) == pounds(measured)
    assert pounds(typed)["duos_reactive"] > 0 < pounds(typed)["duos_exceeded"]


def test_a_site_with_no_mic_pays_on_its_evenings():
    priced = bill(site(**METERED), steady(kwh=1, kvarh=1))
    assert pounds(priced)["tnuos_zonal"] == pytest.approx(365 * 6 * 0.02071095, abs=0.06)
    assert not {"duos_capacity", "duos_exceeded", "duos_reactive"} & set(pounds(priced))


def test_a_typed_peak_and_triad_replace_the_assumptions():
    assumed = bill(factory(annual_kwh=3e6))
    assert "duos_exceeded" not in pounds(assumed)
    assert any("stay within" in notice.text for notice in assumed.notices)
    typed = bill(factory(annual_kwh=3e6, max_demand_kva=900, triad_kw=500))
    assert pounds(typed)["duos_exceeded"] == pytest.approx(100 * 365 * 0.1006, abs=0.06)
    assert pounds(typed)["tnuos_zonal"] == 7065.10
    assert "estimated_triad" not in notices(typed)


def test_usage_without_a_winter_month_still_has_a_triad():
    bills = [{"from": "2026-06-01", "to": "2026-06-30", "kwh": 200_000}]
    priced = bill(factory(bills=bills))
    assert pounds(priced)["tnuos_zonal"] > 0
    assert any(notice.warning and "no winter" in notice.text for notice in priced.notices)


def test_an_mpan_and_a_total_price_a_contract_from_next_april():
    fields = {"operator": "gb_electricity", "meter_number": SOUTH_WEST_MPAN, "annual_kwh": 20_000}
    term = {"start": "2027-04-01", "months": 12, "escalation_percent": 0}
    priced = bill(fields, date="2026-12-21", term=term)
    units = [
        line for line in priced.lines if line.charge.unit == "kWh" and "duos" in line.charge.code
    ]
    assert round(sum(line.quantity.value for line in units), 6) == 20_000
    assert pounds(priced)["tnuos_residual"] == round(366 * 1.242416, 2)
    assert "typical_shape" in notices(priced)
    (warning,) = (notice for notice in priced.notices if notice.warning)
    assert warning.text.startswith("British transmission: rates for 2027/28 are projected")


def test_a_year_with_no_transmission_table_says_so():
    priced = bill(site(tariff="2027/28", annual_kwh=9000))
    assert all(code.startswith("duos") for code in pounds(priced))
    assert any(n.code == "left_out" and "Transmission" in n.text for n in priced.notices)


@pytest.mark.parametrize("region", REGIONS)
def test_every_region_is_bundled_for_two_years(region):
    tables = bundled().of("gb_electricity", region)
    assert [table.valid_from for table in tables] == [date(2026, 4, 1), date(2027, 4, 1)]
    priced = bill(site(region=region, **METERED), steady(kwh=1))
    units = [line for line in priced.lines if line.charge.code[5:] in ("red", "amber", "green")]
    assert sum(line.quantity.value for line in units) == 365 * 48


def test_a_night_register_is_for_midnight_to_seven():
    # Eastern's amber hours start at 07:00, and so would take some of a night that ran to 08:00.
    night = amounts(bill(site(region="Eastern", annual_day_kwh=0, annual_night_kwh=9000)))
    assert (night["duos_red"], night["duos_amber"]) == (0, 0)
    assert night["duos_green"] > 0


def test_a_years_daily_charges_count_the_tables_days_whatever_the_meters_year():
    metered = bill(factory(tariff="2027/28", **METERED), steady())
    typed = bill(factory(tariff="2027/28", annual_kwh=100 * 48 * 365))
    for priced in (metered, typed):
        assert sum(n.quantity.value for n in priced.lines if n.charge.code == "duos_fixed") == 366
        assert round(priced.energy_kwh, 6) == 100 * 48 * 365


@pytest.mark.parametrize(
    "usage",
    [
        {"annual_kwh": 36_500},
        {"annual_day_kwh": 30_000, "annual_night_kwh": 6500},
        {"bills": [{"from": "2025-01-01", "to": "2025-03-31", "kwh": 9000}]},
    ],
)
def test_with_no_kind_of_business_use_is_even_by_day_and_typical_by_hour(usage):
    priced = bill(site(**usage), term={"start": "2026-06-16", "months": 3})
    kwh = Counter()
    for line in priced.lines:
        kwh[line.charge.code] += float(line.quantity.value)
    assert round(priced.energy_kwh, 6) == 92 * 100
    assert kwh["duos_red"] + kwh["duos_amber"] + kwh["duos_green"] == pytest.approx(92 * 100)
    assert kwh["duos_red"] > 1.2 * 92 * 100 * 10 / 168
    assert "typical_shape" in notices(priced)
