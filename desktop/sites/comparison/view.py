"""A comparison on screen: its finding, its tables and its chart."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QBoxLayout, QTabWidget, QWidget

from desktop.widgets import theme
from desktop.widgets.bars import BarChart
from desktop.widgets.labels import text_label
from desktop.widgets.parts import column, row, scrolling
from desktop.widgets.section_view import SectionView
from tariffs.analysis.comparison.bills import Bars, Comparison
from tariffs.display import shortened, symbol

_NOTE_LINES = 4
# From this width up, the chart stands beside the table.
_WIDE_CHARS = 140


class ComparisonView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.comparison: Comparison | None = None
        self.headline = text_label(bold=True, scale=theme.LARGE)
        self.headline.setMinimumWidth(1)  # Or one long word would widen the window.
        self.pages = QTabWidget(tabBarAutoHide=True, documentMode=True)
        self.charts: list[BarChart] = []
        self.notes = text_label(tone="muted", scale=theme.SMALL)
        self.notes.setAlignment(Qt.AlignmentFlag.AlignTop)
        notes = self._notes_area = scrolling(self.notes)
        notes.setAccessibleName("Notes")
        notes.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        notes.setFixedHeight(self.notes.fontMetrics().lineSpacing() * _NOTE_LINES + 4)
        self._charts = QWidget()
        self._chart_row = row(spacing=theme.INSET)
        self._charts.setLayout(self._chart_row)
        self._body = row((self.pages, 2), (self._charts, 1), spacing=theme.INSET)
        self.setLayout(column(self.headline, (self._body, 1), notes, spacing=8))

    def resizeEvent(self, event: QResizeEvent) -> None:
        is_wide = self.width() >= self.fontMetrics().horizontalAdvance("0") * _WIDE_CHARS
        ways = QBoxLayout.Direction
        self._body.setDirection(ways.LeftToRight if is_wide else ways.TopToBottom)
        self._body.setStretch(0, 5 if is_wide else 3)
        self._body.setStretch(1, 2)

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
            self._chart_row.addWidget(self.charts[-1], 1)
        self._charts.setVisible(bool(charts))
        for position, chart in enumerate(self.charts):
            chart.setVisible(position < len(charts))
        for chart, (currency, labels, parts) in zip(self.charts, charts, strict=False):
            series = {name: [float(amount) for amount in part] for name, part in parts.items()}
            names = [label.partition(": ")[0] for label in labels]  # The table has the rest.
            what = next(iter(parts)) if len(parts) == 1 else "Charges"
            chart.show_bars(
                f"{shortened(what)}, {symbol(currency).strip()}",
                names if len({*names}) == len(names) else labels,
                series,
            )
