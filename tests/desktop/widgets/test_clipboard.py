import pytest
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from desktop.widgets.clipboard import copy_cells
from desktop.widgets.rows_grid import RowsGrid
from desktop.widgets.rows_model import RowsModel
from desktop.widgets.section_view import SectionView
from tariffs.fields import Model, Text, field
from tariffs.sections import Section

FORMULAS = ["=1+1", "+A1", "-2+3", "@SUM(A1)", '"=1+1"', "-NZ$5.00", "'=kept"]


class Named(Model):
    name: Text = field("Name")
    note: Text = field("Note")


def copied(table):
    table.selectAll()
    QTest.keySequence(table, QKeySequence.StandardKey.Copy)
    return QApplication.clipboard().text()


@pytest.mark.parametrize("text", FORMULAS)
def test_text_copied_from_a_table_is_no_formula(qtbot, text):
    qtbot.addWidget(view := SectionView(Section("", ["A", "B"], [[text, f"a\n{text}"]])))
    assert copied(view.table) == f"'{text}\ta {text}"


def test_figures_are_copied_as_they_are(qapp):
    figures = ["-12.5", "-€1,234.50", "+3%", "-1 234,5", "-", "O'Neill"]
    copy_cells([figures])
    assert QApplication.clipboard().text().split("\t") == figures


@pytest.mark.parametrize("text", FORMULAS)
def test_a_grid_guards_what_it_copies_and_pastes_it_back_unchanged(qtbot, text):
    grids = [RowsGrid(RowsModel(Named)) for _ in range(2)]
    for grid in grids:
        qtbot.addWidget(grid)
    grids[0].rows.paste([[text, "note"]], 0, 0)
    assert copied(grids[0]).startswith(f"'{text}\tnote")
    grids[1].paste()
    assert grids[1].rows.rows() == grids[0].rows.rows()
