"""Upgrading the library's format."""

import shutil
import sqlite3
from contextlib import closing
from datetime import date
from pathlib import Path

import pytest

from tariffs.library import schema
from tariffs.library.backups import back_up, copy_daily, repair, restore
from tariffs.library.database import daily_copy_path, transaction
from tests.library.quotes import TODAY, priced

SAMPLES = Path(__file__).parents[1] / "samples"
VERSIONS = range(1, schema.newest_version() + 1)
REFERENCES = ["Q-0001", "Q-0001 rev 2"]


def sample(version, to):
    """Each version's sample holds at least Q-0001 and its second revision."""
    to.parent.mkdir(exist_ok=True)
    return Path(shutil.copy(SAMPLES / f"library-v{version}.sqlite", to))


def layout(path):
    with closing(sqlite3.connect(path)) as db:
        tables = {
            name: db.execute(f"PRAGMA table_info({name})").fetchall()
            for name in schema.table_names(db)
        }
        return db.execute("PRAGMA user_version").fetchone(), tables


def references(library):
    rows = library.search("", TODAY, number="Q-0001", earlier=True)
    return sorted(library.load(row.id)[1].details.number for row in rows)


@pytest.mark.parametrize("version", VERSIONS)
@pytest.mark.parametrize("way", ["open", "restore", "repair"])
def test_every_version_becomes_the_newest(library, tmp_path, version, way):
    assert layout(sample(version, tmp_path / "old.sqlite"))[0] == (version,)
    if way == "open":
        sample(version, library.path)
    elif way == "restore":
        restore(library.path, tmp_path / "old.sqlite")
    else:
        sample(version, daily_copy_path(library.path))
        repair(library.path)
    assert references(library) == REFERENCES
    with transaction(fresh := tmp_path / "fresh.sqlite", write=False):
        pass
    assert layout(library.path) == layout(fresh)


def test_revisions_from_before_they_were_counted_stay_used(library):
    sample(1, library.path)
    customer = library.search("", TODAY)[0].customer
    library.path.write_bytes(b"ruined" * 999)
    repair(library.path)
    assert library.save(priced(number="Q-0001 rev 2", customer=customer)).revision == 3


def test_an_upgrade_that_fails_changes_nothing(library, monkeypatch):
    before = sample(1, library.path).read_bytes()
    monkeypatch.setattr(schema, "STEPS", [*schema.STEPS, ["DROP TABLE contents", lambda _: 1 / 0]])
    with pytest.raises(ZeroDivisionError):
        library.search("", TODAY)
    assert library.path.read_bytes() == before


@pytest.mark.parametrize("way", ["restore", "repair"])
def test_a_later_table_is_backed_up_and_repaired_with_the_rest(library, tmp_path, monkeypatch, way):
    step = ["CREATE TABLE later (name TEXT PRIMARY KEY)"]
    monkeypatch.setattr(schema, "STEPS", [*schema.STEPS, step])
    with transaction(library.path, write=True) as db:
        db.execute("INSERT INTO later VALUES ('kept')")
    copy_daily(library.path, date.today())
    back_up(library.path, target := tmp_path / "copy.sqlite")
    library.path.write_bytes(b"ruined" * 999)
    restore(library.path, target) if way == "restore" else repair(library.path)
    with transaction(library.path, write=False) as db:
        assert db.execute("SELECT * FROM later").fetchall() == [("kept",)]
