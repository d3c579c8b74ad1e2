"""Whatever the sites, prices and options, these hold."""

from datetime import date
from decimal import ROUND_HALF_UP, Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tariffs.errors import InputError
from tariffs.quotes.customer_copy import customer_copy
from tariffs.quotes.margin import with_margin
from tariffs.quotes.records import quote_from_json, quote_to_json
from tariffs.quotes.results import result_record
from tests.quotes.offers import (
    SITES,
    TERM,
    day_and_night,
    entry,
    margin,
    offer,
    price_list,
    repriced,
    standing,
    supply,
)

CENT = Decimal("0.01")
rates = st.decimals("0.001", 40, places=3)
sites = st.sampled_from([*SITES])
terms = st.fixed_dictionaries(
    {
        "start": st.sampled_from([date(2027, 1, 1), date(2027, 4, 15), date(2028, 2, 29)]),
        "months": st.sampled_from([6, 12, 18, 24, 36]),
        "escalation_percent": st.sampled_from([0, 3]),
    }
)


@st.composite
def prices(draw):
    power = draw(st.builds(day_and_night, rates, rates) | st.builds(lambda r: [supply(r)], rates))
    gas = [supply(draw(rates), months="Oct-Mar"), supply(draw(rates), other_hours=True)]
    return [
        *(each | {"fuel": "electricity"} for each in power),
        *(each | {"fuel": "gas"} for each in gas),
        standing(draw(rates)),
    ]


@st.composite
def options(draw):
    return [
        {"name": f"No. {number}", "term": term, "own_charges": draw(prices())}
        for number, term in enumerate(draw(st.lists(terms, min_size=2, max_size=3)))
    ]


@pytest.mark.parametrize("site", SITES)
@settings(max_examples=5)
@given(prices(), st.none() | terms, rates, rates, st.booleans())
def test_a_margin_raises_the_total_by_its_reported_amount(site, base, term, kwh, day, all_in):
    details = {"term": term, "all_in": all_in}
    (bare,) = offer(site, own_charges=base, **details).bills
    hidden = [margin(kwh), margin(day, "day")]
    (raised,) = offer(site, own_charges=[*base, *hidden], **details).bills
    lines = sum(len(part.own) + 1 for part in raised.parts)
    assert raised.margin > 0
    assert abs(raised.total - bare.total - raised.margin) <= CENT * lines
    assert [n.charge.label for n in raised.lines] == [n.charge.label for n in bare.lines]


@pytest.mark.parametrize("site", SITES)
@settings(max_examples=5)
@given(options(), rates, st.booleans())
def test_each_option_equals_the_same_quote_priced_alone(site, several, kwh, all_in):
    site = SITES[site] | {"present_charges": [supply(30)]}
    together = offer(site, options=several, own_charges=[margin(kwh)], all_in=all_in)
    for option, found in zip(several, result_record(together)["options"], strict=True):
        charges = [*option["own_charges"], margin(kwh)]
        alone = offer(site, term=option["term"], own_charges=charges, all_in=all_in)
        assert found == {"name": option["name"]} | result_record(alone)


@pytest.mark.parametrize("site", SITES)
@settings(max_examples=5)
@given(prices(), st.none() | terms, rates)
def test_the_visible_quantity_times_rate_gives_each_amount(site, base, term, kwh):
    priced = offer(site, own_charges=[*base, margin(kwh), margin(kwh, "day")], term=term)
    (result,) = result_record(customer_copy(priced))["sites"]
    for line in (line for line in result["lines"] if line["code"] == "own"):
        amount = Decimal(line["quantity"]) * Decimal(line["rate"]) / 100
        assert str(amount.quantize(CENT, ROUND_HALF_UP)) == line["amount"]


@settings(max_examples=12)
@given(st.lists(sites, min_size=1, max_size=2), options(), st.booleans())
def test_a_customers_copy_reopens_at_the_same_lines_without_the_margin(names, several, all_in):
    priced = offer(*names, options=several, own_charges=[margin("0.7391")], all_in=all_in)
    text = quote_to_json(customer_copy(priced).frozen())
    assert "Margin" not in text
    again = repriced(quote_from_json(text, "the copy"))
    assert again.frozen().saved.prices == priced.frozen().saved.prices
    assert again.frozen().saved.further_prices == priced.frozen().saved.further_prices
    assert not any(bill.margin or bill.network_cost for bill in again.bills)
    resold = again.with_own_charges(with_margin(again.quote.details, "kwh", CENT))
    assert [b.network_cost for b in resold.bills] == [b.network_cost for b in priced.bills]


@settings(max_examples=10)
@given(options(), sites, sites, rates)
def test_an_edit_gives_what_pricing_afresh_gives(several, old, new, kwh):
    priced = offer("boiler", old, options=several).with_sites(1, 2, (entry(new),))
    priced = priced.with_own_charges(with_margin(priced.quote.details, "kwh", kwh))
    assert result_record(priced) == result_record(repriced(priced.quote))


def test_each_option_takes_the_row_of_its_own_list_and_term():
    winter = price_list({"months": 12, "unit_rate": "20"}, {"months": 24, "unit_rate": "19"})
    green = price_list({"unit_rate": "22"}, name="Green")
    several = [{"term": {"months": 12}}, {"term": {"months": 24}}, {"price_list": "green"}]
    details = {"term": TERM, "price_list": "Winter", "lists": [winter, green]}
    priced = offer("shop", options=several, **details)
    assert [(each.option_name, each.totals["GBP"].own) for each in priced.options] == [
        ("12 months", 4_000),
        ("24 months", 7_600),
        ("Option 3", 4_400),
    ]
    with pytest.raises(InputError, match=r"^shop, option “36 months”: No row .* 12 or 24 months"):
        offer("shop", options=[*several, {"term": {"months": 36}}], **details)


@pytest.mark.parametrize(
    ("several", "words"), [([{}] * 6, "at most 5"), ([{"name": "A"}, {"name": "a"}], "two are")]
)
def test_options_are_few_and_have_their_own_names(several, words):
    with pytest.raises(InputError, match=words):
        offer("shop", options=several)
