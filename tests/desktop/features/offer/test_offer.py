"""The margin, the options and the supply prices of a whole quote."""

from dataclasses import replace
from decimal import Decimal

import pytest
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QLabel, QLineEdit, QPlainTextEdit

from desktop.features.offer import fields as fields_module
from desktop.features.offer.fields import OfferFields
from desktop.features.offer.tiles import OptionTiles
from tariffs import api
from tariffs.quotes.margin import margin_of, with_margin
from tariffs.quotes.offer_edits import typed_rates
from tariffs.quotes.plain_rates import rows_of
from tests.desktop.hands import Key, click
from tests.documents.offers import three_options
from tests.library.quotes import BOILER, MILL, offer, priced

START = "2012-10-01"


@pytest.fixture
def fields(window):
    return window.findChild(OfferFields)


@pytest.fixture
def tiles(window):
    return window.findChild(OptionTiles)


@pytest.fixture
def session(window):
    """On one gas site of 10 GWh, with two options and a margin of half a cent."""
    present = [*rows_of({"unit_rate": "5.2"}).values()]
    window.open_quote(offer(START, BOILER | {"present_charges": present}).quote)
    return window.session


def shown(tiles):
    return [tile.summary for tile in tiles.tiles if tile.isVisible()]


def margins(session):
    return [option.totals["EUR"].margin for option in session.priced.options]


def test_one_click_gives_three_terms_from_next_month(window, user, tiles):
    user.fill(aq_mwh=10000, mdq_mwh=54.79)
    click(tiles.usual)
    assert [each.name for each in shown(tiles)] == ["12 months", "24 months", "36 months"]
    assert all(each.cost.endswith(" a year") and each.unit_price for each in shown(tiles))
    assert window.session.quote.details.term.start.day == 1
    assert not window.quote_page.bar.length.isVisible()
    user.do("Undo")
    assert (shown(tiles), tiles.usual.isVisible()) == ([], True)


def test_a_tile_shows_its_option_which_stays_in_view_and_is_no_edit(session, user, tiles):
    assert [each.remark for each in shown(tiles)] == ["€30,000 more (5.0%)", "Saves €20,000 (3.3%)"]
    click(tiles.tiles[1])
    assert (session.priced.months, session.is_modified) == (24, False)
    user.type(user.window.quote_page.bar.start.line, "1 Nov 2012")
    user.fill(aq_mwh=9000)
    assert [tile.isChecked() for tile in tiles.tiles[:2]] == [False, True]
    user.do("Show the next option")
    assert session.priced.months == 12


def test_options_are_added_up_to_five_and_the_last_one_left_is_the_quote(session, user, tiles):
    def name_twice(dialog):
        user.fill(dialog.form, name="green")
        dialog.accept()
        assert dialog.form.editors["name"].box.property("mark") == "error"
        dialog.reject()

    for _ in range(3):
        user.do("Add an option", lambda dialog: dialog.accept())
    assert [option.months for option in session.priced.options] == [12, 24, 36, 48, 60]
    assert not user.window.action("Add an option").isEnabled()
    user.do("Change this option", lambda d: (user.fill(d.form, name="Green"), d.accept()))
    click(tiles.tiles[0])
    user.do("Change this option", name_twice)
    kept = session.priced.showing(4).totals
    for _ in range(4):
        QTest.keyClick(tiles.tiles[0], Key.Key_Delete)
    assert (session.quote.details.options, session.priced.totals) == ((), kept)


def test_five_options_get_a_line_of_their_own(session, user, tiles, fields, qtbot):
    user.window.resize(1366, 700)
    qtbot.waitUntil(lambda: tiles.y() < fields.geometry().bottom())
    for _ in range(3):
        user.do("Add an option", lambda dialog: dialog.accept())
    qtbot.waitUntil(lambda: tiles.y() > fields.geometry().bottom())
    assert user.window.width() == 1366


def test_the_margin_follows_each_keystroke_and_changes_its_basis(session, user, fields):
    user.type(fields.margin.line, "0.75")
    assert margins(session) == [75_000, 150_000]
    QTest.keyClicks(fields.margin.line, "x")
    assert fields.margin.line.property("mark") == "error"
    QTest.keyClick(fields.margin.line, Key.Key_Return)
    assert fields.margin.line.text() == "0.75"
    fields.margin.units.setCurrentIndex(1)
    assert [margin_of(session.quote.details, per) for per in ("kwh", "day")] == [None, 0.75]
    assert "Add a daily standing charge" in user.window.quote_page.price.problems.text()
    user.do("Undo")
    assert (fields.margin.values(), margins(session)) == ({"kwh": "0.5"}, [50_000, 100_000])


def test_a_second_margin_is_named_and_never_dropped(session, user, fields):
    session.set_details(with_margin(session.quote.details, "day", Decimal(7)))
    assert fields.margin_caption.text() == "Margin, and 7 c/day"
    fields.margin.units.setCurrentIndex(1)
    user.type(fields.margin.line, "8")
    assert [margin_of(session.quote.details, per) for per in ("kwh", "day")] == [0.5, 8]


def test_a_margin_still_being_typed_in_a_large_quote_is_in_the_file(
    session, user, fields, monkeypatch, tmp_path
):
    monkeypatch.setattr(fields_module, "MOST_SITES_LIVE", 0)
    user.type(fields.margin.line, "1")
    assert (margins(session)[0], fields.margin_caption.text()) == (50_000, "Press Enter to reprice")
    user.do("Save to Excel", file=tmp_path / "offer.xlsx")
    assert fields.margin_caption.text() == "Margin (only you see it)"
    assert api.price(tmp_path / "offer.xlsx")["totals"]["EUR"]["net"] == "684325.34"


def test_the_margin_page_has_it_by_option_year_and_site_with_the_network_cost(session, fields):
    session.show_option(1)
    fields.basis.setCurrentIndex(1)
    page = session.parent().quote_page.price.bill.pages.turn_to("Margin")
    tables = []
    for way in range(3):
        page.ways.setCurrentIndex(way)
        tables.append([[str(cell) for cell in row] for row in page.view.section.rows])
    assert tables[0][0] == ["12 months", "€84,325.34", "€50,000.00", "€50,000.00"]
    assert [row[-1] for row in tables[1]] == ["€50,000.00"] * 2
    assert [(row[0], row[1], row[-1]) for row in tables[2]] == [
        ("Boiler", "€1,000,000.00", "€100,000.00")
    ]


def test_one_key_takes_every_sellers_figure_off_the_screen(window, user, fields):
    def on_screen():
        QApplication.processEvents()
        kinds = (QLabel, QLineEdit, QAbstractButton)
        return " ".join(w.text() for k in kinds for w in window.findChildren(k) if w.isVisible())

    own = {"own_charges": [*rows_of({"unit_rate": "0.111"}).values()]}
    details = with_margin(priced(all_in=True).quote.details, "kwh", Decimal("0.222"))
    window.open_quote(replace(priced(BOILER | own).quote, details=details))
    pages = window.quote_page.price.bill.pages
    page, secrets = pages.turn_to("Margin"), ("0.111", "0.222", "84,325")
    assert all(secret in on_screen() for secret in secrets)
    user.do("Hide my margin")
    assert not page.isVisible()
    pages.turn_to("Notes")
    user.do("Before sending")
    assert [secret for secret in secrets if secret in on_screen()] == []
    assert not window.action("Match a price").isEnabled()
    user.fill(name="Typed while hidden")
    user.do("Hide my margin")
    assert margins(window.session) == [22_200]
    assert all(secret in on_screen() for secret in secrets)


@pytest.mark.parametrize(
    ("target", "amount", "cents"), [("cost", "654,325.34", "0.7"), ("saving", "10000", "0.1")]
)
def test_match_a_price_sets_the_margin(session, user, qtbot, fields, target, amount, cents):
    def match(dialog):
        user.fill(dialog.form, target=target, amount=amount)
        dialog.accept()
        qtbot.waitUntil(lambda: not dialog.isVisible(), timeout=60_000)

    user.do("Match a price", match)
    assert fields.margin.line.text() == cents


def test_a_match_at_a_loss_is_shown_before_it_is_taken(session, user, qtbot):
    def match(dialog):
        user.fill(dialog.form, amount=500_000)
        dialog.accept()
        qtbot.waitUntil(lambda: "you make a loss" in dialog.answer.text(), timeout=60_000)
        assert dialog.isVisible()
        dialog.reject()

    user.do("Match a price", match)
    assert not session.is_modified


def test_supply_prices_are_typed_for_each_fuel_and_option(window, user, fields):
    def type_prices(dialog):
        gas, power = dialog.boxes["gas"], dialog.boxes["electricity"]
        user.fill(gas[0], standing=100, unit_rate="five")
        dialog.accept()
        assert gas[0].editors["unit_rate"].box.property("mark") == "error"
        user.fill(gas[0], unit_rate=5)
        user.fill(gas[2], unit_rate=4)
        user.fill(power[0], unit_rate=20, night_rate=10)
        dialog.accept()

    window.open_quote(priced(BOILER, MILL).quote)
    user.do("Compare 12, 24 and 36 months")
    user.do("Supply prices", type_prices)
    rates = [
        [[own.rate for own in bill.supply.rates] for bill in option.bills]
        for option in window.session.priced.options
    ]
    assert rates == [[[5, 100], [20, 10]], [[5, 100], [20, 10]], [[4, 100], [20, 10]]]
    assert fields.price_list.currentText() == "Typed prices"
    before = window.session.quote.details
    user.do("Supply prices", lambda dialog: dialog.accept())
    assert window.session.quote.details == before


def test_hidden_notes_stay_off_the_screen_and_in_the_quote(window, user):
    def rename(dialog):
        assert [box.toPlainText() for box in dialog.findChildren(QPlainTextEdit)] == [""]
        user.fill(dialog.form, customer="Acme")
        dialog.accept()

    window.open_quote(offer(START, internal_notes="Can drop to 0.3").quote)
    user.do("Hide my margin")
    user.do("Term, tax and notes", rename)
    details = window.session.quote.details
    assert (details.customer, details.internal_notes) == ("Acme", "Can drop to 0.3")


def test_no_price_list_is_previewed_while_the_margin_is_hidden(window, user, tmp_path):
    path = tmp_path / "list.csv"
    path.write_text("Fuel,Term (months),Unit rate (c/kWh)\nGas,12,5\n")
    user.do("Hide my margin")
    user.drop(path)
    assert "Ctrl+H" in user.read[-1]


def test_night_rates_typed_before_a_site_has_a_price_take_its_countrys_hours(window, user):
    def type_prices(dialog):
        user.fill(dialog.boxes["electricity"][0], unit_rate=20, night_rate=10)
        dialog.accept()

    now = [*rows_of({"unit_rate": "22"}).values()]
    window.open_quote(priced({"operator": "gb_electricity", "present_charges": now}).quote)
    present = window.quote_page.tabs.form.rates.present.boxes
    user.do("Supply prices", type_prices)
    (typed,) = typed_rates(window.session.quote.details, "electricity")
    assert (typed["night_start"], typed["night_end"]) == ("00:00", "07:00")
    assert present.editors["night_end"].line.placeholderText() == "07:00"


def test_the_totals_of_five_options_are_all_in_view(session, user):
    user.window.resize(1366, 740)
    for _ in range(3):
        user.do("Add an option", lambda dialog: dialog.accept())
    page = user.open("Totals in full")
    QApplication.processEvents()
    assert [view.table.horizontalScrollBar().maximum() for view in page.views] == [0, 0]


def test_enclosed_savings_name_their_option(session, user):
    session.show_option(1)
    user.do("Put savings in the workbook and PDF")
    (section,) = user.window.sections_of(session.priced)
    assert "“24 months”" in section.notes[0]


def test_the_details_offer_no_length_that_the_options_overrule(session, user):
    def look(dialog):
        assert not dialog.form.editors["months"].isEnabled()
        dialog.accept()

    user.do("Term, tax and notes", look)
    assert not session.is_modified


def test_a_saved_british_offer_opens_folded_with_its_tables_in_brief(window):
    window.open_quote(three_options().pinned(), option=2)
    assert not window.quote_page.tabs.form.worked_out_line.isChecked()
    basis = window.quote_page.price.bill.pages.turn_to("Notes").basis.text()
    assert basis.count("2026/27 to 2029/30") == 3
