"""Requests that are priced although they are odd, and the warnings that they get."""

from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal

import pytest

from tariffs.api import InputError, price
from tariffs.quotes.totals import totals_of, with_bills
from tests.operators.esbng.sites import meter, month, site, year
from tests.pricing import bill

MARCH = [month("2004-03", 2000, 1000, 8)]
GRID = site("DTS-T", mic_mw=10, months=MARCH)
PLANT = site("GTS-T", station="Moneypoint")
TRADES = site("ITS", months=[{"month": "2004-02", "short_term_mwh": 100}])
GAS = {"operator": "bgn", "tariff": "2012/13", "aq_mwh": 3650, "mdq_mwh": 20}
HOME = {"operator": "otago", "group": "domestic", "winter_day_kwh": 1700, "summer_day_kwh": 2450}


def codes(priced):
    return {notice.code for notice in priced.notices}


def trip(day, output_mw):
    return {"trips": [{"date": day, "kind": "direct", "output_mw": output_mw}]}


def own(per, rate):
    return {"own_charges": [{"label": "Supply", "per": per, "rate": rate}]}


@pytest.mark.parametrize(
    ("plain", "more"),
    [
        (GRID, {"voltage": "MV"}),
        (GRID, {"mec_mw": 2}),
        (TRADES, {"mic_mw": 5}),
        (GRID, {"role": "generator"}),
    ],
)
def test_a_figure_that_brings_no_charge_is_left_out_with_a_warning(plain, more):
    priced = bill(plain | more)
    assert priced.total == bill(plain).total
    assert codes(priced) - codes(bill(plain)) == {"not_used"}


def test_a_figure_that_would_bring_a_charge_is_refused_unless_it_is_zero():
    with pytest.raises(InputError, match="does not apply"):
        bill(GRID | {"long_term_charge": 5})
    assert bill(GRID | {"long_term_charge": 0}).total == bill(GRID).total


def test_a_typed_peak_gives_way_to_the_meter():
    fields, readings = site("DTS-T", mic_mw=10), meter(year(4500))
    priced = bill(fields | {"peak_mw": 10}, readings)
    assert priced.total == bill(fields, readings).total
    assert "not_used" in codes(priced)


@pytest.mark.parametrize(
    ("fields", "total"),
    [
        (PLANT | {"months": [{"month": "2004-06"}]}, "961788.15"),
        (PLANT | {"months": [month("2004-06")]}, "961788.15"),
        (PLANT | {"annual_mwh": 0}, "11541457.80"),
        (site("GTS-D", station="Cark Wind"), "27192.00"),
        (site("GTS-T", station="New farm", mec_mw=20, location_rate=100), "24000.00"),
    ],
)
def test_a_generator_that_imports_nothing_needs_no_mic_or_voltage(fields, total):
    assert bill(fields).total == Decimal(total)


def test_the_unmetered_group_gives_back_its_revenue_from_its_kva():
    fields = {"group": "unmetered", "kva": 95, "winter_day_kwh": 43300, "summer_day_kwh": 85200}
    priced = bill(HOME | fields)
    assert (priced.total, "several_loads" in codes(priced)) == (14900, True)


@pytest.mark.parametrize(
    ("sound", "slip", "code"),
    [
        (GRID, {"mic_mw": 10_000}, "check_figures"),
        (GRID, {"months": [MARCH[0] | {"excess_mwh": 5}]}, "check_excess"),
        (GRID, {"capacity_changes": [{"date": "2026-01-01", "mic_mw": 9}]}, "outside_usage"),
        (PLANT | trip("2004-06-01", 285), trip("2004-06-01", 285_000), "check_figures"),
        (PLANT | trip("2004-06-01", 285), trip("2009-06-01", 285), "outside_usage"),
        (HOME, {"winter_day_kwh": 1_700_000}, "check_figures"),
        (GAS | own("kwh", "0.035"), own("kwh", "3.5"), "check_rate"),
    ],
)
def test_a_likely_slip_gets_a_warning(sound, slip, code):
    assert codes(bill(sound | slip)) - codes(bill(sound)) - {"implausible"} == {code}


def test_daily_readings_do_not_hide_that_charges_above_a_limit_are_left_out():
    daily = replace(meter(year(500), year(1000)), interval_minutes=1440)
    priced = bill(site("DTS-T", mic_mw=2, peak_mw=3, meter_file="daily.csv"), daily)
    assert "leaves it out" in next(n.text for n in priced.notices if n.code == "over_mic")
    plant = PLANT | {"shallow_mw": 500, "non_firm_rate": 2, "mic_mw": 2, "peak_mw": 2}
    assert "non_firm_left_out" in codes(bill(plant, daily))


@pytest.mark.parametrize("fields", [GRID, PLANT | {"mic_mw": 10}])
def test_typed_non_firm_energy_is_never_dropped_in_silence(fields):
    plain = bill(fields | {"months": MARCH})
    priced = bill(fields | {"months": [MARCH[0] | {"non_firm_mwh": 50}]})
    assert (priced.total, codes(priced) - codes(plain)) == (plain.total, {"not_used"})


def test_a_month_of_trades_from_another_year_is_cut_to_the_days_supplied():
    months = [{"month": "2003-03", "short_term_mwh": 310}]
    fields = site("ITS", months=months, connected_from="2004-03-22")
    (line,) = bill(fields, term={"start": "2004-03-01", "months": 1}).lines
    assert line.quantity.value == 100


def test_some_months_of_trades_are_part_of_a_year():
    assert bill(TRADES).period_text == "for part of a year"


def test_an_auction_amount_alone_still_bears_monthly_own_charges():
    assert bill(site("ITS", long_term_charge=1500) | own("month", 10)).own_total == 120


def test_part_of_a_year_of_gas_is_not_quietly_a_whole_term(tmp_path):
    path = tmp_path / "gas.csv"
    days = (f"{date(2022, 1, 1) + timedelta(n)},{20_000 + 30 * (n % 7)}\n" for n in range(181))
    path.write_text("date,kwh\n" + "".join(days), encoding="utf-8")
    sites = [{"operator": "bgn", "meter_file": str(path), "mdq_mwh": 35}]
    (priced,) = price({"term": {"start": "2012-10-01", "months": 12}, "sites": sites})["sites"]
    assert {"part_year_in_term", "not_used"} <= {notice["code"] for notice in priced["notices"]}
    assert Decimal(priced["lines"][0]["quantity"]) == 20_180


def test_an_absurd_projection_is_one_sentence_about_the_term():
    term = {"start": "2150-01-01", "months": 12, "escalation_percent": 100}
    with pytest.raises(InputError) as caught:
        price({"term": term, "sites": [PLANT]})
    assert [problem.field for problem in caught.value.problems] == ["term"]


def test_an_average_is_given_only_where_it_means_something():
    def average_of(bills):
        return totals_of(with_bills({}, bills), {}, 12)["EUR"].cents_per_kwh

    gas, grid = bill(GAS), bill(GRID)
    assert average_of([gas, gas]) == gas.total * 100 / 3_650_000
    assert average_of([gas, grid]) is None
    assert average_of([grid, bill(GRID | {"months": [month()]})]) is None
    assert bill(PLANT | {"mic_mw": 10, "months": MARCH}).cents_per_kwh is None


def test_a_missing_choice_asks_for_a_choice():
    with pytest.raises(InputError, match=r"Customer group is needed\. Choose one"):
        bill({"operator": "otago"})
