"""How large a quote may be, and refusing a larger one before it is priced.

The limits are those at which pricing, saving the workbook and opening it again each fit in 2 GB
(`tests/benchmarks/bench_limits.py`). No rule of thumb knows every operator's lines, so a few sites
are priced first, with all their options, further tables and years.
"""

import random
from collections.abc import Callable, Iterable, Sequence
from math import sqrt
from statistics import fmean, stdev
from typing import TYPE_CHECKING

from tariffs.display import counted
from tariffs.errors import InputError
from tariffs.quotes.priced_site import Bill, Refusal
from tariffs.quotes.quote import SiteEntry

if TYPE_CHECKING:
    from tariffs.metering.profile import MeterData

# A sheet of Excel has 1,048,576 rows.
MOST_LINES = 1_000_000
# Memory is counted in what one line takes.
MOST_MEMORY = 1_200_000
_SITE_MEMORY, _YEAR_MEMORY = 4, 6
_READINGS_IN_A_LINE = 36
# Each site spreads its gas days over a year of half-hours.
_GAS_YEAR_MEMORY = 130
_SAMPLE = 25
_FIELD = "sites"

Outcomes = Sequence[Bill | Refusal]


class MeterMemory:
    """Adds up the memory of meter data as it is read. Sites may share a file's."""

    def __init__(self) -> None:
        self.memory = self._sites = 0
        self._counted: set[MeterData] = set()

    def add(self, meter: "MeterData | None") -> None:
        self._sites += meter is not None
        if hasattr(meter, "daily_kwh"):
            self.memory += _GAS_YEAR_MEMORY
        if meter is not None and meter not in self._counted:
            self._counted.add(meter)
            count = sum(getattr(part, "size", 0) for part in vars(meter).values())
            self.memory += count // _READINGS_IN_A_LINE
        if self.memory > MOST_MEMORY:
            raise InputError(
                f"The first {counted(self._sites, 'site')} with a meter file have more readings "
                "than one quote can hold. Split the sites into smaller quotes.",
                _FIELD,
            )


def priced_within_limits(
    sites: Sequence[SiteEntry], price: Callable[[int], Outcomes]
) -> Iterable[Outcomes]:
    """`price(index)` for each site in turn, unless the quote proves too large."""
    readings = MeterMemory()
    for entry in sites:
        readings.add(entry.meter)
    chosen = random.Random(0).sample(range(len(sites)), _SAMPLE) if sites[_SAMPLE:] else []
    sample = {index: price(index) for index in chosen}
    sizes = [_size(outcomes) for outcomes in sample.values()]
    if sizes:
        lines, memory = (_at_least(each) * len(sites) for each in zip(*sizes, strict=True))
        _check(lines, memory + readings.memory, len(sites), len(sites))
    lines, memory = 0, readings.memory
    for index in range(len(sites)):
        outcomes = sample.pop(index, None) or price(index)
        more_lines, more_memory = _size(outcomes)
        lines, memory = lines + more_lines, memory + more_memory
        _check(lines, memory, index + 1, len(sites))
        yield outcomes


def memory_of(outcomes: Outcomes) -> int:
    return _size(outcomes)[1]


def _size(outcomes: Outcomes) -> tuple[int, int]:
    """Their lines, and their memory."""
    lines = memory = 0
    for bill in outcomes:
        if isinstance(bill, Bill):
            memory += _SITE_MEMORY + _YEAR_MEMORY * len(bill.parts)
            for part in bill.parts:
                lines += len(part.network) + len(part.own) + len(part.absorbed)
    return lines, memory + lines


def _at_least(sample: Sequence[int]) -> float:
    """A mean that the whole quote surely reaches, so that one large site refuses nothing."""
    return fmean(sample) - 3 * stdev(sample) / sqrt(len(sample))


def _check(lines: float, memory: float, done: int, sites: int) -> None:
    if lines > MOST_LINES or memory > MOST_MEMORY:
        room = int(done / max(lines / MOST_LINES, memory / MOST_MEMORY))
        raise InputError(
            f"The quote is too large: its {counted(sites, 'site')} would have about "
            f"{round(lines * sites / done, -3):,.0f} lines of charges. Split it into quotes of "
            f"{max(1, int(float(f'{room * 0.95:.2g}'))):,} sites or fewer, shorten its term, or "
            "offer fewer options.",
            _FIELD,
        )
