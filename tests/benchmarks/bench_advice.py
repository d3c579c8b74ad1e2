"""All the advice for one metered site-year, its curve included, and the invoice check."""

import os
import statistics
import tempfile
import threading
import time

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from desktop.window import MainWindow
from tariffs.analysis.invoices import Invoice, check_invoice
from tariffs.analysis.savings import Assumptions, advise_site
from tariffs.fields import validate
from tariffs.quotes.quote import Quote
from tests.analysis.savings.sites import CARD, FARM, GRID, LARGE, YEAR, gas_days, load, subject
from tests.benchmarks.measure import Report, seconds
from tests.screenshots.scene_savings import wait_for

TARGET_MS = 100


def keystrokes_ms(site):
    """With the Savings page in view, each key goes down just as the last one's advice is begun."""
    application, window = QApplication([]), MainWindow()
    window.show()
    window.open_quote(Quote(sites=(site.entry,)))
    page, box = (
        window.quote_page.price.bill.pages.turn_to("Savings"),
        window.quote_page.tabs.form.editors["mic_mw"].box,
    )
    box.end(False)
    wait_for(lambda: page.site)
    times_ms = []
    for count in range(21):
        start = time.perf_counter()
        QTest.keyClick(box, Qt.Key.Key_Backspace if count % 2 else Qt.Key.Key_5)
        application.processEvents()
        times_ms.append((time.perf_counter() - start) * 1000)
        assert page.site is None
        wait_for(lambda: any(thread.name == "Deferred work" for thread in threading.enumerate()))
    window.session.mark_saved()
    window.close()
    return statistics.median(times_ms)


def main():
    report, meter = Report(), load(1, 5000, export_kw=3000)
    auto = GRID | {"schedule": "ATS-T", "mec_mw": 8, "location_rate": 400}
    nz_meter = load(1, 200, zone="Pacific/Auckland")
    for label, site in (
        ("DTS-T", subject(GRID | {"mic_kva": 10000}, meter)),
        ("DTS-D1", subject(LARGE | {"mic_kva": 10000}, meter)),
        ("autoproducer", subject(auto | {"mic_mw": 10}, meter)),
        ("DTS-D1 and a rate card", subject(LARGE | {"mic_kva": 10000, "also_pays": CARD}, meter)),
        ("Otago", subject(FARM, nz_meter)),
        ("gas days", subject({"operator": "bgn"}, gas_days())),
        ("typed yearly figures", subject(LARGE | YEAR | {"mic_kva": 10000})),
    ):
        taken_s = seconds(lambda site=site: advise_site(site, Assumptions(), with_curve=True), 11)
        report.figure(f"All advice, {label}", taken_s * 1000, "ms", at_most=TARGET_MS)

    site, wrong = (subject(LARGE | {"mic_kva": kva}, meter) for kva in (10000, 11111))
    rows = [
        {"month": n.period, "charge": n.charge.label, "amount": n.amount} for n in wrong.bill.lines
    ]
    invoice = validate(Invoice, {"rows": rows})
    taken_s = seconds(lambda: check_invoice(invoice, site))
    report.figure("A year's invoices checked, and their wrong MIC found", taken_s * 1000, "ms")
    typing_ms = keystrokes_ms(subject(GRID | {"mic_mw": "10.5"}, meter))
    report.figure("A keystroke while advice is being worked out", typing_ms, "ms", at_most=50)
    report.finish()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        os.environ["GRIDQUOTE_HOME"] = home
        main()
