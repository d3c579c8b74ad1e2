"""Backing up, restoring and repairing the library. None of them removes a file."""

import shutil
import sqlite3
from collections.abc import Sequence
from contextlib import suppress
from datetime import date, datetime
from itertools import count
from pathlib import Path
from typing import NamedTuple

from tariffs.errors import InputError
from tariffs.files.saving import replacing, save_bytes
from tariffs.library import backup_extras
from tariffs.library.database import (
    DamagedLibraryError,
    LibraryError,
    connected,
    daily_copy_path,
    in_memory,
    transaction,
    version_of,
)
from tariffs.library.numbering import count_up_to_noted
from tariffs.library.packing import unpacked
from tariffs.library.salvage import salvage, salvage_counters
from tariffs.library.schema import upgrade

_ALL_PACKED = """SELECT quote FROM revisions LEFT JOIN contents USING (id)
    UNION ALL SELECT quote FROM originals UNION ALL SELECT content FROM price_lists"""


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
    with in_memory() as copy:
        _read_into(copy, library)
        _save_copy(copy, target)


def last_copied(library: Path) -> datetime | None:
    """When the daily copy was made."""
    with suppress(OSError):
        return datetime.fromtimestamp(daily_copy_path(library).stat().st_mtime)
    return None


def copy_daily(library: Path, today: date) -> None:
    """Make the day's copy, if it is not yet made, for `repair` to draw on.

    Damage is raised only once all that is sound has been copied. What is damaged stays in the
    copy as it last was.
    """
    if (made := last_copied(library)) and made.date() == today:
        return
    target = daily_copy_path(library)
    try:
        back_up(library, target)
    except DamagedLibraryError:
        with in_memory() as copy:
            salvage(library, copy)
            if not _revisions(copy):
                raise
            salvage(target, copy)
            _save_copy(copy, target)
        raise DamagedLibraryError(
            f"Part of “{library.name}” is damaged. All that is sound is in today's copy. Repair "
            "the library to bring back the rest as it was last copied."
        ) from None


def restore(library: Path, source: Path) -> Restored:
    """Put a back-up in the library's place. Numbers given out since then stay used."""
    if not source.is_file() or source.resolve() == library.resolve():
        raise InputError(f"“{source.name}” is not a back-up. Choose a file that Back up made.")
    with in_memory() as copy:
        try:
            _read_into(copy, source)
        except DamagedLibraryError:
            raise InputError(
                f"“{source.name}” is not a back-up of a library, or it is damaged. Your library "
                "is unchanged. Choose another back-up."
            ) from None
        packed = backup_extras.unpack(copy, source.name)
        count_up_to_noted(copy, library)
        salvage_counters(library, copy)
        kept = _free_name(library, "before restoring")
        try:
            back_up(library, kept)
        except DamagedLibraryError:
            kept = _replace_damaged(library, copy)
        else:
            with connected(library) as db:
                # A copy would wait for ever on a lock; this gives up with a message.
                db.executescript("BEGIN EXCLUSIVE; ROLLBACK")
                copy.backup(db)
        revisions = _revisions(copy)
    return Restored(revisions, kept, *backup_extras.put_back(packed))


def repair(library: Path) -> Restored:
    """Make a new library from all that can be read in the damaged one and its daily copy."""
    with in_memory() as mended:
        for source in (library, daily_copy_path(library)):
            salvage(source, mended)
        count_up_to_noted(mended, library)
        mended.execute("DELETE FROM settings")  # The daily copy's extras are no part of a library.
        return Restored(_revisions(mended), _replace_damaged(library, mended))


def _revisions(db: sqlite3.Connection) -> int:
    return int(db.execute("SELECT count(*) FROM revisions").fetchone()[0])


def _save_copy(copy: sqlite3.Connection, target: Path) -> None:
    backup_extras.pack(copy)
    copy.execute("VACUUM")  # Free pages may hold scraps of erased quotes.
    save_bytes(target, copy.serialize())


def _read_into(copy: sqlite3.Connection, path: Path) -> None:
    """Copy a library and check the copy, so that other windows wait only for the copying."""
    with connected(path) as db:
        db.execute("BEGIN")
        if not version_of(db, path):
            raise DamagedLibraryError.about(path)
        db.backup(copy)
        db.execute("COMMIT")
        if copy.execute("PRAGMA integrity_check(1)").fetchone()[0] != "ok":
            raise DamagedLibraryError.about(path)
        upgrade(copy)
        if not all(unpacked(content) for (content,) in copy.execute(_ALL_PACKED)):
            raise DamagedLibraryError.about(path)


def _replace_damaged(library: Path, sound: sqlite3.Connection) -> Path:
    """Gives where the damaged file is kept. At no moment is there no library."""
    kept = _free_name(library, "damaged")
    try:
        if library.exists():
            with library.open("rb") as damaged, replacing(kept) as file:
                shutil.copyfileobj(damaged, file)
        # SQLite would play the old file's journal into the new one.
        with suppress(FileNotFoundError):
            Path(f"{library}-journal").replace(f"{kept}-journal")
    except OSError as error:
        raise LibraryError(
            f"“{library.name}” could not be set aside ({error.strerror}). Close Gridquote's other "
            "windows and any program that has it open, then try again."
        ) from error
    save_bytes(library, sound.serialize())
    return kept


def _free_name(library: Path, reason: str) -> Path:
    stem = f"library {reason} {datetime.now():%Y-%m-%d}"
    names = (library.with_name(f"{stem}{f' ({n})' * (n > 1)}.sqlite") for n in count(1))
    return next(path for path in names if not path.exists())
