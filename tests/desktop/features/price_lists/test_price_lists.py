"""Importing price lists, looking at them, and pricing a quote on one."""

from datetime import date, timedelta
from decimal import Decimal
from pathlib import Path

import pytest
from PySide6.QtWidgets import QPushButton

from desktop.features.offer.fields import OfferFields
from tariffs.library.price_lists import PriceListStore
from tariffs.library.store import Library
from tests.desktop.hands import click, pick
from tests.library.quotes import offer, priced

SAMPLE = Path(__file__).parents[3] / "samples" / "supplier-prices.csv"
PATIENCE_MS = 60_000


def add(user, path=SAMPLE, *answers, **details):
    def describe(preview):
        user.fill(preview.about, **{"name": "Winter"} | details)
        preview.go.click()

    user.do("Import a price list", describe, *answers, file=path)


def dearer(folder):
    path = folder / "dearer.csv"
    path.write_text(SAMPLE.read_text(encoding="utf-8").replace("4.60", "4.70"), encoding="utf-8")
    return path


def unit_rate(window):
    return str(window.session.outcome.supply.rates[0].rate.normalize())


def mend(window, label):
    banners = window.quote_page.price.bill.warnings.banners.values()
    next(each.buttons[label] for each in banners if label in each.buttons).click()


@pytest.fixture
def quote(window, user):
    """A gas site on the list Winter."""
    window.open_quote(priced(customer="Mill").quote)
    add(user)
    return window


def test_a_list_imported_from_the_quote_prices_it_in_each_option(quote, user):
    assert quote.findChild(OfferFields).price_list.currentText() == "Winter"
    assert unit_rate(quote) == "4.6"
    user.do("Compare 12, 24 and 36 months")
    user.do("Show the next option")
    assert unit_rate(quote) == "4.45"
    user.do("Show the next option")
    assert "Choose a term of 12 or 24 months" in quote.quote_page.price.problems.text()


def test_a_list_takes_the_place_of_typed_prices_and_keeps_the_margin(quote):
    quote.open_quote(offer("2012-10-01").quote)
    pick(quote.findChild(OfferFields).price_list, "Winter")
    assert [own.rate for own in quote.session.outcome.supply.rates if own.per == "kwh"] == [
        Decimal("5.1")
    ]


def test_what_the_file_does_not_say_is_asked_and_remembered(window, user, qtbot, tmp_path):
    def answer(preview):
        assert not preview.go.isEnabled()
        assert "“Cost”" in preview.state.text()
        pick(preview.picker.combos["Cost"], "unit_rate")
        for name, value in (("fuel", "gas"), ("rate_in", "cents")):
            qtbot.waitUntil(preview.for_all.editors[name].isVisible, timeout=PATIENCE_MS)
            user.fill(preview.for_all, **{name: value})
        click(preview.go)

    def confirm(preview):
        assert preview.picker.combos["Cost"].currentData() == "unit_rate"
        user.fill(preview.for_all, fuel="electricity")
        click(preview.go)

    place = window.go_to("Price lists")
    for name, reply in (("Gas", answer), ("Power", confirm)):
        (path := tmp_path / f"{name}.csv").write_text("Term,Standing (c/day),Cost\n12,40,6.5\n")
        user.drop(path, reply)
    assert PriceListStore().names() == ["Gas", "Power"]
    qtbot.waitUntil(lambda: bool(place.rows.section.rows), timeout=PATIENCE_MS)
    assert place.rows.section.rows == [("2", "Electricity", 12, 40, 6.5)]
    assert not window.session.is_modified


def test_each_product_is_a_list_under_the_typed_name_and_the_files_date(window, user, tmp_path):
    rows = [f"Gas,{product},31/01/2020,5" for product in ("Fixed", "Green")]
    (path := tmp_path / "x.csv").write_text("\n".join(["Fuel,Product,Valid until,c/kWh", *rows]))
    add(user, path, name="<b>Acme")
    lists = window.go_to("Price lists").lists
    assert [lists.item(n).text() for n in range(lists.count())] == [
        f"<b>Acme: {product}\nLapsed on 31 Jan 2020" for product in ("Fixed", "Green")
    ]


def test_a_file_without_prices_is_refused_by_name(window, user, tmp_path):
    (path := tmp_path / "empty.csv").write_text("")
    user.do("Import a price list", file=path)
    assert "“empty.csv”" in user.read[-1]


def test_a_quote_keeps_its_prices_until_it_takes_the_new_ones(quote, user, tmp_path):
    quote.go_to("Price lists")
    add(user, dearer(tmp_path), "Replace")
    quote.show_quote()
    assert unit_rate(quote) == "4.6"
    mend(quote, "Take the new prices")
    assert unit_rate(quote) == "4.7"


def test_repricing_takes_the_list_of_today(quote, user, tmp_path):
    user.do("Mark as sent")
    quote.go_to("Price lists")
    add(user, dearer(tmp_path), "Replace")
    quote.go_to("Quotes")
    assert [row.status for row in Library().search("", date.today())] == ["sent"]
    quote.show_quote()
    page = user.open("Reprice on current tables")
    next(b for b in page.findChildren(QPushButton) if "new prices" in b.text()).click()
    assert unit_rate(quote) == "4.7"


def test_a_list_is_searched_given_a_last_day_and_removed(quote, user, qtbot):
    place, yesterday = quote.go_to("Price lists"), date.today() - timedelta(1)
    user.type(place.search, "4.45")
    qtbot.waitUntil(lambda: len(place.rows.section.rows) == 1, timeout=PATIENCE_MS)
    user.do("Hide my margin")
    assert not place.rows.section.rows
    user.answers.append(lambda d: (user.fill(d.form, valid_until=yesterday), d.accept()))
    place.change.click()
    combo = quote.findChild(OfferFields).price_list
    assert combo.currentText() == "Winter (lapsed)"
    assert quote.session.outcome.has_notice("price_list_lapsed")
    user.answers.append("Remove")
    place.remove.click()
    assert (place.currentIndex(), PriceListStore().names()) == (0, [])
    assert (combo.currentText(), unit_rate(quote)) == ("Winter (not in your library)", "4.6")


def test_a_list_dropped_on_the_quote_is_known_from_a_file_of_bills(window, user, tmp_path):
    user.drop(SAMPLE, lambda preview: preview.go.click())
    assert window.session.quote.details.price_list == "supplier-prices"
    bills = tmp_path / "bills.csv"
    bills.write_text("From,To,kWh,Unit rate (c/kWh)\n2012-10-01,2013-09-30,90000,6.1\n")
    user.drop(bills, "Cancel")
    assert "Is it meter data" in user.read[-1]
