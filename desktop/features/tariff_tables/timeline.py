"""Each network's tables along the years, with the gaps between them."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from itertools import groupby
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QBrush, QColor, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from desktop.widgets.labels import tooltip
from desktop.widgets.painting import LEFT
from desktop.widgets.theme import AMBER, BLUE, GREEN, GREY, OLIVE, PURPLE, ink, series, wash
from tariffs.catalogue.covering import gaps
from tariffs.catalogue.names import network_name
from tariffs.display import shortened
from tariffs.operators import LISTINGS
from tariffs.operators.tables import ORIGINS, Table
from tariffs.periods import Span

_COLOURS = {
    "bundled": BLUE,
    "imported": OLIVE,
    "entered": GREEN,
    "escalated": AMBER,
    "derived": PURPLE,
    "example": GREY,
}
_NAME_CHARS = 30


class Stretch(NamedTuple):
    """The days of a table of each network in a lane, or without any a gap."""

    lane: int
    days: Span
    tables: Sequence[Table] = ()

    @property
    def origin(self) -> str:
        return self.tables[0].origin if self.tables else ""


class Timeline(QWidget):
    chosen = Signal(list)

    def __init__(self) -> None:
        super().__init__()
        self.lanes: list[str] = []
        self.stretches: list[Stretch] = []
        self._selected: list[Table] = []
        self._today = date.today()
        self._years = range(self._today.year, self._today.year + 1)
        self.setAccessibleName("Timeline of the tables")
        self.setMouseTracking(True)

    def show_tables(self, tables: Sequence[Table], today: date) -> None:
        """An operator's networks share a lane for as long as their tables run alike."""
        self.lanes, self.stretches, self._today = [], [], today
        alike = defaultdict(list)
        for (operator, network), run in groupby(tables, lambda t: (t.operator, t.series)):
            years = list(run)
            own = "" if LISTINGS[operator].fuel and years[0].holds_rates else network
            alike[operator, own, *((t.in_force, t.origin) for t in years)].append(years)
        for lane, runs in enumerate(alike.values()):
            first = runs[0][0]
            several = f"{LISTINGS[first.operator].name}, {len(runs)} networks"
            self.lanes.append(several if runs[1:] else shortened(network_name(first)))
            by_year = zip(*runs, strict=True)
            self.stretches += (Stretch(lane, each[0].in_force, each) for each in by_year)
            self.stretches += (Stretch(lane, gap) for gap in gaps(runs[0], today))
        numbers = [today.year, *(day.year for each in self.stretches for day in each.days)]
        self._years = range(min(numbers), max(numbers) + 2)
        self.setFixedHeight(self._line * (len(self.lanes) + 2))
        self.update()

    def select(self, tables: list[Table]) -> None:
        self._selected = tables
        self.update()

    def box(self, stretch: Stretch) -> QRectF:
        left, right = self._x(stretch.days.first), self._x(stretch.days.last)
        return QRectF(
            left, self._line * (stretch.lane + 1) + 3, max(2, right - left), self._line - 6
        )

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        found = self._at(event.position())
        name = found.tables[0].title if found and found.tables else "No table"
        self.setToolTip(tooltip(f"{name}: {found.days}" if found else ""))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if (found := self._at(event.position())) and found.tables:
            self.chosen.emit(list(found.tables))

    def paintEvent(self, event: QPaintEvent) -> None:
        line, text = self._line, self.palette().windowText().color()
        with QPainter(self) as painter:
            self._paint_years(painter)
            painter.setPen(text)
            for lane, name in enumerate(self.lanes, 1):
                fitted = self.fontMetrics().elidedText(
                    name, Qt.TextElideMode.ElideRight, self._left - 8
                )
                painter.drawText(QRectF(0, lane * line, self._left, line), LEFT, fitted)
            for stretch in self.stretches:
                _fill(painter, self.box(stretch), stretch.origin)
            for stretch in self.stretches:
                if any(table in self._selected for table in stretch.tables):
                    painter.drawRect(self.box(stretch).adjusted(-2, -2, 1, 1))
            today = self._x(self._today)
            painter.drawLine(QPointF(today, line), QPointF(today, self.height() - line + 2))
            below = QRectF(today - 50, self.height() - line, 100, line)
            painter.drawText(below, Qt.AlignmentFlag.AlignCenter, "today")
            self._paint_key(painter)

    @property
    def _line(self) -> int:
        return self.fontMetrics().height() + 6

    @property
    def _left(self) -> int:
        return self.fontMetrics().averageCharWidth() * _NAME_CHARS

    def _x(self, day: date) -> float:
        first, end = date(self._years.start, 1, 1), date(self._years.stop, 1, 1)
        return self._left + (self.width() - self._left) * ((day - first) / (end - first))

    def _at(self, point: QPointF) -> Stretch | None:
        return next((each for each in self.stretches if self.box(each).contains(point)), None)

    def _paint_years(self, painter: QPainter) -> None:
        room = (self.width() - self._left) / self.fontMetrics().horizontalAdvance("200000")
        step = next((n for n in (1, 2, 5, 10, 25) if len(self._years) / n <= room), 50)
        for year in (year for year in self._years[:-1] if year % step == 0):
            x = self._x(date(year, 1, 1))
            painter.setPen(self.palette().mid().color())
            painter.drawLine(QPointF(x, 4), QPointF(x, self.height() - self._line))
            painter.setPen(ink("muted"))
            painter.drawText(QRectF(x + 3, 0, 80, self._line), LEFT, str(year))

    def _paint_key(self, painter: QPainter) -> None:
        x, top = float(self._left), self.height() - self._line
        shown = {each.origin for each in self.stretches}
        for origin in (origin for origin in (*_COLOURS, "") if origin in shown):
            words = ORIGINS.get(origin, "No table")
            _fill(painter, QRectF(x, top + 6, 14, self._line - 12), origin)
            painter.setPen(ink("muted"))
            painter.drawText(QRectF(x + 18, top, 200, self._line), LEFT, words)
            x += self.fontMetrics().horizontalAdvance(words) + 32


def _fill(painter: QPainter, box: QRectF, origin: str) -> None:
    if origin:
        painter.fillRect(box.adjusted(0, 0, -1, 0), QColor(series()[_COLOURS.get(origin, GREY)]))
    else:
        stripes = ink("error")
        stripes.setAlpha(110)
        painter.fillRect(box, wash("error"))
        painter.fillRect(box, QBrush(stripes, Qt.BrushStyle.BDiagPattern))
