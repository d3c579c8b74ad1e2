"""Line icons from `resources/icons`, drawn at the screen's scale in a colour of the theme."""

from functools import lru_cache
from importlib.resources import files

from PySide6.QtCore import QEvent, QObject, QRect, QSize
from PySide6.QtGui import QAction, QColor, QIcon, QPainter, QPixmap
from PySide6.QtWidgets import QAbstractButton, QApplication, QPushButton, QWidget

from desktop.widgets.theme import colour

SIZE, _GAP = 16, 4


def draw_icon(painter: QPainter, box: QRect, name: str, shade: str) -> None:
    """`shade` names a colour of the theme."""
    ratio = painter.device().devicePixelRatioF()
    painter.drawPixmap(box.topLeft(), _picture(name, colour(shade).name(), box.width(), ratio))


def set_icon(target: QAbstractButton | QAction, name: str, shade: str = "muted") -> None:
    """The icon then follows the theme."""
    tint = target.findChild(_Tint) or _Tint(target)
    tint.name, tint.shade = name, shade
    tint.apply()


def icon(name: str, shade: str) -> QIcon:
    """For an item of a list, in the theme of the moment."""
    ratio = max(screen.devicePixelRatio() for screen in QApplication.screens())
    return QIcon(_picture(name, colour(shade).name(), SIZE, ratio))


class Icon(QWidget):
    def __init__(self, name: str, shade: str, size: int = SIZE) -> None:
        super().__init__()
        self.name, self.shade = name, shade
        self.setFixedSize(size, size)

    def paintEvent(self, event: QEvent) -> None:
        with QPainter(self) as painter:
            draw_icon(painter, self.rect(), self.name, self.shade)


class _Tint(QObject):
    def __init__(self, target: QAbstractButton | QAction) -> None:
        super().__init__(target)
        self._target, self.name, self.shade = target, "", ""
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.paletteChanged.connect(self.apply)

    def apply(self) -> None:
        made, target = QIcon(), self._target
        # Qt leaves hardly a gap between a button's icon and its text.
        gap = _GAP if isinstance(target, QPushButton) else 0
        for ratio in {screen.devicePixelRatio() for screen in QApplication.screens()}:
            picture = QPixmap(QSize(SIZE + gap, SIZE) * ratio)
            picture.setDevicePixelRatio(ratio)
            picture.fill(QColor(0, 0, 0, 0))
            with QPainter(picture) as painter:
                draw_icon(painter, QRect(0, 0, SIZE, SIZE), self.name, self.shade)
            made.addPixmap(picture)
        target.setIcon(made)
        if isinstance(target, QAbstractButton):
            target.setIconSize(QSize(SIZE + gap, SIZE))


@lru_cache(maxsize=256)
def _picture(name: str, tint: str, size: int, ratio: float) -> QPixmap:
    picture = QIcon(str(files("resources") / "icons" / f"{name}.svg")).pixmap(
        QSize(size, size), ratio
    )
    with QPainter(picture) as painter:
        painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_SourceIn)
        painter.fillRect(picture.rect(), tint)
    return picture
