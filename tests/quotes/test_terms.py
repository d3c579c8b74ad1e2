"""Contract terms, own charges and tax."""

from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tariffs.quotes.priced import price_quote
from tariffs.quotes.quote import SiteEntry
from tests.operators.esbng.sites import meter, site, year
from tests.pricing import TODAY, amounts, bill, bundled, notices, priced, refusal

GAS = {"operator": "bgn", "aq_mwh": 10000, "mdq_mwh": 54.79}
MILL = site("DTS-T", mic_mw=10, annual_mwh=36600, day_percent=60, peak_mw=9)
HOME = {"operator": "otago", "group": "domestic", "winter_day_kwh": 3000, "summer_day_kwh": 4000}


def term(start, months, escalation_percent=None):
    return {"start": start, "months": months, "escalation_percent": escalation_percent}


@pytest.mark.parametrize(
    ("fields", "start"), [(GAS, "2012-10-01"), (MILL, "2004-01-01"), (HOME, "1999-04-01")]
)
def test_a_term_of_the_tables_own_year_costs_one_year(fields, start):
    over_term = bill(fields, term=term(start, 12))
    assert over_term.total == bill(fields).total
    assert "table_expired" not in notices(over_term)


@pytest.mark.parametrize(
    ("fields", "start"), [(GAS, "2012-10-01"), (MILL, "2004-01-01"), (HOME, "1999-04-01")]
)
def test_projected_years_compound_and_are_marked(fields, start):
    quote = priced(fields, term=term(start, 36, 10))
    (first, second, third) = (float(*each.net.values()) for each in quote.years)
    assert [each.is_projected for each in quote.years] == [False, True, True]
    assert second == pytest.approx(first * 1.1, rel=0.003)
    assert third == pytest.approx(first * 1.21, rel=0.003)
    assert "projected_rates" in notices(quote.bills[0])


def test_yearly_charges_are_shared_by_days_within_each_tables_year():
    year = amounts(bill(GAS | {"tariff": "2007/08"}))
    over_term = amounts(bill(GAS, term=term("2008-04-01", 12, 0)))
    capacity = year["capacity"] * 183 / 366 + year["capacity"] * 182 / 365
    assert abs(over_term["capacity"] - capacity) <= Decimal("0.02")
    assert abs(over_term["commodity"] - year["commodity"]) <= Decimal("0.01")


def test_monthly_charges_use_the_same_month_of_the_usage():
    readings = meter(year(at={"2004-03-10T12:00": 1000}))
    priced_term = bill(site("DTS-D2", voltage="110kV"), readings, term=term("2005-02-01", 3, 0))
    assert {line.period for line in priced_term.lines if line.amount} == {"2005-03"}


def test_time_without_a_table_is_refused_by_its_dates():
    message = refusal(GAS, term=term("2005-10-01", 36))
    assert "1 October 2006 to 30 September 2007" in message
    assert "escalation" in message
    assert "2000" in refusal(GAS, term=term("2000-01-01", 12, 3))


@given(st.dates(date(2005, 10, 1), date(2015, 1, 1)), st.integers(1, 40))
def test_the_years_cover_the_term_and_add_up(start, months):
    own = [{"label": "Standing", "per": "day", "rate": 1}]
    quote = priced(GAS | {"own_charges": own}, term=term(start, months, 2))
    days = quote.conditions.term.days.days
    assert sum(each.days.days for each in quote.years) == days
    assert quote.totals["EUR"].own == days
    assert sum(each.net["EUR"] for each in quote.years) == quote.totals["EUR"].net


@pytest.mark.parametrize(
    ("per", "rate", "one_year", "two_years"),
    [
        ("kwh", "0.031", "310000.00", "620000.00"),
        ("day", "2", "730.00", "1460.00"),
        ("month", "5", "60.00", "120.00"),
        ("once", "-100", "-100.00", "-100.00"),
        ("percent", "10", "8432.53", "16865.06"),
    ],
)
def test_own_charges(per, rate, one_year, two_years):
    fields = GAS | {"own_charges": [{"label": "Ours", "per": per, "rate": rate}]}
    assert amounts(bill(fields))["own"] == Decimal(one_year)
    assert amounts(bill(fields, term=term("2012-10-01", 24, 0)))["own"] == Decimal(two_years)
    assert bill(fields).network_total == Decimal("84325.34")


def test_each_currency_has_its_own_total_and_tax():
    totals = priced(GAS, HOME, GAS, tax_percent={"EUR": 13.5}).totals
    euro, dollars = totals["EUR"], totals["NZD"]
    assert (euro.net, euro.tax) == (Decimal("168650.68"), Decimal("22767.84"))
    assert euro.gross == Decimal("191418.52")
    assert dollars.gross == dollars.net == bill(HOME).total


@given(st.lists(st.tuples(st.integers(0, 3), st.sampled_from([GAS, MILL, HOME, {}, None]))))
def test_totals_kept_through_edits_equal_totals_worked_afresh(edits):
    quote = priced(GAS, HOME)
    for index, fields in edits:
        start = min(index, len(quote.outcomes))
        quote = quote.with_sites(start, start + 1, () if fields is None else (SiteEntry(fields),))
    afresh = price_quote(quote.quote, bundled(), TODAY)
    assert quote.totals == afresh.totals
    assert quote.unpriced == len(afresh.outcomes) - len(afresh.bills)
