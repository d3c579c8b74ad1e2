"""A supplier's flat file of 50,000 rows, from the disk into the library."""

import csv
import os
import random
import tempfile
from datetime import date
from itertools import islice, product
from pathlib import Path

from openpyxl import Workbook

from tariffs.documents.price_list.reading import PriceFile
from tariffs.library.price_lists import PriceListStore
from tariffs.lists.layouts import Layout
from tariffs.periods import Month
from tests.benchmarks.measure import Report, seconds

ROWS = 50_000
HEADINGS = [
    *("Fuel", "Region", "Profile class", "Annual use from (kWh)", "Annual use to (kWh)"),
    *("Term (months)", "Earliest start", "Latest start", "Standing charge (p/day)"),
    *("Day rate (p/kWh)", "Night rate (p/kWh)"),
]


def rows():
    chance = random.Random(0)
    starts = [Month(2027, 1).plus(n).span for n in range(12)]
    cases = product(range(10, 24), range(1, 9), range(13), (12, 24, 36), starts)
    for region, profile, band, months, days in islice(cases, ROWS):
        prices = [round(chance.uniform(*ends), 3) for ends in ((30, 400), (20, 32), (12, 20))]
        edges = [band * 25_000 + 1, (band + 1) * 25_000]
        yield ["Electricity", region, profile, *edges, months, *days, *prices]


def write_csv(folder):
    with (text := folder / "prices.csv").open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([HEADINGS, *rows()])
    return text


def write_xlsx(folder):
    book = Workbook(write_only=True)
    sheet = book.create_sheet("Prices")
    for row in (HEADINGS, *rows()):
        sheet.append(row)
    book.save(folder / "prices.xlsx")
    return folder / "prices.xlsx"


def add(path):
    (read,), _ = PriceFile(path).read(Layout(), name="Flat file")
    assert len(read.rows) == ROWS and read.rows[0].first_start == date(2027, 1, 1)
    PriceListStore().add(read, replacing=True)


def main(folder):
    report = Report()
    for path in (write_csv(folder), write_xlsx(folder)):
        taken_s = seconds(lambda path=path: add(path), repeats=3)
        report.figure(f"{ROWS:,} rows imported from {path.suffix}", taken_s, "s", at_most=5)
    opening_s = seconds(lambda: PriceListStore().get("Flat file").groups, repeats=3)
    report.figure("The list read from the library", opening_s, "s")
    report.finish()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ["GRIDQUOTE_HOME"] = home
        main(Path(home))
