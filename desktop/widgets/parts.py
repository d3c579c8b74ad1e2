"""Small parts that the manager's dialogs share."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QDialog, QFrame, QHBoxLayout, QPushButton, QScrollArea, QWidget

from desktop.widgets.labels import tooltip
from tariffs.catalogue.editing.typical_customers import Effect
from tariffs.display import shortened
from tariffs.operators.tables import Table
from tariffs.sections import Money, Section


class Sheet(QDialog):
    """A dialog over its parent that fits the screen, and is gone once closed."""

    def __init__(self, parent: QWidget, title: str, width: int, height: int) -> None:
        super().__init__(parent)
        self.setObjectName("sheet")
        self.setWindowTitle(title)
        self.setWindowFlag(Qt.WindowType.WindowMaximizeButtonHint)
        self.resize(QSize(width, height).boundedTo(self.screen().availableSize() - QSize(20, 50)))
        self.finished.connect(self.deleteLater)


def button(text: str, slot: Callable[[], object], hint: str = "") -> QPushButton:
    """Enter never presses it: in a grid or a form, Enter only ends what was typed."""
    made = QPushButton(text, autoDefault=False)
    made.setToolTip(tooltip(hint))
    made.clicked.connect(lambda: slot())
    return made


def button_row(left: Sequence[QWidget], right: Sequence[QWidget]) -> QHBoxLayout:
    row = QHBoxLayout()
    for widget in left:
        row.addWidget(widget)
    row.addStretch()
    for widget in right:
        row.addWidget(widget)
    return row


def scrolling(widget: QWidget) -> QScrollArea:
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setWidget(widget)
    return area


def effect_section(effects: Sequence[Effect], base: Table | None, currency: str) -> Section:
    rows = [
        [
            effect.customer,
            *(None if t is None else Money(t, currency) for t in (effect.before, effect.after)),
            effect.percent,
        ]
        for effect in effects
    ]
    headings = [
        "Typical customer",
        shortened(base.tariff, 20) if base else "",
        "This table",
        "Change (%)",
    ]
    shown = range(4) if base else (0, 2)
    return Section(
        "A year's charges for typical customers",
        [headings[n] for n in shown],
        [[row[n] for n in shown] for row in rows],
    )
