"""How a meter file was read: the facts that let a user check it against the customer's bill."""

import math
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from tariffs.charges import Notice
from tariffs.errors import InputError
from tariffs.metering.doubts import doubts_of, moment_of, warnings_of
from tariffs.metering.options import MeterOptions
from tariffs.metering.profile import (
    DAILY,
    BilledUse,
    BillsFile,
    Energy,
    GasDays,
    MeterData,
    Profile,
    Source,
    exact_kwh,
    runs_of,
)
from tariffs.metering.year import gas_year, priced_year, touched_days
from tariffs.periods import Month, Span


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
    """`flows` are by direction and cover the whole file; `months` are those that are priced.

    `reactive_kvarh` has the total of each direction that was recorded.
    """

    file_name: str
    is_gas: bool
    source: Source
    days: Span
    interval_minutes: int
    flows: dict[str, Flow]
    months: tuple[Month, ...]
    priced_kwh: Decimal
    notices: tuple[Notice, ...]
    reactive_kvarh: dict[str, Decimal] = field(default_factory=dict)
    bills: tuple[BilledUse, ...] = ()


def report_of(meter: MeterData, options: MeterOptions | None = None) -> MeterReport:
    """`options` choose the year. A file too short to price is still described."""
    flows, source = flows_of(meter), meter.source
    if isinstance(meter, BillsFile):
        notices, none = tuple(warnings_of(source)), Decimal(0)
        when = meter.days, meter.days.days * DAILY // len(meter.bills)
        return MeterReport(
            meter.file_name, False, source, *when, flows, (), none, notices, bills=meter.bills
        )
    months: tuple[Month, ...] = ()
    try:
        months, kwh, notices = _priced(meter, options or MeterOptions())
    except InputError as error:
        kwh, notices = np.zeros(0), (Notice("not_priced", error.plain, warning=True),)
    days, minutes = days_of(meter), DAILY if isinstance(meter, GasDays) else meter.interval_minutes
    # The priced year names its own; these may lie outside it.
    said = {notice.code for notice in notices}
    doubts = doubts_of(meter, next(iter(series_of(meter).values())))
    notices = (*notices, *(doubt for doubt in doubts if doubt.code not in said))
    is_gas, priced = isinstance(meter, GasDays), (months, _sum(kwh), notices)
    return MeterReport(
        meter.file_name, is_gas, source, days, minutes, flows, *priced, _reactive_totals(meter)
    )


def flows_of(meter: MeterData) -> dict[str, Flow]:
    if isinstance(meter, BillsFile):
        return {"import": Flow(sum((bill.kwh for bill in meter.bills), Decimal(0)), None, None, ())}
    return {name: _flow(meter, kwh) for name, kwh in series_of(meter).items()}


def series_of(meter: Profile | GasDays) -> dict[str, Energy]:
    """The directions that the file has, import first."""
    if isinstance(meter, GasDays):
        return {"import": meter.daily_kwh}
    both = {"import": meter.import_kwh, "export": meter.export_kwh}
    return {name: kwh for name, kwh in both.items() if kwh is not None}


def days_of(meter: MeterData) -> Span:
    return touched_days(meter) if isinstance(meter, Profile) else meter.days


def _reactive_totals(meter: Profile | GasDays) -> dict[str, Decimal]:
    if isinstance(meter, GasDays):
        return {}
    both = {"import": meter.import_kvarh, "export": meter.export_kvarh}
    return {name: _sum(kvarh) for name, kvarh in both.items() if kvarh is not None}


def _priced(
    meter: Profile | GasDays, options: MeterOptions
) -> tuple[tuple[Month, ...], Energy, tuple[Notice, ...]]:
    if isinstance(meter, GasDays):
        gas = gas_year(meter, options)
        return gas.months, gas.daily_kwh, gas.notices
    year = priced_year(meter, meter.zone, options)
    kwh = year.export_kwh if meter.import_kwh is None else year.import_kwh
    return year.months, kwh, year.notices + year.reactive_notices


def _flow(meter: Profile | GasDays, kwh: Energy) -> Flow:
    # Before a direction's first reading and after its last, nothing is missing: it is not metered.
    runs = [(int(a), int(b)) for a, b in runs_of(np.isnan(kwh)) if a > 0 and b < len(kwh)]
    gaps = tuple(Gap(moment_of(meter, first), end - first) for first, end in runs)
    if isinstance(meter, Profile) and meter.interval_minutes >= DAILY:
        return Flow(_sum(kwh), None, None, gaps)
    highest = int(np.nanargmax(kwh))
    peak = _sum(kwh[highest : highest + 1]) * (1 if isinstance(meter, GasDays) else 2)
    return Flow(_sum(kwh), peak, moment_of(meter, highest), gaps)


def _sum(kwh: Energy) -> Decimal:
    return exact_kwh(math.fsum(kwh[~np.isnan(kwh)].tolist()))
