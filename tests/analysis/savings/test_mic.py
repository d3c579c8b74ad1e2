from dataclasses import replace
from decimal import Decimal
from math import ceil

import numpy as np
import pytest

from tariffs.analysis.savings import Assumptions, advise_site
from tariffs.errors import InputError
from tariffs.quotes.requests import read_site_meter
from tariffs.quotes.site_pricing import price_site
from tests.analysis.savings.sites import (
    CARD,
    GAS_CARD,
    GRID,
    LARGE,
    YEAR,
    advised,
    catalogue,
    gas_days,
    load,
    months,
    said,
    subject,
)

AUTO = GRID | {"schedule": "ATS-T", "location_rate": 400}


def total_at(site, kw, **more):
    fields = site.entry.fields | {"mic_mw": None, "mic_kva": None, "mic_kw": kw} | more
    try:
        return price_site(replace(site.entry, fields=fields), site.conditions).total
    except InputError:
        return Decimal("Infinity")


def assert_none_cheaper(fields, meter, most, headroom=5):
    """Against every whole kW, or kVA, from the peak with its headroom up to `most`."""
    site = subject(fields, meter)
    advice = advised(fields, meter, headroom_percent=headroom)["mic"]
    needed_kw = Decimal(str(2 * meter.import_kwh.max())) * (100 + headroom) / 100
    ((name, value),) = advice.change.items()
    assert name in fields
    grid, needed = (
        ("mic_kva", needed_kw / Decimal("0.95")) if name == "mic_kva" else ("mic_kw", needed_kw)
    )
    value, present = (Decimal(x) * (1000 if name == "mic_mw" else 1) for x in (value, fields[name]))
    totals = {n: total_at(site, None, **{grid: n}) for n in range(ceil(needed), most + 1)}
    cheapest = [n for n, total in totals.items() if total == min(totals.values())]
    assert site.bill.total - advice.yearly_saving == totals[cheapest[0]]
    assert value == max([n for n in cheapest if n <= present] or cheapest[:1])


@pytest.mark.parametrize(
    ("fields", "base_kw", "headroom"),
    [
        (GRID | {"mic_kw": 400}, 150, 5),
        (GRID | {"mic_mw": "0.1"}, 150, 0),
        (GRID | {"mic_kva": 400}, 150, 12),
        (LARGE | {"mic_kva": 800}, 150, 5),
        (LARGE | {"mic_mw": "0.8"}, 430, 5),
        (AUTO | {"mic_kw": 450, "mec_kw": 300}, 150, 5),
        (AUTO | {"mic_kw": 250, "mec_kw": 300, "location_rate": 5000}, 150, 5),
        (GRID | {"schedule": "GTS-D", "voltage": "LV", "mec_mw": 1, "mic_kw": 400}, 150, 5),
        ({"operator": "rate_card", "tariff": CARD, "mic_kw": 400}, 150, 5),
        (GRID | {"mic_kw": 400, "also_pays": CARD}, 150, 5),
    ],
)
def test_no_whole_mic_is_cheaper_and_no_larger_one_as_cheap(fields, base_kw, headroom):
    meter = load(headroom + base_kw, base_kw, months=3, export_kw=100)
    assert_none_cheaper(fields, meter, 800 if "voltage" in fields else 450, headroom)


@pytest.mark.parametrize("fields", [GRID | {"mic_mw": 8}, LARGE | {"mic_kva": 8400}])
def test_no_mic_is_cheaper_for_the_real_plant(real_meter_files, fields):
    meter = read_site_meter(real_meter_files / "plant-2004.csv", fields, catalogue())
    assert_none_cheaper(fields, meter, 8000)


def test_the_saving_worked_by_hand():
    advice = advised(GRID | YEAR | {"mic_mw": 10})["mic"]
    # Up to 6.25 MW, 80% of the MIC is no more than the peak.
    assert advice.change == {"mic_mw": "6.25"}
    # From the floor of 8 MW to the peak of 5 MW, at €1,550.0152 a month.
    assert advice.yearly_saving == 12 * (Decimal("12400.12") - Decimal("7750.08"))
    assert "18 months' notice" in advice.assumption
    assert "notice" not in advised(LARGE | YEAR | {"mic_mw": 10})["mic"].assumption


def test_kva_are_whole():
    assert advised(LARGE | YEAR | {"mic_kva": 9000})["mic"].change == {"mic_kva": "6578"}


def test_a_mic_below_the_peak_is_a_warning_and_never_lowered():
    advice = advised(LARGE | YEAR | {"mic_mw": 4})
    assert "mic" not in advice
    assert advice["mic_too_low"].change == {}
    assert advice["mic_too_low"].yearly_saving == 0
    assert "5.25 MW, which costs €16,722.96 more a year" in advice["mic_too_low"].text


def test_raising_the_mic_ends_typed_unauthorised_usage():
    advice = advised(GRID | {"mic_mw": 4, "months": months(excess_mwh=20)})["mic"]
    assert advice.title == "Raise the MIC to 5.25 MW"
    assert advice.yearly_saving == 12 * (20 * 600 - Decimal("1550.02"))


def test_the_threshold_holds_and_the_schedule_below_it_is_separate_advice():
    small = {"mic_mw": 1, "annual_mwh": 600, "day_percent": 70, "peak_mw": "0.3"}
    advice = advised(LARGE | small)
    assert advice["mic"].change == {"mic_mw": "0.5"}
    assert advice["schedule"].change == {"mic_mw": "0.499", "schedule": "DTS-D2"}
    assert advised(LARGE | small | {"schedule": None})["schedule"].change == {"mic_mw": "0.499"}


def test_a_cheaper_mic_below_the_peak_is_information_with_its_cost_and_risk():
    meter = load(1, 400, months=3)
    meter.import_kwh[1000] = 400
    site = subject(GRID | {"mic_kw": 840}, meter)
    risk = advised(GRID | {"mic_kw": 840}, meter)["mic_below_peak"]
    assert (risk.kind, risk.change, risk.yearly_saving) == ("risk", {}, 0)
    assert "even after €348.37 for going above it" in risk.text
    assert "break its connection agreement" in risk.assumption
    assert site.bill.total - risk.worth == min(total_at(site, kw) for kw in range(200, 800))
    assert "mic_below_peak" not in advised(LARGE | {"mic_kw": 840}, meter)


def test_an_autoproducer_is_told_that_its_mic_changes_the_charge():
    advice = advised(AUTO | YEAR | {"mic_mw": 10, "mec_mw": 8})["mic"]
    assert "pays for generation capacity while its MIC is below its MEC" in advice.assumption
    assert "while its generator is off" in advice.assumption


def test_only_the_latest_revision_is_sized():
    revisions = [{"date": "2004-07-01", "mic_mw": 9}, {"date": "2004-03-01", "mic_mw": 12}]
    advice = advised(GRID | YEAR | {"mic_kva": 15000, "capacity_changes": revisions})["mic"]
    assert [row["mic_mw"] for row in advice.change["capacity_changes"]] == ["6.25", "12"]
    assert advice.yearly_saving == 6 * (Decimal("11160.11") - Decimal("7750.08"))


@pytest.mark.parametrize(
    ("fields", "meter", "reason"),
    [
        (GRID | {"mic_mw": 9}, load(1, 400, minutes=60), "Hourly readings understate"),
        (GRID | YEAR | {"mic_mw": 9, "peak_mw": "0.5"}, None, "do not agree"),
        (GRID | {"mic_mw": 9, "months": months(excess_mwh=1)}, None, "no peak is above the MIC"),
        (GRID | {"schedule": "GTS-T", "station": "Moneypoint", "mic_mw": 9}, None, "show no peak"),
        (
            GRID | YEAR | {"mic_mw": 6, "capacity_changes": [{"date": "2004-09-01", "mic_mw": 20}]},
            None,
            "do not show the load after that day",
        ),
        (GRID | YEAR | {"mic_mw": 6}, None, "no MIC that covers the peak"),
        (GRID | YEAR | {"mic_mw": "5.1"}, None, "less than 5% headroom"),
        (LARGE | YEAR | {"mic_mw": 9, "schedule": "DTS-D2"}, None, "has no charge on the MIC"),
    ],
)
def test_it_says_why_the_mic_stays(fields, meter, reason):
    assert "mic" not in advised(fields, meter)
    assert reason in said(fields, meter)


def test_doubts_about_the_peak_are_stated():
    fields = GRID | {"mic_mw": 9}
    assert "only part of a year" in advised(fields | {"months": months(1)})["mic"].assumption
    meter = load(1, 400, months=14)
    meter.import_kwh[5] = 2000
    assert "the meter file reaches 4 MW" in advised(fields, meter)["mic"].assumption
    meter = load(1, 400)
    meter.import_kwh[5] = np.nan
    assert "a gap could hide" in advised(fields, meter)["mic"].assumption


def test_over_a_term_the_saving_is_for_the_term():
    term = {"start": "2004-01-01", "months": 24}
    advice = advised(GRID | YEAR | {"mic_mw": 10}, term=term)["mic"]
    assert advice.yearly_saving == 12 * (Decimal("4650.04") + Decimal("5115.05"))
    assert "€117,181.08 over the term (on average €58,590.54 a year)" in advice.text


def test_the_curve_is_the_real_price_and_marks_the_present_mic():
    site = subject(GRID | {"mic_kw": 900}, load(2, 400))
    curve = advise_site(site, Assumptions(), with_curve=True).curve
    assert curve.present == (900, float(site.bill.total))
    assert {curve.present, curve.advised} < set(curve.points)
    assert curve.points[0][0] < curve.peak < curve.advised.capacity < 900 < curve.points[-1][0]
    for mic, total in curve.points:
        assert float(total_at(site, mic)) == total


def test_an_assumed_peak_is_never_sized_on():
    for usage in ({"day_percent": 70}, {"load_shape": "office"}, {"months": months(peak_mw=None)}):
        fields = GRID | {"mic_mw": 9, "assume_peak": True} | usage
        fields |= {} if "months" in usage else {"annual_mwh": 20000}
        assert not {"mic", "mic_too_low", "peaks"} & set(advised(fields))
        assert "The figures show no peak" in said(fields)


def test_a_typed_peak_is_sized_on_beside_a_shape():
    fields = GRID | YEAR | {"mic_mw": 10, "load_shape": "continuous", "assume_peak": True}
    assert advised(fields)["mic"].change == {"mic_mw": "6.25"}


BOOKED = {"operator": "rate_card", "tariff": GAS_CARD, "booked_kwh": 20000}


def test_booked_gas_capacity_is_sized_like_a_mic():
    typed = BOOKED | {"aq_mwh": 1000, "mdq_kwh": 5000}
    advice = advised(typed)["booked_kwh"]
    assert advice.title == "Lower the booked capacity to 5,250 kWh a day"
    assert float(advice.yearly_saving) == pytest.approx(14750, abs=0.06)
    assert advised(typed | {"booked_kwh": 4900})["booked_kwh"].title.startswith("Raise")
    assert not any(code.startswith("booked") for code in advised(typed | {"booked_kwh": None}))
    estimated = advised(BOOKED | {"aq_mwh": 365, "load_factor_percent": 50})["booked_kwh"]
    assert estimated.change == {"booked_kwh": "2100"}
    stacked = typed | {"operator": "bgn", "tariff": "2012/13", "also_pays": GAS_CARD}
    assert advised(stacked)["booked_kwh"].change == {"booked_kwh": "5250"}
    assert "That peak is an estimate" in estimated.assumption


def test_booked_gas_capacity_from_daily_readings():
    site = advise_site(subject(BOOKED, gas_days()), Assumptions(), with_curve=True)
    assert site.advice[0].change == {"booked_kwh": "1050"}
    assert (site.curve.name, site.curve.peak) == ("booked capacity", 1000)
