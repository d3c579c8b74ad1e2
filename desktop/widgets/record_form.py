"""A form for the fields of a model, with each problem shown beside its field."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import shiboken6
from PySide6.QtCore import QEvent, Qt, QTimer, Signal
from PySide6.QtWidgets import (
    QApplication,
    QGridLayout,
    QScrollArea,
    QSizePolicy,
    QToolButton,
    QWidget,
)

from desktop.widgets.editors import ChoiceEditor, Editor, FlagEditor, LineEditor
from desktop.widgets.icons import set_icon
from desktop.widgets.labels import TextLabel, caption, text_label, tooltip
from desktop.widgets.theme import GAP, INSET, SMALL, TIGHT, restyle
from tariffs.errors import Problem
from tariffs.fields import FieldSpec, Model, describe, is_blank


@dataclass(eq=False)
class _Row:
    key: str
    widget: QWidget
    caption: QWidget | None
    editor: Editor | None = None
    reason: TextLabel | None = None
    applies: bool = True
    problems: list[Problem] = field(default_factory=list)

    @property
    def is_long(self) -> bool:
        return self.caption is None or bool(self.editor and self.editor.is_long)


@dataclass(eq=False)
class _Group:
    heading: QWidget | None = None
    rows: list[_Row] = field(default_factory=list)

    @property
    def is_open(self) -> bool:
        return not isinstance(self.heading, QToolButton) or self.heading.isChecked()


class RecordForm(QWidget):
    """Rows fill the columns in the order added. Fields with one label share a row and its unit.

    `values` are in the words of a request. They leave out rows that do not apply, and keep any
    loaded field that has no row. `edited` carries the row's key: its first field's name.
    """

    edited = Signal(str)

    def __init__(self, model: type[Model], names: Iterable[str] = (), columns: int = 2) -> None:
        super().__init__()
        self._columns, self._is_arranged = columns, False
        self.specs = describe(model)
        self.editors: dict[str, Editor] = {}
        self.others: dict[str, Any] = {}
        self._groups = [_Group()]
        self._rows: list[_Row] = []
        self._tab_start: QWidget | None = None
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setHorizontalSpacing(INSET)
        self._grid.setVerticalSpacing(2)
        for column in range(columns):
            self._grid.setColumnStretch(column, 1)
        self._grid.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.add(*names)

    def add(self, *names: str) -> None:
        for name in names:
            if name not in self.editors:
                self.add_editor(self._editor_for(name))

    def add_editor(self, editor: Editor, label: str | None = None) -> None:
        spec, key = editor.specs[0], editor.names[0]
        self.editors |= dict.fromkeys(editor.names, editor)
        if label is None:
            label = "" if editor.wide else spec.label
        row = self._place(key, editor, label, spec.hint)
        row.editor, row.reason = editor, text_label(tone="error", scale=SMALL)
        row.reason.setParent(self)
        row.reason.hide()
        editor.edited.connect(lambda: self.edited.emit(key))

    def add_beside(self, key: str, spec: FieldSpec) -> None:
        """A field of another model, at the end of the group that has the row `key`."""
        self.specs = self.specs | {spec.name: spec}
        self.add(spec.name)
        group = next(group for group in self._groups if any(row.key == key for row in group.rows))
        group.rows.append(self._groups[-1].rows.pop())
        self.editors[spec.name].load({spec.name: self.others.pop(spec.name, None)})
        self._rearrange()
        if self._tab_start:
            self.tab_after(self._tab_start)

    def add_widget(self, key: str, widget: QWidget, label: str = "") -> None:
        """A row that is no field. Without a label it takes the whole width."""
        self._place(key, widget, label, "")

    def add_heading(self, text: str, *, folded: bool = False) -> None:
        """Heads the rows that follow. Folded rows open by themselves when they have values."""
        heading: QWidget = text_label(text, bold=True, scale=1.05)
        if folded:
            heading = button = QToolButton()
            button.setText(text.replace("&", "&&"))
            button.setCheckable(True)
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
            restyle(button, look="fold")
            set_icon(button, "right")
            button.toggled.connect(lambda is_open: set_icon(button, "down" if is_open else "right"))
        self.add_group(heading)

    def add_group(self, heading: QWidget) -> None:
        """Starts the rows under `heading`. One that is a button folds them."""
        if isinstance(button := heading, QToolButton):
            button.toggled.connect(self._arrange)
            button.clicked.connect(lambda: QTimer.singleShot(0, self, lambda: self._reveal(button)))
        heading.setParent(self)
        self._groups.append(_Group(heading))
        self._rearrange()

    @property
    def keys(self) -> list[str]:
        return [row.key for row in self._rows]

    def values(self, *, every_row: bool = False) -> dict[str, Any]:
        values = dict(self.others)
        for row in self._rows:
            if row.editor and (row.applies or every_row):
                values |= row.editor.values()
        return values

    def load(self, values: Mapping[str, Any]) -> None:
        self.others = {name: value for name, value in values.items() if not is_blank(value)}
        for group in self._groups:
            filled = False
            for editor in (row.editor for row in group.rows if row.editor):
                editor.load(values)
                shown = editor.values()
                filled |= bool(shown)
                # One figure given in two units: the second stays, so that it is refused by name.
                for name in shown if shown and isinstance(editor, LineEditor) else editor.names:
                    self.others.pop(name, None)
            if filled and isinstance(group.heading, QToolButton):
                group.heading.setChecked(True)

    def hide_rows(self, keys: Collection[str]) -> None:
        """These rows do not apply, and all others do. What is typed in them is not lost."""
        if any(row.applies == (row.key in keys) for row in self._rows):
            for row in self._rows:
                row.applies = row.key not in keys
            self._arrange()

    def show_problems(self, problems: Iterable[Problem]) -> list[Problem]:
        """Mark each problem's field. Returns those that have no place in the form."""
        found: dict[Editor | None, list[Problem]] = {}
        applying = {row.editor for row in self._rows if row.applies}
        for problem in problems:
            name = problem.field.split(".")[0]
            editor = None if name in self.others else self.editors.get(name)
            found.setdefault(editor if editor in applying else None, []).append(problem)
        for group in self._groups:
            for row in group.rows:
                if row.editor and row.problems != (own := found.get(row.editor, [])):
                    row.problems = own
                    row.editor.mark(own)
                    if own and isinstance(group.heading, QToolButton):
                        group.heading.setChecked(True)
                    self._show_reason(row, group)
        return found.get(None, [])

    def widgets(self) -> list[QWidget]:
        """Headings and rows, from the top."""
        found: list[QWidget] = []
        for group in self._groups:
            found += filter(None, [group.heading, *(row.widget for row in group.rows)])
        return found

    def tab_after(self, previous: QWidget) -> None:
        """Tab goes from `previous` down the rows, whenever each was made."""
        self._tab_start = previous
        for row in self.widgets():
            for widget in (row, *row.findChildren(QWidget)):
                is_stop = widget.focusPolicy() & Qt.FocusPolicy.TabFocus and not widget.focusProxy()
                if is_stop and widget.window() is self.window():
                    QWidget.setTabOrder(previous, widget)
                    previous = widget

    def focus_problem(self) -> None:
        self.go_to(next((row.key for row in self._rows if row.problems), ""))

    def go_to(self, name: str) -> bool:
        """Unfold a field's row, bring it into view and give it the focus. False if it has none."""
        for group in self._groups:
            for row in group.rows:
                if row.applies and (name == row.key or row.widget is self.editors.get(name)):
                    if isinstance(group.heading, QToolButton):
                        group.heading.setChecked(True)
                    row.widget.setFocus()
                    QTimer.singleShot(0, self, partial(self._reveal, row.widget))
                    return True
        return False

    def _editor_for(self, name: str) -> Editor:
        spec = self.specs[name]
        if spec.kind == "rows":
            from desktop.widgets.rows_grid import RowsEditor

            return RowsEditor(spec)
        if spec.kind == "choice":
            return ChoiceEditor(spec)
        if spec.kind == "flag":
            return FlagEditor(spec)
        twins = [s for s in self.specs.values() if s.label == spec.label and s.unit != spec.unit]
        return LineEditor([spec, *twins])

    def _place(self, key: str, widget: QWidget, label: str, hint: str) -> _Row:
        row = _Row(key, widget, caption(label, widget) if label else None)
        for part in filter(None, (row.caption, widget)):
            part.setParent(self)
        if row.caption:
            row.caption.setToolTip(tooltip(hint or label))
            # Equal columns, whatever each holds.
            for part in (row.caption, widget):
                part.setSizePolicy(QSizePolicy.Policy.Ignored, part.sizePolicy().verticalPolicy())
        self._rows.append(row)
        self._groups[-1].rows.append(row)
        self._rearrange()
        return row

    def _rearrange(self) -> None:
        """A form that is still being made is laid out once, when it is first needed."""
        if self._is_arranged:
            self._arrange()

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Polish and not self._is_arranged:
            self._arrange()
        return super().event(event)

    def _reveal(self, heading: QWidget) -> None:
        """Rows that unfold below the window's edge are scrolled into view."""
        viewport = self.parentWidget()
        if viewport and isinstance(area := viewport.parentWidget(), QScrollArea):
            QApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)
            area.ensureVisible(0, heading.y() + viewport.height() // 2, 0, 0)

    def _arrange(self) -> None:
        """Rows that are hidden leave no hole."""
        self._is_arranged, grid, line = True, self._grid, 0
        while item := grid.takeAt(0):
            # While an old item lives, Qt never tells the new one that its row's height has changed.
            shiboken6.delete(item)
        for index in range(grid.rowCount()):
            grid.setRowMinimumHeight(index, 0)
        for group in self._groups:
            if heading := group.heading:
                heading.setHidden(not any(row.applies for row in group.rows))
                is_fold = isinstance(heading, QToolButton)
                grid.setRowMinimumHeight(line, 0 if heading.isHidden() else 2 if is_fold else GAP)
                grid.addWidget(heading, line + 1, 0, 1, self._columns)
                line += 2
            line = self._arrange_rows(group, line)

    def _arrange_rows(self, group: _Group, line: int) -> int:
        """Each takes four lines of the grid: a gap, its label, itself, and its problem."""
        column = 0
        for row in group.rows:
            is_shown, parts = row.applies and group.is_open, (row.caption, row.widget, row.reason)
            for part in filter(None, parts[:2]):
                part.setVisible(is_shown)
            self._show_reason(row, group)
            if not is_shown:
                continue
            span = self._columns if row.is_long else 1
            if column + span > self._columns:
                line, column = line + 4, 0
            self._grid.setRowMinimumHeight(line, TIGHT - 2 if line else 0)
            for offset, each in enumerate(parts, 1):
                if each:
                    self._grid.addWidget(each, line + offset, column, 1, span)
            column += span
        return line + 4

    @staticmethod
    def _show_reason(row: _Row, group: _Group) -> None:
        if row.reason:
            wrong = [problem.text for problem in row.problems if not problem.missing][:3]
            row.reason.say("\n".join(wrong) if row.applies and group.is_open else "")
