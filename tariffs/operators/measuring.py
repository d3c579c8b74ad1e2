"""Sums over half-hourly readings, and their passage from floats to decimals."""

from decimal import Decimal
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from tariffs.errors import InputError
from tariffs.metering.calendar import HALF_HOUR_S, PER_WEEK, Calendar, Indices
from tariffs.metering.profile import Energy, Profile
from tariffs.operators.hours import Slots
from tariffs.operators.results import Load


def measured(kilo: float, exponent: int = 0) -> Decimal:
    """A sum of readings times 10^exponent. Six places keep every metered digit and no noise."""
    return Decimal(round(kilo * 1e6)).scaleb(exponent - 6)


@lru_cache(maxsize=256)
def month_masks(calendar: Calendar, slots: Slots) -> NDArray[np.float64]:
    """For each month of the calendar, a 1 for each half-hour of the week that `slots` holds."""
    weeks = b"".join(
        slots[month.number - 1].to_bytes(PER_WEEK // 8, "little") for month in calendar.days.months
    )
    bits = np.unpackbits(np.frombuffer(weeks, np.uint8), bitorder="little")
    return bits.reshape(-1, PER_WEEK).astype(np.float64)


@lru_cache(maxsize=64)
def month_slots(calendar: Calendar) -> Indices:
    """Each half-hour's place in a flattened month × week table."""
    return calendar.month_index * PER_WEEK + calendar.week_slot


def monthly_kwh(calendar: Calendar, kwh: Energy, slots: Slots) -> list[float]:
    """The energy within some hours, for each month of the calendar."""
    masks = month_masks(calendar, slots)
    by_slot = np.bincount(month_slots(calendar), kwh, masks.size).reshape(masks.shape)
    sums: list[float] = (by_slot * masks).sum(axis=1).tolist()
    return sums


def energy_above(kwh: Energy, limit_kw: float) -> float:
    """The sum over half-hours of the energy above a limit."""
    return float(np.maximum(kwh - limit_kw / 2, 0).sum())


def half_hourly_load(calendar: Calendar, kwh: Energy, unit: str, per_kw: float) -> Load:
    return Load(calendar.start * HALF_HOUR_S, HALF_HOUR_S, calendar.zone, kwh, 2 * per_kw, unit)


def shows_peaks(meter: Profile) -> bool:
    """Daily readings say nothing of the highest half-hour."""
    return meter.interval_minutes <= 60


def require_import(meter: Profile) -> None:
    if meter.import_kwh is None:
        raise InputError(
            f"“{meter.file_name}” holds only exported energy, and this site is charged on what it "
            "uses. Choose a file with its consumption.",
            "meter_file",
        )
