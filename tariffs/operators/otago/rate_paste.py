"""Placing a pasted copy of Otago's table by the names of its rows and columns."""

import re
from collections.abc import Mapping, Sequence

from tariffs.display import shortened
from tariffs.errors import InputError
from tariffs.operators.otago.rate_grids import GRID_CHARGES, GRID_GROUPS

_TOTAL = "total"
_ROW_WORDS = {
    _TOTAL: "^total",
    "winter_day": "winter",
    "summer_day": "summer",
    "max_demand": "demand",
    "fixed": "fixed",
    "zone": "zone|km",
    "transmission": "transmission",
}
_COLUMN_WORDS = {
    _TOTAL: "^total",
    "major": "major",
    "generator": "generat",
    "domestic": "domestic",
    "commercial": "commercial",
    "max_demand": "demand",
    "unmetered": "unmetered|< ?1",
    "street_lights": "street",
}
_REMEDY = "Paste the figures without their names, into the cell where they begin."


def placed(cells: Sequence[Sequence[str]], top: int, left: int) -> dict[tuple[int, int], str]:
    """The text for each row and column. What has no name follows on from `top` and `left`."""
    has_names = any(_is_name(line[0]) and any(map(_is_figure, line)) for line in cells if line)
    groups = [*GRID_GROUPS[left:], *([_TOTAL] if has_names else [])]
    places: dict[tuple[int, int], str] = {}
    section = None
    for line in filter(None, cells):
        name, figures = (line[0], line[1:]) if has_names else ("", line)
        is_heading = any(map(_is_name, line)) and not any(map(_is_figure, line))
        if is_heading and any(figures):
            # Headings copied from a paper may lack the empty cell above the rows' names.
            headings = line if _named(name, _COLUMN_WORDS) else figures
            groups = [_required(text, _COLUMN_WORDS) if text else "" for text in headings]
        elif is_heading:
            section = _named(name, _ROW_WORDS)
        elif not has_names:
            _place_row(places, top, groups, figures)
            top += 1
        elif any(line) and (charge := _charge(name, section)) != _TOTAL:
            _place_row(places, [*GRID_CHARGES].index(charge), groups, figures)
    return places


def _charge(name: str, section: str | None) -> str:
    """The paper has two rows called Capacity, told apart by the headings above them."""
    is_capacity = "capacity" in name.casefold() and not _named(name, _ROW_WORDS)
    return section if is_capacity and section else _required(name, _ROW_WORDS)


def _place_row(
    places: dict[tuple[int, int], str], row: int, groups: Sequence[str], figures: Sequence[str]
) -> None:
    for position, text in enumerate(figures):
        group = groups[position] if position < len(groups) else ""
        if text and (row >= len(GRID_CHARGES) or not group):
            raise InputError(
                "There are more pasted cells than fit. Click the top left cell, and paste again."
            )
        if group in GRID_GROUPS and row < len(GRID_CHARGES):
            if (at := (row, GRID_GROUPS.index(group))) in places:
                raise InputError(f"Two pasted rows or columns are for the same figures. {_REMEDY}")
            places[at] = text


def _is_name(text: str) -> bool:
    return re.search(r"[^\W\d]{2}", text) is not None


def _is_figure(text: str) -> bool:
    return any(map(str.isdigit, text)) and not _is_name(text.removeprefix("NZ"))


def _named(text: str, words: Mapping[str, str]) -> str | None:
    return next((name for name, word in words.items() if re.search(word, text.casefold())), None)


def _required(text: str, words: Mapping[str, str]) -> str:
    if name := _named(text, words):
        return name
    raise InputError(f"“{shortened(text)}” does not say which charge or group it is. {_REMEDY}")
