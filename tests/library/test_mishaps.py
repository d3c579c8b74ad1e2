"""Crashes, full disks, locks and second windows, all on real files."""

import os
import sqlite3
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

import pytest

from tariffs.library import database
from tariffs.library.backups import back_up, repair, restore
from tariffs.library.database import LibraryError
from tariffs.library.store import Library
from tests.library.quotes import TODAY, priced


@pytest.mark.skipif(sys.platform != "linux", reason="slow without fork; run the script itself")
def test_a_short_run_of_kills_loses_nothing():
    # In a process of its own: forking one that has Qt's threads is not safe.
    command = [sys.executable, "-m", "tests.library.killing", "120"]
    done = subprocess.run(command, cwd=Path(__file__).parents[2], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    rows = [[*map(int, line.split()[1:])] for line in done.stdout.splitlines()[1:-1]]
    kills, _, half_written = map(sum, zip(*rows, strict=True))
    # Otherwise the kills missed the moments that matter.
    assert kills == 120 and half_written > 0


def test_a_full_disk_is_told_and_loses_nothing(library, monkeypatch):
    ticket = library.save(priced(message="before"))
    large = priced(message="after", seller={"logo_png": os.urandom(50_000).hex()})
    connect = sqlite3.connect

    def on_a_full_disk(*arguments, **options):
        db = connect(*arguments, **options)
        db.execute("PRAGMA max_page_count = 1")  # SQLite keeps the pages it has, and adds none.
        return db

    with monkeypatch.context() as patch:
        patch.setattr(sqlite3, "connect", on_a_full_disk)
        with pytest.raises(LibraryError, match=r"is full\. Free some space"):
            library.save(large, ticket)
    assert library.load(ticket.id)[1].details.message == "before"
    assert library.save(large, ticket).reference == "Q-0001"


def test_a_write_that_the_system_refuses_half_way_loses_nothing(library):
    resource = pytest.importorskip("resource")
    ticket = library.save(priced(message="before"))
    large = priced(seller={"logo_png": os.urandom(900_000).hex()})
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (500_000, limits[1]))
    try:
        with pytest.raises(LibraryError, match="full"):
            library.save(large, ticket)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert library.load(ticket.id)[1].details.message == "before"


def test_a_locked_library_is_told_and_never_taken_for_damaged(library, tmp_path):
    ticket = library.save(priced(message="before"))
    back_up(library.path, copy := tmp_path / "copy.sqlite")
    with closing(sqlite3.connect(library.path)) as other:
        other.execute("BEGIN EXCLUSIVE")
        for attempt in (
            lambda: library.save(priced(), ticket),
            lambda: library.search("", TODAY),
            lambda: back_up(library.path, copy),
            lambda: restore(library.path, copy),
            lambda: repair(library.path),
        ):
            with pytest.raises(LibraryError, match="locked by another program"):
                attempt()
    assert library.load(ticket.id)[1].details.message == "before"
    assert [path.name for path in library.path.parent.glob("*.sqlite*")] == ["library.sqlite"]


def test_a_folder_that_cannot_be_made_is_told(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(LibraryError, match="cannot be opened for writing"):
        Library(tmp_path / "file" / "library.sqlite").save(priced())


def test_windows_that_save_at_once_never_share_a_number(library, monkeypatch):
    monkeypatch.setattr(database, "WAIT_S", 30)
    quote = priced()
    with ThreadPoolExecutor(4) as windows:
        numbers = list(windows.map(lambda _: Library().save(quote).number, range(20)))
    assert sorted(numbers) == [f"Q-{n:04}" for n in range(1, 21)]
