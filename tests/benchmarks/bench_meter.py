"""Reading a 55,691-row HDF against pandas, and how soon a file past a limit is refused."""

import os
import tempfile
from pathlib import Path

import pandas as pd

from tariffs.errors import InputError
from tariffs.files.grid_limits import MOST_ROWS
from tariffs.quotes.requests import read_site_meter
from tests.benchmarks.measure import Report, race, seconds
from tests.metering.files import DUBLIN, HDF, Files, catalogue, hdf_rows, load

ROWS = 55_691


def generated_hdf(files):
    """Like a real download: newest first, with export interleaved from a later day."""
    readings = [r._replace(kwh=r.kwh * 7 % 2500 / 1000) for r in load("2022-12-08", "2024-10-04")]
    imports, exports = hdf_rows(readings)[1:], hdf_rows(readings, way="Export")[1:]
    both = ROWS - len(imports)
    pairs = zip(exports[:both], imports[:both], strict=True)
    return files.write([HDF, *(row for pair in pairs for row in pair), *imports[both:]])


def with_pandas(path):
    table = pd.read_csv(path)[::-1]
    stamps = pd.to_datetime(table[HDF[4]], format="%d-%m-%Y %H:%M")
    return [
        part.dt.tz_localize(DUBLIN, ambiguous="infer") for _, part in stamps.groupby(table[HDF[3]])
    ]


def with_gridquote(path):
    return read_site_meter(path, {"operator": "esbng"}, catalogue())


def refuse(path):
    try:
        with_gridquote(path)
    except InputError:
        return
    raise AssertionError(f"{path.name} was not refused")


def main():
    report = Report()
    with tempfile.TemporaryDirectory() as folder:
        files = Files(Path(folder))
        real = Path(os.environ.get("GRIDQUOTE_METER_SAMPLES", folder), "hdf-kwh.csv")
        path = real if real.is_file() else generated_hdf(files)
        print(f"File: {'a real download' if path == real else 'generated'}")
        assert with_gridquote(path).source.readings == sum(map(len, with_pandas(path))) == ROWS
        ours, theirs = race([lambda: with_gridquote(path), lambda: with_pandas(path)], 15)
        report.figure("Gridquote reads the HDF", ours * 1000, "ms")
        report.figure("pandas reads it and localises its stamps", theirs * 1000, "ms")
        report.figure("Ratio", ours / theirs, "times", at_most=1.5)
        long = files.write(b"2004-01-01 00:00,1\n" * (MOST_ROWS + 1), "long.csv")
        report.figure("Refusing too many rows", seconds(lambda: refuse(long)), "s", at_most=1)
    report.finish()


if __name__ == "__main__":
    main()
