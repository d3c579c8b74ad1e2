"""Labels and tooltips in which a user's text stays text."""

from html import escape

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QLabel, QWidget

from desktop.widgets.theme import Tone, ink, wash
from tariffs.display import printable


class TextLabel(QLabel):
    """Plain, wrapped text. A `boxed` label stands on a wash of its tone."""

    def __init__(self, text: str = "", tone: Tone | None = None, *, boxed: bool = False) -> None:
        super().__init__()
        self._tone, self._boxed = tone, boxed
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(True)
        self.setText(text)
        if boxed:
            self.setAutoFillBackground(True)
            self.setMargin(6)
        self._colour()

    def setText(self, text: str) -> None:
        super().setText(printable(text))

    def say(self, text: str, tone: Tone | None = None) -> None:
        """Show the text, or hide the label if there is none."""
        self.setText(text)
        self.setHidden(not text)
        if tone and tone != self._tone:
            self._tone = tone
            self._colour()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._colour()
        super().changeEvent(event)

    def _colour(self) -> None:
        if self._tone and self.palette().color(QPalette.ColorRole.WindowText) != ink(self._tone):
            palette = QPalette()
            palette.setColor(QPalette.ColorRole.WindowText, ink(self._tone))
            if self._boxed:
                palette.setColor(QPalette.ColorRole.Window, wash(self._tone))
            self.setPalette(palette)


def text_label(
    text: str = "", tone: Tone | None = None, *, bold: bool = False, scale: float = 1
) -> TextLabel:
    label = TextLabel(text, tone)
    if bold or scale != 1:
        emphasise(label, bold=bold, scale=scale)
    return label


def emphasise(widget: QWidget, *, bold: bool = True, scale: float = 1) -> None:
    font = widget.font()
    font.setBold(bold)
    font.setPointSizeF(font.pointSizeF() * scale)
    widget.setFont(font)


def markup(text: str) -> str:
    """Text for a place where Qt reads HTML."""
    return escape(printable(text)).replace("\n", "<br>")


def tooltip(text: str) -> str:
    """Qt guesses whether a tooltip is HTML, so make it so. It then wraps, too."""
    return f"<qt>{markup(text)}</qt>" if text else ""
