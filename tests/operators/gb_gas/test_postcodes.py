from pathlib import Path

import pytest

from tariffs.catalogue import load_catalogue
from tariffs.catalogue.store import delete_table, save_table
from tariffs.errors import InputError
from tariffs.operators import OPERATORS
from tariffs.quotes.priced import price_quote
from tariffs.quotes.requests import quote_from_request
from tests.operators.gb_gas.calculators import as_workbook, made_up_sheets
from tests.pricing import TODAY


def postcodes(sheets=None):
    return OPERATORS["gb_gas"].tables_in(as_workbook(sheets or made_up_sheets()))[1]


@pytest.mark.parametrize(
    ("typed", "zone"),
    [("N17 0AB", "NT1"), ("n179aa", "EA1"), (" N17  9LJ", "NT1"), ("N1", "NT1"), ("cb1", "EA1")],
)
def test_the_longest_start_decides(typed, zone):
    assert postcodes().zone_of(typed) == zone


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ("N17", "N17 has addresses in EA1 and NT1. Type the whole postcode"),
        ("BT1 1AA", "has no postcode BT1 1AA"),
        ("D02 X285", "is not a postcode"),
    ],
)
def test_refusals(typed, words):
    with pytest.raises(InputError, match=words):
        postcodes().zone_of(typed)


@pytest.mark.parametrize(
    ("row", "words"),
    [(["N2", "ZZ1"], "cell B8: “ZZ1” is no exit zone"), (["N17", "EA1"], "cell A8: N17 is listed")],
)
def test_a_doubtful_list_is_refused(row, words):
    sheets = made_up_sheets()
    sheets["Lookups"].append(row)
    with pytest.raises(InputError, match=words):
        postcodes(sheets)


def test_a_request_keeps_the_zone_that_its_postcode_gave():
    table = save_table(postcodes())
    site = {"operator": "gb_gas", "aq_kwh": 50_000}
    request = {"sites": [site | {"postcode": "CB1 2AB"}, site | {"postcode": "ZE1 0AA"}]}
    quote = quote_from_request(request, Path(), load_catalogue())
    delete_table(table)
    found, lost = price_quote(quote, load_catalogue(), TODAY).outcomes
    assert "zone EA1" in found.summary
    assert "no postcode ZE1 0AA" in str(lost.error)
