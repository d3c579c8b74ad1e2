"""Revised readings laid over the original ones, for the days that were charged."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from tariffs.display import listed
from tariffs.errors import InputError
from tariffs.metering.calendar import midnight
from tariffs.metering.profile import Energy, GasDays, MeterData, Profile
from tariffs.metering.year import cut, gas_year, priced_year
from tariffs.operators.sites import Site
from tariffs.periods import ONE_DAY, Month, Span


class Charged(NamedTuple):
    """The `days` that a bill took from its meter data, and the months of them that it priced."""

    days: Span
    months: tuple[Month, ...]


def charged(meter: MeterData, site: Site, zone: str, connected: Span) -> Charged:
    if isinstance(meter, GasDays):
        gas = gas_year(meter, site)
        return Charged(gas.days, gas.months)
    if not isinstance(meter, Profile):
        raise InputError("Only readings can be revised, not bills. Quote again.", "meter_file")
    year = priced_year(meter, zone, site, connected)
    return Charged(year.calendar.days, year.months)


def overlaid(
    original: MeterData, revised: MeterData, days: Span, zone: str
) -> tuple[MeterData, list[str]]:
    """A revised file may hold only what was corrected. Returns the readings, and notes on them."""
    merged: MeterData
    if isinstance(original, GasDays) and isinstance(revised, GasDays):
        old, new = (
            [_window(m.daily_kwh, (days.first - m.first_day).days, days.days)]
            for m in (original, revised)
        )
        unit, held = "days", _known(revised.daily_kwh)
        merged = replace(revised, first_day=days.first, daily_kwh=_over(old[0], new[0]))
    elif isinstance(original, Profile) and isinstance(revised, Profile):
        start, meters = midnight(days.first, zone), (original, revised)
        length = midnight(days.last + ONE_DAY, zone) - start
        old, new = (
            [_window(series, start - m.start, length) for series in (m.import_kwh, m.export_kwh)]
            for m in (original, revised)
        )
        unit, held = "half-hourly readings", _known(revised.import_kwh) + _known(revised.export_kwh)
        imports, exports = (kwh if _known(kwh) else None for kwh in map(_over, old, new))
        lagging, leading = (
            kvarh if _known(kvarh) else None
            for name in ("import_kvarh", "export_kvarh")
            for both in [[_window(getattr(m, name), start - m.start, length) for m in meters]]
            for kvarh in [_over(*both)]
        )
        merged = replace(revised, start=start, import_kwh=imports, export_kwh=exports)
        merged = replace(merged, import_kvarh=lagging, export_kvarh=leading)
        if _kept(old, new):
            minutes = max(original.interval_minutes, revised.interval_minutes)
            merged = replace(merged, interval_minutes=minutes)
    else:
        raise InputError("One meter file holds gas, the other electricity. Choose another file.")
    used = sum(map(_known, new))
    if not used:
        raise InputError(
            f"“{revised.file_name}” has no reading from {days}, the days that were charged. "
            "Choose the revised file for those days.",
            "meter_file",
        )
    differing = sum(int((~np.isnan(b) & (a != b)).sum()) for a, b in zip(old, new, strict=True))
    notes = [f"“{revised.file_name}” changes or fills {differing:,} of the {unit} from {days}."]
    if _kept(old, new):
        notes.append("Where it has no reading, the original one stands.")
    if held > used:
        notes.append("Its readings outside those days are not used.")
    return merged, [" ".join(notes), *_other_meter(original, revised)]


def _window(series: Energy | None, offset: int, length: int) -> Energy:
    return np.full(length, np.nan) if series is None else cut(series, offset, length)


def _over(old: Energy, new: Energy) -> Energy:
    return np.where(np.isnan(new), old, new)


def _known(series: Energy | None) -> int:
    return 0 if series is None else int((~np.isnan(series)).sum())


def _kept(old: list[Energy], new: list[Energy]) -> bool:
    return any((np.isnan(b) & ~np.isnan(a)).any() for a, b in zip(old, new, strict=True))


def _other_meter(original: MeterData, revised: MeterData) -> list[str]:
    old, new = original.source.meters, revised.source.meters
    if not old or not new or set(old) == set(new):
        return []
    return [f"Check the file: it is for meter {listed([*new])}, not {listed([*old])}."]
