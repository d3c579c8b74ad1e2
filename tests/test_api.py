import csv
import decimal
import gc
import json
import os

import pytest

from tariffs import api
from tests.pricing import EXAMPLE

REQUEST = {"sites": [{"operator": "bgn", "aq_mwh": 10000, "mdq_mwh": 54.79}]}


def test_the_public_names_are_these():
    assert api.__all__ == ["InputError", "price", "save_workbook"]


def test_a_request_and_its_workbook_give_one_result(tmp_path):
    api.save_workbook(REQUEST, tmp_path / "quote.xlsx")
    result = api.price(REQUEST)
    released = {"net": "84325.34", "tax": "0.00", "gross": "84325.34"}
    assert result["totals"]["EUR"].items() >= released.items()
    assert api.price(str(tmp_path / "quote.xlsx")) == result
    assert len(api.price(EXAMPLE)["sites"]) == 3


def test_bad_input_raises_one_error_that_names_it():
    with pytest.raises(api.InputError, match="aq_mwh"):
        api.price({"sites": [{"operator": "bgn", "aq_mwh": "many"}]})


@pytest.mark.parametrize("collecting", [True, False])
def test_a_call_leaves_the_process_as_it_found_it(tmp_path, collecting):
    def state():
        collector = gc.isenabled(), gc.get_threshold()
        return collector, csv.field_size_limit(), decimal.getcontext().prec, dict(os.environ)

    sites = tmp_path / "sites.csv"
    rows = "".join(f"Site {n},bgn,{9000 + n},54.79\n" for n in range(1000))
    sites.write_text(f"name,operator,aq_mwh,mdq_mwh\n{rows}", encoding="utf-8")
    gc.enable() if collecting else gc.disable()
    try:
        before, frozen = state(), gc.get_freeze_count()
        api.price(sites)
        api.save_workbook(sites, tmp_path / "quote.xlsx")
        assert state() == before
        assert gc.get_freeze_count() <= frozen
    finally:
        gc.enable()


def test_the_callers_decimal_settings_move_no_price():
    with decimal.localcontext(prec=4, rounding=decimal.ROUND_DOWN):
        assert api.price(REQUEST)["totals"]["EUR"]["net"] == "84325.34"
        assert decimal.getcontext().prec == 4


def test_the_example_is_priced_on_tariffs_in_force():
    result = api.price(json.loads(EXAMPLE.read_bytes()) | {"date": "2026-12-24"})
    assert [site["operator"] for site in result["sites"]] == [*["gb_electricity"] * 2, "gb_gas"]
    assert {site["tariff"] for site in result["sites"]} == {"2026/27"}
    assert "table_expired" not in json.dumps(result)
