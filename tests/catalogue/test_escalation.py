from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tariffs.catalogue.editing.typical_customers import effects
from tariffs.catalogue.escalation import escalated_by, name_after, parse_percent, year_named
from tariffs.catalogue.example_card import example_card
from tariffs.catalogue.examples import yearly_total
from tariffs.errors import InputError
from tests.catalogue.tables import bundled, every_kind, raised


def test_2007_08_escalated_by_ten_percent_prices_each_site_ten_percent_higher():
    base = bundled("bgn", "2007/08")
    table = raised(base, "10")
    assert (table.tariff, str(table.in_force)) == ("2008/09", "1 October 2008 to 30 September 2009")

    @given(st.integers(1, 73) | st.integers(74, 200_000), st.integers(30, 100))
    def check(aq_mwh, load_factor_percent):
        site = {"aq_mwh": aq_mwh, "load_factor_percent": load_factor_percent}
        # Two lines, each rounded by up to half a cent on both sides.
        difference = yearly_total(site, table) - yearly_total(site, base) * Decimal("1.1")
        assert abs(difference) <= Decimal("0.021")

    check()


def test_every_table_escalates_the_bills_of_its_typical_customers():
    for table in every_kind():
        # British gas rounds a large site's rates to four places, after they are raised.
        slack = Decimal("0.05") if table.operator == "gb_gas" else 0
        errors = [abs(effect.percent - 10) for effect in effects(table, raised(table))]
        assert max(errors) <= slack, table.tariff


def test_each_charge_takes_its_own_percentage_on_both_coefficients():
    percents = {"capacity": Decimal("4.14"), "commodity": Decimal("2.29")}
    table = escalated_by(bundled(), percents, "2013/14")
    band = table.bands[1]
    assert (band.capacity_a, band.capacity_b) == (Decimal("145.2935245"), Decimal("4.2239184"))
    assert (band.commodity_a, band.commodity_b) == (Decimal("0.28099063"), Decimal("0.02731143"))
    assert (band.up_to_mwh, table.origin, table.examples) == (14653, "escalated", ())
    assert "4.14% (capacity charge) and 2.29% (commodity charge)" in table.source


def test_an_escalated_example_is_still_fictional():
    assert raised(example_card(2026)).origin == "example"


@pytest.mark.parametrize("text", ["", "four", "NaN", "-100", "501", "4,14"])
def test_a_wrong_percentage_is_refused(text):
    with pytest.raises(InputError):
        parse_percent(text)


@pytest.mark.parametrize(
    ("name", "after"),
    [("1999/00", "2000/01"), ("2004", "2005"), ("MV 2026-2027", "MV 2027-2028"), ("MV", "MV +1")],
)
def test_the_next_years_name(name, after):
    assert name_after(name) == after


def test_a_name_implies_its_days():
    assert str(year_named(bundled(), "2026/27")) == "1 October 2026 to 30 September 2027"
    assert str(year_named(bundled(), "2010/11")) == "1 October 2010 to 30 September 2011"
    assert year_named(bundled(), "Next") is None
