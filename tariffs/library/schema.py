"""The library's tables, as the steps that lead from an empty file to each version of its format.

To change the format, add a step at the end and a sample to the tests. Never edit a released step.
"""

import json
import sqlite3
import zlib
from collections.abc import Callable, Sequence
from contextlib import suppress
from datetime import date

from tariffs.periods import months_from

APPLICATION_ID = 0x47724C62
# SQL, or a function for what SQL cannot do. Neither may commit: an upgrade is one transaction.
Change = str | Callable[[sqlite3.Connection], object]


def _add_contracts(db: sqlite3.Connection) -> None:
    """An earlier quote had one option and no margin. A win counts from the quote's date."""
    rows = db.execute("SELECT id, totals FROM revisions WHERE status != 'draft'").fetchall()
    for key, totals in rows:
        days: list[str | None] = [None, None]
        with suppress(zlib.error, LookupError, TypeError, ValueError):  # No term, or damaged.
            (content,) = db.execute("SELECT quote FROM contents WHERE id = ?", (key,)).fetchone()
            term = json.loads(zlib.decompress(content))["details"]["term"]
            span = months_from(date.fromisoformat(term["start"]), int(term["months"]))
            days = [day.isoformat() for day in span]
        db.execute(
            "UPDATE revisions SET contracts = ?, starts = ?, ends = ?, "
            "won_on = CASE status WHEN 'won' THEN dated END WHERE id = ?",
            (json.dumps([["", *days, totals, ""]]), *days, key),
        )


STEPS: list[Sequence[Change]] = [
    # 1. `contents` is apart from `revisions`, so that a search never reads through meter data.
    (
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
    ),
    # 2. Revisions are counted too, each quote's under a prefix such as "Q-0007 rev ".
    (
        "INSERT OR IGNORE INTO counters SELECT number || ' rev ', max(revision) FROM revisions "
        "WHERE revision > 1 GROUP BY number",
    ),
    # 3. Suppliers' price lists. `details` repeats a part of `content`, for listing them.
    (
        """CREATE TABLE price_lists (
            key TEXT PRIMARY KEY,
            details TEXT NOT NULL,
            size INTEGER NOT NULL,
            content BLOB NOT NULL
        )""",
    ),
    # 4. Follow-up. `totals`, `starts` and `ends` repeat the one of `contracts` that is `taken`.
    (
        "ALTER TABLE revisions ADD contracts TEXT NOT NULL DEFAULT '[]'",
        "ALTER TABLE revisions ADD taken INTEGER NOT NULL DEFAULT 0",
        "ALTER TABLE revisions ADD starts TEXT",
        "ALTER TABLE revisions ADD ends TEXT",
        "ALTER TABLE revisions ADD won_on TEXT",
        "ALTER TABLE revisions ADD renewed_as TEXT",
        _add_contracts,
    ),
    # 5. Each state of a revision that went into a workbook. `digest` is the SHA-256 of `quote`.
    (
        """CREATE TABLE originals (
            id TEXT NOT NULL,
            quote BLOB NOT NULL,
            digest TEXT NOT NULL,
            PRIMARY KEY (id, digest)
        )""",
    ),
]


def newest_version() -> int:
    return len(STEPS)


def upgrade(db: sqlite3.Connection, to: int | None = None) -> None:
    """Take the steps that a library, or an empty file, has not yet taken."""
    (done,) = db.execute("PRAGMA user_version").fetchone()
    for version, step in enumerate(STEPS[done:to], done + 1):
        for change in step:
            db.execute(change) if isinstance(change, str) else change(db)
        db.execute(f"PRAGMA application_id = {APPLICATION_ID}")
        db.execute(f"PRAGMA user_version = {version}")


def table_names(db: sqlite3.Connection) -> list[str]:
    return [name for (name,) in db.execute("SELECT name FROM sqlite_master WHERE type = 'table'")]
