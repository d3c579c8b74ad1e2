"""Trimming peaks and moving energy to the night."""

from dataclasses import replace
from decimal import Decimal

import numpy as np
import pytest

from tariffs.analysis.savings import Assumptions, advise_site
from tariffs.analysis.savings.loads import Readings
from tariffs.metering.calendar import calendar_of
from tariffs.metering.year import priced_year
from tariffs.periods import Month
from tests.analysis.savings.sites import (
    CARD,
    FARM,
    FARM_USE,
    GAS,
    GRID,
    LARGE,
    YEAR,
    advised,
    gas_days,
    load,
    months,
    said,
    subject,
)

CALENDAR = calendar_of("Europe/Dublin", Month(2004, 1), 12)
HALF_HOUR = CALENDAR.week_slot % 48
BY_DAY = (HALF_HOUR >= 16) & (HALF_HOUR < 46)


def by_month(kwh, reduce):
    return np.array([reduce(kwh[CALENDAR.month_index == n]) for n in range(12)])


def test_typed_peaks_are_trimmed_in_their_own_field():
    advice = advised(GRID | YEAR | {"mic_mw": "5.5"}, trim_percent=4)["peaks"]
    assert advice.change == {"peak_mw": "4.8"}
    assert advice.yearly_saving == 12 * (Decimal("7750.08") - Decimal("7440.07"))
    assert advised(GAS)["peaks"].change == {"mdq_mwh": "49.311"}
    assert "MDQ (MWh): 49.311 in place of 54.79" in said(GAS)


def test_metered_peaks_are_listed_and_trimmed_without_losing_energy():
    meter = load(3, 1000)
    meter.import_kwh[17] = 700
    advice = advised(GRID | {"mic_kw": 1450}, meter)["peaks"]
    assert (advice.change, advice.yearly_saving) == ({}, 0)
    assert advice.worth > 0
    assert advice.detail.rows[0] == ["1 January 2004, 08:30", 1400, "This half-hour"]
    assert {row[2] for row in advice.detail.rows} == {"This half-hour", "The MIC"}
    before, after = meter.import_kwh, advice.cases[0].usage.kwh
    assert by_month(after, np.max) == pytest.approx(by_month(before, np.max) * 0.9)
    assert by_month(after * BY_DAY, np.sum) == pytest.approx(by_month(before * BY_DAY, np.sum))


def test_the_listed_half_hour_is_the_highest_with_losses():
    meter = load(3, 1000)
    meter.import_kwh[[2, 20]] = [702, 700]
    fields = LARGE | {"voltage": "LV", "mic_kw": 1450}
    first = advised(fields, meter)["peaks"].detail.rows[0]
    assert first == ["1 January 2004, 10:00", 1400, "This half-hour"]


def test_a_flat_load_can_be_neither_trimmed_nor_moved():
    flat = replace(load(0, 1), import_kwh=np.full(len(CALENDAR), 500.0))
    typed = {"annual_mwh": 8760, "day_percent": "62.5", "peak_mw": 1}
    for fields, meter in ((GRID | {"mic_mw": 1}, flat), (GRID | typed | {"mic_mw": 1}, None)):
        assert not {"peaks", "day_to_night"} & set(advised(fields, meter))
        assert "does not fit under peaks 10% lower" in said(fields, meter)
        assert "no room" in said(fields, meter)


def test_moving_typed_energy_to_the_night():
    advice = advised(GRID | {"mic_mw": 6, "months": months(2)}, shift_percent=25)["day_to_night"]
    assert advice.change["months"][0].items() >= {"day_mwh": "900", "night_mwh": "800"}.items()
    assert advice.yearly_saving == 2 * 300 * Decimal("1.60")
    assert advised(GRID | YEAR | {"mic_mw": 6})["day_to_night"].change == {"day_percent": "63"}
    advice = advised(FARM | FARM_USE)["day_to_night"]
    assert advice.change["night_kwh"] == "41000"
    assert advice.yearly_saving == 41000 * Decimal("0.0382")


def test_moving_metered_energy_keeps_the_energy_and_the_peaks():
    meter = load(4, 1000)
    advice = advised(GRID | {"mic_kw": 1450}, meter)["day_to_night"]
    before, after = meter.import_kwh, advice.cases[0].usage.kwh
    assert after[BY_DAY].sum() == pytest.approx(before[BY_DAY].sum() * 0.9)
    for reduce in (np.sum, np.max):
        assert by_month(after, reduce) == pytest.approx(by_month(before, reduce))
    assert float(advice.worth) == pytest.approx(before[BY_DAY].sum() * 0.1 * 0.0016, abs=0.12)
    most = advised(GRID | {"mic_kw": 1450}, meter, shift_percent=100)["day_to_night"]
    assert "100%" not in most.title
    assert "More cannot be moved" in most.text


@pytest.mark.parametrize(
    ("more", "count"),
    [
        ({}, 17),
        ({}, 5),
        ({"meter_from": "2004-03"}, 17),
        ({"meter_scale_to_year": True}, 5),
        ({"meter_estimate_months": True}, 12),
        ({}, 12),
        ({"connected_from": "2004-02-10", "connected_to": "2004-11-20"}, 12),
        ({"schedule": "ATS-T", "mec_mw": 1, "location_rate": 400}, 12),
        ({"also_pays": CARD}, 12),
    ],
)
def test_an_unchanged_load_has_an_unchanged_price(more, count):
    meter = load(5, 1000, months=count, export_kw=500)
    meter.import_kwh[3000:4300] = meter.import_kwh[100:110] = np.nan
    site = subject(GRID | {"mic_kw": 1100} | more, meter)
    day = site.bill.usage.point.day_hours
    assert Readings(site).trimmed(Decimal(0), day, monthly=True).trial.saving == 0


def test_otago_lists_the_highest_half_hours_of_the_year():
    meter = load(6, 200, zone="Pacific/Auckland")
    fields = FARM | {"group": "max_demand"}
    advice = advised(fields, meter)["peaks"]
    year = priced_year(meter, "Pacific/Auckland", subject(fields, meter).bill.site)
    peak_kw = 2 * year.import_kwh.max()
    assert float(advice.detail.rows[0][1]) == pytest.approx(peak_kw, abs=0.06)
    assert float(advice.worth) == pytest.approx(peak_kw * 0.1 / 0.95 * 108400 / 6570, abs=0.02)


def test_gas_days_are_listed_and_trimmed():
    advice = advised({"operator": "bgn"}, gas_days())["peaks"]
    assert advice.detail.rows[:2] == [["11 January 2013", 1000], ["10 January 2013", 950]]
    assert "150 kWh from 2 days" in advice.assumption
    typed = [subject(GAS | {"aq_mwh": "111.25", "mdq_mwh": mdq}).bill.total for mdq in (1, "0.9")]
    assert (advice.worth, advice.change) == (typed[0] - typed[1], {})


def test_a_lower_gas_peak_that_costs_more_is_not_advised():
    fields = GAS | {"aq_mwh": 40000, "mdq_mwh": 600}
    assert "peaks" not in advised(fields)
    assert "more a year" in said(fields)


@pytest.mark.parametrize(
    "row", [{"non_firm_mwh": 50}, {"day_mwh": 0}, {"day_mwh": 0, "night_mwh": 0}]
)
def test_a_generator_that_imports_nothing_has_no_energy_to_move(row):
    station = GRID | {"schedule": "GTS-T", "mec_mw": 100, "location_rate": 200}
    advice = advised(station | {"months": [{"month": "2004-01", **row}]})
    assert [each.title for each in advice.values()] == ["No saving found"]


BILLS = [
    {"from": "2004-01-01", "to": "2004-06-30", "day_kwh": 6_000_000, "night_kwh": 2_000_000},
    {"from": "2004-07-01", "to": "2004-12-31", "day_kwh": 4_000_000, "night_kwh": 1_000_000},
]


@pytest.mark.parametrize(
    ("usage", "field"),
    [
        ({"bills": BILLS}, "bills"),
        ({"annual_day_kwh": 10_000_000, "annual_night_kwh": 3_000_000}, "annual_night_kwh"),
        ({"annual_mwh": 12500, "day_percent": 80, "load_shape": "shop"}, "day_percent"),
    ],
)
def test_day_energy_is_moved_in_whichever_fields_hold_it(usage, field):
    advice = advised(GRID | {"mic_mw": 6, "peak_mw": 5} | usage)["day_to_night"]
    assert field in advice.change
    # A tenth of 10,000 MWh, at the capacity margin charge of €1.60.
    assert float(advice.yearly_saving) == pytest.approx(1600, abs=0.12)


def test_energy_spread_by_a_shape_can_be_moved_but_not_applied():
    fields = GRID | {"mic_mw": 6, "peak_mw": 5, "annual_mwh": 12500, "load_shape": "shop"}
    advice = advised(fields)["day_to_night"]
    margin = sum(n.amount for n in subject(fields).bill.lines if n.charge.code == "capacity_margin")
    assert float(advice.worth) == pytest.approx(float(margin) / 10, abs=0.12)
    assert advice.change == {}
    assert "typical shape" in advice.assumption


def test_trimming_gas_days_keeps_the_energy_of_a_part_year_term():
    site = subject({"operator": "bgn"}, gas_days(), {"start": "2013-01-01", "months": 2})
    advice = advise_site(site, Assumptions())
    (_, before), (_, after) = advice.compared(advice.savings[0])
    assert after.energy_kwh == pytest.approx(before.energy_kwh)
