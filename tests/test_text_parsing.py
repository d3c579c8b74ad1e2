import re
from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tariffs.periods import Month, day_text
from tariffs.text_parsing import parse_date, parse_month, parse_number


@given(st.decimals(-(10**11), 10**11, places=3), st.sampled_from([",", " ", "\u00a0", "'", ""]))
def test_a_grouped_number_reads_back(value, separator):
    text = f"{value:,f}"
    assert parse_number(text.replace(",", separator)) == value
    continental = text.translate(str.maketrans({",": separator.replace(",", "."), ".": ","}))
    assert parse_number(continental, ",") == value


@pytest.mark.parametrize(
    "text", ["", "54,79", "1,00,000", "0,500", "1.2.3", "NaN", "inf", "1_000", "٣", "5 kW", "1e99"]
)
def test_doubtful_numbers_are_refused(text):
    with pytest.raises(ValueError, match=r"not a number|out of range"):
        parse_number(text)


def test_a_float_keeps_the_digits_that_were_typed():
    assert parse_number(54.79) == Decimal("54.79")


@given(st.dates(date(1980, 1, 1), date(2200, 12, 31)))
def test_a_date_reads_back(day):
    for text in (day.isoformat(), day_text(day), f"{day:%d/%m/%Y}", f"{day:%b %d, %Y}"):
        assert parse_date(text) == day
    assert parse_month(Month.of(day).name) == parse_month(str(Month.of(day))) == Month.of(day)


@pytest.mark.parametrize("text", ["30/02/2004", "03/16/2004", "16/03/04", "2004", "1 Ma 2004"])
def test_doubtful_dates_are_refused(text):
    with pytest.raises(ValueError, match="not a date"):
        parse_date(text)


@given(st.text("0123456789,.-/ eE+MarT:²", max_size=14))
def test_any_text_gives_a_value_or_a_plain_refusal(text):
    for parse, kind in ((parse_number, Decimal), (parse_date, date), (parse_month, Month)):
        try:
            assert isinstance(parse(text), kind)
        except ValueError as error:
            assert re.search(r"\. (Type|Check) ", str(error)), "Python's own words give no remedy"
