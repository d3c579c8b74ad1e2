"""A contract term on screen: its years, its totals and its dialog."""

from decimal import Decimal

from PySide6.QtWidgets import QApplication

from tariffs.sections import cell_text
from tests.pricing import HISTORIC


def set_term(user, **typed):
    def edit(dialog):
        user.fill(dialog.form, **typed)
        dialog.accept()

    user.do("Term, tax and notes", edit)


def texts(section):
    return [[cell_text(cell) for cell in row] for row in (*section.rows, *section.totals)]


def test_the_years_of_a_site_and_of_the_quote_are_shown(window, user):
    user.fill(aq_mwh=10000, mdq_mwh=54.79)
    pages = window.quote_page.price.bill.pages
    assert not pages.isTabVisible(1)
    set_term(user, start="1 Oct 2012", months=24, escalation_percent=0, EUR="13.5")
    years = [
        ["Year 1", "1 October 2012 to 30 September 2013", "€84,325.34"],
        ["Year 2 (projected)", "1 October 2013 to 30 September 2014", "€84,325.34"],
    ]
    assert texts(pages.turn_to("By year").section) == [*years, ["Term", "", "€168,650.68"]]

    seen = [texts(view.section) for view in user.open("Totals in full").views]
    offer, term = map(dict, seen)
    assert offer["Cost a year, before VAT"] == "€84,325.34"
    assert offer["Average price, with all charges"] == "0.843 c/kWh"
    assert [*term.values()] == [*["€84,325.34"] * 2, "€168,650.68", "€22,767.84", "€191,418.52"]

    user.do("Undo")
    assert pages.currentIndex() == 0


def test_a_yearly_charge_is_not_counted_once_for_each_part_of_a_year(window, user):
    user.fill(aq_mwh=10000, mdq_mwh=54.79)
    set_term(user, start="1 Jan 2027", months=36, escalation_percent=3)
    assert (
        " 54,790 peak-day kWh ×"
        in window.quote_page.price.bill.pages.turn_to("Working").toPlainText()
    )


def test_the_chosen_tariff_outlasts_a_term(window, user):
    user.fill(tariff="2005/06", aq_mwh=10000, mdq_mwh=54.79)
    before = user.total
    set_term(user, start="1 Oct 2012", months=12)
    user.fill(name="Boiler")
    set_term(user, start="", months="")
    assert user.total == before


def test_a_number_given_while_the_dialog_is_open_is_kept(window, user):
    def edit(dialog):
        window.session.stamp(number="Q-0042")
        user.fill(dialog.form, EUR=23)
        dialog.accept()

    user.do("Term, tax and notes", edit)
    details = window.session.quote.details
    assert (details.number, details.tax_percent) == ("Q-0042", {"EUR": Decimal(23)})


def test_tab_runs_down_the_dialog_and_a_reason_makes_room(window, user):
    def edit(dialog):
        stops = []
        for _ in dialog.form.editors:
            stops.append(dialog.focusWidget().objectName())
            dialog.focusNextChild()
        assert stops == [editor.names[0] for editor in dialog.form.editors.values()]
        height = dialog.height()
        user.fill(dialog.form, start="soon", months="two", escalation_percent="x")
        dialog.accept()
        QApplication.processEvents()
        assert dialog.height() >= dialog.heightForWidth(dialog.width()) > height
        dialog.reject()

    user.do("Term, tax and notes", edit)


def test_the_table_of_sites_adds_up_its_own_column_without_tax(window, user):
    user.fill(aq_mwh=10000, mdq_mwh=54.79)
    set_term(user, EUR=23)
    assert user.open("All sites").count.text() == "1 of 1 sites shown  ·  €84,325.34 before tax"


def test_gas_and_electricity_have_no_average_together(window, user):
    user.drop(HISTORIC)
    seen = texts(user.open("Totals in full").views[0].section)
    averages = [label for label, _ in seen if label.startswith("Average")]
    assert averages[:2] == ["Average price of electricity", "Average price of gas"]
