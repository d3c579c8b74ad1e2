"""Moving between the places of the window."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from desktop.shell.places import OPEN_QUOTE, QUOTES
from tariffs.library.store import Library
from tests.library.quotes import priced


def click_tab(window, title):
    bar = window.places.tabs
    (index,) = [n for n in range(bar.count()) if bar.tabText(n) == title]
    QTest.mouseClick(bar, Qt.MouseButton.LeftButton, pos=bar.tabRect(index).center())


def test_a_first_run_shows_how_to_start(start):
    window = start()
    welcome = window.places.page(QUOTES).welcome
    assert welcome.isVisible()
    assert [*welcome.tiles] == ["New quote", "Import a tender", "Open the example"]
    welcome.tiles["Open the example"].click()
    assert window.quote_page.isVisible() and len(window.session.priced.bills) == 3


def test_later_runs_open_on_recent_work_with_the_search_ready(start, qtbot):
    for customer in ("Acme", "Birch Farm"):
        Library().save(priced(customer=customer))
    window = start()
    browser = window.places.page(QUOTES).browser
    qtbot.waitUntil(lambda: window.focusWidget() is browser.search)
    assert [row.customer for row in browser.model.rows] == ["Birch Farm", "Acme"]
    QTest.keyClicks(browser.search, "acme\r")
    assert (window.places.current, window.session.quote.details.customer) == (OPEN_QUOTE, "Acme")


def test_the_quotes_tab_leads_back_to_the_open_quote_and_from_it_to_the_list(window, user):
    user.fill(aq_mwh=10000, mdq_mwh=54.79)
    visited = []
    for title in ("Tariffs", QUOTES, QUOTES):
        click_tab(window, title)
        visited.append(window.places.current)
    assert visited == ["Tariffs", OPEN_QUOTE, QUOTES]
    window.places.page(QUOTES).back.click()
    assert user.total == "€84,325.34 a year"


def test_undo_elsewhere_does_not_change_the_quote_unseen(window, user):
    user.fill(aq_mwh=10000, mdq_mwh=54.79)
    manager = window.go_to("Tariffs")
    QTest.keySequence(manager.list, "Ctrl+Z")
    assert "mdq_mwh" in window.session.entry.fields
