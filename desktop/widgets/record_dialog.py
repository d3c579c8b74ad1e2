"""A dialog that edits some fields of a model, and closes only once they are right."""

from collections.abc import Iterable, Mapping
from typing import Any

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QLayout, QVBoxLayout, QWidget

from desktop.widgets.labels import text_label
from desktop.widgets.record_form import RecordForm
from desktop.widgets.theme import INSET, TITLE
from tariffs.errors import InputError, Problem
from tariffs.fields import Model, validate

_Button = QDialogButtonBox.StandardButton


class RecordDialog(QDialog):
    def __init__(
        self,
        parent: QWidget,
        title: str,
        model: type[Model],
        names: Iterable[str],
        note: str = "",
        *,
        columns: int = 2,
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self._model = model
        self.form, self.problem = RecordForm(model, names, columns), text_label(tone="error")
        self.form.setMinimumWidth(self.fontMetrics().averageCharWidth() * 38 * columns)
        self.buttons = QDialogButtonBox(_Button.Ok | _Button.Cancel)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        layout.setSizeConstraint(QLayout.SizeConstraint.SetMinimumSize)
        layout.setContentsMargins(INSET, INSET, INSET, INSET)
        layout.addWidget(text_label(title, bold=True, scale=TITLE))
        if note:
            layout.addWidget(text_label(note, "muted"))
        for widget in (self.form, self.problem, self.buttons):
            layout.addWidget(widget)
        self.problem.hide()
        self.form.edited.connect(self._recheck)
        self._was_refused = False

    def edit(self, values: Mapping[str, Any]) -> dict[str, Any] | None:
        """The values after editing, or None if cancelled."""
        self.form.load(values)
        # Rows that were added after the buttons would otherwise come after them when tabbing.
        self.form.tab_after(self.buttons.buttons()[-1])
        self.form.widgets()[0].setFocus()
        accepted = self.exec() == QDialog.DialogCode.Accepted
        self.deleteLater()
        return self.values() if accepted else None

    def values(self) -> dict[str, Any]:
        return self.form.values()

    def check(self) -> None:
        validate(self._model, self.values())

    def placed(self, problem: Problem) -> Problem:
        """The problem with the name of its row, where that is not its field's."""
        return problem

    def accept(self) -> None:
        self._was_refused = True
        if self._recheck():
            super().accept()
        else:
            self.form.focus_problem()

    def _recheck(self) -> bool:
        problems = []
        if self._was_refused:
            try:
                self.check()
            except InputError as error:
                problems = [self.placed(problem) for problem in error.problems]
        unplaced = self.form.show_problems(problems)
        unsaid = [problem for problem in problems if problem.missing or problem in unplaced]
        self.problem.say("\n".join(problem.text for problem in unsaid))
        QTimer.singleShot(0, self, self._make_room)
        return not problems

    def _make_room(self) -> None:
        """A layout's least size takes no account of wrapped text, such as a reason."""
        self.resize(self.width(), max(self.height(), self.heightForWidth(self.width())))
