"""The readings of one register, as each step hands them to the next."""

from collections import defaultdict
from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np

from tariffs.metering.calendar import Indices
from tariffs.metering.profile import Energy, Mask
from tariffs.metering.steps.words.headings import Direction

# What each reading is: the amount used, a dial, or a dial that starts again each day.
Counts = Literal["usage", "cumulative", "daily_total"]
_ARRAYS = ("starts", "minutes", "kwh", "rows", "estimated")


class Label(NamedTuple):
    """Whose readings these are: a connection `point`, a meter there, and a register of it.

    `column` is the heading over them, and `names` are all that the user may call them by.
    """

    point: str = ""
    serial: str = ""
    register: str = ""
    direction: Direction = "import"
    reactive: bool = False
    column: str = ""
    names: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Channel:
    """The readings of one register, in file order, in kWh or kVArh. A blank one is NaN.

    `starts` are minutes since 1970: on the file's clock at first, and UTC once the layout is read.
    `scale` is the kWh in one unit as written.
    `hours`, where given, are the local hours in which all of the energy was used.
    """

    label: Label
    starts: Indices
    minutes: Indices
    kwh: Energy
    rows: Indices
    estimated: Mask
    counts: Counts = "usage"
    scale: float = 1
    hours: frozenset[int] | None = None

    def take(self, which: Mask | Indices | slice) -> "Channel":
        if isinstance(which, np.ndarray) and which.dtype == bool and which.all():
            return self
        return replace(self, **{name: getattr(self, name)[which] for name in _ARRAYS})

    def without_blanks(self) -> "Channel":
        return self.take(~np.isnan(self.kwh))

    def read_at_ends(self) -> "Channel":
        """A dial's figures as those at the end of each interval. Amounts used stay as they are."""
        is_dial = self.counts == "cumulative"
        return replace(self, starts=self.starts + self.minutes) if is_dial else self

    def in_order(self) -> "Channel":
        is_sorted = (self.starts[1:] > self.starts[:-1]).all()
        return self if is_sorted else self.take(np.lexsort((self.estimated, self.starts)))


def chained(parts: list[Channel]) -> Channel:
    if len(parts) == 1:
        return parts[0]
    arrays = {name: np.concatenate([getattr(part, name) for part in parts]) for name in _ARRAYS}
    return replace(parts[0], **arrays)  # type: ignore[arg-type]


def with_readings(channels: list[Channel]) -> list[Channel]:
    return [one for channel in channels if len((one := channel.without_blanks()).kwh)]


def grouped(channels: list[Channel], key: Callable[[Label], Hashable]) -> list[list[Channel]]:
    groups = defaultdict(list)
    for channel in channels:
        groups[key(channel.label)].append(channel)
    return list(groups.values())
