"""Charts in the window's palette. Importing this loads pyqtgraph, so do it when first needed."""

from collections.abc import Mapping, Sequence
from datetime import UTC, datetime
from typing import Any
from zoneinfo import ZoneInfo

import numpy as np
import pyqtgraph as pg
import PySide6.QtWidgets  # noqa: F401 (tells pyqtgraph which binding to use)
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QVBoxLayout, QWidget

from desktop.widgets import theme
from desktop.widgets.labels import legend_markup, text_label
from desktop.widgets.theme import ink
from tariffs.periods import DAY_S
from tariffs.usage.base import Load


class GroupedAxis(pg.AxisItem):  # type: ignore[misc]
    """Writes 250,000 and never 2.5e+05."""

    def tickStrings(self, values: Sequence[float], scale: float, spacing: float) -> list[str]:
        places = max(0, int(np.ceil(-np.log10(spacing)))) if spacing > 0 else 0
        return [f"{value + 0:,.{places}f}" for value in values]


class Chart(QWidget):
    """A caption above a pyqtgraph plot, `plot`. It is still unless `zoom` lets its x axis move."""

    def __init__(self, bottom: Any = None, *, zoom: bool = False) -> None:
        super().__init__()
        axes = {"left": GroupedAxis("left"), "bottom": bottom or GroupedAxis("bottom")}
        self.view = pg.PlotWidget(axisItems=axes, enableMenu=False)
        self.view.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.plot = self.view.getPlotItem()
        self.plot.setMouseEnabled(x=zoom, y=False)
        self.plot.showGrid(y=True, alpha=0.15)
        self.plot.setContentsMargins(4, 10, 10, 2)
        self.plot.getAxis("left").setStyle(maxTickLevel=0)
        if not zoom:
            self.plot.hideButtons()
        self.caption = text_label()
        self.caption.setTextFormat(Qt.TextFormat.RichText)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(2)
        layout.addWidget(self.caption)
        layout.addWidget(self.view, 1)
        self._colour()

    def set_caption(self, title: str, legend: Mapping[str, str] | None = None) -> None:
        """`legend` gives each name its colour."""
        self.caption.setText(legend_markup(title, legend or {}))
        self.view.setAccessibleName(title)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._colour()
        super().changeEvent(event)

    def _colour(self) -> None:
        self.view.setBackground(self.palette().color(QPalette.ColorRole.Base))
        for side in ("left", "bottom"):
            self.plot.getAxis(side).setPen(ink("muted"))
            self.plot.getAxis(side).setTextPen(self.palette().color(QPalette.ColorRole.Text))


class LoadChart(Chart):
    """Meter readings against the capacity, on the site's own clock. The wheel zooms."""

    def __init__(self) -> None:
        super().__init__(pg.DateAxisItem(utcOffset=0), zoom=True)
        self._curve = self.plot.plot(pen=pg.mkPen(theme.series()[theme.BLUE]))
        # Keeping each stretch's highest and lowest reading shows every peak at any zoom.
        self._curve.setDownsampling(auto=True, method="peak")
        self._curve.opts["autoDownsampleFactor"] = 1.0
        self._limit = self.plot.plot(pen=pg.mkPen(theme.series()[theme.RED], width=2))
        self._shown: Load | None = None
        self._times_s = np.zeros(1)

    def show_load(self, load: Load) -> None:
        legend = {load.limit_label: theme.series()[theme.RED]} if load.limits else {}
        self.set_caption(f"Load, {load.unit}", legend)
        if not self._is_drawn(load):
            self._times_s = local_times_s(load.start_s, load.step_s, len(load.readings), load.zone)
            self._curve.setData(self._times_s, load.readings * load.scale, connect="finite")
            first, last = self._times_s[0], self._times_s[-1] + load.step_s
            self.plot.setLimits(xMin=first, xMax=last, minXRange=load.step_s * 6)
            self.plot.setXRange(first, last, padding=0)
        self._shown, times_s = load, self._times_s
        starts = [times_s[min(index, len(times_s) - 1)] for index, _ in load.limits]
        edges = np.repeat([*starts, times_s[-1]], 2)[1:-1]
        self._limit.setData(edges, np.repeat([value for _, value in load.limits], 2))
        highest = max([np.nanmax(load.readings) * load.scale, *(v for _, v in load.limits)])
        self.plot.setYRange(0, highest * 1.05 or 1, padding=0)

    def _is_drawn(self, load: Load) -> bool:
        was = self._shown
        same_axes = was is not None and (was.start_s, was.scale) == (load.start_s, load.scale)
        return same_axes and was is not None and np.array_equal(was.readings, load.readings)


def local_times_s(start_s: int, step_s: int, count: int, zone: str) -> Any:
    """Each reading's time by the local clock, as seconds that an axis in UTC shows rightly."""
    moments, clock = start_s + np.arange(count) * step_s, ZoneInfo(zone)

    def offset_s(moment: int) -> float:
        offset = datetime.fromtimestamp(moment, UTC).astimezone(clock).utcoffset()
        return offset.total_seconds() if offset else 0

    per_day = max(1, DAY_S // step_s)
    offsets = np.repeat([offset_s(int(moment)) for moment in moments[::per_day]], per_day)[:count]
    for change in np.flatnonzero(np.diff(offsets)):
        day = slice(change + 1 - per_day, change + 1)
        offsets[day] = [offset_s(int(moment)) for moment in moments[day]]
    # The hour that comes twice must not run backwards.
    return np.maximum.accumulate(moments + offsets)
