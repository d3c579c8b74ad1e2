"""Copying cells so that a spreadsheet pastes text as text."""

import re
from collections.abc import Iterable

from PySide6.QtWidgets import QApplication

# Excel takes these for the start of a formula, and looks for one inside quotation marks too.
_FORMULA = re.compile(r"'*[=+\-@\"]")
_SIGNED_FIGURE = re.compile(r"[+-][€£]?[\d., ]*%?")


def copy_cells(rows: Iterable[Iterable[str]]) -> None:
    QApplication.clipboard().setText("\n".join("\t".join(map(_guarded, row)) for row in rows))


def unguarded(cell: str) -> str:
    """A pasted cell as it was before `copy_cells`."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


def _guarded(cell: str) -> str:
    line = " ".join(cell.split())  # A tab or line break would start another cell.
    return f"'{line}" if _FORMULA.match(line) and not _SIGNED_FIGURE.fullmatch(line) else line
