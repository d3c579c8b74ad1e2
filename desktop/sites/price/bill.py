"""A site's price: its total, its warnings, its lines and the pages under them."""

from PySide6.QtCore import QEvent, Qt
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from desktop.shell.frame import Shell
from desktop.sites.price.lines import LinesView
from desktop.sites.price.pages import Pages
from desktop.sites.price.working import MOST_WARNINGS
from desktop.widgets.labels import TextLabel, text_label
from tariffs.display import fixed, money, shortened
from tariffs.quotes.bills import Bill


class BillView(QWidget):
    def __init__(self, window: Shell) -> None:
        super().__init__()
        self._session = window.session
        self.total, self.average = text_label(bold=True, scale=1.8), text_label(tone="muted")
        self.total.setAccessibleName("Total for this site")
        self.total.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.summary, self.warnings = text_label(), TextLabel(tone="warning", boxed=True)
        self.lines, self.pages = LinesView(), Pages(window.price_pages)
        self.lines.chosen_changed.connect(self._explain)
        headline = QHBoxLayout()
        for label, stretch in ((self.total, 1), (self.average, 0)):
            label.setWordWrap(False)
            headline.addWidget(label, stretch)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(16, 10, 16, 10)
        layout.addLayout(headline)
        for widget in (self.summary, self.warnings, self.lines):
            layout.addWidget(widget)
        layout.addWidget(self.pages, 1)

    def show_bill(self, bill: Bill) -> None:
        currency = bill.currency
        self.total.setText(f"{money(bill.total, currency)} {bill.period_text}")
        average = bill.cents_per_kwh
        self.average.setText(
            ("" if average is None else f"{fixed(average, 4)} c/kWh, ") + "before tax"
        )
        parts = [bill.summary, f"tariff {shortened(bill.tariff_text, 120)}"]
        if any(part.own for part in bill.parts):
            parts.append(f"network {money(bill.network_total, currency)}")
            parts.append(f"own charges {money(bill.own_total, currency)}")
        self.summary.setText("  ·  ".join(filter(None, parts)))
        warnings = [shortened(notice.text, 300) for notice in bill.notices if notice.warning]
        if len(warnings) > MOST_WARNINGS:
            more = len(warnings) - MOST_WARNINGS + 1
            warnings[MOST_WARNINGS - 1 :] = [f"{more} more warnings are listed under Working."]
        self.warnings.say("\n".join(f"⚠ {text}" for text in warnings))
        self.lines.show_bill(bill)
        self._explain()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and self.isVisible():
            self._explain()  # The working's colours are part of its text.
        super().changeEvent(event)

    def _explain(self) -> None:
        if isinstance(bill := self._session.outcome, Bill):
            self.pages.working.chosen = self.lines.chosen
            self.pages.show_bill(bill)
