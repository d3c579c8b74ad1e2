"""Next year's rates for a region, typed or pasted in the tariff editor."""

from decimal import Decimal

import pytest

from tests.desktop.features.tariff_tables.clerk import Clerk


@pytest.fixture
def clerk(window, user):
    clerk = Clerk(window, user)
    clerk.manager.reload([window.session.catalogue.get("gb_electricity", "London 2027/28")])
    user.fill(clerk.press(clerk.manager.copy_button).heading, source="London's schedule")
    return clerk


def test_rows_of_annex_1_go_to_their_tariffs_wherever_they_are_pasted(window, clerk):
    rows = [
        "Domestic Aggregated with Residual\t1\t0, 1\t9.9\t0.9\t0.1\t5\t\t\t",
        "HV Site Specific Band 2\t91\t0\t3.1\t0.2\t\t900.5\t8.1\t8.2\t0.15\t92",
    ]
    clerk.paste(clerk.page("Tariffs").grid, 0, "green", "\n".join(rows))
    before, after = clerk.top.draft.base.tariffs, clerk.top.review.table.tariffs
    (changed,) = (new for old, new in zip(before, after, strict=True) if new != old)
    assert changed.name == "HV Site Specific Band 2"
    rates = changed.red, changed.green, changed.fixed, changed.reactive
    assert rates == tuple(map(Decimal, ("3.1", "0", "900.5", "0.15")))


def test_a_gap_in_the_time_bands_is_named(clerk):
    clerk.type(clerk.page("Time bands").grid, 0, start="01:00")
    assert "no rate covers 00:00-01:00 on Mon-Fri" in clerk.checks()


def test_a_saved_year_joins_its_own_region(window, clerk):
    clerk.type(clerk.page("Tariffs").grid, 0, red="9")
    clerk.press(clerk.top.save_button)
    newest = window.session.catalogue.of("gb_electricity", "London")[-1]
    assert (newest.tariff, newest.tariffs[0].red) == ("2028/29", 9)
