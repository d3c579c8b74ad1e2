"""Getting to today's rates: from an expired table's warning, and from an empty card."""

from datetime import date

import pytest
from PySide6.QtWidgets import QPushButton

from tariffs.catalogue import load_catalogue
from tariffs.catalogue.examples import yearly_total
from tariffs.catalogue.store import save_table
from tariffs.quotes.quote import Details, Quote, SiteEntry
from tests.operators.gb_gas.calculators import made_up_sheets, saved
from tests.operators.rate_card.cards import card

GAS = {"operator": "bgn", "tariff": "2007/08", "aq_mwh": 50, "mdq_mwh": "0.37"}


def open_quote(window, *sites):
    entries = tuple(map(SiteEntry, sites))
    window.open_quote(Quote(Details(date=date(2031, 12, 1)), entries))


def warning_button(window, text):
    buttons = window.quote_page.price.findChildren(QPushButton)
    return next(each for each in buttons if each.text() == text and each.isVisible())


def test_an_expired_tables_button_starts_this_years_and_moves_the_sites_to_it(window, user, clerk):
    open_quote(window, GAS, GAS)
    editor = clerk.press(warning_button(window, "Start this year's table"))
    assert (editor.record()["tariff"], editor.draft.base.tariff) == ("2031/32", "2012/13")
    user.fill(editor.heading, source="Made-up figures")
    user.answers.append("Save anyway")
    editor.save_button.click()
    assert [bill.table.tariff for bill in window.session.priced.bills] == ["2031/32"] * 2
    assert user.total and not window.session.outcome.has_notice("table_expired")


def test_where_this_years_table_is_held_the_button_uses_it(window):
    fixed = [{"label": "Standing", "rate": 1, "per": "day"}]
    for year in (2030, 2031):
        save_table(card(year, fuel="gas", fixed_charges=fixed))
    window.session.reload_catalogue()
    open_quote(window, GAS | {"also_pays": "North 2030"})
    warning_button(window, "Use North 2031").click()
    assert [table.tariff for table in window.session.outcome.sources] == ["2007/08", "North 2031"]


def test_an_operator_that_publishes_a_workbook_offers_to_import_it(window, user, clerk, tmp_path):
    open_quote(window, {"operator": "gb_gas", "exit_zone": "EA1", "aq_kwh": 1000, "mdq_kwh": 9})
    user.files.append(saved(tmp_path / "gas.xlsx", made_up_sheets(2031)))
    dialog = clerk.press(warning_button(window, "Start this year's table"), "Import a workbook…")
    clerk.press(dialog.import_button)
    assert window.session.outcome.table.tariff == "2031/32"


@pytest.mark.parametrize(
    ("place", "currency", "rates", "cents_a_day"),
    [
        ("Irish", "EUR", (1, 10, 100), 13 * 1 + 9 * 10 + 2 * 100),
        ("Otago", "NZD", (100, 100, 10, 1), 8 * 100 + 8 * 10 + 8 * 1),
    ],
)
def test_an_empty_card_has_its_hours_and_no_rates(clerk, user, place, currency, rates, cents_a_day):
    (item,) = (a for a in clerk.manager.card_button.menu().actions() if place in a.text())
    item.trigger()
    editor = clerk.top
    assert "check against the operator's list" in clerk.checks()
    assert clerk.checks().count("Rate is needed") == len(rates)
    names = {"tariff": "North 2030", "network": "North", "source": "Made-up figures"}
    user.fill(editor.heading, **names, valid_from="1/1/2030", valid_to="31/12/2030")
    clerk.paste(clerk.page("Energy charges").grid, 0, "rate", "\n".join(map(str, rates)))
    clerk.press(editor.save_button, "Save anyway")
    (made,) = load_catalogue().files
    assert made.currency == currency
    assert yearly_total({"annual_kwh": 8760}, made) * 100 == 365 * cents_a_day
