from datetime import date

import pytest
from openpyxl import Workbook

from tariffs.documents.price_list.reading import PriceFile
from tariffs.errors import InputError
from tariffs.lists.layouts import Layout


def found(reading, *fields):
    (only,) = reading.lists
    return [tuple(getattr(row, name) for name in (*fields, "unit_rate")) for row in only.rows]


def test_a_table_for_each_fuel_on_one_sheet(read):
    reading = read(
        *("Gas and power prices", "Gas", "Band,Term,Rate (c/kWh)", "All,12,6", ""),
        *("Electricity", "Term,Standing (c/day),Rate (c/kWh)", "12,80,28"),
        "Valid until 31 January 2027",
    )
    assert found(reading, "fuel", "standing") == [("gas", None, 6), ("electricity", 80, 28)]
    assert reading.lists[0].details.valid_until == date(2027, 1, 31)


def test_subheadings_give_the_fuel_and_the_term(read):
    reading = read(
        *("Gas: 12 months", "Band,Rate (c/kWh)", "0-73000,6", ""),
        *("2 year fixed", "Band,Rate (c/kWh)", "0-73000,5"),
        *("Electricity prices", "0-50000,28"),
    )
    rows = found(reading, "fuel", "months")
    assert rows == [("gas", 12, 6), ("gas", 24, 5), ("electricity", 24, 28)]
    assert reading.notes == []


def test_any_other_subheading_is_asked_about(read):
    lines = ("Fuel,Rate (p/kWh)", "London", "Power,26", "South West", "Power,27")
    with pytest.raises(InputError, match="“Subheading” is not known"):
        read(*lines)
    rows = found(read(*lines, columns={"Subheading": "region"}), "regions")
    assert rows == [(("London",), 26), (("South West",), 27)]


def test_sheets_that_differ_only_in_name_are_asked_about(tmp_path):
    book = Workbook()
    for name, rate in (("London", 26), ("Southern", 27)):
        sheet = book.create_sheet(f"{name} electricity")
        sheet.append(["Term", "Rate (p/kWh)"])
        sheet.append([12, rate])
    book.save(path := tmp_path / "prices.xlsx")
    with pytest.raises(InputError, match="“Sheet name” is not known"):
        PriceFile(path).read(Layout(), name="Winter")
    reading = PriceFile(path).read(Layout({"Sheet name": "region"}), name="Winter")
    assert found(reading, "regions") == [(("London",), 26), (("Southern",), 27)]


def test_a_pivot_tables_empty_cells_are_as_above(read):
    lines = ("Fuel,Region,Term,Rate (p/kWh)", "Gas,NW,12,7", ",,24,6", ",SE,12,8", "Power,,12,25")
    assert found(read(*lines), "fuel", "regions") == [
        ("gas", ("NW",), 7),
        ("gas", ("NW",), 6),
        ("gas", ("SE",), 8),
        ("electricity", (), 25),
    ]


def test_terms_over_groups_of_columns(read):
    reading = read(
        ",1 Year,,2 Years,", "Fuel,SC (p/day),Rate (p/kWh),SC (p/day),Rate (p/kWh)", "Gas,40,7,42,6"
    )
    assert found(reading, "months", "standing") == [(12, 40, 7), (24, 42, 6)]


def test_bands_across_the_top(read):
    reading = read("Fuel,Term,0-24999,25000+", "Gas,12,7,6", "Gas,24,,5", rate_in="cents")
    rows = found(reading, "months", "from_kwh", "to_kwh")
    assert rows == [(12, 0, 24_999, 7), (12, 25_000, None, 6), (24, 25_000, None, 5)]


def test_fuels_side_by_side(read):
    reading = read(
        "Term,Gas standing (c/day),Gas rate (c/kWh),Electricity rate (c/kWh)", "12,40,6,28"
    )
    assert found(reading, "fuel", "standing") == [("gas", 40, 6), ("electricity", None, 28)]
