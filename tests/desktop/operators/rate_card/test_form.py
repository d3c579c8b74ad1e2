"""The Other networks tab, and stacking on every tab."""

from datetime import date, datetime, timedelta

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel, QToolButton

from desktop.features.all_sites.page import SitesPage
from desktop.features.tariff_tables.manager import TariffManager
from tariffs.catalogue import load_catalogue
from tariffs.catalogue.store import save_table
from tariffs.quotes.quote import Quote, SiteEntry
from tests.operators.rate_card.cards import DAY, NIGHT, UNITS, card

TAB = "Other networks"
ALWAYS_ASKED = {"name", "tariff", "meter_number"}
CARDS = {
    "Flat": {"energy_rates": [UNITS | {"rate": "0.05"}]},
    "Wires": {
        "capacity_charges": [{"label": "Capacity", "unit": "kVA", "per": "year", "rate": 10}],
        "energy_rates": [UNITS | DAY | {"rate": "0.02"}, UNITS | NIGHT | {"rate": "0.01"}],
    },
    "Kiwi": {"currency": "NZD", "demand_rates": [{"label": "Demand", "unit": "kVA", "rate": 1}]},
    "Carbon": {"fuel": "gas", "energy_rates": [UNITS | {"unit": "MWh", "rate": 5}]},
}


@pytest.fixture
def cards(window):
    for network, rows in CARDS.items():
        save_table(card(network=network, **rows))
    window.session.reload_catalogue()


def asked(window):
    form = window.quote_page.tabs.form
    return {e.names[0] for e in form.editors.values() if e.isVisibleTo(form)} - ALWAYS_ASKED


def offered(window):
    combo = unfolded(window)
    return [combo.itemText(n) for n in range(1, combo.count() - 1)]


def unfolded(window):
    form = window.quote_page.tabs.form
    next(
        b for b in form.findChildren(QToolButton) if b.text() == "Levies and further networks"
    ).setChecked(True)
    return form.stack.combo


def also_pay(window, text):
    combo = unfolded(window)
    combo.showPopup()
    combo.view().setCurrentIndex(combo.model().index(combo.findText(text), 0))
    QTest.keyClick(combo.view(), Qt.Key.Key_Return)


def test_the_empty_tab_adds_the_example_with_one_click(window, user):
    user.tab(TAB)
    form = window.quote_page.tabs.form
    assert asked(window) == set()
    QTest.mouseClick(form.example_button, Qt.MouseButton.LeftButton)
    assert not form.example_button.isVisible()
    assert "fictional example" in form.tariff.combo.currentText()
    assert load_catalogue().of("rate_card")[0].in_force.holds(date.today())
    user.fill(mic_kva=100, annual_kwh=1000, day_percent=0, peak_kw=60)
    days = load_catalogue().of("rate_card")[0].in_force.days
    assert user.total == f"€{3 * days + 1200 + 5 + 12 * 90:,}.00 a year"
    assert "is fictional" in window.quote_page.price.bill.warnings.text()


def test_the_tab_leads_to_the_tariff_manager(window, user):
    user.tab(TAB)
    assert window.quote_page.tabs.form.cards_button.isVisible()
    window.quote_page.tabs.form.cards_button.click()
    manager = window.findChild(TariffManager)
    assert manager.isVisible()


def test_each_card_asks_only_for_what_it_is_priced_on(window, user, cards):
    user.tab(TAB)
    assert asked(window) == set()
    for name, figures in {
        "Flat": {"annual_kwh", "load_shape"},
        "Wires": {"annual_kwh", "load_shape", "day_percent", "mic_kva", "power_factor"},
        "Kiwi": {"annual_kwh", "load_shape", "peak_kw", "assume_peak", "power_factor"},
        "Carbon": {"aq_kwh", "winter_percent"},
    }.items():
        user.fill(tariff=f"{name} 2023")
        assert asked(window) == figures
    assert not window.session.quote.sites


def test_figures_that_another_card_does_not_take_are_set_aside_and_come_back(window, user, cards):
    user.tab(TAB)
    user.fill(tariff="Wires 2023", mic_kva=100, annual_kwh="10,000", day_percent=50)
    user.fill(tariff="Carbon 2023", aq_mwh=10)
    assert user.total == "€50.00 a year"
    user.fill(tariff="Wires 2023")
    assert user.total == "€1,150.00 a year"


def test_energy_typed_by_the_cards_hours_and_by_the_month(window, user, cards):
    user.tab(TAB)
    form = window.quote_page.tabs.form
    user.fill(tariff="Wires 2023", mic_kva=365)
    form.usage.typed_as.setCurrentText("By the card's hours")
    form.editors["by_hours"].grid.setCurrentIndex(form.editors["by_hours"].rows.index(0, 1))
    user.paste(form.editors["by_hours"].grid, "3000\n1000")
    assert user.total == "€3,720.00 a year"
    form.usage.typed_as.setCurrentText("Monthly, in kWh")
    user.paste(form.usage.months.grid, "Month\tDay (kWh)\tNight (kWh)\nJan 2023\t100\t100")
    assert user.total == "€313.00 for part of a year"
    window.session.reloaded.emit()
    assert form.usage.typed_as.currentText() == "Monthly, in kWh"


def test_a_meter_file_takes_the_place_of_the_typed_usage(window, user, cards, tmp_path):
    starts = (datetime(2023, 1, 1) + timedelta(minutes=30 * n) for n in range(31 * 48))
    path = tmp_path / "load.csv"
    lines = ["Interval start,kWh", *(f"{start:%Y-%m-%d %H:%M},1" for start in starts)]
    path.write_text("\n".join(lines), encoding="utf-8")
    user.tab(TAB)
    user.fill(tariff="Flat 2023", annual_kwh=5)
    window.quote_page.tabs.form.meter_box.use_file(path)
    assert user.total == "€74.40 for part of a year"
    assert "annual_kwh" not in asked(window)


def test_a_gas_site_adds_and_removes_a_table_with_undo(window, user, cards):
    user.fill(tariff="2012/13", aq_mwh=10_000, mdq_mwh="54.79")
    assert offered(window) == ["Carbon 2023"]
    also_pay(window, "Carbon 2023")
    assert (user.total, offered(window)) == ("€134,325.34 a year", [])
    working = window.quote_page.price.bill.pages.turn_to("Working").toPlainText()
    assert "Bord Gáis Networks: Capacity charge: €67,544.71" in working
    assert "Carbon: Units: €50,000.00" in working
    user.fill(name="Boiler")
    window.quote_page.tabs.form.stack.removers[0].click()
    assert user.total == "€84,325.34 a year"
    window.session.undo.undo()
    assert user.total == "€134,325.34 a year"
    assert len(window.quote_page.tabs.form.stack.removers) == 1


def test_stacking_transmission_on_a_card_asks_for_its_figures_too(window, user, cards):
    user.tab(TAB)
    user.fill(tariff="Flat 2023", annual_mwh=100)
    assert sorted(offered(window)) == ["ESB National Grid 2004", "Wires 2023"]
    also_pay(window, "ESB National Grid 2004")
    assert user.total == ""
    user.fill(mic_kva=50, voltage="LV", day_percent=60)
    labels = {line.charge.label for line in window.session.outcome.lines}
    assert {"Flat: Units", "ESB National Grid: Network transfer charge"} <= labels


def test_an_otago_site_is_asked_for_the_demand_that_a_card_needs(window, user, cards):
    user.tab("Otago Power")
    user.fill(group="commercial", kva=50, km=1, winter_day_kwh=1, summer_day_kwh=1)
    alone = window.session.outcome.total
    also_pay(window, "Kiwi 2023")
    user.fill(max_demand_kva=40)
    assert window.session.outcome.total == alone + 480


def test_a_gas_site_can_book_capacity_on_a_card_that_charges_for_it(window, user, cards):
    row = {"label": "Exit", "unit": "peak-day kWh", "per": "year", "rate": 1}
    save_table(card(2023, "Booking", fuel="gas", capacity_charges=[row]))
    gas = {"operator": "bgn", "aq_mwh": 10_000, "mdq_mwh": "54.79", "also_pays": "Carbon 2023"}
    window.session.reload_catalogue()
    window.session.open(Quote(sites=(SiteEntry(gas),)))
    assert not asked(window) & {"booked_kwh", "power_factor"}
    also_pay(window, "Booking 2023")
    user.fill(booked_kwh=60_000)
    assert user.total == "€194,325.34 a year"


def test_missing_tables_stay_in_view_as_plain_text(window, user):
    gas = {"operator": "bgn", "aq_mwh": 100, "mdq_mwh": 1, "also_pays": "<b>Gone</b>"}
    on_card = {"operator": "rate_card", "tariff": "Lost", "annual_kwh": 5}
    window.open_quote(Quote(sites=(SiteEntry(gas), SiteEntry(on_card))))
    QApplication.processEvents()
    stack = window.quote_page.tabs.form.stack
    label = stack.findChild(QLabel)
    assert (label.text(), label.textFormat()) == ("<b>Gone</b>", Qt.TextFormat.PlainText)
    assert "no table “<b>Gone</b>”" in window.quote_page.price.problems.text()
    stack.removers[0].click()
    assert user.total
    window.session.select(1)
    assert window.quote_page.tabs.form.tariff.isVisible()
    assert "annual_kwh" in asked(window)


def test_own_charges_are_shared_only_within_a_currency_and_a_fuel(window, user, cards):
    fee = [{"label": "Supply", "per": "kwh", "rate": "0.14"}]
    sites = [
        {"tariff": "Flat 2023", "annual_kwh": 1, "own_charges": fee},
        {"tariff": "Wires 2023"},
        {"tariff": "Kiwi 2023", "annual_kwh": 1, "peak_kw": 1},
        {"tariff": "Carbon 2023", "aq_kwh": 1},
        {"tariff": "Lost"},
    ]
    window.open_quote(Quote(sites=tuple(SiteEntry({"operator": "rate_card"} | s) for s in sites)))
    dialog = SitesPage(window)
    dialog.table.selectRow(0)
    user.answers.append("Share")
    dialog.buttons["Share own charges…"].click()
    shared = ["own_charges" in site.fields for site in window.session.quote.sites]
    assert shared == [True, True, False, False, False]
