"""Tables on paper: columns as wide as their contents, and headings again on each page."""

from collections.abc import Callable, Collection, Sequence

from desktop.features.printing.flow import INSET_PT, Cell, Flow
from desktop.features.printing.marks import Face
from tariffs.documents.look import ACCENT, MUTED, TINT
from tariffs.documents.summary_tables import Figure, Tabulation
from tariffs.sections import Section, cell_text, figure_columns

HEADING = Face(8.5, bold=True, colour="FFFFFF")
ASIDE = Face(8.5, colour=MUTED)
_BODY, _BOLD = Face(), Face(bold=True)
_NARROWEST_WORDS_PT = 80


def add_tabulation(flow: Flow, table: Tabulation, figure_pt: float) -> None:
    """Figures take `figure_pt` each, so that the tables of one page stand in line."""
    figures = len(table.headings) - table.text_columns
    rest = flow.width - figures * figure_pt
    shares = (1,) if table.text_columns == 1 else (0.38, 0.62)
    widths = [*(rest * share for share in shares), *[figure_pt] * figures]
    rows = [
        [
            Cell(
                str(cell),
                widths[n],
                _BOLD if isinstance(cell, Figure) and cell.measure in ("net", "gross") else _BODY,
                right=n >= table.text_columns,
            )
            for n, cell in enumerate(row)
        ]
        for row in table.rows
    ]
    head = _head(flow, table.headings, widths, range(table.text_columns, len(widths)), HEADING)
    flow.gap(10)
    flow.need(50)
    head()
    with flow.continued(head):
        for row in rows:
            flow.row(row, ruled=True)


def add_section(flow: Flow, section: Section, tick: Callable[[], None]) -> None:
    """`tick` is called for each row, and may raise to cancel."""
    rows = [[cell_text(cell) for cell in row] for row in (*section.rows, *section.totals) if row]
    figures = figure_columns(section)
    flow.heading(section.title)
    if rows:
        widths, shrink = _fitted(flow, section.headings, rows, figures)
        heading = HEADING._replace(size=HEADING.size * shrink)
        head = _head(flow, section.headings, widths, figures, heading)
        head()
        with flow.continued(head):
            for position, row in enumerate(rows):
                is_total = position >= len(rows) - len(section.totals)
                face = Face(_BODY.size * shrink, bold=is_total)
                cells = [Cell(text, widths[n], face, n in figures) for n, text in enumerate(row)]
                flow.row(cells, fill=TINT if is_total else "", ruled=True)
                tick()
    flow.gap(3)
    for note in section.notes:
        flow.passage(note, ASIDE)


def _head(
    flow: Flow, headings: Sequence[str], widths: Sequence[float], right: Collection[int], face: Face
) -> Callable[[], None]:
    cells = [Cell(text, widths[n], face, n in right) for n, text in enumerate(headings)]
    return lambda: flow.row(cells or [Cell("", flow.width)], fill=ACCENT, padding=3)


def _fitted(
    flow: Flow, headings: Sequence[str], rows: list[list[str]], figures: Collection[int]
) -> tuple[list[float], float]:
    """Each column's width, and how far the letters must shrink so that no figure is broken."""
    least, wanted = [], []
    for column in range(max(len(headings), *map(len, rows))):
        texts = sorted({row[column] for row in rows if column < len(row)}, key=len)[-20:]
        widest = max((flow.lettering.width(text, _BOLD) for text in texts), default=0)
        heading = headings[column] if column < len(headings) else ""
        word = max((flow.lettering.width(each, HEADING) for each in heading.split()), default=0)
        needed = widest if column in figures else min(widest, _NARROWEST_WORDS_PT)
        least.append(max(needed, min(word, _NARROWEST_WORDS_PT)) + 1)
        wanted.append(max(min(max(widest, flow.lettering.width(heading, HEADING)), 420), least[-1]))
    room = max(flow.width - 2 * INSET_PT * len(least), flow.width / 4)
    shrink = min(1, room / sum(least))
    spare, lacking = room - sum(least), sum(wanted) - sum(least)
    if spare < lacking:
        share = max(0, spare) / lacking if lacking else 0
        widths = [
            (low + (high - low) * share) * shrink for low, high in zip(least, wanted, strict=True)
        ]
    else:
        widths = [width * room / sum(wanted) for width in wanted]
    return [width + 2 * INSET_PT for width in widths], shrink
