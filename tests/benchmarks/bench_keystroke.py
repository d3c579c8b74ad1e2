"""From a key going down to the new total, painted, in the real window."""

import os
import statistics
import tempfile
import time

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from desktop.window import MainWindow
from tariffs.quotes.quote import Quote, SiteEntry
from tests.benchmarks.measure import Report
from tests.operators.esbng.sites import HALF_HOURS, meter

GAS = {"operator": "bgn", "aq_mwh": 10000, "mdq_mwh": 54.7}
MILL = {"operator": "esbng", "voltage": "MV", "mic_mw": 2.5}
YEAR = {"annual_mwh": 8400, "day_percent": 70, "peak_mw": 1.7}
FARM = {"operator": "otago", "group": "commercial", "kva": 50.5, "km": 22}
ENERGY = {"winter_day_kwh": 21000, "summer_day_kwh": 48000}
KEYSTROKES = 60


def keystrokes_ms(window, index, field, page):
    window.session.select(index)
    window.quote_page.price.bill.pages.turn_to(page)
    box, total = window.quote_page.tabs.form.editors[field].box, window.quote_page.price.bill.total
    box.setFocus()
    box.end(False)
    QTest.qWait(300)
    times_ms = []
    for count in range(KEYSTROKES):
        before, start = total.text(), time.perf_counter()
        QTest.keyClick(box, Qt.Key.Key_Backspace if count % 2 else Qt.Key.Key_5)
        # Laying out, then painting.
        QApplication.processEvents()
        QApplication.processEvents()
        times_ms.append((time.perf_counter() - start) * 1000)
        assert total.text() not in ("", before)
        # Asleep, since Qt's own wait would keep the savings thread from running.
        time.sleep(0.02)
    return statistics.median(times_ms), max(times_ms)


def main():
    application, report = QApplication([]), Report()
    window = MainWindow()
    window.resize(1366, 728)
    window.show()
    typed = [SiteEntry(GAS), SiteEntry(MILL | YEAR), SiteEntry(FARM | ENERGY)]
    readings = meter(np.random.default_rng(0).uniform(200, 900, HALF_HOURS))
    metered = SiteEntry(MILL | {"meter_file": readings.file_name}, readings)
    for count in (4, 10_000):
        window.open_quote(Quote(sites=(metered, *(typed * (count // 3)))))
        for label, index, field, page, target_ms in (
            ("gas", 1, "mdq_mwh", "Working", 16),
            ("transmission", 2, "mic_mw", "Working", 16),
            ("Otago", 3, "kva", "Working", 16),
            ("metered year with its chart", 0, "mic_mw", "Chart", 50),
            ("metered year with its savings", 0, "mic_mw", "Savings", 50),
        ):
            median_ms, worst_ms = keystrokes_ms(window, index, field, page)
            name = f"{count:,} sites, {label} (slowest {worst_ms:.0f} ms)"
            report.figure(name, median_ms, "ms", at_most=target_ms)
    window.session.mark_saved()
    window.close()
    application.processEvents()
    report.finish()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        os.environ["GRIDQUOTE_HOME"] = home
        main()
