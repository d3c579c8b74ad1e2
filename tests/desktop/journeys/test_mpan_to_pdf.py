"""From an empty window, an MPAN and a yearly total to a PDF with three options.

An input is one command given or one field filled in. Reaching it, by moving the mouse or with
Tab, is not counted.
"""

import pytest
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialog, QPushButton

from desktop.features.offer.fields import OfferFields
from desktop.features.offer.tiles import OptionTiles
from desktop.shell.places import QUOTES
from tariffs.display import money
from tests.desktop.hands import Key, Mod, click, pick, press, tab_to
from tests.desktop.journeys import offer
from tests.documents.workbook.sheets import pdf_pages
from tests.operators.gb_electricity.sites import SOUTH_WEST_MPAN

MOST_INPUTS = 12


@pytest.fixture
def window(start, tmp_path, qtbot):
    offer.add_list(tmp_path)
    window = start()
    qtbot.waitUntil(window.places.page(QUOTES).welcome.tiles["New quote"].hasFocus, timeout=60_000)
    return window


def make(inputs, window, user, path):
    """`inputs` yields after each one. The last opens the chooser, which takes one more."""
    count = 0
    for _ in inputs:
        count += 1
        assert [each for each in window.findChildren(QDialog) if each.isVisible()] == []
    assert count + len(user.suggested) <= MOST_INPUTS
    assert user.read == []
    first = pdf_pages(path)[0]
    offer.check_first_page(first)
    options = window.session.priced.options
    assert [option.months for option in options] == [12, 24, 36]
    for option in options:
        assert option.bills[0].energy_kwh == pytest.approx(4000 * option.months, rel=0.002)
        assert money(option.totals["GBP"].net, "GBP") in first


def type_text(text):
    QTest.keyClicks(QApplication.focusWidget(), text)


def test_by_mouse(window, user, tmp_path):
    def fill(box, text):
        click(box)
        type_text(text)

    def inputs():
        yield click(window.places.page(QUOTES).welcome.tiles["New quote"])
        page, fields = window.quote_page, window.findChild(OfferFields)
        yield fill(page.bar.customer, offer.CUSTOMER)
        yield user.tab("British electricity")
        yield fill(page.tabs.form.editors["meter_number"].box, SOUTH_WEST_MPAN)
        yield fill(page.tabs.form.editors["annual_kwh"].box, offer.ANNUAL_KWH)
        yield fill(page.bar.start.line, offer.START)
        yield pick(fields.price_list, offer.LIST_NAME)
        yield fill(fields.margin.line, offer.MARGIN)
        yield click(window.findChild(OptionTiles).usual)
        user.files.append(tmp_path / "offer.pdf")
        yield click(next(b for b in window.places.findChildren(QPushButton) if b.text() == "PDF"))

    make(inputs(), window, user, tmp_path / "offer.pdf")


def test_by_keyboard_alone(window, user, tmp_path):
    def fill(box, text):
        tab_to(box)
        type_text(text)

    def inputs():
        yield press(Key.Key_Return)
        page, fields = window.quote_page, window.findChild(OfferFields)
        yield type_text(offer.CUSTOMER)
        yield fill(page.bar.start.line, offer.START)
        yield fill(fields.price_list, offer.LIST_NAME[0])
        yield fill(fields.margin.line, offer.MARGIN)
        for _ in range(page.tabs.ids.index("gb_electricity")):
            press(Key.Key_Tab, Mod.ControlModifier)
        yield
        yield fill(page.tabs.form.editors["meter_number"].box, SOUTH_WEST_MPAN)
        yield fill(page.tabs.form.editors["annual_kwh"].box, offer.ANNUAL_KWH)
        yield press(Key.Key_J, Mod.ControlModifier)
        user.files.append(tmp_path / "offer.pdf")
        yield press(Key.Key_P, Mod.ControlModifier | Mod.ShiftModifier)

    make(inputs(), window, user, tmp_path / "offer.pdf")
