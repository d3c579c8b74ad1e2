"""What was understood of a site's usage: its energy, and a bar for each month."""

from PySide6.QtWidgets import QFrame

from desktop.widgets.bars import Bars
from desktop.widgets.labels import LineLabel
from desktop.widgets.parts import column
from desktop.widgets.theme import INSET, SMALL, TIGHT, restyle
from tariffs.display import number
from tariffs.documents.screen_price import monthly_use
from tariffs.periods import Span
from tariffs.usage.base import Usage


class UsageCard(QFrame):
    def __init__(self) -> None:
        super().__init__()
        restyle(self, look="inset")
        self.headline, self.about = LineLabel(bold=True), LineLabel(tone="muted", scale=SMALL)
        self.bars = Bars("usage")
        self.bars.setAccessibleName("Energy by month")
        self.bars.setFixedHeight(self.fontMetrics().height() * 4)
        self.setLayout(layout := column(self.headline, self.about, self.bars, spacing=2))
        layout.setContentsMargins(INSET, TIGHT, INSET, TIGHT // 2)

    @property
    def has_usage(self) -> bool:
        return bool(self.bars.labels)

    def show_usage(self, usage: Usage | None) -> None:
        months = monthly_use(usage) if usage else {}
        months = months if any(months.values()) else {}
        if usage and months:
            parts = [f"{number(sum(months.values()), 0)} kWh"]
            if peak := usage.year_peak() if usage.shows_peaks else usage.typed_peak:
                unit = peak.unit.removeprefix("peak-day ")
                what = "peak" if unit == peak.unit else "peak day"
                parts.append(
                    f"{what} {number(peak.figure.value, 0 if unit[0] == 'k' else 3)} {unit}"
                )
            self.headline.setText("  ·  ".join(parts))
            self.about.setText(_about(usage))
        labels = [month.short_name for month in months]
        series = {"kWh": [float(kwh) for kwh in months.values()]}
        if (labels, series) != (self.bars.labels, self.bars.series):
            self.bars.show_bars(labels, series)


def _about(usage: Usage) -> str:
    if usage.runs:
        return str(Span(usage.runs[0].first, usage.runs[-1].last))
    return "A year, by its seasons" if usage.shows_seasons else "A year, spread evenly"
