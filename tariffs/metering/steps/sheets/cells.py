"""Cells that are indexed like an array, and become Python objects only when asked for.

A year of half-hours has tens of thousands of cells. Making a string of each takes longer than all
the rest of the reading, so those of a text file stay as places in its bytes.
"""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tariffs.files.grid import Cell, cell_text
from tariffs.metering.calendar import Indices
from tariffs.metering.profile import Mask

# Spare bytes at the end of a text, so that any cell can be read to this width.
PADDING = 64
# Up to this many cells, such as a year's dates, are quicker to look up one by one.
_FEW = 1000
_WORD_MASKS = np.array([2 ** (8 * n) - 1 for n in range(9)], dtype=np.uint64)


class Coded(NamedTuple):
    """A column's distinct texts and each row's place among them, so that each is parsed once."""

    texts: list[str]
    codes: Indices

    def take(self, which: Mask | Indices) -> "Coded":
        return Coded(self.texts, self.codes[which])

    def spelt_out(self, meaning: Callable[[str], Any]) -> NDArray[Any]:
        """The meaning of each row's text."""
        return np.array(list(map(meaning, self.texts)))[self.codes]

    def used(self) -> list[str]:
        return [self.texts[code] for code in np.flatnonzero(np.bincount(self.codes))]


def coded(items: Sequence[Hashable], as_text: Callable[[Any], str] = str) -> Coded:
    places = {item: place for place, item in enumerate(dict.fromkeys(items))}
    codes = np.fromiter(map(places.__getitem__, items), np.int64, len(items))
    return Coded(list(map(as_text, places)), codes)


@dataclass(frozen=True, eq=False)
class Cells:
    """Any values, as a workbook holds them. An empty cell is ""."""

    values: NDArray[Any]

    def __getitem__(self, key: Any) -> "Cells":
        return Cells(self.values[key])

    def __len__(self) -> int:
        return len(self.values)

    @property
    def shape(self) -> tuple[int, ...]:
        return self.values.shape

    def flat(self) -> list[Cell]:
        return list(self.values.flat)

    def objects(self) -> NDArray[np.object_]:
        """A copy to reshape."""
        return np.fromiter(self.flat(), object, self.values.size).reshape(self.shape)

    def filled(self) -> Mask:
        return np.asarray(self.values != "")

    def coded(self, as_text: Callable[[Cell], str] = cell_text) -> Coded:
        return coded(self.flat(), as_text)


@dataclass(frozen=True, eq=False)
class TextCells(Cells):
    """Each cell is the bytes of `text` from its place in `values` to that in `ends`."""

    ends: Indices
    text: bytes

    def __getitem__(self, key: Any) -> "TextCells":
        return TextCells(self.values[key], self.ends[key], self.text)

    def flat(self) -> list[Cell]:
        text, places = self.text, (self.values.ravel().tolist(), self.ends.ravel().tolist())
        return [
            text[start:end].decode("utf-8", "ignore") for start, end in zip(*places, strict=True)
        ]

    def filled(self) -> Mask:
        return np.asarray(self.ends > self.values)

    def raveled(self) -> "TextCells":
        return TextCells(self.values.ravel(), self.ends.ravel(), self.text)

    def words(self, most: int) -> list[NDArray[np.uint64]]:
        """Up to `most` bytes of each cell, eight to a number, with zeros past the cell's end."""
        everywhere = np.ndarray(len(self.text) - 7, "<u8", self.text, strides=(1,))
        lengths = self.ends - self.values
        longest = int(lengths.max(initial=1))
        lengths = lengths[:1] if lengths.min() == longest else lengths
        return [
            everywhere[offset:][self.values] & _WORD_MASKS.take(lengths - offset, mode="clip")
            for offset in range(0, min(longest, most), 8)
        ]

    def coded(self, as_text: Callable[[Cell], str] = cell_text) -> Coded:
        cells = self.raveled()
        if len(cells) <= _FEW or len(words := cells.words(PADDING - 8)) * 8 == PADDING - 8:
            return super().coded(as_text)
        # Dates and names come in runs, and only the first of each run needs looking up.
        changes = np.logical_or.reduce([word[1:] != word[:-1] for word in words])
        begins = np.flatnonzero(np.append(True, changes))
        keys = _ranks(words[0][begins])
        for word in words[1:]:
            keys = _ranks(keys * len(begins) + _ranks(word[begins]))
        firsts = np.empty(keys.max() + 1, dtype=np.int64)
        firsts[keys[::-1]] = begins[::-1]
        codes = _ranks(firsts)[keys]
        if len(begins) < len(cells):
            codes = np.repeat(codes, np.diff(begins, append=len(cells)))
        return Coded(list(map(as_text, cells[np.sort(firsts)].flat())), codes)

    def cut_before(self, mark: bytes, lead: int) -> tuple["TextCells", "TextCells"]:
        """Each cell in two, `lead` bytes before its first mark. Without one, the rest is empty."""
        codes = np.frombuffer(self.text, np.uint8)
        usual = self.text.find(mark, self.values[0], self.ends[0]) - self.values[0]
        at = self.values + min(max(usual, 0), PADDING - 1)
        if not ((codes.take(at) == ord(mark)) & (at < self.ends)).all():
            marks = np.append(np.flatnonzero(codes == ord(mark)), len(codes))
            at = marks[np.searchsorted(marks, self.values)]
            at = np.where(at < self.ends, at, self.ends + lead)
        cuts = np.maximum(at - lead, self.values)
        return TextCells(self.values, cuts, self.text), TextCells(cuts, self.ends, self.text)


def _ranks(keys: NDArray[Any]) -> Indices:
    """Each key's place among the distinct ones, in rising order."""
    ordered = np.sort(keys)
    return np.searchsorted(ordered[np.append(True, ordered[1:] != ordered[:-1])], keys)
