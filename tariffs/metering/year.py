"""Choosing the year of meter data that is priced."""

import math
from collections.abc import Callable, Hashable
from datetime import datetime
from decimal import Decimal
from threading import Lock
from typing import Any, TypeVar
from weakref import ref
from zoneinfo import ZoneInfo

import numpy as np

from tariffs.charges import Notice
from tariffs.errors import InputError
from tariffs.metering.calendar import HALF_HOUR_S, PER_DAY, Calendar, calendar_of, midnight
from tariffs.metering.doubts import doubts_of
from tariffs.metering.estimates import Slots
from tariffs.metering.months import (
    Extent,
    YearOptions,
    check_priced,
    choose_window,
    complete,
    estimate_notices,
    month_notices,
)
from tariffs.metering.options import MeterOptions
from tariffs.metering.profile import DAILY, Energy, GasDays, GasYear, MeterData, MeterYear, Profile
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
    window = choose_window(_extent(profile, zone), options, connected)
    calendar = calendar_of(zone, window.first, window.count)
    needed = np.zeros(len(calendar), dtype=bool)
    needed[calendar.part(_connected_days(calendar, connected))] = True
    day = np.repeat(np.arange(calendar.days.days), np.diff(calendar.day_starts))
    slots = Slots(day, calendar.week_slot % PER_DAY, calendar.month_index)
    offset = calendar.start - profile.start
    recorded = cut(profile.main_kwh, offset, len(calendar))
    main = complete(recorded, needed, slots, window, options)
    check_priced(main, profile.file_name)
    counts, notices = {"half-hours": main}, month_notices(main, options)
    needed &= np.isin(slots.month, [month.since(window.first) for month in main.months])
    import_kwh, export_kwh = main.values, np.zeros(len(calendar))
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
    notices += doubts_of(profile, np.where(needed, recorded, np.nan), offset)
    return MeterYear(calendar, main.months, import_kwh, export_kwh, tuple(notices))


def _connected_days(calendar: Calendar, connected: Span) -> Span:
    if days := calendar.days.overlap(connected):
        return days
    raise InputError(
        f"The meter data to be priced runs from {calendar.days}, when the site is not connected. "
        "Check the connection dates and the first month priced.",
        "meter_from",
    )


def _extent(profile: Profile, zone: str) -> Extent:
    known = np.flatnonzero(~np.isnan(profile.main_kwh))
    start, last = profile.start + int(known[0]), profile.start + int(known[-1])
    first_day, last_day = (
        datetime.fromtimestamp(slot * HALF_HOUR_S, ZoneInfo(zone)).date() for slot in (start, last)
    )
    whole = Span(
        first_day if start == midnight(first_day, zone) else first_day + ONE_DAY,
        last_day if last + 1 == midnight(last_day + ONE_DAY, zone) else last_day - ONE_DAY,
    )
    return Extent(profile.file_name, Span(first_day, last_day), whole)


def _zero_before_it_begins(profile: Profile) -> Energy:
    """Export, which a meter records only from the day that generation is registered."""
    assert profile.export_kwh is not None
    export = profile.export_kwh.copy()
    export[~np.logical_or.accumulate(~np.isnan(export))] = 0
    return export


def cut(series: Energy, offset: int, length: int) -> Energy:
    """`length` values from `offset` on, with gaps where the series does not reach."""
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
    window = choose_window(Extent(gas.file_name, gas.days, gas.days), options, ALWAYS)
    month = np.repeat(np.arange(window.count), [month.span.days for month in window.months])
    slots = Slots(np.arange(len(month)), np.zeros_like(month), month)
    first_day = window.first.span.first
    offset = (first_day - gas.first_day).days
    series = cut(gas.daily_kwh, offset, len(month))
    done = complete(series, np.ones(len(month), dtype=bool), slots, window, options)
    check_priced(done, gas.file_name)
    notices = [_with_band_warning(notice) for notice in month_notices(done, options)]
    notices += estimate_notices({"days": done}, gas.source.estimates)
    notices += doubts_of(gas, done.values, offset)
    aq_kwh, mdq_kwh = _exact(math.fsum(done.values)), _exact(done.values.max())
    return GasYear(aq_kwh, mdq_kwh, done.months, first_day, done.values, tuple(notices))


def _with_band_warning(notice: Notice) -> Notice:
    if notice.code != "part_year":
        return notice
    return notice._replace(text=f"{notice.text} A full year's use may fall in another band.")


def _exact(kwh: float) -> Decimal:
    """The decimal figure that the file meant, free of binary rounding."""
    return Decimal(f"{kwh:.6f}".rstrip("0").rstrip("."))
