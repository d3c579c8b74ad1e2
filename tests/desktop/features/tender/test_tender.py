import threading

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from tariffs.documents.site_list import meter_sources
from tariffs.lists.layouts import Layout, remember
from tests.desktop.hands import click, pick
from tests.documents.site_list.lists import fields, mpan, write_days

GAS_LIST = "Site,GPRN,AQ (kWh),SOQ (kWh)\nMill,1111111,36500,100\nShop,2222222,73000,200\n"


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
    stopped, read = threading.Event(), meter_sources.read_bytes
    monkeypatch.setattr(meter_sources, "read_bytes", lambda *a: stopped.wait(10) and read(*a))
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


@pytest.mark.parametrize("is_wanted", [True, False])
def test_british_sites_pay_the_levy_unless_it_is_unticked(window, user, tmp_path, is_wanted):
    def describe(preview):
        assert preview.levy.text() == "Add the Climate Change Levy to 1 site"
        preview.levy.setChecked(is_wanted)
        click(preview.go)

    path = tmp_path / "sites.csv"
    path.write_text(f"Site,MPAN,EAC\nMill,{mpan(10)},90000", encoding="utf-8")
    user.drop(path, describe)
    (bill,) = window.session.priced.bills
    assert any(line.charge.is_levy for line in bill.lines) == is_wanted


def test_so_do_those_of_a_list_that_needs_no_preview(window, user):
    QApplication.clipboard().setText("Operator\tExit zone\tAQ (kWh)\ngb_gas\tNW1\t90000")
    user.do("Paste sites from Excel")
    assert fields(window.session.quote, "also_pays") == ["Climate Change Levy"]
