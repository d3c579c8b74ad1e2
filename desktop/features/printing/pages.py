"""A whole quote as pages, and those pages on a printer or in a PDF file."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QBuffer, QMarginsF
from PySide6.QtGui import QPagedPaintDevice, QPageSize, QPainter, QPdfWriter

from desktop.features.printing import flow as paper
from desktop.features.printing.detail import add_appendix
from desktop.features.printing.flow import Flow, Page
from desktop.features.printing.marks import PX_PER_PT, Face, Lettering, Words
from desktop.features.printing.summary import add_charts, add_letterhead
from desktop.features.printing.tables import (
    ASIDE,
    LONG_OFFER,
    OFFER,
    SMALL,
    SMALL_PRINT,
    add_section,
    add_table,
)
from tariffs.documents.branding import MUTED
from tariffs.documents.content import Document
from tariffs.errors import InputError
from tariffs.quotes.priced import Progress
from tariffs.sections import Section

# Some 300 pages. A larger quote leaves its lines to the workbook.
MOST_PRINTED_LINES = 10_000
_ROWS_AT_EASE = 13
_FOOTER = Face(8, colour=MUTED)


class Printout(NamedTuple):
    title: str
    footer: str
    pages: Sequence[Page]


def lay_out(
    document: Document,
    sections: Sequence[Section] = (),
    progress: Progress = lambda done, steps: None,
    *,
    appendix: bool = False,
) -> Printout:
    """With `appendix`, every line follows with its working."""
    flow = Flow(Lettering())

    def tick() -> None:
        progress(0, 0)

    add_letterhead(flow, document)
    offer, *others = document.first_page
    add_table(flow, offer, OFFER if len(offer.rows) <= _ROWS_AT_EASE else LONG_OFFER)
    for table in others:
        add_table(flow, table, SMALL._replace(is_kept_whole=False))
    add_charts(flow, document.breakdowns)
    for table in document.totals:
        add_table(flow, table, tick=tick)
    for table in document.site_tables:
        add_table(flow, table, SMALL, tick)
    flow.passage(document.about_site_tables, ASIDE)
    for section in sections:
        add_section(flow, section, SMALL, tick)
    for table in document.terms:
        add_table(flow, table)
    for section in document.appendices(with_notes=not document.site_tables, with_rules=False):
        add_section(flow, section, SMALL_PRINT, tick)
    if appendix and document.line_count <= MOST_PRINTED_LINES:
        add_appendix(flow, document, progress)
    elif appendix:
        count = f"{document.line_count:,}"
        flow.passage(f"The {count} lines behind these totals are in the quote's workbook.", ASIDE)
    return Printout(document.title, document.footer, flow.pages)


def paint(
    printout: Printout, device: QPagedPaintDevice, numbers: Sequence[int], progress: Progress
) -> None:
    """Draw the pages with those numbers, from 1. Paper of another size gets them scaled to fit."""
    painter, lettering = QPainter(), Lettering()
    if not painter.begin(device):
        raise InputError("Nothing was printed. Check the printer, or the file that it prints to.")
    try:
        hints = QPainter.RenderHint
        painter.setRenderHints(
            hints.Antialiasing | hints.SmoothPixmapTransform | hints.LosslessImageRendering
        )
        fit = min(device.width() / paper.PAGE_WIDTH_PT, device.height() / paper.PAGE_HEIGHT_PT)
        painter.translate((device.width() - paper.WIDTH_PT * fit) / 2, paper.MARGIN_PT * fit)
        painter.scale(fit / PX_PER_PT, fit / PX_PER_PT)
        for done, number in enumerate(numbers):
            progress(done, len(numbers))
            if done:
                device.newPage()
            for mark in (*printout.pages[number - 1], *_footer(printout, number, lettering)):
                lettering.draw(painter, mark)
    finally:
        painter.end()


def pdf_of(printout: Printout, progress: Progress = lambda done, steps: None) -> bytes:
    content = QBuffer()
    content.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(content)
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    writer.setPageMargins(QMarginsF())
    writer.setTitle(printout.title)
    writer.setCreator("Gridquote")
    paint(printout, writer, range(1, len(printout.pages) + 1), progress)
    return bytes(content.data().data())


def _footer(printout: Printout, number: int, lettering: Lettering) -> list[Words]:
    top, count = paper.HEIGHT_PT + paper.FOOTER_PT, f"Page {number} of {len(printout.pages)}"
    left = paper.WIDTH_PT - paper.INSET_PT - lettering.width(count, _FOOTER)
    words = lettering.lines(printout.footer, _FOOTER, left - 20)[0]
    return [Words(paper.INSET_PT, top, words, _FOOTER), Words(left, top, count, _FOOTER)]
