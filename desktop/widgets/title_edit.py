"""A heading that can be typed in."""

from PySide6.QtGui import QFontMetrics, QPainter, QPaintEvent, QResizeEvent

from desktop.widgets.editors import LineEdit
from desktop.widgets.labels import tooltip
from desktop.widgets.painting import write
from desktop.widgets.theme import LARGE, TITLE, restyle, sized

_SCALES = (TITLE, (TITLE + LARGE) / 2, LARGE, 1)
_EDGES_PX = 14


class TitleEdit(LineEdit):
    """Its type shrinks to fit a long text. One that is longer still ends in an ellipsis."""

    def __init__(self) -> None:
        super().__init__()
        restyle(self, look="title")
        self._fonts = [sized(self.font(), scale, bold=True) for scale in _SCALES]
        self.setFont(self._fonts[0])
        self.setMinimumHeight(self.fontMetrics().height() + 6)
        self.textChanged.connect(self._fit)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.hasFocus() or not self.toolTip():
            super().paintEvent(event)
            return
        with QPainter(self) as painter:
            write(painter, self.rect().adjusted(5, 0, 0, 0), self.text(), self.font(), "text")

    def _fit(self) -> None:
        text, room = self.text() or self.placeholderText(), self.width() - _EDGES_PX
        fitting = [f for f in self._fonts if QFontMetrics(f).horizontalAdvance(text) <= room]
        self.setFont(fitting[0] if fitting else self._fonts[-1])
        self.setToolTip("" if fitting else tooltip(self.text()))
