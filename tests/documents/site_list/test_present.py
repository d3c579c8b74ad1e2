from dataclasses import replace
from decimal import Decimal

import pytest

from tariffs.fields import validate
from tariffs.quotes.priced import price_quote
from tariffs.quotes.quote import Details
from tests.documents.site_list.lists import fields, for_all, mpan, table
from tests.pricing import TODAY, bundled

OFFER = {"own_charges": [{"label": "Supply", "per": "kwh", "rate": 20, "rate_in": "cents"}]}


def present(opened, headings, cells, layout=None):
    """What a site of 30,000 kWh by day and 10,000 by night pays now, and the list's remarks."""
    text = (
        f"Site | MPAN | Day kWh | Night kWh | {headings}\nA | {mpan(10)} | 30000 | 10000 | {cells}"
    )
    quote = replace(opened(table(text), layout=layout), details=validate(Details, OFFER))
    (bill,) = price_quote(quote, bundled(), TODAY).bills
    return bill.present, " ".join(quote.remarks)


@pytest.mark.parametrize(
    ("headings", "cells", "cost"),
    [
        ("Current unit rate (p/kWh) | Current standing charge (£/month)", "25 | 30", 10_360),
        ("Existing unit rate | Existing standing charge", "£0.25 | £438 pa", 10_438),
        ("Present day rate p/kWh | Present night rate p/kWh", "24.5 | 18", 9_150),
        ("Present day rate p/kWh | Present night rate p/kWh", "24.5 | n/a", 9_800),
        ("Current unit rate (£/MWh)", "250", 10_000),
    ],
)
def test_present_rates_give_the_present_cost_in_any_unit(opened, headings, cells, cost):
    found, remarks = present(opened, headings, cells)
    assert found == Decimal(cost)
    assert "taken to include the network's charges" in remarks


@pytest.mark.parametrize(
    ("headings", "cells", "words"),
    [
        ("Current unit rate | Current standing charge (p/day)", "25 | 60", "not used"),
        ("Unit rate (p/kWh)", "25", "not used"),
        ("Current unit rate (p/kWh) | Current standing charge (p/day)", "OOC | 60", "unclear"),
        ("Current unit rate (p/kWh) | Current standing charge (p/day)", "25 | TBC", "unclear"),
        ("Current unit rate (p/kWh) | Current standing charge (p/day)", " | 60", "unclear"),
        ("Current unit rate (€/kWh)", "0.25", "unclear"),
    ],
)
def test_doubtful_rates_give_no_saving_and_stop_no_price(opened, headings, cells, words):
    found, remarks = present(opened, headings, cells)
    assert found is None
    assert words in remarks


def test_the_user_can_name_the_column_and_say_that_the_network_comes_on_top(opened):
    layout = for_all({"Rate": "present_unit_rate"}, present_basis="pass_through")
    found, remarks = present(opened, "Rate", "25", layout)
    assert found > 10_000
    assert not remarks


def test_a_row_of_both_fuels_needs_a_rate_for_each(opened):
    def rates(headings, cells):
        text = f"""Site | MPAN | EAC | MPRN | AQ | {headings}
                   A | {mpan(10)} | 9000 | 1234567 | 9000 | {cells}"""
        charges = fields(opened(table(text)), "present_charges")
        return [each and each[0]["rate"] for each in charges]

    assert rates("Current rate (p/kWh)", "25") == [None, None]
    assert rates("Current gas rate (p/kWh) | Current elec rate (p/kWh)", "6 | 25") == ["25", "6"]
