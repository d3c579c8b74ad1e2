"""What the saved file holds, and what happens when it cannot be saved."""

import errno
import os
import re
import zipfile
from datetime import datetime
from decimal import Decimal
from pathlib import Path
from xml.etree.ElementTree import fromstring

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tariffs.display import printable
from tariffs.documents.workbook import assembly, book, save_sections, save_workbook
from tariffs.errors import InputError
from tariffs.files.saving import SaveError
from tariffs.sections import Money, Section
from tests.documents.workbook import quotes
from tests.documents.workbook.quotes import FARM, FLOUR, GAS, HOSTILE, priced
from tests.documents.workbook.sheets import figures, records, rows, texts

SAVINGS = Section(
    "Savings",
    ["Advice", "A year", "Share"],
    [["=Lower the MIC", Money(Decimal("-1234.50"), "EUR"), Decimal("1.25")], ["None", None, "n/a"]],
    [["Total", Money(Decimal("-1234.50"), "EUR"), None]],
    ["Overlapping savings are not added up."],
)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "quote.xlsx"


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    path = tmp_path_factory.mktemp("saved") / "quote.xlsx"
    save_workbook(quotes.three_years(), path, [SAVINGS])
    return path


def test_the_first_sheet_says_who_what_when_and_how_much(saved):
    said = texts(saved, "Quote")
    for text in (
        *("Quote Q-0007", "Example Foods Ltd (fictional)", "Example Energy (fictional)"),
        *("quotes@example.com", "1. Boiler house", "GST at 15%"),
        "Year 3, to 30 September 2015 (projected)",
        quotes.LETTER["message"],
        quotes.LETTER["seller"]["terms"],
    ):
        assert text in said
    assert any("also pay gas transmission" in text for text in said)
    totals = quotes.three_years().totals["EUR"]
    labels = ("of which network charges and levies", "of which our charges", "Total before VAT")
    found = {row[0]: row[-1] for row in reversed(rows(saved, "Quote"))}
    amounts = (totals.network, totals.own, totals.net, totals.tax, totals.gross)
    assert [found[label] for label in (*labels, "VAT at 13.5%", "Total with VAT")] == [
        float(amount) for amount in amounts
    ]
    cells = [cell.value for row in openpyxl.load_workbook(saved)["Quote"] for cell in row]
    assert cells[cells.index("Valid until") + 1] == datetime(2012, 10, 3)


def test_every_amount_is_a_formula_that_carries_its_value(saved):
    formulas = openpyxl.load_workbook(saved)
    for name in ("Quote", "By site", "Breakdown"):
        numbers = [c for row in formulas[name] for c in row if isinstance(c.value, int | float)]
        assert numbers == []
    headings, first = ([cell.value for cell in formulas["Charges"][row]] for row in (3, 4))
    line = dict(zip(headings, first, strict=True))
    assert re.fullmatch(r"=Rates!\$C\$4-Rates!\$C\$5\*LN\(Inputs!\$E\$\d\)", line["Rate"])
    assert (line["Clause"], line["From"]) == ("CER/12/144, capacity charges", datetime(2012, 10, 1))
    assert line["Working, as quoted"] == "139.5175 - 4.0560 × ln(54.79)"
    with zipfile.ZipFile(saved) as parts:
        xml = b"".join(parts.read(name) for name in parts.namelist() if "worksheets/s" in name)
    assert xml.count(b"<f>") == xml.count(b"</f><v>") > 500


def test_sheets_are_set_up_to_be_read_and_printed(saved):
    workbook = openpyxl.load_workbook(saved)
    visible = [sheet.title for sheet in workbook if sheet.sheet_state == "visible"]
    assert visible == [
        "Quote",
        "By site",
        "Sites",
        "Charges",
        "Inputs",
        "Rates",
        "Breakdown",
        "Notes",
        "Savings",
    ]
    front = workbook["Quote"]
    assert (front.page_setup.paperSize, front.page_setup.orientation) == (9, "portrait")
    for name in ("Sites", "Charges", "Inputs", "Rates"):
        sheet = workbook[name]
        assert sheet.freeze_panes.endswith("4")
        assert sheet.auto_filter.ref == sheet.dimensions.replace("A1", "A3")
        # Sorting any other would move cells from under the formulas that point at them.
        assert (sheet.protection.sheet and sheet.protection.sort) == (name != "Sites")
    assert "NZ$" in workbook["Sites"]["G6"].number_format
    assert records(saved, "Sites")[0]["Meter number"] == "0123456"


def test_the_chart_is_native_and_the_logo_is_embedded(saved):
    with zipfile.ZipFile(saved) as parts:
        chart = fromstring(parts.read("xl/charts/chart1.xml"))
        assert parts.read("xl/media/image1.png").startswith(b"\x89PNG")
    assert chart.findtext(".//{*}val//{*}f").startswith("Breakdown!")
    bars = [round(Decimal(value.text), 2) for value in chart.iterfind(".//{*}val//{*}v")]
    assert sum(bars) == quotes.three_years().totals["EUR"].net


def test_a_logo_that_is_no_picture_is_refused(path):
    with pytest.raises(InputError, match="logo is not a PNG"):
        save_workbook(priced([GAS], seller={"logo_png": "bm90IGEgcGljdHVyZQ=="}), path)


def test_users_text_stays_text(path):
    save_workbook(quotes.hostile(), path)
    shown = [printable(name) for name in HOSTILE]
    for heading in ("Site", "Meter number"):
        assert [row[heading] for row in records(path, "Sites")] == shown
    assert [row["Charge"] for row in records(path, "Charges")][2::3] == shown
    assert printable(quotes.hostile().quote.details.seller.terms) in texts(path, "Quote")
    cells = [c for sheet in openpyxl.load_workbook(path) for row in sheet for c in row]
    assert {(c.data_type, c.quotePrefix) for c in cells if c.value == "=1+1"} == {("s", True)}


def test_very_many_sites_share_the_sheets_and_leave_the_first_short(path):
    sites = [site | {"name": f"Site {n}"} for n, site in enumerate([GAS, FARM] * 250)]
    quote = priced([*sites, FLOUR | {"annual_mwh": 9000}])
    save_workbook(quote, path)
    assert len(rows(path, "Quote")) < 40
    assert {"251 sites in EUR", "250 sites in NZD"} <= set(texts(path, "Quote"))
    assert "listed only on the workbook's Charges sheet" in texts(path, "By site")[-1]
    totals = [row["Total before tax"] for row in records(path, "Sites")]
    assert totals == [float(bill.total) for bill in quote.bills]
    assert len(records(path, "Rates")) < 30


def test_a_site_without_a_price_is_named_as_left_out(path):
    save_workbook(priced([GAS, {"operator": "bgn", "name": "Annexe"}], complete=False), path)
    said = texts(path, "Quote")
    assert "The costs leave out 1 unpriced site." in said
    assert said[said.index("Annexe") + 1] == "Not priced, and left out of every total."
    assert records(path, "Sites")[1]["Total before tax"] == "Not priced"
    with pytest.raises(InputError, match="Annual quantity is needed"):
        save_workbook(priced([{"operator": "bgn"}], complete=False), path)


@pytest.mark.parametrize("counted_by", [assembly, book])
def test_more_rows_than_excel_has_are_refused(path, monkeypatch, counted_by):
    monkeypatch.setattr(counted_by, "MOST_ROWS", 47)
    with pytest.raises(InputError, match=r"Charges sheet would need more than .* Split the quote"):
        save_workbook(priced([FLOUR]), path)
    assert list(path.parent.iterdir()) == []


def test_an_amount_whose_cents_excel_would_lose_is_refused(path):
    own = [quotes.charge("Supply", "kwh", 10**6)]
    with pytest.raises(InputError, match="Boiler house: an amount is too large"):
        save_workbook(priced([GAS | {"own_charges": own}]), path)


def test_a_missing_or_unwritable_folder_is_named(path, monkeypatch):
    with pytest.raises(SaveError, match="does not exist"):
        save_workbook(priced([GAS]), path.parent / "gone" / path.name)
    quote = priced([GAS])
    # File modes do not stop root, as whom the tests may run.
    monkeypatch.setattr(Path, "open", _failing(errno.EACCES))
    with pytest.raises(SaveError, match="cannot be written to"):
        save_workbook(quote, path)


@pytest.mark.parametrize(
    ("owner", "step", "code", "words"),
    [
        (Path, "replace", errno.EACCES, "open in another program"),
        (os, "fsync", errno.ENOSPC, "disk is full"),
    ],
)
def test_a_failed_save_leaves_the_earlier_file(path, monkeypatch, owner, step, code, words):
    path.write_bytes(b"earlier")
    monkeypatch.setattr(owner, step, _failing(code))
    with pytest.raises(SaveError, match=words):
        save_workbook(priced([GAS]), path)
    assert (list(path.parent.iterdir()), path.read_bytes()) == ([path], b"earlier")


def test_progress_only_rises_and_cancelling_leaves_no_file(path):
    steps = []

    def progress(done, total):
        steps.append(done / total)
        if steps[-1] > 0.9:
            raise Cancelled

    with pytest.raises(Cancelled):
        save_workbook(priced([GAS] * 50), path, progress=progress)
    assert steps == sorted(steps)
    assert len(set(steps)) > 3
    assert list(path.parent.iterdir()) == []


def test_sections_keep_numbers_as_numbers(path):
    save_sections([SAVINGS], path)
    assert figures(path, "Savings") == [-1234.5, 1.25, -1234.5]
    assert {"=Lower the MIC", *SAVINGS.notes} <= set(texts(path, "Savings"))
    assert "€" in openpyxl.load_workbook(path)["Savings"]["B3"].number_format


@given(
    st.lists(
        st.text() | st.sampled_from([*HOSTILE, "History", "sheet", "'a/b'"]), min_size=1, max_size=3
    )
)
def test_any_titles_give_legal_and_unique_sheet_names(tmp_path_factory, titles):
    path = tmp_path_factory.getbasetemp() / "titles.xlsx"
    save_sections([Section(title, [title], [[title]]) for title in titles * 2], path)
    names = openpyxl.load_workbook(path).sheetnames
    assert len({name.casefold() for name in names} - {"history"}) == 2 * len(titles)
    for name in names:
        assert re.fullmatch(r"(?!')[^\[\]:*?/\\]+(?<!')", name)
        assert len(name.encode("utf-16-le")) <= 2 * 31


class Cancelled(Exception):
    pass


def _failing(code):
    def fail(*arguments, **options):
        raise OSError(code, os.strerror(code))

    return fail
