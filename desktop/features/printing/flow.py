"""Lays rows of text down A4 pages."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from desktop.features.printing.marks import Box, Face, Lettering, Mark, Words
from tariffs.documents.branding import ACCENT, RULE

PAGE_WIDTH_PT, PAGE_HEIGHT_PT = 595.28, 841.89
MARGIN_PT, FOOTER_PT = 44, 12
WIDTH_PT = PAGE_WIDTH_PT - 2 * MARGIN_PT
HEIGHT_PT = PAGE_HEIGHT_PT - 2 * MARGIN_PT - FOOTER_PT
INSET_PT = 4
_SHORT_ROW_PT = 120


Page = list[Mark]


class Cell(NamedTuple):
    text: str
    width: float
    face: Face = Face()
    right: bool = False


class Flow:
    def __init__(self, lettering: Lettering) -> None:
        self.lettering, self.width = lettering, WIDTH_PT
        self.pages: list[Page] = [[]]
        self.y = 0.0
        self._heads: list[Callable[[], None]] = []

    def put(self, mark: Mark) -> None:
        self.pages[-1].append(mark)

    def new_page(self) -> None:
        self.pages.append([])
        self.y = 0
        for head in self._heads:
            head()

    def need(self, height: float) -> None:
        """Start a page unless so much room is left."""
        if self.y and self.y + height > HEIGHT_PT:
            self.new_page()

    @contextmanager
    def continued(self, head: Callable[[], None]) -> Iterator[None]:
        """Any page that starts meanwhile opens with `head`."""
        self._heads.append(head)
        yield
        self._heads.pop()

    def gap(self, height: float) -> None:
        if self.y:
            self.y += height

    def heading(self, text: str) -> None:
        """Never left alone at the foot of a page."""
        size = 12
        self.gap(size)
        self.need(size + 60)
        self.passage(text, Face(size, bold=True, colour=ACCENT))

    def passage(self, text: str, face: Face, fill: str = "") -> None:
        self.row([Cell(text, self.width, face)], fill=fill, padding=2)

    def height_of(self, cells: Sequence[Cell], padding: float) -> float:
        count = max(1, *map(len, self._wrapped(cells)))
        return count * max(cell.face.leading for cell in cells) + 2 * padding

    def row(
        self, cells: Sequence[Cell], *, fill: str = "", ruled: bool = False, padding: float = 2.5
    ) -> None:
        """Cells side by side, each wrapped to its width. Only a tall row is split over pages."""
        columns = self._wrapped(cells)
        leading, count = max(cell.face.leading for cell in cells), max(1, *map(len, columns))
        self.need(min(count * leading + 2 * padding, _SHORT_ROW_PT))
        done = 0
        while done < count:
            if done:
                self.new_page()
            room = int((HEIGHT_PT - self.y - 2 * padding) / leading + 1e-6)
            shown = min(count - done, max(1, room))
            height = shown * leading + 2 * padding
            if fill:
                self.put(Box(0, self.y, self.width, height, fill))
            self._write(cells, [lines[done : done + shown] for lines in columns], leading, padding)
            self.y += height
            done += shown
        if ruled:
            self.rule()

    def rule(self, colour: str = RULE, weight: float = 0.4) -> None:
        self.put(Box(0, self.y - weight, self.width, weight, colour))

    def _wrapped(self, cells: Sequence[Cell]) -> list[list[str]]:
        wrap = self.lettering.lines
        return [wrap(cell.text, cell.face, cell.width - 2 * INSET_PT) for cell in cells]

    def _write(
        self, cells: Sequence[Cell], columns: list[list[str]], leading: float, padding: float
    ) -> None:
        left = 0.0
        for cell, lines in zip(cells, columns, strict=True):
            top = self.y + padding + (leading - cell.face.leading) * 0.7
            for position, line in enumerate(lines):
                x = left + INSET_PT
                if cell.right:
                    x = left + cell.width - INSET_PT - self.lettering.width(line, cell.face)
                self.put(Words(x, top + position * leading, line, cell.face))
            left += cell.width
