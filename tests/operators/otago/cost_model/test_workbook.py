"""The workbook of an individually priced site."""

import shutil
import subprocess
from datetime import date

import pytest
from openpyxl import load_workbook

from tariffs.catalogue import Catalogue
from tariffs.documents.workbook import save_workbook
from tariffs.documents.workbook.stored import read_workbook
from tariffs.quotes.priced import price_quote
from tariffs.quotes.quote import Quote, SiteEntry
from tests.operators.otago.cost_model.small_network import HYDRO, MILL, small_table

TODAY = date(2026, 6, 1)


def saved(path, *sites):
    quote = Quote(sites=tuple(SiteEntry({"operator": "otago"} | site) for site in sites))
    save_workbook(price_quote(quote, Catalogue([small_table()]), TODAY), path)
    return path


def test_it_reopens_at_its_price_without_the_model_or_its_table(tmp_path):
    path = saved(tmp_path / "quote.xlsx", HYDRO)
    quote = read_workbook(path.read_bytes(), path.name)
    assert price_quote(quote, Catalogue([]), TODAY).totals["NZD"].net == 2350


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
def test_the_cap_the_credit_and_administration_follow_changed_inputs(tmp_path):
    path = saved(tmp_path / "quote.xlsx", MILL | {"corporate_cap": 3000}, HYDRO)
    book = load_workbook(path)
    (column,) = [c.column for row in book["Inputs"].iter_rows() for c in row if c.value == "Value"]
    for label, value in (("Corporate services cap", 3500), ("Winter day export", 60_000)):
        (row,) = [r for r in book["Inputs"].iter_rows() if any(c.value == label for c in r)]
        row[column - 1].value = value
    book.save(path)  # Without stored values, so LibreOffice must work them out.
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    convert = ["--headless", "--convert-to", "xlsx", "--outdir", tmp_path / "out", path]
    subprocess.run(["soffice", profile, *convert], check=True, capture_output=True, timeout=120)
    summary = load_workbook(tmp_path / "out" / path.name, data_only=True).worksheets[0]
    figures = {round(c, 2) for row in summary.values for c in row if isinstance(c, int | float)}
    # $500 less off, with its 10% of administration; 10,000 kWh more credited at 2 c.
    assert {11000 + 550, 2350 - 200, 13700} <= figures
