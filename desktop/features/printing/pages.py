"""A whole quote as pages, and those pages on a printer or in a PDF file."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QBuffer, QMarginsF
from PySide6.QtGui import QPagedPaintDevice, QPageSize, QPainter, QPdfWriter

from desktop.features.printing import flow as paper
from desktop.features.printing.detail import SiteDetail
from desktop.features.printing.flow import Flow, Page
from desktop.features.printing.marks import PX_PER_PT, Face, Lettering, Words
from desktop.features.printing.summary import figure_width, summary_pages
from desktop.features.printing.tables import ASIDE, add_section, add_tabulation
from tariffs.documents.content import Document
from tariffs.documents.look import MUTED
from tariffs.errors import InputError
from tariffs.files.saving import save_bytes
from tariffs.quotes.customer_copy import customer_copy
from tariffs.quotes.priced import PricedQuote, Progress
from tariffs.quotes.priced_site import Bill
from tariffs.sections import Section

# Some 300 pages. A larger quote gets each site's total, and leaves the lines to the workbook.
MOST_PRINTED_LINES = 10_000
_FOOTER = Face(8, colour=MUTED)


class Printout(NamedTuple):
    title: str
    footer: str
    pages: Sequence[Page]


def lay_out(priced: PricedQuote, sections: Sequence[Section], progress: Progress) -> Printout:
    """The summary page, the detail, the further sections and then the notes."""
    priced = customer_copy(priced)
    document, lettering = Document(priced), Lettering()
    flow, sites = Flow(lettering), len(priced.outcomes)
    amount_pt, has_lines = figure_width(flow, document), document.line_count <= MOST_PRINTED_LINES

    def tick() -> None:
        progress(0, 0)

    for table in document.every_year:
        add_tabulation(flow, table, amount_pt)
    if site_list := document.site_list:
        add_section(flow, site_list, tick)
    if has_lines:
        detail = SiteDetail(flow, document, amount_pt)
        for site, outcome in enumerate(priced.outcomes, 1):
            progress(site, sites)
            if isinstance(outcome, Bill):
                detail.add(site, outcome)
    else:
        count = f"{document.line_count:,}"
        flow.passage(f"The {count} lines behind these totals are in the quote's workbook.", ASIDE)
    for section in (*sections, *document.appendices(with_rules=not has_lines)):
        add_section(flow, section, tick)
    pages = [*summary_pages(document, lettering), *flow.pages]
    return Printout(document.title, document.footer, pages)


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
            page = printout.pages[number - 1]
            painter.save()
            painter.scale(page.scale, page.scale)
            for mark in page.marks:
                lettering.draw(painter, mark)
            painter.restore()
            for mark in _footer(printout, number, lettering):
                lettering.draw(painter, mark)
    finally:
        painter.end()


def save_pdf(
    priced: PricedQuote,
    path: Path,
    sections: Sequence[Section] = (),
    progress: Progress = lambda done, steps: None,
) -> None:
    """Saved whole or not at all."""
    printout, content = lay_out(priced, sections, progress), QBuffer()
    content.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(content)
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    writer.setPageMargins(QMarginsF())
    writer.setTitle(printout.title)
    writer.setCreator("Gridquote")
    paint(printout, writer, range(1, len(printout.pages) + 1), progress)
    save_bytes(path, bytes(content.data().data()))


def _footer(printout: Printout, number: int, lettering: Lettering) -> list[Words]:
    top, count = paper.HEIGHT_PT + paper.FOOTER_PT, f"Page {number} of {len(printout.pages)}"
    left = paper.WIDTH_PT - paper.INSET_PT - lettering.width(count, _FOOTER)
    words = lettering.lines(printout.footer, _FOOTER, left - 20)[0]
    return [Words(paper.INSET_PT, top, words, _FOOTER), Words(left, top, count, _FOOTER)]
