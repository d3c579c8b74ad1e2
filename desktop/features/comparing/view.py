"""A comparison on screen: its finding, its tables and its chart."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QScrollArea, QSplitter, QTabWidget, QVBoxLayout, QWidget

from desktop.widgets import theme
from desktop.widgets.bars import BarChart
from desktop.widgets.labels import text_label
from desktop.widgets.section_view import SectionView
from tariffs.analysis.comparison.bills import Bars, Comparison
from tariffs.display import shortened, symbol

_NOTE_LINES = 5


class ComparisonView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.comparison: Comparison | None = None
        self.headline = text_label(bold=True, scale=1.15)
        self.headline.setMinimumWidth(1)  # Or one long word would widen the dialog.
        self.pages = QTabWidget(tabBarAutoHide=True, documentMode=True)
        self.charts: list[BarChart] = []
        self.notes = text_label(tone="muted")
        self.notes.setAlignment(Qt.AlignmentFlag.AlignTop)
        notes = self._notes_area = QScrollArea(widgetResizable=True)
        notes.setFrameShape(QScrollArea.Shape.NoFrame)
        notes.setWidget(self.notes)
        notes.setAccessibleName("Notes")
        notes.setFixedHeight(self.fontMetrics().lineSpacing() * _NOTE_LINES + 4)
        self._charts = QSplitter(Qt.Orientation.Horizontal)
        self._body = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        self._body.addWidget(self.pages)
        self._body.addWidget(self._charts)
        self._body.setSizes([5500, 4000])
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.headline)
        layout.addWidget(self._body, 1)
        layout.addWidget(notes)

    def show_comparison(self, comparison: Comparison) -> None:
        self._show(comparison, comparison.headline)

    def show_nothing(self, reason: str) -> None:
        """No figure stays on screen that the inputs no longer give."""
        self._show(None, reason)

    def _show(self, comparison: Comparison | None, headline: str) -> None:
        self.comparison = comparison
        self.headline.setText(shortened(headline, 400))
        _, sections, charts = comparison or ("", [], [])
        page = self.pages.currentIndex()
        while view := self.pages.widget(0):
            self.pages.removeTab(0)
            view.deleteLater()
        for section in sections:
            title = shortened(section.title).replace("&", "&&")
            self.pages.addTab(SectionView(section._replace(notes=())), title)
        self.pages.setCurrentIndex(page)
        notes = [note for section in sections for note in section.notes if note != headline]
        self.notes.setText("\n".join(notes))
        self._notes_area.setVisible(bool(notes))
        # A chart of nothing but zeros would have a scale of fractions of a cent.
        charts = [bars for bars in charts if any(map(any, bars.parts.values()))]
        self._draw([bars.at_most(len(theme.series())) for bars in charts])

    def _draw(self, charts: list[Bars]) -> None:
        while len(self.charts) < len(charts):
            self.charts.append(BarChart())
            self.charts[-1].setMinimumHeight(self.fontMetrics().lineSpacing() * 8)
            self._charts.addWidget(self.charts[-1])
        for position, chart in enumerate(self.charts):
            chart.setVisible(position < len(charts))
        for chart, (currency, labels, parts) in zip(self.charts, charts, strict=False):
            series = {name: [float(amount) for amount in part] for name, part in parts.items()}
            what = next(iter(parts)) if len(parts) == 1 else "Charges"
            chart.show_bars(f"{shortened(what)}, {symbol(currency).strip()}", labels, series)
