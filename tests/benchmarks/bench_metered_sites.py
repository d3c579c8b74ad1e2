"""Metered sites from a list on disk to their prices, against pandas only summing their files.

Each site has a file of its own, with a year of half-hours to three decimal places. Memory is
measured on Linux.
"""

import resource
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

from tariffs.documents.opening import open_quote
from tariffs.quotes.priced import price_quote
from tests.benchmarks.measure import Report, race
from tests.metering.files import as_text, by_day, load
from tests.pricing import TODAY, bundled

YEAR = load("2004-01-01", "2005-01-01")


def reading_rows(stamp):
    stamps = [f"{r.utc:{stamp}}" for r in YEAR]

    def write(kwh):
        return "Start (UTC),kWh\n" + "".join(map("{},{:.3f}\n".format, stamps, kwh))

    def summed(table, pd):
        months = pd.to_datetime(table["Start (UTC)"], format=stamp).dt.month
        return table["kWh"].groupby(months).sum()

    return write, summed


def day_rows():
    headings = ["Date (UTC)", *(f"kWh {n}" for n in range(1, 49))]

    def write(kwh):
        days = zip(by_day(YEAR), kwh.reshape(-1, 48).round(3).tolist(), strict=True)
        return as_text([headings, *([f"{day:%d/%m/%Y}", *row] for day, row in days)])

    def summed(table, pd):
        months = pd.to_datetime(table.pop("Date (UTC)"), format="%d/%m/%Y").dt.month
        return table.sum(axis=1).groupby(months).sum()

    return write, summed


LAYOUTS = {
    "A row for each reading, dates as 2004-03-16": reading_rows("%Y-%m-%d %H:%M"),
    "A row for each reading, dates as 16/03/2004": reading_rows("%d/%m/%Y %H:%M"),
    "A row for each day": day_rows(),
}


def write_sites(folder, write, count):
    for number in range(count):
        kwh = np.random.default_rng(number).uniform(20, 900, len(YEAR))
        (folder / f"{number}.csv").write_text(write(kwh), encoding="utf-8")


def write_list(folder, count):
    rows = [["name", "operator", "schedule", "voltage", "mic_mw", "meter_file"]]
    rows += ([f"Site {n}", "esbng", "DTS-D1", "MV", 2, f"{n}.csv"] for n in range(count))
    path = folder / f"list-{count}.csv"
    path.write_text(as_text(rows), encoding="utf-8")
    return path


def price(path):
    quote = price_quote(open_quote(path, bundled()), bundled(), TODAY)
    quote.require_complete()
    return quote


def against_pandas(report, folder, name, write, summed):
    import pandas as pd

    def theirs():
        return [summed(pd.read_csv(folder / f"{n}.csv"), pd) for n in range(100)]

    write_sites(folder, write, 100)
    path = write_list(folder, 100)
    last = price(path).quote.sites[-1].meter
    assert abs(last.import_kwh.sum() - theirs()[-1].sum()) < 1e-3
    ours_s, theirs_s = race([lambda: price(path), theirs])
    report.figure(f"{name}: 100 sites read and priced", ours_s, "s")
    report.figure("  against pandas", ours_s / theirs_s, "times", at_most=1)


def peak_mb(path):
    subprocess.run([sys.executable, "-m", __spec__.name, path], check=True)
    return resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1000


def main():
    report = Report()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_sites(folder, next(iter(LAYOUTS.values()))[0], 1000)
        few, many = write_list(folder, 100), write_list(folder, 1000)
        report.figure("Peak memory for 1,000 sites", peak_mb(many), "MB", at_most=1000)
        few_s, many_s = race([lambda: price(few), lambda: price(many)], 3)
        report.figure("1,000 sites against 100", many_s / few_s, "times", at_most=12)
        for layout, ways in LAYOUTS.items():
            against_pandas(report, folder, layout, *ways)
    report.finish()


if __name__ == "__main__":
    price(Path(sys.argv[1])) if sys.argv[1:] else main()
