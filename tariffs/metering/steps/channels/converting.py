"""From a table's cells to channels in kWh. Every layout comes through here with its own times."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from decimal import Decimal

import numpy as np

from tariffs.display import counted, number, shortened
from tariffs.errors import InputError
from tariffs.metering import options
from tariffs.metering.calendar import Indices
from tariffs.metering.profile import Energy
from tariffs.metering.questions import MeterQuestion
from tariffs.metering.steps.channels.channel import Channel, Counts, Label
from tariffs.metering.steps.channels.column_choice import choose_columns, names_of
from tariffs.metering.steps.channels.cross_checks import check_count, check_totals
from tariffs.metering.steps.channels.dials import rises_between, what_it_counts
from tariffs.metering.steps.channels.numbers import error_codes, read_numbers
from tariffs.metering.steps.channels.quality import apply_flags
from tariffs.metering.steps.channels.row_groups import Series, find_series, with_unknowns_settled
from tariffs.metering.steps.job import Job, refuse_rows
from tariffs.metering.steps.roles.column_roles import column_title
from tariffs.metering.steps.sheets.splitting import row_of
from tariffs.metering.steps.tables.table import Column, Role, Table
from tariffs.metering.steps.words import headings, titles
from tariffs.metering.steps.words.figures import NOT_A_NUMBER
from tariffs.metering.steps.words.units import DIVIDED, UNITS, Unit, factor_in

# For a column and some of its rows: when each cell's reading starts, and the minutes that it lasts.
Times = Callable[[Column, Indices], tuple[Indices, Indices | int]]
NO_USE_ON_BILLS = (
    "The bills give no energy used. Add a column headed kWh, with each bill's whole use."
)


def read_channels(
    table: Table, stamps: Indices, times: Times, job: Job, counts: Counts | None = None
) -> list[Channel]:
    """A channel for each chosen column and series, blanks included.

    `stamps` are equal for rows of the same time. `counts` is given where the layout settles it.
    """
    table = with_unknowns_settled(table, stamps, job)
    series = sorted(find_series(table, job), key=lambda s: headings.is_reactive(s.channel))
    channels: list[Channel] = []
    unit = None
    for column in choose_columns(list(table.columns), job):
        cells = table.cells[:, column.indices + column.extra]
        written = read_numbers(cells, table.sheet.delimiter, job)
        if column.opening is not None:
            opening = read_numbers(table.cells[:, [column.opening]], table.sheet.delimiter, job)
            written = rises_between(opening, written, table.numbers)
        numbers = written.copy()
        estimated = apply_flags(table, column, numbers, job)
        for one in series:
            label = _label(one, column, job)
            unit = unit if channels else one.unit or column.unit or _given_unit(job)
            if label.reactive and (unit is None or job.use == "remainder"):
                continue
            own = slice(None) if len(one.members) == len(stamps) else one.members
            starts, minutes = times(column, one.members)
            unit = _unit(table, one, column, unit if label.reactive else None, job)
            values = _sound(table, column, one, numbers[own], label, job)
            channel = Channel(
                label,
                starts.ravel(),
                np.broadcast_to(minutes, values.size).copy(),
                values.ravel(),
                np.repeat(table.numbers[own], values.shape[1]),
                estimated[own].ravel(),
            )
            # Reactive readings are running totals where the active ones are.
            known = channels[0].counts if label.reactive and channels else counts
            channel = _in_kwh(channel, one, column, unit, known, job)
            if not (channels or label.reactive) and channel.counts == "usage":
                check_totals(
                    table, column, written, [each.members for each in series], channel, job
                )
            channels += _by_sign(channel, job)
        job.account.columns[column_title(table, column)] = Role.READING
    check_count(table, job)
    return channels


def _label(series: Series, column: Column, job: Job) -> Label:
    reactive = headings.is_reactive(column.name) or headings.is_reactive(series.channel)
    ways = (series.direction, column.direction)
    direction = next(filter(None, ways[::-1] if headings.is_reactive(column.name) else ways), None)
    job.says_direction &= reactive or direction is not None
    names = series.names + names_of(column)
    return Label(*series[:3], direction or "import", reactive, column.name, names)


def _unit(table: Table, series: Series, column: Column, beside: Unit | None, job: Job) -> Unit:
    """The unit that the file names, else the one given. It is never guessed.

    Reactive energy without one is in the unit of the energy `beside` it.
    """
    stated = series.unit or column.unit
    # A column of units may be about the meter's dial, or about another column of figures.
    is_for_another = any(not other.unit for other in table.columns) or (
        stated is not None and stated.measures == "volume"
    )
    if column.unit and (column.unit.reactive or is_for_another):
        stated = column.unit
    if beside:
        return stated or beside
    given = _given_unit(job)
    unit = stated or given or titles.unit_of(table.titles)
    if unit is None or unit.measures == "other" or unit.reactive:
        question = "The file does not name the unit of its readings. Which is it?"
        choices = {name: options.UNITS[name] for name in options.USUAL_UNITS[job.fuel]}
        raise MeterQuestion(question, "meter_unit", choices)
    if given and given != unit:
        job.notes.append(f"The file gives its unit as {unit.name}, so {given.name} is not used.")
    if unit.measures == "power":
        job.expect("electricity", f"readings in {unit.name}")
    elif headings.names_gas(unit.name):
        job.expect("gas", f"readings in {options.UNITS[unit.name]}")
    return unit


def _given_unit(job: Job) -> Unit | None:
    return UNITS.get(job.options.meter_unit or "")


def _sound(
    table: Table, column: Column, series: Series, values: Energy, label: Label, job: Job
) -> Energy:
    """The values without a meter's error codes. Text among them is refused by row."""
    indices, wrong = column.indices + column.extra, values == NOT_A_NUMBER

    def why(at: int) -> str:
        row, index = series.members[at // len(indices)], indices[at % len(indices)]
        return (
            f"“{shortened(table.text(row, index), 30)}” under "
            f"“{shortened(table.name(index), 40)}” is not a number. Correct it, or empty the cell "
            "to have it estimated."
        )

    rows = table.numbers[series.members]
    if wrong.any():
        refuse_rows(wrong.ravel() & (not label.reactive), np.repeat(rows, len(indices)), why)
        values = np.where(wrong, np.nan, values)
    for code in error_codes(values):
        marked = values == code
        first = row_of(rows[marked.any(axis=1)][0])
        text = (
            f"The figure {code:.12g} looks like a meter's error code, and is taken as missing in "
            f"{counted(int(marked.sum()), 'reading')}, first in row {first}."
        )
        job.warnings += [] if label.reactive else [("error_code", text)]
        values = np.where(marked, np.nan, values)
    if not label.reactive and (values < 0).any():
        return _negatives_settled(table, indices, rows, values, label, job)
    return values


def _negatives_settled(
    table: Table, indices: tuple[int, ...], rows: Indices, values: Energy, label: Label, job: Job
) -> Energy:
    """They are export in net readings, and in a column of export that has no others."""
    negative, has_positive = values < 0, (values > 0).any()
    given = job.options.meter_direction
    if given == "net" or (label.direction == "export" and not has_positive):
        return values
    is_net = headings.says(label.column, "net") or (has_positive and negative.sum() > 1)
    if is_net and job.fuel == "electricity" and job.use != "remainder" and not job.are_bills:
        first = row_of(rows[negative.any(axis=1)][0])
        has = f"has {counted(int(negative.sum()), 'negative reading')}, first in row {first}"
        if given:
            job.warnings.append(("negatives", f"The meter file {has}, taken as missing."))
            return np.where(negative, np.nan, values)
        other_way = "import" if label.direction == "export" else "export"
        raise MeterQuestion(
            f"The file {has}. Are they {other_way}?",
            "meter_direction",
            {"net": f"Yes, they are {other_way}", label.direction: "No: take them as missing"},
        )
    refuse_rows(
        negative.ravel(),
        np.repeat(rows, len(indices)),
        lambda at: (
            f"The reading {values.flat[at]:.12g} under "
            f"“{shortened(table.name(indices[at % len(indices)]), 40)}” is negative. Correct it, "
            "or give export as positive figures in a column headed Export."
        ),
    )
    return values


def _in_kwh(
    channel: Channel, series: Series, column: Column, unit: Unit, counts: Counts | None, job: Job
) -> Channel:
    heading = f"{channel.label.column} {series.channel}"
    if unit.measures == "power" and job.are_bills:
        raise InputError(NO_USE_ON_BILLS, "meter_file")
    if unit.measures == "power" or column.opening is not None:
        counts = "usage"
    counts = counts or what_it_counts(channel, heading, unit, job)
    is_dial = counts != "usage" or column.opening is not None
    if DIVIDED.search(heading):
        text = f"The heading “{shortened(heading.strip())}” could mean a larger or a smaller unit."
        raise InputError(f"{text} Convert that column to kWh, and head it so.", "meter_file")
    multiplier = series.multiplier if series.multiplier != 1 else factor_in(heading)
    given = _given_unit(job)
    # To answer MWh of a column in '000 kWh is to say that the factor applies.
    is_answered = given and (given.measures, given.size) == (unit.measures, unit.size * multiplier)
    scale, text = unit.size * _multiplier(multiplier, bool(is_dial or is_answered), job), unit.name
    if unit.measures == "volume":
        text = options.UNITS[unit.name]
        if (factor := job.options.meter_kwh_per_m3) is None:
            question = f"The readings are in {text}. How many kWh is one m³? The gas bill gives it."
            raise MeterQuestion(question, "meter_kwh_per_m3", {})
        scale *= float(factor)
        text += f", at {factor:f} kWh {'each' if unit.size == 1 else 'for each m³'}"
    job.units += [] if channel.label.reactive else [text]
    kwh = channel.kwh * scale
    if unit.measures == "power" and len(kwh):
        kwh, scale = kwh * channel.minutes / 60, scale * channel.minutes[0] / 60
    return replace(channel, kwh=kwh, counts=counts, scale=scale)


def _multiplier(stated: float, applies: bool, job: Job) -> float:
    """A dial always needs its multiplier. Amounts used often have it in them already."""
    if stated == 1:
        return 1
    times = number(Decimal(stated), 6)
    if not (answer := job.options.meter_multiplier or ("apply" if applies else "")):
        question = f"The file gives a multiplier of {times}. Is it in the readings already?"
        raise MeterQuestion(question, "meter_multiplier", options.MULTIPLIERS)
    job.notes.append(f"The readings are {'not ' * (answer != 'apply')}multiplied by {times}.")
    return stated if answer == "apply" else 1


def _by_sign(channel: Channel, job: Job) -> Iterator[Channel]:
    """Negative readings flow the other way."""
    label, kwh = channel.label, channel.kwh
    if not (kwh < 0).any():
        yield channel
    elif label.direction == "export" and not (kwh > 0).any():
        yield replace(channel, kwh=np.abs(kwh))
    else:
        other = label._replace(direction="import" if label.direction == "export" else "export")
        if not label.reactive:
            job.notes.append(f"The readings are net: negative ones are {other.direction}.")
        yield replace(channel, kwh=np.maximum(kwh, 0))
        yield replace(channel, label=other, kwh=np.maximum(0 - kwh, 0))
