from dataclasses import replace

import pytest

from tariffs.metering.profile import Source
from tariffs.operators import OPERATORS
from tests.operators.gb_electricity.sites import SOUTH_WEST_MPAN, factory, site, steady
from tests.pricing import amounts, bill, notices, refusal


@pytest.mark.parametrize(
    ("fields", "tariff"),
    [
        ({"annual_kwh": 3986}, "Non-Domestic Aggregated Band 1"),
        ({"annual_kwh": 3987, "mic_kva": 0}, "Non-Domestic Aggregated Band 2"),
        ({"annual_mwh": "27.543", "voltage": "LV"}, "Non-Domestic Aggregated Band 3"),
        ({"annual_day_kwh": 20000, "annual_night_kwh": 7544}, "Non-Domestic Aggregated Band 4"),
        ({"annual_kwh": 1e5, "voltage": "LV", "mic_kva": 90}, "LV Site Specific Band 1"),
        ({"annual_kwh": 1e5, "voltage": "LV", "mic_kw": 90}, "LV Site Specific Band 2"),
        ({"annual_kwh": 1e5, "voltage": "lv sub", "mic_kva": 250}, "LV Sub Site Specific Band 3"),
        ({"annual_kwh": 1e6, "voltage": "11 kV", "mic_kva": 2001}, "HV Site Specific Band 4"),
    ],
)
def test_the_band_follows_the_mic_or_the_year(fields, tariff):
    priced = bill(site(**fields))
    assert priced.summary == f"South West · {tariff}"
    assert "estimated_band" in notices(priced)


def test_part_of_a_year_is_banded_as_a_whole_one():
    priced = bill(site(meter_file="meter.csv"), steady(kwh=1, days=59))
    assert priced.summary.endswith("Band 3")


@pytest.mark.parametrize("region", [22, "22", 22.0, "L", "_L", "SWEB", "south western"])
def test_a_region_goes_by_many_names(region):
    assert bill(site(region=region, annual_kwh=9000)).summary.startswith("South West")


@pytest.mark.parametrize(
    "fields",
    [
        {"tariff_group": "hv site specific band 3"},
        {"meter_number": f"00 845 H03 {SOUTH_WEST_MPAN}", "region": None},
    ],
)
def test_an_assigned_band_stands_for_both_networks(fields):
    priced = bill(site(mic_kva=800, annual_kwh=2e6, **fields))
    assert float(amounts(priced)["duos_fixed"]) == 3708.84
    assert float(amounts(priced)["tnuos_residual"]) == 67677.75
    assert "estimated_band" not in notices(priced)


def test_an_independents_code_is_not_taken_for_the_hosts():
    priced = bill(factory(meter_number="00 845 H03 2500000000018", annual_kwh=2e6))
    assert priced.summary.endswith("Band 2")


@pytest.mark.parametrize(
    "tariff",
    ["Non-Domestic Aggregated or CT No Residual", "Non-Domestic Aggregated (related MPAN)"],
)
def test_some_tariffs_pay_no_residual(tariff):
    assert "tnuos_residual" not in amounts(bill(site(tariff_group=tariff, annual_kwh=9000)))


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"region": None}, "MPAN is needed"),
        ({"region": "Wessex"}, "10 to 23"),
        ({"region": None, "meter_number": "2500000000018"}, "gives no region"),
        ({"meter_number": "2200000000015"}, "a digit is wrong"),
        ({"meter_number": "2.2E+12"}, "Excel has shortened"),
        ({"mic_kva": 100}, "Voltage is needed"),
        ({"voltage": "HV"}, "MIC is needed"),
        ({"tariff_group": "LV Site Specific Band 1"}, "MIC is needed"),
        ({"tariff_group": "LV Site Specific Band 1", "voltage": "HV"}, "but the voltage is HV"),
        ({"voltage": "EHV"}, "Extra-high-voltage (EHV) sites are not priced"),
        ({"voltage": "66 kV"}, "Extra-high-voltage (EHV) sites are not priced"),
        ({"voltage": "33kV"}, "Extra-high-voltage (EHV) sites are not priced"),
        ({"tariff_group": "Unmetered Supplies"}, "Unmetered sites are not priced"),
        ({"tariff_group": "HV Generation Site Specific"}, "Generation sites are not priced"),
        ({"loss_factor": 6.2}, "out of range"),
        ({"also_pays": "British transmission"}, "pay it already"),
        ({"also_pays": "London distribution"}, "pay it already"),
    ],
)
def test_refusals(fields, words):
    assert words in refusal(site(annual_kwh=9000, **fields))


@pytest.mark.parametrize(
    ("fields", "code"),
    [
        ({"annual_kwh": 900_000}, "no_mic"),
        ({"annual_kwh": 9000, "meter_number": "1000000000012"}, "other_region"),
        ({"annual_kwh": 9000, "meter_number": f"01 801 N12 {SOUTH_WEST_MPAN}"}, "other_kind"),
        ({"annual_kwh": 9000, "meter_number": f"08 801 977 {SOUTH_WEST_MPAN}"}, "other_kind"),
        ({"annual_mwh": 9000}, "implausible"),
        ({"annual_kwh": 9000, "triad_kw": 3}, "not_used"),
        ({"annual_kwh": 9e6, "voltage": "LV", "mic_kva": 200_000}, "implausible"),
    ],
)
def test_doubtful_figures_are_priced_with_a_notice(fields, code):
    assert code in notices(bill(site(**fields))) - notices(bill(site(annual_kwh=9000)))


@pytest.mark.parametrize("mpan", [f"03 801 N12 {SOUTH_WEST_MPAN}", "03 801 977 1000000000012"])
def test_a_business_code_or_a_table_without_codes_raises_no_doubt(mpan):
    assert "other_kind" not in notices(bill(site(annual_kwh=9000, region=None, meter_number=mpan)))


@pytest.mark.parametrize(
    ("named", "differs"),
    [("1000000000012 / K12", True), (f"{SOUTH_WEST_MPAN} / K12", False), ("K12", False)],
)
def test_a_meter_file_of_another_mpan_is_pointed_out(named, differs):
    meter = replace(steady(kwh=1), source=Source(meters=(named,)))
    priced = bill(site(meter_number=SOUTH_WEST_MPAN, meter_file="meter.csv"), meter)
    assert ("other_meter" in notices(priced)) == differs


@pytest.mark.parametrize(
    ("given", "voltage"),
    [("415V", "LV"), ("Low", "LV"), ("LVS", "LV Sub"), ("6.6 kV", "HV"), ("20kV", "HV")],
)
def test_a_voltage_may_be_given_as_on_a_bill(given, voltage):
    assert bill(factory(annual_kwh=1e6, voltage=given)).site.voltage == voltage


def test_export_earns_nothing_and_the_quote_says_so():
    fields, meter = site(meter_file="meter.csv"), steady(kwh=1)
    plain, exporting = (
        bill(fields, replace(meter, export_kwh=meter.import_kwh * share)) for share in (0, 2)
    )
    assert plain.total == exporting.total
    (said,) = set(exporting.notices) - set(plain.notices)
    assert "exports is left out" in said.text


def test_only_a_valid_mpan_is_claimed():
    claims = OPERATORS["gb_electricity"].fields_from_meter_number
    assert claims(SOUTH_WEST_MPAN) == {"region": None}
    assert claims("10000000001") is claims("2200000000015") is None
