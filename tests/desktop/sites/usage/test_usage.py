"""The one usage editor, on the real window."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from desktop.sites.usage.section import BILLS, METER, TOTAL
from tariffs import api
from tests.library.quotes import write_meter

SHOP = {"operator": "esbng", "voltage": "LV"}
SIX_BILLS = [
    ("01/01/2025", "28/02/2025", "21,000"),
    ("01-Mar-25", "30-Apr-25", "18,500"),
    ("01/05/2025", "30/06/2025", "16,000"),
    ("01/09/2025", "31/10/2025", "17,250"),
    ("01/07/2025", "31/08/2025", "15,000"),
    ("01/11/2025", "31/12/2025", "22,250"),
]


def cells(rows):
    return "\n".join("\t".join(row) for row in rows)


def turn_to(form, way):
    ways = form.usage.ways
    QTest.mouseClick(ways, Qt.MouseButton.LeftButton, pos=ways.tabRect(way).center())


@pytest.fixture
def form(window, user):
    user.tab("ESB National Grid")
    user.fill(name="Shop", voltage="LV")
    return window.quote_page.tabs.form


def test_six_pasted_bills_are_priced_saved_and_reopened(window, user, form, tmp_path):
    turn_to(form, BILLS)
    user.paste(form.usage.bills.grid, cells(SIX_BILLS))
    user.fill(load_shape="shop")
    bills = [{"from": first, "to": last, "kwh": kwh} for first, last, kwh in SIX_BILLS]
    (expected,) = api.price({"sites": [SHOP | {"bills": bills, "load_shape": "shop"}]})["sites"]
    shown = user.total
    assert str(window.session.outcome.total) == expected["total"]
    assert f"{float(expected['total']):,.2f}" in shown
    assert form.usage.card.headline.text() == "110,000 kWh"

    user.do("Save to Excel", file=tmp_path / "shop.xlsx")
    user.do("New quote")
    assert not user.total
    user.drop(tmp_path / "shop.xlsx")
    form = window.quote_page.tabs.form
    assert (user.total, form.usage.ways.currentIndex()) == (shown, BILLS)
    assert len(form.usage.bills.rows.rows()) == 6


def test_bills_pasted_with_their_own_headings_leave_the_money_out(window, user, form):
    turn_to(form, BILLS)
    rows = [("Start date", "End date", "Usage (kWh)", "Cost")]
    rows += [
        ("01/01/2025", "30/06/2025", "30000", "7100"),
        ("01/07/2025", "31/12/2025", "20000", "9"),
    ]
    user.paste(form.usage.bills.grid, cells(rows))
    assert [row["kwh"] for row in form.usage.bills.rows.rows()] == ["30000", "20000"]
    assert round(window.session.outcome.energy_kwh) == 50_000


def test_pasted_thousands_are_read_in_the_computers_number_format(user, form):
    turn_to(form, BILLS)
    rows = [("From", "To", "kWh"), ("01/01/2025", "31/12/2025", "5,210")]
    user.paste(form.usage.bills.grid, cells(rows))
    assert [row["kwh"] for row in form.usage.bills.rows.rows()] == ["5210"]


def test_a_dropped_file_of_bills_replaces_the_total_with_rows(window, user, form, tmp_path):
    user.fill(annual_kwh=5000, day_percent=70)
    path = tmp_path / "bills.csv"
    path.write_text(
        "From,To,Day kWh,Night kWh\n2025-01-01,2025-12-31,9000,1000\n", encoding="utf-8"
    )
    form.meter_box.use_file(path)
    assert form.usage.ways.currentIndex() == BILLS
    assert not {"annual_kwh", "day_percent", "meter_file"} & set(window.session.entry.fields)
    assert round(window.session.outcome.energy_kwh) == 10_000


def test_an_overlap_is_marked_at_its_row(user, form):
    turn_to(form, BILLS)
    user.paste(form.usage.bills.grid, cells([SIX_BILLS[0], ("15/02/2025", "30/04/2025", "9")]))
    rows = form.usage.bills.rows
    assert not user.total
    assert "overlaps bill 1" in rows.index(1, 0).data(Qt.ItemDataRole.ToolTipRole)


def test_looking_at_another_way_loses_nothing(user, form):
    user.fill(annual_kwh=90_000, load_shape="office")
    before = user.total
    turn_to(form, METER)
    assert before and not user.total
    turn_to(form, TOTAL)
    assert user.total == before


def test_a_meter_file_comes_back_after_a_look_at_the_other_ways(window, user, form, tmp_path):
    user.drop(write_meter(tmp_path / "shop.csv", "2025-01-01", 365, 5))
    before = (user.total, window.session.entry.fields)
    turn_to(form, BILLS)
    assert before[0] and not user.total
    assert "Ctrl+Z" in window.places.status.text()
    turn_to(form, TOTAL)
    turn_to(form, METER)
    assert (user.total, window.session.entry.fields) == before
    turn_to(form, BILLS)
    user.do("Undo")
    assert (user.total, window.places.status.text()) == (before[0], "")
    turn_to(form, BILLS)
    user.do("Add site")
    turn_to(form, METER)
    assert window.session.entry.meter is None


def test_one_click_lets_the_capacity_stand_in_for_the_peak(window, user, form):
    user.fill(mic_kva=900, annual_kwh=3_000_000, day_percent=70)
    assert not user.total
    form.editors["assume_peak"].check.click()
    assert window.session.outcome.has_notice("assumed_peak")


def test_gas_seasons_are_offered_in_words_and_stay_editable(window, user):
    user.tab("Bord Gáis Networks")
    user.fill(aq_kwh=850_000, load_factor_percent=40)
    winter = window.quote_page.tabs.form.editors["winter_percent"]
    winter.kinds.setCurrentIndex(1)
    assert (winter.line.text(), window.session.outcome.site.winter_percent) == ("75", 75)
    user.fill(winter_percent=68)
    assert winter.kinds.currentText() == "The site's own share"


def test_boxes_start_on_kwh_and_kva_and_remember_a_choice(window, user, form):
    assert [form.editors[name].spec.unit for name in ("annual_kwh", "mic_kva")] == ["kWh", "kVA"]
    user.fill(annual_mwh=90, day_percent=70)
    user.tab("Bord Gáis Networks")
    assert window.quote_page.tabs.form.editors["aq_kwh"].spec.unit == "MWh"
