"""Excel's own rules: Microsoft's Open XML SDK on every kind of workbook, and awkward text."""

import json
import re
import shutil
import subprocess
import zipfile
from xml.etree.ElementTree import fromstring

import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from openpyxl.utils.escape import unescape

from tariffs.cli import main
from tariffs.documents.site_list.template import save_template
from tariffs.documents.workbook import save_sections, save_workbook
from tariffs.documents.workbook.excel import LONGEST_TEXT, Footer
from tariffs.sections import Section
from tests.documents import offers
from tests.documents.workbook import quotes
from tests.documents.workbook.quotes import GAS, HOSTILE, charge, priced
from tests.documents.workbook.sheets import tampered, texts

FINDINGS = [Section(text, [text, "B"], [[text, None]], [], [text]) for text in HOSTILE]


def faults(path):
    program = shutil.which("ooxml-validator") or pytest.skip("ooxml-validator is not installed")
    done = subprocess.run([program, path], capture_output=True, timeout=120, check=False)
    return [
        f"{error['path']}: {error['description']}" for error in json.loads(done.stdout)["errors"]
    ]


def save_model(path):
    model = str(path.with_suffix(".json"))
    assert main(["model", "new", model, "--example"]) == 0
    assert main(["model", "show", model, "--xlsx", str(path)]) == 0


KINDS = {
    "a year": lambda path: save_workbook(
        priced([*quotes.every_kind(), *quotes.only_for_a_year()]), path
    ),
    "a term, with logo and findings": lambda path: save_workbook(
        quotes.three_years(), path, FINDINGS
    ),
    "five options": lambda path: save_workbook(offers.mixed(), path),
    "hostile text": lambda path: save_workbook(quotes.hostile(), path),
    "findings alone": lambda path: save_sections(FINDINGS, path),
    "pricing model": save_model,
    "site list template": lambda path: save_template(path, quotes.catalogue()),
}


@pytest.fixture
def path(tmp_path):
    return tmp_path / "book.xlsx"


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_of_workbook_is_valid(kind, path):
    KINDS[kind](path)
    assert faults(path) == []


def test_the_validator_finds_a_fault_in_the_rows_that_we_write(path):
    save_workbook(priced([GAS]), path)
    (fault,) = faults(tampered(path, "wrong", b'customHeight="1"', b'customHeight="tall"'))
    assert "worksheets" in fault and "tall" in fault


def units(text):
    return len(text.encode("utf-16-le")) // 2


def as_excel_reads(path, part, tag):
    with zipfile.ZipFile(path) as book:
        return [unescape(node.text) for node in fromstring(book.read(part)).iterfind(f".//{tag}")]


@given(
    st.lists(st.sampled_from(["&", "😀" * 30, "a" * 25, "_x0041_", "&[Page]", "7"])).map("".join)
)
@example("😀" * 200)
@example("a" + "&" * 200)
def test_a_footer_fits_and_holds_no_code_of_the_users(words):
    footer = str(Footer(words))
    assert units(footer) <= 255
    left = re.fullmatch(r"&L&10 ((?:[^&]|&&)*)&R&10 &A · Page &P of &N", unescape(footer))[1]
    # A cut may fall inside an escape, which then shows as a few more letters.
    assert words.startswith(re.sub("_(x(0(0(5F?)?)?)?)?$", "", left).replace("&&", "&"))
    assert len(words) > 80 or left.replace("&&", "&") == words


def test_what_looks_like_an_escape_is_kept_in_footer_chart_and_title(path):
    site = GAS | {"own_charges": [charge("_x0042_ fee", "once", 90_000)]}
    seller = {"company": "_x0043_" + "😀" * 300}
    details = {"customer": "_x0041_", "number": "_x0044_", "seller": seller, "all_in": True}
    save_workbook(priced([site], **details), path)
    (footer,) = as_excel_reads(path, "xl/worksheets/sheet1.xml", "{*}oddFooter")
    assert "_x0043_" in footer and units(footer) <= 255
    assert "_x0042_ fee" in as_excel_reads(path, "xl/charts/chart1.xml", "{*}v")
    assert "_x0044_" in as_excel_reads(path, "docProps/core.xml", "{*}title")[0]


def test_a_cell_holds_no_more_than_excel_takes(path):
    save_sections([Section("Long", ["Text"], [["😀" * 20_000]])], path)
    assert max(map(units, texts(path, "Long"))) == LONGEST_TEXT - 1


def test_a_line_break_as_excel_stores_it_is_read(path):
    save_sections([Section("Read", ["Text"], [["one|two"]])], path)
    assert "one\r\ntwo" in texts(tampered(path, "excel", b"one|", b"one_x000D_\n"), "Read")
