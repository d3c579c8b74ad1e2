"""From last year's won quote to its renewal."""

import pytest
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QPushButton

from desktop.features.offer.fields import OfferFields
from tariffs.periods import ONE_DAY, months_from
from tests.desktop.hands import Key, Mod, click, pick, press, tab_to
from tests.desktop.journeys.renewal import START, win_last_year

PATIENCE_MS = 60_000


@pytest.fixture
def place(start, qtbot, tmp_path):
    """The window as it opens."""
    win_last_year(tmp_path)
    place = start().go_to("Quotes")
    qtbot.waitUntil(lambda: hasattr(place, "follow_ups"), timeout=PATIENCE_MS)
    return place


def check_renewal(place, pdf):
    window = place.window()
    details, options = window.session.quote.details, window.session.priced.options
    assert (details.customer, details.number) == ("Bakery", "Q-0002")
    assert details.term.start == months_from(START, 12).last + ONE_DAY
    savings = [option.totals["EUR"].per_year(option.totals["EUR"].saving) for option in options]
    assert savings == [100_000, 200_000]
    assert pdf.read_bytes().startswith(b"%PDF")
    window.go_to("Quotes")
    assert [each.text() for each in place.follow_ups.buttons()] == ["Open renewal"]


def test_by_mouse(place, user, tmp_path):
    window = place.window()
    (renew,) = place.follow_ups.buttons()
    click(renew)
    assert "Choose “This year”" in window.quote_page.price.problems.text()
    pick(window.findChild(OfferFields).price_list, "This year")
    user.files.append(pdf := tmp_path / "renewal.pdf")
    click(next(b for b in window.places.findChildren(QPushButton) if b.text() == "PDF"))
    check_renewal(place, pdf)


def test_by_keyboard_alone(place, user, qtbot, tmp_path):
    def come_back():
        """Without a window manager, nothing hands the focus back after a progress box."""
        window.activateWindow()
        qtbot.waitUntil(window.isActiveWindow)

    window = place.window()
    come_back()
    tab_to(place.follow_ups.buttons()[0])
    press(Key.Key_Space)
    come_back()
    tab_to(window.findChild(OfferFields).price_list)
    QTest.keyClicks(QApplication.focusWidget(), "Th")
    come_back()
    user.files.append(pdf := tmp_path / "renewal.pdf")
    press(Key.Key_P, Mod.ControlModifier | Mod.ShiftModifier)
    check_renewal(place, pdf)
