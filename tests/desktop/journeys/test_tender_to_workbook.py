"""From a customer's tender of 30 sites and a folder of meter files to a workbook."""

import pytest
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QPushButton

from tariffs import api
from tests.desktop.hands import Key, Mod, click, pick, press, tab_to
from tests.desktop.journeys.tender import MPANS, STRANGER, check_prices, write_meters, write_tender

PATIENCE_MS = 60_000


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("tender")
    return write_tender(folder / "tender.xlsx"), write_meters(folder / "meters")


def check_workbook(window, path):
    sites = window.session.quote.sites
    assert [entry.meter and entry.meter.source.meters for entry in sites] == [
        *((number,) for number in MPANS[:25]),
        *[None] * 5,
    ]
    assert window.banners.shown["remarks"].text.text() == "25 of 30 sites got a meter file."
    saved = api.price(path)
    check_prices(saved)
    assert saved["totals"]["GBP"]["net"] == str(window.session.priced.totals["GBP"].net)


def test_by_mouse(window, user, qtbot, files, tmp_path):
    def describe(preview):
        assert not preview.go.isEnabled()
        assert preview.picker.combos["MPAN / MPRN"].currentText() == "Meter number"
        assert preview.picker.combos["Cost centre"].currentText() == "Not used"
        pick(preview.picker.combos["Annual consumption"], "annual_kwh")
        qtbot.waitUntil(lambda: "Voltage" in preview.state.text(), timeout=PATIENCE_MS)
        pick(preview.for_all.editors["voltage"].combo, "LV")
        user.drop(files[1], on=preview)
        qtbot.waitUntil(lambda: preview.state.text().startswith("Every site"), timeout=PATIENCE_MS)
        assert "No file is for “Store 26”, “Store 1” (7654300)" in preview.meters.text()
        assert f"holds {STRANGER}, which no site has" in preview.meters.text()
        click(preview.go)

    user.answers.append(describe)
    user.files += [files[0], tmp_path / "quote.xlsx"]
    click(window.quote_page.sites.buttons["Import a tender"])
    (excel,) = [b for b in window.places.findChildren(QPushButton) if b.text() == "Excel"]
    click(excel)
    check_workbook(window, tmp_path / "quote.xlsx")


def test_by_keyboard_alone(window, user, qtbot, files, tmp_path):
    def come_back_to(widget):
        """Without a window manager, nothing hands the focus back after a progress box."""
        widget.activateWindow()
        qtbot.waitUntil(widget.isActiveWindow)

    def describe(preview):
        come_back_to(preview)
        qtbot.waitUntil(preview.picker.combos["Annual consumption"].hasFocus)
        press(Key.Key_Down)
        qtbot.waitUntil(lambda: "Voltage" in preview.state.text(), timeout=PATIENCE_MS)
        come_back_to(preview)
        tab_to(preview.for_all.editors["voltage"].box)
        QTest.keyClicks(QApplication.focusWidget(), "Low")
        tab_to(preview.folder)
        press(Key.Key_Space)
        QTest.keyClick(preview, Key.Key_Return)

    user.answers.append(describe)
    user.files += [*files, tmp_path / "quote.xlsx"]
    come_back_to(window)
    press(Key.Key_O, Mod.ControlModifier | Mod.ShiftModifier)
    come_back_to(window)
    press(Key.Key_S, Mod.ControlModifier)
    check_workbook(window, tmp_path / "quote.xlsx")
