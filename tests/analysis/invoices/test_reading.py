from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import Workbook

from tariffs.analysis.invoices.reading import invoice_rows, read_invoice
from tariffs.analysis.invoices.rows import month_of
from tariffs.errors import InputError
from tariffs.files.grid import grid_from_text

EXPECTED = {
    ("2004-01", "Transfer", Decimal("1234.5")),
    ("2004-01", "Margin", Decimal(-20)),
    ("2004-02", "Transfer", Decimal(1000)),
}


def understood(rows):
    return {(str(month_of(r["month"])), r["charge"], Decimal(r["amount"])) for r in rows}


@pytest.mark.parametrize(
    "text",
    [
        "Jan 2004|Transfer|1234.50/Jan 2004|Margin|-20/Feb 2004|Transfer|1000",
        "Invoice 17//Description|Period|Rate|Amount (€)/Transfer|Jan-04|2|€1,234.50/"
        "Margin|Jan-04|1|(20.00)/Transfer|Feb-04|2|1,000/Thank you",
        "Month|Charge|Amount (inc VAT)|Net/2004-01|Transfer|9|1.234,50/|Margin|9|20,00 CR/"
        "Month|Charge|Amount (inc VAT)|Net/2004-02|Transfer|9|1.000",
        "Month|Transfer|Margin/Jan 2004|1234.5|-€20/Feb 2004|1,000|/Total|2234.5|-20",
        "|Transfer|Margin/1 Jan 2004 to 31 Jan 2004|1234.5|−20/2004-02-29|1000",
        "Transfer|Month|Note|Margin/€|||€/1234.5|Jan 2004|paid|-20/1000|Feb 2004|due|",
        "Month|Kind of fee|Amount/Jan 2004|Transfer|1234.5/Jan 2004|Margin|-20/"
        "Feb 2004|Transfer|1000",
        "Charge|Jan 2004|Feb 2004|Total/Transfer|1234.5|1000|2234.5/Margin|-20||-20",
        "Mill, 2004/|January 2004|February 2004/Transfer|1 234.5|1000/Margin|20-",
    ],
)
def test_every_layout_gives_the_same_rows(text):
    rows = invoice_rows(grid_from_text(text.replace("|", "\t").replace("/", "\n")))
    assert understood(rows) == EXPECTED


def test_a_workbook_with_date_cells(tmp_path):
    book = Workbook()
    book.active.append(["Charge", date(2004, 1, 1), date(2004, 2, 1)])
    book.active.append(["Transfer", 1234.5, 1000])
    book.active.append(["Margin", -20])
    book.save(tmp_path / "invoice.xlsx")
    assert understood(read_invoice(tmp_path / "invoice.xlsx")) == EXPECTED
    book.copy_worksheet(book.active)
    book.save(tmp_path / "invoice.xlsx")
    with pytest.raises(InputError, match="2 sheets"):
        read_invoice(tmp_path / "invoice.xlsx")


def test_an_error_in_a_workbooks_cell_is_not_passed_over(tmp_path):
    book = Workbook()
    for row in (["Month", "Charge", "Amount"], ["Jan 2004", "A", 5], ["Jan 2004", "B", "#N/A"]):
        book.active.append(row)
    book.save(tmp_path / "invoice.xlsx")
    assert read_invoice(tmp_path / "invoice.xlsx")[1]["amount"] == "#N/A"


def test_a_cell_that_cannot_be_read_is_kept_for_the_user_to_mend():
    rows = invoice_rows(grid_from_text("Month\tCharge\tAmount\nSoon\tTransfer\t12..5"))
    assert rows == [{"month": "Soon", "charge": "Transfer", "amount": "12..5"}]


@pytest.mark.parametrize("corner", ["Month", ""])
def test_a_bad_first_amount_is_not_taken_for_the_name_of_a_charge(corner):
    text = f"{corner}\tTransfer\tMargin\nJan 2004\t#DIV/0!\t5\nFeb 2004\t7\t8"
    rows = invoice_rows(grid_from_text(text))
    assert [(row["charge"], row["amount"]) for row in rows[:2]] == [
        ("Transfer", "#DIV/0!"),
        ("Margin", "5"),
    ]


def test_a_dash_is_excels_accounting_zero():
    (row,) = invoice_rows(grid_from_text("Jan 2004\tTransfer\t € -  "))
    assert row["amount"] == "0"


def test_too_many_rows_and_no_rows_are_refused():
    with pytest.raises(InputError, match="at most 5,000"):
        invoice_rows(grid_from_text("Jan 2004\tTransfer\t1\n" * 5001))
    with pytest.raises(InputError, match="No amounts were found"):
        invoice_rows(grid_from_text("Dear customer"))


CELLS = st.sampled_from(
    ["", "Month", "Charge", "Amount", "Total", "Jan 2004", "1,5", "(", "x", "7"]
)


@given(st.lists(st.lists(CELLS, max_size=4), max_size=4))
def test_any_cells_give_rows_or_a_plain_refusal(cells):
    try:
        rows = invoice_rows(grid_from_text("\n".join("\t".join(row) for row in cells)))
    except InputError as error:
        assert "No amounts" in str(error)
    else:
        assert all(row["amount"] for row in rows)
