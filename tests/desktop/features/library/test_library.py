import json
import sqlite3
import subprocess
import sys
import threading
import zipfile
from contextlib import closing
from dataclasses import replace
from datetime import date, timedelta
from pathlib import Path

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel, QPushButton

from desktop.features.library import autosave
from desktop.features.library.browser import Browser
from desktop.features.library.controller import Controller
from desktop.shell import session
from desktop.sites.comparison.page import ComparisonPage
from desktop.window import MainWindow
from tariffs.catalogue import load_catalogue
from tariffs.catalogue.store import save_table
from tariffs.cli import main
from tariffs.documents.workbook import save_workbook
from tariffs.library import database
from tariffs.library.backups import back_up
from tariffs.library.store import Library
from tariffs.quotes.priced import PricedQuote
from tariffs.quotes.quote import Quote, SiteEntry
from tests.desktop.user import ENTER
from tests.library.quotes import BOILER, FARM, HOSTILE_NAMES, TODAY, priced

KEEP = "Keep only the draft"


@pytest.fixture(autouse=True)
def impatient(monkeypatch):
    monkeypatch.setattr(autosave, "PAUSE_MS", 30)
    monkeypatch.setattr(database, "WAIT_S", 60)


def listed(**filters):
    return [(row.reference, row.status) for row in Library().search("", TODAY, **filters)]


def stored(reference):
    rows = Library().search("", TODAY, earlier=True)
    return Library().load(next(row.id for row in rows if row.reference == reference))[1]


def banners(owner):
    return " ".join(b.findChild(QLabel).text() for b in owner.banners.shown.values())


def press(owner, text):
    QApplication.processEvents()
    (button,) = [b for b in owner.findChildren(QPushButton) if b.text() == text and b.isVisible()]
    button.click()


def number(window):
    return window.session.quote.details.number


def sheet(window, kind):
    return [each for each in window.findChildren(kind) if each.isVisible()][-1]


def browse(user):
    user.do("Library")
    return sheet(user.window, Browser)


def open_first(user, *answers):
    dialog = browse(user)
    user.answers += answers
    dialog.buttons["Open"].click()


def type_boiler(user):
    user.type(user.window.quote_page.bar.customer, "Acme")
    user.fill(aq_mwh=10000, mdq_mwh=54.79)


def set_notes(user, notes):
    def answer(dialog):
        user.type(dialog.form.editors["internal_notes"].box, notes)
        dialog.accept()

    user.do("Term, tax and notes", answer)


def test_a_draft_saves_itself_without_touching_the_typing(window, user, qtbot, monkeypatch):
    threads, save = set(), Library.save
    monkeypatch.setattr(Library, "save", lambda *a: threads.add(threading.get_ident()) or save(*a))
    user.fill(aq_mwh=10000, mdq_mwh="54.")
    qtbot.waitUntil(
        lambda: window.quote_page.bar.state.text() == "Q-0001  ·  Draft  ·  Saved", timeout=60_000
    )
    QTest.keyClicks(window.quote_page.tabs.form.editors["mdq_mwh"].box, "79")
    assert user.total == "€84,325.34 a year"
    qtbot.waitUntil(lambda: stored("Q-0001").sites[0].fields["mdq_mwh"] == "54.79", timeout=60_000)
    user.do("Undo")
    assert (number(window), listed()) == ("Q-0001", [("Q-0001", "draft")])
    assert threading.get_ident() not in threads


def test_looking_at_the_example_stores_nothing(window, user, home):
    user.do("Open the example quote")
    user.do("New quote")
    assert not (home / "library.sqlite").exists()


def test_a_draft_comes_back_after_a_crash(user, qtbot):
    crash = (
        "import os; from PySide6.QtWidgets import QApplication; from PySide6.QtTest import QTest\n"
        "from desktop.window import MainWindow\n"
        "app = QApplication([]); window = MainWindow()\n"
        "QTest.keyClicks(window.quote_page.bar.customer, 'Acme')\n"
        "while not window.session.quote.details.number: QTest.qWait(20)\n"
        "os._exit(9)"
    )
    done = subprocess.run([sys.executable, "-c", crash], cwd=Path(__file__).parents[4], timeout=60)
    assert done.returncode == 9
    for expected in ("Acme", ""):
        window = MainWindow()
        window.started.emit()
        assert window.quote_page.bar.customer.text() == expected
        assert ("did not close properly" in banners(window)) == bool(expected)
        window.close()
        window.deleteLater()


def test_a_workbook_has_its_number_and_no_internal_notes(window, user, tmp_path):
    type_boiler(user)
    set_notes(user, "thin margin")
    user.do("Save to Excel", file=tmp_path / "q.xlsx")
    assert user.suggested[0].endswith("Quote Q-0001 Acme.xlsx")
    with zipfile.ZipFile(tmp_path / "q.xlsx") as archive:
        assert not any(b"thin margin" in archive.read(name) for name in archive.namelist())
    user.do("New quote")
    user.do("Open", file=tmp_path / "q.xlsx")
    assert "prices as quoted on" in banners(window)
    assert window.session.quote.details.internal_notes == "thin margin"
    user.do("Mark as sent")
    assert listed(earlier=True) == [("Q-0001", "sent")]


def test_editing_a_sent_quote_makes_a_revision_dated_today(window, user, qtbot, tmp_path):
    Library().send(priced(customer="Acme"))
    open_first(user)
    set_notes(user, "phoned")
    user.do("Save to Excel", file=tmp_path / "same.xlsx")
    assert (listed(), stored("Q-0001").details.internal_notes) == ([("Q-0001", "sent")], "phoned")
    user.fill(aq_mwh=11000)
    qtbot.waitUntil(lambda: number(window) == "Q-0001 rev 2", timeout=60_000)
    assert "Q-0001 stays as it was sent" in banners(window)
    assert (window.session.priced.conditions.day, stored("Q-0001").details.date) == (
        date.today(),
        TODAY,
    )
    user.do("Compare revisions")
    assert "€1,678.07 more" in sheet(window, ComparisonPage).view.headline.text()


def test_the_next_revision_never_overwrites_the_sent_workbook(window, user, tmp_path):
    type_boiler(user)
    user.do("Save to Excel", file=tmp_path / "first.xlsx")
    sent = (tmp_path / "first.xlsx").read_bytes()
    user.do("Mark as sent")
    user.fill(aq_mwh=11000)
    user.do("Save to Excel", file=tmp_path / "second.xlsx")
    assert user.suggested[-1].endswith("Quote Q-0001 rev 2 Acme.xlsx")
    assert (tmp_path / "first.xlsx").read_bytes() == sent


def test_dates_that_the_user_chose_outlast_saving_and_editing(window, user, tmp_path):
    window.open_quote(priced(date="2020-05-01", valid_until="2020-06-01").quote)
    for mwh in (11000, 12000):
        user.do("Save to Excel as", file=tmp_path / "q.xlsx")
        user.fill(aq_mwh=mwh)
    window.findChild(Controller).keep()
    details = stored("Q-0001").details
    assert (details.date, details.valid_until) == (date(2020, 5, 1), date(2020, 6, 1))


def test_a_new_table_moves_a_sent_quote_only_when_it_is_repriced(window, user, qtbot):
    type_boiler(user)
    user.do("Mark as sent")
    year = {"valid_from": date(2013, 10, 1), "valid_to": date(2199, 1, 1), "examples": ()}
    older = load_catalogue().get("bgn", "2007/08")
    save_table(older.model_copy(update={"tariff": "New", "origin": "entered", **year}))
    window.session.reload_catalogue()
    assert user.total == "€84,325.34 a year"
    user.do("Reprice on current tables")
    dialog = sheet(window, ComparisonPage)
    assert [row[1] for row in dialog.view.comparison.sections[1].rows] == ["2012/13, now New"] * 2
    press(dialog, "&Use the new prices")
    assert user.total == "€73,347.54 a year"
    qtbot.waitUntil(lambda: number(window) == "Q-0001 rev 2", timeout=60_000)
    assert [row.net_text for row in Library().search("", TODAY)] == ["€73,347.54", "€84,325.34"]


def test_a_workbook_whose_prices_differ_from_todays_says_so(
    window, user, tmp_path, monkeypatch, capsys
):
    first = priced(customer="Acme", number="Q-0042")
    cheaper = priced(BOILER | {"aq_mwh": 9000}).frozen().saved
    older_release = replace(first.frozen(), saved=cheaper)
    with monkeypatch.context() as patch:
        patch.setattr(PricedQuote, "frozen", lambda _: older_release)
        save_workbook(first, tmp_path / "old.xlsx")
    assert main(["price", str(tmp_path / "old.xlsx")]) == 0
    assert "€1,678.06 more than “As quoted”" in capsys.readouterr().err
    user.do("Open", file=tmp_path / "old.xlsx")
    assert "Today's calculation differs from the prices quoted" in banners(window)
    press(window.banners, "Prices as quoted…")
    dialog = sheet(window, ComparisonPage)
    assert str(dialog.view.comparison.sections[0].totals[0][-1]) == "€82,647.28"
    dialog.close()
    user.do("Save to Excel", "Use today's prices", file=tmp_path / "new.xlsx")
    assert number(window) == "Q-0042 rev 2"


def test_a_colleagues_number_is_never_reused_for_other_prices(window, user, qtbot, tmp_path):
    Library().send(priced(customer="Ours"))
    for customer, given, expected in (("A", "JS-9", "JS-9 rev 2"), ("B", "Q-0001", "Q-0002")):
        save_workbook(priced(customer=customer, number=given), tmp_path / "theirs.xlsx")
        window.session.mark_saved()
        user.do("Open", file=tmp_path / "theirs.xlsx")
        user.fill(aq_mwh=11000)
        qtbot.waitUntil(
            lambda expected=expected: f"is now {expected}" in banners(window), timeout=60_000
        )
        assert number(window) == expected


def test_search_status_duplicate_delete_and_undo(window, user, qtbot):
    Library().save(priced(FARM, customer="Ngata Farms"))
    Library().save(priced(customer="Café Rua"))
    dialog = browse(user)
    QTest.keyClicks(dialog.search, "cafe")
    qtbot.waitUntil(
        lambda: [row.customer for row in dialog.model.rows] == ["Café Rua"], timeout=60_000
    )
    user.answers.append("Freeze")
    next(action for action in dialog.marks.actions() if action.text() == "Won").trigger()
    dialog.buttons["Delete"].click()
    assert listed() == [("Q-0001", "draft")]
    press(dialog.banners, "Undo")
    assert listed(status="won") == [("Q-0002", "won")]
    dialog.buttons["Duplicate"].click()
    assert (number(window), user.total) == ("Q-0003", "€84,325.34 a year")


def test_the_list_sorts_by_amount_and_shows_names_as_text(window, user):
    for name, mwh in zip(HOSTILE_NAMES, (900, 14000, 100, 5000, 60, 70, 80), strict=True):
        Library().save(priced(BOILER | {"aq_mwh": mwh, "mdq_mwh": mwh / 100}, customer=name))
    dialog = browse(user)
    dialog.table.sortByColumn(6, Qt.SortOrder.DescendingOrder)
    names = [dialog.model.index(row, 1) for row in range(4)]
    assert [name.data() for name in names] == [HOSTILE_NAMES[n] for n in (1, 3, 0, 2)]
    assert "&lt;b&gt;Bold" in names[3].data(Qt.ItemDataRole.ToolTipRole)
    assert dialog.width() <= window.width()
    dialog.customer.setCurrentIndex(dialog.customer.findData(HOSTILE_NAMES[5]))
    dialog.buttons["Open"].click()
    assert window.quote_page.bar.customer.text() == HOSTILE_NAMES[5]


def test_a_locked_library_is_told_and_the_draft_is_saved_later(window, user, qtbot, monkeypatch):
    monkeypatch.setattr(database, "WAIT_S", 0.1)
    Library().save(priced())
    with closing(sqlite3.connect(Library().path)) as other:
        other.execute("BEGIN EXCLUSIVE")
        type_boiler(user)
        qtbot.waitUntil(lambda: "locked by another program" in banners(window), timeout=60_000)
        user.do("New quote", "Cancel")
        assert "kept in your library" not in user.read[-1]
    press(window.banners, "Try again")
    assert (banners(window), stored("Q-0002").details.customer) == ("", "Acme")


def test_a_damaged_library_blocks_no_workbook_and_is_repaired(window, user, home, tmp_path):
    home.mkdir(exist_ok=True)
    Library().path.write_bytes(b"ruin" * 3000)
    type_boiler(user)
    user.do("Save to Excel", "Go on without a number", file=tmp_path / "q.xlsx")
    assert (tmp_path / "q.xlsx").exists()
    assert "is damaged" in banners(window)
    press(window.banners, "Repair")
    assert stored("Q-0001").details.customer == "Acme"
    assert [path.read_bytes() for path in home.glob("*damaged*")] == [b"ruin" * 3000]


def test_two_windows_on_one_draft_lose_nothing(window, user, qtbot):
    Library().save(priced(customer="Acme"))
    open_first(user)
    user.window = second = MainWindow()
    second.show()
    QTest.qWaitForWindowExposed(second)
    open_first(user)
    assert "also open in another window" in banners(second)
    user.fill(window.quote_page.tabs.form, aq_mwh=11000)
    window.findChild(Controller).keep()
    user.fill(second.quote_page.tabs.form, aq_mwh=12000)
    qtbot.waitUntil(lambda: "was changed in another window" in banners(second), timeout=60_000)
    user.answers.append(KEEP)
    second.close()
    second.deleteLater()
    assert [stored(n).sites[0].fields["aq_mwh"] for n in ("Q-0001", "Q-0001 rev 2")] == [
        "11000",
        "12000",
    ]


def test_back_up_and_restore(window, user, tmp_path):
    type_boiler(user)
    dialog = browse(user)
    user.files += [tmp_path / "copy.sqlite"] * 2
    dialog.buttons["Back up"].click()
    dialog.buttons["Delete"].click()
    assert dialog.model.rows == []
    user.answers.append("Restore")
    dialog.buttons["Restore"].click()
    assert [row.customer for row in dialog.model.rows] == ["Acme"]


def test_the_open_draft_outlasts_restoring_an_older_library(window, user, tmp_path):
    back_up(Library().path, tmp_path / "empty.sqlite")
    type_boiler(user)
    dialog = browse(user)
    user.files.append(tmp_path / "empty.sqlite")
    user.answers.append("Restore")
    dialog.buttons["Restore"].click()
    assert [(row.reference, row.customer) for row in dialog.model.rows] == [("Q-0001", "Acme")]


def test_the_seller_is_set_once_and_new_quotes_take_it(window, user, tmp_path):
    picture = QImage(3000, 500, QImage.Format.Format_RGB32)
    picture.fill(0x2F78B7)
    picture.save(str(tmp_path / "logo.jpg"))
    (tmp_path / "no.png").write_text("not a picture", encoding="utf-8")

    def answer(dialog):
        user.fill(dialog.form, company="<b>Us</b>", validity_days=0, EUR=13.5, number_prefix="AM-")
        user.files += [tmp_path / "no.png", tmp_path / "logo.jpg"]
        dialog.logo.choose.click()
        dialog.logo.choose.click()
        dialog.accept()
        assert dialog.isVisible()
        user.fill(dialog.form, validity_days=14)
        dialog.accept()

    user.do("Your company", answer)
    assert "could not be read as a picture" in user.read[0]
    request = tmp_path / "request.json"
    request.write_text(json.dumps({"sites": [BOILER]}), encoding="utf-8")
    for action, file in (("New quote", None), ("Open", request)):
        user.do(action, file=file)
        details = window.session.quote.details
        assert (details.seller.company, details.tax_percent) == ("<b>Us</b>", {"EUR": 13.5})
    user.do("Save to Excel", file=tmp_path / "q.xlsx")
    assert (stored("AM-0001").details.valid_until - date.today()).days == 14
    with zipfile.ZipFile(tmp_path / "q.xlsx") as archive:
        (logo,) = [archive.read(name) for name in archive.namelist() if name.endswith(".png")]
    assert QImage.fromData(logo).size().toTuple() == (600, 100)


def test_a_quote_is_erased_by_its_button_and_not_by_enter(window, user):
    Library().save(priced(customer="Acme"))
    dialog = browse(user)
    dialog.buttons["Delete"].click()
    dialog.status.setCurrentText("Deleted")
    for answer, left in ((ENTER, 1), ("Erase", 0)):
        user.answers.append(answer)
        dialog.buttons["Erase for good"].click()
        assert len(listed(status="deleted")) == left


def turn_the_calendar(monkeypatch, day):
    class Today(date):
        @classmethod
        def today(cls):
            return day

    monkeypatch.setattr(session, "date", Today)


@pytest.mark.parametrize("action", ["Save to Excel", "Mark as sent"])
def test_a_window_left_open_for_days_dates_its_quote_today(
    window, user, monkeypatch, tmp_path, action
):
    type_boiler(user)
    later = window.session.priced.conditions.day + timedelta(40)
    turn_the_calendar(monkeypatch, later)
    user.do(action, file=tmp_path / "q.xlsx" if action == "Save to Excel" else None)
    assert window.session.priced.conditions.day == later
    assert [row.dated for row in Library().search("", later)] == [later.isoformat()]


def test_what_is_with_the_customer_keeps_its_date(window, user, monkeypatch, tmp_path):
    type_boiler(user)
    user.do("Save to Excel", file=tmp_path / "q.xlsx")
    day = window.session.priced.conditions.day
    turn_the_calendar(monkeypatch, day + timedelta(1))
    user.do("Mark as sent")
    assert stored("Q-0001").details.date == day


def test_a_price_that_moves_overnight_is_seen_before_it_is_saved(window, user, monkeypatch):
    turn_the_calendar(monkeypatch, date(2008, 9, 30))
    site = SiteEntry({"operator": "bgn", "aq_mwh": 10000, "mdq_mwh": 54.79})
    window.open_quote(Quote(sites=(site,)))
    turn_the_calendar(monkeypatch, date(2008, 10, 1))
    user.do("Save to Excel")
    assert "Check the new prices" in user.read[-1]
    assert (user.suggested, user.total) == ([], "€84,325.34 a year")
