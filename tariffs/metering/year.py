"""Choosing the year of meter data that is priced."""

import math
from collections.abc import Callable, Hashable
from functools import lru_cache
from threading import Lock
from typing import Any, TypeVar
from weakref import ref

import numpy as np

from tariffs.charges import Notice
from tariffs.errors import InputError
from tariffs.metering.calendar import (
    PER_DAY,
    Calendar,
    calendar_of,
    local_time,
    midnight,
)
from tariffs.metering.doubts import doubts_of
from tariffs.metering.estimates import Slots, fill_reactive
from tariffs.metering.months import (
    Extent,
    Window,
    YearOptions,
    check_priced,
    choose_window,
    complete,
    estimate_notices,
    has_gaps,
    month_notices,
    read_only,
)
from tariffs.metering.options import MeterOptions
from tariffs.metering.profile import (
    DAILY,
    Energy,
    GasDays,
    GasYear,
    Mask,
    MeterData,
    MeterYear,
    Profile,
    exact_kwh,
)
from tariffs.periods import ALWAYS, ONE_DAY, Span
from tariffs.text_parsing import month_names

Year = TypeVar("Year", MeterYear, GasYear)
_MOST_REMEMBERED = 128
# Keys hold their meter data weakly, and compare by its identity.
_remembered: dict[Hashable, Any] = {}
_remembering = Lock()


def priced_year(
    profile: Profile, zone: str, options: MeterOptions, connected: Span = ALWAYS
) -> MeterYear:
    """The months to price, with their gaps estimated. A repeat returns the same object.

    Days outside `connected` need no readings and hold zeros.
    """
    return _once(_electricity_year, profile, _year_options(options), zone, connected)


def gas_year(days: GasDays, options: MeterOptions) -> GasYear:
    """The months to price, with their sum (AQ) and highest day (MDQ)."""
    return _once(_gas_year, days, _year_options(options))


def touched_days(profile: Profile) -> Span:
    """The local days from the first reading to the last."""
    return _extent(profile, profile.zone).touched


def _year_options(options: MeterOptions) -> YearOptions:
    return YearOptions(
        options.meter_from, options.meter_scale_to_year, options.meter_estimate_months
    )


def _once(work: Callable[..., Year], meter: MeterData, *arguments: Hashable) -> Year:
    key = (ref(meter), *arguments)
    year: Year | None = _remembered.get(key)
    if year is None:
        year = work(meter, *arguments)
        with _remembering:
            if len(_remembered) >= _MOST_REMEMBERED:
                del _remembered[next(iter(_remembered))]
            _remembered[key] = year
    return year


def _electricity_year(
    profile: Profile, options: YearOptions, zone: str, connected: Span
) -> MeterYear:
    window = choose_window(_extent(profile, zone), options, connected, profile.file_name)
    calendar = calendar_of(zone, window.first, window.count)
    needed, slots = _connected(calendar, connected), _half_hour_slots(calendar)
    offset = calendar.start - profile.start
    recorded = cut(profile.main_kwh, offset, len(calendar))
    main = complete(recorded, needed, slots, window, options)
    check_priced(main, profile.file_name)
    counts, notices = {"half-hours": main}, month_notices(main, options)
    if len(main.months) < window.count:
        priced = np.isin(slots.month, [month.since(window.first) for month in main.months])
        needed = priced if needed is None else needed & priced
    import_kwh, export_kwh = main.values, _zeros(len(calendar))
    if profile.import_kwh is None:
        import_kwh, export_kwh = export_kwh, import_kwh
    elif profile.export_kwh is not None:
        series = cut(_zero_before_it_begins(profile), offset, len(calendar))
        export = complete(series, needed, slots, window, options)
        counts["half-hours of export"], export_kwh = export, export.values
        if export.left_out:
            text = f"Export is left out of {month_names(export.left_out)}: most of it is missing."
            notices.append(Notice("export_left_out", text))
    notices += estimate_notices(counts, profile.source.estimates)
    notices += _interval_notices(profile.interval_minutes)
    notices += doubts_of(profile, _only(recorded, needed), offset)
    kvarh, said = _reactive(profile, offset, main.values, needed, slots)
    return MeterYear(calendar, main.months, import_kwh, export_kwh, tuple(notices), kvarh, said)


def _reactive(
    profile: Profile, offset: int, kwh: Energy, needed: Mask | None, slots: Slots
) -> tuple[Energy | None, tuple[Notice, ...]]:
    """The larger direction in each half-hour. The gaps that count are those of lagging."""
    recorded = [one for one in (profile.import_kvarh, profile.export_kvarh) if one is not None]
    if not recorded:
        return None, ()
    kvarh, *others = (cut(one, offset, len(kwh)) for one in recorded)
    for other in others:
        kvarh = np.maximum(kvarh, np.nan_to_num(other) if has_gaps(other) else other)
    if needed is None and not has_gaps(kvarh):
        return read_only(kvarh), ()
    priced = np.ones(len(kwh), dtype=bool) if needed is None else needed
    gaps = priced & np.isnan(kvarh)
    lacks = f"Reactive energy is missing for {gaps.sum():,} of {priced.sum():,} half-hours"
    if gaps.sum() * 2 > priced.sum():
        return None, (Notice("reactive_left_out", f"{lacks}, so none of it is used."),)
    filled = np.where(priced, fill_reactive(_only(kvarh, needed), kwh, gaps, slots), 0.0)
    text = f"{lacks}, and is estimated at the power factor of comparable days."
    return read_only(filled), (Notice("estimated_reactive", text),) if gaps.any() else ()


def _only(values: Energy, needed: Mask | None) -> Energy:
    return values if needed is None else np.where(needed, values, np.nan)


@lru_cache(maxsize=16)
def _zeros(length: int) -> Energy:
    return read_only(np.zeros(length))


@lru_cache(maxsize=16)
def _half_hour_slots(calendar: Calendar) -> Slots:
    day = np.repeat(np.arange(calendar.days.days), np.diff(calendar.day_starts))
    return Slots(day, calendar.week_slot % PER_DAY, calendar.month_index)


@lru_cache(maxsize=16)
def _day_slots(window: Window) -> Slots:
    month = np.repeat(np.arange(window.count), [month.span.days for month in window.months])
    return Slots(np.arange(len(month)), np.zeros_like(month), month)


def _connected(calendar: Calendar, connected: Span) -> Mask | None:
    """The half-hours in which the site is connected; None if it is in all."""
    if (days := calendar.days.overlap(connected)) == calendar.days:
        return None
    if days:
        needed = np.zeros(len(calendar), dtype=bool)
        needed[calendar.part(days)] = True
        return needed
    raise InputError(
        f"The meter data to be priced runs from {calendar.days}, when the site is not connected. "
        "Check the connection dates and the first month priced.",
        "meter_from",
    )


def _extent(profile: Profile, zone: str) -> Extent:
    kwh = profile.main_kwh
    first, last = 0, len(kwh) - 1
    if math.isnan(kwh[first] + kwh[last]):
        first, last = np.flatnonzero(~np.isnan(kwh))[[0, -1]].tolist()
    return _days_between(profile.start + first, profile.start + last, zone)


@lru_cache(maxsize=256)
def _days_between(start: int, last: int, zone: str) -> Extent:
    first_day, last_day = local_time(start, zone).date(), local_time(last, zone).date()
    whole = Span(
        first_day if start == midnight(first_day, zone) else first_day + ONE_DAY,
        last_day if last + 1 == midnight(last_day + ONE_DAY, zone) else last_day - ONE_DAY,
    )
    return Extent(Span(first_day, last_day), whole)


def _zero_before_it_begins(profile: Profile) -> Energy:
    """Export, which a meter records only from the day that generation is registered."""
    assert profile.export_kwh is not None
    if not math.isnan(profile.export_kwh[0]):
        return profile.export_kwh
    export = profile.export_kwh.copy()
    export[~np.logical_or.accumulate(~np.isnan(export))] = 0
    return export


def cut(series: Energy, offset: int, length: int) -> Energy:
    """`length` values from `offset` on, with gaps where the series does not reach."""
    if 0 <= offset <= len(series) - length:
        return read_only(series[offset : offset + length])
    cut = np.full(length, np.nan)
    first, end = max(offset, 0), min(offset + length, len(series))
    if first < end:
        cut[first - offset : end - offset] = series[first:end]
    return cut


def _interval_notices(minutes: int) -> list[Notice]:
    if minutes >= DAILY:
        text = (
            "The meter data has daily readings, spread evenly over the hours that each covers. "
            "They show no peak, and a whole day's total does not show its day and night shares."
        )
        return [Notice("daily_data", text, warning=True)]
    if minutes > 30:
        text = "The meter data is hourly, so half-hour peaks and charges on them are understated."
        return [Notice("hourly_data", text, warning=True)]
    return []


def _gas_year(gas: GasDays, options: YearOptions) -> GasYear:
    window = choose_window(Extent(gas.days, gas.days), options, ALWAYS, gas.file_name)
    first_day = window.days.first
    offset = (first_day - gas.first_day).days
    series = cut(gas.daily_kwh, offset, window.days.days)
    done = complete(series, None, _day_slots(window), window, options)
    check_priced(done, gas.file_name)
    notices = [_with_band_warning(notice) for notice in month_notices(done, options)]
    notices += estimate_notices({"days": done}, gas.source.estimates)
    notices += doubts_of(gas, done.values, offset)
    aq_kwh, mdq_kwh = exact_kwh(math.fsum(done.values.tolist())), exact_kwh(done.values.max())
    return GasYear(aq_kwh, mdq_kwh, done.months, first_day, done.values, tuple(notices))


def _with_band_warning(notice: Notice) -> Notice:
    if notice.code != "part_year":
        return notice
    return notice._replace(text=f"{notice.text} A full year's use may fall in another band.")
