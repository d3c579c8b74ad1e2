"""The foot of the editor: what is wrong, what has changed, and what that does to a bill."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QHBoxLayout, QListWidget, QListWidgetItem, QTabWidget, QWidget

from desktop.features.tariff_tables.effects import effect_section
from desktop.widgets.section_view import SectionView
from desktop.widgets.theme import Tone, ink
from tariffs.catalogue.editing.drafts import Review
from tariffs.display import printable, shortened
from tariffs.operators.tables import Table
from tariffs.sections import Section

_PATH = Qt.ItemDataRole.UserRole
_MOST_SHOWN = 300


class Findings(QWidget):
    """`chosen` carries the field of the finding that was clicked."""

    chosen = Signal(str)

    def __init__(self, base: Table | None) -> None:
        super().__init__()
        self._base = base
        self.checks, self.changes, self.effects = QListWidget(), QListWidget(), SectionView()
        self.tabs = QTabWidget()
        for name, view in (("Checks", self.checks), ("Changes", self.changes)):
            view.setAccessibleName(name)
            view.setWordWrap(True)
            view.setResizeMode(QListWidget.ResizeMode.Adjust)
            view.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
            self.tabs.addTab(view, name)
        self.tabs.setTabVisible(1, base is not None)
        self.checks.itemClicked.connect(self._choose)
        self.checks.itemActivated.connect(self._choose)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self.tabs, 4)
        row.addWidget(self.effects, 3)
        self.setFixedHeight(self.fontMetrics().height() * 8)

    def show_review(self, review: Review, currency: str) -> None:
        self.checks.clear()
        for each in review.problems[:_MOST_SHOWN]:
            if each.missing:
                self._add(f"To do: {each.text}", "warning", each.field)
            else:
                self._add(f"Wrong: {each.text}", "error", each.field)
        for each in review.warnings[:_MOST_SHOWN]:
            self._add(f"Check: {each.text}", "warning", each.field)
        count = len(review.problems) + len(review.warnings)
        if not count:
            checked = len(review.table.examples) if review.table else 0
            examples = f" Worked examples that come out: {checked}." if checked else ""
            self._add(f"Nothing is wrong.{examples}", "good", "")
        self.tabs.setTabText(0, f"Checks ({count})" if count else "Checks")
        changes = review.changes.in_words()
        self.changes.clear()
        self.changes.addItems(changes[:_MOST_SHOWN])
        if self._base:
            name = shortened(self._base.tariff, 30).replace("&", "&&")
            self.tabs.setTabText(1, f"Changes from {name} ({len(changes)})")
        section = effect_section(review.effects, self._base, currency)
        waiting = ("Typical customers are priced here once the rates are in order.",)
        self.effects.show_section(section if review.effects else Section(*section[:3], (), waiting))

    def _add(self, text: str, tone: Tone, path: str) -> None:
        item = QListWidgetItem(printable(text), self.checks)
        item.setForeground(ink(tone))
        item.setData(_PATH, path)

    def _choose(self, item: QListWidgetItem) -> None:
        self.chosen.emit(item.data(_PATH))
