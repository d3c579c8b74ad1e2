"""Meter data as it was read, and the year of it that is priced."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from tariffs.charges import Notice
from tariffs.metering.calendar import Calendar
from tariffs.periods import Month

Energy = NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class Profile:
    """One meter's energy in each half-hour from `start` (half-hours since 1970 UTC).

    NaN marks a gap. Readings longer than half an hour are spread evenly, and `interval_minutes`
    keeps their true length. A direction that the file does not have is None.
    """

    file_name: str
    zone: str
    start: int
    import_kwh: Energy | None
    export_kwh: Energy | None = None
    interval_minutes: int = 30


@dataclass(frozen=True, eq=False)
class MeterYear:
    """Up to twelve whole months without gaps, one value for each half-hour of `calendar`.

    Only `months` are priced; any other month of the calendar holds zeros, as does a direction
    that the file does not have.
    """

    calendar: Calendar
    months: tuple[Month, ...]
    import_kwh: Energy
    export_kwh: Energy
    notices: tuple[Notice, ...] = ()
