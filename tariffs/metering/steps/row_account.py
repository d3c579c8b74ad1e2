"""The account of what became of each row and column of a file."""

import numpy as np
from numpy.typing import NDArray

from tariffs.display import listed
from tariffs.metering.calendar import Indices
from tariffs.metering.profile import ROW_FATES, RowGroup, runs_of
from tariffs.metering.steps.sheets.splitting import SHEET_ROWS, Sheet

_FATES = list(ROW_FATES)
_MOST_RUNS = 3


class RowAccount:
    """A row with several fates has the first of them in ROW_FATES. One without any is text."""

    def __init__(self) -> None:
        self._has_numbers = True
        self.columns: dict[str, str] = {}
        self._fates: dict[int, NDArray[np.int8]] = {}

    def open(self, sheet: Sheet, turned: bool) -> None:
        self._has_numbers = not (turned or self._fates)
        self._fates[sheet.place] = np.full(len(sheet.cells), len(_FATES) - 1, dtype=np.int8)

    def mark(self, fate: str, rows: Indices) -> None:
        for place, fates in self._fates.items():
            own = rows if len(self._fates) == 1 else rows[rows // SHEET_ROWS == place]
            indices = own[np.append(True, own[1:] != own[:-1])[: len(own)]] - (
                place * SHEET_ROWS + 1
            )
            fates[indices] = np.minimum(fates.take(indices), _FATES.index(fate))

    def groups(self) -> tuple[RowGroup, ...]:
        """The rows by fate. Their numbers are given where they are all on one sheet."""
        fates = np.concatenate(list(self._fates.values()))
        sizes = np.bincount(fates, minlength=len(_FATES)).tolist()
        return tuple(
            RowGroup(fate, size, _runs_text(fates == code) if self._has_numbers else "")
            for code, (fate, size) in enumerate(zip(_FATES, sizes, strict=True))
            if size
        )


def _runs_text(chosen: NDArray[np.bool_]) -> str:
    """Such as `2 to 49, 51 and others`."""
    runs = runs_of(chosen)
    texts = [f"{a + 1} to {b}" if b > a + 1 else str(b) for a, b in runs[:_MOST_RUNS].tolist()]
    return listed(texts + ["others"] * (len(runs) > _MOST_RUNS))
