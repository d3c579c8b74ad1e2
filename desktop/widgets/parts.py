"""Small parts that every screen is made of."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import (
    QBoxLayout,
    QDialog,
    QFrame,
    QHBoxLayout,
    QLayout,
    QPushButton,
    QScrollArea,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from desktop.widgets.icons import set_icon
from desktop.widgets.labels import caption, tooltip
from desktop.widgets.theme import INSET, TIGHT, restyle

# A widget, a layout, one of these with its stretch, or None for space that stretches.
Item = QWidget | QLayout | tuple[QWidget | QLayout, int] | None


class Sheet(QDialog):
    """A dialog over its parent that fits the screen, and is gone once closed."""

    def __init__(self, parent: QWidget, title: str, width: int, height: int) -> None:
        super().__init__(parent)
        self.setObjectName("sheet")
        self.setWindowTitle(title)
        self.setWindowFlag(Qt.WindowType.WindowMaximizeButtonHint)
        self.resize(QSize(width, height).boundedTo(self.screen().availableSize() - QSize(20, 50)))
        self.finished.connect(self.deleteLater)


def row(*items: Item, spacing: int = TIGHT) -> QHBoxLayout:
    layout = QHBoxLayout()
    _fill(layout, items, spacing)
    return layout


def column(*items: Item, spacing: int = TIGHT) -> QVBoxLayout:
    layout = QVBoxLayout()
    _fill(layout, items, spacing)
    return layout


def card(layout: QLayout, look: str = "card", inset: int = INSET) -> QFrame:
    """A white panel, or with the look `inset` a tinted one within it."""
    frame = QFrame()
    restyle(frame, look=look)
    frame.setLayout(layout)
    layout.setContentsMargins(inset, inset * 3 // 4, inset, inset * 3 // 4)
    return frame


def rule() -> QFrame:
    line = QFrame()
    restyle(line, look="rule")
    return line


def labelled(text: str, field: QWidget) -> QWidget:
    """A field under its name."""
    holder = QWidget()
    holder.setLayout(column(caption(text, field), field, spacing=2))
    return holder


def button(
    text: str, slot: Callable[[], object], hint: str = "", *, look: str = "", icon: str = ""
) -> QPushButton:
    """Enter never presses it: in a grid or a form, Enter only ends what was typed.

    Its `look` may be `primary` or `link`.
    """
    made = QPushButton(text, autoDefault=False)
    made.setToolTip(tooltip(hint))
    made.clicked.connect(lambda: slot())
    restyle(made, look=look)
    if icon:
        set_icon(made, icon, "on_button" if look == "primary" else "muted")
    return made


def action_button(action: QAction, text: str, *, look: str = "", icon: str = "") -> QPushButton:
    """A button that does what a menu item does, and tells of its keys."""
    keys = action.shortcut().toString(action.shortcut().SequenceFormat.NativeText)
    hint = action.text().replace("&", "").rstrip("…") + f" ({keys})" * bool(keys)
    made = button(text, action.trigger, hint, look=look, icon=icon)
    made.setEnabled(action.isEnabled())
    action.enabledChanged.connect(made.setEnabled)
    return made


def icon_button(icon: str, name: str, slot: Callable[[], object] | None = None) -> QToolButton:
    """`name` is its tooltip, and what a screen reader calls it."""
    made = QToolButton()
    restyle(made, look="flat")
    set_icon(made, icon)
    made.setAccessibleName(name)
    made.setToolTip(tooltip(name))
    made.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
    if slot:
        made.clicked.connect(lambda: slot())
    return made


def button_row(left: Sequence[QWidget], right: Sequence[QWidget]) -> QHBoxLayout:
    return row(*left, None, *right)


def scrolling(widget: QWidget) -> QScrollArea:
    area = QScrollArea(widgetResizable=True)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setWidget(widget)
    area.viewport().setAutoFillBackground(False)
    widget.setAutoFillBackground(False)
    restyle(widget, look="clear")
    return area


def _fill(layout: QBoxLayout, items: Sequence[Item], spacing: int) -> None:
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(spacing)
    for item in items:
        part, stretch = item if isinstance(item, tuple) else (item, 0)
        if part is None:
            layout.addStretch(1)
        elif isinstance(part, QLayout):
            layout.addLayout(part, stretch)
        else:
            layout.addWidget(part, stretch)
