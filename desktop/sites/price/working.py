"""How each amount came about, and the notes that go with the price."""

from collections.abc import Sequence

from PySide6.QtWidgets import QFrame, QTextBrowser

from desktop.sites.price.lines import by_charge
from desktop.widgets.labels import markup
from desktop.widgets.theme import ink
from tariffs.charges import ChargeLine
from tariffs.display import money, number
from tariffs.quotes.bills import Bill

# More than so many do not fit above the lines, and are listed here.
MOST_WARNINGS = 4


class WorkingPage(QTextBrowser):
    """Explains the chosen lines, or else the first line of each charge."""

    def __init__(self) -> None:
        super().__init__(openLinks=False)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setAccessibleName("Working")
        self.document().setDocumentMargin(8)
        self.chosen: Sequence[ChargeLine] = ()

    def show_bill(self, bill: Bill) -> None:
        muted = f'<span style="color:{ink("muted").name()}">'
        lines = self.chosen or [lines[0] for lines in by_charge(bill).values()]
        parts = [_explained(line, bill.currency, muted) for line in lines]
        if len(lines) < len(bill.lines) and not self.chosen:
            parts.append(f"{muted}Choose a charge or a month above to see its working.</span>")
        unshown = sum(notice.warning for notice in bill.notices) > MOST_WARNINGS
        if notes := [markup(each.text) for each in bill.notices if unshown or not each.warning]:
            parts.append("<br>".join(["<b>Notes</b>", *notes]))
        position = self.verticalScrollBar().value()
        self.setHtml("".join(f'<p style="margin:0 0 8px 0">{part}</p>' for part in parts))
        self.verticalScrollBar().setValue(position)


def _explained(line: ChargeLine, currency: str, muted: str) -> str:
    charge = line.charge
    title = f"{charge.label}, {line.period}"
    product = (
        f"{number(line.quantity.value)} {charge.unit} × {number(line.rate.value)} "
        f"{charge.rate_unit} = {money(line.amount, currency)}"
    )
    working = "" if line.is_plain else f"<br>Working: {markup(line.working)}"
    source = markup(f"{charge.note} Source: {charge.source}.".strip())
    return f"<b>{markup(title)}</b>: {markup(product)}{working}<br>{muted}{source}</span>"
