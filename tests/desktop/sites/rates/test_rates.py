"""A site's supply prices and present rates, typed in its form."""

from decimal import Decimal

import pytest
from PySide6.QtTest import QTest

from tariffs.quotes.quote import Quote, SiteEntry
from tests.desktop.hands import Key
from tests.library.quotes import BOILER, MILL, offer

SHOP = {"operator": "gb_electricity", "region": "22", "voltage": "LV", "annual_kwh": 40_000}


@pytest.fixture
def opened(window):
    def opened(site):
        window.open_quote(Quote(sites=(SiteEntry(site),)))
        form = window.quote_page.tabs.form
        for name in ("own_charges", "present_charges"):
            form.go_to(name)
        return form.rates

    return opened


def test_rates_in_cents_give_the_price_and_the_saving(window, user, opened):
    rates = opened(BOILER)
    assert rates.own.boxes.editors["night_rate"].isHidden()
    user.fill(rates.own.boxes, standing=100, unit_rate=5)
    user.fill(rates.present.boxes, standing=100, unit_rate="5.25")
    bill = window.session.outcome
    assert (bill.own_total, bill.saving) == (500_365, 25_000)
    user.do("Undo")
    assert window.session.outcome.saving is None
    assert rates.own.boxes.figures() == {"standing": "100", "unit_rate": "5"}


def test_a_night_rate_makes_the_unit_rate_the_days(window, user, opened):
    rates = opened(MILL)
    user.fill(rates.own.boxes, unit_rate=20, night_rate=10)
    assert window.session.outcome.own_total == 8_400_000 * (Decimal("0.14") + Decimal("0.03"))
    user.fill(rates.own.boxes, night_start="25:00")
    assert rates.own.boxes.editors["night_start"].box.property("mark") == "error"
    assert user.total == ""
    user.fill(rates.own.boxes, night_rate="")
    assert window.session.outcome.own_total == 1_680_000


def test_other_charges_stay_in_the_grid_and_each_fault_is_marked_in_its_place(window, user, opened):
    fee = {"label": "Fee", "per": "once", "rate": "lots"}
    own = opened(BOILER | {"own_charges": [fee]}).own
    user.fill(own.boxes, unit_rate=5)
    assert own.boxes.editors["unit_rate"].box.property("mark") != "error"
    assert "“lots”" in own.rows.index(0, 2).data(3)
    own.rows.setData(own.rows.index(0, 2), "90")
    assert window.session.outcome.own_total == 500_090


def test_a_british_site_names_the_other_supplier_costs_and_bills_those_given(window, opened):
    own = opened(SHOP).own
    own.more.click()
    names = [own.rows.index(row, 0).data() for row in range(own.rows.rowCount())]
    assert names[:2] == ["Balancing (BSUoS)", "Renewables Obligation"]
    own.grid.setCurrentIndex(own.rows.index(1, 2))
    QTest.keyClicks(own.grid, "3")
    assert [own.rows.index(row, 0).data() for row in range(len(names))] == names
    assert [(n.charge.label, n.amount) for n in window.session.outcome.parts[0].own] == [
        ("Renewables Obligation", 1200)
    ]
    QTest.keyClick(own.grid.focusWidget(), Key.Key_Backspace)
    assert window.session.outcome.own_total == 0


def test_every_column_is_one_click_away(window, user, opened):
    def add_winter(dialog):
        rows = dialog.form.editors["own_charges"].rows
        assert rows.rows()[0]["rate"] == "5"
        headings = ["Description", "Charged", "Rate", "Rate is in", "Months"]
        rows.paste([headings, ["Winter", "kwh", "1", "cents", "Nov-Feb"]], 1, 0)
        dialog.accept()

    own = opened(BOILER).own
    user.fill(own.boxes, unit_rate=5)
    user.answers.append(add_winter)
    own.in_full.click()
    labels = [line.charge.label for line in window.session.outcome.parts[0].own]
    assert [label.partition(",")[0] for label in labels] == ["Supply", "Winter"]
    assert own.grid.isVisible()


def test_a_unit_rate_of_its_own_takes_the_place_of_the_quotes(window, user):
    window.open_quote(offer("2012-10-01").quote)
    form = window.quote_page.tabs.form
    form.go_to("own_charges")
    user.fill(form.rates.own.boxes, unit_rate=4)
    assert window.session.outcome.own_total == 450_000
    user.fill(form.rates.own.boxes, unit_rate="")
    assert window.session.outcome.own_total == 550_000


def test_the_grid_gets_its_height_after_the_form_has_rearranged_its_rows(window, opened):
    window.resize(1366, 600)
    rates = opened(SHOP)
    QTest.qWait(100)
    window.quote_page.tabs.form.go_to("connected_from")
    QTest.qWait(100)
    rates.own.more.click()
    QTest.qWait(100)
    assert rates.own.grid.height() == rates.own.grid.sizeHint().height()
