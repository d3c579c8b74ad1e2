"""Tables on paper: columns as wide as their contents, and headings again on each page."""

from collections.abc import Callable, Collection, Iterator, Sequence
from typing import NamedTuple

from desktop.features.printing.flow import HEIGHT_PT, INSET_PT, Cell, Flow
from desktop.features.printing.marks import Face
from tariffs.display import shortened
from tariffs.documents.branding import ACCENT, GOOD, INK, MUTED, TINT, WARNING_INK, WARNING_TINT
from tariffs.documents.tabulation import Look, Row, Tabulation
from tariffs.sections import Section, cell_text, figure_columns

ASIDE, TITLE = Face(8.5, colour=MUTED), Face(12, bold=True, colour=ACCENT)
HEADING = Face(8.5, bold=True, colour=ACCENT)
_LEAST_PT, _LEAD_PT = 8, 17
_NARROWEST_WORDS_PT, _WIDEST_WORDS_PT = 95, 420
_COLOURS: dict[Look, str] = {
    "lead": ACCENT,
    "group": ACCENT,
    "good": GOOD,
    "quiet": MUTED,
    "warning": WARNING_INK,
}
_FILLS: dict[Look, str] = {"lead": TINT, "total": TINT, "warning": WARNING_TINT}


class Setting(NamedTuple):
    """The size of a table's letters, and of the space above and below each row.

    One that `is_kept_whole` starts a new page rather than be split, if it takes under half of one.
    """

    letters: float
    padding: float
    is_offer: bool = False
    is_kept_whole: bool = True


OFFER, LONG_OFFER = Setting(10, 3, True, False), Setting(9, 1.8, True, False)
USUAL, SMALL, SMALL_PRINT = Setting(9, 2.2), Setting(8.5, 1.5), Setting(8, 1)


class _Line(NamedTuple):
    cells: list[Cell]
    padding: float
    fill: str = ""
    ruled: bool = False


def add_table(
    flow: Flow,
    table: Tabulation,
    setting: Setting = USUAL,
    tick: Callable[[], None] = lambda: None,
    figures: Collection[int] | None = None,
) -> None:
    """`figures` are the columns set to the right. `tick` may raise to cancel."""
    count = max([len(table.headings), *(len(row.cells) for row in table.rows)])
    figures = range(table.text_columns, count) if figures is None else figures
    texts = [([str(cell) for cell in row.cells], row.look) for row in table.rows]
    least, wanted = _widths(flow, table.headings, texts, figures, setting, count)
    unbroken = sum(wanted[n] if n in figures else least[n] for n in range(count))
    if unbroken > flow.width and setting.letters > _LEAST_PT:
        smaller = setting._replace(letters=max(_LEAST_PT, setting.letters - 1))
        add_table(flow, table, smaller, tick, figures)
        return
    if unbroken <= flow.width:
        least = [wanted[n] if n in figures else least[n] for n in range(count)]
    for columns in _runs(least, flow.width):
        widths = _shared(flow.width, *([each[n] for n in columns] for each in (least, wanted)))
        if setting.is_offer and len(columns) == count:
            widths = _evenly(flow.width, least)
        right = [column in figures for column in columns]
        rows = [
            _line(flow, _picked(cells, columns), look, widths, right, setting)
            for cells, look in texts
        ]
        for position, (cells, look) in enumerate(texts[1:]):
            if look == "quiet" and not cells[0]:
                rows[position] = rows[position]._replace(ruled=False)
        headings = _picked(table.headings, columns) if table.headings else []
        head = _heading(headings, widths, right, setting)
        height = (
            36
            + 12 * (len(table.notes) + bool(table.about))
            + sum(flow.height_of(*row[:2]) for row in rows[:40])
        )
        flow.gap(14)
        flow.need(height if setting.is_kept_whole and height < HEIGHT_PT / 2 else 70)
        _draw(flow, table, head, rows, tick)
    flow.gap(2 * bool(table.rows))
    for note in table.notes:
        flow.row([Cell(note, flow.width, ASIDE)], padding=1)


def add_section(flow: Flow, section: Section, setting: Setting, tick: Callable[[], None]) -> None:
    rows = [Row([*map(cell_text, row)]) for row in section.rows if row]
    rows += [Row([*map(cell_text, row)], "total") for row in section.totals if row]
    table = Tabulation(section.title, section.headings if rows else (), rows, notes=section.notes)
    add_table(flow, table, setting, tick, figure_columns(section))


def _draw(
    flow: Flow, table: Tabulation, head: _Line | None, rows: list[_Line], tick: Callable[[], None]
) -> None:
    def headings() -> None:
        if head:
            flow.row(head.cells, fill=head.fill, padding=head.padding)
            flow.rule(ACCENT, 0.8)

    def again() -> None:
        flow.passage(f"{shortened(table.title, 80) or 'The offer'}, continued", ASIDE)
        headings()

    for text, face in ((table.title, TITLE), (table.about, ASIDE)):
        if text:
            flow.row([Cell(text, flow.width, face)], padding=1)
    flow.gap(2)
    headings()
    with flow.continued(again):
        for cells, padding, fill, ruled in rows:
            if not ruled:
                flow.need(36)  # It belongs with the next row.
            flow.row(cells, fill=fill, ruled=ruled, padding=padding)
            tick()


def _heading(
    texts: Sequence[str], widths: Sequence[float], right: Sequence[bool], setting: Setting
) -> _Line | None:
    """Only the offer itself has a band of colour."""
    face = Face(setting.letters + 0.5, True, "FFFFFF") if setting.is_offer else HEADING
    cells = [Cell(text, widths[n], face, right[n]) for n, text in enumerate(texts)]
    if not cells:
        return None
    return _Line(cells, 5, ACCENT) if setting.is_offer else _Line(cells, 2.5)


def _line(
    flow: Flow,
    texts: Sequence[str],
    look: Look,
    widths: Sequence[float],
    right: Sequence[bool],
    setting: Setting,
) -> _Line:
    face = _face(look, setting)
    cells = [Cell(text, widths[n], face, right[n]) for n, text in enumerate(texts)]
    if len(cells) == 1:
        cells = [Cell(texts[0], flow.width, face)]
    if look == "lead":
        # As large as the narrowest column lets them be.
        room = min(
            (cell.width - 2 * INSET_PT - 6) / (flow.lettering.width(cell.text, face) or 1)
            for cell in cells[1:]
        )
        large = face._replace(size=max(face.size, min(_LEAD_PT, int(face.size * room))))
        cells[1:] = [cell._replace(face=large) for cell in cells[1:]]
    padding = setting.padding * {"lead": 2.6, "group": 1.4}.get(look, 1)
    return _Line(cells, padding, _FILLS.get(look, ""), look != "group")


def _face(look: Look, setting: Setting) -> Face:
    letters = max(_LEAST_PT, setting.letters - (look in ("quiet", "group")) * 0.5)
    return Face(letters, look in ("lead", "good", "group", "total"), _COLOURS.get(look, INK))


def _picked(texts: Sequence[str], columns: Sequence[int]) -> list[str]:
    if len(texts) == 1:
        return [*texts]
    return [texts[column] if column < len(texts) else "" for column in columns]


def _widths(
    flow: Flow,
    headings: Sequence[str],
    rows: Sequence[tuple[list[str], Look]],
    figures: Collection[int],
    setting: Setting,
    count: int,
) -> tuple[list[float], list[float]]:
    """What each column needs so that no number is broken, and what it needs for single lines."""
    least, wanted, width = [], [], flow.lettering.width
    bold, face = (
        Face(max(setting.letters, HEADING.size), bold=True),
        Face(setting.letters, bold=True),
    )
    for column in range(count):
        texts = {cells[column] for cells, _ in rows if len(cells) > max(1, column)}
        longest = sorted(texts, key=len)[-20:]
        widest = max((width(text, face) for text in longest), default=0)
        heading = headings[column] if column < len(headings) else ""
        word = min(max((width(w, bold) for w in heading.split()), default=0), _NARROWEST_WORDS_PT)
        needed = min(widest, _NARROWEST_WORDS_PT)
        if column in figures:
            words = sorted({word for text in texts for word in text.split()}, key=len)[-20:]
            needed = max((width(each, face) for each in words), default=0)
        most = max(widest, min(width(heading, bold), _NARROWEST_WORDS_PT))
        least.append(max(needed, word) + 2 * INSET_PT + 1)
        wanted.append(max(min(most, _WIDEST_WORDS_PT) + 2 * INSET_PT + 1, least[-1]))
    return least, wanted


def _evenly(room: float, least: Sequence[float]) -> list[float]:
    """The options stand in columns of one width."""
    count = len(least) - 1
    each = min(max(min(115, (room - 175) / count), *least[1:]), (room - least[0]) / count)
    return [room - each * count, *[each] * count]


def _runs(least: Sequence[float], room: float) -> Iterator[list[int]]:
    """Columns that do not fit on the page follow as a further table, beside the first again."""
    run = [0] * bool(least)
    for column in range(1, len(least)):
        if run[1:] and sum(least[n] for n in (*run, column)) > room:
            yield run
            run = [0]
        run.append(column)
    yield run


def _shared(room: float, least: Sequence[float], wanted: Sequence[float]) -> list[float]:
    """The narrow columns get all that they want, and the widest wrap."""
    widths = [*least]
    for done, column in enumerate(sorted(range(len(least)), key=lambda n: wanted[n] - least[n])):
        share = max(0, room - sum(widths)) / (len(least) - done)
        widths[column] = min(wanted[column], least[column] + share)
    return [width * room / sum(widths) for width in widths]
