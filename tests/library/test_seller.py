import shutil
from decimal import Decimal
from pathlib import Path

import pytest

from tariffs.errors import InputError
from tariffs.fields import validate
from tariffs.library.seller import Defaults, load_defaults, save_defaults, seller_path
from tests.library.quotes import HOSTILE_NAMES


def test_a_new_user_has_no_seller_and_thirty_days():
    details = load_defaults().new_details()
    assert (details.seller.company, details.seller.validity_days) == ("", 30)


@pytest.mark.parametrize("name", HOSTILE_NAMES)
def test_new_quotes_take_what_was_saved(name):
    save_defaults(validate(Defaults, {"seller": {"company": name}, "tax_percent": {"nzd": "15%"}}))
    details = load_defaults().new_details()
    assert (details.seller.company, details.tax_percent) == (name, {"NZD": 15})


def test_the_first_format_still_opens(home):
    home.mkdir()
    shutil.copy(Path(__file__).parents[1] / "samples" / "seller-v1.json", seller_path())
    defaults = load_defaults()
    assert (defaults.seller.validity_days, defaults.number_prefix) == (14, "EX-")
    assert defaults.tax_percent == {"EUR": Decimal("13.5")}
    assert not defaults.seller.discloses_commission


def test_the_second_format_opens(home):
    home.mkdir()
    shutil.copy(Path(__file__).parents[1] / "samples" / "seller-v2.json", seller_path())
    assert load_defaults().seller.discloses_commission


@pytest.mark.parametrize(
    ("text", "message"),
    [('{"format_version": 9}', "newer Gridquote"), ("{", "damaged"), ("[]", "format_version")],
)
def test_a_bad_file_is_refused_by_name(home, text, message):
    home.mkdir()
    seller_path().write_text(text, encoding="utf-8")
    with pytest.raises(InputError, match=message):
        load_defaults()
