"""For widgets that paint themselves. A `shade` names a colour of the theme."""

from PySide6.QtCore import QRect, QRectF, Qt
from PySide6.QtGui import QFont, QPainter

from desktop.widgets.theme import RADIUS, colour

LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
CENTRE = Qt.AlignmentFlag.AlignCenter


def write(
    painter: QPainter, box: QRect, text: str, font: QFont, shade: str, side: Qt.AlignmentFlag = LEFT
) -> int:
    """One line, cut short with an ellipsis if need be. Returns its width."""
    painter.setFont(font)
    painter.setPen(colour(shade))
    fitted = painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, box.width())
    return painter.drawText(box, side, fitted).width()


def fill_rounded(painter: QPainter, box: QRect, shade: str, edge: str = "") -> None:
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(colour(edge or shade))
    painter.setBrush(colour(shade))
    painter.drawRoundedRect(QRectF(box).adjusted(0.5, 0.5, -0.5, -0.5), RADIUS, RADIUS)
