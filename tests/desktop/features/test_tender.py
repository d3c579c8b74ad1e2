"""From a customer's tender and a folder of meter files to a workbook."""

import threading
from datetime import datetime, timedelta
from pathlib import Path

import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QPushButton

from tariffs import api
from tariffs.documents.site_list import matching
from tariffs.lists.layouts import Layout, remember
from tests.documents.site_list.lists import write_days

Key, Mod = Qt.Key, Qt.KeyboardModifier
TENDER = Path(__file__).parents[2] / "documents" / "site_list" / "files" / "tender.xlsx"
MPRNS = [str(10_000_000_000 + 7919 * n) for n in range(30)]
GAS_LIST = "Site,GPRN,AQ (kWh),SOQ (kWh)\nMill,1111111,36500,100\nShop,2222222,73000,200\n"


@pytest.fixture(scope="module")
def meters(tmp_path_factory):
    """A year of half-hours, a row for each day, for all stores but the last, and for a stranger."""
    folder = tmp_path_factory.mktemp("meters")
    start = datetime(2024, 1, 1)
    times = ",".join(f"{start + timedelta(minutes=30 * n):%H:%M}" for n in range(48))
    days = [f"{start + timedelta(n):%Y-%m-%d}" for n in range(366)]
    for mprn in (*MPRNS[:29], "10999999999"):
        rows = [f"{mprn},{day},kWh{',2.5' * 48}" for day in days]
        text = "\n".join(["Times are UTC", f"MPRN,Date,Unit,{times}", *rows])
        (folder / f"export {mprn[-4:]}.csv").write_text(text, encoding="utf-8")
    return folder


def click(widget):
    QTest.mouseClick(widget, Qt.MouseButton.LeftButton, pos=widget.rect().center() / 2)


def pick(combo, value):
    click(combo)
    view = combo.view()
    index = view.model().index(combo.findData(value), 0)
    view.scrollTo(index)
    # A list ignores a click that comes just after it opens, unless the mouse has moved.
    for spot in (view.visualRect(index).topLeft(), view.visualRect(index).center()):
        QTest.mouseMove(view.viewport(), spot)
    QTest.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, pos=spot)
    assert combo.currentData() == value


def press(key, modifier=Mod.NoModifier):
    QTest.keyClick(QApplication.focusWidget() or QApplication.activeWindow(), key, modifier)
    QApplication.processEvents()


def tab_to(widget):
    for _ in range(60):
        if widget.hasFocus():
            return
        press(Key.Key_Tab)
    pytest.fail(f"Tab never reaches {widget.accessibleName() or widget}")


def check_workbook(window, path):
    sites = window.session.quote.sites
    assert [entry.meter is not None for entry in sites] == [True] * 29 + [False]
    assert [entry.meter.source.meters for entry in sites[:29]] == [(n,) for n in MPRNS[:29]]
    assert window.banners.shown["remarks"].text.text() == "29 of 30 sites got a meter file."
    saved = api.price(path)
    assert len(saved["sites"]) == 30
    assert saved["totals"]["EUR"]["net"] == str(window.session.priced.totals["EUR"].net)


def test_a_tender_and_its_meter_files_to_a_workbook_by_mouse(window, user, qtbot, meters, tmp_path):
    def describe(preview):
        assert not preview.go.isEnabled()
        assert preview.picker.combos["MPRN"].currentText() == "Meter number"
        assert preview.picker.combos["Cost Centre"].currentText() == "Not used"
        pick(preview.picker.combos["MIC"], "mic_kva")
        pick(preview.for_all.editors["operator"].combo, "esbng")
        qtbot.waitUntil(lambda: "Peak" in preview.state.text())
        click(preview.for_all.editors["assume_peak"].box)
        user.drop(meters, on=preview)
        qtbot.waitUntil(lambda: "29 of 30" in preview.meters.text(), timeout=30_000)
        assert "No file is for “Store 30”" in preview.meters.text()
        assert "holds 10999999999, which no site has" in preview.meters.text()
        qtbot.waitUntil(lambda: preview.state.text().startswith("Every site"), timeout=30_000)
        click(preview.go)

    user.answers.append(describe)
    user.files += [TENDER, tmp_path / "quote.xlsx"]
    click(window.quote_page.sites.buttons["Import a tender"])
    (excel,) = [b for b in window.places.findChildren(QPushButton) if b.text() == "Excel"]
    click(excel)
    check_workbook(window, tmp_path / "quote.xlsx")


def test_the_same_by_keyboard_alone(window, user, qtbot, meters, tmp_path):
    def describe(preview):
        preview.activateWindow()
        qtbot.waitUntil(preview.for_all.editors["operator"].box.hasFocus)
        QTest.keyClicks(QApplication.focusWidget(), "ESB")
        tab_to(preview.picker.combos["MIC"])
        press(Key.Key_Down)
        qtbot.waitUntil(lambda: "Peak" in preview.state.text())
        preview.activateWindow()
        qtbot.waitUntil(preview.isActiveWindow)
        tab_to(preview.for_all.editors["assume_peak"].box)
        press(Key.Key_Space)
        tab_to(preview.folder)
        press(Key.Key_Space)
        QTest.keyClick(preview, Key.Key_Return)

    user.answers.append(describe)
    user.files += [TENDER, meters, tmp_path / "quote.xlsx"]
    qtbot.waitUntil(window.isActiveWindow)
    press(Key.Key_O, Mod.ControlModifier | Mod.ShiftModifier)
    window.activateWindow()
    qtbot.waitUntil(window.isActiveWindow)
    press(Key.Key_S, Mod.ControlModifier)
    check_workbook(window, tmp_path / "quote.xlsx")


def test_the_next_list_with_those_headings_comes_filled_in(window, user, tmp_path):
    def describe(preview):
        pick(preview.for_all.editors["operator"].combo, "bgn")
        pick(preview.picker.combos["SOQ (kWh)"], "")
        click(preview.go)

    def look(preview):
        assert preview.for_all.editors["operator"].combo.currentData() == "bgn"
        assert preview.picker.combos["SOQ (kWh)"].currentText() == "Not used"
        click(preview.cancel)

    path = tmp_path / "sites.csv"
    path.write_text(GAS_LIST, encoding="utf-8")
    user.drop(path, describe)
    before = window.session.quote
    path.write_text(GAS_LIST.replace("Mill", "Kiln"), encoding="utf-8")
    user.drop(path, look)
    assert window.session.quote is before


@pytest.fixture
def gas_sites(window, user, tmp_path):
    path = tmp_path / "sites.csv"
    path.write_text(GAS_LIST, encoding="utf-8")
    remember("sites", GAS_LIST.split("\n")[0].split(","), Layout({}, {"operator": "bgn"}))
    user.drop(path, lambda preview: click(preview.go))
    return window.session


def test_a_file_of_many_meters_dropped_on_a_quote_is_one_step_of_undo(gas_sites, user, tmp_path):
    user.drop(write_days(tmp_path / "all.csv", 100, meters=["1111111", "2222222"]))
    assert [entry.meter.daily_kwh[0] for entry in gas_sites.quote.sites] == [100, 200]
    user.do("Undo")
    assert [entry.fields["aq_kwh"] for entry in gas_sites.quote.sites] == ["36500", "73000"]


def test_files_that_ask_the_same_are_asked_about_once(gas_sites, user, tmp_path):
    def answer(dialog):
        dialog.list.setCurrentIndex(0)
        dialog.accept()

    for number in ("1111111", "2222222"):
        write_days(tmp_path / "in" / f"{number}.csv", 100, heading="Value")
    user.drop(tmp_path / "in", answer)
    assert [entry.meter.daily_kwh[0] for entry in gas_sites.quote.sites] == [100, 100]


def test_cancelling_the_reading_leaves_the_sites_as_they_were(
    gas_sites, user, monkeypatch, tmp_path
):
    stopped, read = threading.Event(), matching.read_bytes
    monkeypatch.setattr(matching, "read_bytes", lambda *a: stopped.wait(10) and read(*a))
    write_days(tmp_path / "in" / "1111111.csv", 100)
    before = gas_sites.quote
    timer = QTimer(interval=20)
    timer.timeout.connect(lambda: (d := QApplication.activeModalWidget()) and d.reject())
    timer.start()
    user.drop(tmp_path / "in")
    timer.stop()
    stopped.set()
    assert gas_sites.quote is before


def test_meter_files_need_sites_first(window, user, tmp_path):
    user.drop(write_days(tmp_path / "in" / "1111111.csv", 100).parent)
    assert "Import the tender first" in user.read[0]
