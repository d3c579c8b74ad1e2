"""The longest that the window goes without answering, among 10,000 sites."""

import os
import tempfile
import time
from itertools import pairwise
from pathlib import Path

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtWidgets import QApplication

from desktop.window import MainWindow
from tariffs.documents.opening import open_quote
from tests.benchmarks.bench_sites import write_list
from tests.benchmarks.measure import Report

# Short work is waited for, for 100 ms, before its progress shows.
TARGET_MS = 250
# For what follows a pause, such as the draft's save.
AFTERWARDS_MS = 1500


def longest_pause_ms(work):
    """By the clock, and by the GUI thread's own processor time."""
    beats, loop = [], QEventLoop()

    def beat():
        beats.append((time.perf_counter(), time.thread_time()))

    timer = QTimer(interval=5, timeout=beat)
    timer.start()
    beat()
    work()
    QTimer.singleShot(AFTERWARDS_MS, loop.quit)
    loop.exec()
    timer.stop()
    return [max(b - a for a, b in pairwise(times)) * 1000 for times in zip(*beats, strict=True)]


def main(folder):
    application, report = QApplication([]), Report()
    window = MainWindow()
    window.show()
    window.show_quote()
    quote = open_quote(write_list(folder / "sites.csv", 10_000), window.session.catalogue)

    def sort(key):
        page = window.places.covers[-1]
        page.table.sortByColumn(page.model.keys.index(key), Qt.SortOrder.DescendingOrder)

    def rank():
        window.show_quote()
        window.action("Savings for the whole quote").trigger()
        assert len(window.places.covers[-1].rows) > 10_000

    for label, work in (
        ("Opening", lambda: window.open_quote(quote)),
        ("Adding a site", window.action("Duplicate site").trigger),
        ("Listing all sites", window.action("All sites").trigger),
        ("Sorting by total", lambda: sort("total")),
        ("Sorting by warning", lambda: sort("problem")),
        ("Filtering", lambda: window.places.covers[-1].search.setText("site 99")),
        ("Ranking the savings", rank),
    ):
        clock_ms, processor_ms = longest_pause_ms(work)
        report.figure(
            f"{label} (processor {processor_ms:.0f} ms)", clock_ms, "ms", at_most=TARGET_MS
        )
    window.session.mark_saved()
    window.close()
    application.processEvents()
    report.finish()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        os.environ["GRIDQUOTE_HOME"] = home
        main(Path(home))
