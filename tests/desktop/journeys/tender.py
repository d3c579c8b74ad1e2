"""A made-up British tender of 30 sites, and a folder of meter files for it."""

from datetime import date, timedelta
from decimal import Decimal

from openpyxl import Workbook

from tests.documents.site_list.lists import mpan

MPANS = [mpan(10 + n % 14, n) for n in range(26)]
STRANGER = mpan(10, 999)
HEADINGS = ["Site", "Cost centre", "Utility", "MPAN / MPRN", "Annual consumption", "ASC"]
HEADINGS += ["Exit zone", "Current unit rate (p/kWh)"]


def write_tender(path):
    """26 electricity supplies of 43,800 kWh, and 4 of gas. It gives no voltage."""
    book = Workbook()
    rows = [[f"Store {n}", 400 + n, "Power", int(m), 43_800, 80] for n, m in enumerate(MPANS, 1)]
    rows = [[*row, "n/a", 26.5] for row in rows]
    rows += [
        [f"Store {n + 1}", 400 + n, "Gas", 7_654_300 + n, 90_000, 0, "NW1", 7.1] for n in range(4)
    ]
    total = ["Total", None, None, None, sum(row[4] for row in rows)]
    for row in (["Northwind Stores: energy tender"], [], HEADINGS, *rows, total):
        book.active.append(row)
    book.save(path)
    return path


def write_meters(folder):
    """A year of 2.5 kWh a half-hour for every electricity supply but the last, and a stranger."""
    folder.mkdir()
    times = ",".join(f"{n // 2:02}:{n % 2 * 30:02}" for n in range(48))
    days = [date(2025, 1, 1) + timedelta(n) for n in range(365)]
    for count, number in enumerate((*MPANS[:-1], STRANGER)):
        rows = [f"{number},{day:%d/%m/%Y},kWh{',2.5' * 48}" for day in days]
        text = "\n".join(["Times are UTC", f"MPAN,Date,Unit,{times}", *rows])
        (folder / f"export {count}.csv").write_text(text, encoding="utf-8")
    return folder


def check_prices(saved):
    """`saved` is the workbook's result, as `price --json` gives it."""
    assert len(saved["sites"]) == 30
    lines = [line for site in saved["sites"] for line in site["lines"]]
    levied_kwh = sum(Decimal(line["quantity"]) for line in lines if line["code"] == "ccl")
    assert round(levied_kwh) == 26 * 43_800 + 4 * 90_000
