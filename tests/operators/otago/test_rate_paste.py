"""Rows: winter, summer, demand, fixed, zone, transmission. Columns: major, generator, domestic…"""

import pytest

from tariffs.errors import InputError
from tariffs.operators.otago.rate_paste import placed


def paste(text, top=0, left=0):
    return placed([line.split("|") for line in text.split("/")], top, left)


@pytest.mark.parametrize(
    ("text", "places"),
    [
        ("Summer Day MWh|5/Winter Day MWh|7", {(1, 0): "5", (0, 0): "7"}),
        ("TRANSMISSION||/Capacity kVA|1/FIXED/Capacity kVA|2/TOTAL|3", {(5, 0): "1", (3, 0): "2"}),
        ("|<1kVA|Domestic|TOTAL S/||/KVA*km|1|2|3", {(4, 5): "1", (4, 2): "2"}),
        ("Commercial|Domestic/Zone charge|1|2", {(4, 3): "1", (4, 2): "2"}),
        ("Commercial|Domestic/1|2", {(2, 3): "1", (2, 2): "2"}),
        ("1|2/|3", {(2, 0): "1", (2, 1): "2", (3, 0): "", (3, 1): "3"}),
    ],
)
def test_names_decide_where_figures_go_and_else_the_cursor(text, places):
    assert paste(text, top=2) == places


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Night MWh|5", "“Night MWh” does not say"),
        ("Capacity kVA|5", "“Capacity kVA” does not say"),
        ("|Farms|Domestic/Winter|1|2", "“Farms” does not say"),
        ("Winter day|1/Winter night|2", "Two pasted rows"),
        ("1/2/3/4/5/6/7", "more pasted cells"),
        ("1|2|3|4|5|6|7|8", "more pasted cells"),
    ],
)
def test_what_has_no_certain_place_is_refused(text, words):
    with pytest.raises(InputError, match=words):
        paste(text)
