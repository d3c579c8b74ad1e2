"""The workbook of 10,000 typed sites, against a bare openpyxl write of the same cells.

Run it as `python -m tests.benchmarks.bench_workbook [SITES]`. The memory figure needs Linux.
"""

import random
import resource
import sys
import tempfile
from datetime import date
from pathlib import Path

import openpyxl
from python_calamine import CalamineWorkbook

from tariffs.catalogue import load_catalogue
from tariffs.documents.workbook import save_workbook
from tariffs.documents.workbook.stored import read_workbook
from tariffs.quotes.priced import price_quote
from tariffs.quotes.quote import Quote, SiteEntry
from tests.benchmarks.measure import Report, race, seconds


def portfolio(count):
    """A third of the sites on each operator, no two alike."""
    chance = random.Random(1)

    def site(number):
        size = chance.randrange(1000, 9000)
        return {"name": f"Site {number}"} | (
            {"operator": "bgn", "aq_mwh": size, "mdq_mwh": f"{size / 180:.2f}"},
            {"operator": "esbng", "schedule": "DTS-D1", "voltage": "MV", "mic_kva": size}
            | {"annual_mwh": size * 3, "day_percent": 70, "peak_kw": size * 4 // 5},
            {"operator": "otago", "group": "commercial", "kva": size // 50, "km": size % 40}
            | {"winter_day_kwh": size * 4, "summer_day_kwh": size * 9},
        )[number % 3]

    quote = Quote(sites=tuple(SiteEntry(site(number)) for number in range(count)))
    priced = price_quote(quote, load_catalogue(), date(2013, 1, 1))
    priced.require_complete()
    return priced


def cells_of(path):
    with CalamineWorkbook.from_path(path) as book:
        return [
            [[cell if cell != "" else None for cell in row] for row in sheet.to_python()]
            for sheet in map(book.get_sheet_by_name, book.sheet_names)
        ]


def bare_write(sheets, path):
    """openpyxl's quickest way: values only, with no style and no formula."""
    book = openpyxl.Workbook(write_only=True)
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(path)


def main(count, folder):
    report, path = Report(), folder / "quote.xlsx"
    priced = portfolio(count)
    save_workbook(priced, path)
    peak_mb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000
    report.figure(f"Peak memory to price and save {count:,} sites", peak_mb, "MB", at_most=500)
    report.figure("Size of the file", path.stat().st_size / 1e6, "MB")
    content = path.read_bytes()
    report.figure("Opening it again", seconds(lambda: read_workbook(content, "quote"), 1), "s")

    sheets, tenth = cells_of(path), portfolio(count // 10)

    def ten_small():
        for _ in range(10):
            save_workbook(tenth, folder / "tenth.xlsx")

    works = [lambda: save_workbook(priced, path), ten_small, lambda: bare_write(sheets, path)]
    ours_s, ten_small_s, bare_s = race(works, repeats=3)
    report.figure(f"Saving {sum(map(len, sheets)):,} rows", ours_s, "s")
    report.figure("A bare openpyxl write of the same cells", bare_s, "s")
    report.figure("Ours against it", ours_s / bare_s, "times", at_most=1.5)
    report.figure("Ten times the rows", 10 * ours_s / ten_small_s, "times the time", at_most=12)
    report.finish()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(int(sys.argv[1]) if sys.argv[1:] else 10_000, Path(scratch))
