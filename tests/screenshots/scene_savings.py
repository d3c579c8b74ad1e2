import time

from PySide6.QtWidgets import QApplication

from tariffs.analysis.invoices.rows import month_of
from tariffs.quotes.quote import Quote, SiteEntry
from tariffs.quotes.site_pricing import price_site
from tests.analysis.savings.sites import GRID, LARGE, METERED, load, months


def wait_for(result):
    """QTest.qWait would keep the interpreter from the thread that does the work."""
    for _ in range(3000):
        QApplication.processEvents()
        if result():
            return
        time.sleep(0.01)
    raise TimeoutError


def shots(window, folder):
    plant = GRID | METERED | {"name": "Cement works", "mic_mw": 10}
    mill = LARGE | {"name": "Flour mill", "mic_kva": 8000, "months": months(3)}
    window.open_quote(Quote(sites=(SiteEntry(plant, load(7, 5000)), SiteEntry(mill))))
    page = window.quote_page.price.bill.pages.turn_to("Savings")
    wait_for(lambda: page.site)
    yield "savings", window

    window.action("Savings for the whole quote").trigger()
    yield "ranked-savings", window

    session = window.session
    window.show_quote()
    session.select(1)
    conditions = session.priced.conditions
    window.action("Check an invoice").trigger()
    invoice = window.places.covers[-1]
    mistakes = {"2004-01": {"mic_kva": None, "mic_kw": 8000}, "2004-02": {"voltage": "LV"}}
    invoice.grid.take(
        [
            {"month": month_of(month).name, "charge": line.charge.label, "amount": str(line.amount)}
            for month in ("2004-01", "2004-02", "2004-03")
            for line in price_site(SiteEntry(mill | mistakes.get(month, {})), conditions).lines
            if line.period == month
        ]
    )
    wait_for(lambda: invoice.check)
    yield "invoice-check", window
