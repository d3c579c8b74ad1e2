"""Reading a workbook as a customer's program would, and having LibreOffice work it out afresh."""

import os
import re
import shutil
import subprocess
import zipfile
from decimal import Decimal

import openpyxl
import pytest
from python_calamine import CalamineWorkbook

from tariffs.documents.content import Document
from tariffs.documents.tabulation import Figure

# Without this setting LibreOffice trusts the values that a file holds.
_ALWAYS_RECALCULATE = """<?xml version="1.0" encoding="UTF-8"?>
<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Office.Calc/Formula/Load">
<prop oor:name="OOXMLRecalcMode" oor:op="fuse"><value>0</value></prop></item>
</oor:items>"""


def converted(paths, kind="xlsx"):
    """Each workbook recalculated and saved again by LibreOffice, by the stem of its name."""
    program = shutil.which("soffice") or pytest.skip("LibreOffice is not installed")
    profile, out = paths[0].parent / "profile", paths[0].parent / "converted"
    if not profile.exists():
        (profile / "user").mkdir(parents=True)
        settings = profile / "user" / "registrymodifications.xcu"
        settings.write_text(_ALWAYS_RECALCULATE, encoding="utf-8")
    command = [program, f"-env:UserInstallation={profile.as_uri()}", "--headless"]
    command += ["--convert-to", kind, "--outdir", out, *paths]
    english = os.environ | {"LC_ALL": "C.UTF-8"}
    subprocess.run(command, check=True, capture_output=True, timeout=300, env=english)
    return {path.stem: out / f"{path.stem}.{kind}" for path in paths}


def pdf_pages(path):
    """The text of each page."""
    program = shutil.which("pdftotext") or pytest.skip("pdftotext is not installed")
    text = subprocess.check_output([program, "-layout", "-enc", "UTF-8", path, "-"]).decode()
    return text.split("\f")[:-1]


def smallest_letters(path):
    """The size in points of a PDF's smallest text, to a tenth."""
    program = shutil.which("pdftohtml") or pytest.skip("pdftohtml is not installed")
    command = [program, "-xml", "-i", "-stdout", "-noroundcoord", "-zoom", "3", path]
    sizes = re.findall(rb'<fontspec id="\d+" size="([\d.]+)"', subprocess.check_output(command))
    return round(min(map(float, sizes)) / 3, 1)


def rows(path, sheet):
    with CalamineWorkbook.from_path(path) as book:
        name = book.sheet_names[sheet] if isinstance(sheet, int) else sheet
        return book.get_sheet_by_name(name).to_python(skip_empty_area=False)


def records(path, sheet):
    headings, *others = rows(path, sheet)[2:]
    return [dict(zip(headings, row, strict=True)) for row in others]


def texts(path, sheet):
    return [cell for row in rows(path, sheet) for cell in row if cell and isinstance(cell, str)]


def figures(path, sheet):
    return [cell for row in rows(path, sheet) for cell in row if isinstance(cell, int | float)]


def exact(value):
    """A cell must hold whole cents, and not merely show them."""
    return Decimal(repr(value))


def assert_equals_core(path, priced, *, with_charts=True):
    """In each option every line and site's totals; every figure of the tables and the charts."""
    bills = [bill for site in zip(*(o.bills for o in priced.options), strict=True) for bill in site]
    lines = [line for bill in bills for line in bill.lines]
    found = records(path, "Charges")
    assert [exact(row["Amount"]) for row in found] == [line.amount for line in lines]
    for heading, name in (("Quantity", "quantity"), ("Rate", "rate")):
        values = [float(getattr(line, name).value) for line in lines]
        assert [row[heading] for row in found] == pytest.approx(values, rel=1e-11)
    for row, bill in zip(records(path, "Sites"), bills, strict=True):
        assert exact(row["Network and levies"]) == bill.network_total
        assert exact(row["Our charges"]) == bill.own_total
        assert exact(row["Total before tax"]) == bill.total
        assert row["Energy (kWh)"] == pytest.approx(float(bill.energy_kwh), rel=1e-11)
        years = [exact(v) for heading, v in row.items() if heading.startswith("Year") and v != ""]
        assert years == [part.total for part in bill.parts if years or bill.parts[1:]]
    document = Document(priced)
    assert figures(path, "Quote") == _near(_values([*document.first_page, *document.totals]))
    assert figures(path, "By site") == _near(_values(document.site_tables))
    bars = [
        amount
        for breakdown in document.breakdowns
        for amount in (*(bar[1] for bar in breakdown.bars), priced.totals[breakdown.currency].net)
    ]
    if with_charts:
        assert figures(path, "Breakdown") == _near(bars)


def _values(tables):
    cells = [cell for table in tables for row in table.rows for cell in row.cells]
    return [cell.value for cell in cells if isinstance(cell, Figure)]


def _near(values):
    return pytest.approx([float(value) for value in values], abs=1e-6, rel=1e-13)


def edited(path, name, changes):
    """A copy with new figures: {(sheet, site or tariff, figure): value}."""
    book = openpyxl.load_workbook(path)
    for (sheet, owner, figure), value in changes.items():
        column = [cell.value for cell in book[sheet][3]].index("Value")
        (row,) = [r for r in book[sheet].rows if {owner, figure} <= {cell.value for cell in r}]
        assert not row[column].protection.locked
        row[column].value = value
    book.save(path.with_stem(name))
    return path.with_stem(name)


def tampered(path, name, old, new):
    """A copy in which the first `old` of its XML is `new`."""
    with zipfile.ZipFile(path) as book, zipfile.ZipFile(path.with_stem(name), "w") as copy:
        parts = {part: book.read(part) for part in book.namelist()}
        part = next(part for part in parts if old in parts[part])
        for each, content in (parts | {part: parts[part].replace(old, new, 1)}).items():
            copy.writestr(each, content)
    return path.with_stem(name)
