import pytest

from tariffs.documents.opening import NoQuoteError
from tariffs.errors import InputError
from tariffs.periods import MONTH_NAMES
from tests.documents.site_list.lists import fields, for_all, refusal, totals

GAS = for_all(operator="bgn", load_factor_percent="50")
POWER = for_all(operator="esbng", voltage="LV", day_percent="70")
MONTHS = [f"{name[:3]}-23" for name in MONTH_NAMES]


@pytest.mark.parametrize(
    "rows",
    [
        [["Site", "AQ (GWh)"], ["A", 2.4]],
        [["Site", "AQ"], ["", "MWh"], ["A", 2400]],
        [["Site", "AQ"], ["A", "2,400 MWh"]],
        [["Site", "Annual use", "Unit"], ["A", 2400, "MWh"]],
        [["All figures in MWh"], ["Site", "AQ"], ["A", 2400]],
        [["Site", "AQ"], ["A", 2400], [], ["Note: use is in MWh"]],
        [["Site", "Gas"], ["", "AQ (kWh)"], ["A", 2_400_000]],
    ],
)
def test_a_unit_is_taken_from_wherever_the_list_gives_it(opened, rows):
    plain = opened([["Site", "AQ (kWh)"], ["A", 2_400_000]], layout=GAS)
    assert totals(opened(rows, layout=GAS)) == totals(plain)


def test_each_row_may_have_its_own_unit(opened):
    rows = [["Site", "AQ", "Units"], ["A", 2, "MWh"], ["B", 1000, "therms"], ["C", 5, "m3"]]
    quote = opened([*rows, ["D", 5, "kWh"]][:3], layout=GAS)
    assert fields(quote, "aq_mwh", "aq_kwh") == [["2", None], [None, "29307.1000"]]
    with pytest.raises(InputError, match="“AQ” gives no unit"):
        opened(rows, layout=GAS)


def test_a_unit_in_the_format_that_contradicts_the_heading_is_asked_about(opened_book):
    sheets = {"Sites": [["Site", "AQ (kWh)"], ["A", 2400]]}
    formats = {"B2": '#,##0" MWh"'}
    with pytest.raises(InputError, match="shows its figures in MWh, but its heading says kWh"):
        opened_book(sheets, formats, GAS)
    for name in ("aq_kwh", "aq_mwh"):
        layout = GAS._replace(columns={"AQ (kWh)": name})
        assert fields(opened_book(sheets, formats, layout), name) == ["2400"]


def test_a_customers_own_use_of_our_words_refuses_nothing(opened):
    titles = ["Site Ref", "Site", "Region", "Group", "Tariff", "Network", "Station", "EAC (kWh)"]
    row = ["R1", "Shop", "North", "Retail", "General Purpose", "Urban", "Heuston", 50_000]
    quote = opened([titles, row], layout=POWER)
    assert totals(quote) == totals(opened([titles[1::6], row[1::6]], layout=POWER))
    assert fields(quote, "name") == ["Shop"]
    assert all(f"“{title}”" in quote.remarks[-1] for title in titles[2:7])


@pytest.mark.parametrize(
    ("heading", "words"),
    [
        ("Weekend kWh", "holds energy"),
        ("Number of sites", "may multiply"),
        ("Consumption 2023 (kWh)", "gives what “Consumption 2024"),
    ],
)
def test_a_column_that_could_change_the_price_is_one_question(opened, heading, words):
    rows = [["Site", "Consumption 2024 (kWh)", heading], ["A", 9000, 3], ["B", 8000, 4]]
    with pytest.raises(InputError, match=words) as caught:
        opened(rows, layout=GAS)
    assert len(caught.value.problems) == 1
    quote = opened(rows, layout=GAS._replace(columns={heading: ""}))
    assert fields(quote, "aq_kwh") == ["9000", "8000"]


def test_a_group_above_a_heading_can_change_its_meaning(opened):
    rows = [["Site", "Previous year", "This year"], ["", "AQ (kWh)", "AQ (kWh)"], ["A", 1, 9000]]
    assert fields(opened(rows, layout=GAS), "aq_kwh") == ["9000"]


def test_a_total_beside_day_and_night_is_checked(opened):
    titles = ["Site", "EAC (kWh)", "Day kWh", "Night kWh"]
    rows = [["A", 1000, 700, 300], ["B", 1000, 700, ""], ["C", 1000, "-", "-"], ["D", 9, 700, 300]]
    quote = opened([titles, *rows], layout=POWER)
    assert fields(quote, "annual_kwh", "annual_day_kwh", "annual_night_kwh", "day_percent")[:3] == [
        [None, "700", "300", None],
        [None, "700", "300", None],
        ["1000", None, None, "70"],
    ]
    assert refusal(quote).startswith("D (row 5): Day and night add up to 1,000 kWh")


def test_a_third_register_can_be_added_to_the_day(opened):
    rows = [["Site", "Day kWh", "Peak kWh", "Night kWh"], ["A", 600, 100, 300]]
    quote = opened(rows, layout=POWER._replace(columns={"Peak kWh": "more_day_kwh"}))
    assert fields(quote, "annual_day_kwh", "annual_night_kwh") == [["700", "300"]]


def test_a_column_for_each_month_gives_the_seasons(opened):
    use = [3000] * 3 + [1000] * 6 + [3000] * 3
    (site,) = opened([["Site", *MONTHS, "Total kWh"], ["A", *use, 24_000]], layout=GAS).sites
    assert site.fields["bills"][1] == {"from": "2023-02-01", "to": "2023-02-28", "kwh": "3000"}
    assert "aq_kwh" not in site.fields
    with pytest.raises(InputError, match="“Jan-23” and the months after it give no unit"):
        opened([["Site", "GPRN", *MONTHS], ["A", 1, *use]], layout=GAS)
    layout = GAS._replace(columns={"Jan-23": "month_mwh"})
    (site,) = opened([["Site", "GPRN", *MONTHS], ["A", 1, *use]], layout=layout).sites
    assert [bill["kwh"] for bill in site.fields["bills"]] == [f"{kwh}000" for kwh in use]


def test_months_that_are_not_the_years_energy_are_left_out(opened):
    quote = opened([["Site", "AQ (kWh)", *MONTHS], ["A", 24_000, *[150] * 12]], layout=GAS)
    assert fields(quote, "aq_kwh", "bills") == [["24000", None]]


def test_readings_with_a_site_and_a_meter_number_are_no_site_list(opened):
    rows = [["Mill", "1234567", f"2024-01-{day:02}", 50] for day in range(1, 9)]
    with pytest.raises(NoQuoteError):
        opened([["Site", "GPRN", "Date", "Consumption (kWh)"], *rows])
