"""How cells look."""

import re
from functools import lru_cache
from typing import Literal, NamedTuple

from openpyxl.cell import Cell
from openpyxl.styles import Alignment, Border, Font, PatternFill, Protection, Side

from tariffs.display import symbol
from tariffs.documents.branding import ACCENT, INK, MUTED, RULE, TINT, WARNING_INK


class Style(NamedTuple):
    number_format: str = "General"
    align: Literal["left", "center", "right"] = "left"
    vertical: Literal["top", "center", "bottom"] = "center"
    wrap: bool = False
    size: float = 10
    bold: bool = False
    colour: str = INK
    fill: str = ""
    ruled: bool = False
    editable: bool = False
    # Excel then keeps text such as =1+1 as text even after someone edits the cell.
    kept_as_text: bool = False

    def apply(self, cell: Cell) -> None:
        # A figure's format keeps it off the edge, because LibreOffice drops some figures' indents.
        is_figure = "#" in self.number_format
        sections = self.number_format.split(";")
        cell.number_format = ";".join(section + "_0" * is_figure for section in sections)
        cell.font = Font(name="Calibri", size=self.size, bold=self.bold, color=f"FF{self.colour}")
        indent = int(self.align != "center" and not is_figure)
        cell.alignment = Alignment(self.align, self.vertical, wrap_text=self.wrap, indent=indent)
        cell.protection = Protection(locked=not self.editable)
        cell.quotePrefix = self.kept_as_text
        if self.fill:
            cell.fill = PatternFill("solid", fgColor=f"FF{self.fill}")
        if self.ruled:
            cell.border = Border(bottom=Side("thin", f"FF{RULE}"))


PLAIN = Style()
PROSE = Style(wrap=True)
TITLE = Style(size=15, bold=True, colour=ACCENT)
SUBTITLE = Style(size=12, wrap=True, bold=True, colour=ACCENT, vertical="bottom")
ASIDE = Style(colour=MUTED, wrap=True)
HEADING = Style(bold=True, colour="FFFFFF", fill=ACCENT, wrap=True, ruled=True)

TEXT = Style(ruled=True)
WRAPPED = TEXT._replace(wrap=True)
QUIET = WRAPPED._replace(colour=MUTED)
ALERT = WRAPPED._replace(colour=WARNING_INK, bold=True)
COUNT = Style("0", "center", ruled=True)
DAY = Style("d mmm yyyy", "right", ruled=True)
# A question mark pads a missing digit, so that the decimal points stand in line.
EXACT = Style("#,##0.00????", "right", ruled=True)
MONEY = Style("#,##0.00", "right", ruled=True)
EDITABLE = EXACT._replace(colour="0000FF", fill="FFFDF0", editable=True)


@lru_cache(maxsize=16)
def decimals(places: int) -> Style:
    return Style(f"#,##0.{'0' * places}" if places else "#,##0", "right", ruled=True)


def in_money(currency: str) -> Style:
    return between_words(symbol(currency), 2, "")


@lru_cache(maxsize=256)
def between_words(before: str, places: int, after: str) -> Style:
    """A figure with its sign or its unit, which stay out of the cell's value."""
    left, right = ('"{}"'.format(re.sub('[";]', "", w)) if w else "" for w in (before, after))
    shape = left + decimals(places).number_format + right
    return Style(f"{shape};-{shape}", "right", ruled=True)


def closing(style: Style) -> Style:
    """The style in a row of totals."""
    return style._replace(bold=True, fill=TINT)
