from decimal import Decimal

import pytest

from tests.pricing import amounts, bill, notices, priced, refusal

LEVY = {"also_pays": "Climate Change Levy", "tariff": "2026/27"}
GAS = {"operator": "gb_gas", "exit_zone": "NW1", "aq_kwh": 1_000_000} | LEVY


def levy(site, **details):
    return amounts(bill(site, **details))["ccl"]


@pytest.mark.parametrize(
    ("relief", "pounds"),
    [
        ({}, "8010.00"),
        ({"levy_relief": "agreement"}, "881.10"),
        ({"levy_relief": "Climate change agreement", "levy_relief_percent": 50}, "4445.55"),
        ({"levy_relief": "exempt"}, "0.00"),
        ({"levy_relief": "exempt", "levy_relief_percent": 25}, "6007.50"),
    ],
)
def test_gas_with_each_relief(relief, pounds):
    assert levy(GAS | relief) == Decimal(pounds)


def test_a_term_takes_each_years_rate_and_says_which_is_transcribed():
    term = {"start": "2026-10-01", "months": 12, "escalation_percent": 0}
    site = GAS | {"winter_percent": 70}
    assert levy(site, term=term) == Decimal("5607.00") + Decimal("2481.00")
    assert "transcribed_rates" in notices(bill(site, term=term))
    assert "transcribed_rates" not in notices(bill(site))


def test_a_price_for_another_year_bears_that_years_levy():
    assert levy(GAS, date="2027-06-01") == Decimal("8010.00")


def test_the_levy_leaves_the_networks_labels_alone_and_bears_vat():
    quote = priced(GAS, tax_percent={"GBP": 20})
    (site,) = quote.bills
    labels = [line.charge.label for line in site.lines]
    assert (labels[0], labels[-1]) == ("LDZ system commodity", "Climate Change Levy")
    assert quote.totals["GBP"].tax == round(site.total / 5, 2)


def test_a_small_supply_is_warned_of_until_it_is_marked_exempt():
    small = GAS | {"aq_kwh": 52_764}
    (warning,) = (each for each in bill(small).notices if each.code == "small_supply")
    assert levy(small | dict(warning.mend.fields)) == 0
    for site in (small | dict(warning.mend.fields), small | {"aq_kwh": 52_765}):
        assert "small_supply" not in notices(bill(site))


@pytest.mark.parametrize(
    ("site", "words"),
    [
        (GAS | {"levy_relief_percent": 50}, "Levy relief is needed"),
        (GAS | {"also_pays": "", "levy_relief": "exempt"}, "Levy relief does not apply"),
        ({"operator": "ccl"}, "no site's operator"),
        (
            {"operator": "bgn", "aq_mwh": 50, "mdq_mwh": 1, "also_pays": "ccl"},
            "is in GBP, and Bord Gáis Networks 2012/13 in EUR",
        ),
    ],
)
def test_refusals(site, words):
    assert words in refusal(site)
