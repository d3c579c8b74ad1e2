"""How each amount came about."""

import re
from collections.abc import Callable, Sequence
from decimal import Decimal

from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QTextBrowser

from desktop.widgets.field_text import short_day_text
from desktop.widgets.labels import markup
from desktop.widgets.theme import ink, restyle
from tariffs.charges import ChargeLine, total_of
from tariffs.display import money, number
from tariffs.documents.screen_price import Share
from tariffs.quotes.priced_site import Bill
from tariffs.text_parsing import parse_month

_LONG_FIGURE = re.compile(r"\d[\d,]*\.\d{5,}")
_DIGITS = 6


class WorkingPage(QTextBrowser):
    """Explains every line of the chosen charge, or else the first line of each."""

    def __init__(
        self, charges: Callable[[], Sequence[Share]], chosen: Callable[[], Share | None]
    ) -> None:
        super().__init__(openLinks=False)
        self._bill: Bill | None = None
        restyle(self, look="bare")
        self.setAccessibleName("Working")
        self.document().setDocumentMargin(0)
        self._charges, self._chosen, self._shown = charges, chosen, ""

    def show_bill(self, bill: Bill) -> None:
        self._bill, chosen = bill, self._chosen()
        charges = [chosen] if chosen else self._charges()
        parts = [_explained(each, bill.currency, in_full=bool(chosen)) for each in charges]
        name = chosen.name if chosen else ""
        position = self.verticalScrollBar().value() if name == self._shown else 0
        self._shown = name
        self.setHtml("".join(parts))
        self.verticalScrollBar().setValue(position)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and self._bill:
            self.show_bill(self._bill)  # The colours are part of the text.
        super().changeEvent(event)


def _explained(charge: Share, currency: str, *, in_full: bool) -> str:
    first, lines = charge.lines[0].charge, charge.lines if in_full else charge.lines[:1]
    text = f"<b>{markup(charge.name)}: {money(total_of(charge.lines), currency)}</b><br>"
    text += _muted(f"{first.note} Source: {first.source}.".strip())
    for line in lines:
        text += f"<br>{markup(_product(line, currency))}"
        if not line.is_plain:
            text += f"<br>&nbsp;&nbsp;&nbsp;{_muted(_LONG_FIGURE.sub(_shorter, line.working))}"
    if more := len(charge.lines) - len(lines):
        text += f"<br>{_muted(f'Choose this charge above for {more:,} more.')}"
    return f'<p style="margin:0 0 10px 0">{text}</p>'


def _product(line: ChargeLine, currency: str) -> str:
    charge = line.charge
    rate = _LONG_FIGURE.sub(_shorter, number(line.rate.value, 9))
    return (
        f"{_period(line)}: {_readable(line.quantity.value)} {charge.unit} × {rate} "
        f"{charge.rate_unit} = {money(line.amount, currency)}"
    )


def _period(line: ChargeLine) -> str:
    if line.days and line.period == f"{line.days.first} to {line.days.last}":
        return " to ".join(map(short_day_text, line.days))
    return (
        parse_month(line.period).name if re.fullmatch(r"\d{4}-\d\d", line.period) else line.period
    )


def _readable(value: Decimal) -> str:
    return number(value, max(0, _DIGITS - 1 - value.adjusted()))


def _shorter(figure: re.Match[str]) -> str:
    return _readable(Decimal(figure[0].replace(",", "")))


def _muted(text: str) -> str:
    return f'<span style="color:{ink("muted").name()}">{markup(text)}</span>'
