"""One series gives the same readings, however people and their programs save it."""

import csv
import shutil
import subprocess
from datetime import datetime

import pytest

from tests.metering.files import as_text, as_xlsx, assert_holds, by_day, hdf_rows, load, plain_rows

MONTHS = {"spring": load("2004-03-01", "2004-04-01"), "autumn": load("2004-10-01", "2004-11-01")}


def spelt(readings, stamp="%d/%m/%Y %H:%M", number=str, headings=("Start", "kWh")):
    return [list(headings), *([f"{r.start:{stamp}}", number(r.kwh)] for r in readings)]


def continental(kwh):
    return f"{kwh:,.2f}".translate(str.maketrans(",.", ".,"))


def dressed(readings):
    rows = [["Crèche Ltd – half-hourly report"], ["Printed", "05/11/2004"], ["MIC 500 kW"], []]
    rows.append(["Start", "Energy (kWh)", "Cost (€)"])
    for day in by_day(readings).values():
        rows += [[*row, 3] for row in spelt(day)[1:]]
        rows += [["Day total", sum(r.kwh for r in day), 144], ["", "", ""]]
    return [*rows, ["", sum(r.kwh for r in readings)], ["End of report"]]


def swapped_by_excel(readings):
    """Excel set to month first makes dates of what it can, and leaves the rest as text."""
    rows = hdf_rows(readings)
    for row in rows[1:]:
        if int(row[4][:2]) <= 12:
            row[4] = datetime.strptime(row[4], "%m-%d-%Y %H:%M")
    return as_xlsx({"HDF": rows})


def serial(moment):
    return f"{(moment - datetime(1899, 12, 30)).total_seconds() / 86400:.6f}"


STAMPS = (
    *("%d/%m/%Y %H:%M", "%m/%d/%Y %I:%M %p", "%d.%m.%y %H:%M:%S", "%d %b %Y %H:%M:%S"),
    *("%d-%b-%y %H:%M", "%A, %d %B %Y %H:%M", "%b %d, %Y %I:%M:%S %p", "%Y/%m/%d %H:%M"),
    *("%Y-%m-%dT%H:%M:%S.000", "%Y%m%d%H%M", "%d/%m/%Y %H.%M"),
)
SPELLINGS = {
    **{stamp: lambda rs, stamp=stamp: spelt(rs, stamp) for stamp in STAMPS},
    **{
        code: lambda rs, code=code: as_text(dressed(rs)).encode(code)
        for code in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252")
    },
    "no leading zeros": lambda rs: as_text(spelt(rs)).replace("/0", "/").replace(" 0", " "),
    "tabs": lambda rs: as_text(spelt(rs), "\t"),
    "bars": lambda rs: as_text(spelt(rs), "|", "\n"),
    "old Mac lines": lambda rs: as_text(spelt(rs), ending="\r"),
    "all quoted": lambda rs: as_text(spelt(rs), quoting=csv.QUOTE_ALL),
    "padded": lambda rs: as_text(spelt(rs)).replace(",", " , "),
    "trailing commas": lambda rs: as_text(spelt(rs)).replace("\r\n", ",,\r\n"),
    "sep=": lambda rs: "sep=;\r\n" + as_text(spelt(rs), ";"),
    "decimal commas": lambda rs: as_text(spelt(rs, number=continental), ";"),
    "quoted decimal commas": lambda rs: spelt(rs, number=continental),
    "thousands": lambda rs: spelt(rs, number="{:,}".format),
    "spaced thousands": lambda rs: spelt(rs, number=lambda n: f"{n:,}".replace(",", "\u00a0")),
    "exponents": lambda rs: spelt(rs, number="{:.6E}".format),
    "capitals": lambda rs: as_text(hdf_rows(rs)).upper(),
    "lower case": lambda rs: as_text(hdf_rows(rs)).lower(),
    "HDF oldest first": lambda rs: hdf_rows(rs[::-1]),
    "newest first": lambda rs: spelt(rs[::-1]),
    "K Wh": lambda rs: spelt(rs, headings=("Start", "K Wh")),
    "time before date": lambda rs: spelt(rs, "%H:%M %d/%m/%Y"),
    "a rule under the headings": lambda rs: [["Start", "kWh"], ["-----", "---"], *spelt(rs)[1:]],
    "zone in a title": lambda rs: [
        ["All times are UTC"],
        *spelt([r._replace(start=r.utc) for r in rs]),
    ],
    "zone of the printing time": lambda rs: [["Time printed 09:00 GMT"], *spelt(rs)],
    "zone in a column": lambda rs: [
        ["Start", "Time zone", "kWh"],
        *([f"{r.utc:%Y-%m-%d %H:%M}", "UTC", r.kwh] for r in rs),
    ],
    "headed Flow": lambda rs: spelt(rs, headings=("Start", "Flow (kWh)")),
    "beside a net column": lambda rs: [
        ["Start", "Net kWh", "Import kWh"],
        *([r.start, -1, r.kwh] for r in rs),
    ],
    "readings first": lambda rs: [row[::-1] for row in spelt(rs)],
    "unit in a title": lambda rs: [["Units: kWh"], *spelt(rs, headings=("Start", "Value"))],
    "unit under the heading": lambda rs: [["Start", "Import"], *spelt(rs, headings=("", "kWh"))],
    "unit in a column": lambda rs: [
        ["Start", "Value", "Unit"],
        *([r.start, n, unit] for r in rs for n, unit in ((r.kwh, "kWh"), (9, "kVArh"))),
    ],
    "headings repeated": lambda rs: spelt(rs[:500]) + spelt(rs[500:]),
    "date once a day": lambda rs: [
        ["Date", "Start time", "kWh"],
        *([r.start.date() if not r.start.hour else "", r.start.time(), r.kwh] for r in rs),
    ],
    "ranges": lambda rs: [
        ["Date", "Time", "kWh"],
        *([r.start.date(), f"{r.start:%H:%M}-{r.end:%H:%M}", r.kwh] for r in rs),
    ],
    "Excel's day numbers": lambda rs: [
        ["Start time", "kWh"],
        *([serial(r.start), r.kwh] for r in rs),
    ],
    "date cells": lambda rs: as_xlsx({"Data": [["Start", "kWh"], *([r.start, r.kwh] for r in rs)]}),
    "date and time cells": lambda rs: as_xlsx(
        {
            "Cover": [["Report", "Made"], ["Usage", datetime(2004, 11, 5)]],
            "Data": [
                ["Date", "Time", "kWh"],
                *([r.start.date(), r.start.time(), r.kwh] for r in rs),
            ],
        }
    ),
    "HDF in an American Excel": swapped_by_excel,
}


@pytest.mark.parametrize("month", MONTHS)
@pytest.mark.parametrize("name", SPELLINGS)
def test_every_spelling_gives_the_same_readings(files, name, month):
    assert_holds(files.read(SPELLINGS[name](MONTHS[month])), MONTHS[month])


@pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")
@pytest.mark.parametrize("kind", ["xls", "ods"])
def test_other_workbooks_give_the_same_bill(files, tmp_path_factory, kind):
    readings, site = MONTHS["autumn"], {"operator": "esbng", "schedule": "DTS-T", "mic_mw": 2}
    rows = [["Usage"], [], ["End", "kW"], *([r.end, r.kwh * 2] for r in readings)]
    source = files.write(as_xlsx({"Data": rows}), "usage.xlsx")
    profile = f"-env:UserInstallation={(tmp_path_factory.getbasetemp() / 'meter-office').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", kind, "--outdir", files.folder]
    subprocess.run([*command, source], check=True, capture_output=True, timeout=180)
    bill = files.bill(source.with_suffix(f".{kind}").read_bytes(), **site)
    assert_holds(files.meter, readings)
    assert bill.total == files.bill(plain_rows(readings), **site).total
