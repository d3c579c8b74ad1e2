"""Tables that are laid out for the eye, as ones in which each row says all that it is for."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise, takewhile

from tariffs.documents.price_list import cells
from tariffs.documents.price_list.headings import PRICES, fields_headed, months_named, without_term
from tariffs.files.grid import Cell
from tariffs.lists.tables import HeadedTable, Row

# Nothing tells what these hold, so the user is asked.
_SUBHEADING, _SHEET_NAME = "Subheading", "Sheet name"
_FILLER = re.compile(
    r"\b(prices?|rates?|tariffs?|contracts?|terms?|fixed|matrix|list|business|sheet ?\d*)\b",
    re.IGNORECASE,
)
_LONGEST_SUBHEADING = 60


def flattened(tables: Sequence[HeadedTable]) -> list[HeadedTable]:
    flat = [_unfolded(_filled_down(_with_subheadings(table))) for table in tables]
    kinds = [(*table.headings, *_said(table.sheet.grid.name)[:2]) for table in flat]
    names = [_said(table.sheet.grid.name)[2] for table in flat]
    # Sheets that only their names tell apart, such as one for each region.
    alike = Counter(kind for kind, name in set(zip(kinds, names, strict=True)) if name)
    return [
        _with_columns(table, table.rows, {_SHEET_NAME: [name] * len(table.rows)})
        if alike[kind] > 1
        else table
        for table, kind, name in zip(flat, kinds, names, strict=True)
    ]


def lone_text(row: Row) -> str:
    """The words of a subheading or a footnote, which have a row to themselves."""
    if len(row.cells) - row.cells.count("") > 1:
        return ""
    return next((cell for cell in row.cells if cell and isinstance(cell, str)), "")


def _said(text: str) -> tuple[str, int, str]:
    """The fuel and the months that a title names, and whatever else it says."""
    rest = _FILLER.sub(" ", without_term(cells.without_fuel(text)))
    return cells.fuel_named(text), months_named(text), " ".join(rest.split()).strip(" -–:,()")


def _with_subheadings(table: HeadedTable) -> HeadedTable:
    """What a subheading says holds for the rows under it. The first may be above the headings."""
    texts = [lone_text(row) for row in table.rows]
    last = max((n for n, text in enumerate(texts) if not text), default=0)
    heads = {n for n, text in enumerate(texts[:last]) if _is_subheading(text)}
    if not heads:
        return table
    now: tuple[Cell, ...] = ("", 0, "")
    for title in (table.sheet.grid.name, *table.titles):
        now = _updated(now, title)
    rows, said = [], []
    for n, row in enumerate(table.rows):
        if n in heads:
            now = _updated(now, texts[n])
        else:
            rows.append(row)
            said.append(("",) * 3 if texts[n] else now)
    held = {field for heading in table.headings for field in fields_headed(heading)}
    named = [any(each) for each in zip(*(_said(texts[n]) for n in heads), strict=True)]
    columns = {
        heading: [each[n] or "" for each in said]
        for n, heading in enumerate(("Fuel", "Term", _SUBHEADING))
        if named[n] and heading.lower() not in held
    }
    return _with_columns(table, rows, columns)


def _is_subheading(text: str) -> bool:
    return 0 < len(text) <= _LONGEST_SUBHEADING and not (text.endswith(".") or text[0] == "*")


def _updated(before: tuple[Cell, ...], text: str) -> tuple[Cell, ...]:
    said: tuple[Cell, ...] = _said(text)
    return tuple(new or old for new, old in zip(said, before, strict=True))


def _with_columns(
    table: HeadedTable, rows: Sequence[Row], columns: Mapping[str, Sequence[Cell]]
) -> HeadedTable:
    longer = [
        Row(row.number, [*row.cells, *more])
        for row, *more in zip(rows, *columns.values(), strict=True)
    ]
    return replace(table, headings=[*table.headings, *columns], rows=longer)


def _filled_down(table: HeadedTable) -> HeadedTable:
    """As a pivot table prints it: the first columns are filled only where they change."""
    meanings = [*map(fields_headed, table.headings)]
    start = next((n for n in range(len(meanings)) if n not in table.unheaded), 0)
    width = len([*takewhile(lambda found: found and found[0] not in PRICES, meanings[start:])])
    rows = [row.cells for row in table.rows if not lone_text(row)]
    leading = [row[start] for row in rows]
    if not width or leading.count("") < 2 or leading[0] == "":
        return table
    if any(above == cell != "" for above, cell in pairwise(leading)):
        return table
    for above, row in pairwise(rows):
        blank = len([*takewhile(lambda cell: cell == "", row[start : start + width])])
        row[start : start + blank] = above[start : start + blank]
    return table


def _unfolded(table: HeadedTable) -> HeadedTable:
    """Bands of use, or fuels, across the top give a row each."""
    across = {n: found for n, text in enumerate(table.headings) if (found := _across(text))}
    kinds, groups = (dict.fromkeys(each[n] for each in across.values()) for n in (0, 1))
    places = {(group, price): n for n, (_, group, price) in across.items()}
    if len(kinds) != 1 or len(groups) < 2 or len(places) < len(across):
        return table
    prices = dict.fromkeys(price for _, price in places)
    kept = [n for n in range(len(table.headings)) if n not in across]
    rows = []
    for whole in table.rows:
        number, row = whole
        if text := lone_text(whole):
            rows.append(Row(number, [text, *[""] * (len(kept) + len(prices))]))
            continue
        for group in groups:
            own = [
                row[places[group, price]] if (group, price) in places else "" for price in prices
            ]
            if own.count("") < len(own):
                rows.append(Row(number, [*(row[n] for n in kept), group, *own]))
    return replace(
        table,
        headings=[*(table.headings[n] for n in kept), *kinds, *prices],
        unheaded=frozenset(new for new, old in enumerate(kept) if old in table.unheaded),
        rows=rows,
    )


def _across(heading: str) -> tuple[str, str, str] | None:
    """For `Gas unit rate`: the column that the first word belongs in, that word, and the rest."""
    group, _, price = heading.partition(": ")
    found = ("Annual use band", group, price or "Unit rate")
    if fuel := cells.fuel_named(heading):
        found = ("Fuel", fuel, cells.without_fuel(heading).strip(" :-").capitalize())
    elif not cells.is_band(group):
        return None
    return found if set(fields_headed(found[2])) & set(PRICES) else None
