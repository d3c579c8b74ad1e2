"""Which months of a file are priced, and what the quote must say about them."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from tariffs.charges import Notice
from tariffs.display import counted
from tariffs.errors import InputError
from tariffs.metering.estimates import Slots, fill_gaps, repeat_days
from tariffs.metering.profile import Energy, Mask
from tariffs.periods import Month, Span
from tariffs.text_parsing import month_names

_FEWEST_DAYS_TO_SCALE = 7


class YearOptions(NamedTuple):
    first: Month | None
    scale: bool
    estimate_months: bool


class Extent(NamedTuple):
    """The days that a file touches, and those that it covers from midnight to midnight."""

    touched: Span
    whole: Span


@dataclass(frozen=True)
class Window:
    """`count` months from `first`, of which the file covers those in `whole`."""

    first: Month
    count: int
    whole: tuple[Month, ...]

    @cached_property
    def months(self) -> tuple[Month, ...]:
        return tuple(self.first.plus(step) for step in range(self.count))

    @cached_property
    def days(self) -> Span:
        return Span(self.first.span.first, self.months[-1].span.last)


@dataclass(frozen=True, eq=False)
class Completed:
    """A series without gaps. `estimated` of its `priced` values are not from the file."""

    values: Energy
    months: tuple[Month, ...]
    left_out: tuple[Month, ...]
    scaled: tuple[Month, ...]
    estimated: int
    priced: int


def choose_window(extent: Extent, options: YearOptions, connected: Span, file_name: str) -> Window:
    """The newest twelve whole months, or the twelve from the month asked for."""
    if window := _window(extent, options, connected):
        return window
    holds = f"“{file_name}” runs from {extent.touched}"
    if options.first:
        raise InputError(
            f"{holds}, so it has no whole month in the year from {options.first.name}. "
            "Choose a month that it covers.",
            "meter_from",
        )
    raise InputError(
        f"{holds}, which is not one whole calendar month. Use a longer file, or scale a week "
        "or more to a full year.",
        "meter_file",
    )


@lru_cache(maxsize=256)
def _window(extent: Extent, options: YearOptions, connected: Span) -> Window | None:
    whole = _twelve(_covered(extent.whole, connected), options.first)
    if len(whole) < 12:
        # A few hours missing at either end of the file do not cost a month.
        whole = _twelve(_covered(extent.touched, connected), options.first)
    if not whole:
        first = options.first or Month.of(extent.touched.first)
        may_scale = options.scale and extent.whole.days >= _FEWEST_DAYS_TO_SCALE
        is_inside = 0 <= Month.of(extent.touched.first).since(first) < 12
        return Window(first, 12, ()) if may_scale and is_inside else None
    if options.scale:
        return Window(options.first or whole[0], 12, tuple(whole))
    return Window(whole[0], whole[-1].since(whole[0]) + 1, tuple(whole))


def _covered(days: Span, connected: Span) -> list[Month]:
    if days.days < 1:
        return []
    needs = {month: month.span.overlap(connected) or month.span for month in days.months}
    return [month for month, need in needs.items() if days.overlap(need) == need]


def _twelve(months: list[Month], first: Month | None) -> list[Month]:
    return [month for month in months if 0 <= month.since(first) < 12] if first else months[-12:]


def complete(
    values: Energy, needed: Mask | None, slots: Slots, window: Window, options: YearOptions
) -> Completed:
    """Estimate the gaps among the `needed` values (None: all), and put zero in the rest."""
    if needed is None:
        if len(window.whole) == window.count and not has_gaps(values):
            return Completed(read_only(values), window.months, (), (), 0, len(values))
        needed = np.ones(len(values), dtype=bool)
    values = np.where(needed, values, np.nan)
    gaps = needed & np.isnan(values)
    needs = np.bincount(slots.month[needed], minlength=window.count)
    lacks = np.bincount(slots.month[gaps], minlength=window.count)
    whole = np.array([month in window.whole for month in window.months])
    sparse = (needs > 0) & (~whole | (lacks * 2 > needs))
    may_estimate = (options.scale or options.estimate_months) and lacks.sum() < needs.sum()
    priced = (needs > 0) & (may_estimate | ~sparse)
    gaps &= priced[slots.month]
    estimated = int(gaps.sum())
    filled = fill_gaps(values, gaps, slots) if estimated else values
    if estimated and (long_gaps := gaps & sparse[slots.month]).any():
        repeated = repeat_days(values, long_gaps, slots)
        filled = np.where(np.isnan(repeated), filled, repeated)
    filled = read_only(np.where(needed & priced[slots.month], filled, 0.0))

    def months(chosen: Mask) -> tuple[Month, ...]:
        return tuple(window.first.plus(int(index)) for index in np.flatnonzero(chosen))

    left_out, scaled = months(sparse & ~priced), months(sparse & priced)
    return Completed(filled, months(priced), left_out, scaled, estimated, int(needs[priced].sum()))


def has_gaps(values: Energy) -> bool:
    return math.isnan(values.max())


def read_only(values: Energy) -> Energy:
    view = values.view()
    view.flags.writeable = False
    return view


def check_priced(done: Completed, file_name: str) -> None:
    if not done.months:
        raise InputError(
            f"Over half of the readings in “{file_name}” are missing in each month to be priced. "
            "Use a fuller file, or choose to estimate months that are mostly missing.",
            "meter_estimate_months",
        )


def month_notices(done: Completed, options: YearOptions) -> list[Notice]:
    notices = []
    if (count := len(done.months)) < 12:
        text = (
            f"Only {counted(count, 'month')} of meter data {'are' if count > 1 else 'is'} "
            f"priced ({month_names(done.months)}), so this is not a full year's cost."
        )
        notices.append(Notice("part_year", text, warning=True))
    if done.left_out:
        text = f"Left out because most readings are missing: {month_names(done.left_out)}."
        notices.append(Notice("month_left_out", text, warning=True))
    if done.scaled:
        text = (
            f"This is an estimate: the meter data lacks all or part of {month_names(done.scaled)}, "
            "where its recorded days are repeated. No allowance is made for the seasons."
        )
        code = "scaled_to_year" if options.scale else "month_estimated"
        notices.append(Notice(code, text, warning=True))
    return notices


def estimate_notices(counts: dict[str, Completed], in_file: int) -> list[Notice]:
    """`counts` are by what is counted, such as "half-hours"; `in_file` came as estimates."""
    sentences = [
        f"{done.estimated:,} of {done.priced:,} {what} {'have' if done.estimated > 1 else 'has'} "
        f"no reading and {'are' if done.estimated > 1 else 'is'} estimated from comparable days."
        for what, done in counts.items()
        if done.estimated
    ]
    if in_file:
        sentences.append(f"Estimates stand for {in_file:,} of the readings.")
    return [Notice("estimated_data", " ".join(sentences))] if sentences else []
