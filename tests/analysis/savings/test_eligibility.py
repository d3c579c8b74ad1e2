"""Band edges, schedules, groups and negotiated capacities."""

import pytest

from tests.analysis.savings.sites import FARM, FARM_USE, GAS, LARGE, YEAR, advised, said, subject


def test_one_more_kwh_at_the_top_band_edge():
    advice = advised(GAS | {"aq_mwh": 57500, "mdq_mwh": 250})["band_edge"]
    assert "€231,042.72 a year; with one kWh more it is €143,455.50" in advice.text
    assert (advice.kind, advice.change, len(advice.cases)) == ("warning", {}, 2)


@pytest.mark.parametrize(
    ("aq_mwh", "warned"),
    [(54624, False), (54625, True), (60375, True), (60376, False), (70, True), (15000, True)],
)
def test_the_warning_is_within_5_percent_of_an_edge(aq_mwh, warned):
    fields = {"operator": "bgn", "aq_mwh": aq_mwh, "load_factor_percent": 100}
    assert ("band_edge" in advised(fields)) == warned
    assert "not given" not in said(fields)


def test_otago_maximum_demand_group_needs_a_demand_above_100_kva():
    advice = advised(FARM | FARM_USE)["group"]
    assert advice.change == {"group": "max_demand"}
    assert "time-of-use metering" in advice.assumption
    for other in ({"max_demand_kva": 100}, {"max_demand_kva": None}, {"group": "domestic"}):
        assert "group" not in advised(FARM | FARM_USE | other)


def test_a_group_that_is_dearer_or_not_open_is_only_a_price():
    idle = FARM | {"kva": 110, "max_demand_kva": 105, "winter_day_kwh": 10, "summer_day_kwh": 10}
    dearer = advised(idle)["group"]
    assert (dearer.change, dearer.title) == ({}, "No saving on the maximum demand group")
    closed = advised(idle | {"group": "max_demand"})["group"]
    assert closed.worth > 0
    assert (closed.kind, closed.change) == ("note", {})


def test_a_negotiated_capacity_covers_the_demand():
    assert advised(FARM | FARM_USE)["negotiated_kva"].change == {"negotiated_kva": "231"}
    small = advised(
        FARM | {"kva": 40, "max_demand_kva": 2, "winter_day_kwh": 900, "summer_day_kwh": 900}
    )
    assert small["negotiated_kva"].change == {"negotiated_kva": "10"}
    assert "negotiated_kva" not in advised(FARM | FARM_USE | {"max_demand_kva": 290})


def test_without_a_demand_no_capacity_is_advised():
    advice = advised(FARM | FARM_USE | {"max_demand_kva": None})["negotiated_kva"]
    assert advice.change == {}
    assert "Each kVA below the present 300 saves NZ$41.85 a year" in advice.text


def test_dts_d1_is_advised_only_to_a_site_that_qualifies():
    busy = LARGE | YEAR | {"schedule": "DTS-D2", "annual_mwh": 35000, "mic_mw": "5.5"}
    advice = advised(busy)["schedule"]
    assert advice.change == {"schedule": "DTS-D1"}
    on_d1 = subject(busy | {"schedule": "DTS-D1"})
    assert advice.yearly_saving == subject(busy).bill.total - on_d1.bill.total
    for other in ({"quarter_hourly_meter": False}, {"mic_mw": 1}):
        assert "schedule" not in advised(busy | other)
    no_mic = advised(busy | {"mic_mw": None})["schedule"]
    assert (no_mic.kind, no_mic.change) == ("note", {})
    assert "schedule" not in advised(busy | {"schedule": "DTS-D1"})


@pytest.mark.parametrize(
    "fields",
    [
        {"operator": "otago", "group": "unmetered", "winter_day_kwh": 456, "summer_day_kwh": 897},
        LARGE
        | {"schedule": "ITS", "voltage": None}
        | {"months": [{"month": "2004-02", "short_term_mwh": 10}]},
    ],
)
def test_nothing_to_gain_is_said(fields):
    assert "nothing to gain" in said(fields)
