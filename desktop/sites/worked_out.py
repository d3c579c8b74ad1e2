"""The line of a form that says what its answers came to."""

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QSizePolicy, QToolButton

from desktop.widgets.labels import LineLabel, text_label
from desktop.widgets.parts import row
from desktop.widgets.theme import SMALL, restyle


class WorkedOutLine(QToolButton):
    """A heading that unfolds the rows which override what it says."""

    def __init__(self) -> None:
        super().__init__()
        self.setCheckable(True)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        restyle(self, look="fold")
        self.said = LineLabel(tone="muted", scale=SMALL)
        link = text_label("Change", "info", scale=SMALL)
        self.toggled.connect(lambda is_open: link.setText("Hide" if is_open else "Change"))
        self.setLayout(row((self.said, 1), link))
        self.setAccessibleName("Change what is worked out")

    def say(self, text: str) -> None:
        self.said.setText(text)
        self.setAccessibleName(f"Change: {text}")

    def sizeHint(self) -> QSize:
        return QSize(0, self.fontMetrics().height() + 10)
