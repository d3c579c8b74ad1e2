"""The chart of a site's cost against its agreed capacity."""

import pyqtgraph as pg
from PySide6.QtCore import Qt

from desktop.widgets.charts import Chart
from desktop.widgets.theme import AMBER, BLUE, GREEN, RED, series
from tariffs.analysis.savings.sizing import CostCurve
from tariffs.display import symbol
from tariffs.quotes.priced_site import Bill


class CostChart(Chart):
    def __init__(self) -> None:
        super().__init__()
        self.setFixedHeight(self.fontMetrics().height() * 12)
        self.line = self.plot.plot(pen=pg.mkPen(series()[BLUE], width=2), antialias=True)
        self.peak = pg.InfiniteLine(pen=pg.mkPen(series()[RED], style=Qt.PenStyle.DashLine))
        self.plot.addItem(self.peak)
        self.present, self.advised = (
            self.plot.plot(
                pen=None, symbol=shape, symbolSize=12, symbolBrush=colour, symbolPen=None
            )
            for shape, colour in (("o", series()[AMBER]), ("d", series()[GREEN]))
        )
        # The wheel is for the page that the chart is on.
        self.view.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)

    def show_curve(self, curve: CostCurve, bill: Bill) -> None:
        legend = {
            "Now": series()[AMBER],
            **({"Advised": series()[GREEN]} if curve.advised else {}),
            "Peak": series()[RED],
        }
        cost = f"Cost {bill.period_text} ({symbol(bill.currency).strip()})"
        self.set_caption(f"{cost} against {curve.name} ({curve.unit})", legend)
        capacities, totals = zip(*curve.points, strict=True)
        self.line.setData(capacities, totals)
        self.peak.setValue(curve.peak)
        for mark, point in ((self.present, curve.present), (self.advised, curve.advised)):
            mark.setData(*(([point.capacity], [point.total]) if point else ([], [])))
        # Excess charges below the peak would dwarf the rest, so they may run off the top.
        covering = [point.total for point in curve.points if point.capacity >= curve.peak]
        low, high = min(totals), max([curve.present.total, *covering])
        margin = max((high - low) * 0.1, 1)
        # Left to itself, the axis widens only after a first paint without its labels.
        widest = self.fontMetrics().horizontalAdvance(f"{-(abs(low) + abs(high)):,.1f}")
        self.plot.getAxis("left").setWidth(widest)
        self.plot.setYRange(low - margin, high + margin, padding=0)
        self.plot.setXRange(min(*capacities, curve.peak), max(capacities), padding=0.03)
