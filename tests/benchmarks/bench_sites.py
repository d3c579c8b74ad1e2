"""Typed sites of all three operators, from a list on disk to their prices and totals."""

import csv
import random
import tempfile
from pathlib import Path

from tariffs.documents.opening import open_quote
from tariffs.quotes.priced import price_quote
from tests.benchmarks.measure import Report, race
from tests.pricing import TODAY, bundled


def write_list(path, count):
    chance, rows = random.Random(0), []
    for number in range(count):
        size = chance.randint(100, 9000)
        gas = {"operator": "bgn", "aq_mwh": size, "mdq_mwh": round(size / 200, 2)}
        mill = {"operator": "esbng", "voltage": "MV", "mic_kva": size, "annual_mwh": 3 * size}
        mill |= {"day_percent": chance.randint(55, 80), "peak_mw": round(size / 1300, 3)}
        farm = {"operator": "otago", "group": "commercial", "kva": size // 50, "km": size % 40}
        farm |= {"winter_day_kwh": 5 * size, "summer_day_kwh": 7 * size}
        rows.append({"name": f"Site {number}", **(gas, mill, farm)[number % 3]})
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, list(rows[0] | rows[1] | rows[2]))
        writer.writeheader()
        writer.writerows(rows)
    return path


def main():
    kept = []

    def price(path):
        quote = price_quote(open_quote(path, bundled()), bundled(), TODAY)
        quote.require_complete()
        kept.append(quote.totals)

    with tempfile.TemporaryDirectory() as folder:
        few, many = (write_list(Path(folder, f"{n}.csv"), n) for n in (1000, 10_000))
        few_s, many_s = race([lambda: price(few), lambda: price(many)])
    report = Report()
    report.figure("10,000 sites from list to prices", many_s, "s", at_most=2)
    report.figure("Against 1,000 sites", many_s / few_s, "times", at_most=12)
    report.finish()


if __name__ == "__main__":
    main()
