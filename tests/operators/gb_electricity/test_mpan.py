import pytest
from hypothesis import given
from hypothesis import strategies as st

from tariffs.operators.gb_electricity.mpan import check_digit, parse_mpan


@pytest.mark.parametrize(
    ("text", "llfc"),
    [
        ("1000000000012", ""),
        (" 10 0000 0000 012", ""),
        ("10-0000-0000-012", ""),
        ("S 03 801 100 10 0000 0000 012", "100"),
        ("00 845 h02\n10 0000 0000 012", "H02"),
        ("00 0000 071 / 1000000000012", "071"),
    ],
)
def test_an_mpan_is_read_as_bills_print_it(text, llfc):
    mpan = parse_mpan(text)
    assert (mpan.core, mpan.llfc, mpan.region.name) == ("1000000000012", llfc, "Eastern")


@pytest.mark.parametrize(
    "text", ["", "100000000001", "10000000000122", "0000000000000", "K12AB345"]
)
def test_other_text_is_no_mpan(text):
    with pytest.raises(ValueError, match="is not an MPAN"):
        parse_mpan(text)


@given(st.integers(10**11, 10**12 - 1), st.integers(1, 9))
def test_only_one_check_digit_passes(number, error):
    digit = check_digit(str(number))
    assert parse_mpan(f"{number}{digit}").core == f"{number}{digit}"
    with pytest.raises(ValueError, match="a digit is wrong"):
        parse_mpan(f"{number}{(digit + error) % 10}")


def test_an_independent_network_has_no_region():
    assert parse_mpan("2500000000018").region is None
