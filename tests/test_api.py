import pytest

from tariffs import api
from tests.pricing import EXAMPLE

REQUEST = {"sites": [{"operator": "bgn", "aq_mwh": 10000, "mdq_mwh": 54.79}]}


def test_the_public_names_are_these():
    assert api.__all__ == ["InputError", "price", "save_workbook"]


def test_a_request_and_its_workbook_give_one_result(tmp_path):
    api.save_workbook(REQUEST, tmp_path / "quote.xlsx")
    result = api.price(REQUEST)
    assert result["totals"] == {"EUR": {"net": "84325.34", "tax": "0.00", "gross": "84325.34"}}
    assert api.price(str(tmp_path / "quote.xlsx")) == result
    assert len(api.price(EXAMPLE)["sites"]) == 3


def test_bad_input_raises_one_error_that_names_it():
    with pytest.raises(api.InputError, match="aq_mwh"):
        api.price({"sites": [{"operator": "bgn", "aq_mwh": "many"}]})
