from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tariffs.catalogue import Catalogue
from tariffs.periods import Span
from tariffs.quotes.conditions import Conditions
from tariffs.quotes.quote import SiteEntry
from tariffs.quotes.site_pricing import price_site
from tests.operators.esbng.sites import month, site
from tests.pricing import TODAY, amounts, bill, bundled, notices, refusal

YEAR = {"annual_mwh": 3660, "day_percent": 60, "peak_mw": 1}
figures = st.decimals(0, 5000, places=3)


@given(
    st.sampled_from(["DTS-T", "DTS-D1", "DTS-D2"]),
    st.tuples(figures, figures, figures),
    st.tuples(figures, figures, figures),
)
def test_more_consumption_never_lowers_a_demand_bill(schedule, usage, more):
    def total(day_mwh, night_mwh, peak_mw):
        months = [month("2004-03", day_mwh, night_mwh, peak_mw / 200)]
        voltage = "110kV" if schedule == "DTS-T" else "MV"
        return bill(site(schedule, voltage=voltage, mic_mw=20, months=months)).total

    assert total(*map(sum, zip(usage, more, strict=True))) >= total(*usage)


def test_a_year_is_spread_over_the_months_by_their_days():
    lines = bill(site("DTS-T", mic_mw=1, **YEAR)).lines
    transfer = [line.quantity.value for line in lines if line.charge.code == "network_transfer"]
    assert transfer[:3] == [310, 290, 310]
    assert sum(transfer) == 3660


def test_kva_becomes_kw_at_the_statements_factor():
    in_kva = bill(site("DTS-T", mic_kva=2000, **YEAR))
    assert in_kva.total == bill(site("DTS-T", mic_mw=1.9, **YEAR)).total


@pytest.mark.parametrize(
    ("answers", "schedule"),
    [
        ({"connection": "transmission", "mic_mw": 2}, "DTS-T"),
        ({"voltage": "MV", "mic_mw": 0.5}, "DTS-D1"),
        ({"voltage": "MV", "mic_mw": 0.499}, "DTS-D2"),
        ({"voltage": "MV", "mic_mw": 2, "quarter_hourly_meter": False}, "DTS-D2"),
        ({"role": "generator", "voltage": "MV", "mic_mw": 2, "mec_mw": 5}, "GTS-D"),
        ({"role": "autoproducer", "connection": "transmission", "mic_mw": 2, "mec_mw": 1}, "ATS-T"),
    ],
)
def test_plain_answers_choose_the_schedule(answers, schedule):
    assert bill(site(None, **answers, **YEAR)).summary.startswith(schedule)


@pytest.mark.parametrize(
    ("mw_per_second", "code", "amount"),
    [(16, "direct_trip", "12043.00"), (4, "fast_wind_down_trip", "6021.00")],
)
def test_a_trip_is_classified_by_its_speed(mw_per_second, code, amount):
    trips = [{"date": "2004-05-01", "output_mw": 200, "mw_per_second": mw_per_second}]
    assert amounts(bill(site("GTS-T", station="Moneypoint", trips=trips)))[code] == Decimal(amount)


def test_commissioning_is_charged_only_where_a_table_has_a_rate():
    fields = site("GTS-T", station="Moneypoint", commissioning_mwh=100)
    assert "no_commissioning_rate" in notices(bill(fields))
    table = bundled().get("esbng", "2004").model_copy(update={"commissioning_rate": Decimal(2)})
    charged = price_site(SiteEntry(fields), Conditions(Catalogue([table]), TODAY))
    assert amounts(charged)["commissioning"] == 200


@pytest.mark.parametrize(
    ("fields", "notice"),
    [
        (site("DTS-T", mic_mw=1, months=[month(peak_mw=1)]), "part_year"),
        (site("DTS-D2", voltage="LV", mic_mw=0.5, **YEAR), "over_mic"),
        (site("DTS-T", mic_mw=1, **YEAR | {"annual_mwh": 3_660_000}), "check_figures"),
        (site("DTS-T", mic_mw=1, **YEAR | {"day_percent": 0.6}), "check_figures"),
        (site("ATS-T", mic_mw=2, mec_mw=1, **YEAR), "net_import"),
        (site("GTS-T", station="Moneypoint", shallow_mw=500), "non_firm_left_out"),
    ],
)
def test_notices(fields, notice):
    assert notice in notices(bill(fields))


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        (site(None, mic_mw=1, **YEAR), "Schedule is needed"),
        (site("DTS-T", mic_mw=1, station="Lee", **YEAR), "Station does not apply"),
        (site("DTS-T", mic_mw=1, mic_kva=1, **YEAR), "both given"),
        (site("DTS-T", mic_mw=1, months=[month(), month("2005-03")]), "March is in the monthly"),
        (site("DTS-T", mic_mw=1, months=[month(day_mwh=-1)]), "row 1, Day: -1 is negative"),
        (site("DTS-D1", mic_mw=1, **YEAR), "Voltage is needed"),
        (site("GTS-T", station="Monypoint"), "Did you mean Moneypoint?"),
        (site("GTS-T", mec_mw=50), "Location rate is needed"),
        (
            site("DTS-T", mic_mw=1, connected_from="2004-05-02", connected_to="2004-05-01", **YEAR),
            "before the first",
        ),
    ],
)
def test_refusals(fields, words):
    assert words in refusal(fields)


@given(st.sampled_from(["DTS-D1", "DTS-D2"]), st.integers(1, 10**6), st.integers(1, 3))
def test_a_year_costs_the_same_as_its_months_typed_out(schedule, mwh_a_day, peak_mw):
    fields = site(schedule, voltage="LV", mic_mw=2, connected_from="2004-01-02")
    months = [
        month(str(each), each.span.days * mwh_a_day, each.span.days * mwh_a_day, peak_mw)
        for each in Span(date(2004, 1, 1), date(2004, 12, 31)).months
    ]
    months[0] = month("2004-01", 30 * mwh_a_day, 30 * mwh_a_day, peak_mw)
    yearly = bill(fields | {"annual_mwh": 732 * mwh_a_day, "day_percent": 50, "peak_mw": peak_mw})
    monthly = bill(fields | {"months": months})
    assert [(n.period, n.days, n.amount) for n in yearly.lines] == [
        (n.period, n.days, n.amount) for n in monthly.lines
    ]
    assert notices(monthly) <= notices(yearly)
