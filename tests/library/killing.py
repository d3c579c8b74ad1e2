"""Kills a process that is writing the user's data, again and again, and checks what is left.

Usage: python -m tests.library.killing [KILLS]

It works in a temporary folder, and stops at the first loss. This tries a killed program, not a
power cut: what the system had accepted still reaches the disk.
"""

import multiprocessing
import os
import random
import shutil
import sqlite3
import sys
import time
import zipfile
from contextlib import closing, suppress
from dataclasses import replace
from datetime import date
from functools import cache
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory

from tariffs.documents.workbook import save_workbook
from tariffs.documents.workbook.stored import read_workbook
from tariffs.files.saving import save_bytes
from tariffs.library.backups import back_up, copy_daily, repair, restore
from tariffs.library.database import daily_copy_path
from tariffs.library.originals import keep_original
from tariffs.library.schema import newest_version
from tariffs.library.store import Library
from tests.library.quotes import TODAY, priced
from tests.released import RELEASE, copy_of

PROCESSES = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
BACK_UP = RELEASE / "documents" / "back-up.sqlite"
_quote = cache(priced)


def marked(step):
    quote = _quote()
    details = quote.quote.details.model_copy(update={"message": str(step)})
    return replace(quote, quote=replace(quote.quote, details=details))


def stored(path):
    """Every revision with its content, from a file that must be sound."""
    with closing(sqlite3.connect(path)) as db:
        assert db.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
        rows = db.execute("SELECT id, stamp, quote FROM revisions LEFT JOIN contents USING (id)")
        found = set(rows)
    assert all(quote for _, _, quote in found)
    return found


class Work:
    """`write` is killed. `check` gets every step that was ever confirmed to have returned."""

    def __init__(self, folder):
        self.folder, self.library = folder, Library(folder / "library.sqlite")
        folder.mkdir()

    def prepare(self):
        pass


class Saving(Work):
    """One draft is overwritten and kept as an original. Every other step sends a new quote too."""

    def __init__(self, folder):
        super().__init__(folder)
        self.draft = self.library.save(marked(0))

    def write(self, step):
        self.draft = self.library.save(marked(step), self.draft)
        keep_original(self.library, self.draft.id, marked(step))
        if step % 2:
            self.library.send(marked(step))

    def check(self, confirmed):
        self.draft, quote = self.library.load(self.draft.id)
        assert int(quote.details.message) >= max(confirmed)
        stored(self.library.path)
        sent = self.library.search("", TODAY, status="sent")
        steps = {int(self.library.load(row.id)[1].details.message) for row in sent}
        assert steps >= {step for step in confirmed if step % 2}


class SavingWorkbooks(Work):
    def write(self, step):
        save_workbook(marked(step), self.folder / "quote.xlsx")

    def check(self, confirmed):
        with zipfile.ZipFile(path := self.folder / "quote.xlsx") as archive:
            assert archive.testzip() is None
        assert int(read_workbook(path.read_bytes(), path.name).details.message) >= max(confirmed)


class BackingUp(Work):
    def __init__(self, folder):
        super().__init__(folder)
        copy_of("data", folder)
        self.quotes = stored(self.library.path)

    def write(self, step):
        back_up(self.library.path, self.folder / "back-up.sqlite")
        copy_daily(self.library.path, date.min)

    def check(self, confirmed):
        path = self.library.path
        for each in (path, daily_copy_path(path), self.folder / "back-up.sqlite"):
            assert stored(each) == self.quotes


class Migrating(Work):
    def prepare(self):
        shutil.rmtree(self.folder)
        copy_of("data", self.folder)
        self.quotes = stored(self.library.path)

    def write(self, step):
        self.library.search("", TODAY)

    def check(self, confirmed):
        assert self.library.search("", TODAY) and stored(self.library.path) == self.quotes
        with closing(sqlite3.connect(self.library.path)) as db:
            assert db.execute("PRAGMA user_version").fetchone() == (newest_version(),)
            assert ("AM-0001 rev ", 3) in db.execute("SELECT * FROM counters")
            sent = "SELECT contracts FROM revisions WHERE status != 'draft'"
            assert ("[]",) not in db.execute(sent)


class Restoring(Migrating):
    def prepare(self):
        super().prepare()
        self.library.send(marked(0))
        self.quotes = stored(self.library.path)

    def write(self, step):
        restore(self.library.path, BACK_UP)

    def check(self, confirmed):
        assert stored(self.library.path) in (self.quotes, stored(BACK_UP))
        assert self.quotes in map(stored, self.folder.glob("*.sqlite"))


class Repairing(Restoring):
    """One quote is sound only in the daily copy, and one is only in the library."""

    def prepare(self):
        super().prepare()
        with closing(sqlite3.connect(self.library.path)) as db, db:
            db.execute("UPDATE contents SET quote = x'00' WHERE rowid = 1")

    def write(self, step):
        repair(self.library.path)

    def check(self, confirmed):
        repair(self.library.path)
        assert stored(self.library.path) == self.quotes


def write_for_ever(work, first, pipe):
    _quote()
    pipe.send(None)
    for step in count(first):
        work.write(step)
        pipe.send(step)


def killed(work, first, delay_s):
    """The steps confirmed and the seconds allowed. Without a delay, one step is allowed."""
    work.prepare()
    reader, writer = PROCESSES.Pipe(duplex=False)
    child = PROCESSES.Process(target=write_for_ever, args=(work, first, writer))
    child.start()
    writer.close()
    with reader:
        reader.recv()
        start, confirmed = time.perf_counter(), []
        confirmed.append(reader.recv()) if delay_s is None else time.sleep(delay_s)
        allowed_s = time.perf_counter() - start
        assert child.is_alive()
        child.kill()
        child.join()
        with suppress(EOFError, OSError):
            while True:
                confirmed.append(reader.recv())
    return confirmed, allowed_s


def trial(work, kills, chance):
    """How many steps were confirmed, and how many kills caught a file half written."""
    confirmed, step_s = killed(work, 1, None)
    work.check(confirmed)
    caught = 0
    for kill in range(1, kills + 1):
        confirmed += killed(work, kill * 10_000, chance.uniform(0, 1.5) * step_s)[0]
        caught += any(path.name.endswith(("-journal", ".tmp")) for path in work.folder.iterdir())
        work.check(confirmed)
        save_bytes(work.folder / "next save", b"")
        assert (
            not [path for path in work.folder.glob("*.tmp") if path.stat().st_size]
            or os.name == "nt"
        )
        for empty in work.folder.glob("*.tmp"):
            empty.unlink()
    return len(confirmed), caught


def main(kills=1000):
    kinds = (Saving, SavingWorkbooks, BackingUp, Migrating, Restoring, Repairing)
    print(f"{'Killed while':16}{'Kills':>6}{'Finished':>10}{'Half written':>14}")
    with TemporaryDirectory() as scratch:
        os.environ["GRIDQUOTE_HOME"] = str(Path(scratch, "home"))
        for place, kind in enumerate(kinds):
            share = len(range(place, kills, len(kinds)))
            done, caught = trial(kind(Path(scratch, kind.__name__)), share, random.Random(place))
            print(f"{kind.__name__:16}{share:6}{done:10}{caught:14}", flush=True)
    print(f"{kills:,} kills lost nothing.")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
