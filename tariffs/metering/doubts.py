"""Readings that are priced as they stand, but look like a meter's fault."""

from collections.abc import Callable
from datetime import date, timedelta

import numpy as np

from tariffs.charges import Notice
from tariffs.metering.calendar import PER_DAY, local_time
from tariffs.metering.profile import Energy, GasDays, MeterYear, Profile, Source, runs_of
from tariffs.periods import when_text

_SPIKE_TIMES = 10
_FEWEST_TO_JUDGE = 20


def moment_of(meter: Profile | GasDays, index: int) -> date:
    """The gas day, or the local start of the half-hour, at a place in the meter's series."""
    if isinstance(meter, GasDays):
        return meter.first_day + timedelta(index)
    return local_time(meter.start + index, meter.zone)


def doubts_of(meter: Profile | GasDays, kwh: Energy, offset: int = 0) -> list[Notice]:
    """`kwh` is the meter's main series from `offset` on, with NaN where nothing was recorded."""

    def when(index: int) -> str:
        return when_text(moment_of(meter, offset + index))

    # Gas stops in summer, and a site that generates may import nothing for days.
    always_uses = isinstance(meter, Profile) and meter.export_kwh is None
    zeros = _zeros(kwh, when) if always_uses else []
    return _spike(kwh, when) + zeros + warnings_of(meter.source)


def warnings_of(source: Source) -> list[Notice]:
    """What was doubtful when the file was read. Only a short sum concerns the customer."""
    fuller = "If its other readings are missing, use a fuller meter file."
    return [
        Notice(code, text, True, fuller) if code == "part_of_sum" else Notice(code, "", True, text)
        for code, text in source.warnings
    ]


def has_spike(kwh: Energy) -> bool:
    """Whether the highest reading is many times the 99th percentile of those above zero."""
    used = np.count_nonzero(kwh > 0)
    if used <= _FEWEST_TO_JUDGE:
        return False
    # Counting is far quicker than sorting.
    high = np.count_nonzero(kwh >= np.fmax.reduce(kwh) / _SPIKE_TIMES)
    return bool(high < used - int((used - 1) * 0.99))


def _spike(kwh: Energy, when: Callable[[int], str]) -> list[Notice]:
    if not has_spike(kwh):
        return []
    text = (
        f"The peak on {when(int(np.nanargmax(kwh)))} is over {_SPIKE_TIMES} times the site's usual "
        "highs."
    )
    remedy = "If it is a fault, empty that cell of the meter file to have it estimated."
    return [Notice("suspect_peak", text, True, remedy)]


def _zeros(kwh: Energy, when: Callable[[int], str]) -> list[Notice]:
    if np.count_nonzero(zero := kwh == 0) < PER_DAY:
        return []
    edges = runs_of(zero)
    if not len(idle := edges[np.diff(edges).ravel() >= PER_DAY]):
        return []
    first = when(int(idle[0, 0]))
    text = f"The readings are zero for a day or more from {first}, and count as no use."
    remedy = "If they stand for missing readings, empty those cells to have them estimated."
    return [Notice("zero_readings", text, remedy=remedy)]


def trade_notices(year: MeterYear) -> list[Notice]:
    """Trades come in bursts with nothing between, and a file may list only those that were made."""
    remedy = "If nothing was traded in a missing period, give it 0 in the file."
    return [
        notice._replace(remedy=remedy, warning=True) if notice.code == "estimated_data" else notice
        for notice in year.notices
        if notice.code not in ("suspect_peak", "zero_readings")
    ]
