"""The library file: opening and upgrading it, and a plain message for whatever goes wrong.

A connection lasts for one transaction. Any thread and any number of windows can then use the
library, and Windows can move the file whenever nothing is being saved.
"""

import sqlite3
from collections.abc import Iterator
from contextlib import AbstractContextManager, closing, contextmanager
from pathlib import Path

from tariffs.errors import InputError
from tariffs.files.loading import check_version
from tariffs.library.numbering import count_up_to_noted, note_counters
from tariffs.library.schema import APPLICATION_ID, newest_version, upgrade

WAIT_S = 4.0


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
def _opened(name: Path | str) -> Iterator[sqlite3.Connection]:
    with closing(sqlite3.connect(name, timeout=WAIT_S, isolation_level=None)) as db:
        # Not every build of SQLite overwrites what is deleted or replaced.
        db.execute("PRAGMA secure_delete = ON")
        yield db


def in_memory() -> AbstractContextManager[sqlite3.Connection]:
    return _opened(":memory:")


@contextmanager
def connected(path: Path) -> Iterator[sqlite3.Connection]:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with _opened(path) as db:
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
        version = version_of(db, path)
        if not version and daily_copy_path(path).exists():
            # Starting afresh would reuse numbers, and soon overwrite the copy.
            raise DamagedLibraryError(
                f"“{path.name}” has gone missing or is empty. Repair the library to bring back its "
                "daily copy, or restore a back-up."
            )
        is_old = version < newest_version()
        db.execute("BEGIN IMMEDIATE" if write or is_old else "BEGIN")
        if is_old:
            upgrade(db)  # Does nothing if another window did it while this one waited.
            count_up_to_noted(db, path)
            note_counters(db, path)
        yield db
        db.execute("COMMIT")


def version_of(db: sqlite3.Connection, path: Path) -> int:
    """0 for an empty file. Another program's file, or a newer format, is refused."""
    application, version, tables = db.execute(
        "SELECT application_id, user_version, (SELECT count(*) FROM sqlite_master) "
        "FROM pragma_application_id, pragma_user_version"
    ).fetchone()
    if not (application or version or tables):
        return 0
    if application != APPLICATION_ID or version < 1:
        raise DamagedLibraryError.about(path)
    check_version({"format_version": version}, newest_version(), path.name)
    return int(version)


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
