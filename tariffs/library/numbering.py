"""Giving out quote numbers and revisions. A number is never given out twice."""

import json
import re
import sqlite3
from contextlib import suppress
from pathlib import Path

from tariffs.errors import InputError
from tariffs.files.loading import check_version, read_json
from tariffs.files.saving import save_bytes
from tariffs.library.entries import EXAMPLE_NUMBER

COUNTERS_FORMAT_VERSION = 1
_NO_NUMBER = ("", EXAMPLE_NUMBER)
_COUNT = (
    "INSERT INTO counters VALUES (?, ?) "
    "ON CONFLICT (prefix) DO UPDATE SET last = max(last, excluded.last)"
)


def next_place(
    db: sqlite3.Connection, prefix: str, number: str, revision: int, customer_key: str | None
) -> tuple[str, int]:
    """The number and revision for a save that overwrites nothing.

    A quote from a file keeps its number, unless the library has that for a customer other than
    `customer_key`. None says that the quote came from the library.
    """
    if number in _NO_NUMBER:
        return _new_number(db, prefix), 1
    held = db.execute(
        "SELECT revision, customer_key FROM revisions WHERE number = ?", (number,)
    ).fetchall()
    if not held:
        if serial := re.fullmatch(re.escape(prefix) + r"(\d{1,9})", number, re.ASCII):
            count_up_to(db, prefix, int(serial[1]))
        return number, _new_revision(db, number, revision)
    if customer_key is None or any(customer_key == key for _, key in held):
        return number, _new_revision(db, number, max(revision, 1 + max(n for n, _ in held)))
    return _new_number(db, prefix), 1


def count_up_to(db: sqlite3.Connection, prefix: str, serial: int) -> None:
    db.execute(_COUNT, (prefix, serial))


def note_counters(db: sqlite3.Connection, library: Path) -> None:
    """A second record of the last numbers, which outlives damage to the library."""
    last = dict(db.execute("SELECT prefix, last FROM counters").fetchall())
    record = {"format_version": COUNTERS_FORMAT_VERSION, "last": last}
    with suppress(InputError):  # The quote matters more, and its save tells of a full disk.
        save_bytes(_counters_path(library), json.dumps(record).encode())


def count_up_to_noted(db: sqlite3.Connection, library: Path) -> None:
    path = _counters_path(library)
    with suppress(InputError, AttributeError, KeyError, TypeError, ValueError, OverflowError):
        record = read_json(path, 50)
        check_version(record, COUNTERS_FORMAT_VERSION, path.name)
        for prefix, last in record["last"].items():
            count_up_to(db, prefix, int(last))


def _counters_path(library: Path) -> Path:
    return library.with_name(f"{library.stem} numbers.json")


def _last(db: sqlite3.Connection, prefix: str) -> int:
    row = db.execute("SELECT last FROM counters WHERE prefix = ?", (prefix,)).fetchone()
    return int(row[0]) if row else 0


def _new_revision(db: sqlite3.Connection, number: str, wanted: int) -> int:
    """One that was erased or lost may be with the customer, so it stays used."""
    prefix = f"{number} rev "
    revision = max(wanted, _last(db, prefix) + 1)
    if revision > 1:
        count_up_to(db, prefix, revision)
    return revision


def _new_number(db: sqlite3.Connection, prefix: str) -> str:
    serial = _last(db, prefix) + 1
    taken = "SELECT 1 FROM revisions WHERE number = ?"
    while db.execute(taken, (number := f"{prefix}{serial:04}",)).fetchone():
        serial += 1
    count_up_to(db, prefix, serial)
    return number
