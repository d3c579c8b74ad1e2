"""The words of a meter report: its warnings, facts and notes."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QGridLayout, QScrollArea, QVBoxLayout, QWidget

from desktop.widgets.labels import TextLabel, text_label
from tariffs.display import shortened
from tariffs.metering.report import MeterReport
from tariffs.metering.report_text import Facts, facts


def facts_panel(report: MeterReport) -> QScrollArea:
    panel = QWidget()
    layout = QVBoxLayout(panel)
    for notice in report.notices:
        if notice.warning:
            layout.addWidget(TextLabel(notice.in_full, "warning", boxed=True))
    layout.addLayout(_grid(facts(report)))
    others = [notice.in_full for notice in report.notices if not notice.warning]
    for text in (*others, *report.source.notes):
        layout.addWidget(TextLabel(text, "info", boxed=True))
    layout.addStretch(1)
    area = QScrollArea()
    area.setAccessibleName("How the file was read")
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setWidgetResizable(True)
    area.setWidget(panel)
    return area


def _grid(groups: dict[str, Facts]) -> QGridLayout:
    grid = QGridLayout()
    grid.setVerticalSpacing(2)
    grid.setHorizontalSpacing(12)
    grid.setColumnStretch(1, 1)
    for title, lines in groups.items():
        heading = text_label(title, bold=True)
        heading.setContentsMargins(0, 8 * bool(grid.count()), 0, 0)
        grid.addWidget(heading, grid.rowCount(), 0, 1, 2)
        for label, text in lines:
            name, value = text_label(label, "muted"), text_label(shortened(text, 400))
            name.setWordWrap(False)
            value.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
            row = grid.rowCount()
            for column, widget in enumerate((name, value)):
                widget.setAlignment(Qt.AlignmentFlag.AlignTop)
                grid.addWidget(widget, row, column)
    return grid
