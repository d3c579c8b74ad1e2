"""Labels and tooltips in which a user's text stays text."""

from collections.abc import Mapping
from html import escape

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QLabel, QWidget

from desktop.widgets.theme import SMALL, Tone, restyle, sized
from tariffs.display import printable, shortened


class TextLabel(QLabel):
    """Plain, wrapped text. A `boxed` label stands on a wash of its tone."""

    def __init__(self, text: str = "", tone: Tone | None = None, *, boxed: bool = False) -> None:
        super().__init__()
        self._boxed = boxed
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(True)
        self.setText(text)
        if boxed:
            self.setMargin(8)
        self._set_tone(tone)

    def setText(self, text: str) -> None:
        super().setText(printable(text))

    def say(self, text: str, tone: Tone | None = None) -> None:
        """Show the text, or hide the label if there is none."""
        self.setText(text)
        self.setHidden(not text)
        self._set_tone(tone)

    def _set_tone(self, tone: Tone | None) -> None:
        if tone:
            restyle(self, tone=tone, wash=tone * self._boxed)


class LineLabel(TextLabel):
    """One line, which ends in an ellipsis sooner than take room from its neighbours."""

    def __init__(
        self, text: str = "", tone: Tone | None = None, *, bold: bool = False, scale: float = 1
    ) -> None:
        super().__init__(text, tone)
        self.setWordWrap(False)
        self.setMinimumWidth(1)
        emphasise(self, bold=bold, scale=scale)

    def paintEvent(self, event: QPaintEvent) -> None:
        box = self.contentsRect().adjusted(max(0, self.indent()), 0, 0, 0)
        text = self.fontMetrics().elidedText(self.text(), Qt.TextElideMode.ElideRight, box.width())
        with QPainter(self) as painter:
            painter.drawText(box, self.alignment(), text)


def text_label(
    text: str = "", tone: Tone | None = None, *, bold: bool = False, scale: float = 1
) -> TextLabel:
    label = TextLabel(text, tone)
    if bold or scale != 1:
        emphasise(label, bold=bold, scale=scale)
    return label


def caption(text: str, buddy: QWidget | None = None) -> TextLabel:
    """The small name above a field."""
    label = LineLabel(text, "muted", scale=SMALL)
    if buddy and "&" not in text:
        label.setBuddy(buddy)
    return label


def emphasise(widget: QWidget, *, bold: bool = True, scale: float = 1) -> None:
    widget.setFont(sized(widget.font(), scale, bold=bold))


def markup(text: str) -> str:
    """Text for a place where Qt reads HTML."""
    return escape(printable(text)).replace("\n", "<br>")


def legend_markup(title: str, colours: Mapping[str, str]) -> str:
    """A chart's title, and each name after a square of its colour."""
    keys = [
        f'<span style="color:{colour}">■</span>&nbsp;'
        + markup(shortened(name, 40)).replace(" ", "&nbsp;")
        for name, colour in colours.items()
    ]
    return " &nbsp; ".join([f"<b>{markup(title)}</b>", *keys])


def tooltip(text: str) -> str:
    """Qt guesses whether a tooltip is HTML, so make it so. It then wraps, too."""
    return f"<qt>{markup(text)}</qt>" if text else ""
