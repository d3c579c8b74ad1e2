"""From a key going down to the new price, painted, in the real window with three options."""

import os
import statistics
import tempfile
import time

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from desktop.window import MainWindow
from tariffs.fields import validate
from tariffs.periods import Month
from tariffs.quotes.quote import Details, Quote, SiteEntry
from tests.benchmarks.measure import Report
from tests.operators.gb_electricity.sites import profile

OFFER = {
    "term": {"start": "2027-04-01", "months": 12, "escalation_percent": 0},
    "options": [{"term": {"months": months}} for months in (12, 24, 36)],
    "own_charges": [
        {"label": "Unit rate", "per": "kwh", "rate": "0.137"},
        {"label": "Standing charge", "per": "day", "rate": "0.9"},
        {"label": "Margin", "per": "kwh", "rate": "0.006", "hidden": True},
    ],
}
FACTORY = {
    "operator": "gb_electricity",
    "region": 22,
    "voltage": "HV",
    "mic_kva": 80,
    "also_pays": "Climate Change Levy",
}
MONTHS = [Month(2025, number).span for number in range(1, 13)]
BILLS = [{"from": str(m.first), "to": str(m.last), "kwh": 9000 + m.first.month} for m in MONTHS]
GAS = {"operator": "bgn", "aq_mwh": 10000, "mdq_mwh": 54.7}
KEYSTROKES = 40


def cases():
    """Each has a label, a site, the field to type in, the page in view and its target."""
    readings = profile(np.random.default_rng(0).uniform(5, 30, 365 * 48))
    metered = SiteEntry(FACTORY | {"meter_file": readings.file_name}, readings)
    typed = FACTORY | {"annual_kwh": 90000}
    shaped = typed | {"load_shape": "office"}
    return [
        ("Irish gas, typed", SiteEntry(GAS), "mdq_mwh", "By month", 16),
        ("British power, typed", SiteEntry(typed), "annual_kwh", "By month", 16),
        ("with a load shape", SiteEntry(shaped), "annual_kwh", "By month", 16),
        ("with twelve bills", SiteEntry(FACTORY | {"bills": BILLS}), "mic_kva", "By month", 16),
        ("metered, with its months", metered, "mic_kva", "By month", 30),
        ("metered, with its load", metered, "mic_kva", "Load", 30),
    ]


def keystrokes_ms(window, index, field, page):
    """The median by the clock, and by the GUI thread's own processor time."""
    window.session.select(index)
    window.quote_page.price.bill.pages.turn_to(page)
    box, total = window.quote_page.tabs.form.editors[field].box, window.quote_page.price.bill.total
    box.setFocus()
    box.setText(box.text().replace(",", ""))
    QTest.qWait(300)
    clock_s, processor_s = [], []
    for count in range(KEYSTROKES):
        before, start, used = total.text(), time.perf_counter(), time.thread_time()
        QTest.keyClick(box, Qt.Key.Key_Backspace if count % 2 else Qt.Key.Key_5)
        # Laying out, then painting.
        QApplication.processEvents()
        QApplication.processEvents()
        clock_s.append(time.perf_counter() - start)
        processor_s.append(time.thread_time() - used)
        assert total.isVisible()
        assert total.text() != before
        # Asleep, since Qt's own wait would keep other threads from running.
        time.sleep(0.02)
    return statistics.median(clock_s) * 1000, statistics.median(processor_s) * 1000


def main():
    application, report = QApplication([]), Report()
    window = MainWindow()
    window.resize(1366, 728)
    window.show()
    timed = cases()
    for count in (len(timed), 10_000):
        sites = [site for _, site, *_ in timed] + [SiteEntry(GAS)] * (count - len(timed))
        window.open_quote(Quote(validate(Details, OFFER), tuple(sites)))
        for index, (label, _, field, page, target_ms) in enumerate(timed):
            clock_ms, processor_ms = keystrokes_ms(window, index, field, page)
            name = f"{count:,} sites, {label} (processor {processor_ms:.1f} ms)"
            report.figure(name, clock_ms, "ms", at_most=target_ms)
    window.session.mark_saved()
    window.close()
    application.processEvents()
    report.finish()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        os.environ["GRIDQUOTE_HOME"] = home
        main()
