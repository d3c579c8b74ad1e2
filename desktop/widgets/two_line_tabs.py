"""A row of tabs, each with a smaller line under its title."""

from PySide6.QtCore import QRect, QSize
from PySide6.QtGui import QFont, QFontMetrics, QPainter, QPaintEvent
from PySide6.QtWidgets import QTabBar

from desktop.widgets.painting import fill_rounded, write
from desktop.widgets.theme import SMALL, colour, sized

_SIDE, _ABOVE, _UNDERLINE = 8, 7, 3


class TwoLineTabs(QTabBar):
    def __init__(self) -> None:
        super().__init__(expanding=False, usesScrollButtons=False)
        self._lines: list[tuple[str, str]] = []

    def add(self, title: str, about: str) -> int:
        self._lines.append((title, about))
        return self.addTab(f"{title} ({about})")

    def tabSizeHint(self, index: int) -> QSize:
        title, about = self._lines[index]
        upper, lower = (QFontMetrics(f) for f in (sized(self.font(), bold=True), self._small))
        width = max(upper.horizontalAdvance(title), lower.horizontalAdvance(about))
        return QSize(width + 2 * _SIDE + 4, upper.height() + lower.height() + 2 * _ABOVE)

    def minimumTabSizeHint(self, index: int) -> QSize:
        return QSize(6 * _SIDE, self.tabSizeHint(index).height())

    @property
    def _small(self) -> QFont:
        return sized(self.font(), SMALL)

    def paintEvent(self, event: QPaintEvent) -> None:
        line = self.fontMetrics().height()
        with QPainter(self) as painter:
            for index in filter(self.isTabVisible, range(self.count())):
                (title, about), box = self._lines[index], self.tabRect(index)
                is_chosen = index == self.currentIndex()
                if is_chosen and self.hasFocus():
                    fill_rounded(painter, box.adjusted(1, 3, -1, -5), "info_wash")
                upper = QRect(box.left() + _SIDE, _ABOVE, box.width() - _SIDE, line)
                font = sized(self.font(), bold=is_chosen)
                write(painter, upper, title, font, "accent" if is_chosen else "text")
                write(painter, upper.translated(0, line - 2), about, self._small, "muted")
                if is_chosen:
                    under = box.adjusted(_SIDE, box.height() - _UNDERLINE, -_SIDE, 0)
                    painter.fillRect(under, colour("accent"))
