"""The contract's start and length, across the top of the quote."""

from datetime import date

import pytest
from PySide6.QtCore import QDate, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QCalendarWidget


@pytest.fixture
def bar(window, user):
    user.fill(aq_mwh=10000, mdq_mwh=54.79)
    return window.quote_page.bar


def term(window):
    found = window.session.quote.details.term
    return found and (found.start, found.months)


def test_a_typed_start_is_priced_at_once_and_undone_as_one_step(bar, window, user):
    user.type(bar.start.line, "1 Oct 2012")
    assert term(window) == (date(2012, 10, 1), 12)
    assert bar.length.currentText() == "12 months"
    assert user.total == "€84,325.34 over the term"
    user.do("Undo")
    assert (term(window), bar.start.line.text(), bar.length.currentText()) == (None, "", "No term")


def test_the_calendar_sets_the_start(bar, window):
    bar.start.calendar.trigger()
    calendar = bar.findChild(QCalendarWidget)
    calendar.setSelectedDate(QDate(2012, 10, 1))
    for key in (Qt.Key.Key_Down, Qt.Key.Key_Return):
        QTest.keyClick(calendar.focusProxy(), key)
    assert (term(window), bar.start.line.text()) == ((date(2012, 10, 8), 12), "8 Oct 2012")
    assert not calendar.isVisible()


def test_a_length_alone_starts_next_month(bar, window):
    bar.length.setCurrentText("24 months")
    start, months = term(window)
    assert (start.day, months) == (1, 24)
    assert 0 < (start - date.today()).days <= 31


def test_a_start_that_is_no_date_is_marked_and_then_put_back(bar, window, user):
    user.type(bar.start.line, "1 Oct 2012")
    QTest.keyClicks(bar.start.line, "x")
    assert bar.start.line.property("mark") == "error"
    QTest.keyClick(bar.start.line, Qt.Key.Key_Return)
    assert (term(window), bar.start.line.text()) == ((date(2012, 10, 1), 12), "1 Oct 2012")
    assert "The start is as it was" in window.places.status.text()
