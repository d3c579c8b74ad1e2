"""What is drawn on a page, in points from the top left of its margins. Text is never markup."""

from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QImage, QPainter, QTextLayout, QTextOption

from tariffs.display import printable
from tariffs.documents.branding import INK

# Fonts come in whole pixels, so a point is drawn as many.
PX_PER_PT = 20
_FAMILIES = ["Calibri", "Carlito", "Segoe UI", "Noto Sans", "Liberation Sans", "DejaVu Sans"]


class Face(NamedTuple):
    """No face is under 8 point, and no page is scaled down to fit."""

    size: float = 9.5
    bold: bool = False
    colour: str = INK

    @property
    def leading(self) -> float:
        return self.size * 1.28


class Words(NamedTuple):
    x: float
    top: float
    text: str
    face: Face


class Box(NamedTuple):
    x: float
    top: float
    width: float
    height: float
    fill: str | QImage


Mark = Words | Box


class Lettering:
    """Measures and draws text. Fonts belong to one thread, so each job makes its own."""

    def __init__(self) -> None:
        self._fonts: dict[tuple[float, bool], tuple[QFont, QFontMetricsF]] = {}

    def width(self, text: str, face: Face) -> float:
        return self._font(face)[1].horizontalAdvance(text) / PX_PER_PT

    def lines(self, text: str, face: Face, width: float) -> list[str]:
        """Broken between words, or within a word that is too long."""
        lines = []
        for paragraph in printable(text).replace("\t", " ").splitlines():
            if self.width(paragraph, face) <= width + 0.01:
                lines.append(paragraph)
                continue
            layout, option = QTextLayout(paragraph, self._font(face)[0]), QTextOption()
            option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
            layout.setTextOption(option)
            units = paragraph.encode("utf-16-le")  # Qt counts these, not characters.
            layout.beginLayout()
            while (line := layout.createLine()).isValid():
                line.setLineWidth(width * PX_PER_PT)
                start, end = 2 * line.textStart(), 2 * (line.textStart() + line.textLength())
                lines.append(units[start:end].decode("utf-16-le", "ignore").rstrip())
            layout.endLayout()
        return lines

    def draw(self, painter: QPainter, mark: Mark) -> None:
        """The painter's unit is one of the pixels that a point is drawn as."""
        if isinstance(mark, Words):
            painter.setFont(self._font(mark.face)[0])
            painter.setPen(QColor(f"#{mark.face.colour}"))
            painter.drawText(
                QPointF(mark.x, mark.top + mark.face.size * 0.96) * PX_PER_PT, mark.text
            )
            return
        place = QRectF(*(points * PX_PER_PT for points in mark[:4]))
        if isinstance(mark.fill, QImage):
            painter.drawImage(place, mark.fill)
        else:
            painter.fillRect(place, QColor(f"#{mark.fill}"))

    def _font(self, face: Face) -> tuple[QFont, QFontMetricsF]:
        key = (face.size, face.bold)
        if key not in self._fonts:
            font = QFont(_FAMILIES)
            font.setPixelSize(max(1, round(face.size * PX_PER_PT)))
            font.setBold(face.bold)
            font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
            # Joined letters, such as Calibri's "ti", cannot be searched for or copied from a PDF.
            for joining in ("liga", "dlig", "clig"):
                font.setFeature(QFont.Tag(joining), 0)
            self._fonts[key] = font, QFontMetricsF(font)
        return self._fonts[key]
