import io
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import Workbook

from tariffs.errors import InputError
from tariffs.files.grid import decimal_mark, grid_from_text, grids_from_bytes, read_grids
from tests.metering.files import as_text, as_xlsx

CELL = st.text('ab1é€ ,;\t"\n', max_size=6).map(str.strip)


@given(
    st.lists(st.lists(CELL, min_size=3, max_size=3), max_size=8),
    st.sampled_from(",;\t"),
    st.sampled_from(["utf-8-sig", "utf-16", "cp1252"]),
)
def test_cells_come_back_as_written(rows, delimiter, encoding):
    rows = [["one", "two", "three"]] * 20 + rows
    (grid,) = grids_from_bytes(as_text(rows, delimiter).encode(encoding), "t.csv")
    assert grid.rows == rows


def test_pasted_cells_are_split_at_tabs():
    assert grid_from_text("Mill, east\t1,200\r\n").rows == [["Mill, east", "1,200"]]


def test_a_workbook_keeps_excels_row_numbers_whatever_it_is_named():
    (grid,) = grids_from_bytes(as_xlsx({"Data": [[], [None, "x"]]}), "misnamed.csv")
    assert (grid.name, grid.rows) == ("Data", [["", ""], ["", "x"]])


@pytest.mark.parametrize(
    ("cells", "delimiter", "mark"),
    [
        (["1,234", "0,5"], ";", ","),
        (["1,234", "1,234.5"], ";", "."),
        (["1.234.567"], ";", ","),
        (["0,123"], "\t", ","),
        (["1,234"], ",", "."),
        (["1,234"], "\t", None),
        (["1.234", "12"], ";", None),
    ],
)
def test_the_decimal_mark(cells, delimiter, mark):
    assert decimal_mark(cells, delimiter) == mark


def test_a_file_over_the_size_limit(tmp_path):
    with (tmp_path / "big.csv").open("wb") as file:
        file.truncate(100_000_001)
    with pytest.raises(InputError, match="limit of 100 MB"):
        read_grids(tmp_path / "big.csv")


def test_too_many_rows():
    with pytest.raises(InputError, match="limit of 1,100,000"):
        grids_from_bytes(b"1,2\n" * 1_100_001, "long.csv")


def test_one_far_cell_is_refused_before_the_sheet_is_laid_out():
    book, content = Workbook(), io.BytesIO()
    book.active["A1"] = book.active["XFD1000000"] = 1
    book.save(content)
    with pytest.raises(InputError, match="stray cell"):
        grids_from_bytes(content.getvalue(), "far.xlsx")


def test_repeated_cells_of_an_ods_count():
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr(
            "content.xml",
            '<table:table><table:table-row table:number-rows-repeated="900000">'
            '<table:table-cell table:number-columns-repeated="900" office:value="1"/>',
        )
    with pytest.raises(InputError, match="810,000,000 cells"):
        grids_from_bytes(content.getvalue(), "far.ods")


def test_a_workbook_that_unpacks_too_far(monkeypatch):
    monkeypatch.setattr("tariffs.files.grid_limits.LARGEST_UNZIPPED_MB", 1)
    content = as_xlsx({"Data": [[f"{n}" + "x" * 30_000] for n in range(40)]})
    with pytest.raises(InputError, match="unpacks to over the limit of 1 MB"):
        grids_from_bytes(content, "packed.xlsx")
