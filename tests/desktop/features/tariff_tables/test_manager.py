from decimal import Decimal

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QPushButton

from desktop.features.tariff_tables import open_manager
from desktop.widgets.settings import settings
from tariffs.catalogue import load_catalogue
from tariffs.catalogue.store import save_table
from tests.catalogue.tables import bundled, gas_record, gas_table, written
from tests.desktop.user import ENTER
from tests.operators.gb_gas.calculators import made_up_sheets, saved


def row_of(manager, entry):
    model, row = manager.list.model(), manager.list.entries.index(entry)
    return [model.index(row, column).data() for column in range(model.columnCount())]


def test_it_opens_on_an_operators_newest_table_and_tells_of_the_gaps(window):
    manager = open_manager(window, "esbng")
    (table,) = manager.list.selected()
    assert row_of(manager, table)[:6] == [
        *("ESB National Grid", "2004", "1 Jan 2004", "31 Dec 2004", "Ended", "Bundled")
    ]
    assert "No ESB National Grid table covers 1 January 2005 to" in manager.detail.text()


def test_its_shortcut_is_its_own(window):
    keys = [action.shortcut().toString() for action in window.menus.actions.values()]
    assert keys.count(window.action("Tariff manager").shortcut().toString()) == 1


def test_the_timeline_draws_gaps_and_chooses_tables(clerk):
    timeline = clerk.manager.timeline
    first, second, _, gap = timeline.stretches[:4]
    assert (gap.tables, str(gap.days)) == ((), "1 October 2006 to 30 September 2007")
    picture = timeline.grab().toImage()
    points = [timeline.box(each).center().toPoint() for each in (first, second, gap)]
    assert picture.pixel(points[0]) == picture.pixel(points[1]) != picture.pixel(points[2])
    QTest.mouseClick(timeline, Qt.MouseButton.LeftButton, pos=points[1])
    assert clerk.manager.list.selected() == [bundled("bgn", "2007/08")]


def test_a_bundled_table_can_be_read_but_not_changed(clerk):
    clerk.choose("2012/13")
    assert not clerk.manager.delete_button.isEnabled()
    editor = clerk.press(clerk.manager.edit_button)
    grid = clerk.page("Bands").grid
    clerk.paste(grid, 0, "capacity_a", "1")
    QTest.keyClicks(grid, "2")
    QTest.keyClick(grid, Qt.Key.Key_Delete)
    QTest.keyClicks(editor.heading.editors["source"].box, "3")
    assert not editor.is_modified and not editor.save_button.isVisible()


def test_escalating_previews_and_saves_a_table_that_the_open_quote_can_use(clerk, user):
    user.fill(aq_mwh=50, mdq_mwh="0.37")
    clerk.choose("2012/13")
    dialog = clerk.press(clerk.manager.escalate_button)
    user.type(dialog.every, "four")
    assert "not a number" in dialog.fault.text() and not dialog.save_button.isEnabled()
    user.type(dialog.every, "4.14%")
    user.type(dialog.percents["commodity"], "2.29")
    assert dialog.effects.section.rows[0][2].amount == Decimal("783.17")  # 607.28 + 175.89
    clerk.press(dialog.save_button)
    (table,) = clerk.manager.list.selected()
    assert (table.tariff, table.origin) == ("2013/14", "escalated")
    user.window.show_quote()
    user.fill(tariff="2013/14")
    assert "€783.17" in user.total


def test_editing_and_deleting_leave_a_saved_workbook_as_it_was(clerk, user, tmp_path):
    save_table(gas_table(examples=()))
    user.window.show_quote()
    user.fill(aq_mwh=50, mdq_mwh="0.37")
    user.do("Save to Excel", file=tmp_path / "quote.xlsx")
    clerk.choose("2030/31")
    editor = clerk.press(clerk.manager.edit_button)
    clerk.type(clerk.page("Bands").grid, 0, capacity_a="200")
    clerk.press(editor.save_button)
    assert bundled("bgn", "2030/31").bands[0].capacity_a == 200
    user.window.show_quote()
    user.do("Open", file=tmp_path / "quote.xlsx")
    assert "€755.08" in user.total
    clerk.choose("2030/31")
    for answer in ("Cancel", ENTER):
        clerk.press(clerk.manager.delete_button, answer)
        assert load_catalogue().files
    clerk.press(clerk.manager.delete_button, "Delete")
    assert not load_catalogue().files
    clerk.window.show_quote()
    assert "€755.08" in user.total


def test_a_damaged_file_is_listed_with_its_reason_and_can_be_deleted(clerk, home):
    path = written(home / "tariffs" / "odd.json", gas_record(colour="red"))
    clerk.window.session.reload_catalogue()
    clerk.press(clerk.window.banners.shown["tables"].findChild(QPushButton))
    assert "no field “colour”" in clerk.manager.detail.text()
    assert not clerk.manager.copy_button.isEnabled()
    clerk.press(clerk.manager.delete_button, "Delete")
    assert not path.exists()
    assert "tables" not in clerk.window.banners.shown


def test_export_then_import_with_a_preview(clerk, user, tmp_path, monkeypatch):
    theirs = [save_table(gas_table(year)) for year in (2030, 2031, 2032)]
    clerk.choose("2012/13", "2030/31", "2031/32", "2032/33")
    user.files.append(tmp_path / "shared.json")
    clerk.press(clerk.manager.export_button)
    user.window.show_quote()

    monkeypatch.setenv("GRIDQUOTE_HOME", str(tmp_path / "colleague"))
    save_table(gas_table(2030, source="An older paper"))
    user.do("Import tables", file=tmp_path / "shared.json")
    dialog = clerk.top
    actions = [dialog.tables.item(n).text().split(": ")[1] for n in range(4)]
    assert actions == ["already here", "replaces yours", "new", "new"]
    dialog.tables.setCurrentRow(1)
    assert "Source: An older paper → BGN" in dialog.detail.toPlainText()
    dialog.tables.item(3).setCheckState(Qt.CheckState.Unchecked)
    clerk.press(dialog.import_button)
    assert [*clerk.window.session.catalogue.files] == theirs[:2]


def test_a_table_dropped_on_the_window_is_offered_for_import(clerk, user, tmp_path):
    user.drop(written(tmp_path / "theirs.json", gas_record()))
    clerk.press(clerk.top.import_button)
    assert clerk.manager.list.selected() == [gas_table()]


def test_a_file_that_is_no_table_gives_a_message(clerk, user, tmp_path):
    user.do("Import tables", file=written(tmp_path / "new.json", {"format_version": 9}))
    assert "format version 9" in user.read[-1]


def test_deleting_a_table_can_be_undone(clerk):
    table = save_table(gas_table())
    clerk.choose(table.tariff)
    assert clerk.manager.undo_button.isHidden()
    clerk.press(clerk.manager.delete_button, "Delete")
    clerk.press(clerk.manager.undo_button)
    assert [*load_catalogue().files] == clerk.manager.list.selected() == [table]
    assert clerk.manager.undo_button.isHidden()


def test_an_operator_shows_only_its_tables_and_regions_that_run_alike_share_a_lane(window):
    manager = open_manager(window, "gb_electricity")
    assert {table.operator for table in manager.list.entries} == {"gb_electricity"}
    assert manager.timeline.lanes[0] == "British electricity, 14 networks"
    assert len(manager.timeline.lanes) == 2
    manager.list.choose([bundled("bgn", "2007/08")])
    assert (manager.operators.chosen, len(manager.list.selected())) == ("bgn", 1)


def test_dropped_workbooks_show_their_dates_rates_and_changes_first(clerk, tmp_path):
    paths = [saved(tmp_path / f"{year}.xlsx", made_up_sheets(year)) for year in (2026, 2027)]
    clerk.window.take(paths)
    dialog = clerk.top
    assert dialog.tables.item(0).text().endswith("2026/27: replaces the bundled one")
    dialog.tables.setCurrentRow(2)
    shown = dialog.detail.toPlainText()
    for words in ("1 April 2027 to 31 March 2028", "Networks: East of", "Changes from 2026/27"):
        assert words in shown
    assert not load_catalogue().files
    clerk.press(dialog.import_button)
    origins = [table.origin for table in load_catalogue().of("gb_gas", "gb_gas")]
    assert origins == ["bundled", "imported"]
    assert clerk.manager.detail.text() == "Imported 3 tables."


@pytest.mark.parametrize("last_tab", ["bgn", "gb_electricity", "gb_gas", "rate_card"])
def test_starting_reads_no_regional_table(start, qtbot, tables_read, last_tab):
    settings().setValue("tabs/last", last_tab)
    window = start()
    qtbot.waitSignal(window.started, timeout=500, raising=False).wait()
    window.show_quote()
    assert window.quote_page.tabs.operator_id == last_tab
    assert not [name for name in tables_read if name[0].isalpha()]
    open_manager(window, "gb_electricity")
    assert "london-2026-27.json" in tables_read
