"""The files in `looks` are one small sheet, saved three ways by LibreOffice."""

from decimal import Decimal
from pathlib import Path

import pytest
from openpyxl import Workbook

from tariffs.files.grid import grids_from_bytes
from tariffs.files.shown import Unreadable, restore_shown
from tariffs.files.shown.looks import as_shown


def shown(path):
    content = path.read_bytes()
    (grid,) = grids_from_bytes(content, path.name)
    return grid.rows, restore_shown([grid], content, path.name)[grid.name]


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_every_kind_of_workbook_shows_the_same(kind):
    rows, look = shown(Path(__file__).parent / "looks" / f"looks.{kind}")
    assert rows[1:] == [
        ["A", "50%", "2400 MWh", "0012345", "#N/A"],
        ["B", "62.5%", "2400.000 MWh", 7, "#DIV/0!"],
        ["C", 1, "2.345 kVA", 8, ""],
        ["D", "", 5, 9, 5],
    ]
    assert (rows[3][2].value, rows[3][2].unit) == (Decimal("2.345"), "kVA")
    assert isinstance(rows[1][4], Unreadable)
    assert (look.hidden_rows, look.struck, look.merged) == ({2}, {(4, 0)}, [((3, 1), (4, 1))])


def test_a_formula_with_no_result_is_seen_even_beyond_the_last_value(tmp_path):
    book = Workbook()
    book.active["A1"], book.active["C2"] = "Site", "=1+1"
    book.save(tmp_path / "book.xlsx")
    rows, _ = shown(tmp_path / "book.xlsx")
    assert "formula with no result" in rows[1][2].why


@pytest.mark.parametrize(
    ("code", "text"),
    [
        ("General", ""),
        ('General" kWh"', "1500 kWh"),
        ("0.00E+00", ""),
        ("[$€-1809]#,##0.00;[Red]-#,##0.00", ""),
        ('_-* #,##0_-;\\-* #,##0_-;_-* "-"??_-;_-@_-', ""),
        ("dd/mm/yyyy", ""),
        ("0\\ \\k\\W", "1500 kW"),
        ('0"%"', "1500%"),
        ('0.0,,"GWh"', "0.001500 GWh"),
    ],
)
def test_only_a_unit_or_leading_zeros_change_a_number(code, text):
    assert as_shown(1500.0, code) == text
