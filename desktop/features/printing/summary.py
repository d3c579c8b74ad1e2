"""The head of the first page, and the charts of what makes up the cost."""

from PySide6.QtGui import QImage

from desktop.features.printing.flow import INSET_PT, Cell, Flow
from desktop.features.printing.marks import Box, Face, Words
from desktop.features.printing.tables import ASIDE, TITLE
from tariffs.display import money
from tariffs.documents.branding import ACCENT, MUTED
from tariffs.documents.content import Breakdown, Document
from tariffs.periods import day_text

_LOGO_PT, _FACTS_PT = (150, 44), 150
_PARTY = Face(11.5, bold=True)
_SMALL, _BAR_PT = Face(8.5), 13.5


def add_letterhead(flow: Flow, document: Document) -> None:
    room = flow.width
    if document.logo:
        width, height = document.logo.fitted(*_LOGO_PT)
        flow.put(Box(flow.width - width, 2, width, height, QImage.fromData(document.logo.png)))
        room -= width
    flow.row([Cell(document.title, room, Face(24, bold=True, colour=ACCENT))], padding=0)
    flow.row([Cell(document.subject, room, Face(12, colour=MUTED))], padding=0)
    flow.gap(9)
    flow.rule(ACCENT, 1.2)
    top = bottom = flow.y + 8
    party_pt = (flow.width - _FACTS_PT) / 2
    parties = (("Prepared for", document.customer, ""), ("From", document.seller, document.contact))
    for column, (label, name, contact) in enumerate(each for each in parties if any(each[1:])):
        flow.y = top
        for text, face in ((label, ASIDE), (name, _PARTY), (contact, Face(9))):
            if text:
                cells = [Cell("", column * party_pt, face), Cell(text, party_pt, face)]
                flow.row(cells, padding=0.5)
        bottom = max(bottom, flow.y)
    flow.y = top
    for label, day in document.facts:
        label_cell = Cell(label, 52, Face(9, colour=MUTED))
        day_cell = Cell(day_text(day), _FACTS_PT - 52, Face(9, bold=True), right=True)
        flow.row([Cell("", 2 * party_pt, Face(9)), label_cell, day_cell], padding=1)
    flow.y = max(bottom, flow.y)
    if document.message:
        flow.gap(8)
        flow.passage(document.message, Face(10))


def add_charts(flow: Flow, breakdowns: list[Breakdown]) -> None:
    for breakdown in breakdowns:
        height = 20 + _BAR_PT * len(breakdown.bars)
        flow.gap(14)
        flow.need(height)
        flow.row([Cell(breakdown.title, flow.width, TITLE)], padding=1)
        _chart(flow, breakdown, INSET_PT, flow.width - 2 * INSET_PT)
        flow.y += 3 + _BAR_PT * len(breakdown.bars)


def _chart(flow: Flow, breakdown: Breakdown, left: float, width: float) -> None:
    """Bars from a zero line, with credits to its left."""
    bars, measure = breakdown.bars, flow.lettering.width
    names_pt = min(width / 2, max(measure(name, _SMALL) for name, _ in bars)) + 6
    amounts = [money(amount, breakdown.currency) for _, amount in bars]
    room = width - names_pt - max(measure(amount, _SMALL) for amount in amounts) - 4
    values = [float(amount) for _, amount in bars]
    lowest, highest = min(0, *values), max(0, *values)
    pt_per_unit = max(room, 0) / ((highest - lowest) or 1)
    zero = left + names_pt - lowest * pt_per_unit
    for position, ((name, _), value, amount) in enumerate(zip(bars, values, amounts, strict=True)):
        top, length = flow.y + 3 + position * _BAR_PT, value * pt_per_unit
        first, *rest = flow.lettering.lines(name, _SMALL, names_pt - 5) or [""]
        flow.put(Words(left, top, first + "…" * bool(rest), _SMALL))
        flow.put(Box(zero + min(0, length), top + 1, abs(length), _BAR_PT - 4, ACCENT))
        flow.put(Words(zero + max(0, length) + 4, top, amount, _SMALL))
