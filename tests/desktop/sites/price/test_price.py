"""The price of the site in view."""

import re

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from desktop.sites.notices import apply_mend
from tariffs.charges import Mend
from tariffs.quotes.quote import Quote, SiteEntry

FEE = {"label": "Standing charge", "per": "month", "rate": 10}
BOILER = {"operator": "bgn", "aq_mwh": 10000, "mdq_mwh": "54.79"}


@pytest.fixture
def bill(window):
    window.open_quote(Quote(sites=(SiteEntry(BOILER | {"own_charges": [FEE]}),)))
    QApplication.processEvents()
    return window.quote_page.price.bill


def click(view, item):
    QApplication.processEvents()
    QTest.mouseClick(
        view.viewport(), Qt.MouseButton.LeftButton, pos=view.visualItemRect(item).center()
    )


def test_it_leads_with_a_years_cost_and_the_unit_price(bill, window, user):
    shown = (bill.total, bill.period, bill.average)
    assert [label.text() for label in shown] == ["€84,445", "a year, before VAT", "0.84 c/kWh"]
    assert bill.pages.tabText(bill.pages.currentIndex()) == "By month"
    user.type(window.quote_page.bar.start.line, "1 Oct 2012")
    window.quote_page.bar.length.setCurrentText("6 months")
    assert bill.period.text() == "over the term, before VAT"


def test_a_group_opens_into_its_charges_and_a_charge_into_its_working(bill):
    view, height = bill.shares, bill.shares.sizeHint().height()
    assert [share.amount for share in view.shares] == [120, 84325]
    network = view.topLevelItem(1)
    click(view, network)
    assert view.sizeHint().height() > height
    click(view, network.child(1))
    assert bill.pages.tabText(bill.pages.currentIndex()) == "Working"
    working = bill.pages.turn_to("Working").toPlainText()
    assert working.startswith("Commodity charge: €16,780.63")
    assert "Capacity" not in working


def test_the_keyboard_opens_them_too(bill):
    view = bill.shares
    view.setCurrentItem(view.topLevelItem(0))
    for key in (Qt.Key.Key_Down, Qt.Key.Key_Right, Qt.Key.Key_Down, Qt.Key.Key_Return):
        QTest.keyClick(view, key)
    assert bill.pages.tabText(bill.pages.currentIndex()) == "Working"
    assert view.charge.name == "Capacity charge"


def test_an_open_group_stays_open_through_a_slip_in_the_typing(bill, user):
    click(bill.shares, bill.shares.topLevelItem(1))
    user.fill(mdq_mwh="60")
    assert bill.shares.topLevelItem(1).isExpanded()


def test_no_working_of_the_example_has_an_unrounded_figure(window, user):
    user.do("Open the example quote")
    for place in range(3):
        window.session.select(place)
        working = window.quote_page.price.bill.pages.turn_to("Working").toPlainText()
        assert "×" in working
        assert re.findall(r"[1-9]\d*\.\d{6,}|\.\d{9,}", working) == []


def test_a_warning_is_settled_by_its_button(window, user):
    user.fill(aq_mwh=10000, mdq_mwh=54.79)
    user.type(window.quote_page.bar.start.line, "1 Oct 2013")
    before = window.session.outcome.total
    banners = window.quote_page.price.bill.warnings.banners
    (button,) = (
        b
        for n, each in banners.items()
        for b in each.buttons.values()
        if n.mend and n.mend.action == "escalation"
    )
    user.answers.append(lambda d: (user.fill(d.form, escalation_percent=10), d.accept()))
    button.click()
    assert float(window.session.outcome.total / before) == pytest.approx(1.1, abs=0.001)


def test_a_mend_sets_fields_on_several_sites_as_one_step_or_leads_to_a_field(window, user):
    window.open_quote(Quote(sites=(SiteEntry(BOILER),) * 3))
    apply_mend(window, Mend("Use it", (("mdq_mwh", None), ("load_factor_percent", "50"))), [0, 2])
    assert ["mdq_mwh" in site.fields for site in window.session.quote.sites] == [False, True, False]
    assert not window.session.priced.unpriced
    user.do("Undo")
    assert all(site.fields == BOILER for site in window.session.quote.sites)
    apply_mend(window, Mend("Add", action="field:also_pays"), [1])
    form = window.quote_page.tabs.form
    assert (window.session.current, window.focusWidget()) == (1, form.editors["also_pays"].box)
    assert form.editors["also_pays"].isVisible()


@pytest.mark.parametrize(
    ("monthly", "said"),
    [
        (110, "€1,200 less than they pay now"),
        (5, "€60.00 more than they pay now"),
        (10, "The same as they pay now"),
    ],
)
def test_the_saving_against_today_is_in_words(window, monthly, said):
    site = BOILER | {"own_charges": [FEE], "present_charges": [FEE | {"rate": monthly}]}
    window.open_quote(Quote(sites=(SiteEntry(site), SiteEntry(BOILER))))
    saving = window.quote_page.price.bill.saving
    assert (saving.text(), saving.isVisible()) == (said, True)
    window.session.select(1)
    assert not saving.isVisible()


def test_a_slip_of_a_thousand_asks_what_was_meant(window, user):
    bakery = {"operator": "esbng", "voltage": "LV", "annual_mwh": 850000, "day_percent": 60}
    window.open_quote(Quote(sites=(SiteEntry(bakery),)))
    banner = next(iter(window.quote_page.price.bill.warnings.banners.values()))
    assert banner.advice.text() == "Did you mean 850,000 kWh?"
    banner.buttons["Use 850,000 kWh"].click()
    assert window.session.outcome.energy_kwh == pytest.approx(850000)


def test_the_chart_says_that_its_months_are_estimates(bill):
    note = bill.pages.turn_to("By month").note
    assert note.isVisible()
    assert "estimates" in note.text()
