"""A form for the fields of a model, with each problem shown beside its field."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from PySide6.QtCore import QEvent, Qt, QTimer, Signal
from PySide6.QtWidgets import QApplication, QGridLayout, QLabel, QScrollArea, QToolButton, QWidget

from desktop.widgets.editors import ChoiceEditor, Editor, FlagEditor, LineEditor
from desktop.widgets.labels import TextLabel, emphasise, text_label, tooltip
from tariffs.errors import Problem
from tariffs.fields import Model, describe, is_blank


@dataclass(eq=False)
class _Row:
    key: str
    widgets: list[QWidget]
    editor: Editor | None = None
    reason: TextLabel | None = None
    applies: bool = True
    problems: list[Problem] = field(default_factory=list)


@dataclass(eq=False)
class _Group:
    heading: QWidget | None = None
    rows: list[_Row] = field(default_factory=list)

    @property
    def is_open(self) -> bool:
        return not isinstance(self.heading, QToolButton) or self.heading.isChecked()


class RecordForm(QWidget):
    """Rows appear in the order added. Fields with one label share a row and a choice of unit.

    `values` are in the words of a request. They leave out rows that do not apply, and keep any
    loaded field that has no row. `edited` carries the row's key: its first field's name.
    """

    edited = Signal(str)

    def __init__(self, model: type[Model], names: Iterable[str] = ()) -> None:
        super().__init__()
        self.specs = describe(model)
        self.editors: dict[str, Editor] = {}
        self.others: dict[str, Any] = {}
        self._groups = [_Group()]
        self._rows: list[_Row] = []
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setColumnStretch(1, 1)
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
        row.editor, row.reason = editor, text_label(tone="error")
        row.reason.hide()
        self._grid.addWidget(row.reason, self._grid.rowCount(), 0, 1, 2)
        editor.edited.connect(lambda: self.edited.emit(key))

    def add_widget(self, key: str, widget: QWidget, label: str = "") -> None:
        """A row that is no field. Without a label it takes the whole width."""
        self._place(key, widget, label, "")

    def add_heading(self, text: str, *, folded: bool = False) -> None:
        """Heads the rows that follow. Folded rows open by themselves when they have values."""
        heading: QWidget = QLabel(text)
        if folded:
            heading = button = QToolButton()
            button.setText(text)
            button.setCheckable(True)
            button.setAutoRaise(True)
            button.setArrowType(Qt.ArrowType.RightArrow)
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
            button.setIconSize(button.iconSize() * 0.7)
            button.toggled.connect(self._arrange)
            button.clicked.connect(lambda: QTimer.singleShot(0, self, lambda: self._reveal(button)))
        else:
            heading.setContentsMargins(0, 8, 0, 0)
        emphasise(heading)
        self._grid.addWidget(heading, self._grid.rowCount(), 0, 1, 2, Qt.AlignmentFlag.AlignLeft)
        self._groups.append(_Group(heading))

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
            found += filter(None, [group.heading, *(row.widgets[0] for row in group.rows)])
        return found

    def tab_after(self, previous: QWidget) -> None:
        """Tab goes from `previous` down the rows, whenever each was made."""
        for row in self.widgets():
            for widget in (row, *row.findChildren(QWidget)):
                is_stop = widget.focusPolicy() & Qt.FocusPolicy.TabFocus and not widget.focusProxy()
                if is_stop and widget.window() is self.window():
                    QWidget.setTabOrder(previous, widget)
                    previous = widget

    def focus_problem(self) -> None:
        for row in self._rows:
            if row.editor and row.problems:
                row.editor.setFocus()
                return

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
        line, row = self._grid.rowCount(), _Row(key, [widget])
        if label:
            caption = QLabel(label.replace("&", "&&"))
            caption.setToolTip(tooltip(hint))
            caption.setBuddy(widget)
            row.widgets.append(caption)
        if label and not getattr(widget, "wide", False):
            self._grid.addWidget(caption, line, 0)
            self._grid.addWidget(widget, line, 1)
        else:
            for offset, part in enumerate(reversed(row.widgets)):
                self._grid.addWidget(part, line + offset, 0, 1, 2)
        if not self._groups[-1].is_open:
            for part in row.widgets:
                part.hide()
        self._rows.append(row)
        self._groups[-1].rows.append(row)
        return row

    def _reveal(self, heading: QWidget) -> None:
        """Rows that unfold below the window's edge are scrolled into view."""
        viewport = self.parentWidget()
        if viewport and isinstance(area := viewport.parentWidget(), QScrollArea):
            QApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)
            area.ensureVisible(0, heading.y() + viewport.height() // 2, 0, 0)

    def _arrange(self) -> None:
        for group in self._groups:
            if group.heading:
                group.heading.setHidden(not any(row.applies for row in group.rows))
            if isinstance(group.heading, QToolButton):
                arrow = Qt.ArrowType.DownArrow if group.is_open else Qt.ArrowType.RightArrow
                group.heading.setArrowType(arrow)
            for row in group.rows:
                for widget in row.widgets:
                    widget.setHidden(not (row.applies and group.is_open))
                self._show_reason(row, group)

    @staticmethod
    def _show_reason(row: _Row, group: _Group) -> None:
        if row.reason:
            wrong = [problem.text for problem in row.problems if not problem.missing][:3]
            row.reason.say("\n".join(wrong) if row.applies and group.is_open else "")
