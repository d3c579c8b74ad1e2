"""The library file: its tables, its version, and a plain message for whatever goes wrong.

A connection lasts for one transaction. Any thread and any number of windows can then use the
library, and Windows can move the file whenever nothing is being saved.
"""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from tariffs.errors import InputError
from tariffs.files.loading import check_version

LIBRARY_FORMAT_VERSION = 1
APPLICATION_ID = 0x47724C62
WAIT_S = 4.0
# `contents` is apart from `revisions`, so that a search never reads through meter data.
_TABLES = (
    """CREATE TABLE revisions (
        id TEXT PRIMARY KEY,
        number TEXT NOT NULL,
        revision INTEGER NOT NULL,
        status TEXT NOT NULL,
        deleted INTEGER NOT NULL,
        superseded INTEGER NOT NULL,
        stamp TEXT NOT NULL,
        saved_at TEXT NOT NULL,
        customer TEXT NOT NULL,
        customer_key TEXT NOT NULL,
        dated TEXT NOT NULL,
        valid_until TEXT NOT NULL,
        sites INTEGER NOT NULL,
        totals TEXT NOT NULL,
        words TEXT NOT NULL,
        UNIQUE (number, revision)
    )""",
    "CREATE TABLE contents (id TEXT PRIMARY KEY, quote BLOB NOT NULL, enclosures BLOB)",
    "CREATE TABLE counters (prefix TEXT PRIMARY KEY, last INTEGER NOT NULL)",
    "CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL)",
)


class LibraryError(InputError):
    """The library could not be read or written. What it held is as it was."""


class DamagedLibraryError(LibraryError):
    @staticmethod
    def about(path: Path) -> "DamagedLibraryError":
        return DamagedLibraryError(
            f"“{path.name}” is damaged, and has been left as it is. Repair the library, or restore "
            "a back-up."
        )


def daily_copy_path(library: Path) -> Path:
    return library.with_name(f"{library.stem} daily copy.sqlite")


@contextmanager
def connected(path: Path) -> Iterator[sqlite3.Connection]:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with closing(sqlite3.connect(path, timeout=WAIT_S, isolation_level=None)) as db:
            yield db
    except sqlite3.DatabaseError as error:
        raise _explained(error, path) from error
    except OSError as error:
        raise _unwritable(path, error.strerror) from error


@contextmanager
def transaction(path: Path, *, write: bool) -> Iterator[sqlite3.Connection]:
    """All or nothing; once it ends, what was written is on the disk."""
    with connected(path) as db:
        db.execute("PRAGMA synchronous = EXTRA")
        is_new = not is_library(db, path)
        if is_new and daily_copy_path(path).exists():
            # Starting afresh would reuse numbers, and soon overwrite the copy.
            raise DamagedLibraryError(
                f"“{path.name}” has gone missing or is empty. Repair the library to bring back its "
                "daily copy, or restore a back-up."
            )
        db.execute("BEGIN IMMEDIATE" if write or is_new else "BEGIN")
        # Another window may have made the tables while this one waited.
        if is_new and not is_library(db, path):
            for statement in _TABLES:
                db.execute(statement)
            db.execute(f"PRAGMA application_id = {APPLICATION_ID}")
            db.execute(f"PRAGMA user_version = {LIBRARY_FORMAT_VERSION}")
        yield db
        db.execute("COMMIT")


def is_library(db: sqlite3.Connection, path: Path) -> bool:
    """False for an empty file. Another program's file, or a newer format, is refused."""
    application, version, tables = db.execute(
        "SELECT application_id, user_version, (SELECT count(*) FROM sqlite_master) "
        "FROM pragma_application_id, pragma_user_version"
    ).fetchone()
    if not (application or version or tables):
        return False
    if application != APPLICATION_ID or version < 1:
        raise DamagedLibraryError.about(path)
    check_version({"format_version": version}, LIBRARY_FORMAT_VERSION, path.name)
    return True


def _explained(error: sqlite3.DatabaseError, path: Path) -> LibraryError:
    code = getattr(error, "sqlite_errorcode", sqlite3.SQLITE_CORRUPT) & 0xFF
    if code in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED):
        return LibraryError(
            f"“{path.name}” is locked by another program or window. Let that finish or close it, "
            "then try again."
        )
    if code == sqlite3.SQLITE_FULL:
        return LibraryError(
            f"The disk that holds “{path.name}” is full. Free some space, then try again."
        )
    if code == sqlite3.SQLITE_IOERR:
        return LibraryError(
            f"“{path.name}” could not be written: its disk is full or has failed, or another "
            "program holds the file. Free some space or close that program, then try again."
        )
    if code in (sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_READONLY, sqlite3.SQLITE_PERM):
        return _unwritable(path, str(error))
    if code == sqlite3.SQLITE_TOOBIG:
        return LibraryError("The quote is too large for the library. Split it into smaller ones.")
    return DamagedLibraryError.about(path)


def _unwritable(path: Path, reason: str | None) -> LibraryError:
    return LibraryError(
        f"“{path.name}” in {path.parent} cannot be opened for writing ({reason}). Close any "
        "program that has it open, and check that you may write to that folder."
    )
