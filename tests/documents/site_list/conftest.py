import csv
import io

import pytest
from openpyxl import Workbook

from tariffs.documents.opening import open_file
from tariffs.lists.layouts import Layout
from tests.pricing import bundled


@pytest.fixture
def opened(tmp_path):
    def write(rows, delimiter=",", encoding="utf-8", layout=None):
        text = io.StringIO()
        csv.writer(text, delimiter=delimiter).writerows(rows)
        (tmp_path / "sites.csv").write_bytes(text.getvalue().encode(encoding))
        return open_file(tmp_path / "sites.csv", bundled()).quote(layout or Layout())

    return write


@pytest.fixture
def opened_book(tmp_path):
    def write(sheets, formats=(), layout=None, change=lambda sheet: None):
        book = Workbook()
        book.remove(book.active)
        for name, rows in sheets.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append([None if cell == "" else cell for cell in row])
        for cell, number_format in dict(formats).items():
            book.worksheets[0][cell].number_format = number_format
        change(book.worksheets[0])
        book.save(tmp_path / "sites.xlsx")
        return open_file(tmp_path / "sites.xlsx", bundled()).quote(layout or Layout())

    return write
