import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from desktop.shell.places import QUOTES
from tests.library.quotes import MILL, priced

SCREENS = ("All sites", "Compare", "Resettle", "Savings for the whole quote", "Check an invoice")


@pytest.fixture
def window(window):
    window.open_quote(priced(MILL).quote)
    return window


@pytest.mark.parametrize("action", SCREENS)
def test_it_is_in_the_window_with_the_focus_and_escape_leads_back(window, user, action):
    page = user.open(action)
    QApplication.processEvents()
    assert page.window() is window
    assert page.isAncestorOf(window.focusWidget())
    assert not window.quote_page.isVisible()
    QTest.keyClick(page.back, Qt.Key.Key_Escape)
    assert (window.places.covers, window.quote_page.isVisible()) == ([], True)


def test_back_goes_one_step_and_the_quotes_tab_all_the_way(window, user):
    ranked = user.open("Savings for the whole quote")
    ranked.compare.click()
    window.places.covers[-1].back.click()
    assert ranked.isVisible()
    ranked.compare.click()
    window.places.choose(QUOTES)
    assert (window.places.covers, window.quote_page.isVisible()) == ([], True)


def test_the_quote_cannot_be_changed_from_behind_a_comparison(window, user):
    page = user.open("Compare")
    QTest.keyClick(page.back, Qt.Key.Key_D, Qt.KeyboardModifier.ControlModifier)
    assert len(window.session.quote.sites) == 1
    user.do("New quote")
    assert window.places.covers == []
