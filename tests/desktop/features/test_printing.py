"""The PDF and the print preview."""

import errno
from decimal import Decimal
from pathlib import Path

import pytest
from PySide6.QtPrintSupport import QPrinter, QPrintPreviewWidget

from desktop.features.printing import flow, pages
from desktop.features.printing.marks import Lettering, Words
from desktop.features.printing.pages import lay_out
from tariffs.display import money, printable
from tariffs.sections import Money, Section
from tests.documents.workbook import quotes
from tests.documents.workbook.quotes import FARM, GAS, HOSTILE, THREE, THREE_YEARS, priced
from tests.documents.workbook.sheets import converted, pdf_pages, rows

WIDE = Section(
    "Twelve months",
    ["Charge", *(f"Month {n}" for n in range(12))],
    [["Network capacity charge", *[Money(Decimal("1234567.89"), "EUR")] * 12]] * 70,
    notes=["word " * 3000],
)


@pytest.fixture
def quoted(window):
    window.open_quote(quotes.quote_of(THREE, term=THREE_YEARS, **quotes.LETTER))
    return window


def laid_out(quote, sections=()):
    return lay_out(quote, sections, lambda done, steps: None).pages


def said(page):
    return [mark.text for mark in page.marks if isinstance(mark, Words)]


def test_screen_workbook_and_pdf_show_the_same_totals(quoted, user, tmp_path):
    user.do("Save to Excel", file=tmp_path / "quote.xlsx")
    user.do("Save as PDF", file=tmp_path / "quote.pdf")
    sheet = rows(converted([tmp_path / "quote.xlsx"])["quote"], "Quote")
    summary = pdf_pages(tmp_path / "quote.pdf")[0].splitlines()
    on_screen = [
        line.split()[0]
        for line in quoted.quote_page.sites.totals.accessibleDescription().splitlines()
    ]
    in_workbook, in_pdf = [], []
    for currency in ("EUR", "NZD"):
        (row,) = [row for row in sheet if str(row[0]).startswith(f"In {currency}")]
        in_workbook += [money(Decimal(repr(amount)), currency) for amount in row[3:6]]
        (line,) = [line for line in summary if f"In {currency}" in line]
        in_pdf += [word for word in line.split() if word.startswith(("€", "NZ$"))][-3:]
    assert in_workbook == in_pdf
    assert on_screen == [in_pdf[n] for n in (0, 2, 3, 5)]
    assert on_screen[1::2] == ["€1,845,665.91", "NZ$25,422.57"]


def test_the_pdf_has_a_summary_then_every_line_then_the_sections(quoted, user, tmp_path):
    advice = Section("Advice", ["What"], [["Lower the MIC"]])
    quoted.session.sections["advice of this test"] = lambda priced: [advice]
    user.do("Save as PDF", file=tmp_path / "quote")
    assert user.suggested[-1].endswith(" Example Foods Ltd (fictional).pdf")
    first, *others = every = pdf_pages(tmp_path / "quote.pdf")
    for words in ("Example Energy", "3 October 2012", "Year 3 (projected)", "within 30 days"):
        assert words in first
    detail = "".join(others)
    for bill in quoted.session.priced.bills:
        assert all(money(line.amount, bill.currency) in detail for line in bill.lines)
    assert "139.5175 - 4.0560 × ln(54.79)" in detail
    assert detail.index("CER/12/144, capacity charges") < detail.index("Lower the MIC")
    assert all(f"Page {n} of {len(every)}" in page for n, page in enumerate(every, 1))
    assert "settle for less" not in first + detail


def test_a_locked_pdf_is_kept_and_another_name_is_offered(quoted, user, tmp_path, monkeypatch):
    locked, replace = tmp_path / "locked.pdf", Path.replace
    locked.write_bytes(b"earlier")

    def as_on_windows(source, target):
        if target == locked:
            raise PermissionError(errno.EACCES, "in use")
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", as_on_windows)
    user.files += [locked, tmp_path / "other.pdf"]
    user.do("Save as PDF", "Save as…")
    assert "open in another program" in user.read[-1]
    assert locked.read_bytes() == b"earlier"
    assert (tmp_path / "other.pdf").read_bytes().startswith(b"%PDF")


def test_an_empty_quote_is_not_printed(window, user):
    user.do("Print")
    assert "nothing to quote" in user.read[-1]


def test_the_preview_shows_every_page_and_prints_a_range(quoted, user, tmp_path):
    counts = []

    def look_and_print(dialog):
        view, printer = dialog.findChild(QPrintPreviewWidget), dialog.printer()
        view.updatePreview()
        counts.append(view.pageCount())
        printer.setOutputFormat(QPrinter.OutputFormat.PdfFormat)
        printer.setOutputFileName(str(tmp_path / "printed.pdf"))
        printer.setFromTo(2, 3)
        view.print_()
        dialog.reject()

    user.do("Print", look_and_print)
    priced = quoted.session.priced
    assert counts == [len(laid_out(priced, quoted.sections_of(priced)))]
    second, third = pdf_pages(tmp_path / "printed.pdf")
    assert "Page 2 of" in second
    assert "Page 3 of" in third


@pytest.mark.parametrize(
    "make",
    [
        quotes.hostile,
        lambda: priced([GAS, FARM] * 6, term=THREE_YEARS | {"months": 99}, **quotes.LETTER),
    ],
)
def test_nothing_leaves_the_page_and_the_summary_takes_one(qapp, make):
    printed, lettering = laid_out(make(), [WIDE]), Lettering()
    assert "Terms" in said(printed[0])
    for page in printed:
        for mark in page.marks:
            is_text = isinstance(mark, Words)
            size = (lettering.width(*mark[2:]), mark.face.size) if is_text else mark[2:4]
            assert 0 <= mark.x <= flow.WIDTH_PT / page.scale - size[0] + 0.1
            assert 0 <= mark.top <= flow.HEIGHT_PT / page.scale - size[1] + 0.1
    words = [text for page in printed for text in said(page)]
    assert words.count("€1,234,567.89") == 12 * 70
    assert " ".join(words).split().count("word") == 3000


def test_users_text_is_printed_as_it_was_typed(qapp):
    words = "".join(text for page in laid_out(quotes.hostile())[1:] for text in said(page))
    for name in HOSTILE:
        assert printable(name).replace(" ", "") in words.replace(" ", "")


def test_a_very_large_quote_lists_its_sites_and_says_where_the_lines_are(qapp, monkeypatch):
    monkeypatch.setattr(pages, "MOST_PRINTED_LINES", 199)
    printed = laid_out(priced([GAS | {"name": f"Shop {n}"} for n in range(100)]))
    words = [text for page in printed[1:] for text in said(page)]
    assert {f"Shop {n}" for n in range(100)} <= set(words)
    assert "The 200 lines behind these totals are in the quote's workbook." in " ".join(words)
    assert "See notes" in said(printed[2])
