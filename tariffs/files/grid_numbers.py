"""Settling whether a file writes one and a half as 1.5 or as 1,5."""

import re
from collections.abc import Iterable

_GROUPS = "[ '’\u00a0\u202f\u2009]"
_NUMBER = re.compile(rf"[-+−]?(?:[\d.,]|{_GROUPS})*\d[.,]?(?:[eE][-+]?\d+)?")
_EITHER_WAY = re.compile(r"[-+−]?[1-9]\d{0,2}([.,])\d{3}")
_THOUSANDS = re.compile(r"[-+−]?[1-9]\d{0,2}([.,])\d{3}(?:\1\d{3})+")
_OTHER = {".": ",", ",": "."}


def decimal_mark(cells: Iterable[object], delimiter: str = "") -> str | None:
    """The decimal mark of these number cells, for `parse_number`; None if they leave it open.

    Cells such as `1,234` read either way. Where there are only those, a file with commas between
    its cells has decimal points, and so has `1.234` in any file without semicolons between them.
    """
    votes = {".": 0, ",": 0}
    open_marks = set()
    for text in {cell.strip() for cell in set(cells) if isinstance(cell, str)}:
        last = max(text.rfind("."), text.rfind(","))
        if last < 0 or not _NUMBER.fullmatch(text):
            continue
        if _EITHER_WAY.fullmatch(text):
            open_marks.add(text[last])
        elif _THOUSANDS.fullmatch(text):
            votes[_OTHER[text[last]]] += 1
        elif text.count(text[last]) == 1:
            votes[text[last]] += 1
    if any(votes.values()):
        return "," if votes[","] > votes["."] else "."
    if not open_marks or delimiter == "," or (open_marks == {"."} and delimiter != ";"):
        return "."
    return None
