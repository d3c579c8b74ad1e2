import pytest
from PySide6.QtCore import QItemSelectionModel, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel

LIST = (
    "Site name\tOperator\tAnnual quantity (MWh)\tPeak day, MDQ (MWh)\n"
    "Big\tbgn\t10,000\t54.79\n"
    "Typo\tbgn\t5O\t0.37\n"
    "Nobody's\t\t50\t0.37\n"
    "Small\tbgn\t50\t0.37\n"
)


@pytest.fixture
def page(window, user):
    QApplication.clipboard().setText(LIST)
    user.do("Paste sites from Excel")
    return user.open("All sites")


def cell(page, row, key):
    return page.model.index(row, page.model.keys.index(key))


def column(page, key):
    return [cell(page, row, key).data() for row in range(page.model.rowCount())]


def retype(page, user, index, text):
    page.table.edit(index)
    editor = page.table.indexWidget(index)
    user.type(editor, text)
    QTest.keyClick(editor, Qt.Key.Key_Enter)
    QApplication.processEvents()


def test_bad_rows_are_listed_and_mended_in_place(window, user, page):
    assert "2 sites have no price" in window.quote_page.sites.left_out.text()
    page.only_bad.click()
    assert column(page, "place") == ["3", "4"]
    assert "“5O” is not a number" in column(page, "problem")[0]
    retype(page, user, cell(page, 0, "aq_mwh"), "50")
    page.model.setData(cell(page, 1, "operator"), "Bord Gáis Networks")
    assert column(page, "total") == ["€755.08", "€755.08"]
    assert window.quote_page.sites.totals.accessibleDescription() == "€86,590.58"


def test_a_banner_leads_to_the_bad_rows(window, user):
    QApplication.clipboard().setText(LIST)
    user.do("Paste sites from Excel")
    window.banners.shown["bad rows"].buttons["List them…"].click()
    assert column(window.places.covers[-1], "place") == ["3", "4"]
    assert "bad rows" not in window.banners.shown


def test_sorting_is_by_value_and_filtering_by_any_word(page, user):
    page.table.sortByColumn(page.model.keys.index("total"), Qt.SortOrder.AscendingOrder)
    assert column(page, "name")[:2] == ["Small", "Big"]
    user.type(page.search, "sma")
    assert column(page, "name") == ["Small"]
    assert "1 of 4 sites shown" in page.count.text()


def test_a_change_goes_to_every_chosen_cell_and_is_one_step_of_undo(window, user, page):
    for row in (1, 3):
        index = cell(page, row, "aq_mwh")
        page.table.selectionModel().select(index, QItemSelectionModel.SelectionFlag.Select)
    retype(page, user, index, "60")
    assert column(page, "aq_mwh") == ["10,000", "60", "50", "60"]
    user.do("Undo")
    assert column(page, "aq_mwh") == ["10,000", "5O", "50", "50"]


def test_rows_are_removed_and_own_charges_shared(window, user, page):
    window.quote_page.tabs.form.editors["own_charges"].rows.paste([["Fee", "Once", "100"]], 0, 0)
    page.table.selectRow(2)
    page.buttons["Remove"].click()
    assert column(page, "name") == ["Big", "Typo", "Small"]
    page.table.selectRow(0)
    user.answers.append("Share")
    page.buttons["Share own charges…"].click()
    assert column(page, "total") == ["€84,425.34", "No price", "€855.08"]


def test_pasted_sites_join_the_table_and_its_keys_undo(window, user, page):
    window.activateWindow()
    page.buttons["Paste sites"].click()
    (page,) = window.places.covers
    assert "8 of 8 sites shown" in page.count.text()
    QApplication.processEvents()
    QTest.keyClick(page.table, Qt.Key.Key_Z, Qt.KeyboardModifier.ControlModifier)
    assert "4 of 4 sites shown" in page.count.text()


def test_a_tab_mends_a_row_without_an_operator(window, user, page):
    page.table.selectRow(2)
    page.buttons["Go to site"].click()
    user.tab("Bord Gáis Networks")
    assert user.total == "€755.08 a year"


def test_a_dropped_list_says_which_column_it_leaves_out(window, user, tmp_path):
    path = tmp_path / "sites.csv"
    path.write_text("operator,aq_mwh,mdq_mwh,Roof\nbgn,50,0.37,Slate\n", encoding="utf-8")
    user.drop(path)
    assert user.total == "€755.08 a year"
    assert "“Roof”" in window.banners.shown["remarks"].findChild(QLabel).text()


def test_the_template_is_saved_from_the_menu(window, user, tmp_path):
    user.do("Save a site list template", file=tmp_path / "list.xlsx")
    user.do("Open", file=tmp_path / "list.xlsx")
    assert "headings but no sites" in user.read[-1]
