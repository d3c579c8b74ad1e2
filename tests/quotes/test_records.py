import json
from dataclasses import replace
from datetime import date
from decimal import Decimal
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tariffs.errors import InputError
from tariffs.periods import Month
from tariffs.quotes.customer_copy import customer_copy, without_secrets
from tariffs.quotes.quote import Quote, SiteEntry
from tariffs.quotes.records import quote_from_json, quote_to_json
from tariffs.quotes.requests import quote_from_request
from tests.library.quotes import BOILER, FARM, MILL, WORKS, priced, priced_again, write_meter
from tests.pricing import bundled


def copied(quote):
    return quote_from_json(quote_to_json(quote), "the copy")


def test_a_frozen_quote_comes_back_whole():
    term = {"start": "2012-10-01", "months": 30, "escalation_percent": 3}
    first = priced(BOILER, MILL, FARM, customer="Café", term=term, tax_percent={"EUR": 13.5})
    frozen = first.frozen()
    copy = copied(frozen)
    assert (copy.details, copy.saved) == (frozen.details, frozen.saved)
    assert priced_again(copy, date(2030, 1, 1)).totals == first.totals


def test_meter_data_is_stored_once_and_without_its_folder(tmp_path):
    path = write_meter(tmp_path / "load.csv", "2004-01-01", 31, 1234.5)
    site = WORKS | {"meter_file": str(path)}
    first = priced(site, site, folder=tmp_path)
    text = quote_to_json(customer_copy(first).frozen())
    path.unlink()
    assert len(json.loads(text)["meters"]) == 1
    assert tmp_path.name not in text
    assert priced_again(quote_from_json(text, "the copy")).totals == first.totals


def test_a_customers_copy_has_no_internal_notes():
    quote = priced(internal_notes="margin is thin").frozen()
    assert "margin" not in quote_to_json(without_secrets(quote))
    assert copied(quote).details.internal_notes == "margin is thin"


def test_a_wrong_site_comes_back_as_wrong_as_it_was(tmp_path):
    first = priced(BOILER | {"aq_mwh": "lots"}, WORKS | {"meter_file": "gone.csv"}, folder=tmp_path)
    again = priced_again(copied(first.pinned()))
    assert [str(o.error) for o in again.outcomes] == [str(o.error) for o in first.outcomes]


def test_dates_months_and_decimals_in_fields_keep_their_meaning():
    month = {"month": Month(2004, 3), "day_mwh": Decimal("1E+3"), "night_mwh": 0.1, "peak_mw": 9}
    quote = Quote(sites=(SiteEntry(WORKS | {"months": [month], "connected_to": date(2004, 3, 9)}),))
    assert priced_again(copied(quote)).bills[0].site == priced_again(quote).bills[0].site


@given(st.text(st.characters()))
def test_any_typed_text_survives(text):
    quote = Quote(sites=(SiteEntry({"operator": "bgn", "name": text}),))
    assert json.dumps(copied(quote).sites[0].fields["name"]) == json.dumps(text)


def test_a_newer_format_is_refused_by_name():
    with pytest.raises(InputError, match="format version 3, from a newer Gridquote"):
        quote_from_json('{"format_version": 3}', "Q-0001")


@pytest.mark.parametrize(
    "part", ["details", "sites", "meters", "tables", "priced_terms", "prices", "price_lists"]
)
@pytest.mark.parametrize(
    "junk", [7, "x", [7], [[]], [{}], {"a": 1}, [["a", "EUR", [[1, 2, 3, "NaN"]]]]]
)
def test_damage_to_any_part_is_an_input_error(part, junk):
    record = json.loads(quote_to_json(priced().frozen()))
    with pytest.raises(InputError):
        quote_from_json(json.dumps(record | {part: junk}), "Q-0001")


def test_remarks_are_not_stored():
    assert copied(replace(priced().frozen(), remarks=("odd",))).remarks == ()


def test_a_meter_file_that_was_not_found_does_not_tell_the_customer_its_folder(tmp_path):
    request = {"sites": [{"operator": "bgn", "meter_file": "gone.csv"}]}
    quote = quote_from_request(request, tmp_path / "Hard bargainers", bundled())
    assert "Hard bargainers" in str(copied(quote).sites[0].fault)
    assert "Hard bargainers" not in quote_to_json(without_secrets(quote))
    assert "Choose it again" in str(copied(without_secrets(quote)).sites[0].fault)


def test_the_sample_of_version_2_opens_with_its_options_rows_and_margin():
    sample = Path(__file__).parents[1] / "samples" / "quote-v2.json"
    again = priced_again(quote_from_json(sample.read_text(encoding="utf-8"), sample.name))
    totals = [each.totals["EUR"] for each in again.options]
    assert [(t.net, t.margin, t.saving) for t in totals] == [
        (481_460, 20_000, 18_540),
        (932_920, 40_000, 67_080),
    ]
    assert totals[0].network_cost == Decimal("84325.34")
