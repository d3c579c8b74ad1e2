"""Savings and comparisons stay with their quote."""

from threading import Event

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from desktop.features.savings.state import SavingsState
from desktop.sites.comparison.page import ComparisonPage
from tariffs.analysis.savings import Assumptions, advising
from tariffs.catalogue.store import save_table
from tariffs.library.store import Library
from tests.catalogue.tables import gas_table
from tests.desktop.features.library.test_library import KEEP, browse, listed, open_first, sheet
from tests.library.quotes import BOILER, FARM, priced

INCLUDE = "Put savings in the workbook and PDF"


def sections(window):
    found = window.sections_of(window.session.priced)
    return [(s.title, [[*row] for row in (*s.rows, *s.totals)], [*s.notes]) for s in found]


def enclose_both(user):
    user.window.open_quote(priced(BOILER, FARM).quote, modified=True)
    user.do(INCLUDE)
    user.do("Compare")
    sheet(user.window, ComparisonPage).in_workbook.click()
    sheet(user.window, ComparisonPage).close()


def test_a_sent_quote_comes_back_with_the_same_enclosures(window, user, tmp_path):
    enclose_both(user)
    state = SavingsState.of(window.session)
    state.assume(Assumptions(trim_percent=20))
    sent = sections(window)
    assert [title for title, *_ in sent] == ["Ways to pay less", "Alternatives for Boiler"]
    user.do("Save to Excel", file=tmp_path / "q.xlsx")
    user.do("Mark as sent")
    user.do("New quote")
    assert sections(window) == []
    state.assume(Assumptions(trim_percent=1))
    save_table(gas_table())
    for reopen in (lambda: open_first(user), lambda: user.do("Open", file=tmp_path / "q.xlsx")):
        reopen()
        window.session.reload_catalogue()
        assert sections(window) == sent
        assert window.action(INCLUDE).isChecked()
    user.do("New quote")
    assert state.assumptions.trim_percent == 1
    assert listed(earlier=True) == [("Q-0001", "sent")]


def test_changing_what_was_sent_makes_a_revision(window, user):
    enclose_both(user)
    user.do("Mark as sent")
    user.do(INCLUDE)
    browse(user)
    assert listed() == [("Q-0001 rev 2", "draft"), ("Q-0001", "sent")]
    rows = Library().search("", window.session.priced.conditions.day)
    assert [bool(Library().enclosures(row.id).savings) for row in rows] == [False, True]


def test_a_comparison_that_is_no_longer_true_is_not_kept(window, user):
    enclose_both(user)
    user.fill(aq_mwh=9000)
    user.do("New quote", KEEP)
    open_first(user)
    assert [title for title, *_ in sections(window)] == ["Ways to pay less"]


def test_cancel_stops_the_savings_and_writes_no_file(window, user, monkeypatch):
    began, cancelled, advised, advise = Event(), Event(), [], advising.advise_site

    def slowly(subject, assumptions):
        began.set()
        cancelled.wait(60)
        advised.append(subject)
        return advise(subject, assumptions)

    def cancel():
        if began.is_set() and (waiting := QApplication.activeModalWidget()):
            waiting.reject()
            cancelled.set()

    window.open_quote(priced(BOILER, FARM).quote)
    user.do(INCLUDE)
    monkeypatch.setattr(advising, "advise_site", slowly)
    timer = QTimer(window, interval=5, timeout=cancel)
    timer.start()
    user.do("Save to Excel")
    timer.stop()
    assert len(advised) == 1
    assert user.suggested == [], "a file was asked for"
