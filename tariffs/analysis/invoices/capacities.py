"""Finding the wrong MIC, capacity or peak day that gives a billed amount.

Only whole kW, kVA or kWh are tried: on a finer scale some figure would fit any amount.
"""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from functools import cache, partial
from typing import NamedTuple

from tariffs.analysis.invoices.causes import Cause
from tariffs.analysis.invoices.matching import Charges, Item, Unchecked
from tariffs.analysis.trials import Subject, Trial, adjustables_of, capacities_of
from tariffs.charges import NOTHING
from tariffs.display import number
from tariffs.operators.adjustables import Capacity
from tariffs.periods import LEAP_YEAR_DAYS
from tariffs.usage.fields import MICS

# A MIC typed with a digit too many is ten times too large.
_MOST_TIMES = 12
_MOST_SEARCHES = 12


class Scale(NamedTuple):
    """A figure that a charge rises with. `text` has a place for the figure and its unit."""

    code: str
    text: str
    unit: str
    values: range
    priced_at: Callable[[int], Trial | None]


def capacity_causes(subject: Subject, items: Sequence[Item]) -> Iterator[Cause]:
    """For `items` that differ: a figure that explains them together, then ones for each."""
    searches = [_Search(subject, scale) for scale in _scales(subject)]
    left = [item for item in items if any(search.rises(item) for search in searches)]
    groups = [left] * (len(left) > 1) + [[item] for item in left]
    tried = 0
    for group in groups:
        if tried > _MOST_SEARCHES or not all(item in left for item in group):
            continue
        tried += 1
        if cause := next(filter(None, (search.cause(group) for search in searches)), None):
            charges = Charges(cause.bill)
            left = [item for item in left if not charges.agrees(item)]
            yield cause


class _Search:
    def __init__(self, subject: Subject, scale: Scale) -> None:
        self._scale = scale
        self._ours = Charges(subject.bill)
        self._charges_at = cache(self._priced)

    def rises(self, item: Item) -> bool:
        return self._total([item], self._scale.values[-1]) > self._ours.ours(item)

    def cause(self, items: Sequence[Item]) -> Cause | None:
        """Where the peak sets the charge, a whole range of figures gives the same amount."""
        values = self._scale.values
        billed = sum([item.billed for item in items], NOTHING)
        slack = sum([self._ours.slack(item) for item in items], NOTHING)
        first = bisect_left(values, billed - slack, key=lambda value: self._total(items, value))
        if first == len(values) or not self._fits(items, values[first]):
            return None
        figure = number(values[first])
        if first + 1 < len(values) and self._fits(items, values[first + 1]):
            end = bisect_left(values, True, first, key=lambda value: not self._fits(items, value))
            figure += f" to {number(values[end - 1])}"
        charges = self._charges_at(values[first])
        assert charges is not None
        text = self._scale.text.format(f"{figure} {self._scale.unit}")
        return Cause(self._scale.code, text, charges.bill)

    def _priced(self, value: int) -> Charges | None:
        trial = self._scale.priced_at(value)
        return Charges(trial.bill) if trial else None

    def _fits(self, items: Sequence[Item], value: int) -> bool:
        charges = self._charges_at(value)
        return charges is not None and all(map(charges.agrees, items))

    def _total(self, items: Sequence[Item], value: int) -> Decimal:
        """A figure that the tariff refuses is too low for it."""
        try:
            if charges := self._charges_at(value):
                return sum([charges.ours(item) for item in items], NOTHING)
        except Unchecked:
            pass
        return Decimal("-Infinity")


def _scales(subject: Subject) -> Iterator[Scale]:
    usage = subject.bill.usage
    for capacity in capacities_of(adjustables_of(subject.bill)):
        present = (capacity.present or 0) * (1000 if capacity.unit == "MW" else 1)
        values, units = range(1, int(present * _MOST_TIMES) + 2), {capacity.field: capacity.unit}
        if capacity.field in MICS:
            names = ["mic_kva", "mic_kw"] if capacity.field == "mic_kva" else ["mic_kw", "mic_kva"]
            units = {name: MICS[name] for name in names}
        code, text = capacity.code, f"Wrong {capacity.name}: {{}} was used."
        for name, unit in units.items():
            yield Scale(code, text, unit, values, partial(_with, subject, capacity, name))
    if subject.is_gas and (used := usage.year_energy()) and (peak := usage.year_peak()):
        kwh, text = used.value, "Wrong peak day: an MDQ of {} was used."
        if values := range(int(kwh / LEAP_YEAR_DAYS) + 1, int(min(kwh, peak.kilo * 2)) + 1):
            yield Scale("mdq", text, "kWh", values, lambda v: subject.with_total(kwh, Decimal(v)))


def _with(subject: Subject, capacity: Capacity, name: str, value: int) -> Trial | None:
    return subject.changed({**capacity.held, capacity.field: None, name: value})
