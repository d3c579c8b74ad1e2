"""Small habits of the keyboard and mouse, and a change of palette."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from desktop.widgets.colours import ink, wash
from tests.desktop.test_typing import unfold


def test_a_site_that_is_named_first_follows_to_its_operators_tab(window, user):
    user.do("Open the example quote")
    user.do("Add site")
    user.fill(name="Cold store")
    user.tab("Otago Power")
    assert len(window.session.quote.sites) == 4
    assert window.session.entry.fields == {"name": "Cold store", "operator": "otago"}
    assert window.tabs.form.editors["name"].box.text() == "Cold store"


def test_undo_works_while_a_cell_is_being_typed_in(window, user, qtbot):
    user.tab("ESB National Grid")
    user.fill(mic_mw=2)
    form = window.tabs.form
    form.typed_as.setCurrentIndex(1)
    grid = form.months.grid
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
    assert window.panel.remove.nextInFocusChain().text() == "All sites…"


def test_marks_and_workings_follow_a_change_of_palette(window, user):
    light = QApplication.palette()
    try:
        user.fill(aq_mwh="ten")
        QApplication.setPalette(QPalette(QColor("#303030")))
        QApplication.processEvents()
        box = window.tabs.form.editors["aq_mwh"].box
        assert box.palette().color(QPalette.ColorRole.Base) == wash("error")
        user.fill(aq_mwh=10000, mdq_mwh=54.79)
    finally:
        QApplication.setPalette(light)
    QApplication.processEvents()
    assert ink("muted").name() in window.tabs.results.bill.pages.working.toHtml()


def test_rows_that_unfold_below_the_edge_come_into_view(window, user, qtbot):
    window.resize(1200, 600)
    user.tab("ESB National Grid")
    user.fill(role="generator")
    QApplication.processEvents()
    unfold(window, "Own charges")
    grid = window.tabs.form.editors["own_charges"].grid
    qtbot.waitUntil(lambda: not grid.viewport().visibleRegion().isEmpty(), timeout=1000)


def test_one_click_opens_the_list_of_a_cell(window, user):
    unfold(window, "Own charges")
    QApplication.processEvents()
    grid = window.tabs.form.editors["own_charges"].grid
    cell = grid.rows.index(0, 1)
    QTest.mouseClick(grid.viewport(), Qt.MouseButton.LeftButton, pos=grid.visualRect(cell).center())
    assert grid.indexWidget(cell).view().isVisible()
    grid.indexWidget(cell).hidePopup()
