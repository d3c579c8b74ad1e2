"""Backing up, restoring and repairing the library. None of them removes a file."""

import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import closing, suppress
from datetime import date, datetime
from itertools import count
from pathlib import Path
from typing import Any, NamedTuple

from tariffs.errors import InputError
from tariffs.files.saving import save_bytes, temporary_beside
from tariffs.library import backup_extras
from tariffs.library.database import (
    DamagedLibraryError,
    LibraryError,
    connected,
    daily_copy_path,
    is_library,
    transaction,
)
from tariffs.library.numbering import count_up_to, count_up_to_noted
from tariffs.library.store import SUPERSEDE, unpacked

# A damaged table is given up once so many rows in a run cannot be read.
_MOST_MISSES = 5000


class Restored(NamedTuple):
    """`kept` is where the library went that was there before. The rest tell of tariff tables."""

    revisions: int
    kept: Path
    tables_added: int = 0
    tables_left_out: Sequence[str] = ()


def back_up(library: Path, target: Path) -> None:
    """One file with every quote, the seller and the user's tables. A damaged library is refused."""
    if target.resolve() == library.resolve():
        raise InputError("That is the library itself. Choose another folder or name.")
    with transaction(library, write=False):
        pass  # Makes an empty library if there is none.
    with closing(sqlite3.connect(":memory:")) as copy:
        _read_into(copy, library)
        backup_extras.pack(copy)
        content = copy.serialize()
    save_bytes(target, content)


def copy_daily(library: Path, today: date) -> None:
    """Keep a copy, at most a day older than the last day's work, for `repair` to draw on."""
    copy = daily_copy_path(library)
    if not copy.is_file() or date.fromtimestamp(copy.stat().st_mtime) != today:
        back_up(library, copy)


def restore(library: Path, source: Path) -> Restored:
    """Put a back-up in the library's place. Numbers given out since then stay used."""
    if not source.is_file() or source.resolve() == library.resolve():
        raise InputError(f"“{source.name}” is not a back-up. Choose a file that Back up made.")
    with closing(sqlite3.connect(":memory:")) as copy:
        try:
            _read_into(copy, source)
        except DamagedLibraryError:
            raise InputError(
                f"“{source.name}” is not a back-up of a library, or it is damaged. Your library "
                "is unchanged. Choose another back-up."
            ) from None
        packed = backup_extras.unpack(copy, source.name)
        with copy:
            count_up_to_noted(copy, library)
            for prefix, last in _readable(library, "counters"):
                count_up_to(copy, prefix, last)
        kept = _free_name(library, "before restoring")
        try:
            back_up(library, kept)
        except DamagedLibraryError:
            kept = _set_aside(library)
        with connected(library) as db:
            # A copy would wait for ever on a lock; this gives up with a message.
            db.executescript("BEGIN EXCLUSIVE; ROLLBACK")
            copy.backup(db)
        revisions = copy.execute("SELECT count(*) FROM revisions").fetchone()[0]
    return Restored(revisions, kept, *backup_extras.put_back(packed))


def repair(library: Path) -> Restored:
    """Make a new library from all that can be read in the damaged one and its daily copy."""
    mended = temporary_beside(library)
    try:
        with transaction(mended, write=True) as db:
            for source in (library, daily_copy_path(library)):
                _salvage(source, db)
            count_up_to_noted(db, library)
            db.execute(SUPERSEDE)
            revisions = db.execute("SELECT count(*) FROM revisions").fetchone()[0]
        kept = _set_aside(library)
        _move(mended, library)
    finally:
        mended.unlink(missing_ok=True)
    return Restored(revisions, kept)


def _salvage(source: Path, db: sqlite3.Connection) -> None:
    contents = {row[0]: row for row in _readable(source, "contents") if unpacked(row[1])}
    for row in _readable(source, "revisions"):
        insert = f"INSERT OR IGNORE INTO revisions VALUES ({', '.join('?' * len(row))})"
        if row[0] in contents and db.execute(insert, row).rowcount:
            db.execute("INSERT INTO contents VALUES (?, ?, ?)", contents[row[0]])
    for prefix, last in _readable(source, "counters"):
        count_up_to(db, prefix, last)


def _readable(path: Path, table: str) -> Iterator[tuple[Any, ...]]:
    """Row by row, so that a damaged page hides only its own."""
    if not path.is_file():
        return
    with suppress(DamagedLibraryError), connected(path) as db:
        db.execute("PRAGMA writable_schema = ON")  # Lets a file that was cut short be read.
        db.execute("BEGIN")
        if not is_library(db, path):
            return
        last, misses = 0, 0
        while misses < _MOST_MISSES:
            try:
                query = f"SELECT rowid, * FROM {table} WHERE rowid > ? ORDER BY rowid LIMIT 1"
                row = db.execute(query, (last,)).fetchone()
            except sqlite3.DatabaseError:
                last, misses = last + 1, misses + 1
                continue
            if row is None:
                return
            last, misses = max(row[0], last + 1), 0
            yield row[1:]


def _read_into(copy: sqlite3.Connection, path: Path) -> None:
    """Copy a library and check the copy, so that other windows wait only for the copying."""
    with connected(path) as db:
        db.execute("BEGIN")
        if not is_library(db, path):
            raise DamagedLibraryError.about(path)
        db.backup(copy)
        db.execute("COMMIT")
        whole = copy.execute("PRAGMA integrity_check(1)").fetchone()[0] == "ok"
        contents = "SELECT quote FROM revisions LEFT JOIN contents USING (id)"
        if not (whole and all(unpacked(quote) for (quote,) in copy.execute(contents))):
            raise DamagedLibraryError.about(path)


def _set_aside(library: Path) -> Path:
    kept = _free_name(library, "damaged")
    for ending in ("", "-journal"):
        if (path := library.with_name(library.name + ending)).exists():
            _move(path, kept.with_name(kept.name + ending))
    return kept


def _move(path: Path, target: Path) -> None:
    try:
        path.replace(target)
    except OSError as error:
        raise LibraryError(
            f"“{path.name}” could not be moved ({error.strerror}). Close Gridquote's other "
            "windows and any program that has it open, then try again."
        ) from error


def _free_name(library: Path, reason: str) -> Path:
    stem = f"library {reason} {datetime.now():%Y-%m-%d}"
    names = (library.with_name(f"{stem}{f' ({n})' * (n > 1)}.sqlite") for n in count(1))
    return next(path for path in names if not path.exists())
