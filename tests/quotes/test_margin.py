from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tariffs.errors import InputError
from tariffs.quotes.margin import margin_of, matching_margin, with_margin
from tests.quotes.offers import SITES, TERM, day_and_night, margin, offer, standing, supply

BOILER = SITES["boiler"] | {"present_charges": [supply("4.6")]}


@pytest.mark.parametrize(
    ("target", "wanted", "per", "cents"),
    [
        # Without a margin it costs 420,000 + 365 + 84,325.34 a year, and saves 39,635.
        ("cost", "514690.34", "kwh", "0.1"),
        ("cost", "494690.34", "kwh", "-0.1"),
        ("cost", "505055.34", "day", "100"),
        ("saving", "9635", "kwh", "0.3"),
    ],
)
def test_the_margin_that_gives_a_cost_or_a_saving(target, wanted, per, cents):
    priced = offer(BOILER, own_charges=[supply("4.2"), standing(100), margin(9, per)])
    assert str(matching_margin(priced, target, Decimal(wanted), per)) == cents


@settings(max_examples=15)
@given(st.decimals(15_000, 40_000, places=2))
def test_a_matched_option_costs_just_under_what_was_wanted(wanted):
    options = [{"term": {"months": 12}}, {"term": {"months": 30}}]
    charges = day_and_night(20, 11)
    priced = offer("shop", "pub", own_charges=charges, term=TERM, options=options).showing(1)
    details = with_margin(
        priced.quote.details, "kwh", matching_margin(priced, "cost", wanted, "kwh")
    )
    assert margin_of(details, "kwh") is not None
    assert 0 <= wanted - priced.with_own_charges(details).totals["GBP"].net_per_year < 0.15


@pytest.mark.parametrize(
    ("sites", "target", "words"),
    [(("shop", "mill"), "cost", "several currencies"), (("shop",), "saving", "what it pays now")],
)
def test_what_cannot_be_matched_is_refused(sites, target, words):
    with pytest.raises(InputError, match=words):
        matching_margin(offer(*sites, own_charges=[supply(20)]), target, Decimal(100), "kwh")
