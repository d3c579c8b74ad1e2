"""The editor's two ordinary kinds of page: a form of single figures, and a grid of rows."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any
from zoneinfo import available_timezones

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QCompleter, QHeaderView, QLineEdit, QVBoxLayout, QWidget

from desktop.widgets.field_text import text_of
from desktop.widgets.labels import text_label, tooltip
from desktop.widgets.parts import button, button_row, scrolling
from desktop.widgets.record_form import RecordForm
from desktop.widgets.rows_grid import RowsGrid
from desktop.widgets.table_pages.marked_rows import MarkedRows
from desktop.widgets.table_pages.marks import Marks
from tariffs.catalogue.editing.drafts import Review
from tariffs.display import shortened
from tariffs.fields import FieldSpec, Model, Record

_NOTE_CHARS = 46
_WIDEST_CHARS = 32


class Page(QWidget):
    """Edits the fields in `names`. Edits that follow each other in one place are one undo step."""

    edited = Signal(object)

    def __init__(self, title: str, names: Sequence[str], advice: str = "") -> None:
        super().__init__()
        self.title, self.names = title, tuple(names)
        self.advice = text_label(tone="muted")
        self.column = QVBoxLayout(self)
        self.column.setContentsMargins(0, 0, 0, 0)
        self.column.addWidget(self.advice)
        self.advice.say(advice)

    def values(self) -> dict[str, Any]:
        raise NotImplementedError

    def load(self, record: Record) -> None:
        raise NotImplementedError

    def show_review(self, review: Review, marks: Marks) -> None:
        raise NotImplementedError

    def go_to(self, path: str) -> None:
        raise NotImplementedError

    def lock(self) -> None:
        """For a table that can only be read."""
        raise NotImplementedError


class FieldsPage(Page):
    """`within` names the field that holds these, if they are not the table's own."""

    def __init__(
        self, title: str, model: type[Model], names: Sequence[str], advice: str, within: str = ""
    ) -> None:
        super().__init__(title, [within] if within else names, advice)
        self._within = within
        self.form = RecordForm(model, names, columns=1)
        self.form.edited.connect(lambda name: self.edited.emit(name))
        self.notes = {name: text_label(tone="info") for name in names}
        chars = self.fontMetrics().averageCharWidth()
        for name, note in self.notes.items():
            editor = self.form.editors[name]
            if not editor.wide:
                editor.box.setFixedWidth(chars * 30)
            if isinstance(editor.box, QLineEdit):
                _offer(editor.box, editor.specs[0])
            note.setWordWrap(False)
            note.setMinimumWidth(chars * _NOTE_CHARS)
            editor.row.addWidget(note, 1)
        self._scroll = scrolling(self.form)
        self.column.addWidget(self._scroll, 1)

    def values(self) -> dict[str, Any]:
        values = self.form.values()
        return {self._within: values or None} if self._within else values

    def load(self, record: Record) -> None:
        fields = (record.get(self._within) or {}) if self._within else record
        self.form.load({name: fields.get(name) for name in self.notes})

    def show_review(self, review: Review, marks: Marks) -> None:
        prefix = f"{self._within}." if self._within else ""
        self.form.show_problems(
            problem._replace(field=problem.field.removeprefix(prefix))
            for problem in review.problems
            if problem.field.startswith(prefix)
        )
        wrong = {problem.field for problem in review.problems}
        for name, note in self.notes.items():
            mark = None if prefix + name in wrong else marks.get(prefix + name)
            text = mark.text.removeprefix(self.form.specs[name].label).strip() if mark else ""
            note.say(shortened(text, 80) or " ", mark.tone if mark else None)
            note.setToolTip(tooltip(mark.text if mark else ""))

    def go_to(self, path: str) -> None:
        if editor := self.form.editors.get(path.split(".")[-1]):
            editor.setFocus()
            self._scroll.ensureWidgetVisible(editor)

    def lock(self) -> None:
        lock_form(self.form)


class RowsPage(Page):
    def __init__(self, spec: FieldSpec, rows: MarkedRows, advice: str = "") -> None:
        super().__init__(spec.label, [spec.name], advice)
        self.rows, self.grid = rows, table_grid(rows, spec.label)
        self.status = text_label(tone="info")
        self.remove = button("&Remove row", self._remove, "Removes the rows that are selected.")
        rows.edited.connect(lambda: self.edited.emit(place_in(self.grid)))
        self.grid.selectionModel().currentChanged.connect(self._tell)
        under = button_row([], [self.remove])
        under.insertWidget(0, self.status, 100)
        self.column.addWidget(self.grid, 1)
        self.column.addLayout(under)

    def values(self) -> dict[str, Any]:
        return {self.names[0]: self.rows.rows()}

    def load(self, record: Record) -> None:
        self.rows.load(record.get(self.names[0], ()))

    def show_review(self, review: Review, marks: Marks) -> None:
        found = ((self._cell(path), mark) for path, mark in marks.items())
        self.rows.show_marks({cell: mark for cell, mark in found if cell})
        if self.isVisible():
            fit_columns(self.grid)
        self._tell()

    def showEvent(self, event: QShowEvent) -> None:
        fit_columns(self.grid)
        if not self.rows.places:
            # Without a current cell, what is typed goes nowhere.
            self.grid.setCurrentIndex(self.rows.index(0, 0))

    def go_to(self, path: str) -> None:
        go_to_cell(self.grid, *(self._cell(path) or (0, "")))

    def lock(self) -> None:
        lock_grid(self.grid, self.rows)
        self.remove.hide()

    def _cell(self, path: str) -> tuple[int, str] | None:
        name, index, column = [*path.split("."), "", ""][:3]
        if name != self.names[0] or not index.isdecimal():
            return None
        places = self.rows.places
        return (places[int(index)], column) if int(index) < len(places) else None

    def _remove(self) -> None:
        self.rows.remove_rows(index.row() for index in self.grid.selectedIndexes())

    def _tell(self) -> None:
        mark = self.rows.mark_at(self.grid.currentIndex())
        self.status.say(mark.text if mark else " ", mark.tone if mark else None)


def _offer(box: QLineEdit, spec: FieldSpec) -> None:
    if spec.default is not None:
        box.setPlaceholderText(text_of(spec, spec.default))
    if spec.name == "time_zone":
        zones = QCompleter(sorted(available_timezones()), box)
        zones.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        zones.setFilterMode(Qt.MatchFlag.MatchContains)
        zones.activated.connect(box.textEdited)
        box.setCompleter(zones)


def table_grid(rows: MarkedRows, name: str) -> RowsGrid:
    grid = RowsGrid(rows)
    grid.setAccessibleName(name)
    # With this trigger, Qt drops what is typed straight after a click on the current cell.
    grid.setEditTriggers(grid.editTriggers() & ~RowsGrid.EditTrigger.SelectedClicked)
    grid.verticalHeader().show()
    grid.horizontalHeader().setResizeContentsPrecision(0)  # Measures only the rows in view.
    grid.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Interactive)
    grid.horizontalHeader().setMinimumSectionSize(grid.fontMetrics().averageCharWidth() * 8)
    grid.setHorizontalScrollMode(RowsGrid.ScrollMode.ScrollPerPixel)
    # Undo and Remove reset the rows, which must not send the cursor back to the corner.
    cursor = [-1, -1]

    def remember() -> None:
        cursor[:] = grid.currentIndex().row(), grid.currentIndex().column()

    def restore() -> None:
        if (index := rows.index(cursor[0], cursor[1])).isValid():
            grid.setCurrentIndex(index)

    rows.modelAboutToBeReset.connect(remember)
    rows.modelReset.connect(restore)
    return grid


def fit_columns(grid: RowsGrid) -> None:
    """Columns only grow, so that nothing shifts back and forth under the typing."""
    chars, header = grid.fontMetrics().averageCharWidth(), grid.horizontalHeader()
    for column, spec in enumerate(grid.rows.columns):
        least = chars * (22 if spec.kind == "text" and spec.required else 8)
        wanted = min(max(grid.sizeHintForColumn(column) + 8, least), chars * _WIDEST_CHARS)
        was = grid.columnWidth(column) if grid.property("fitted") else 0
        grid.setColumnWidth(column, max(wanted, header.sectionSizeHint(column), was))
    grid.setProperty("fitted", True)


def place_in(grid: RowsGrid) -> Hashable:
    """The cell being typed in. None for a paste or a removal, each an undo step of its own."""
    index = grid.currentIndex()
    is_typing = grid.state() == RowsGrid.State.EditingState
    return (id(grid), index.row(), index.column()) if is_typing else None


def go_to_cell(grid: RowsGrid, position: int, name: str) -> None:
    columns: Mapping[str, int] = {spec.name: n for n, spec in enumerate(grid.rows.columns)}
    grid.setCurrentIndex(grid.rows.index(position, columns.get(name, 0)))
    grid.setFocus(Qt.FocusReason.OtherFocusReason)


def lock_grid(grid: RowsGrid, rows: MarkedRows) -> None:
    rows.is_locked = True
    for action in grid.actions():
        if action.text() != "Copy":
            grid.removeAction(action)


def lock_form(form: RecordForm) -> None:
    for editor in form.editors.values():
        if isinstance(editor.box, QLineEdit):
            editor.box.setReadOnly(True)
        else:
            editor.setEnabled(False)
