"""The first page: what a finance director reads."""

from PySide6.QtGui import QImage

from desktop.features.printing.flow import INSET_PT, Cell, Flow, Page
from desktop.features.printing.marks import Box, Face, Lettering, Words
from desktop.features.printing.tables import ASIDE, add_tabulation
from tariffs.display import money
from tariffs.documents.content import REMARKS_TITLE, Breakdown, Document
from tariffs.documents.look import ACCENT, MUTED, TINT, WARNING_INK, WARNING_TINT
from tariffs.periods import day_text

_SCALES = [percent / 100 for percent in range(100, 50, -3)]
_LOGO_PT = (150, 42)
_PARTY, _HEADLINE = Face(12, bold=True), Face(18, bold=True, colour=ACCENT)
_SMALL, _BAR_PT = Face(8), 12.5


def summary_pages(document: Document, lettering: Lettering) -> list[Page]:
    """One page, in the largest letters that fit."""
    for scale in _SCALES:
        flow = Flow(lettering, scale)
        _lay_out(flow, document)
        if len(flow.pages) == 1:
            break
    return flow.pages


def figure_width(flow: Flow, document: Document) -> float:
    """Room for the quote's largest amount."""
    amounts = [
        money(amount, currency)
        for currency, totals in document.priced.totals.items()
        for amount in (totals.network, totals.own, totals.gross)
    ]
    widest = max(flow.lettering.width(amount, Face(bold=True)) for amount in amounts)
    heading = flow.lettering.width("Network charges", Face(8.5, bold=True))
    return max(widest, heading) + 2 * INSET_PT + 1


def _lay_out(flow: Flow, document: Document) -> None:
    _letterhead(flow, document)
    if document.message:
        flow.gap(6)
        flow.passage(document.message, Face(10))
    flow.gap(10)
    headlines = [(str(figure), words) for figure, words in document.headlines]
    width = max(flow.lettering.width(amount, _HEADLINE) for amount, _ in headlines) + 20
    for amount, words in headlines:
        cells = [
            Cell(amount, width, _HEADLINE, right=True),
            Cell(words, flow.width - width, Face(10)),
        ]
        flow.row(cells, fill=TINT, padding=4)
    for table in document.summary_tables:
        add_tabulation(flow, table, figure_width(flow, document))
    _charts(flow, document.breakdowns)
    if document.remarks:
        flow.heading(REMARKS_TITLE, 10.5)
    for remark in document.remarks:
        if remark.warning:
            flow.passage(str(remark), Face(8.5, colour=WARNING_INK), WARNING_TINT)
        else:
            flow.passage(str(remark), Face(8.5))
    if document.terms:
        flow.heading("Terms", 10.5)
        flow.passage(document.terms, ASIDE)


def _letterhead(flow: Flow, document: Document) -> None:
    if document.logo:
        width, height = document.logo.fitted(*_LOGO_PT)
        flow.put(Box(flow.width - width, 0, width, height, QImage.fromData(document.logo.png)))
    flow.row([Cell(document.title, flow.width - _LOGO_PT[0], Face(22, bold=True, colour=ACCENT))])
    top = bottom = max(flow.y, _LOGO_PT[1] if document.logo else 0) + 8
    facts_pt = 165
    party_pt = (flow.width - facts_pt) / 2
    parties = (("Prepared for", document.customer, ""), ("From", document.seller, document.contact))
    for column, (label, name, contact) in enumerate(parties):
        flow.y = top
        for text, face in (
            (label * bool(name or contact), ASIDE),
            (name, _PARTY),
            (contact, Face(9)),
        ):
            if text:
                flow.row(
                    [Cell("", column * party_pt, face), Cell(text, party_pt, face)], padding=0.5
                )
        bottom = max(bottom, flow.y)
    flow.y = top
    for label, day in document.facts:
        label_cell = Cell(label, 65, Face(colour=MUTED))
        day_cell = Cell(day_text(day), facts_pt - 65, Face(bold=True), right=True)
        flow.row([Cell("", 2 * party_pt), label_cell, day_cell], padding=0.5)
    flow.y = max(bottom, flow.y)


def _charts(flow: Flow, breakdowns: list[Breakdown]) -> None:
    if not breakdowns:
        return
    height = 16 + _BAR_PT * max(len(breakdown.bars) for breakdown in breakdowns)
    flow.gap(12)
    flow.need(height)
    width = flow.width / len(breakdowns)
    for column, breakdown in enumerate(breakdowns):
        _chart(flow, breakdown, column * width + INSET_PT, width - 4 * INSET_PT)
    flow.y += height


def _chart(flow: Flow, breakdown: Breakdown, left: float, width: float) -> None:
    """Bars from a zero line, with credits to its left."""
    bars, measure = breakdown.bars, flow.lettering.width
    flow.put(Words(left, flow.y, breakdown.title, Face(10.5, bold=True, colour=ACCENT)))
    names_pt = min(width / 2, max(measure(name, _SMALL) for name, _ in bars)) + 6
    amounts = [money(amount, breakdown.currency) for _, amount in bars]
    room = width - names_pt - max(measure(amount, _SMALL) for amount in amounts) - 4
    values = [float(amount) for _, amount in bars]
    lowest, highest = min(0, *values), max(0, *values)
    pt_per_unit = max(room, 0) / ((highest - lowest) or 1)
    zero = left + names_pt - lowest * pt_per_unit
    for position, ((name, _), value, amount) in enumerate(zip(bars, values, amounts, strict=True)):
        top, length = flow.y + 17 + position * _BAR_PT, value * pt_per_unit
        first, *rest = flow.lettering.lines(name, _SMALL, names_pt - 5) or [""]
        flow.put(Words(left, top, first + "…" * bool(rest), _SMALL))
        flow.put(Box(zero + min(0, length), top + 1, abs(length), _BAR_PT - 4, ACCENT))
        flow.put(Words(zero + max(0, length) + 4, top, amount, _SMALL))
