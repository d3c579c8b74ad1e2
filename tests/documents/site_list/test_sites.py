import json

import pytest

from tariffs.quotes.quote import Quote, SiteEntry
from tests.documents.site_list.lists import fields, for_all, refusal, totals

BOTH = for_all(operator="esbng", gas_operator="bgn", voltage="LV", load_factor_percent="40")


def test_what_is_set_for_all_rows_goes_only_where_it_is_lacking_and_applies(opened):
    titles = ["Site", "Fuel", "Annual use (kWh)", "SOQ (kWh)", "DUoS Group"]
    rows = [["A", "Gas", 9000, 70], ["B", "G", 9000], ["C", "Elec", 9000, "", "DG7"], ["D", "E", 1]]
    assert fields(
        opened([titles, *rows], layout=BOTH), "operator", "load_factor_percent", "voltage"
    ) == [
        ["bgn", None, None],
        ["bgn", "40", None],
        ["esbng", None, "MV"],
        ["esbng", None, "LV"],
    ]


@pytest.mark.parametrize(
    ("sheet", "more", "cell"),
    [("Gas", "Town", "Cork"), ("All", "Fuel", "Gas"), ("All", "GPRN", 123456)],
)
def test_gas_is_never_priced_as_electricity(opened_book, sheet, more, cell):
    rows = [["Site", "Annual use (kWh)", more], ["A", 9000, cell]]
    layout = for_all(operator="esbng", voltage="LV", day_percent="70")
    assert "The row is for gas" in refusal(opened_book({sheet: rows}, layout=layout))


def test_a_row_with_both_fuels_is_two_sites(opened):
    titles = ["Site", "MPRN", "EAC (kWh)", "MIC (kVA)", "GPRN", "AQ (kWh)"]
    rows = [
        ["A", "10000000001", 9000, 15, "1234567", 50_000],
        ["B", "10000000002", 8000, 15, "n/a", 0],
    ]
    quote = opened([titles, *rows], layout=BOTH)
    assert fields(quote, "name", "meter_number", "annual_kwh", "aq_kwh", "mic_kva") == [
        ["A", "10000000001", "9000", None, "15"],
        ["A", "1234567", None, "50000", None],
        ["B", "10000000002", "8000", None, "15"],
    ]


def test_the_fields_of_typed_usage_have_columns(opened):
    titles = ["Site", "Operator", "Annual use (kWh)", "Kind of business", "Used in winter (%)"]
    titles += ["Load factor", "Voltage", "MIC (kVA)", "assume_peak"]
    rows = [
        ["A", "esbng", 900_000, "Shop", "", "", "MV", 600, "Yes"],
        ["B", "bgn", 9000, "", 75, 40],
    ]
    quote = opened([titles, *rows])
    assert len(totals(quote)) == 2
    assert fields(quote, "load_shape", "winter_percent") == [["Shop", None], [None, "75"]]


def test_a_row_can_name_a_file_of_bills(opened, tmp_path):
    bills = "From,To,kWh\n2023-01-01,2023-06-30,30000\n2023-07-01,2023-12-31,20000\n"
    (tmp_path / "bills.csv").write_text(bills, encoding="utf-8")
    layout = for_all(operator="bgn", mdq_kwh="400")
    from_bills = opened([["Site", "Meter file"], ["A", "bills.csv"]], layout=layout)
    typed = opened([["Site", "AQ (kWh)"], ["A", 50_000]], layout=layout)
    assert totals(from_bills) == pytest.approx(totals(typed), abs=1)


@pytest.mark.parametrize("error", ["#N/A", "#REF!", "#######"])
def test_an_error_that_was_saved_as_text_is_no_meter_number(opened, error):
    quote = opened([["Site", "GPRN", "AQ (kWh)"], ["A", error, 9000]], layout=BOTH)
    assert f"Meter number holds the error {error}" in refusal(quote)


SITES_OF_EACH_OPERATOR = [
    {"operator": "bgn", "aq_kwh": "90000", "mdq_kwh": "700", "winter_percent": "70"},
    {"operator": "gb_gas", "aq_kwh": "90000", "exit_zone": "NW1", "monthly_read": "yes"},
    {"operator": "esbng", "voltage": "MV", "mic_kva": "200", "assume_peak": "true"}
    | {"annual_day_kwh": "300000", "annual_night_kwh": "100000"},
    {"operator": "esbng", "voltage": "LV", "annual_kwh": "9000", "day_percent": "70"}
    | {"mic_kva": "20", "peak_kw": "10"},
    {"operator": "gb_electricity", "region": "12", "annual_kwh": "9000", "load_shape": "shop"}
    | {"also_pays": "Climate Change Levy", "tariff": "2026/27"},
    {"operator": "gb_electricity", "region": "12", "voltage": "HV", "mic_kva": "900"}
    | {"bills": [{"from": "2025-01-01", "to": "2025-12-31", "kwh": 2_000_000}]}
    | {"loss_factor": "1.05"},
]


@pytest.mark.parametrize("filler", ["", "0", "0.00", "n/a", "-", "N/A"])
def test_every_usage_field_is_a_column_and_fillers_change_nothing(opened, filler):
    sites = SITES_OF_EACH_OPERATOR
    names = [*dict.fromkeys(name for site in sites for name in site)]
    cells = [[site.get(name, filler) for name in names] for site in sites]
    rows = [[json.dumps(c) if isinstance(c, list) else c for c in row] for row in cells]
    assert totals(opened([names, *rows])) == totals(Quote(sites=tuple(map(SiteEntry, sites))))
