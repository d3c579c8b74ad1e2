"""How a meter file was read: the facts beside a load chart and a heat map."""

from datetime import UTC, date, datetime, time
from decimal import Decimal
from itertools import cycle
from math import isnan

from PySide6.QtCore import QPointF, Qt
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QGridLayout,
    QHBoxLayout,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from desktop.sites.meter.facts import facts_panel
from desktop.sites.meter.heat_map import HeatMap
from desktop.widgets.charts import LoadChart
from desktop.widgets.editors import ComboBox
from desktop.widgets.labels import text_label
from tariffs.display import number, shortened
from tariffs.metering.calendar import HALF_HOUR_S
from tariffs.metering.options import MeterOptions
from tariffs.metering.profile import DAILY, BillsFile, GasDays, MeterData, Profile
from tariffs.metering.report import MeterReport, report_of, series_of
from tariffs.periods import DAY_S, when_text
from tariffs.usage.base import Load

_HELP = "Scroll over a chart to zoom, and drag to move."
_DAYS_AROUND, _GAS_DAYS_AROUND = 3, 20


class ReportDialog(QDialog):
    """The facts and Close, which are all that a file of bills has to show."""

    def __init__(self, report: MeterReport, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.report = report
        self.setWindowTitle(f"How “{shortened(report.file_name)}” was read")
        close = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        close.rejected.connect(self.reject)
        self._grid = QGridLayout(self)
        self._grid.addWidget(facts_panel(report), 0, 0)
        self._grid.addWidget(close, 1, 0, 1, -1)
        self.resize(520, 520)


def report_dialog(meter: MeterData, parent: QWidget, options: MeterOptions) -> ReportDialog:
    if isinstance(meter, BillsFile):
        return ReportDialog(report_of(meter), parent)
    return MeterReportDialog(meter, parent, options)


class MeterReportDialog(ReportDialog):
    """With charts of the readings. `options` choose the months that are priced."""

    def __init__(
        self,
        meter: Profile | GasDays,
        parent: QWidget | None = None,
        options: MeterOptions | None = None,
    ) -> None:
        super().__init__(report_of(meter, options), parent)
        self.setWindowFlag(Qt.WindowType.WindowMaximizeButtonHint)
        self._meter = meter
        self.chart, self.heat_map = LoadChart(), HeatMap()
        self.direction, self.readout = ComboBox(), text_label(_HELP, "muted")
        self.whole, self.peak, self.gap = map(QPushButton, ("&Whole file", "&Peak", "Next &gap"))
        self._lay_out()
        self.direction.setAccessibleName("Direction")
        self.direction.setMinimumContentsLength(8)
        self.direction.addItems([name.capitalize() for name in self.report.flows])
        self.direction.setVisible(len(self.report.flows) > 1)
        self.direction.currentIndexChanged.connect(self._draw)
        self.whole.clicked.connect(self._show_all)
        self.peak.clicked.connect(self._show_peak)
        self.gap.clicked.connect(self._show_next_gap)
        self.heat_map.setVisible(self.report.interval_minutes < DAILY)
        self.heat_map.view.scene().sigMouseMoved.connect(self._point_at)
        self._draw()
        room = self.screen().availableGeometry()
        self.resize(min(1180, room.width() - 40), min(640, room.height() - 70))

    def _lay_out(self) -> None:
        tools, charts = QHBoxLayout(), QVBoxLayout()
        tools.addWidget(self.direction)
        for button in (self.whole, self.peak, self.gap):
            button.setAutoDefault(False)
            tools.addWidget(button)
        tools.addWidget(self.readout, 1)
        charts.addLayout(tools)
        for chart in (self.chart, self.heat_map):
            chart.plot.getAxis("left").setWidth(self.fontMetrics().horizontalAdvance("00,000,000"))
            chart.plot.hideButtons()
            charts.addWidget(chart, 1)
        if self.report.interval_minutes < DAILY:
            self.heat_map.plot.setXLink(self.chart.plot)
        self._grid.addLayout(charts, 0, 1)
        self._grid.setColumnStretch(0, 3)
        self._grid.setColumnStretch(1, 5)

    def _draw(self) -> None:
        name = list(self.report.flows)[self.direction.currentIndex()]
        self._flow, self._load = self.report.flows[name], _load(self._meter, name)
        self._gaps = cycle(self._flow.gaps)
        self.chart.show_load(self._load)
        if self.report.interval_minutes < DAILY:
            self.heat_map.show_load(self._load)
            first_s, last_s = self.chart.plot.getViewBox().state["limits"]["xLimits"]
            self.heat_map.plot.setLimits(xMin=first_s, xMax=last_s, minXRange=HALF_HOUR_S * 6)
        self.peak.setEnabled(self._flow.peak_at is not None)
        self.gap.setEnabled(bool(self._flow.gaps))
        self._show_all()

    def _show_all(self) -> None:
        self.chart.plot.setXRange(
            *self.chart.plot.getViewBox().state["limits"]["xLimits"], padding=0
        )
        self.readout.setText(_HELP)

    def _show_peak(self) -> None:
        if self._flow.peak_at and self._flow.peak is not None:
            self._zoom_to(self._flow.peak_at, 1, f"{number(self._flow.peak, 3)} {self._load.unit}")

    def _show_next_gap(self) -> None:
        gap = next(self._gaps)
        self._zoom_to(gap.start, gap.length, f"{gap.length:,} missing")

    def _zoom_to(self, moment: date, readings: int, text: str) -> None:
        # The charts show the local clock on an axis in UTC.
        start_s = _as_utc_s(moment)
        around_s = DAY_S * (_GAS_DAYS_AROUND if self.report.is_gas else _DAYS_AROUND)
        end_s = start_s + readings * self._load.step_s
        self.chart.plot.setXRange(start_s - around_s, end_s + around_s, padding=0)
        self.readout.setText(f"{when_text(moment)}: {text}")

    def _point_at(self, point: QPointF) -> None:
        if cell := self.heat_map.cell_at(point):
            text = "no reading" if isnan(cell[1]) else f"{number(Decimal(cell[1]), 3)} kW"
            self.readout.setText(f"{when_text(datetime.fromtimestamp(cell[0], UTC))}: {text}")


def _as_utc_s(moment: date) -> int:
    clock = moment.time() if isinstance(moment, datetime) else time()
    return int(datetime.combine(moment, clock, UTC).timestamp())


def _load(meter: Profile | GasDays, direction: str) -> Load:
    kwh = series_of(meter)[direction]
    if isinstance(meter, GasDays):
        return Load(_as_utc_s(meter.first_day), DAY_S, "UTC", kwh, 1, "kWh a day")
    return Load(meter.start * HALF_HOUR_S, HALF_HOUR_S, meter.zone, kwh, 2, "kW")
