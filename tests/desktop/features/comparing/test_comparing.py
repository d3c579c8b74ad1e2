import json
from datetime import date

import openpyxl
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QPushButton, QToolButton

from desktop.sites.comparison.page import show_comparison
from tariffs.catalogue.store import save_table
from tariffs.quotes.quote import Quote, SiteEntry
from tariffs.sections import cell_text
from tests.catalogue.tables import gas_table
from tests.library.quotes import (
    BOILER,
    FARM,
    HOSTILE_NAMES,
    MILL,
    WORKS,
    priced,
    write_meter,
)
from tests.operators.rate_card.cards import UNITS, card


def sheet(window):
    return window.places.covers[-1]


def totals(page):
    return [cell_text(cell) for cell in page.view.comparison.sections[0].totals[0][1:]]


def texts_in(path):
    return {str(c.value) for tab in openpyxl.load_workbook(path) for row in tab for c in row}


def extras(window):
    return [section.title for section in window.sections_of(window.session.priced)]


def test_compare_opens_on_the_other_tariff_years(window, user):
    window.open_quote(priced(term={"start": "2012-10-01", "months": 6}).quote)
    user.do("Compare")
    page = sheet(window)
    headings = page.view.comparison.sections[0].headings
    assert headings[1:4] == ["As quoted: 2012/13", "2005/06", "2007/08"]
    assert (totals(page)[0], totals(page)[2]) == ("€84,325.34", "€73,347.54")
    assert "not over the contract term" in page.view.notes.text()
    assert page.view.charts[0].isVisible()


def test_another_mic_or_voltage_and_a_wrong_one(window, user):
    window.open_quote(priced(MILL).quote)
    user.do("Compare")
    page = sheet(window)
    names = [column.name for column in page.rows.columns]
    for row, name, text in ((0, "mic_kva", "3,000"), (1, "voltage", "38 kV")):
        page.rows.setData(page.rows.index(row, names.index(name)), text)
    expected = [
        priced(MILL | change).bills[0] for change in ({"mic_kva": 3000}, {"voltage": "38kV"})
    ]
    assert totals(page)[1:3] == [f"€{bill.total:,}" for bill in expected]
    page.in_workbook.click()
    page.rows.setData(page.rows.index(0, names.index("mic_kva")), "lots")
    assert page.view.headline.text().startswith("Row 1: MIC: “lots” is not a number")
    assert (page.view.pages.count(), extras(window)) == (0, [])


def test_compare_offers_the_table_in_force_however_far_off(window, user):
    year = date.today().year
    save_table(gas_table(tariff="Now", valid_from=f"{year}-01-01", valid_to=f"{year + 1}-12-31"))
    window.session.reload_catalogue()
    window.open_quote(priced(BOILER | {"tariff": "2012/13"}).quote)
    user.do("Compare")
    assert sheet(window).rows.rows() == [{"tariff": "2007/08"}, {"tariff": "Now"}]


def test_a_comparison_is_in_the_workbook_only_while_it_is_true(window, user, tmp_path):
    window.open_quote(priced(BOILER | {"tariff": None}, FARM).quote)
    user.do("Compare")
    sheet(window).in_workbook.click()
    sheet(window).close()
    user.do("Mark as sent")
    user.do("Save to Excel", file=tmp_path / "with.xlsx")
    assert "Alternatives for Boiler" in texts_in(tmp_path / "with.xlsx")
    window.session.select(1)
    user.fill(kva=60)
    assert extras(window) == ["Alternatives for Boiler"]
    window.session.select(0)
    user.fill(aq_mwh=9000)
    assert extras(window) == []
    assert "comparison: Alternatives for Boiler" in window.banners.shown
    user.do("Undo")
    assert extras(window) == ["Alternatives for Boiler"]
    window.open_quote(window.session.quote)
    assert extras(window) == []


@pytest.mark.parametrize("name", HOSTILE_NAMES[2:6])
def test_labels_stay_text_on_screen_and_in_excel(window, user, tmp_path, name):
    options = [(name, priced().bills[0]), ("More", priced(BOILER | {"aq_mwh": 11000}).bills[0])]
    page = show_comparison(window, name, options)
    assert page.width() <= window.width()
    user.files.append(tmp_path / "c.xlsx")
    page.save_button.click()
    cells = [c for tab in openpyxl.load_workbook(tmp_path / "c.xlsx") for row in tab for c in row]
    assert {c.data_type for c in cells if str(c.value).startswith(name[:3])} == {"s"}
    assert "1678.07" in texts_in(tmp_path / "c.xlsx")


def test_resettling_on_corrected_details_and_revised_readings(window, user, tmp_path):
    write_meter(tmp_path / "first.csv", "2004-01-01", 60, 3000)
    window.open_quote(priced(WORKS | {"meter_file": "first.csv"}, folder=tmp_path).quote)
    before = user.total
    user.do("Resettle")
    page = sheet(window)
    assert page.view.headline.text() == "No charge changes."
    assert not any(chart.isVisible() for chart in page.view.charts)
    user.files.append(write_meter(tmp_path / "fix.csv", "2004-02-10", 1, 4000))
    page.load_meter.click()
    # 48 MWh more, 30 of it by day: 48 × 2.3665 + 48 × 2.3927 + 30 × 1.60, each to the cent.
    assert page.view.headline.text() == "The customer owes €276.44, before tax."
    assert page.view.charts[0].isVisibleTo(page)
    user.fill(page.form, mic_mw="ten")
    assert page.view.comparison is None
    user.fill(page.form, mic_mw=12)
    QTest.keyClick(page.form.editors["mic_mw"].box, Qt.Key.Key_Return)
    assert page.isVisible()
    by_month = page.view.comparison.sections[0].rows
    assert [(row[0], row[3].amount > 0) for row in by_month] == [
        ("January 2004", True),
        ("February 2004", True),
    ]
    user.files.append(tmp_path / "r.xlsx")
    page.save_button.click()
    assert "Resettlement by month" in texts_in(tmp_path / "r.xlsx")
    page.back.click()
    assert (user.total, window.session.is_modified) == (before, False)


def test_resettling_several_sites_from_a_file(window, user, tmp_path):
    window.open_quote(priced(BOILER, FARM).quote)
    sites = [FARM, BOILER | {"aq_mwh": 11000}]
    (tmp_path / "r.json").write_text(json.dumps({"sites": sites}), encoding="utf-8")
    user.do("Resettle")
    user.files.append(tmp_path / "r.json")
    sheet(window).load_sites.click()
    assert sheet(window).view.headline.text() == "The customer owes €1,678.07, before tax."


@pytest.mark.parametrize(
    "site", [FARM, {"operator": "rate_card", "tariff": "Flat 2023", "annual_kwh": 1000}]
)
def test_resettling_offers_no_way_to_change_the_tables(window, user, site):
    """The window behind it would not hear of the change."""
    save_table(card(network="Flat", energy_rates=[UNITS | {"rate": "0.05"}]))
    window.session.reload_catalogue()
    window.open_quote(Quote(sites=(SiteEntry(site),)))
    user.do("Resettle")

    def ways_out(form):
        next(
            b for b in form.findChildren(QToolButton) if b.text() == "Levies and further networks"
        ).click()
        texts = [button.text() for button in form.findChildren(QPushButton) if button.isVisible()]
        texts += map(form.stack.combo.itemText, range(form.stack.combo.count()))
        return [text for text in texts if "rate card" in text or "Pricing model" in text]

    assert ways_out(sheet(window).form) == []
    sheet(window).close()
    assert len(ways_out(window.quote_page.tabs.form)) == 2
