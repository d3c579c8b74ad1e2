"""Bar charts. They are painted here, so that a price never waits for the charting library."""

from collections.abc import Mapping, Sequence
from itertools import cycle
from math import ceil, floor, log10
from textwrap import wrap

from PySide6.QtCore import QRect, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFontMetrics, QMouseEvent, QPainter, QPainterPath, QPaintEvent
from PySide6.QtWidgets import QWidget

from desktop.widgets import theme
from desktop.widgets.labels import legend_markup, text_label, tooltip
from desktop.widgets.painting import CENTRE, RIGHT, write
from desktop.widgets.parts import column
from tariffs.display import shortened

_WIDEST_BAR, _LEAST_GRID_LINES = 64, 4


class Bars(QWidget):
    """One bar for each label, with the series stacked; credits hang below the line.

    A label may have a second line. With a `shade` of the theme, the bars have no scale.
    """

    def __init__(self, shade: str = "") -> None:
        super().__init__()
        self._shade, self._unit = shade, ""
        self.labels: Sequence[str] = ()
        self.series: Mapping[str, Sequence[float]] = {}
        self._plot = QRect()
        self.setFont(theme.sized(self.font(), theme.SMALL))
        self.setMouseTracking(True)

    def show_bars(
        self, labels: Sequence[str], series: Mapping[str, Sequence[float]], unit: str = ""
    ) -> None:
        """`unit` stands before each figure, as a currency's sign does."""
        self.labels, self.series, self._unit = labels, series, unit
        self.update()

    def minimumSizeHint(self) -> QSize:
        return QSize(120, self.fontMetrics().height() * (3 if self._shade else 7))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        across = (event.position().x() - self._plot.left()) / max(1, self._plot.width())
        lines = []
        if self.labels and 0 <= across < 1:
            n = int(across * len(self.labels))
            lines = [f"{name}: {self._figure(each[n])}" for name, each in self.series.items()]
            lines.insert(0, " ".join(self.labels[n].split()))
        self.setToolTip(tooltip("\n".join(lines)))

    def paintEvent(self, event: QPaintEvent) -> None:
        if not (self.labels and self.series):
            return
        columns = list(zip(*self.series.values(), strict=True))
        low = min(sum(min(0, value) for value in each) for each in columns)
        high = max(sum(max(0, value) for value in each) for each in columns) or float(not low)
        self._plot = self.rect()
        with QPainter(self) as painter:
            if self._shade:
                self._plot = self.rect().adjusted(0, 0, 0, -self.fontMetrics().height() - 4)
                self._paint_labels(painter, self.fontMetrics())
            else:
                self._paint_axes(painter, low, high)
            self._paint_bars(painter, columns, low, high)

    def _figure(self, value: float, places: int = 0) -> str:
        return f"{'-' * (value < 0)}{self._unit}{abs(value):,.{places}f}"

    def _paint_axes(self, painter: QPainter, low: float, high: float) -> None:
        metrics = self.fontMetrics()
        step = _round_step((high - low) / max(_LEAST_GRID_LINES, self.height() // 60))
        values = [n * step for n in range(ceil(low / step), floor(high / step) + 1)]
        texts = [self._figure(value, 2 * (step < 1)) for value in values]
        left, line = max(map(metrics.horizontalAdvance, texts)) + 8, metrics.height()
        rows = 1 + any("\n" in label for label in self.labels)
        plot = self._plot = self.rect().adjusted(left, line // 2, 0, -line * rows - 4)
        for value, text in zip(values, texts, strict=True):
            y = round(plot.bottom() - (value - low) / (high - low) * plot.height())
            painter.fillRect(left, y, plot.width(), 1, theme.colour("muted_wash"))
            box = QRect(-2, y - line // 2, left - 4, line)
            write(painter, box, text, self.font(), "muted", RIGHT)
        self._paint_labels(painter, metrics)

    def _paint_labels(self, painter: QPainter, metrics: QFontMetrics) -> None:
        """As many as there is room for. A second line is not repeated."""
        slot, line, last = self._plot.width() / len(self.labels), metrics.height(), ""
        every = ceil(metrics.horizontalAdvance("0000 ") / slot)
        every = next((n for n in (1, 2, 3, 4, 6) if n >= every), every)
        for n in range(0, len(self.labels), every):
            first, _, second = self.labels[n].partition("\n")
            left = self._plot.left() + (n + 0.5 - every / 2) * slot
            box = QRect(round(left), self._plot.bottom() + 4, round(slot * every), line)
            write(painter, box, first, self.font(), "muted", CENTRE)
            if second != last or not second.isdigit():
                write(painter, box.translated(0, line), second, self.font(), "muted", CENTRE)
            last = second

    def _paint_bars(
        self, painter: QPainter, columns: Sequence[Sequence[float]], low: float, high: float
    ) -> None:
        plot, shades = self._plot, [theme.colour(self._shade)] if self._shade else _shades()
        slot, scale = plot.width() / len(columns), plot.height() / (high - low)
        width, zero = min(slot * 0.72, _WIDEST_BAR), plot.bottom() + 1 + low * scale
        for n, values in enumerate(columns):
            left, ends = round(plot.left() + (n + 0.5) * slot - width / 2), [zero, zero]
            for value, shade in zip(values, cycle(shades)):
                start = ends[value < 0]
                end = ends[value < 0] = start - value * scale
                top, height = round(min(start, end)), abs(round(start) - round(end))
                painter.fillRect(left, top, max(1, round(width)), height - (height > 3), shade)


class BarChart(QWidget):
    """Bars under their title and key."""

    def __init__(self) -> None:
        super().__init__()
        self.caption, self.bars = text_label(), Bars()
        self.caption.setTextFormat(Qt.TextFormat.RichText)
        self.setLayout(column(self.caption, (self.bars, 1)))

    def show_bars(
        self, title: str, labels: Sequence[str], series: Mapping[str, Sequence[float]]
    ) -> None:
        colours = dict(zip(series, cycle(theme.series()))) if len(series) > 1 else {}
        self.caption.setText(legend_markup(title, colours))
        self.bars.setAccessibleName(title)
        width = max(12, 90 // max(1, len(labels)))
        wrapped = [wrap(shortened(each), width, max_lines=2, placeholder="…") for each in labels]
        self.bars.show_bars(["\n".join(lines) for lines in wrapped], series)


class SplitBar(QWidget):
    """One bar across, parted as the amounts are. Credits take no room."""

    def __init__(self) -> None:
        super().__init__()
        self.amounts: Sequence[float] = ()
        self.setFixedHeight(14)

    def show_amounts(self, amounts: Sequence[float]) -> None:
        self.amounts = amounts
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        parts = [pair for pair in zip(self.amounts, cycle(_shades())) if pair[0] > 0]
        left, whole = 0.0, sum(amount for amount, _ in parts)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            for amount, shade in parts:
                width, path = (
                    2 + (self.width() + 2 - 4 * len(parts)) * amount / whole,
                    QPainterPath(),
                )
                path.addRoundedRect(QRectF(left, 0, width, self.height()), 3, 3)
                painter.fillPath(path, shade)
                left += width + 2


def _shades() -> list[QColor]:
    return [*map(QColor, theme.series())]


def _round_step(rough: float) -> float:
    power: float = 10 ** floor(log10(max(rough, 0.01)))
    return next(n * power for n in (1, 2, 5, 10) if n * power >= rough)
