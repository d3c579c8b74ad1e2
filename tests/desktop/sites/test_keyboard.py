"""Small habits of the keyboard and mouse."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.desktop.sites.test_typing import unfold_own_charges


def test_a_site_that_is_named_first_follows_to_its_operators_tab(window, user):
    user.do("Open the example quote")
    user.do("Add site")
    user.fill(name="Cold store")
    user.tab("Otago Power")
    assert len(window.session.quote.sites) == 4
    assert window.session.entry.fields == {"name": "Cold store", "operator": "otago"}
    assert window.quote_page.tabs.form.editors["name"].box.text() == "Cold store"


def test_undo_works_while_a_cell_is_being_typed_in(window, user, qtbot):
    user.tab("ESB National Grid")
    user.fill(mic_mw=2)
    form = window.quote_page.tabs.form
    form.usage.typed_as.setCurrentText("Monthly, in MWh")
    grid = form.usage.months.grid
    grid.setCurrentIndex(grid.rows.index(0, 1))
    grid.setFocus()
    qtbot.waitUntil(grid.hasFocus)
    QTest.keyClick(grid, "5")
    QTest.keyClick(QApplication.focusWidget(), Qt.Key.Key_Tab)
    QApplication.processEvents()
    assert "months" in window.session.entry.fields
    keys = (Qt.Key.Key_Z, Qt.KeyboardModifier.ControlModifier)
    QTest.keyClick(QApplication.focusWidget(), *keys)
    assert "months" not in window.session.entry.fields


def test_tab_visits_the_buttons_under_the_list_in_turn(window):
    buttons = window.quote_page.sites.buttons
    assert buttons["Add site"].nextInFocusChain() is buttons["Import a tender"]


def test_rows_that_unfold_below_the_edge_come_into_view(window, user, qtbot):
    window.resize(1200, 600)
    user.tab("ESB National Grid")
    user.fill(role="generator")
    QApplication.processEvents()
    unfold_own_charges(window)
    grid = window.quote_page.tabs.form.editors["own_charges"].grid
    qtbot.waitUntil(lambda: not grid.viewport().visibleRegion().isEmpty(), timeout=60_000)


def test_one_click_opens_the_list_of_a_cell(window, user):
    unfold_own_charges(window)
    QApplication.processEvents()
    grid = window.quote_page.tabs.form.editors["own_charges"].grid
    cell = grid.rows.index(0, 1)
    QTest.mouseClick(grid.viewport(), Qt.MouseButton.LeftButton, pos=grid.visualRect(cell).center())
    assert grid.indexWidget(cell).view().isVisible()
    grid.indexWidget(cell).hidePopup()


def test_no_text_box_keeps_a_key_of_the_menus(window, qtbot):
    """Which keys a box claims differs between systems. It claims Ctrl+Left on all."""
    window.add_action("Help", "Trial", lambda: None, "Ctrl+Left")
    box = window.quote_page.tabs.form.editors["aq_mwh"].box
    box.setFocus()
    qtbot.waitUntil(box.hasFocus)
    for name, action in window.menus.actions.items():
        for keys in action.shortcuts():
            action.triggered.disconnect()
            action.setEnabled(True)
            pressed = []
            action.triggered.connect(lambda checked=False, pressed=pressed: pressed.append(True))
            QTest.keySequence(box, keys)
            assert pressed, f"{keys.toString()} did not reach {name}"


@pytest.fixture
def months(window, user):
    user.tab("ESB National Grid")
    user.fill(mic_mw=2)
    window.quote_page.tabs.form.usage.typed_as.setCurrentText("Monthly, in MWh")
    grid = window.quote_page.tabs.form.usage.months.grid
    grid.setCurrentIndex(grid.rows.index(0, 1))
    return grid


def type_in_cell(grid, text, last_key):
    QTest.keyClick(grid, Qt.Key.Key_F2)
    box = grid.indexWidget(grid.currentIndex())
    QTest.keyClicks(box, text)
    QTest.keyClick(box, last_key)


def test_enter_goes_down_a_column(window, months):
    type_in_cell(months, "5", Qt.Key.Key_Return)
    QTest.keyClick(months, Qt.Key.Key_Enter)
    type_in_cell(months, "7", Qt.Key.Key_Return)
    assert window.session.entry.fields["months"] == [
        {"month": "2004-01", "day_mwh": "5"},
        {"month": "2004-03", "day_mwh": "7"},
    ]


def test_escape_puts_a_cell_back_and_empties_a_row_that_it_began(window, months):
    type_in_cell(months, "5", Qt.Key.Key_Return)
    for row in (1, 0):
        months.setCurrentIndex(months.rows.index(row, 1))
        type_in_cell(months, "99", Qt.Key.Key_Escape)
        assert window.session.entry.fields["months"] == [{"month": "2004-01", "day_mwh": "5"}]
        assert months.state() != months.State.EditingState
