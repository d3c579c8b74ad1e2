"""Gathering all that can still be read in a damaged library."""

import sqlite3
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from tariffs.library.database import DamagedLibraryError, connected, in_memory, version_of
from tariffs.library.numbering import count_up_to
from tariffs.library.packing import unpacked
from tariffs.library.schema import table_names, upgrade
from tariffs.library.store import SUPERSEDE

# A damaged table is given up once so many rows in a run cannot be read.
_MOST_MISSES = 5000
# The column of each table that has a checksum.
_PACKED = {"contents": 1, "originals": 1, "price_lists": 3}
_DROP_HALVES = """
    DELETE FROM revisions WHERE id NOT IN (SELECT id FROM contents);
    DELETE FROM contents WHERE id NOT IN (SELECT id FROM revisions);"""


def salvage(source: Path, into: sqlite3.Connection) -> None:
    """Add the sound rows of every table in `source`. Rows that `into` already has stay."""
    with in_memory() as sound:
        _read_sound(source, sound)
        upgrade(sound)
        upgrade(into)
        for table in table_names(sound):
            for row in sound.execute(f"SELECT * FROM {table}"):
                _add(into, table, row)
    into.executescript(_DROP_HALVES)
    into.execute("DELETE FROM originals WHERE id NOT IN (SELECT id FROM revisions)")
    into.execute(SUPERSEDE)


def salvage_counters(source: Path, into: sqlite3.Connection) -> None:
    """Keep used every number that `source` gave out."""
    if source.is_file():
        with suppress(DamagedLibraryError), connected(source) as db:
            for row in _rows(db, "counters") if _begin_reading(db, source) else ():
                _add(into, "counters", row)


def _read_sound(source: Path, sound: sqlite3.Connection) -> None:
    """In the source's own version of the format, so that the usual upgrade applies."""
    if not source.is_file():
        return
    with suppress(DamagedLibraryError), connected(source) as db:
        upgrade(sound, to=_begin_reading(db, source))
        for table in table_names(sound):
            for row in _rows(db, table):
                if table not in _PACKED or unpacked(row[_PACKED[table]]):
                    _add(sound, table, row)
    if table_names(sound):
        sound.executescript(_DROP_HALVES)


def _begin_reading(db: sqlite3.Connection, path: Path) -> int:
    db.execute("PRAGMA writable_schema = ON")  # Lets a file that was cut short be read.
    db.execute("BEGIN")
    return version_of(db, path)


def _rows(db: sqlite3.Connection, table: str) -> Iterator[tuple[Any, ...]]:
    """One by one, so that a damaged page hides only its own."""
    query = f"SELECT rowid, * FROM {table} WHERE rowid > ? ORDER BY rowid LIMIT 1"
    last, misses = 0, 0
    while misses < _MOST_MISSES:
        try:
            row = db.execute(query, (last,)).fetchone()
        except sqlite3.DatabaseError:
            last, misses = last + 1, misses + 1
            continue
        if row is None:
            return
        last, misses = max(row[0], last + 1), 0
        yield row[1:]


def _add(db: sqlite3.Connection, table: str, row: tuple[Any, ...]) -> None:
    if table != "counters":
        db.execute(f"INSERT OR IGNORE INTO {table} VALUES ({', '.join('?' * len(row))})", row)
    elif isinstance(row[0], str) and isinstance(row[1], int):
        count_up_to(db, *row)
