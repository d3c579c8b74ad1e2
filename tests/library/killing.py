"""Kills a process that is saving, again and again, and checks what it left each time.

Prints the kills, the saves confirmed, and the kills that caught the library and the workbook half
written.
"""

import os
import random
import signal
import sqlite3
import sys
import time
import zipfile
from contextlib import closing
from dataclasses import replace
from itertools import count
from pathlib import Path

from tariffs.documents.workbook import save_workbook
from tariffs.documents.workbook.stored import read_workbook
from tariffs.library.store import Library
from tests.library.quotes import TODAY, priced


def marked(quote, step):
    details = quote.quote.details.model_copy(update={"message": str(step)})
    return replace(quote, quote=replace(quote.quote, details=details))


def save_for_ever(save, first, pipe):
    """Each save is numbered, and confirmed through the pipe once it has returned."""
    for step in count(first):
        save(step)
        os.write(pipe, b"%d " % step)


def killed_while(save, first, delay_s):
    reader, writer = os.pipe()
    if (child := os.fork()) == 0:
        try:
            os.write(writer, b" ")
            save_for_ever(save, first, writer)
        finally:
            os._exit(1)
    os.close(writer)
    with os.fdopen(reader, "rb") as confirmations:
        confirmations.read(1)
        time.sleep(delay_s)
        os.kill(child, signal.SIGKILL)
        assert os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == -signal.SIGKILL
        return [int(step) for step in confirmations.read().split()]


class Saver:
    def __init__(self, folder):
        self.library, self.workbook = Library(folder / "library.sqlite"), folder / "quote.xlsx"
        self.quote = priced()
        self.draft = self.library.save(marked(self.quote, 0))

    def to_library(self, step):
        """The one draft is overwritten, and now and then a new quote is sent too."""
        self.draft = self.library.save(marked(self.quote, step), self.draft)
        if step % 4 == 0:
            self.library.send(marked(self.quote, step))

    def to_workbook(self, step):
        save_workbook(marked(self.quote, step), self.workbook)

    def check_library(self, confirmed):
        self.draft, quote = self.library.load(self.draft.id)
        assert int(quote.details.message) >= max(confirmed)
        with closing(sqlite3.connect(self.library.path)) as db:
            assert db.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
            (halves,) = db.execute(
                "SELECT (SELECT count(*) FROM revisions) - (SELECT count(*) FROM contents)"
            )
            assert halves == (0,)

    def check_sent(self, confirmed):
        sent = self.library.search("", TODAY, status="sent")
        steps = {int(self.library.load(row.id)[1].details.message) for row in sent}
        assert steps >= {step for step in confirmed if step % 4 == 0}

    def check_workbook(self, confirmed):
        with zipfile.ZipFile(self.workbook) as archive:
            assert archive.testzip() is None
        quote = read_workbook(self.workbook.read_bytes(), self.workbook.name)
        assert int(quote.details.message) >= max(confirmed)


def seconds_for(save):
    save(0)
    start = time.perf_counter()
    save(0)
    return time.perf_counter() - start


def main(folder, kills):
    saver, chance = Saver(folder), random.Random(6)
    library_s, workbook_s = seconds_for(saver.to_library), seconds_for(saver.to_workbook)
    in_library, in_workbook, journals = [0], [0], 0
    for kill in range(1, kills + 1):
        in_library += killed_while(saver.to_library, kill * 1000, chance.uniform(0, 4) * library_s)
        journals += (folder / "library.sqlite-journal").exists()
        saver.check_library(in_library)
        delay_s = chance.uniform(0, 2.5) * workbook_s
        in_workbook += killed_while(saver.to_workbook, kill * 1000, delay_s)
        saver.check_workbook(in_workbook)
    saver.check_sent(in_library)
    confirmed = min(len(in_library), len(in_workbook)) - 1
    print(kills, confirmed, journals, len(list(folder.glob("*.tmp"))))


if __name__ == "__main__":
    main(Path(sys.argv[1]), int(sys.argv[2]))
