"""Match a price: the margin at which the option in view costs or saves a wanted amount."""

from decimal import Decimal
from typing import Annotated, cast

from PySide6.QtWidgets import QDialogButtonBox

from desktop.shell.deferred import Deferred
from desktop.shell.frame import Shell
from desktop.widgets.editors import LineEditor
from desktop.widgets.labels import TextLabel
from desktop.widgets.record_dialog import RecordDialog
from tariffs.display import money, number, shortened, symbol
from tariffs.errors import InputError
from tariffs.fields import Choices, Model, Number, field, validate
from tariffs.quotes.margin import Target, margin_of, matching_margin, with_margin
from tariffs.quotes.priced import PricedQuote

_TARGETS = {"cost": "Cost before tax", "saving": "Saving against today"}
_BASES = {"kwh": "Per kWh", "day": "Per day"}
_WAITING = "Type the figure that you want to match."


class _Wanted(Model):
    amount: Number = field("Amount a year")
    target: Annotated[str, Choices(_TARGETS)] = field("That is the", default="cost")
    per: Annotated[str, Choices(_BASES)] = field("With a margin", default="kwh")


def match_price(window: Shell) -> None:
    if window.is_complete():
        dialog, details = MatchDialog(window), window.session.quote.details
        is_daily = margin_of(details, "kwh") is None and margin_of(details, "day") is not None
        if dialog.edit({"per": "day" if is_daily else "kwh"}) is not None and dialog.found:
            per, cents = dialog.found
            window.session.set_details(with_margin(window.session.quote.details, per, cents))


class MatchDialog(RecordDialog):
    """`found` is the basis and the margin for what is typed now."""

    def __init__(self, window: Shell) -> None:
        self._priced = priced = window.session.priced
        what = f"“{shortened(priced.option_name)}”" if priced.option_name else "the offer"
        note = f"Finds the margin at which {what} meets a competitor's price, or a wanted saving."
        super().__init__(window, "Match a price", _Wanted, (), note)
        self._currency, self._is_wanted = next(iter(priced.totals)), False
        self.found: tuple[str, Decimal] | None = None
        amount = LineEditor([self.form.specs["amount"]])
        self.form.add_editor(amount, f"Amount a year, in {symbol(self._currency).strip()}")
        self.form.add("target", "per")
        self.answer = TextLabel(_WAITING, "muted", boxed=True)
        self.answer.setMinimumHeight(self.fontMetrics().height() * 3 + 16)
        self.form.add_widget("answer", self.answer)
        self.buttons.button(QDialogButtonBox.StandardButton.Ok).setText("Use this margin")
        self._work = Deferred(self)
        self._work.done.connect(self._show)
        self._work.refused.connect(self._refuse)
        self.form.edited.connect(self._search)
        self.resize(self.minimumSizeHint())

    def accept(self) -> None:
        """Enter may come before the answer. A margin below zero is then shown first."""
        if self.found:
            super().accept()
        elif self._recheck() and self._search():
            self._is_wanted = True

    def done(self, result: int) -> None:
        self._work.cancel()
        super().done(result)

    def _search(self) -> bool:
        self.found, self._is_wanted = None, False
        self._work.cancel()
        try:
            wanted = validate(_Wanted, self.values())
        except InputError as error:
            self.answer.say(_WAITING if error.problems[0].missing else error.plain, "muted")
            return False
        priced = self._priced
        self.answer.say("Working it out…", "muted")
        self._work.start(lambda _: _matched(priced, wanted))
        return True

    def _show(self, answer: tuple[str, Decimal, PricedQuote]) -> None:
        per, cents, priced = answer
        self.found, currency = (per, cents), self._currency
        totals, unit = priced.totals[currency], "kWh" if per == "kwh" else "day"
        cost, earned = (money(totals.per_year(n), currency) for n in (totals.net, totals.margin))
        text = f"A margin of {number(cents)} {symbol(currency, True)}/{unit} costs the customer "
        text += f"{cost} a year, and earns you {earned} a year."
        if cents < 0:
            self.answer.say(f"{text} That is below your own prices: you make a loss.", "warning")
        else:
            self.answer.say(text, "good")
            if self._is_wanted:
                self.accept()

    def _refuse(self, error: InputError) -> None:
        self.answer.say(shortened(error.plain, 300), "error")


def _matched(priced: PricedQuote, wanted: _Wanted) -> tuple[str, Decimal, PricedQuote]:
    cents = matching_margin(priced, cast(Target, wanted.target), wanted.amount, wanted.per)
    details = with_margin(priced.quote.details, wanted.per, cents)
    return wanted.per, cents, priced.with_own_charges(details)
