from datetime import date
from decimal import Decimal
from pathlib import Path

import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from openpyxl import Workbook

from tariffs.documents.price_list import cells
from tariffs.documents.price_list.headings import fields_headed
from tariffs.documents.price_list.reading import PriceFile
from tariffs.errors import InputError
from tariffs.lists.layouts import Layout

SAMPLE = Path(__file__).parents[2] / "samples" / "supplier-prices.csv"


def rows_of(reading):
    (only,) = reading.lists
    return only.rows


def test_a_plain_matrix_is_read_under_its_title():
    reading = PriceFile(SAMPLE).read(Layout(), name="Winter")
    row = rows_of(reading)[3]
    assert (row.number, row.fuel, row.months) == (6, "gas", 24)
    assert (row.from_kwh, row.to_kwh) == (73_001, 750_000)
    assert (row.standing, row.standing_per, row.unit_rate) == (120, "day", Decimal("5.25"))
    assert len(rows_of(reading)) == 6
    assert reading.notes == []


@pytest.mark.parametrize(
    ("heading", "field"),
    [
        ("Minimum_Annual_Consumption", "use_from"),
        ("MaximumAnnualConsumption", "use_to"),
        ("Min AQ (kWh)", "use_from"),
        ("EAC to", "use_to"),
        ("Max kWh", "use_to"),
        ("Consumption band", "use_band"),
        ("Contract_Duration", "term"),
        ("Term (years)", "term"),
        ("Minimum_Contract_Start_Date", "start_from"),
        ("Latest start", "start_to"),
        ("Start month", "start"),
        ("GSP Group", "region"),
        ("DNO_ID", "region"),
        ("Profile Class", "meter_class"),
        ("Standing charge (£ per quarter)", "standing_charge"),
        ("S/C p/day", "standing_charge"),
        ("24 months: Unit rate (p/kWh)", "unit_rate"),
        ("c/kWh", "unit_rate"),
        ("Day (c/kWh)", "day_rate"),
        ("Night rate 23:00-08:00 (€/MWh)", "night_rate"),
        ("Eve & Weekend Rate", "evening_rate"),
        ("Off-peak rate", None),
        ("Fixed (p/kWh)", None),
        ("Day charge (p/day)", None),
        ("Capacity rate (p/kVA/day)", None),
        ("Unit rate inc VAT", None),
        ("Winter unit rate", None),
    ],
)
def test_headings(heading, field):
    assert fields_headed(heading) == ((field,) if field else ())


@pytest.mark.parametrize(
    ("heading", "cell", "cents", "currency"),
    [
        ("Unit rate (c/kWh)", "6.1", "6.1", ""),
        ("Unit rate (p/kWh)", "6.1", "6.1", "GBP"),
        ("Unit rate (€/kWh)", "0.061", "6.1", "EUR"),
        ("Unit rate (£/MWh)", "61", "6.1", "GBP"),
        ("Unit rate (euro cent)", "6.1", "6.1", "EUR"),
        ("Unit rate", "6.1p", "6.1", "GBP"),
        ("Unit rate", "€0.061", "6.1", "EUR"),
    ],
)
def test_unit_rates_are_kept_in_cents(read, heading, cell, cents, currency):
    (row,) = rows_of(read(f"Fuel,{heading}", f"Gas,{cell}"))
    assert (row.unit_rate, row.currency) == (Decimal(cents), currency)


@pytest.mark.parametrize(
    ("heading", "kept"),
    [
        ("Standing charge (c/day)", (30, "day")),
        ("Standing charge (€/day)", (3000, "day")),
        ("Monthly charge (€)", (30, "month")),
        ("Standing charge (€ per quarter)", (120, "year")),
        ("Annual standing charge (€)", (30, "year")),
    ],
)
def test_standing_charges_keep_their_period(read, heading, kept):
    (row,) = rows_of(read(f"Fuel,{heading},Rate (c/kWh)", "Gas,30,6"))
    assert (row.standing, row.standing_per) == kept


@pytest.mark.parametrize(
    ("lines", "field", "answer"),
    [
        (("Fuel,Unit rate", "Gas,6.1"), "rate_in", "cents"),
        (("Term,Unit rate (c/kWh)", "12,6.1"), "fuel", "gas"),
        (("Fuel,Standing (€),Rate (c/kWh)", "Gas,1,6.1"), "standing_in", "whole_day"),
    ],
)
def test_what_the_file_leaves_out_is_asked(read, lines, field, answer):
    with pytest.raises(InputError, match=rf"\[{field}\]"):
        read(*lines)
    assert rows_of(read(*lines, **{field: answer}))[0].unit_rate == Decimal("6.1")


def test_an_unknown_column_is_asked_about_and_never_passed_over(read):
    lines = ("Fuel,Rate (c/kWh),Zuschlag (c/day),Notes", "Gas,6,45,new")
    with pytest.raises(InputError, match="“Zuschlag \\(c/day\\)” is not known"):
        read(*lines)
    assert rows_of(read(*lines, columns={"Zuschlag (c/day)": "standing_charge"}))[0].standing == 45
    assert "“Zuschlag (c/day)” and “Notes”" in read(*lines, columns={"Zuschlag (c/day)": ""})[1][0]


def test_terms_across_the_top_become_rows(read):
    reading = read(
        "Gas prices valid until 31 March 2027",
        "Band,Standing (p/day),12 months (p/kWh),2 years (p/kWh)",
        "Up to 73200,40,6.1,POA",
        '"73,201 - 293,000",90,5.8,5.6',
        "Prices exclude VAT.",
    )
    found = [
        (r.months, r.from_kwh, r.to_kwh, r.standing, str(r.unit_rate)) for r in rows_of(reading)
    ]
    assert found == [
        (12, None, 73_200, 40, "6.1"),
        (12, 73_201, 293_000, 90, "5.8"),
        (24, 73_201, 293_000, 90, "5.6"),
    ]
    assert reading.lists[0].details.valid_until == date(2027, 3, 31)
    assert reading.notes == ["Left out for lack of a price: 1 row (5)."]


def test_a_flat_file_gives_a_list_for_each_product(read):
    reading = read(
        "Utility,DNO_ID,Profile_Class,Product_Name,Minimum_Contract_Start_Date,"
        "Maximum_Contract_Start_Date,Standard_Rate,Day_Rate,Night_Rate",
        "Electricity,22,03,Green,01/04/2027,30/06/2027,25,0,0",
        "Electricity,22,04,Brown,01/04/2027,30/06/2027,0,26,19",
        rate_in="cents",
    )
    assert [each.details.name for each in reading.lists] == ["Winter: Green", "Winter: Brown"]
    green, brown = (each.rows[0] for each in reading.lists)
    assert (green.regions, green.meter_classes) == (("22",), ("03",))
    assert (green.first_start, green.last_start) == (date(2027, 4, 1), date(2027, 6, 30))
    assert (green.unit_rate, green.night_rate) == (25, None)
    assert (brown.unit_rate, brown.day_rate, brown.night_rate) == (None, 26, 19)


def test_sheets_give_their_fuel_and_headings_their_hours(tmp_path):
    book = Workbook()
    gas, power = book.active, book.create_sheet("Electricity")
    gas.title = "Gas 24 months"
    for row in (
        ["Use from (MWh)", "Use to", "Start", "Rate (c/kWh)"],
        [0, 73, date(2027, 4, 1), 0.1 + 6.1],
    ):
        gas.append(row)
    for row in (["Term", "Day (c/kWh)", "Night 23:00-08:00 (c/kWh)"], ["1 year", 20, 11]):
        power.append(row)
    book.create_sheet("Read me").append(["Call us"])
    book.save(path := tmp_path / "prices.xlsx")
    reading = PriceFile(path).read(Layout(), name="Both")
    first, second = rows_of(reading)
    assert (first.fuel, first.months, first.to_kwh) == ("gas", 24, 73_000)
    assert (first.last_start, str(first.unit_rate)) == (date(2027, 4, 30), "6.2")
    assert (second.fuel, second.months, second.place) == (
        "electricity",
        12,
        "row 2 of “Electricity”",
    )
    details = reading.lists[0].details
    assert (details.night_start, details.night_end) == ("23:00", "08:00")
    assert reading.notes == ["These sheets are not read: “Read me”."]


def test_a_ruled_line_is_no_row(read):
    assert len(rows_of(read("Fuel,Term,Rate (c/kWh)", ",-,-", "Gas,12,6"))) == 1


def test_decimal_commas(read):
    (row,) = rows_of(read("Fuel;Use to (kWh);Rate (c/kWh)", "Gas;73.000;6,10"))
    assert (row.to_kwh, row.unit_rate) == (73_000, Decimal("6.1"))


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("Gas,12,cheap", "row 3: Rate .*“cheap” is not a number"),
        ("Gas,12,#N/A", "row 3: Rate .*#N/A"),
        ("Gas,12,-4", "row 3: Rate .*negative"),
        ("Gas,12,£0.06", "row 3: Rate .*unlike its heading"),
        (",12,6", "row 3: Fuel: it is empty"),
        ("Gas,,6", "row 3: Term: it is empty"),
        ("Coal,12,6", "row 3: Fuel: “Coal” is not a fuel"),
    ],
)
def test_a_wrong_cell_is_refused_by_row(read, row, words):
    with pytest.raises(InputError, match=words):
        read("Fuel,Term,Rate (c/kWh)", "Gas,24,6", row)


def test_two_columns_of_one_rate_are_refused(read):
    with pytest.raises(InputError, match="both hold “Unit rate”"):
        read("Fuel,Rate (c/kWh),Standard rate (c/kWh)", "Gas,6,7")


def test_a_rate_a_hundred_times_too_small_is_doubted(read):
    assert "row 2 is 0.061 cents" in read("Fuel,Rate (c/kWh)", "Gas,0.061").notes[0]


def test_a_missing_charge_is_never_taken_for_none_unsaid(read):
    reading = read("Fuel,SC (c/day),Rate (c/kWh)", "Gas,40,6", "Gas,POA,5", "Gas,,4")
    assert [row.number for row in rows_of(reading)] == [2, 4]
    assert "1 row (3)" in reading.notes[0]
    assert "no standing charge: row 4" in reading.notes[1]


def test_rows_that_nothing_tells_apart_are_doubted(read):
    assert "row 3 from row 2" in read("Fuel,Rate (c/kWh)", "Gas,6", "Gas,7").notes[0]


def test_a_band_that_runs_backwards_is_refused(read):
    with pytest.raises(InputError, match="row 2: Its band should go from low to high"):
        read("Fuel,From (kWh),To (kWh),Rate (c/kWh)", "Gas,73k,0,6")


def test_a_products_terms_stay_in_one_list(read):
    reading = read(
        "Utility,Sale type,Product,Green_Energy,Term,LLF band,Rate (p/kWh)",
        "Power,New,Fixed 1yr,False,12,2,25",
        "Power,New,Fixed 2yr,False,24,2,24",
        "Power,New,Fixed 1yr,True,12,2,26",
    )
    sizes = {each.details.name: len(each.rows) for each in reading.lists}
    assert sizes == {"Winter": 2, "Winter: Green Energy": 1}
    assert reading.lists[0].rows[0].meter_classes == ("Band 2",)


def test_a_suppliers_name_is_no_fuel(read):
    with pytest.raises(InputError, match="which fuel"):
        read("British Gas business prices", "Term,Rate (p/kWh)", "12,25")


@pytest.mark.parametrize(
    ("text", "days"),
    [
        ("Q2 2027", "2027-04-01 2027-06-30"),
        ("Oct-Mar 2028", "2027-10-01 2028-03-31"),
        ("01/04/2027 - 15/05/2027", "2027-04-01 2027-05-15"),
        ("Apr 2027 to May 2027", "2027-04-01 2027-05-31"),
        ("15 Apr 2027", "2027-04-15 2027-04-15"),
    ],
)
def test_starts(text, days):
    assert " ".join(map(str, cells.start(text))) == days


@given(st.text("0123456789 .,-+<>kWhupto£p", max_size=14))
@example("From kWh")
def test_any_cell_gives_a_value_or_a_reason(text):
    for parse in (lambda: cells.band(text, ".", "kWh"), lambda: cells.price(text, ".")):
        try:
            found = parse()
        except ValueError as error:
            assert str(error).endswith(".")
        else:
            assert found is None or len(found) == 2
