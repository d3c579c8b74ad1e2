"""Other people's files, where they are at hand."""

import csv
from datetime import datetime

import numpy as np
import pytest

from tariffs.metering.report import report_of
from tests.metering.files import as_xlsx


def rows_of(path):
    return list(csv.reader(path.read_text("utf-8").splitlines()))


def column(index, keep=lambda row: True):
    return lambda rows: [row[index] for row in rows[1:] if keep(row)]


def periods(first):
    return lambda rows: [cell for row in rows[1:] for cell in row[first:] if cell]


@pytest.mark.parametrize(
    ("name", "operator", "cells", "kwh_each"),
    [
        ("hdf-kwh.csv", "esbng", column(2, lambda row: "Import" in row[3]), 1),
        ("hdf-kw.csv", "esbng", column(2, lambda row: "Import" in row[3]), 0.5),
        ("plant-2004.csv", "esbng", column(1), 1),
        ("nz-load-ASY0111.csv", "otago", periods(8), 1),
        ("nz-load-BDE0111.csv", "otago", periods(8), 1),
        ("nz-wind-te-uku.csv", "otago", periods(7), 1),
        ("eiep3.txt", "otago", column(6, lambda row: row[9] == "X"), 1),
        ("eiep13a.txt", "otago", column(12), 1),
    ],
)
def test_each_file_is_read_to_its_own_total(
    files, real_meter_files, name, operator, cells, kwh_each
):
    path = real_meter_files / name
    report = report_of(files.read(path.read_bytes(), operator, meter_id="all"))
    total_kwh = float(next(iter(report.flows.values())).total_kwh)
    assert total_kwh == pytest.approx(sum(map(float, cells(rows_of(path)))) * kwh_each, abs=1e-5)


@pytest.mark.parametrize("direction", ["import_kwh", "export_kwh"])
def test_both_downloads_agree_where_they_overlap(files, real_meter_files, direction):
    kw, kwh = (files.read((real_meter_files / f"hdf-{n}.csv").read_bytes()) for n in ("kw", "kwh"))
    assert kw.start == kwh.start
    short = getattr(kw, direction)
    apart = np.abs(short - getattr(kwh, direction)[: len(short)])
    assert np.isfinite(apart).sum() > 6000
    assert np.nanmax(apart) == 0


def test_a_download_saved_again_by_excel(files, real_meter_files):
    path = real_meter_files / "hdf-kw.csv"
    headings, *rows = rows_of(path)
    cells = [[*r[:2], float(r[2]), r[3], datetime.strptime(r[4], "%d-%m-%Y %H:%M")] for r in rows]
    saved, original = (
        files.read(as_xlsx({"HDF": [headings, *cells]})),
        files.read(path.read_bytes()),
    )
    np.testing.assert_array_equal(saved.import_kwh, original.import_kwh)
    np.testing.assert_array_equal(saved.export_kwh, original.export_kwh)
