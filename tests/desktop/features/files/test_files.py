"""Saving, opening and dropping files, and closing."""

from datetime import datetime, timedelta

import pytest
from PySide6.QtWidgets import QAbstractButton, QDialogButtonBox, QLabel, QMenu

from desktop.widgets.settings import settings
from desktop.window import MainWindow
from tariffs.quotes.results import result_record
from tests.pricing import HISTORIC

SAVE = "Save to Excel"


def meter_file(folder, heading="kWh"):
    start = datetime(2004, 1, 1)
    rows = [
        f"{start + timedelta(minutes=30 * n):%Y-%m-%dT%H:%M}Z,{500 + n % 48}" for n in range(17568)
    ]
    path = folder / "mill.csv"
    path.write_text("\n".join([f"interval start,{heading}", *rows]), encoding="utf-8")
    return path


def type_three_sites(window, user):
    user.type(window.quote_page.bar.customer, "Ó Sé & Sons")
    user.fill(name="Boiler", aq_mwh="10,000", mdq_mwh=54.79)
    assert user.total == "€84,325.34 a year"
    user.tab("ESB National Grid")
    user.fill(name="Mill", connection="transmission", mic_mw=10)
    user.fill(annual_mwh=36600, day_percent=50, peak_mw=9)
    # 12 × 9 MW × 1,550.0152 + 36,600 MWh × (2.3665 + 2.3927) + 18,300 MWh × 1.60, by the month
    assert user.total.startswith("€370,868.")
    user.tab("Otago Power")
    user.fill(name="Farm", group="commercial", kva=50, km=22)
    user.fill(winter_day_kwh=21000, summer_day_kwh=48000)
    assert user.total == "NZ$4,806.81 a year"


def test_typed_sites_come_back_from_their_workbook(window, user, tmp_path):
    type_three_sites(window, user)
    before, typed = result_record(window.session.priced), window.session.quote.sites
    user.do(SAVE, file=tmp_path / "quote")
    assert user.suggested[0].endswith("Ó Sé & Sons.xlsx")
    assert not window.session.is_modified
    user.do("New quote")
    assert user.total == ""
    user.do("Open", file=tmp_path / "quote.xlsx")
    assert result_record(window.session.priced) == before
    assert window.quote_page.bar.customer.text() == "Ó Sé & Sons"
    for index, entry in enumerate(typed):
        window.session.select(index)
        # Saving names the tariff year, if it was left to the date.
        assert window.quote_page.tabs.form.values() | {"tariff": ""} == entry.fields | {
            "tariff": ""
        }


def test_meter_data_comes_back_without_its_file(window, user, tmp_path):
    user.tab("ESB National Grid")
    user.fill(voltage="MV", mic_mw=2, annual_mwh=1, day_percent=50, peak_mw=1)
    path = meter_file(tmp_path)
    user.drop(path)
    total = user.total
    assert "annual_mwh" not in window.session.entry.fields
    chart = window.quote_page.price.bill.pages.turn_to("Load").chart
    assert "Load, " in chart.caption.text()
    user.do(SAVE, file=tmp_path / "quote.xlsx")
    path.unlink()
    user.do("New quote")
    user.drop(tmp_path / "quote.xlsx")
    assert user.total == total != ""
    user.fill(mic_mw=3)
    assert user.total not in (total, "")
    window.quote_page.tabs.form.meter_box.remove.click()
    assert user.total == ""


def test_a_file_dropped_on_an_empty_window_asks_for_its_network(window, user, tmp_path):
    user.drop(meter_file(tmp_path), "ESB National Grid")
    user.fill(voltage="LV")
    assert window.session.outcome.summary.startswith("DTS-D2")


def test_a_file_without_a_unit_asks_one_question(window, user, tmp_path):
    def answer(dialog):
        (kwh,) = [b for b in dialog.findChildren(QAbstractButton) if b.text().startswith("kWh")]
        kwh.click()
        dialog.findChild(QDialogButtonBox).button(QDialogButtonBox.StandardButton.Ok).click()

    user.tab("ESB National Grid")
    user.fill(voltage="LV")
    user.drop(meter_file(tmp_path, "value"), answer, on=window.quote_page.tabs.form.meter_box)
    assert window.session.entry.fields["meter_unit"] == "kWh"
    assert user.total.startswith("€")


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.xlsx", b"PK\x03\x04 cut short"),
        ("b.json", b"{"),
        ("c.csv", b"\0\1\2" * 99),
        ("d.csv", b""),
    ],
)
def test_an_unreadable_file_gives_a_message_and_loses_nothing(
    window, user, tmp_path, name, content
):
    user.fill(aq_mwh=10000, mdq_mwh=54.79)
    (tmp_path / name).write_bytes(content)
    user.drop(tmp_path / name)
    assert name in user.read[-1]
    assert user.total == "€84,325.34 a year"


def test_an_empty_or_unfinished_quote_is_not_sent(window, user):
    user.do(SAVE)
    assert "nothing to quote" in user.read[-1]
    user.fill(aq_mwh=10000)
    user.do("Add site")
    user.fill(aq_mwh=10000, mdq_mwh=54.79)
    user.do(SAVE, "Show me")
    assert "Site 1: Peak day, MDQ is needed" in user.read[-1]
    assert window.session.current == 0
    assert user.suggested == []


def test_an_unwritable_folder_leads_to_save_as(window, user, tmp_path):
    user.fill(aq_mwh=10000, mdq_mwh=54.79)
    user.files += [tmp_path / "gone" / "quote.xlsx", tmp_path / "quote.xlsx"]
    user.do(SAVE, "Save as…")
    assert "was not saved" in user.read[-1]
    assert (tmp_path / "quote.xlsx").exists()


def test_closing_with_unsaved_work_asks_first(window, user, tmp_path):
    user.fill(aq_mwh=10000, mdq_mwh=54.79)
    user.answers += ["Cancel", SAVE, SAVE]
    assert not window.close()
    assert not window.close(), "the file chooser was cancelled"
    user.files.append(tmp_path / "quote.xlsx")
    assert window.close()
    assert (tmp_path / "quote.xlsx").exists()


def test_the_next_window_remembers_files_and_size(window, user, tmp_path):
    window.quote_page.price.example.click()
    assert {bill.operator.id for bill in window.session.priced.bills} == {
        "gb_electricity",
        "gb_gas",
    }
    user.do(SAVE, file=tmp_path / "R&D.xlsx")
    window.quote_page.splitter.setSizes([600, 10])
    sizes = window.quote_page.splitter.saveState()
    window.close()
    again = MainWindow()
    assert again.quote_page.splitter.saveState() == sizes
    (menu,) = [each for each in again.findChildren(QMenu) if each.title() == "Open &recent"]
    menu.aboutToShow.emit()
    (recent,) = menu.actions()
    assert recent.text() == "R&&D.xlsx"
    recent.trigger()
    assert len(again.session.priced.bills) == 3
    again.close()
    again.deleteLater()


def test_a_damaged_table_is_told_of_and_hides_no_other(home, user, qtbot):
    (home / "tariffs").mkdir(parents=True)
    (home / "tariffs" / "broken.json").write_text("{", encoding="utf-8")
    user.window = window = MainWindow()
    window.show()
    qtbot.waitUntil(lambda: "tables" in window.banners.shown)
    assert "broken.json" in window.banners.findChild(QLabel).text()
    user.drop(HISTORIC)
    assert user.total == "€84,325.34 a year"
    window.close()
    window.deleteLater()


def test_a_remembered_folder_that_cannot_be_reached_does_not_stop_saving(window, user, tmp_path):
    # Looking at it raises an error, as a network drive does once its password has lapsed.
    settings().setValue("folder", str(tmp_path / ("x" * 300)))
    user.fill(aq_mwh=10000, mdq_mwh=54.79)
    user.do("Save to Excel", file=tmp_path / "q.xlsx")
    assert (tmp_path / "q.xlsx").exists()
