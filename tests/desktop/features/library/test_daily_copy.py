import os
import time
from datetime import date, timedelta

import pytest

from desktop.features.library import daily_copy
from desktop.features.library.controller import Controller
from tariffs.library.backups import copy_daily
from tariffs.library.database import daily_copy_path
from tariffs.library.store import Library
from tests.desktop.features.library.test_library import banners, browse, press, type_boiler
from tests.library.quotes import priced
from tests.library.test_backups import customers, damage_quote


@pytest.fixture
def copying(window, qtbot):
    """A block that lasts until a daily copy has ended."""
    return lambda: qtbot.waitSignal(window.findChild(Controller).daily_copy.ended, timeout=30_000)


def save(window):
    assert window.findChild(Controller).keep()


def copy_path():
    return daily_copy_path(Library().path)


def age_copy(days):
    os.utime(copy_path(), (time.time() - days * 86_400,) * 2)


def sleep_a_week(monkeypatch):
    class Later(date):
        @classmethod
        def today(cls):
            return date.today() + timedelta(7)

    monkeypatch.setattr(daily_copy, "date", Later)


@pytest.mark.parametrize("saves_again", [True, False])
def test_a_window_left_open_copies_on_each_day(window, user, copying, monkeypatch, saves_again):
    monkeypatch.setattr(daily_copy, "CHECK_MS", 600_000 if saves_again else 20)
    with copying():
        type_boiler(user)
        save(window)
    Library().send(priced(customer="Since"))
    with copying():
        sleep_a_week(monkeypatch)
        if saves_again:
            user.fill(aq_mwh=9000)
            save(window)
    assert customers(Library(copy_path())) == ["Acme", "Since"]


def test_the_list_says_when_the_last_copy_was_made(window, user):
    Library().send(priced())
    assert browse(user).last_copy.text() == "No daily copy yet"
    copy_daily(Library().path, date.today())
    assert "today" in browse(user).last_copy.text()
    age_copy(400)
    assert str((date.today() - timedelta(400)).year) in browse(user).last_copy.text()


def test_a_damaged_quote_is_told_and_repaired_from_the_banner(window, user, copying, qtbot):
    old = Library().send(priced(customer="Old"))
    copy_daily(Library().path, date.today())
    age_copy(3)
    damage_quote(Library(), old.id)
    with copying():
        type_boiler(user)
        save(window)
    qtbot.waitUntil(lambda: "All that is sound is in today's copy" in banners(window))
    assert customers(Library(copy_path())) == ["Acme", "Old"]
    press(window, "Repair")
    assert customers(Library()) == ["Acme", "Old"] and "damaged" not in banners(window)


def test_a_copy_that_cannot_be_written_is_told_and_tried_again(window, user, copying, qtbot):
    Library().send(priced())
    copy_path().mkdir()
    age_copy(3)
    with copying():
        type_boiler(user)
        save(window)
    qtbot.waitUntil(lambda: "daily copy was not made" in banners(window))
    copy_path().rmdir()
    with copying():
        press(window, "Try again")
    qtbot.waitUntil(lambda: "daily copy" not in banners(window))
    assert copy_path().is_file()
