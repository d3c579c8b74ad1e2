"""Above the list of quotes: offers that lapse soon, contracts that end, and the margin won."""

from collections.abc import Callable, Sequence
from datetime import date
from decimal import Decimal
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QGridLayout, QPushButton, QSizePolicy, QWidget

from desktop.features.library.controller import Controller
from desktop.features.library.renewing import renew
from desktop.shell.subpage import Subpage
from desktop.widgets.field_text import short_day_text
from desktop.widgets.labels import LineLabel, text_label
from desktop.widgets.messages import reporting
from desktop.widgets.painting import RIGHT
from desktop.widgets.parts import button, card, column, row
from desktop.widgets.section_view import SectionView
from desktop.widgets.theme import GAP, Tone
from tariffs.display import counted, money, shortened
from tariffs.errors import InputError
from tariffs.library.entries import ENDING, FOLLOW_UPS, LAPSING, Listing
from tariffs.library.follow_ups import FollowUps, MonthWon, follow_ups
from tariffs.sections import Money, Section

_MOST_LINES = 3
_WON = "Margin won"


class _Line(NamedTuple):
    name: str
    remark: str
    tone: Tone | None = "muted"
    verb: str = ""
    act: Callable[[], object] = bool


class FollowUpCards(QWidget):
    """A card for each kind that has anything. `all_wanted` names the search that lists them all."""

    all_wanted = Signal(str)

    def __init__(self, controller: Controller) -> None:
        super().__init__()
        self._controller, self._found = controller, FollowUps([], [], [])
        self._row, self._is_concealed = row(spacing=GAP), False
        self.cards: dict[str, QWidget] = {}
        self.setLayout(self._row)
        self.hide()
        controller.session.reloaded.connect(self._follow_concealing)

    def refresh(self) -> None:
        try:
            found = self._controller.run("Searching", lambda it: follow_ups(it, date.today()))
        except InputError:
            found = FollowUps([], [], [])  # The list of quotes tells of it.
        if found != self._found:
            self._found = found
            self._show()

    def buttons(self) -> list[QPushButton]:
        return [each for holder in self.cards.values() for each in holder.findChildren(QPushButton)]

    def _follow_concealing(self) -> None:
        if self._is_concealed != self._controller.session.hides_margin:
            self._show()

    def _show(self) -> None:
        self._is_concealed, found = self._controller.session.hides_margin, self._found
        while self.cards:
            _, old = self.cards.popitem()
            old.hide()
            old.deleteLater()
        kinds = ((LAPSING, found.lapsing, self._lapsing), (ENDING, found.ending, self._ending))
        for kind, rows, line in kinds:
            every = f"All {len(rows):,}", partial(self.all_wanted.emit, kind)
            self._add(FOLLOW_UPS[kind], [*map(line, rows[: _MOST_LINES + 1])], *every)
        if any(each.margin for each in found.won) and not self._is_concealed:
            self._add(_WON, [*map(_won, found.won)], "Every month", self._show_won)
        self.setVisible(bool(self.cards))
        for first, second in pairwise([self, *self.buttons()]):
            self.setTabOrder(first, second)

    def _add(
        self, title: str, lines: Sequence[_Line], more: str, show_all: Callable[[], object]
    ) -> None:
        if not lines:
            return
        head, grid = row((text_label(title, bold=True), 1)), QGridLayout()
        if lines[_MOST_LINES:]:
            head.addWidget(button(more, show_all, look="link"))
        grid.setColumnStretch(0, 1)
        grid.setHorizontalSpacing(GAP)
        grid.setVerticalSpacing(0)
        for down, line in enumerate(lines[:_MOST_LINES]):
            remark = text_label(line.remark, line.tone)
            remark.setWordWrap(False)
            grid.addWidget(LineLabel(line.name), down, 0)
            grid.addWidget(remark, down, 1, RIGHT)
            grid.setRowMinimumHeight(down, self.fontMetrics().height() + 8)
            if line.verb:
                made = button(line.verb, partial(self._do, line.act), look="link")
                made.setAccessibleName(f"{line.verb}: {line.name}")
                grid.addWidget(made, down, 2, RIGHT)
        self.cards[title] = holder = card(column(head, grid, None, spacing=4))
        holder.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._row.addWidget(holder, 1)
        holder.show()

    def _do(self, act: Callable[[], object]) -> None:
        with reporting(self, "Follow up"):
            act()

    def _lapsing(self, offer: Listing) -> _Line:
        days = (date.fromisoformat(offer.valid_until) - date.today()).days
        when = {0: "Last day today", 1: "Last day tomorrow"}.get(days, f"{days} days left")
        tone: Tone = "warning" if days < 2 else "muted"
        return _Line(_name(offer), when, tone, "Open", partial(self._controller.open, offer.id))

    def _ending(self, won: Listing) -> _Line:
        last = date.fromisoformat(won.ends or "")
        is_over = last < date.today()
        when = f"{'Ended' if is_over else 'Ends'} {short_day_text(last)}"
        line = _Line(_name(won), when, "warning" if is_over else "muted")
        if won.renewal:
            act = partial(self._controller.open, won.renewal)
            return line._replace(verb="Open renewal", act=act)
        return line._replace(verb="Renew", act=partial(renew, self._controller, won))

    def _show_won(self) -> None:
        months = self._found.won
        currencies = sorted({currency for each in months for currency in each.margin})
        rows = [
            [
                each.month.name,
                Decimal(each.quotes),
                *(Money(each.margin[c], c) if c in each.margin else None for c in currencies),
            ]
            for each in months
        ]
        note = "Each contract's margin over its whole term, in the month that you marked it as won."
        headings = ["Month", "Quotes won", *["Margin"] * len(currencies)]
        page = Subpage(self._controller.window, _WON)
        view = SectionView(Section(_WON, headings, rows, notes=[note]))
        view.table.roomy()
        page.body.addWidget(card(column(view)))
        page.open()


def _name(listing: Listing) -> str:
    return "  ·  ".join(filter(None, (shortened(listing.customer), listing.reference)))


def _won(won: MonthWon) -> _Line:
    margin = " and ".join(money(amount, currency) for currency, amount in won.margin.items())
    return _Line(
        f"{won.month.name}  ·  {counted(won.quotes, 'quote')}", margin or "No margin", None
    )
