"""The PDF and the print preview."""

import errno
from decimal import Decimal
from email import message_from_bytes, policy
from pathlib import Path

import pytest
from PySide6.QtGui import QDesktopServices
from PySide6.QtPrintSupport import QPrinter

from desktop.features.printing import flow, pages
from desktop.features.printing.marks import Lettering, Words
from desktop.features.printing.pages import lay_out
from tariffs.display import money, printable
from tariffs.documents.content import Document
from tariffs.sections import Money, Section
from tests.documents import offers
from tests.documents.workbook import quotes
from tests.documents.workbook.quotes import FARM, GAS, HOSTILE, THREE, THREE_YEARS, priced
from tests.documents.workbook.sheets import converted, pdf_pages, rows, smallest_letters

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


def laid_out(quote, sections=(), appendix=False):
    return lay_out(Document(quote), sections, appendix=appendix).pages


def said(page):
    return [mark.text for mark in page if isinstance(mark, Words)]


def test_screen_workbook_and_pdf_show_the_same_totals(quoted, user, tmp_path):
    user.do("Save to Excel", file=tmp_path / "quote.xlsx")
    user.do("Save as PDF", file=tmp_path / "quote.pdf")
    sheet = rows(converted([tmp_path / "quote.xlsx"])["quote"], "Quote")
    first_page = pdf_pages(tmp_path / "quote.pdf")[0].splitlines()
    on_screen = quoted.quote_page.sites.totals.accessibleDescription().split()
    in_pdf = [line.split()[-1] for line in first_page if "Cost a year" in line]
    amounts = [
        Decimal(repr(row[-1])) for row in sheet if row[0].startswith("Cost a year") and row[-1]
    ]
    assert in_pdf == list(map(money, amounts, ("EUR", "EUR", "NZD", "NZD")))
    assert in_pdf[1::2] == ["€615,221.97", "NZ$8,474.19"]
    for total in ("€1,845,665.91", "NZ$25,422.57"):
        assert total in on_screen and total in "".join(pdf_pages(tmp_path / "quote.pdf"))


def test_three_options_stand_side_by_side_on_the_first_page(window, user, tmp_path):
    window.open_quote(offers.three_options().quote)
    window.session.show_option(2)
    user.do("Save as PDF", file=tmp_path / "offer")
    assert user.read == []
    assert user.suggested[-1].endswith(" Example Foods Ltd (fictional).pdf")
    first = [" ".join(line.split()) for line in pdf_pages(tmp_path / "offer.pdf")[0].splitlines()]
    costs, savings = (
        " ".join(money(amount(each.totals["GBP"]), "GBP") for each in window.session.priced.options)
        for amount in (lambda t: t.net_per_year, lambda t: t.per_year(t.saving))
    )
    lines = [
        "Your options 12 months 24 months 36 months",
        f"Cost a year, before VAT {costs}",
        f"Saving a year {savings}",
        "Supply, Day 14.80 p/kWh 14.45 p/kWh 14.215 p/kWh",
        "Standing charge 95.00 p/day 95.00 p/day 90.00 p/day",
        "What is estimated or left out",
        "Line losses are left out.",
    ]
    assert [line for line in first if line in lines] == lines


def test_the_commission_is_printed_once_the_seller_ticks_it(window, user, tmp_path):
    def tick(dialog):
        dialog.form.editors["discloses_commission"].check.click()
        dialog.accept()

    window.open_quote(offers.three_options().quote)
    user.do("Save as PDF", file=tmp_path / "before.pdf")
    user.do("Your company", tick)
    user.do("Save as PDF", file=tmp_path / "after.pdf")
    assert "ommission" not in "".join(pdf_pages(tmp_path / "before.pdf"))
    assert "£5,760.00 over the term, equal to 0.600 p/kWh" in pdf_pages(tmp_path / "after.pdf")[0]


def test_two_sites_over_two_years_take_three_pages_at_most(qapp):
    irish = priced(THREE[:2], term=THREE_YEARS | {"months": 24}, **quotes.LETTER)
    assert {len(laid_out(each)) for each in (irish, offers.two_sites_for_two_years())} <= {2, 3}


def test_every_line_is_an_appendix_that_the_seller_can_include(quoted, user, start, tmp_path):
    advice = Section("Advice", ["What"], [["Lower the MIC"]])
    quoted.session.sections["advice of this test"] = lambda priced: [advice]
    user.do("Save as PDF", file=tmp_path / "short.pdf")
    user.do("Include every line in the PDF")
    user.do("Save as PDF", file=tmp_path / "long.pdf")
    short, every = pdf_pages(tmp_path / "short.pdf"), pdf_pages(tmp_path / "long.pdf")
    for words in ("Example Energy", "3 October 2012", "within 30 days", "Lower the MIC"):
        assert words in "".join(short)
    appendix, working = "".join(every[len(short) :]), "139.5175 - 4.0560 × ln(54.79)"
    assert working in appendix and working not in "".join(short)
    for bill in quoted.session.priced.bills:
        assert all(money(line.amount, bill.currency) in appendix for line in bill.lines)
    assert all(f"Page {n} of {len(every)}" in page for n, page in enumerate(every, 1))
    assert smallest_letters(tmp_path / "long.pdf") == 8
    assert start().action("Include every line in the PDF").isChecked()


@pytest.mark.parametrize("is_opened", [True, False])
def test_the_offer_goes_to_the_mail_program_with_its_pdf(
    quoted, user, tmp_path, monkeypatch, is_opened
):
    urls = []
    monkeypatch.setattr(QDesktopServices, "openUrl", lambda url: urls.append(url) or is_opened)
    user.do("E-mail the offer")
    (path,) = [Path(url.toLocalFile()) for url in urls]
    assert (path.suffix, user.read, user.suggested) == (".eml", [], [])
    (attached,) = message_from_bytes(path.read_bytes(), policy=policy.default).iter_attachments()
    (tmp_path / "attached.pdf").write_bytes(attached.get_content())
    assert "Example Foods" in pdf_pages(tmp_path / "attached.pdf")[0]
    said = quoted.banners.shown["saved"].text.text()
    assert ("ready in your mail program" if is_opened else "No mail program") in said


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
    def choose_range(dialog):
        dialog.printer().setOutputFormat(QPrinter.OutputFormat.PdfFormat)
        dialog.printer().setOutputFileName(str(tmp_path / "printed.pdf"))
        dialog.printer().setFromTo(2, 3)
        dialog.done(dialog.DialogCode.Accepted)

    preview, priced = user.open("Print"), quoted.session.priced
    count = len(laid_out(priced, quoted.sections_of(priced)))
    assert preview.position.text() == f"Page 1 of {count}"
    user.answers.append(choose_range)
    preview.print_button.click()
    second, third = pdf_pages(tmp_path / "printed.pdf")
    assert "Page 2 of" in second
    assert "Page 3 of" in third


@pytest.mark.parametrize(
    "make",
    [
        quotes.hostile,
        offers.mixed,
        lambda: priced([GAS, FARM] * 6, term=THREE_YEARS | {"months": 99}, **quotes.LETTER),
    ],
)
def test_nothing_leaves_the_page_or_is_under_8_point(qapp, make):
    printed, lettering = laid_out(make(), [WIDE], appendix=True), Lettering()
    assert any(text.startswith("Cost a year") for text in said(printed[0]))
    for mark in (mark for page in printed for mark in page):
        is_text = isinstance(mark, Words)
        size = (lettering.width(*mark[2:]), mark.face.size) if is_text else mark[2:4]
        assert 0 <= mark.x <= flow.WIDTH_PT - size[0] + 0.1
        assert 0 <= mark.top <= flow.HEIGHT_PT - size[1] + 0.1
        assert not is_text or mark.face.size >= 8
    words = [text for page in printed for text in said(page)]
    assert words.count("€1,234,567.89") == 12 * 70
    assert " ".join(words).split().count("word") == 3000


def test_users_text_is_printed_as_it_was_typed(qapp):
    words = "".join(text for page in laid_out(quotes.hostile()) for text in said(page))
    for name in HOSTILE:
        assert printable(name).replace(" ", "") in words.replace(" ", "")


def test_a_very_large_quote_lists_its_sites_and_says_where_the_lines_are(qapp, monkeypatch):
    monkeypatch.setattr(pages, "MOST_PRINTED_LINES", 199)
    monkeypatch.setattr("tariffs.documents.content.MOST_SITE_TABLES", 99)
    printed = laid_out(priced([GAS | {"name": f"Shop {n}"} for n in range(100)]), appendix=True)
    words = [text for page in printed for text in said(page)]
    assert {f"{n + 1}. Shop {n}" for n in range(100)} <= set(words)
    assert "The 200 lines behind these totals are in the quote's workbook." in " ".join(words)
    assert len(printed) < 5
