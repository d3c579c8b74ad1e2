"""Opening a quote workbook again."""

import json
from datetime import date
from decimal import Decimal
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tariffs.catalogue import Catalogue
from tariffs.cli import main
from tariffs.documents.workbook import save_sections, save_workbook
from tariffs.documents.workbook.stored import read_workbook
from tariffs.errors import InputError
from tariffs.quotes.customer_copy import customer_copy
from tariffs.quotes.priced import price_quote
from tariffs.quotes.records import quote_to_json
from tariffs.sections import Section
from tests.documents import offers
from tests.documents.workbook import quotes
from tests.documents.workbook.quotes import FARM, GAS, priced
from tests.documents.workbook.sheets import edited, tampered

SAMPLE = Path(__file__).parents[2] / "samples" / "workbook-v1.xlsx"
STORED = "Gridquote data"


def opened(path):
    return read_workbook(path.read_bytes(), path.name)


def years_later(quote):
    """Priced with no table but those that it holds."""
    return price_quote(quote, Catalogue([]), date(2040, 1, 1))


def amounts(quote):
    bills = [bill for option in quote.options for bill in option.bills]
    return [[(line.charge.label, line.amount) for line in bill.lines] for bill in bills]


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    path = tmp_path_factory.mktemp("saved") / "quote.xlsx"
    save_workbook(priced([GAS, FARM], **quotes.LETTER), path)
    return path


def changed(path, change):
    book = openpyxl.load_workbook(path, data_only=True)
    change(book)
    book.save(path.with_stem("changed"))
    return path.with_stem("changed")


@pytest.mark.parametrize(
    "make", [quotes.three_years, quotes.hostile, offers.mixed, lambda: priced(quotes.every_kind())]
)
def test_every_input_comes_back_without_meter_files_or_tables(tmp_path, make):
    quote, path = make(), tmp_path / "quote.xlsx"
    save_workbook(quote, path)
    again = opened(path)
    assert again.remarks == ()
    whole = quote_to_json(customer_copy(quote).frozen())
    assert quote_to_json(again) == whole
    assert amounts(years_later(again)) == amounts(quote)


def test_changed_inputs_and_rates_are_named_and_not_taken_over(saved):
    changes = {
        ("Inputs", "Boiler house", "Annual quantity"): 12000.5,
        ("Inputs", "Dairy farm", "Distance"): None,
        ("Inputs", "Dairy farm", "Capacity"): "fifty",
        ("Rates", "2012/13", "Band 2 capacity rate, a"): 100,
    }
    quote = opened(edited(saved, "edited", changes))
    assert "opened as it was saved" in quote.remarks[0]
    assert quote.remarks[1:] == (
        "Boiler house, Annual quantity: changed from 10,000 MWh to 12,000.5.",
        "Dairy farm, Capacity: changed from 50 kVA to “fifty”.",
        "Dairy farm, Distance: changed from 22 km to nothing.",
        "2012/13, Band 2 capacity rate, a: changed from 139.5175 c/peak-day kWh to 100.",
    )
    assert years_later(quote).bills[0].total == Decimal("84325.34")


def test_a_total_that_was_typed_over_is_named(saved):
    path = changed(saved, lambda book: book["Sites"].cell(4, 6, 80000))
    assert opened(path).remarks[1:] == (
        "Boiler house: its total was changed from €84,325.34 to 80,000.",
    )


def test_a_total_typed_over_in_a_later_option_is_named(tmp_path):
    save_workbook(offers.three_options(), tmp_path / "offer.xlsx")
    path = changed(tmp_path / "offer.xlsx", lambda book: book["Sites"].cell(5, 8, 400_000))
    (remark,) = opened(path).remarks[1:]
    assert remark.startswith("Packing hall, 24 months: its total was changed from £")


def test_added_sheets_rows_and_columns_do_no_harm(saved):
    def rearrange(book):
        book.create_sheet("Mine", 0)["XFD1048576"] = "far away"
        book["Inputs"].insert_rows(1, 3)
        book["Inputs"].insert_cols(2)

    assert opened(changed(saved, rearrange)).remarks == ()


@pytest.mark.parametrize(
    "change",
    [lambda book: book.remove(book["Inputs"]), lambda book: book["Inputs"].cell(10**6, 16_000, 1)],
)
def test_inputs_that_cannot_be_checked_are_not_passed_in_silence(saved, change):
    (remark,) = opened(changed(saved, change)).remarks
    assert "could not be checked" in remark


@pytest.mark.parametrize(
    ("row", "value", "words"),
    [
        (2, 3, "format version 3, from a newer Gridquote"),
        (2, "one", "changed or damaged"),
        (3, "eJwrSS0uAQAEXQHB"[:-4], "changed or damaged"),
        (3, "é", "changed or damaged"),
    ],
)
def test_a_newer_or_damaged_hidden_sheet_is_refused_by_name(saved, row, value, words):
    with pytest.raises(InputError, match=words) as refusal:
        opened(changed(saved, lambda book: book[STORED].cell(row, 2, value)))
    assert "changed.xlsx" in str(refusal.value)


def test_other_files_are_no_quote_workbooks(tmp_path):
    save_sections([Section("Sites", ["name"], [["Mill"]])], tmp_path / "list.xlsx")
    assert opened(tmp_path / "list.xlsx") is None
    assert read_workbook(b"name,operator\n", "list.csv") is None
    assert read_workbook(b"", "empty.xlsx") is None


def test_a_broken_index_is_refused(saved):
    with pytest.raises(InputError, match="is damaged"):
        opened(tampered(saved, "broken", b"<sheets>", b"<sheets"))


@given(place=st.floats(0.001, 0.999), cut=st.booleans())
def test_a_damaged_file_is_refused_or_read_aright(saved, place, cut):
    content = bytearray(saved.read_bytes())
    position = int(len(content) * place)
    content[position:] = b"" if cut else bytes([content[position] ^ 0xFF]) + content[position + 1 :]
    try:
        quote = read_workbook(bytes(content), "quote.xlsx")
    except InputError:
        return
    assert quote.saved.prices == opened(saved).saved.prices


def test_the_command_line_prices_a_workbook_and_warns_of_changes(saved, capsys):
    path = edited(saved, "sent back", {("Inputs", "Dairy farm", "Distance"): 4})
    assert not main(["price", str(path), "--json"])
    printed = capsys.readouterr()
    assert json.loads(printed.out)["totals"]["NZD"]["net"] == "4806.81"
    assert "Distance: changed from 22 km to 4" in printed.err


def test_the_kept_sample_of_version_1_opens():
    quote = opened(SAMPLE)
    assert (quote.details.number, quote.remarks) == ("Q-0007", ())
    assert quote.sites[3].meter.file_name == "gas.csv"
    repriced = years_later(quote)
    assert sum(line.amount for line in quote.saved.prices[2].lines) == Decimal("22136.16")
    quoted = [[line.amount for line in site.lines] for site in quote.saved.prices]
    now = [[line.amount for line in bill.lines] for bill in repriced.bills]
    # The other two have a leap year in their term, whose energy the first release got wrong.
    assert (now[0], now[3]) == (quoted[0], quoted[3])


def test_the_kept_sample_of_version_2_opens_with_each_option():
    repriced = years_later(opened(SAMPLE.with_stem("workbook-v2")))
    costs = {each.option_name: str(each.totals["GBP"].net_per_year) for each in repriced.options}
    assert costs == {"12 months": "233674.55", "24 months": "233643.22", "36 months": "233459.82"}
