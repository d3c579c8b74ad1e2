"""The pricing model's view, and individual prices on the Otago Power tab."""

from decimal import Decimal
from pathlib import Path

import pytest
from openpyxl import load_workbook
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from desktop.operators.otago.pricing_model.view import PricingModelView
from tariffs.catalogue import load_catalogue
from tariffs.catalogue.store import save_table
from tariffs.operators.otago.cost_model.files import open_draft, save_draft
from tests.operators.otago.cost_model.small_network import HYDRO, MILL, SMALL, small_table


def opened(window, user):
    user.do("Otago Power pricing model")
    view = QApplication.activeModalWidget()
    assert isinstance(view, PricingModelView)
    return view


@pytest.fixture
def view(window, user):
    yield opened(window, user)
    for each in window.findChildren(PricingModelView):
        each.done(0)


@pytest.fixture
def small_view(view, user, tmp_path):
    save_draft(SMALL, tmp_path / "small.json")
    press(view, user, "Open…", file=tmp_path / "small.json")
    return view


def press(view, user, button, *answers, file=None):
    user.answers += answers
    user.files += [file] if file else []
    view.buttons[button].click()


def step(view, title):
    """The rows of a step, as they are shown."""
    bar = view.results.steps
    (tab,) = [n for n in range(bar.count()) if title in bar.tabText(n)]
    bar.setCurrentIndex(tab)
    assert view.results.view.isVisible()
    model = view.results.view.table.model()
    rows = [
        [model.index(row, column).data() for column in range(model.columnCount())]
        for row in range(model.rowCount())
    ]
    return {row[0]: row[1:] for row in rows}


def paste(view, user, name, row, column, text):
    grid = view.inputs.grids[name]
    grid.setCurrentIndex(grid.rows.index(row, column))
    user.paste(grid, text)


def to_do(view):
    listing = view.results.to_do
    return [listing.item(n).text() for n in range(listing.count())] if listing.isVisible() else []


def choose_customer(view, name):
    view.customers.aboutToShow.emit()
    next(action for action in view.customers.actions() if action.text() == name).trigger()


def test_the_button_on_the_otago_tab_opens_it(window, user):
    user.tab("Otago Power")
    QTest.mouseClick(window.quote_page.tabs.form.model_button, Qt.MouseButton.LeftButton)
    view = QApplication.activeModalWidget()
    assert isinstance(view, PricingModelView)
    QTest.keyClick(view, Qt.Key.Key_Escape)
    assert QApplication.activeModalWidget() is None


def test_it_starts_from_the_published_figures_and_leads_to_what_is_lacking(view):
    assert view.inputs.forms[0].editors["transmission"].box.text() == "3,231,021"
    assert not view.banner.isVisible()
    assert not view.buttons["Make a tariff table…"].isEnabled()
    listing = view.results.to_do
    item = listing.item(to_do(view).index("Assets: fill in the 6 marked cells."))
    listing.scrollToItem(item)
    place = listing.visualItemRect(item).center()
    QTest.mouseClick(listing.viewport(), Qt.MouseButton.LeftButton, pos=place)
    assert view.inputs.tabText(view.inputs.currentIndex()) == "Assets (6 to do)"
    cell = view.inputs.grids["assets"].currentIndex()
    assert (cell.row(), cell.column()) == (0, 1)


def test_the_example_reconciles_and_stays_marked_until_its_assets_are_replaced(view, user):
    view.results.example_button.click()
    assert step(view, "Reconciliation")["Total"] == ["NZ$10,389,814.00"] * 2 + ["NZ$0.00"]
    assert view.banner.text().startswith("Illustrative")
    view.inputs.forms[2].editors["illustrative"].box.click()
    assert view.banner.isVisible()
    paste(view, user, "assets", 0, 1, "5,000,000\n4,000,000\n9,000,000\n6,000,000\n2,000,000\n1")
    assert not view.banner.isVisible()
    assert step(view, "Reconciliation")["Left over"] == ["NZ$0.00", "NZ$0.00", ""]


def test_results_follow_typing_and_none_stays_beside_a_mistake(small_view, user):
    view, costs = small_view, small_view.inputs.forms[0]
    assert step(view, "Individual")["Maintenance"][0] == "NZ$800.00"
    user.fill(costs, maintenance="20,000")
    assert view.results.view.section.title.endswith("Individual customers")
    assert step(view, "Individual")["Maintenance"][0] == "NZ$1,600.00"
    user.fill(costs, maintenance="lots")
    assert not view.results.view.isVisible()
    assert "“lots” is not a number" in to_do(view)[0]
    assert not view.buttons["Export to Excel…"].isEnabled()
    QTest.keyClick(costs.editors["maintenance"].box, Qt.Key.Key_Return)
    assert view.isVisible() and len(user.suggested) == 1  # Only the Open of the fixture.


def test_held_rates_are_chosen_in_the_settings(small_view, user):
    user.fill(small_view.inputs.forms[2], fixed_rates="held")
    assert step(small_view, "Reconciliation")["Domestic"][2] == "NZ$303.91"  # 6,160.16 - 5,856.25


def test_an_unfinished_model_is_saved_on_closing_and_comes_back(view, window, user, tmp_path):
    user.fill(view.inputs.forms[1], grid_energy="1.5")
    press(view, user, "Close", "Cancel")
    assert view.isVisible()
    press(view, user, "Close", "Save", file=tmp_path / "missing" / "mine.json")
    assert view.isVisible() and "was not saved" in user.read[-1]
    press(view, user, "Close", "Save", file=tmp_path / "mine")
    assert open_draft(tmp_path / "mine.json")["grid_energy"] == "1.5"
    again = opened(window, user)
    assert again.inputs.forms[1].editors["grid_energy"].box.text() == "1.5"
    assert "mine.json" in again.windowTitle() and not again.isWindowModified()


def test_it_says_so_when_the_last_model_has_gone(small_view, window, user, tmp_path):
    press(small_view, user, "Close")
    (tmp_path / "small.json").unlink()
    again = opened(window, user)
    assert "not reopened" in again.status.text()
    assert again.inputs.draft()["name"] == "Otago Power 1999/00"


def test_a_file_of_another_kind_is_refused_and_the_model_stays(small_view, user, tmp_path):
    (tmp_path / "quote.json").write_text('{"sites": []}', "utf-8")
    press(small_view, user, "Open…", file=tmp_path / "quote.json")
    assert "not a pricing model" in user.read[-1]
    assert small_view.allocation.model.name == "Small network"


def test_it_is_exported_with_names_as_text(small_view, user, tmp_path):
    paste(small_view, user, "customers", 0, 0, "=1+1")
    assert to_do(small_view) == []  # The paste left the next cell alone.
    press(small_view, user, "Export to Excel…", file=tmp_path / "model.xlsx")
    assert Path(user.suggested[-1]).name == "Small network.xlsx"
    rows = [row for sheet in load_workbook(tmp_path / "model.xlsx") for row in sheet.iter_rows()]
    named = [row for row in rows if any(cell.value == "=1+1" for cell in row)]
    assert {c.data_type for row in named for c in row if c.value == "=1+1"} == {"s"}
    assert any(cell.value == 11000 for row in named for cell in row)


def test_a_table_is_made_after_a_clash_is_mended_and_can_be_replaced(small_view, window, user):
    def first_try(dialog):
        user.fill(dialog.form, tariff="Next", valid_from="1 Jan 2000")
        dialog.accept()
        assert dialog.isVisible() and len(load_catalogue().of("otago")) == 1
        user.fill(dialog.form, valid_from="1 Apr 2000")
        dialog.accept()

    press(small_view, user, "Make a tariff table…", first_try)
    assert window.session.catalogue.get("otago", "Next").individual.maintenance == 10
    user.fill(small_view.inputs.forms[0], maintenance=20000)
    press(small_view, user, "Make a tariff table…", lambda dialog: dialog.accept(), "Replace")
    assert window.session.catalogue.get("otago", "Next").individual.maintenance == 20


def test_each_customer_gets_a_quote_of_its_own_on_one_table(small_view, window, user):
    user.answers.append(lambda dialog: dialog.accept())
    choose_customer(small_view, "Mill")
    assert user.total == "NZ$11,000.00 a year"
    assert window.session.quote.details.customer == "Mill"
    window.session.mark_saved()
    choose_customer(opened(window, user), "Hydro")
    assert user.total == "NZ$2,350.00 a year"
    assert [entry.fields["name"] for entry in window.session.quote.sites] == ["Hydro"]
    assert len(window.session.catalogue.of("otago")) == 2


def test_a_quote_from_the_example_says_that_it_is_illustrative(view, window, user):
    view.results.example_button.click()
    user.answers.append(lambda dialog: dialog.accept())
    choose_customer(view, "Example sawmill")
    assert "illustrative" in window.quote_page.price.bill.warnings.text()
    assert "illustrative" in window.quote_page.tabs.form.tariff.combo.currentText()


def test_the_tab_asks_for_individual_figures_only_where_they_can_be_priced(window, user):
    save_table(small_table())
    window.session.reload_catalogue()
    user.tab("Otago Power")
    editors = window.quote_page.tabs.form.editors
    user.fill(tariff="1999/00", group="major", kva=19000)
    assert user.total == "NZ$1,652,000.00 a year"
    assert not editors["own_assets"].isVisible()
    user.fill(tariff="2026/27")
    user.fill(**{n: v for n, v in MILL.items() if n != "kva"}, corporate_cap=3000)
    assert user.total == "NZ$11,000.00 a year"
    assert not editors["export_kwh"].isVisible()
    user.fill(**{"group": "generator"} | {n: v for n, v in HYDRO.items() if n != "kva"})
    assert window.session.outcome.total == Decimal(2350)
    assert not editors["corporate_cap"].isVisible()
