"""The total, warnings, lines and pages of the site in view; or why it has no price."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QStackedWidget, QVBoxLayout, QWidget

from desktop.results.lines import LinesView
from desktop.results.pages import Pages
from desktop.results.working import MOST_WARNINGS
from desktop.session import Session
from desktop.widgets.labels import TextLabel, text_label
from tariffs.display import fixed, money, shortened
from tariffs.errors import Problem
from tariffs.quotes.bills import Bill

_MOST_PROBLEMS = 8


class ResultPanel(QStackedWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._strays: list[str] = []
        self.total, self.average = text_label(bold=True, scale=1.8), text_label(tone="muted")
        self.total.setAccessibleName("Total for this site")
        self.total.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.summary, self.warnings = text_label(), TextLabel(tone="warning", boxed=True)
        self.lines, self.pages = LinesView(), Pages(session)
        self.lines.chosen_changed.connect(self._explain)
        self.heading, self.problems = text_label(bold=True, scale=1.4), text_label()
        self.remove_strays, self.example = QPushButton(), QPushButton("Open the example quote")
        self.remove_strays.clicked.connect(self._remove_strays)
        self.addWidget(self._refusal_page())
        self.addWidget(self._bill_page())

    def show_outcome(self, unplaced: Sequence[Problem]) -> None:
        """`unplaced` are the problems that the form has no row for."""
        outcome = self._session.outcome
        if isinstance(outcome, Bill) and not self._session.is_new_site:
            self._show_bill(outcome)
        else:
            problems = () if isinstance(outcome, Bill) else outcome.error.problems
            self._show_problems(problems, unplaced)

    def _show_bill(self, bill: Bill) -> None:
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
        self.setCurrentIndex(1)

    def _explain(self) -> None:
        if isinstance(bill := self._session.outcome, Bill):
            self.pages.working.chosen = self.lines.chosen
            self.pages.show_bill(bill)

    def _show_problems(self, problems: Sequence[Problem], unplaced: Sequence[Problem]) -> None:
        session = self._session
        texts = [shortened(str(each._replace(field="")), 400) for each in problems[:_MOST_PROBLEMS]]
        if len(problems) > _MOST_PROBLEMS:
            texts.append(f"… and {len(problems) - _MOST_PROBLEMS:,} more.")
        is_wrong = not all(problem.missing for problem in problems)
        if session.is_new_site and not is_wrong and all(p.field != "tariff" for p in problems):
            heading = "Type the site's figures"
            texts = ["The price appears here as you type. You can also drop in a meter file."]
        else:
            heading = "No price: something needs correcting" if is_wrong else "No price yet"
        if any(problem.field == "operator" for problem in problems):
            texts.append("Click the right operator's tab to mend it.")
        self.heading.setText(heading)
        self.problems.setText("\n\n".join(texts))
        self.total.clear()
        names = dict.fromkeys(problem.field.split(".")[0] for problem in unplaced)
        self._strays = [
            name for name in names if name in session.entry.fields and name != "operator"
        ]
        label = "Remove the meter file" if self._strays == ["meter_file"] else "Remove it"
        self.remove_strays.setText(label if len(self._strays) == 1 else "Remove them")
        self.remove_strays.setVisible(bool(self._strays))
        self.example.setVisible(not session.quote.sites)
        self.setCurrentIndex(0)

    def _remove_strays(self) -> None:
        entry = self._session.entry
        fields = {name: v for name, v in entry.fields.items() if name not in self._strays}
        meter = entry.meter if "meter_file" in fields else None
        self._session.set_entry(replace(entry, fields=fields, meter=meter, fault=None))

    def _refusal_page(self) -> QWidget:
        page = QWidget()
        layout = QVBoxLayout(page)
        layout.setContentsMargins(24, 14, 24, 14)
        layout.setSpacing(12)
        layout.addWidget(self.heading)
        layout.addWidget(self.problems)
        for button in (self.remove_strays, self.example):
            layout.addWidget(button, 0, Qt.AlignmentFlag.AlignLeft)
        layout.addStretch(1)
        return page

    def _bill_page(self) -> QWidget:
        page, headline = QWidget(), QHBoxLayout()
        for label in (self.total, self.average):
            label.setWordWrap(False)
        headline.addWidget(self.total, 1)
        headline.addWidget(self.average)
        layout = QVBoxLayout(page)
        layout.setContentsMargins(8, 8, 10, 4)
        layout.addLayout(headline)
        for widget in (self.summary, self.warnings, self.lines):
            layout.addWidget(widget)
        layout.addWidget(self.pages, 1)
        return page
