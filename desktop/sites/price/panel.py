"""The price of the site in view, or why it has none."""

from collections.abc import Sequence
from functools import cached_property, partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QPushButton, QStackedWidget, QWidget

from desktop.shell.frame import Shell
from desktop.shell.site_edits import VOUCH, can_vouch, edited, vouched
from desktop.sites.notices import apply_mend
from desktop.widgets.icons import Icon
from desktop.widgets.labels import text_label
from desktop.widgets.parts import button, column, row, scrolling
from desktop.widgets.theme import GAP, INSET, TITLE, restyle
from tariffs.charges import Mend
from tariffs.display import shortened
from tariffs.errors import Problem
from tariffs.quotes.priced import Outcome
from tariffs.quotes.priced_site import Bill

if TYPE_CHECKING:
    from desktop.sites.price.bill import BillView

_MOST_PROBLEMS = 8


class PricePanel(QStackedWidget):
    def __init__(self, window: Shell) -> None:
        super().__init__()
        restyle(self, look="card")
        self._icon = Icon("document", "edge", 48)
        session = self._session = window.session
        self._window = window
        self._strays: list[str] = []
        self.heading, self.problems = text_label(bold=True, scale=TITLE), text_label(tone="muted")
        self.remove_strays, self.example = QPushButton(), QPushButton("Open the example quote")
        self.remove_strays.clicked.connect(self._remove_strays)
        self.example.clicked.connect(window.action("Open the example quote").trigger)
        window.price_page_wanted.connect(lambda title: self.bill.pages.turn_to(title))
        self.term_mends = [
            button(text, partial(apply_mend, window, Mend(text, action=name), ()))
            for text, name in (("Set a rise", "escalation"), ("Add rates", "new_table"))
        ]
        self.supply = button("Type supply prices", lambda: window.mends["supply_prices"]())
        self.vouch = QPushButton(VOUCH)
        self.vouch.clicked.connect(lambda: session.set_entry(vouched(session.entry)))
        self.addWidget(self._refusal_page())

    @cached_property
    def bill(self) -> "BillView":
        from desktop.sites.price.bill import BillView

        view = BillView(self._window)
        self.addWidget(scrolling(view))
        return view

    def show_outcome(self, unplaced: Sequence[Problem]) -> None:
        """`unplaced` are the problems that the form has no row for."""
        outcome = self._session.outcome
        if isinstance(outcome, Bill) and not self._session.is_new_site:
            self.bill.show_bill(self._session.on_screen(outcome))
            self.setCurrentIndex(1)
        else:
            self._show_problems(outcome, unplaced)

    def _show_problems(self, outcome: Outcome, unplaced: Sequence[Problem]) -> None:
        session = self._session
        problems = () if isinstance(outcome, Bill) else outcome.error.problems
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
        self._icon.name, self._icon.shade = ("error", "error") if is_wrong else ("document", "edge")
        self._icon.update()
        self.heading.setText(heading)
        self.problems.setText("\n\n".join(texts))
        names = dict.fromkeys(problem.field.split(".")[0] for problem in unplaced)
        self._strays = [
            name for name in names if name in session.entry.fields and name != "operator"
        ]
        label = "Remove the meter file" if self._strays == ["meter_file"] else "Remove it"
        self.remove_strays.setText(label if len(self._strays) == 1 else "Remove them")
        self.remove_strays.setVisible(bool(self._strays))
        self.vouch.setVisible(can_vouch(session.entry, outcome))
        for each in self.term_mends:
            each.setVisible(any(problem.field == "term" for problem in problems))
        self.supply.setVisible(any(each.field in ("offer", "price_list") for each in problems))
        self.example.setVisible(not session.quote.sites)
        self.setCurrentIndex(0)

    def _remove_strays(self) -> None:
        entry = self._session.entry
        fields = {name: v for name, v in entry.fields.items() if name not in self._strays}
        self._session.set_entry(edited(entry, fields, self._strays))

    def _refusal_page(self) -> QWidget:
        page = QWidget()
        for label in (self.heading, self.problems):
            label.setAlignment(Qt.AlignmentFlag.AlignCenter)
        mends = (self.remove_strays, self.vouch, *self.term_mends, self.supply, self.example)
        for each in mends:
            each.hide()  # Else the page is first made wide enough for them all.
        buttons = row(None, *mends, None)
        middle = (row(None, self._icon, None), self.heading, self.problems, buttons)
        layout = column(None, *middle, None, None, spacing=GAP)
        layout.setContentsMargins(2 * INSET, INSET, 2 * INSET, INSET)
        page.setLayout(layout)
        return scrolling(page)
