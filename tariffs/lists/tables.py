"""Finding the table on a sheet: its headings, on one row or several, and the rows under them."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import zip_longest
from typing import NamedTuple

from tariffs.fields import folded
from tariffs.files.cells import column_letters
from tariffs.files.grid import Cell, Grid, cell_text, grid_from_text, grids_from_bytes
from tariffs.files.shown import Look, restore_shown

# The fields that a heading could stand for: none, one, or several if it does not say enough.
Meanings = Callable[[str], Sequence[str]]
_TOP = range(40)
_MOST_TABLES = 20
_MOST_COLUMNS = 500
_DASHES = "-–—"
_FIGURE = re.compile(r"[-+€£$]?[\d\s.,']*\d\s*(%|[a-z]{1,6})?", re.IGNORECASE)
_YEAR_OR_TERM = re.compile(r"(19|20)\d\d|\d\d? ?(years?|yrs?|months?|mths?)", re.IGNORECASE)
_UNIT = re.compile(
    r"[(\[]?(in )?([kmg]?(wh?|va)|therms?|m3|m³|km|%|[€£$cp]|pence|cents?|months?|years?|days?"
    r"|y/n|dd/mm/y+)( ?(/|per|a|p\.?a\.?) ?\w*)*[)\]]?",
    re.IGNORECASE,
)


class Sheet(NamedTuple):
    grid: Grid
    look: Look


class Row(NamedTuple):
    """`number` is Excel's."""

    number: int
    cells: list[Cell]


@dataclass(frozen=True, eq=False)
class HeadedTable:
    """`headings` differ from each other, and cover every filled column; those in `unheaded` are
    made up, such as `Column F`. `titles` are the lines above. `number` is the headings' first row.
    """

    sheet: Sheet
    number: int
    headings: list[str]
    unheaded: frozenset[int]
    titles: list[str]
    rows: list[Row]

    def cells(self, index: int) -> list[Cell]:
        """A column's filled cells."""
        return self._columns[index]

    @cached_property
    def _columns(self) -> list[list[Cell]]:
        columns = zip(*(cells for _, cells in self.rows), strict=True)
        filled = [[cell for cell in column if cell != ""] for column in columns]
        return filled or [[] for _ in self.headings]


def list_sheets(content: bytes, name: str) -> list[Sheet]:
    """A file's sheets, with each cell as Excel shows it."""
    grids = grids_from_bytes(content, name)
    looks = restore_shown(grids, content, name)
    return [Sheet(grid, looks.get(grid.name) or Look()) for grid in grids]


def pasted_sheet(text: str) -> Sheet:
    return Sheet(grid_from_text(text), Look())


def find_tables(sheet: Sheet, meanings: Meanings, *, guess: bool = False) -> list[HeadedTable]:
    """Each table of a sheet where other headings may start a new one under the first."""
    tables: list[HeadedTable] = []
    table = find_table(sheet, meanings, guess=guess)
    while table and len(tables) < _MOST_TABLES:
        rows = table.rows
        at = next((n for n, row in enumerate(rows) if n and _heads_anew(row.cells, meanings)), 0)
        start = at
        while start > 1 and sum(cell != "" for cell in rows[start - 1].cells) == 1:
            start -= 1
        span = range(rows[start].number - 1, rows[at].number) if at else None
        if not (span and (under := find_table(sheet, meanings, among=span))):
            break
        tables.append(replace(table, rows=rows[:start]))
        table = under
    return [*tables, table] if table else tables


def _heads_anew(cells: list[Cell], meanings: Meanings) -> bool:
    for cell in cells:
        if not isinstance(cell, str) or "0" <= cell < ":":
            return False
    texts = list(filter(None, _texts(cells)))
    return _known(texts, meanings) * 2 > max(len(texts), 2)


def find_table(
    sheet: Sheet, meanings: Meanings, *, guess: bool = False, among: range = _TOP
) -> HeadedTable | None:
    """The table under the row that names most fields, if one names two.

    With `guess`, the widest row of words will do: the user is to say what its columns hold.
    """
    rows_at_top = enumerate(sheet.grid.rows[: among.stop + 3])
    top = [_texts(row) if n >= among.start else [] for n, row in rows_at_top]
    # A title block may say "Operator" and "Tariff" too, but the headings say more.
    scores = {
        n: (known, sum(map(bool, row)))
        for n, row in enumerate(top[: among.stop])
        if _is_words(row) and (known := _known(row, meanings)) >= (not guess)
    }
    if not scores:
        return None
    widest = max(width for _, width in scores.values())
    wide = [n for n in scores if scores[n][1] * 3 >= widest]
    # Headings above some figures are those of a first table, however many a second one has.
    ends = (n for n in range(wide[0] + 1, len(top)) if _is_data(top[n], widest))
    end = next(ends, len(top)) if scores[wide[0]][0] > 1 else len(top)
    main = max((n for n in wide if n < end), key=scores.__getitem__)
    first, last = _heading_rows(top, main, sheet.look, meanings)
    texts = _joined(_spread(top, first, last, sheet.look), meanings)
    if (sum(map(bool, texts)) if guess else _known(texts, meanings)) < 2:
        return None
    rows = _body(sheet, last + 1, top[first : last + 1])
    width = max([len(texts), *(len(cells) for _, cells in rows)])
    for _, cells in rows:
        cells.extend([""] * (width - len(cells)))
    texts += [""] * (width - len(texts))
    unheaded = frozenset(n for n, text in enumerate(texts) if not text)
    titles = [" ".join(filter(None, row)) for row in top[:first] if any(row)]
    return HeadedTable(sheet, first + 1, _distinct(texts), unheaded, titles, rows)


def guesses(heading: str, meanings: Meanings) -> Sequence[str]:
    """A heading under a group, as in `Gas: AQ`, may be known without the group."""
    text = as_written(heading)
    return meanings(text) or (meanings(text.rpartition(": ")[2]) if ": " in text else ())


def _texts(row: Sequence[Cell]) -> list[str]:
    texts = [" ".join(cell_text(cell).split()) for cell in row[:_MOST_COLUMNS]]
    while texts and not texts[-1]:
        texts.pop()
    return texts


def _known(texts: Sequence[str], meanings: Meanings) -> int:
    return sum(bool(text and guesses(text, meanings)) for text in texts)


def _is_words(texts: Sequence[str]) -> bool:
    """Whether a row could be headings. A few of those may be years, or terms."""
    filled = [text for text in texts if text]
    figures = [text for text in filled if _FIGURE.fullmatch(text)]
    return bool(filled) and all(_YEAR_OR_TERM.fullmatch(text) for text in figures)


def _is_data(texts: Sequence[str], width: int) -> bool:
    return sum(map(bool, texts)) > max(2, width // 2) and not _is_words(texts)


def _heading_rows(
    top: list[list[str]], main: int, look: Look, meanings: Meanings
) -> tuple[int, int]:
    first = last = main
    if main and _heads_groups(top[main - 1], top[main], look, main - 1):
        first = main - 1
    while last - first < 2 and last + 1 < len(top) and _continues(top, last, look, meanings):
        last += 1
    return first, last


def _heads_groups(upper: list[str], lower: list[str], look: Look, at: int) -> bool:
    """Whether the row above the headings belongs to them, and is no title."""
    filled = [n for n, text in enumerate(upper) if text]
    if not _is_words(upper) or any(upper[n].endswith(":") for n in filled):
        return False
    if len(filled) == 1:
        return filled[0] > next(n for n, text in enumerate(lower) if text) and len(upper[-1]) < 30
    if any(start[0] == at for start, _ in look.merged):
        return True
    # "Customer" and its name side by side are a title.
    return filled != [filled[0], filled[0] + 1] or not all(lower[: filled[1] + 1])


def _continues(top: list[list[str]], at: int, look: Look, meanings: Meanings) -> bool:
    """Whether the next row holds more of the headings, such as their units, and no data."""
    upper, lower = top[at], top[at + 1]
    filled = [text for text in lower if text.strip(_DASHES)]
    if not _is_words(lower):
        return False
    if any(start[0] <= at < end[0] for start, end in look.merged):
        return True
    if sum(bool(_UNIT.fullmatch(text)) for text in filled) * 2 > len(filled):
        return True
    pairs = [(a, b) for a, b in zip_longest(upper, lower, fillvalue="") if b]
    telling = [meanings(b) or (not meanings(a) and meanings(f"{a} {b}")) for a, b in pairs]
    return lower != upper and sum(map(bool, telling)) * 2 >= max(len(pairs), 2 + bool(lower[0]))


def _spread(top: list[list[str]], first: int, last: int, look: Look) -> list[list[str]]:
    """The heading rows, with the name of a group over each of its columns."""
    width = max(map(len, top[first : last + 1]))
    rows = [row + [""] * (width - len(row)) for row in top[first : last + 1]]
    for (down, start), (_, end) in look.merged:
        if first <= down < last and start < width:
            row = rows[down - first]
            row[start : end + 1] = [row[start]] * len(row[start : end + 1])
    if len(rows) > 1 and not any(first <= start[0] <= last for start, _ in look.merged):
        upper, lower = rows[:2]
        for n in range(1, width):
            if lower[n] and lower[n - 1] and not upper[n]:
                upper[n] = upper[n - 1]
    return rows


def _joined(rows: list[list[str]], meanings: Meanings) -> list[str]:
    """Each column's parts in one heading. A group's name stays, since it may change the meaning."""
    headings = []
    for column in zip(*rows, strict=True):
        parts = list(dict.fromkeys(text for text in column if text.strip(_DASHES)))
        if len(parts) > 1 and _UNIT.fullmatch(parts[-1]):
            parts[-2:] = [f"{parts[-2]} ({parts[-1].strip('()[]')})"]
        whole = " ".join(parts)
        headings.append(whole if len(parts) < 2 or meanings(whole) else ": ".join(parts))
    return headings


def _distinct(texts: list[str]) -> list[str]:
    seen: Counter[str] = Counter()
    headings = []
    for index, text in enumerate(texts):
        seen[heading_key(text)] += 1
        if not text:
            text = f"Column {column_letters(index)}"
        elif seen[heading_key(text)] > 1:
            text = f"{text} (column {column_letters(index)})"
        headings.append(text)
    return headings


def heading_key(heading: str) -> str:
    """The same for two spellings of one heading."""
    return folded(heading.replace("%", "percent")) or heading.strip()


def as_written(heading: str) -> str:
    """A heading without what was added to tell it from its twin."""
    return re.sub(r" \(column [A-Z]+\)$", "", heading)


def _body(sheet: Sheet, start: int, headings: list[list[str]]) -> list[Row]:
    """The filled rows from `start`, less the headings where a new page repeats them."""
    rows = [
        [cell.strip() if type(cell) is str else cell for cell in cells]
        for cells in sheet.grid.rows[start:]
    ]
    own = [n for n, cells in enumerate(rows) if cells.count("") < len(cells)]
    _fill_merged(rows, start, sheet.look)
    # Looking at one cell of each row is enough to rule out nearly all of them.
    leads = {(at, row[at][0]) for row in headings if row for at in [len(row) - 1]}
    repeats = {
        n
        for at, letter in leads
        for n in own
        if at < len(rows[n]) and str(rows[n][at])[:1] == letter and _texts(rows[n]) in headings
    }
    return [Row(start + n + 1, rows[n]) for n in own if n not in repeats]


def _fill_merged(rows: list[list[Cell]], start: int, look: Look) -> None:
    """A cell that is merged downwards holds for each of its rows."""
    for (down, across), (last, _) in look.merged:
        first = down - start
        if 0 <= first < len(rows) and across < len(rows[first]):
            for cells in rows[first + 1 : last - start + 1]:
                cells.extend([""] * (across + 1 - len(cells)))
                cells[across] = rows[first][across]
