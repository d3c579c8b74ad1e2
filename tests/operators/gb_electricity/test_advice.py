from decimal import Decimal

from tests.analysis.invoices.test_checking import billed, check
from tests.analysis.savings.sites import advised, subject
from tests.operators.gb_electricity.sites import clock, factory, profile, site, steady
from tests.pricing import bill

METERED = {"meter_file": "meter.csv"}


def saving(fields, change, meter=None):
    fields = fields | (METERED if meter else {})
    return bill(fields, meter).total - bill(fields | change, meter).total


def test_a_lower_mic_keeps_its_band_and_the_band_is_asked_for_apart():
    fields, meter = factory(mic_kva=1200), steady(kwh=240, kvarh=70)
    advice = advised(fields, meter, headroom_percent=10)
    held = {"mic_kva": 550, "tariff_group": "HV Site Specific Band 3"}
    assert advice["mic"].title == "Lower the MIC to 550 kVA"
    assert advice["mic"].worth == saving(fields, held, meter)
    assert "mic_below_peak" not in advice
    advice = advised(fields, steady(kwh=288, kvarh=84), headroom_percent=10)["band_edge"]
    assert advice.worth == saving(fields, {"mic_kva": 660}, steady(kwh=288, kvarh=84))
    assert "distributor assigns the band" in advice.in_full


def test_an_edge_that_the_peak_may_not_fit_under_is_only_a_note():
    for fields in (factory(mic_kva=520, annual_kwh=1e6), site(annual_kwh=28_000)):
        assert advised(fields)["band_edge"].kind == "note"
    assert "band_edge" not in advised(factory(annual_kwh=1e6, max_demand_kva=700))


def test_a_band_above_what_the_mic_gives_is_queried():
    fields = factory(annual_kwh=1e6, tariff_group="HV Site Specific Band 4")
    assert advised(fields)["band_edge"].worth == saving(fields, {"tariff_group": None})


def test_load_moves_out_of_red_hours():
    meter = profile([10 if 8 <= at.hour < 19 else 2 for at in clock()])
    (advice,) = (a for a in advised(site(), meter).values() if "red energy" in a.title)
    assert advice.kind == "saving"
    assert "17:00-19:00 on Mon-Fri" in advice.in_full


def test_only_a_poor_power_factor_is_corrected():
    kvarh = (200 - Decimal("0.33") * 200) * 365 * 48
    advice = advised(factory(), steady(kwh=200, kvarh=200))["power_factor"]
    assert abs(advice.worth - kvarh * Decimal("0.00082")) < Decimal("0.06")
    assert "power_factor" not in advised(factory(), steady(kwh=200, kvarh=20))


def test_an_invoice_in_the_wrong_band_is_explained():
    fields = factory(annual_kwh=2e6)
    invoice = billed(subject(fields | {"tariff_group": "HV Site Specific Band 3"}))
    assert "Wrong residual band: HV Site Specific Band 3" in str(check(subject(fields), *invoice))
