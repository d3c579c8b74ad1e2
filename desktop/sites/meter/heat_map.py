"""A load as a picture: a column for each day and a row for each half-hour."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor

from desktop.widgets.charts import Chart, local_times_s
from desktop.widgets.theme import RED, colour, series
from tariffs.metering.calendar import HALF_HOUR_S, PER_DAY
from tariffs.periods import DAY_S
from tariffs.usage.base import Load

_SHADES = ("heat_low", "heat_middle", "heat_high")


class HeatMap(Chart):
    """`cells` holds each day's half-hours by the local clock; NaN where there is no reading."""

    def __init__(self) -> None:
        super().__init__(pg.DateAxisItem(utcOffset=0), zoom=True)
        self.image = pg.ImageItem(axisOrder="col-major")
        self.plot.addItem(self.image)
        self.plot.showGrid(y=False)
        self.plot.invertY()
        self.plot.getAxis("left").setTicks([[(hour, f"{hour:02}:00") for hour in range(0, 25, 6)]])
        self.plot.setYRange(0, 24, padding=0)
        self.cells = np.zeros((0, PER_DAY))
        self._first_day = 0

    def show_load(self, load: Load) -> None:
        times_s = local_times_s(load.start_s, load.step_s, len(load.readings), load.zone)
        days, clock = np.divmod((times_s // HALF_HOUR_S).astype(np.int64), PER_DAY)
        self._first_day = int(days[0])
        places, values = (days - days[0], clock), load.readings * load.scale
        self.cells = np.full((days[-1] - days[0] + 1, PER_DAY), np.nan)
        np.fmax.at(self.cells, places, values)
        # One spike must not wash out all the rest.
        high = float(np.nanpercentile(values, 99.5)) or float(np.nanmax(values)) or 1.0
        shades = pg.ColorMap(None, [*map(colour, _SHADES)]).getLookupTable(nPts=256, alpha=True)
        picture = shades[(np.nan_to_num(self.cells) / high * 255).clip(0, 255).astype(int)]
        picture[np.isnan(self.cells)] = 0
        known = ~np.isnan(values)
        begun = np.logical_or.accumulate(known) & np.logical_or.accumulate(known[::-1])[::-1]
        gaps = begun & ~known
        picture[places[0][gaps], clock[gaps]] = QColor(series()[RED]).getRgb()
        self.image.setImage(picture, levels=(0, 255))
        self.image.setRect(QRectF(self._first_day * DAY_S, 0, len(self.cells) * DAY_S, 24))
        places_shown = 0 if high >= 100 else 2
        legend = {
            f"{high / 2:,.{places_shown}f}": colour(_SHADES[1]).name(),
            f"{high:,.{places_shown}f} or more": colour(_SHADES[2]).name(),
        }
        legend |= {"Missing": series()[RED]} if gaps.any() else {}
        self.set_caption(f"By day and hour, {load.unit}", legend)

    def cell_at(self, point: QPointF) -> tuple[int, float] | None:
        """The local time in seconds and the load at a point of the scene, if it is on the map."""
        box = self.plot.getViewBox()
        place = box.mapSceneToView(point)
        day, slot = int(place.x() // DAY_S), int(place.y() * 2 // 1)
        inside = 0 <= day - self._first_day < len(self.cells) and 0 <= slot < PER_DAY
        if not (inside and box.sceneBoundingRect().contains(point)):
            return None
        return day * DAY_S + slot * HALF_HOUR_S, float(self.cells[day - self._first_day, slot])
