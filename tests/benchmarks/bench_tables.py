"""Many tables: adding ten times as many, and a price from the command line while holding 200.

Every figure is the processor time of a whole `gridquote-cli` process, or of its work alone.
"""

import json
import os
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from tariffs.catalogue import load_catalogue
from tariffs.catalogue.example_card import example_card
from tariffs.catalogue.exchange import import_tables, preview_import
from tariffs.catalogue.loading import table_record
from tests.benchmarks.measure import Report
from tests.catalogue.tables import written

CARD = table_record(example_card(2026))
SITE = {"operator": "rate_card", "tariff": "Card 0", "annual_kwh": 90_000, "day_percent": 70}
SITE |= {"mic_kva": 60, "peak_kw": 40}


def cards(path, count):
    tables = [CARD | {"tariff": f"Card {n}", "network": f"Network {n}"} for n in range(count)]
    return written(path, {"format_version": 1, "tables": tables})


def adding_s(path, home):
    os.environ["GRIDQUOTE_HOME"] = str(home)
    start = time.process_time()
    import_tables(preview_import([path], load_catalogue()))
    return time.process_time() - start


def pricing_s(request, home):
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    command = [sys.executable, "-m", "tariffs.cli", "price", request, "--json"]
    printed = subprocess.check_output(command, env={**os.environ, "GRIDQUOTE_HOME": str(home)})
    assert json.loads(printed)["sites"][0]["total"]
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before


def in_turn(measure, counts, repeats):
    turns = [[measure(count, turn) for count in counts] for turn in range(repeats)]
    return [statistics.median(times) for times in zip(*turns, strict=True)]


def main():
    report = Report()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        files = {count: cards(folder / f"{count}.json", count) for count in (1, 20, 200)}
        request = written(folder / "request.json", {"sites": [SITE]})
        _, few, many = in_turn(lambda n, turn: adding_s(files[n], folder / f"{n}-{turn}"), files, 7)
        report.figure("Adding 20 rate cards", few * 1000, "ms")
        report.figure("Adding 200", many * 1000, "ms")
        report.figure("Ratio", many / few, "times", at_most=12)
        few, many = in_turn(lambda n, _: pricing_s(request, folder / f"{n}-0"), (1, 200), 9)
        report.figure("A price, holding one card", few * 1000, "ms")
        report.figure("Holding 200", many * 1000, "ms")
        report.figure("Slower by", (many / few - 1) * 100, "%", at_most=25)
    report.finish()


if __name__ == "__main__":
    main()
