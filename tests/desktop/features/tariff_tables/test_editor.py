import shutil
from datetime import datetime, timedelta
from decimal import Decimal
from importlib.resources import files

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from desktop.features.tariff_tables.editor import TableEditor
from desktop.widgets.theme import wash
from tariffs.catalogue import load_catalogue, loading
from tariffs.catalogue.editing.drafts import Draft
from tariffs.catalogue.example_card import example_card
from tariffs.catalogue.examples import yearly_total
from tariffs.catalogue.store import save_table
from tariffs.documents.opening import open_quote
from tariffs.quotes.priced import price_quote
from tests.catalogue.tables import bundled, gas_table, raised, written

CAPACITY_AS_PRINTED = (
    "Category by Annual Quantity\tCapacity Charge (c/peak day kWh)\r\n"
    "<=73 MWh\t157.6038\r\n"
    "> 73 MWh - <=14,653 MWh\t139.5175 - 4.0560 * Ln(MDQ)*\r\n"
    "> 14,653 MWh - <=57,500 MWh\t348.5650 – 50.0193 * Ln (MDQ)\r\n"
    "> 57,500 MWh\t42.9842\r\n"
)


def test_2012_13_is_entered_from_2007_08_and_gives_its_worked_examples(
    clerk, user, tmp_path, monkeypatch
):
    published = bundled()
    shutil.copytree(files("resources") / "tariffs", tmp_path / "resources" / "tariffs")
    (tmp_path / "resources/tariffs/bgn/2012-13.json").unlink()
    monkeypatch.setattr(loading, "files", lambda _: tmp_path / "resources")

    editor = clerk.copy("2007/08", tariff="2012/13", source="Distribution Tariffs 2012/13")
    bands = clerk.page("Bands").grid
    clerk.paste(bands, 0, "above_mwh", CAPACITY_AS_PRINTED)
    clerk.paste(bands, 0, "commodity_a", "0.3439\t\r\n0.2747\t0.0267\r\n")
    clerk.type(bands, 2, commodity_a="0.3201 - 0.0422 x ln(MDQ)")
    examples = clerk.page("Worked examples").grid
    clerk.paste(examples, 0, "total", "755.08\r\n84,325.31\r\n201,024.91\r\n184,667.83\r\n")

    clerk.press(editor.save_button)
    assert "example 4 comes to €176,427.83, but its printed total is €184,667.83" in user.read[-1]
    assert not load_catalogue().files

    clerk.type(clerk.page("Bands").grid, 3, commodity_a="0.0626")
    assert clerk.checks() == "Nothing is wrong. Worked examples that come out: 4."
    clerk.press(editor.save_button)
    (table,) = load_catalogue().files
    assert (table.bands, table.in_force) == (published.bands, published.in_force)
    assert (table.examples, table.origin) == (published.examples, "entered")

    user.window.show_quote()
    for aq_mwh, mdq_mwh, total in (
        (50, "0.37", "€755.08"),
        (10000, "54.79", "€84,325.34"),
        (40000, "182.65", "€201,025.10"),
        (80000, "313.11", "€184,667.83"),
    ):
        user.fill(aq_mwh=aq_mwh, mdq_mwh=mdq_mwh)
        assert total in user.total


def test_a_peak_rate_an_added_levy_and_a_dropped_charge_are_entered_and_priced(
    clerk, user, tmp_path
):
    editor = clerk.copy("2004", tariff="2030", source="Made-up figures")
    page = clerk.page("Charges per MWh")
    clerk.type(page.grid, 3, rate="4", window="Off-peak", start="19:00", end="17:00")
    assert page.verdict.text() == "Here no rate covers 17:00-19:00."
    assert page.map.week[0][33:35] == [(3,), ()]
    clerk.type(page.grid, 6, label="System services", rate="7", window="Peak", start="17", end="20")
    assert page.verdict.text() == "Here two rates cover 19:00-20:00."
    assert page.map.week[6][38] == (3, 6)
    clerk.type(page.grid, 6, end="19")
    clerk.paste(page.grid, 7, "label", "Test levy\t0.5")
    for _ in range(2):
        clerk.click(page.grid, 4, "label")
        clerk.press(page.remove)
    clerk.press(editor.save_button, "Save anyway")
    assert user.read[-1] == "“Capacity margin charge” of 2004 is dropped. Check that it is meant."

    # July, in summer time: 1 MWh each half-hour, but 3 MWh from 17:00 to 19:00 on the clock.
    starts = [datetime(2023, 7, 1) + timedelta(minutes=30 * n) for n in range(31 * 48)]
    rows = [f"{s.isoformat()}+01:00,{3000 if s.hour in (17, 18) else 1000}" for s in starts]
    (tmp_path / "july.csv").write_text("\n".join(["start,kWh", *rows]), encoding="utf-8")
    site = {"operator": "esbng", "tariff": "2030", "schedule": "DTS-T", "mic_mw": 6}
    request = written(tmp_path / "request.json", {"sites": [site | {"meter_file": "july.csv"}]})
    catalogue = load_catalogue()
    (bill,) = price_quote(open_quote(request, catalogue), catalogue, starts[0].date()).bills
    assert [(line.charge.code, line.amount) for line in bill.lines] == [
        ("network_capacity", Decimal("9300.09")),  # 6 × 1,550.0152
        ("network_transfer", Decimal("4108.24")),  # 31 × 56 × 2.3665
        ("system_services", 31 * 44 * 4),
        ("system_services", 31 * 12 * 7),
        ("test_levy", 31 * 56 * Decimal("0.5")),
    ]


def test_changes_are_marked_slips_are_queried_and_the_effect_is_shown(clerk, user):
    editor = clerk.copy("2012/13", source="Made-up figures")
    page = clerk.page("Bands")
    clerk.type(page.grid, 0, commodity_a="0.4", capacity_a="1576.038")
    backgrounds = [
        clerk.cell(page.grid, 0, name).data(Qt.ItemDataRole.BackgroundRole)
        for name in ("commodity_a", "capacity_a", "up_to_mwh")
    ]
    assert backgrounds == [wash("info"), wash("warning"), None]
    clerk.click(page.grid, 0, "commodity_a")
    assert page.status.text() == "Was 0.3439 in 2012/13 (+16.31%)"
    shop = editor.findings.effects.section.rows[0]
    assert [str(cell) for cell in shop[1:]] == ["€755.08", "€6,031.34", "698.77"]
    assert clerk.press(editor.save_button, "Go back") is editor
    assert "about 10 times" in user.read[-1]
    assert page.grid.currentIndex() == clerk.cell(page.grid, 0, "capacity_a")


@pytest.mark.parametrize(
    ("texts", "words"),
    [
        ({"above_mwh": "80"}, "a hole before band 2"),
        ({"capacity_a": "12,5"}, "“12,5” is not a number"),
        ({"capacity_a": ""}, "row 2, Capacity a is needed"),
    ],
)
def test_a_wrong_cell_shows_no_stale_price_and_is_not_saved(clerk, user, texts, words):
    editor = clerk.copy("2012/13", source="Made-up figures")
    clerk.type(clerk.page("Bands").grid, 1, **texts)
    assert words in clerk.checks()
    assert not editor.findings.effects.section.rows
    assert clerk.press(editor.save_button) is editor
    assert words in user.read[-1]


def test_formulas_for_an_unknown_charge_are_not_guessed(clerk, user):
    editor = clerk.copy("2007/08")
    clerk.paste(clerk.page("Bands").grid, 0, "above_mwh", CAPACITY_AS_PRINTED.split("\n", 1)[1])
    assert "not clear which charge" in user.read[-1]
    assert not editor.is_modified


def test_undo_takes_back_a_whole_paste_and_a_whole_number(clerk):
    editor = clerk.copy("2012/13")
    grid = clerk.page("Bands").grid
    clerk.paste(grid, 0, "capacity_a", "160\n141\n")
    clerk.type(grid, 3, capacity_a="43.5")

    def rates():
        return [band["capacity_a"] for band in editor.record()["bands"]]

    clerk.page("Worked examples")
    clerk.press(editor.undo_button)
    assert rates() == ["160", "141", "348.5650", "42.9842"]
    assert grid.isVisible() and grid.currentIndex() == clerk.cell(grid, 4, "capacity_a")
    clerk.press(editor.undo_button)
    assert not editor.is_modified
    clerk.press(editor.redo_button)
    assert rates()[:2] == ["160", "141"]


def test_closing_with_unsaved_edits_asks_first(clerk, user):
    clerk.copy("2012/13").close()
    assert not user.read
    editor = clerk.copy("2012/13", tariff="2030/31")
    user.answers += ["Cancel", "Save", "Discard"]
    editor.close()
    QTest.keyClick(editor, Qt.Key.Key_Escape)
    assert "Source is needed" in user.read[-1]
    assert editor.isVisible()
    editor.close()
    assert clerk.top is clerk.manager
    assert not load_catalogue().files


def test_typed_dates_stop_following_the_name(clerk, user):
    editor = clerk.copy("2012/13", valid_to="31 Mar 2014", tariff="2026/27")
    assert editor.record()["valid_to"] == "2014-03-31"


def test_a_failed_save_loses_no_typing(clerk, user):
    editor = clerk.copy("2012/13", tariff="2030/31", source="Mine")
    clerk.type(clerk.page("Bands").grid, 0, capacity_a="160")
    save_table(gas_table())
    assert clerk.press(editor.save_button) is editor
    assert "already has a table" in user.read[-1]
    user.fill(editor.heading, tariff="2031/32")
    clerk.press(editor.save_button)
    assert bundled("bgn", "2031/32").bands[0].capacity_a == 160


def test_every_table_passes_through_the_editor_unchanged(window):
    transmission = bundled("esbng", "2004")
    rows = [row.model_copy(update={"label": "Alike"}) for row in transmission.energy_rates]
    save_table(raised(transmission.model_copy(update={"energy_rates": tuple(rows)}), "3.333"))
    save_table(raised(bundled("otago", "1999/00"), "3.333"))
    save_table(example_card(2026))
    catalogue = load_catalogue()
    for table in catalogue.tables:
        assert TableEditor(window, Draft.of(table, catalogue)).review.table == table


def test_otago_takes_the_papers_grid_and_a_price_list(clerk):
    editor = clerk.copy("1999/00", tariff="2000/01", source="Made-up figures")
    page = clerk.page("Rates")
    page.tabs.setCurrentIndex(1)
    printed = (
        "\tMajor Cust\tGenerators\tDomestic\tCommercial\tMax Demand\t<1kVA\tStreet lights\tTOTALS\n"
        "VARIABLE\n"
        "Winter Day MWh\t0\t0\t720.0\t343.8\t144.0\t1.65\t7.36\t1,216.8\n"
        "TOTAL\t0\t0\t720.0\t343.8\t144.0\t1.65\t7.36\t1,216.8\n"
    )
    clerk.paste(page.grids["revenue"], 0, "major", printed)
    clerk.click(page.grids["revenue"], 0, "domestic")
    assert page.status.text() == "Was 687.6 in 1999/00 (+4.71%)"
    page.tabs.setCurrentIndex(2)
    assert clerk.cell(page.grids["rate"], 0, "domestic").data() == "0.04"
    clerk.type(page.grids["rate"], 5, domestic="10")
    clerk.press(editor.save_button)
    home = {"group": "domestic", "km": 1, "winter_day_kwh": 1000, "summer_day_kwh": 0}
    assert yearly_total(home, bundled("otago", "2000/01")) == Decimal("194.70") + 100 + 40


def test_a_rate_card_is_made_from_blank(clerk, user):
    clerk.manager.card_button.menu().actions()[0].trigger()
    editor = clerk.top
    names = {"tariff": "<b>North</b> 2030", "network": "North", "source": "Made-up figures"}
    user.fill(editor.heading, **names, valid_from="1/1/2030", valid_to="31/12/2030")
    user.fill(clerk.page("About the card").form, currency="gbp")
    clerk.type(clerk.page("Fixed charges").grid, 0, label="Standing", rate="2", per="Day")
    page = clerk.page("Energy charges")
    clerk.type(page.grid, 0, label="Units", rate="0.10", start="08:00", end="23:00")
    assert "no rate covers 23:00-08:00" in page.verdict.text()
    clerk.type(page.grid, 1, label="Units", rate="4", rate_in="Cents or pence", other_hours="Yes")
    examples = clerk.page("Worked examples").grid
    clerk.type(examples, 0, annual_kwh="10,000", day_percent="60", total="1490")
    assert clerk.cell(examples, 0, "outcome").data() == "✓ 1,490.00"  # 730 + 600 + 160
    clerk.press(editor.save_button)
    (card,) = load_catalogue().files
    assert (card.tariff, card.currency, len(card.examples)) == (names["tariff"], "GBP", 1)


def test_a_rate_card_is_made_from_the_example(clerk, user):
    clerk.manager.card_button.menu().actions()[1].trigger()
    editor = clerk.top
    names = {"tariff": "South 2030", "network": "South", "source": "A trial"}
    user.fill(editor.heading, **names, valid_from="1/1/2030", valid_to="31/12/2030")
    clerk.press(editor.save_button)
    (card,) = load_catalogue().files
    assert card.origin == "example"
    assert [*card.rows()] == [*editor.draft.base.rows()]


def test_a_refused_save_leads_to_the_charge_whose_hours_are_wrong(clerk):
    editor = clerk.copy("2004", tariff="2030", source="Made-up figures")
    assert all(effect.before == effect.after for effect in editor.review.effects)
    page = clerk.page("Charges per MWh")
    clerk.type(page.grid, 6, label="System services", rate="7", start="17", end="19")
    clerk.click(page.grid, 0, "label")
    clerk.press(editor.save_button)
    assert page.grid.currentIndex().row() == 3
    assert page.verdict.text() == "Here two rates cover 17:00-19:00."
