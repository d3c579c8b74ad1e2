"""A table of readings, with what has been learnt of its rows and columns."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from tariffs.files.cells import column_letters
from tariffs.files.grid import cell_text
from tariffs.metering.calendar import Indices
from tariffs.metering.profile import Mask
from tariffs.metering.steps.sheets.cells import Cells, Coded
from tariffs.metering.steps.sheets.splitting import Sheet
from tariffs.metering.steps.words import headings
from tariffs.metering.steps.words.titles import zone_in, zone_of
from tariffs.metering.steps.words.units import Unit, unit_in

_SAMPLE = 24


class Role(StrEnum):
    """What a column is for, in the words of the report."""

    TIME = "time"
    POINT = "connection"
    METER = "meter"
    REGISTER = "register"
    CHANNEL = "channel or unit"
    QUALITY = "quality"
    MULTIPLIER = "multiplier"
    READING = "reading"
    TOTAL = "total"
    # It varies, and may turn out to tell meters apart.
    UNKNOWN = "unknown"
    NONE = "no effect"


class Labels(NamedTuple):
    """What a column, or the titles, say of each row."""

    heading: str
    role: Role
    said: Coded


class Aside(NamedTuple):
    """A row that holds no readings, and its fate in the report."""

    number: int
    fate: str
    cells: list[str]

    @property
    def line(self) -> str:
        return " ".join(filter(None, self.cells))


class When(NamedTuple):
    """The columns that give each row's time, and the dates and times of day as written."""

    dates: int
    times: int | None
    periods: int | None
    days: Coded
    clock: Coded


class Column(NamedTuple):
    """Cells that may be readings: one column, or one for each interval of the day.

    For a day's columns, `places` are the minutes (if `timed`) or the numbers in their headings,
    and `extra` are those of the hour that autumn adds, which come last unless it is `repeated`.
    A dial at the end of each reading may have the column of its `opening` figures.
    """

    name: str
    indices: tuple[int, ...]
    places: tuple[int, ...] = ()
    timed: bool = False
    extra: tuple[int, ...] = ()
    repeated: bool = False
    opening: int | None = None

    @property
    def unit(self) -> Unit | None:
        return unit_in(self.name)

    @property
    def direction(self) -> headings.Direction | None:
        return headings.direction_in(self.name)


@dataclass(frozen=True, eq=False)
class Table:
    """`numbers` are the rows' numbers in the file. In a `turned` table they are its columns'.

    `standard` names a file format with fixed fields, such as EIEP3. A table `by_day` has a day's
    readings in each row. `rows_in_file` counts the rows of readings before any meter is chosen.
    """

    sheet: Sheet
    headings: list[str]
    cells: Cells
    numbers: Indices
    asides: tuple[Aside, ...] = ()
    standard: str = ""
    turned: bool = False
    found_when: When | None = None
    roles: Mapping[int, Role] = field(default_factory=dict)
    labels: tuple[Labels, ...] = ()
    columns: tuple[Column, ...] = ()
    by_day: bool = False
    rows_in_file: int = 0

    @property
    def when(self) -> When:
        assert self.found_when is not None
        return self.found_when

    @cached_property
    def titles(self) -> list[str]:
        """The lines of text above, between and below the readings."""
        return list(dict.fromkeys(one.line for one in self.asides if one.fate == "text"))

    @cached_property
    def _samples(self) -> dict[int, list[str]]:
        return {}

    def sample(self, index: int) -> list[str]:
        """A column's first texts and some from further down, without the empty ones."""
        if index not in self._samples:
            texts = self._spread(self.cells[:, index])
            if len(texts) < _SAMPLE // 2 < len(self.cells) // 4:
                texts = self._spread(self.cells[self.cells[:, index].filled(), index])
            self._samples[index] = texts
        return self._samples[index]

    def _spread(self, cells: Cells) -> list[str]:
        # An odd step that is no multiple of 3 or 5 meets all times of the day.
        step = len(cells) // _SAMPLE // 30 * 30 + 7 if len(cells) > 3 * _SAMPLE else 1
        places = np.append(np.arange(len(cells))[:_SAMPLE], np.arange(_SAMPLE, len(cells), step))
        return list(filter(None, self.sheet.texts(cells[places])))

    def coded(self, index: int) -> Coded:
        return self.cells[:, index].coded()

    def text(self, row: int, index: int) -> str:
        return cell_text(self.cells[row : row + 1, index].flat()[0])

    def name(self, index: int) -> str:
        """A column's heading, or its letter where it has none or shares it."""
        heading = self.headings[index]
        if heading and self.headings.count(heading) == 1:
            return heading
        letters = column_letters(index)
        return f"{heading} (column {letters})" if heading else f"Column {letters}"

    def stated_zone(self) -> str | None:
        """The clock that the time's headings, a column of one zone, or the titles name."""
        names = " ".join(self.headings[n] for n in self.when[:3] if n is not None)
        zoned = (n for n, name in enumerate(self.headings) if headings.names_a_zone(name))
        alike = [said[0] for n in zoned if len(said := self.coded(n).used()) == 1]
        return zone_in(names) or zone_in(" ".join(alike)) or zone_of(self.titles)

    def with_role(self, role: Role) -> list[int]:
        return [index for index, its_role in sorted(self.roles.items()) if its_role == role]

    def keep(self, which: Mask | Indices) -> "Table":
        if which.dtype == bool and which.all():
            return self
        when = self.found_when
        return replace(
            self,
            cells=self.cells[which],
            numbers=self.numbers[which],
            found_when=when
            and when._replace(days=when.days.take(which), clock=when.clock.take(which)),
            labels=tuple(one._replace(said=one.said.take(which)) for one in self.labels),
        )


def table_from(sheet: Sheet, first: int, names: list[str], titles: int = 0) -> Table:
    """The table whose rows begin at index `first`, under the first `titles` filled rows."""
    cells, numbers = sheet.cells[first:], sheet.numbers
    if (lacking := len(names) - cells.shape[1]) > 0:
        cells = Cells(np.pad(cells.objects(), ((0, 0), (0, lacking)), constant_values=""))
    rows = _with_labels_from_above([row for _, row in sheet.top[:titles]])
    above = tuple(
        Aside(int(numbers[n]), "text", row) for (n, _), row in zip(sheet.top, rows, strict=False)
    )
    return Table(sheet, names, cells, numbers[first:], above)


def _with_labels_from_above(rows: list[list[str]]) -> list[list[str]]:
    """Titles may be a small table: `MPAN, Multiplier` over `1200012345678, 40`."""

    def is_label(text: str) -> bool:
        kinds = (headings.names_a_supply_point, headings.names_a_multiplier, headings.names_a_meter)
        return any(it(text) for it in kinds) or headings.says(text, "^(units?|time ?zone|channel)$")

    rows = list(rows)
    for at, (upper, row) in enumerate(pairwise(rows)):
        if any(map(is_label, upper[1:])) and not any(map(is_label, row)):
            pairs = zip(upper, row, strict=False)
            rows[at : at + 2] = [], [f"{label}: {text}" if text else "" for label, text in pairs]
    return rows
