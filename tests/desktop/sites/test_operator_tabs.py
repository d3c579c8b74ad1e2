"""Looking at, hiding and remembering the operators' tabs."""

from PySide6.QtWidgets import QMenu

from desktop.window import MainWindow
from tariffs.operators import LISTINGS
from tests.pricing import HISTORIC


def shown(window):
    tabs = window.quote_page.tabs
    return [each for n, each in enumerate(tabs.ids) if tabs.bar.isTabVisible(n)]


def tick(window, operator_id):
    menu = QMenu()
    window.quote_page.tabs.list_tabs(menu)
    (action,) = [a for a in menu.actions() if a.text() == LISTINGS[operator_id].name]
    action.trigger()


def next_window(qtbot):
    again = MainWindow()
    qtbot.addWidget(again)
    return again


def test_looking_at_a_tab_adds_nothing_to_the_list_but_adding_a_site_does(window, user):
    user.fill(aq_mwh=10000, mdq_mwh=54.79)
    rows = window.quote_page.sites.view.model()
    user.tab("Otago Power")
    assert rows.rowCount() == 1
    user.do("Add site")
    assert [rows.index(n).data() for n in range(rows.rowCount())] == ["Site 1", "New site"]


def test_a_hidden_tab_stays_hidden_but_its_sites_can_still_be_seen(window, user, qtbot):
    tick(window, "bgn")
    tick(window, "otago")
    assert {"bgn", "otago"}.isdisjoint(shown(window))
    assert window.quote_page.tabs.operator_id == "esbng"
    user.do("Next operator")
    assert window.quote_page.tabs.operator_id == shown(window)[1]
    user.drop(HISTORIC)
    assert (window.quote_page.tabs.operator_id, user.total) == ("bgn", "€84,325.34 a year")
    window.session.select(1)
    assert shown(window) == shown(next_window(qtbot))


def test_the_last_tab_cannot_be_hidden(window):
    *others, last = shown(window)
    for operator_id in (*others, last):
        tick(window, operator_id)
    assert shown(window) == [last]


def test_a_new_quote_opens_on_the_tab_last_typed_in(window, user, qtbot):
    user.tab("Otago Power")
    user.fill(kva=50)
    user.tab("ESB National Grid")
    window.session.mark_saved()
    user.do("New quote")
    assert window.quote_page.tabs.operator_id == "otago"
    assert next_window(qtbot).quote_page.tabs.operator_id == "otago"
