"""What holds for the window as a whole."""

from itertools import groupby, pairwise

import pytest
from PySide6.QtCore import QLocale, QPoint
from PySide6.QtWidgets import QApplication

from desktop.operators import TABS
from tests.desktop.looking import cut_off, tab_stops, unnamed
from tests.documents import offers
from tests.library.quotes import BOILER, priced

# As release 1.0.0 had them.
KEYS = {
    "Add site": "Ctrl+Shift+N",
    "All sites": "Ctrl+G",
    "Check an invoice": "Ctrl+I",
    "Compare": "Ctrl+K",
    "Duplicate site": "Ctrl+D",
    "Library": "Ctrl+L",
    "New quote": "Ctrl+N",
    "Next operator": "Ctrl+Tab",
    "Open": "Ctrl+O",
    "Redo": "Ctrl+Y",
    "Reprice on current tables": "Ctrl+R",
    "Save to Excel": "Ctrl+S",
    "Save to Excel as": "Ctrl+Shift+S",
    "Savings for the whole quote": "Ctrl+E",
    "Tariff manager": "Ctrl+Shift+T",
    "Term, tax and notes": "Ctrl+T",
}
SUBPAGES = ("All sites", "Compare", "Resettle", "Savings for the whole quote", "Check an invoice")


@pytest.fixture
def example(window, user):
    window.resize(1366, 698)
    user.do("Open the example quote")
    user.do("Compare 12, 24 and 36 months")
    return window


def faults(window):
    for _ in range(3):  # Each layout that changes asks its parent for another.
        QApplication.processEvents()
    return cut_off(window) + unnamed(window)


def test_the_keys_that_users_know_are_kept(window):
    assert {name: window.action(name).shortcut().toString() for name in KEYS} == KEYS


def test_on_a_small_screen_no_text_is_cut_off_and_every_control_has_a_name(example, user):
    found = {}
    for name in (*SUBPAGES, "Totals in full", "Print", "Library", "Price lists", "Tariffs"):
        example.show_quote()
        user.do(name)
        found[name] = faults(example)
    example.show_quote()
    pages = example.quote_page.price.bill.pages
    for index in filter(pages.isTabVisible, range(pages.count())):
        pages.setCurrentIndex(index)
        found[pages.tabText(index)] = faults(example)
    for operator in TABS:
        example.quote_page.tabs.go_to(operator)
        found[operator] = faults(example)
    assert {name: each for name, each in found.items() if each} == {}
    assert (example.width(), example.height()) == (1366, 698)


def test_the_window_fits_a_full_hd_screen_at_200_percent(example):
    example.resize(960, 480)
    faults(example)
    assert (example.width(), example.height()) == (960, 480)


def test_tab_goes_along_the_top_then_through_the_sites_the_form_and_the_price(example):
    page = example.quote_page
    QApplication.processEvents()
    parts = (page.bar, page.sites, page.tabs, page.price)
    stops = tab_stops(page)
    owners = [next(part for part in parts if part.isAncestorOf(stop)) for stop in stops]
    assert tuple(part for part, _ in groupby(owners)) == parts
    # Fields of one row differ a little in height.
    form = page.tabs.form
    downs = [stop.mapTo(form, QPoint()).y() for stop in stops if form.isAncestorOf(stop)]
    assert all(below > above - 12 for above, below in pairwise(downs))
    acrosses = [stop.mapTo(page, QPoint()).x() for stop in stops if page.bar.isAncestorOf(stop)]
    assert (acrosses[0], acrosses[-1]) == (min(acrosses), max(acrosses))


@pytest.mark.parametrize(("locale", "operator"), [("en_GB", "gb_electricity"), ("en_US", "bgn")])
def test_a_first_quote_starts_on_a_tab_of_the_users_country(start, locale, operator):
    QLocale.setDefault(QLocale(locale))
    assert start().quote_page.tabs.operator_id == operator


def test_with_the_margin_hidden_no_warning_tells_of_the_sellers_cost(window, user):
    def said():
        page = window.quote_page
        notes = page.price.bill.pages.turn_to("Notes").notices.text()
        listed = page.sites.view.model().summary(0).reason
        table = user.open("All sites").model.text(0, "problem")
        window.show_quote()
        return ["below the network's" in text for text in (notes, listed, table)]

    gas = {"label": "Gas", "per": "kwh", "rate": "0.005"}
    window.open_quote(priced(BOILER, all_in=True, own_charges=[gas]).quote)
    assert said() == [True] * 3
    user.do("Hide my margin")
    assert said() == [False] * 3


def test_the_first_quote_of_a_first_run_has_its_hint_in_view(start):
    window = start()
    area = window.quote_page.price.currentWidget()
    assert area.widget().minimumSizeHint().width() < 400


def test_warnings_keep_their_lines_in_a_low_window(window, qtbot):
    window.resize(1342, 620)
    window.open_quote(
        priced(offers.HALL, offers.BOILERS | {"aq_kwh": 42_000}, **offers.BRITISH).quote
    )
    qtbot.wait(20)
    window.session.select(1)
    qtbot.wait(20)
    texts = [each.text for each in window.quote_page.price.bill.warnings.banners.values()]
    assert min(text.height() - text.heightForWidth(text.width()) for text in texts) >= 0
