"""One piece of advice, with its buttons."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QPushButton

from desktop.features.savings.acting import APPLY_HINT, COMPARE_HINT
from desktop.widgets.icons import Icon
from desktop.widgets.labels import text_label, tooltip
from desktop.widgets.parts import column, row
from desktop.widgets.section_view import SectionView
from desktop.widgets.theme import GAP, SMALL, Tone, restyle
from tariffs.analysis.savings import Advice
from tariffs.display import money

_TONES: dict[str, Tone] = {"warning": "warning", "risk": "warning", "note": "muted"}


class AdviceCard(QFrame):
    def __init__(self, advice: Advice, currency: str) -> None:
        super().__init__()
        self.advice = advice
        self.detail: SectionView | None = None
        restyle(self, look="inset")
        self.title = text_label(advice.title, _TONES.get(advice.kind), bold=True)
        self.amount = text_label(tone="good", bold=True)
        self.amount.setWordWrap(False)
        self.text = text_label(advice.text)
        self.assumption = text_label(tone="muted", scale=SMALL)
        self.peaks, self.compare, self.apply = map(QPushButton, ("Peaks", "Compare", "Apply"))
        self.peaks.setCheckable(True)
        marks = [Icon("warning", "warning")] if advice.kind in ("warning", "risk") else []
        head = row(*marks, (self.title, 1), self.amount, spacing=8)
        self.column = column(head, spacing=2)
        self.column.setContentsMargins(GAP, 8, 8, 8)
        self.setLayout(self.column)
        for label in (self.text, self.assumption):
            label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
            self.column.addWidget(label)
        for button, wanted, hint in (
            (self.peaks, advice.detail, "List the highest readings."),
            (self.compare, advice.cases, COMPARE_HINT),
            (self.apply, advice.change, APPLY_HINT),
        ):
            head.addWidget(button)
            button.setToolTip(tooltip(hint))
            button.setVisible(bool(wanted))
            button.setAccessibleName(f"{button.text()}: {advice.title}")
        self.amount.say(money(advice.worth, currency) if advice.kind == "saving" else "")
        self.assumption.say(advice.assumption)
        self.peaks.toggled.connect(self._show_detail)

    def _show_detail(self, shown: bool) -> None:
        if self.detail is None:
            self.detail = SectionView(self.advice.detail)
            table = self.detail.table
            height = table.verticalHeader().length() + table.horizontalHeader().sizeHint().height()
            table.setFixedHeight(height + 2 * table.frameWidth())
            self.column.addWidget(self.detail)
        self.detail.setVisible(shown)
