"""The rounded figures of the price on screen, and the list of what to check."""

from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tariffs.catalogue import load_catalogue
from tariffs.documents.checklist import checklist
from tariffs.documents.screen_price import (
    by_month,
    cost_text,
    leading_warnings,
    shares_of,
    shown_cost,
)
from tariffs.quotes.priced import price_quote
from tariffs.quotes.quote import Details, Quote, SiteEntry, Term

BOILER = {"operator": "bgn", "aq_mwh": 10000, "mdq_mwh": "54.79"}
MILL = {"operator": "esbng", "voltage": "MV", "mic_mw": 2, "day_percent": 70, "peak_mw": "1.7"}
CATALOGUE = load_catalogue()


def priced(*sites, months=None):
    term = months and Term(start=date(2012, 10, 1), months=months, escalation_percent=0)
    quote = Quote(Details(term=term), tuple(map(SiteEntry, sites)))
    return price_quote(quote, CATALOGUE, date(2012, 9, 1))


@pytest.mark.parametrize(
    ("total", "months", "shown"),
    [
        ("84325.50", None, "€84,326"),
        ("755.08", None, "€755.08"),
        ("-1200.40", None, "-€1,200"),
        ("3000.00", 18, "€2,000"),
        ("3000.00", 6, "€3,000"),
    ],
)
def test_a_cost_is_for_an_average_year_and_loses_its_cents_when_large(total, months, shown):
    term = months and Term(start=date(2027, 1, 1), months=months)
    assert cost_text(shown_cost(Decimal(total), term), "EUR") == shown


@given(
    st.integers(1, 9000),
    st.lists(st.decimals(-50, 500, places=2), max_size=3),
    st.sampled_from([None, 7, 12, 30]),
)
def test_what_is_shown_adds_up_and_stays_within_one_unit_of_the_truth(mwh, fees, months):
    own = [{"label": f"Fee {n}", "per": "month", "rate": rate} for n, rate in enumerate(fees)]
    quote = priced(MILL | {"annual_mwh": mwh, "own_charges": own}, months=months)
    (bill,), term = quote.bills, quote.conditions.term
    shares, years = shares_of(bill, term), max(Decimal(months or 12) / 12, 1)
    assert sum(share.amount for share in shares) == shown_cost(bill.total, term)
    for share in shares:
        assert not share.parts or sum(part.amount for part in share.parts) == share.amount
        for each in (share, *share.parts):
            assert abs(each.amount - sum(line.amount for line in each.lines) / years) <= 1
    monthly = by_month(bill, shares)
    assert len(monthly.months) == (months or 12)
    assert sum(map(sum, monthly.amounts.values())) == pytest.approx(float(bill.total))


def test_a_charge_says_when_some_of_its_years_are_projected():
    quote = priced(BOILER, months=24)
    names = [share.name for share in shares_of(quote.bills[0], quote.conditions.term)]
    assert names == ["Capacity charge (part projected)", "Commodity charge (part projected)"]


def test_the_checklist_has_one_entry_for_what_sites_share_and_the_gravest_first():
    checks = checklist(priced(*[BOILER] * 5, {"operator": "bgn", "name": "Kiln"}, months=24))
    assert (checks[0].text, checks[0].sites) == ("1 site has no price.", [5])
    assert checks[0].advice.startswith("Kiln. ")
    (projected,) = [check for check in checks if check.mend.action == "escalation"]
    assert projected.advice.endswith("forward. For Site 1, Site 2, Site 3 and 2 more.")
    assert [check.level for check in checks][-1] == "info"


def test_a_yearly_charge_for_energy_follows_the_months_use():
    gas = {"label": "Gas", "per": "kwh", "rate": "0.05"}
    bill = priced(BOILER | {"winter_percent": 80, "own_charges": [gas]}).bills[0]
    months, amounts, is_spread = by_month(bill, shares_of(bill, None))
    used = bill.usage.by_month()
    assert amounts["Supply"] == pytest.approx([float(used[month]) * 0.05 for month in months])
    assert max(amounts["Supply"]) > 2 * min(amounts["Supply"])
    assert is_spread


def test_one_warning_stands_for_every_projected_table():
    site = {"operator": "gb_electricity", "region": 22, "annual_kwh": 20000}
    term = Term(start=date(2027, 4, 1), months=60, escalation_percent=3)
    bill = price_quote(Quote(Details(term=term), (SiteEntry(site),)), CATALOGUE, term.start).bills[
        0
    ]
    assert sum(notice.code == "projected_rates" for notice in bill.notices) > 1
    (merged,) = [each for each in leading_warnings(bill, term) if each.code == "projected_rates"]
    assert merged.in_full.endswith("not all published. The latest ones are raised by 3% a year.")
