"""Finding the wrong MIC, capacity or peak day that gives a billed amount.

Only whole kW, kVA or kWh are tried: on a finer scale some figure would fit any amount.
"""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from functools import cache
from typing import NamedTuple

from tariffs.analysis.invoices.causes import Cause, pinned_schedule
from tariffs.analysis.invoices.matching import Charges, Item, Unchecked
from tariffs.analysis.savings.gas import gas_quantities, typed_as
from tariffs.analysis.trials import Subject, row_fields, with_fields
from tariffs.charges import NOTHING
from tariffs.display import number
from tariffs.inputs import given
from tariffs.operators.bgn import GasSite
from tariffs.operators.otago import LineSite, LineTable
from tariffs.periods import LEAP_YEAR_DAYS
from tariffs.quotes.quote import SiteEntry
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
    entry_at: Callable[[int], SiteEntry]


def capacity_causes(subject: Subject, items: Sequence[Item]) -> Iterator[Cause]:
    """For `items` that differ: a figure that explains them together, then ones for each."""
    searches = [_Search(subject, scale) for scale in _scales(subject)]
    left = [item for item in items if searches and searches[0].rises(item)]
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
        self._subject, self._scale = subject, scale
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
        trial = self._subject.replaced(self._scale.entry_at(value))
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
    site, table, entry = subject.bill.site, subject.bill.table, subject.entry
    if isinstance(site, GasSite):
        aq_mwh, mdq_mwh = gas_quantities(subject, site)
        most_kwh = int(min(aq_mwh, mdq_mwh * 2) * 1000)
        if values := range(int(aq_mwh * 1000 / LEAP_YEAR_DAYS) + 1, most_kwh + 1):
            text = "Wrong peak day: an MDQ of {} was used."
            yield Scale(
                "mdq", text, "kWh", values, lambda v: typed_as(entry, aq_mwh, Decimal(v) / 1000)
            )
    elif isinstance(site, LineSite) and isinstance(table, LineTable):
        kva = site.negotiated_kva or site.kva or table.minimum_kva
        text, values = "Wrong capacity: {} was used.", _up_to(kva)
        yield Scale("kva", text, "kVA", values, lambda v: with_fields(entry, {"negotiated_kva": v}))
    elif hasattr(site, "mic_kva") and (names := given(site, *MICS)):
        values = _up_to(getattr(site, names[0]) * (1000 if names[0] == "mic_mw" else 1))
        # One MIC throughout, which is also what a missed revision comes to.
        fields = {**pinned_schedule(subject), **dict.fromkeys(MICS)}
        if revisions := getattr(site, "capacity_changes", ()):
            kept = [row for row in revisions if row.mec_mw is not None]
            fields["capacity_changes"] = [row_fields(row) | {"mic_mw": None} for row in kept]
        for unit in ("kVA", "kW") if names[0] == "mic_kva" else ("kW", "kVA"):

            def entry_at(value: int, name: str = f"mic_{unit.lower()}") -> SiteEntry:
                return with_fields(entry, fields | {name: value})

            yield Scale("mic", "Wrong MIC: {} was used.", unit, values, entry_at)


def _up_to(present: Decimal) -> range:
    return range(1, int(present * _MOST_TIMES) + 2)
