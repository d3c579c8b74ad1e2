"""Search in a library of 10,000 quotes. Run: python -m tests.benchmarks.bench_library"""

import random
import sqlite3
import tempfile
from dataclasses import replace
from pathlib import Path
from unittest.mock import patch

from tariffs.library.follow_ups import follow_ups
from tariffs.library.store import Library
from tests.benchmarks.measure import Report, seconds
from tests.library.quotes import BOILER, FARM, MILL, TODAY, priced

QUOTES = 10_000
FAMILIES = ["Ó Briain", "Murphy", "Kelly", "Ngata", "Walsh", "Byrne", "Ryan", "McLeod", "Doyle"]
TRADES = ["Foods", "Dairy", "Milling", "Hotels", "Plastics", "Quarries", "Cold Stores", "Café"]


class Unsynced(sqlite3.Connection):
    """Only to fill the library sooner: it does not wait for the disk."""

    def execute(self, sql, *values):
        return super().execute(sql.replace("synchronous = EXTRA", "synchronous = OFF"), *values)


def fill(library):
    chance, connect = random.Random(1), sqlite3.connect
    quote = priced(BOILER, MILL, FARM, internal_notes="Met at the trade fair; ring in spring. " * 3)
    with patch("sqlite3.connect", lambda *a, **k: connect(*a, **k, factory=Unsynced)):
        for count in range(QUOTES):
            customer = f"{chance.choice(FAMILIES)} {chance.choice(TRADES)} {chance.randrange(40)}"
            details = quote.quote.details.model_copy(update={"customer": customer})
            named = replace(quote, quote=replace(quote.quote, details=details))
            if count % 3:
                library.save(named)
            else:
                library.set_status(library.send(named).id, "won")
    return quote


def main():
    report = Report()
    with tempfile.TemporaryDirectory() as folder:
        library = Library(Path(folder) / "library.sqlite")
        quote = fill(library)
        for text in ("", "o briain cafe", "Q-9999", "spring", "no such words"):
            found = len(library.search(text, TODAY))
            taken_s = seconds(lambda text=text: library.search(text, TODAY))
            report.figure(f"Search for “{text}”, {found:,} found", taken_s * 1e3, "ms", at_most=100)
        report.figure("List the customers", seconds(library.customers) * 1e3, "ms", at_most=100)
        follow_ups_s = seconds(lambda: follow_ups(library, TODAY))
        report.figure("Follow-ups, a third won", follow_ups_s * 1e3, "ms", at_most=100)
        report.figure("Save a three-site draft", seconds(lambda: library.save(quote)) * 1e3, "ms")
        report.figure("Library file", library.path.stat().st_size / 1e6, "MB")
    report.finish()


if __name__ == "__main__":
    main()
