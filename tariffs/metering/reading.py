"""Reading a meter file of any layout."""

from dataclasses import replace
from datetime import timedelta
from pathlib import Path

import numpy as np

from tariffs.display import shortened
from tariffs.errors import InputError
from tariffs.files.grid import Grid, read_grids
from tariffs.metering.layouts import bills, day_rows, eiep, hdf, reading_rows, trading_periods
from tariffs.metering.options import ALL, DIRECTIONS, Fuel, MeterOptions, Use
from tariffs.metering.parsing.channel import Channel, Job
from tariffs.metering.parsing.clock import Clock
from tariffs.metering.parsing.dates import date_of
from tariffs.metering.parsing.meters import added_up, choose_meters, joined, meter_name
from tariffs.metering.parsing.reshaping import table_of, turn_back
from tariffs.metering.parsing.table import Table, filled_rows
from tariffs.metering.profile import (
    DAILY,
    MOST_YEARS,
    BillsFile,
    Energy,
    GasDays,
    MeterData,
    Profile,
    Source,
)
from tariffs.metering.questions import MeterQuestion
from tariffs.metering.remainder import five_series, remainder
from tariffs.metering.zones import LOCAL, site_zone_of

_PREVIEW_ROWS, _PREVIEW_COLUMNS = 20, 60
_FEWEST_ROWS_BESIDE_OTHERS = 20
# Rounding takes out binary noise, so that kW and kWh files give the very same numbers.
_PLACES = 9


def read_meter(
    path: Path, options: MeterOptions, *, zone: str, fuel: Fuel, use: Use = "demand"
) -> MeterData:
    """Read a file for a site whose operator keeps `zone` time.

    Raises MeterQuestion where the file cannot settle something, and InputError where it is wrong.
    """
    job = Job(options, site_zone_of(zone), fuel, use)
    grids = read_grids(path)
    place, shown = f"“{path.name}”", grids[:1]
    turned = False
    try:
        sheets = _sheets(grids, job)
        channels = []
        for grid, table in sheets:
            place = f"“{path.name}”" + (f", sheet “{grid.name}”" if len(grids) > 1 else "")
            shown, turned = [grid], bool(table and table.turned)
            channels += _channels(grid, table, job)
        if len(sheets) > 1:
            place = f"“{path.name}”"
        return _assembled(channels, path.name, job)
    except InputError as error:
        if isinstance(error, MeterQuestion):
            error.preview = error.preview or _preview(shown[0])
        if turned:
            turn_back(error)
        raise error.at(place) from None


def _preview(grid: Grid) -> list[list[str]]:
    rows = filled_rows(grid, _PREVIEW_ROWS)
    return [[shortened(cell) for cell in row[:_PREVIEW_COLUMNS]] for _, row in rows]


def _sheets(grids: list[Grid], job: Job) -> list[tuple[Grid, Table | None]]:
    """The sheets to read, each with its table; an EIEP file has none."""
    tables = [(grid, None if eiep.file_type(grid) else table_of(grid)) for grid in grids]
    found = [(grid, table) for grid, table in tables if table or eiep.file_type(grid)]
    if not found:
        raise InputError(
            "No readings were found. A meter file needs a row of headings, and under it rows "
            "that each have a date, such as 16/03/2004, and readings.",
            "meter_file",
        )
    answer = (job.options.meter_sheet or "").casefold()
    if named := [sheet for sheet in found if answer and sheet[0].name.strip().casefold() == answer]:
        return named[:1]
    found = [sheet for sheet in found if not sheet[0].hidden] or found
    # A cover sheet has a date or two as well.
    if long := [_headings(t) for grid, t in found if len(grid.rows) > _FEWEST_ROWS_BESIDE_OTHERS]:
        found = [(grid, table) for grid, table in found if _headings(table) in long]
    if len(found) > 1 and answer != ALL:
        choices = {grid.name: grid.name for grid, _ in found}
        choices[ALL] = "All of them, as parts of one series"
        question = "Several sheets hold readings. Which is to be priced?"
        raise MeterQuestion(question, "meter_sheet", choices, _preview(found[0][0]))
    return found


def _headings(table: Table | None) -> list[str] | None:
    return table.headings if table else None


def _channels(grid: Grid, table: Table | None, job: Job) -> list[Channel]:
    if grid.name:
        job.notes.append(f"The sheet “{grid.name}” is read.")
    if table is None:
        return eiep.read(grid, job)
    if columns := bills.date_columns(table):
        return bills.read(table, job, columns)
    if hdf.matches(table):
        return hdf.read(table, job)
    if not (blocks := day_rows.find_blocks(table)):
        return reading_rows.read(table, job)
    if trading_periods.matches(table):
        return trading_periods.read(table, job, blocks)
    return day_rows.read(table, job, blocks)


def _assembled(channels: list[Channel], file_name: str, job: Job) -> MeterData:
    channels = [one.without_blanks() for one in channels if not np.isnan(one.kwh).all()]
    if not channels:
        raise InputError("It holds no readings of energy or power. Use another file.", "meter_file")
    if job.layout == bills.LAYOUT:
        channels = choose_meters(channels, job)
        return BillsFile(file_name, bills.billed_uses(channels, job), _source(channels, 0, job))
    reactive = [one for one in channels if one.label.reactive]
    channels = [one for one in channels if not one.label.reactive]
    if job.use == "remainder":
        channels = five_series(channels, job)
    else:
        channels = joined(_directed(choose_meters(channels, job), job), job)
    start = min(int(one.starts[0]) for one in channels) // 30
    end = -(-max(int(one.starts[-1] + one.minutes[-1]) for one in channels) // 30)
    if (end - start) * 30 > (MOST_YEARS * 366 + 2) * DAILY:
        raise InputError(
            f"It spans over the limit of {MOST_YEARS} years. Cut it down.", "meter_file"
        )
    total = remainder if job.use == "remainder" else added_up
    imports, exports = (
        _finished(total(flow, start, end, job)) if flow else None
        for flow in (
            [one for one in channels if one.label.direction == way] for way in ("import", "export")
        )
    )
    interval = _interval(channels)
    source = _source(channels, interval, job)
    if job.fuel == "gas":
        if imports is None:
            raise InputError("It holds only export. Use the site's gas readings.", "meter_file")
        return _gas_days(imports, start, file_name, source, job)
    lagging, leading = (
        _finished(added_up(joined(flow, job), start, end, job)) if flow else None
        for way in ("import", "export")
        for flow in [[one for one in reactive if one.label.direction == way]]
    )
    return Profile(file_name, job.zone, start, imports, exports, interval, source, lagging, leading)


def _directed(channels: list[Channel], job: Job) -> list[Channel]:
    """Readings that name no direction are use, but a generator's may as well be its output."""
    job.says_direction |= any(one.label.direction == "export" for one in channels)
    if job.says_direction:
        return channels
    if job.options.meter_direction == "export":
        return [replace(one, label=one.label._replace(direction="export")) for one in channels]
    if job.use == "generator" and not job.options.meter_direction:
        question = "The file says neither import nor export. Which are its readings?"
        raise MeterQuestion(question, "meter_direction", DIRECTIONS)
    return channels


def _finished(kwh: Energy, places: int = _PLACES) -> Energy:
    if np.isnan(kwh).all():
        raise InputError(
            "Its readings never make up a whole interval for all meters at once. "
            "Choose one meter, or use a fuller file.",
            "meter_file",
        )
    rounded = np.where(kwh < 1e5, kwh.round(places), kwh.round(6))
    rounded.flags.writeable = False
    return rounded


def _interval(channels: list[Channel]) -> int:
    """The length of reading that covers most of the time, estimates aside."""
    minutes = np.concatenate(
        [one.minutes[~one.estimated | one.estimated.all()] for one in channels]
    )
    lengths, counts = np.unique(np.where(minutes > 60, DAILY, minutes), return_counts=True)
    return int(lengths[(lengths * counts).argmax()])


def _source(channels: list[Channel], interval: int, job: Job) -> Source:
    estimates = sum(
        int(np.maximum(np.rint(one.minutes / interval), 1)[spread].sum())
        for one in channels
        if interval
        for spread in [one.estimated | (one.minutes > interval * 1.5)]
    )
    return Source(
        layout=job.layout,
        unit=" and ".join(dict.fromkeys(job.units)),
        stamps=job.stamps,
        clock=job.clock,
        meters=tuple(dict.fromkeys(filter(None, (meter_name(one.label) for one in channels)))),
        readings=sum(len(one.kwh) for one in channels),
        duplicates=job.duplicates,
        estimates=estimates,
        notes=tuple(dict.fromkeys(job.notes)),
        import_assumed=not (job.says_direction or job.options.meter_direction),
        warnings=tuple(dict.fromkeys(job.warnings)),
    )


def _gas_days(kwh: Energy, start: int, file_name: str, source: Source, job: Job) -> GasDays:
    """Half-hours summed into days. A day that is partly read is a gap."""
    moments = (start + np.arange(len(kwh))) * 30
    clock = Clock(LOCAL, job.zone, moments)
    days = (moments + clock.offset(moments)) // DAILY
    lengths = np.diff(clock.midnights(np.arange(days[0], days[-1] + 2))) // 30
    whole = np.bincount(days - days[0]) == lengths
    daily = _finished(np.where(whole, np.bincount(days - days[0], kwh), np.nan), 6)
    known = np.flatnonzero(~np.isnan(daily))
    first_day = date_of(days[0]) + timedelta(int(known[0]))
    return GasDays(file_name, first_day, daily[known[0] : known[-1] + 1], source)
