"""An edit settles what it touches, and turns no other doubt into a price."""

import pytest
from PySide6.QtWidgets import QApplication

from desktop.features.all_sites.page import SitesPage
from tariffs.fields import validate
from tariffs.quotes.quote import Details, Quote, SiteEntry
from tests.metering.files import Files, load

HEADINGS = "Site name\tOperator\tAnnual quantity (MWh)\tPeak day, MDQ (MWh)"
SHIFTED = f"{HEADINGS}\nShifted\tbgn\t5O\t0.37\t12\n"
TWICE = f"{HEADINGS}\tmdq_mwh\nTwice\tbgn\t50\t0.37\t3.7\n"
OCTOBER = load("2004-10-01", "2004-11-01")


def paste(user, text):
    QApplication.clipboard().setText(text)
    user.do("Paste sites from Excel")


def write(dialog, key, text):
    dialog.model.setData(dialog.model.index(0, dialog.model.keys.index(key)), text)


def problems(window):
    return window.quote_page.price.problems.text()


@pytest.fixture
def unlabelled(window, user, tmp_path):
    """A site that uses electricity, with readings that say neither import nor export."""
    user.tab("ESB National Grid")
    user.fill(voltage="MV", mic_mw=1)
    rows = [["Start", "kWh"], *([reading.start, 10] for reading in OCTOBER)]
    path = Files(tmp_path).write(rows)
    user.drop(path, on=window.quote_page.tabs.form.meter_box)
    assert window.session.entry.meter.export_kwh is None


def test_a_figure_under_no_heading_is_doubted_until_the_user_vouches(window, user):
    paste(user, SHIFTED)
    assert not window.quote_page.price.vouch.isVisible()
    user.fill(aq_mwh=50, name="Renamed")
    assert user.total == ""
    assert "“12” is under no heading" in problems(window)
    window.quote_page.price.vouch.click()
    assert user.total == "€755.08 a year"


def test_a_figure_given_twice_is_settled_only_by_its_own_box(window, user):
    paste(user, TWICE)
    user.fill(name="Renamed")
    assert user.total == ""
    user.fill(mdq_mwh=0.37)
    assert user.total == "€755.08 a year"


def test_the_table_of_sites_keeps_a_doubt_too(window, user):
    paste(user, SHIFTED)
    dialog = SitesPage(window)
    write(dialog, "aq_mwh", "50")
    assert "under no heading" in dialog.model.text(0, "problem")
    dialog.table.selectRow(0)
    dialog.buttons["The figures are right"].click()
    assert user.total == "€755.08 a year"


def test_the_form_never_guesses_what_110_kv_is_connected_to(window, user):
    site = {"operator": "esbng", "voltage": "110kV", "mic_mw": 2, "peak_mw": 1}
    window.open_quote(Quote(sites=(SiteEntry(site | {"annual_mwh": 5000, "day_percent": 60}),)))
    user.fill(name="Mill")
    assert user.total == ""
    user.fill(connection="transmission")
    assert "DTS-T" in window.session.outcome.summary


def test_readings_taken_as_use_do_not_price_a_generator(window, user, unlabelled):
    user.fill(role="generator")
    user.fill(mec_mw=20, location_rate=100)
    assert user.total == ""
    assert "choose the file again" in problems(window)


def test_readings_on_one_countrys_clock_do_not_pass_to_another(window, unlabelled):
    write(SitesPage(window), "operator", "Otago Power")
    assert window.session.entry.meter is None


def test_a_meter_file_under_a_term_keeps_the_chosen_tariff(window, user):
    site = {"operator": "bgn", "tariff": "2005/06", "meter_file": "lost.csv"}
    details = validate(Details, {"term": {"start": "2007-10-01", "months": 12}})
    window.open_quote(Quote(details, (SiteEntry(site),)))
    window.quote_page.tabs.form.meter_box.remove.click()
    assert window.session.entry.fields["tariff"] == "2005/06"


def test_a_site_without_a_price_is_listed_under_its_operators_own_name(window):
    names = ("esbng", "ESB", "Bord Gais", "Nobody")
    window.open_quote(Quote(sites=tuple(SiteEntry({"operator": name}) for name in names)))
    model = SitesPage(window).model
    shown = [model.text(site, "operator") for site in range(len(names))]
    assert shown == ["ESB National Grid", "ESB National Grid", "Bord Gáis Networks", "Nobody"]
