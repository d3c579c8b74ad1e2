"""The three amounts that advice rests on, in one row."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from desktop.features.savings.state import SavingsState
from desktop.widgets.editors import LineEditor
from desktop.widgets.parts import labelled, row
from desktop.widgets.theme import GAP
from tariffs.analysis.savings import Assumptions
from tariffs.errors import InputError
from tariffs.fields import describe, validate

_FIELD_CHARS = 17


class AssumptionsRow(QWidget):
    """`problem` says what is wrong with the boxes, if anything. An empty box has its default."""

    changed = Signal()

    def __init__(self, state: SavingsState) -> None:
        super().__init__()
        self._state, self.problem, self._is_typing = state, "", False
        self.editors: dict[str, LineEditor] = {}
        fields = []
        for name, spec in describe(Assumptions).items():
            editor = self.editors[name] = LineEditor([spec])
            editor.line.setPlaceholderText(str(spec.default))
            editor.edited.connect(self._typed)
            fields.append(labelled(spec.label, editor))
            fields[-1].setFixedWidth(self.fontMetrics().horizontalAdvance("0") * _FIELD_CHARS)
        self.setLayout(row(*fields, None, spacing=GAP))
        self._load()
        state.assumptions_changed.connect(self._load)

    def _load(self) -> None:
        if not self._is_typing:
            self.problem = ""
            for editor in self.editors.values():
                editor.load(self._state.assumptions.model_dump())
                editor.mark([])
            self.changed.emit()

    def _typed(self) -> None:
        values = {n: v for editor in self.editors.values() for n, v in editor.values().items()}
        error, self._is_typing = InputError.of([]), True
        try:
            self._state.assume(validate(Assumptions, values))
        except InputError as wrong:
            error = wrong
        finally:
            self._is_typing = False
        self.problem = error.plain
        for name, editor in self.editors.items():
            editor.mark([problem for problem in error.problems if problem.field == name])
        self.changed.emit()
