"""One editor for each kind of field."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

from PySide6.QtCore import QEvent, QSignalBlocker, Qt, Signal
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence, QPainter, QPaintEvent, QWheelEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QHBoxLayout,
    QLineEdit,
    QMainWindow,
    QPlainTextEdit,
    QStyle,
    QStyleOptionComboBox,
    QWidget,
)

from desktop.widgets.calendar import drop_calendar
from desktop.widgets.field_text import text_of, value_of
from desktop.widgets.icons import set_icon
from desktop.widgets.labels import emphasise, text_label, tooltip
from desktop.widgets.settings import settings
from desktop.widgets.theme import INSET, SMALL, restyle
from tariffs.display import shortened
from tariffs.errors import Problem
from tariffs.fields import FieldSpec, is_blank
from tariffs.text_parsing import parse_date

_EXAMPLES = {"date": "such as 16 Mar {}", "month": "such as Mar {}"}
_LONG_CHOICE_CHARS = 30


class LineEdit(QLineEdit):
    """In the main window, the menus' keys and a dropped file belong to the window."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setAcceptDrops(False)

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride and self._is_menu_key(event):
            event.ignore()
            return False
        return super().event(event)

    def _is_menu_key(self, event: QEvent) -> bool:
        """Qt would keep Ctrl+Z for the box's own undo, and on Linux Ctrl+E to move its cursor."""
        assert isinstance(event, QKeyEvent)
        window, keys = self.window(), QKeySequence(event.keyCombination())
        has_control = event.modifiers() & Qt.KeyboardModifier.ControlModifier
        if not (has_control and isinstance(window, QMainWindow)):
            return False
        actions = window.findChildren(QAction, options=Qt.FindChildOption.FindDirectChildrenOnly)
        return any(keys in action.shortcuts() for action in actions)


class ComboBox(QComboBox):
    """Scrolling a form past it never changes the answer."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMaxVisibleItems(20)
        self._is_cut = False

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()

    def paintEvent(self, event: QPaintEvent) -> None:
        """A choice that lacks room ends in an ellipsis, and is told in full as a tooltip."""
        option, style = QStyleOptionComboBox(), self.style()
        self.initStyleOption(option)
        field = QStyle.SubControl.SC_ComboBoxEditField
        room = style.subControlRect(QStyle.ComplexControl.CC_ComboBox, option, field, self).width()
        whole = self.currentText()
        option.currentText = self.fontMetrics().elidedText(whole, Qt.TextElideMode.ElideRight, room)
        if self._is_cut or option.currentText != whole:
            self._is_cut = option.currentText != whole
            self.setToolTip(tooltip(whole * self._is_cut))
        if not self._is_cut:
            super().paintEvent(event)
            return
        with QPainter(self) as painter:
            style.drawComplexControl(QStyle.ComplexControl.CC_ComboBox, option, painter, self)
            style.drawControl(QStyle.ControlElement.CE_ComboBoxLabel, option, painter, self)

    def showPopup(self) -> None:
        self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 24)
        super().showPopup()


class Editor(QWidget):
    """Edits one field, or several that are one figure in different units.

    `edited` is for the user's changes only. `box` takes the focus. An editor that is `wide` has no
    label above it.
    """

    edited = Signal()
    wide = False

    def __init__(self, specs: Sequence[FieldSpec], box: QWidget) -> None:
        super().__init__()
        self.specs, self.box = tuple(specs), box
        self.names = tuple(spec.name for spec in specs)
        self.row = QHBoxLayout(self)
        self.row.setContentsMargins(0, 0, 0, 0)
        self.row.setSpacing(INSET)
        self.row.addWidget(box, 1)
        self.setFocusProxy(box)
        box.setObjectName(self.names[0])
        box.setAccessibleName(specs[0].label)
        box.setAccessibleDescription(specs[0].hint)
        self.setToolTip(tooltip(specs[0].hint))

    def values(self) -> dict[str, Any]:
        """The fields that are filled in."""
        raise NotImplementedError

    def load(self, values: Mapping[str, Any]) -> None:
        raise NotImplementedError

    def mark(self, problems: Sequence[Problem]) -> None:
        """What is only missing has a dashed edge."""
        tone = "warning" if all(problem.missing for problem in problems) else "error"
        restyle(self.box, mark=tone if problems else "")

    @property
    def is_long(self) -> bool:
        """Whether it needs the form's whole width."""
        return self.wide


class LineEditor(Editor):
    """Text, a date or a number. Choosing another unit keeps the digits, and is remembered."""

    def __init__(self, specs: Sequence[FieldSpec]) -> None:
        self.line = LineEdit()
        super().__init__(specs, self.line)
        self.line.setPlaceholderText(_EXAMPLES.get(specs[0].kind, "").format(date.today().year))
        self.line.textEdited.connect(self.edited)
        self.units: ComboBox | None = None
        if specs[0].kind == "date":
            self.calendar = QAction("Choose from a calendar", self.line)
            self.calendar.setShortcut(QKeySequence("Alt+Down"))
            self.calendar.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
            self.calendar.triggered.connect(self._drop_calendar)
            set_icon(self.calendar, "calendar")
            self.line.addAction(self.calendar, QLineEdit.ActionPosition.TrailingPosition)
        elif specs[0].kind == "number":
            self.line.editingFinished.connect(self._tidy)
            self._add_unit()

    def _add_unit(self) -> None:
        """Inside the box, at its end."""
        self._unit_label = text_label(self.specs[0].unit, "muted", scale=SMALL)
        unit: QWidget = self._unit_label
        if len(self.specs) > 1:
            unit = self.units = ComboBox()
            self.units.addItems([spec.unit for spec in self.specs])
            self.units.setAccessibleName(f"Unit of {self.specs[0].label}")
            select(self.units, self._usual_unit())
            self.units.currentIndexChanged.connect(self._unit_chosen)
            restyle(unit, look="unit")
            emphasise(unit, bold=False, scale=SMALL)
        width = max(unit.fontMetrics().horizontalAdvance(spec.unit) for spec in self.specs)
        unit.setFixedWidth(width + (30 if self.units else 8))
        unit.setCursor(Qt.CursorShape.ArrowCursor)
        inside = QHBoxLayout(self.line)
        inside.setContentsMargins(0, 1, 2, 1)
        inside.addWidget(unit, 0, Qt.AlignmentFlag.AlignRight)
        self.line.setTextMargins(0, 0, unit.width() - 6, 0)

    def name_units(self, *names: str) -> None:
        """Other words of about the same width, such as pence for cents."""
        self._unit_label.setText(names[0])
        for index, name in enumerate(names):
            if self.units and self.units.itemText(index) != name:
                self.units.setItemText(index, name)

    @property
    def _unit_key(self) -> str:
        """Boxes with the same units share the user's choice."""
        return "units/" + "-".join(sorted(spec.unit for spec in self.specs))

    def _usual_unit(self) -> int:
        units = [spec.unit for spec in self.specs]
        usual = settings().value(self._unit_key)
        return units.index(usual) if usual in units else 0

    def _unit_chosen(self) -> None:
        settings().setValue(self._unit_key, self.spec.unit)
        self.edited.emit()

    def _drop_calendar(self) -> None:
        try:
            shown = parse_date(self.line.text())
        except ValueError:
            shown = date.today()
        if not self.line.isReadOnly():
            drop_calendar(self.line, shown, self._choose_day)

    def _choose_day(self, day: date) -> None:
        self.load({self.names[0]: day.isoformat()})
        self.edited.emit()
        self.line.editingFinished.emit()

    @property
    def spec(self) -> FieldSpec:
        return self.specs[self.units.currentIndex() if self.units else 0]

    def values(self) -> dict[str, Any]:
        text = self.line.text()
        return {self.spec.name: value_of(self.spec, text)} if text.strip() else {}

    def load(self, values: Mapping[str, Any]) -> None:
        given = [n for n, name in enumerate(self.names) if not is_blank(values.get(name))]
        if self.units:
            select(self.units, given[0] if given else self._usual_unit())
        self.line.setText(text_of(self.spec, values.get(self.spec.name)))
        self.line.setCursorPosition(0)

    def _tidy(self) -> None:
        # Shows how the number was read, without counting as an edit.
        tidy = text_of(self.spec, self.values().get(self.spec.name))
        if tidy != self.line.text():
            self.line.setText(tidy)


class ChoiceEditor(Editor):
    """`empty` is the text of the choice that leaves the field out; None offers no such choice."""

    def __init__(self, spec: FieldSpec, empty: str | None = "Choose…") -> None:
        self.combo = ComboBox()
        super().__init__([spec], self.combo)
        self._empty = empty if spec.default is None else None
        self.set_choices(spec.choices)
        self.combo.currentIndexChanged.connect(self.edited)

    @property
    def is_long(self) -> bool:
        return any(len(label) > _LONG_CHOICE_CHARS for label in self._choices.values())

    def set_choices(self, choices: Mapping[str, str]) -> None:
        self._choices = choices
        self.load({})

    def values(self) -> dict[str, Any]:
        value = self.combo.currentData()
        return {} if value in (None, self.specs[0].default) else {self.names[0]: value}

    def load(self, values: Mapping[str, Any]) -> None:
        spec, given = self.specs[0], values.get(self.names[0])
        value = spec.default if is_blank(given) else value_of(spec, str(given))
        with QSignalBlocker(self.combo):
            self.combo.clear()
            if self._empty is not None:
                self.combo.addItem(self._empty, None)
            for choice, label in self._choices.items():
                self.combo.addItem(shortened(label, 80), choice)
            if value is not None and value not in self._choices:
                # Kept, so that the core's refusal of it makes sense.
                self.combo.addItem(shortened(value), value)
            self.combo.setCurrentIndex(0 if value is None else self.combo.findData(value))


class FlagEditor(Editor):
    wide = True

    def __init__(self, spec: FieldSpec) -> None:
        self.check = QCheckBox(spec.label)
        super().__init__([spec], self.check)
        self.load({})
        self.check.clicked.connect(self.edited)

    def values(self) -> dict[str, Any]:
        checked = self.check.isChecked()
        return {} if checked == self.specs[0].default else {self.names[0]: checked}

    def load(self, values: Mapping[str, Any]) -> None:
        given = values.get(self.names[0])
        word = str(self.specs[0].default if is_blank(given) else given).strip().lower()
        self.check.setChecked(word in ("true", "t", "yes", "y", "on", "1", "1.0"))


class ParagraphEditor(Editor):
    def __init__(self, spec: FieldSpec, lines: int = 3) -> None:
        self.text = QPlainTextEdit(tabChangesFocus=True, placeholderText=spec.hint)
        super().__init__([spec], self.text)
        self.text.setFixedHeight(self.fontMetrics().lineSpacing() * lines + 14)
        self.text.textChanged.connect(self.edited)

    @property
    def is_long(self) -> bool:
        return True

    def values(self) -> dict[str, Any]:
        text = self.text.toPlainText().strip()
        return {self.names[0]: text} if text else {}

    def load(self, values: Mapping[str, Any]) -> None:
        with QSignalBlocker(self):
            self.text.setPlainText(str(values.get(self.names[0]) or ""))


def search_box(hint: str) -> QLineEdit:
    box = QLineEdit(placeholderText=hint, clearButtonEnabled=True)
    box.setAccessibleName(hint)
    glass = QAction(box)
    set_icon(glass, "search")
    box.addAction(glass, QLineEdit.ActionPosition.LeadingPosition)
    return box


def select(combo: QComboBox, index: int) -> None:
    """Choose an item without it counting as the user's doing."""
    with QSignalBlocker(combo):
        combo.setCurrentIndex(index)
