"""A week of half-hours, coloured by the row that covers each."""

from collections.abc import Sequence
from itertools import groupby

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from desktop.widgets.painting import CENTRE
from desktop.widgets.theme import AMBER, BLUE, GREEN, GREY, OLIVE, PURPLE, RED, ink, series, wash
from tariffs.catalogue.editing.charge_hours import Week
from tariffs.hours import DAY_NAMES

# Without the reds and oranges, which here mean a fault, unless the hours are called so.
_COLOURS = (BLUE, GREEN, GREY, OLIVE, PURPLE)
_NAMED_COLOURS = {"red": RED, "amber": AMBER, "green": GREEN}


class HoursMap(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.week: Week = []
        self.names: Sequence[str] = ()
        self.setAccessibleName("Map of the week's half-hours")
        font = self.font()
        font.setPointSizeF(font.pointSizeF() * 0.85)
        self.setFont(font)
        self.setFixedHeight(self.fontMetrics().height() * 8)

    def show_week(self, week: Week, names: Sequence[str]) -> None:
        """`names` has, for each row, what it calls its hours, if anything."""
        self.week, self.names = week, names
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        line, left = self.height() / 8, self.fontMetrics().horizontalAdvance("Wed  ")
        step = (self.width() - left) / 48
        rows = sorted({row for day in self.week for covering in day for row in covering})
        with QPainter(self) as painter:
            painter.setPen(ink("muted"))
            for hour in range(0, 24, 2):
                painter.drawText(QRectF(left + hour * 2 * step, 0, 4 * step, line), f"{hour:02}:00")
            for weekday, day in enumerate(self.week):
                top, start = (weekday + 1) * line, 0
                painter.setPen(ink("muted"))
                painter.drawText(QRectF(0, top, left, line), DAY_NAMES[weekday][:3])
                for covering, run in groupby(day):
                    length = len([*run])
                    box = QRectF(left + start * step, top, length * step - 1, line - 1)
                    self._paint_run(painter, box, covering, rows)
                    start += length

    def _paint_run(
        self, painter: QPainter, box: QRectF, covering: tuple[int, ...], rows: list[int]
    ) -> None:
        numbers = " + ".join(str(row + 1) for row in covering)
        if len(covering) == 1:
            usual = _COLOURS[rows.index(covering[0]) % len(_COLOURS)]
            colour = QColor(series()[_NAMED_COLOURS.get(self.names[covering[0]].lower(), usual)])
            colour.setAlpha(90)
            painter.fillRect(box, colour)
            painter.setPen(self.palette().windowText().color())
        else:
            painter.fillRect(box, ink("error") if covering else wash("error"))
            painter.setPen(wash("error") if covering else ink("error"))
            if not covering:
                painter.drawRect(box.adjusted(0, 0, -1, -1))
        texts = (f"row{'s' * (len(covering) > 1)} {numbers}", numbers) if covering else ("no rate",)
        fitting = (t for t in texts if self.fontMetrics().horizontalAdvance(t) < box.width())
        painter.drawText(box, CENTRE, next(fitting, ""))
