"""How a meter file was read: the facts that let a user check it against the customer's bill."""

import math
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from decimal import Decimal
from typing import NamedTuple
from zoneinfo import ZoneInfo

import numpy as np

from tariffs.charges import Notice
from tariffs.errors import InputError
from tariffs.metering.calendar import HALF_HOUR_S
from tariffs.metering.options import MeterOptions
from tariffs.metering.profile import DAILY, Energy, GasDays, MeterData, Profile, Source
from tariffs.metering.year import gas_year, priced_year, touched_days
from tariffs.periods import Month, Span, day_text

_SPIKE_TIMES = 10


class Gap(NamedTuple):
    """`length` half-hours, or gas days, without a reading."""

    start: date
    length: int


@dataclass(frozen=True)
class Flow:
    """One direction's recorded energy. `peak` is in kW, or kWh for a gas day; None if unknown."""

    total_kwh: Decimal
    peak: Decimal | None
    peak_at: date | None
    gaps: tuple[Gap, ...]

    @property
    def missing(self) -> int:
        return sum(gap.length for gap in self.gaps)


@dataclass(frozen=True)
class MeterReport:
    """`flows` are by direction and cover the whole file; `months` are those that are priced."""

    file_name: str
    is_gas: bool
    source: Source
    days: Span
    interval_minutes: int
    flows: dict[str, Flow]
    months: tuple[Month, ...]
    priced_kwh: Decimal
    notices: tuple[Notice, ...]


def report_of(meter: MeterData, options: MeterOptions | None = None) -> MeterReport:
    """`options` choose the year. A file too short to price is still described."""
    is_gas = isinstance(meter, GasDays)
    flows = {name: flow_of(meter, kwh) for name, kwh in series_of(meter).items()}
    months: tuple[Month, ...] = ()
    try:
        months, kwh, notices = _priced(meter, options or MeterOptions())
    except InputError as error:
        kwh, notices = np.zeros(0), (Notice("not_priced", error.plain, warning=True),)
    days, minutes = days_of(meter), DAILY if isinstance(meter, GasDays) else meter.interval_minutes
    notices = (*notices, *_doubts(meter, next(iter(flows.values()))))
    return MeterReport(
        meter.file_name, is_gas, meter.source, days, minutes, flows, months, _sum(kwh), notices
    )


def series_of(meter: MeterData) -> dict[str, Energy]:
    """The directions that the file has, import first."""
    if isinstance(meter, GasDays):
        return {"import": meter.daily_kwh}
    both = {"import": meter.import_kwh, "export": meter.export_kwh}
    return {name: kwh for name, kwh in both.items() if kwh is not None}


def moment_of(meter: MeterData, index: int) -> date:
    """The gas day, or the local start of the half-hour, at a place in the meter's series."""
    if isinstance(meter, GasDays):
        return meter.first_day + timedelta(index)
    return datetime.fromtimestamp((meter.start + index) * HALF_HOUR_S, ZoneInfo(meter.zone))


def when_text(moment: date) -> str:
    return day_text(moment) + (f" {moment:%H:%M}" if isinstance(moment, datetime) else "")


def days_of(meter: MeterData) -> Span:
    return meter.days if isinstance(meter, GasDays) else touched_days(meter)


def _priced(
    meter: MeterData, options: MeterOptions
) -> tuple[tuple[Month, ...], Energy, tuple[Notice, ...]]:
    if isinstance(meter, GasDays):
        gas = gas_year(meter, options)
        return gas.months, gas.daily_kwh, gas.notices
    year = priced_year(meter, meter.zone, options)
    kwh = year.export_kwh if meter.import_kwh is None else year.import_kwh
    return year.months, kwh, year.notices


def flow_of(meter: MeterData, kwh: Energy) -> Flow:
    edges = np.flatnonzero(np.diff(np.isnan(kwh), prepend=False, append=False))
    # Before a direction's first reading and after its last, nothing is missing: it is not metered.
    runs = [(int(a), int(b)) for a, b in edges.reshape(-1, 2) if a > 0 and b < len(kwh)]
    gaps = tuple(Gap(moment_of(meter, first), end - first) for first, end in runs)
    if isinstance(meter, Profile) and meter.interval_minutes >= DAILY:
        return Flow(_sum(kwh), None, None, gaps)
    highest = int(np.nanargmax(kwh))
    peak = _sum(kwh[highest : highest + 1]) * (1 if isinstance(meter, GasDays) else 2)
    return Flow(_sum(kwh), peak, moment_of(meter, highest), gaps)


def _sum(kwh: Energy) -> Decimal:
    return Decimal(f"{math.fsum(kwh[~np.isnan(kwh)].tolist()):.6f}")


def _doubts(meter: MeterData, main: Flow) -> list[Notice]:
    """Readings that are priced as they stand, but look like a meter's fault."""
    name, kwh = next(iter(series_of(meter).items()))
    doubts = []
    used = kwh[kwh > 0]
    if main.peak_at and len(used) > 20 and used.max() > _SPIKE_TIMES * _high(used):
        text = (
            f"The peak on {when_text(main.peak_at)} is over {_SPIKE_TIMES} times the site's usual "
            "highs. If it is a fault, empty that cell to have it estimated."
        )
        doubts.append(Notice("suspect_peak", text, warning=True))
    if isinstance(meter, Profile) and name == "import" and meter.export_kwh is None:
        edges = np.flatnonzero(np.diff(kwh == 0, prepend=False, append=False)).reshape(-1, 2)
        if len(idle := edges[np.diff(edges).ravel() >= 48]):
            text = (
                f"The readings are zero for a day or more from "
                f"{when_text(moment_of(meter, int(idle[0, 0])))}. Zeros are priced as no use; if "
                "they stand for missing readings, empty those cells to have them estimated."
            )
            doubts.append(Notice("zero_readings", text))
    return doubts


def _high(used: Energy) -> float:
    return float(np.percentile(used, 99, method="lower"))
