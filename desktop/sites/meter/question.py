"""One question about a meter file, above a preview of its first rows."""

from PySide6.QtWidgets import (
    QButtonGroup,
    QDialog,
    QDialogButtonBox,
    QLineEdit,
    QRadioButton,
    QTableWidget,
    QTableWidgetItem,
    QVBoxLayout,
    QWidget,
)

from desktop.widgets.editors import ComboBox
from desktop.widgets.field_text import value_of
from desktop.widgets.labels import text_label
from tariffs.display import shortened
from tariffs.errors import InputError
from tariffs.fields import describe, validate
from tariffs.metering.options import MeterOptions
from tariffs.metering.questions import MeterQuestion, Preview

_Button = QDialogButtonBox.StandardButton
_MOST_BUTTONS = 7
_ADVICE = {
    "meter_unit": "A wrong unit gives a wrong price. If unsure, ask whoever sent the file.",
    "meter_stamp": "For half-hours: is 00:30 the one that starts then, or the one that ends then?",
    "meter_zone": "A meter that never changes its clock keeps winter time all year.",
    "meter_readings": "A running total is what the dial shows; the use is then its rise.",
    "meter_multiplier": "A meter behind a transformer counts only a fixed share of the energy. "
    "If unsure, compare the total with a bill afterwards.",
    "meter_flagged": "Missing readings are estimated from comparable days, and the quote says so.",
    "meter_kwh_per_m3": "It is about 11 for natural gas.",
}


class MeterQuestionDialog(QDialog):
    """Nothing is chosen beforehand, so that Enter never accepts a guess."""

    def __init__(self, question: MeterQuestion, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle("A question about the meter file")
        self._question, self._spec = question, describe(MeterOptions)[question.field]
        self.radios, self.list, self.box = QButtonGroup(self), ComboBox(), QLineEdit()
        self.problem, self.preview = text_label(tone="error"), _table(question.preview)
        self.buttons = QDialogButtonBox(_Button.Ok | _Button.Cancel)
        self.buttons.button(_Button.Ok).setText("Read the file")
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        layout.addWidget(text_label(shortened(question.question, 400), bold=True, scale=1.1))
        if advice := _ADVICE.get(question.field):
            layout.addWidget(text_label(advice, "muted"))
        for widget in (*self._choosers(), self.problem):
            layout.addWidget(widget)
        layout.addSpacing(6)
        place = shortened(question.problems[0].where, 120) or "the file"
        layout.addWidget(text_label(f"The first rows of {place}:"))
        layout.addWidget(self.preview, 1)
        layout.addWidget(self.buttons)
        # With the focus on a choice, a stray key would pick it.
        (self.preview if question.choices else self.box).setFocus()
        self._check()
        self.resize(680, 540)

    def answer(self) -> str | None:
        """The value for the question's field, or None if cancelled."""
        accepted = self.exec() == QDialog.DialogCode.Accepted
        self.deleteLater()
        return self._value() if accepted else None

    def _choosers(self) -> list[QWidget]:
        labels = [shortened(label, 90) for label in self._question.choices.values()]
        if not labels:
            self.box.setPlaceholderText(self._spec.heading)
            self.box.setAccessibleName(self._spec.heading)
            self.box.textChanged.connect(self._check)
            return [self.box]
        if len(labels) > _MOST_BUTTONS:
            self.list.setPlaceholderText("Choose one")
            self.list.setAccessibleName(self._spec.label)
            self.list.addItems(labels)
            self.list.currentIndexChanged.connect(self._check)
            return [self.list]
        for index, label in enumerate(labels):
            self.radios.addButton(QRadioButton(label.replace("&", "&&")), index)
        self.radios.idToggled.connect(self._check)
        return list(self.radios.buttons())

    def _value(self) -> str | None:
        if not self._question.choices:
            return value_of(self._spec, self.box.text()) or None
        index = max(self.radios.checkedId(), self.list.currentIndex())
        return list(self._question.choices)[index] if index >= 0 else None

    def _check(self) -> None:
        self.problem.say("")
        self.buttons.button(_Button.Ok).setEnabled(self._value() is not None)

    def accept(self) -> None:
        try:
            validate(MeterOptions, {self._question.field: self._value()})
        except InputError as error:
            self.problem.say(error.plain)
        else:
            super().accept()


def _table(rows: Preview) -> QTableWidget:
    table = QTableWidget(len(rows), max(map(len, rows), default=0))
    for row, cells in enumerate(rows):
        for column, cell in enumerate(cells):
            table.setItem(row, column, QTableWidgetItem(cell))
    table.setAccessibleName("The first rows of the file")
    table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
    table.setSelectionMode(QTableWidget.SelectionMode.NoSelection)
    table.setTabKeyNavigation(False)
    table.setAlternatingRowColors(True)
    table.horizontalHeader().hide()
    table.verticalHeader().hide()
    table.verticalHeader().setDefaultSectionSize(table.fontMetrics().height() + 6)
    table.resizeColumnsToContents()
    return table
