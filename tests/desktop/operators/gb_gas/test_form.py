"""Quoting a British gas site in the window."""

from datetime import date, timedelta
from decimal import Decimal

import pytest

from tariffs.catalogue.store import save_table
from tariffs.operators.gb_gas.postcodes import Postcodes
from tariffs.quotes.quote import Details, Quote, SiteEntry
from tests.pricing import amounts, bundled

DETAILS = Details(date=date(2026, 12, 1))


@pytest.fixture
def form(window, user):
    window.session.open(Quote(DETAILS))
    user.tab("British gas networks")
    return window.quote_page.tabs.form


@pytest.fixture
def postcodes(window):
    rates = bundled().get("gb_gas", "2026/27")
    shared = rates.model_dump(exclude={"tariff"}, include=set(Postcodes.model_fields))
    rows = [{"zone": "NW1", "starts": "M1 "}, {"zone": "WM2", "starts": "B1 "}]
    save_table(Postcodes(**shared, tariff="Postcodes 2026/27", postcodes=rows))
    window.session.reload_catalogue()


def test_a_zone_and_a_yearly_total_are_enough_and_bear_the_levy(window, user, form):
    user.fill(exit_zone="NW1")
    assert not window.session.quote.sites
    user.fill(aq_kwh=100_000)
    assert amounts(window.session.outcome)["ccl"] == 801
    assert form.worked_out_line.said.text().startswith("North West, zone NW1, estimated SOQ")


def test_the_agreement_discount_is_beside_the_levy(window, user, form):
    user.fill(exit_zone="NW1", aq_kwh=100_000)
    window.field_wanted.emit("levy_relief")
    user.fill(levy_relief="agreement")
    assert amounts(window.session.outcome)["ccl"] == Decimal("88.11")


def test_the_registered_soq_can_be_typed_beside_a_meter_file(window, user, form, tmp_path):
    days = (date(2025, 1, 1) + timedelta(n) for n in range(365))
    path = tmp_path / "gas.csv"
    path.write_text("Date,Gas kWh\n" + "".join(f"{day},{300 + day.day}\n" for day in days))
    user.fill(exit_zone="SC1")
    user.drop(path, "British gas networks")
    assert window.session.outcome.summary.endswith("SOQ 331 kWh")
    user.fill(mdq_kwh=900)
    assert window.session.outcome.summary.endswith("SOQ 900 kWh")


def test_a_postcode_is_asked_for_once_the_list_is_imported(window, user, form, request):
    assert not form.editors["postcode"].isVisible()
    request.getfixturevalue("postcodes")
    user.fill(aq_kwh=100_000, postcode="m1 1ae")
    assert window.session.outcome.site.exit_zone == "NW1"
    assert form.tariff.combo.findData("Postcodes 2026/27") < 0


def test_an_unknown_postcode_is_marked_and_keeps_no_earlier_zone(user, form, postcodes):
    user.fill(aq_kwh=100_000, postcode="B1 1AA")
    assert user.total
    user.fill(postcode="ZZ9 9ZZ")
    assert not user.total
    assert form.editors["postcode"].box.property("mark") == "error"
    user.fill(exit_zone="WM1")
    assert user.total and not form.editors["postcode"].box.property("mark")


def test_a_listed_site_keeps_its_zone_and_load_factor_when_edited(window, user, form):
    site = {"operator": "gb_gas", "exit_zone": "sc01", "aq_kwh": 365_000, "load_factor_percent": 50}
    window.session.open(Quote(DETAILS, (SiteEntry(site),)))
    user.fill(name="Distillery")
    assert form.zones.combo.currentText() == "SC1 · Scotland"
    assert window.session.outcome.summary.endswith("SOQ 2,000 kWh")
