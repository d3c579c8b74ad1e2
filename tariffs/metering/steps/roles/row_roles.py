"""Giving each row a role: readings, a total, or text. What fits none is refused later, by row."""

import re
from dataclasses import replace

import numpy as np

from tariffs.errors import InputError
from tariffs.files.grid import cell_text
from tariffs.metering.profile import Mask
from tariffs.metering.steps.job import refuse_rows
from tariffs.metering.steps.roles.time_columns import NONE, days_of, period_in
from tariffs.metering.steps.sheets.splitting import SHEET_ROWS
from tariffs.metering.steps.tables.table import Aside, Role, Table
from tariffs.metering.steps.words import headings, titles
from tariffs.metering.steps.words.dates import is_date, read_time
from tariffs.metering.steps.words.figures import holds_numbers
from tariffs.metering.steps.words.units import unit_in

_LONGEST_FOOTER, _NARROW = 15, 20
_FIGURE = re.compile(r"[-+]?[\d., ]*\d")
_TOTAL_LABEL = re.compile(r"(\S+ )?(sub|grand)? ?totals?:?")
_THOUSANDS = re.compile(r",[1-9]\d{0,2},\d{3}[.,]")


def with_rows_sorted(table: Table) -> Table:
    """The table with only its rows of readings; the others become its asides."""
    dated = (days_of(table.when.days) != NONE).any(axis=0)[table.when.days.codes]
    timed = _timed(table)
    totals = _labelled_total(table)
    last = int(np.flatnonzero(dated if timed is None else timed).max(initial=-1))
    are_digits = sum(map(str.isdecimal, some := table.sample(table.when.dates))) * 2 > len(some)
    kept, asides = np.ones(len(dated), dtype=bool), list(table.asides)
    for index in np.flatnonzero(~(dated if timed is None else dated & timed) | totals).tolist():
        row = table.sheet.texts(table.cells[index])
        if titles.is_meter_number(name := row[table.when.dates]) and not are_digits:
            # A pivot table puts a meter's number and its sums above its days.
            row = [cell if cell == name else "" for cell in row]
        if fate := "total" if totals[index] else _fate(table, row, index - last):
            kept[index] = False
            asides += [Aside(int(table.numbers[index]), fate, row)] if any(row) else []
    if not (kept & dated).any():
        raise InputError("No row has a date and a reading. Use another file.", "meter_file")
    table = replace(table.keep(kept), asides=tuple(asides), rows_in_file=int(kept.sum()))
    _check_width(table)
    return table


def _timed(table: Table) -> Mask | None:
    """The rows with a time of day or a period, where those have a column of their own."""
    when = table.when
    if when.periods is not None:
        return np.asarray(table.coded(when.periods).spelt_out(period_in) != NONE)
    if when.times is not None:
        return when.clock.spelt_out(lambda text: read_time(text) is not None)
    return None


def _labelled_total(table: Table) -> Mask:
    """Rows with `Total` where the others name a meter or a register, or as a rare remark."""
    totals = np.zeros(len(table.cells), dtype=bool)
    skipped = {*table.when[:3], *(index for column in table.columns for index in column.indices)}
    names = (headings.names_a_supply_point, headings.names_a_place, headings.names_a_meter)
    for index, heading in enumerate(table.headings if not table.standard else ()):
        if index in skipped or not (texts := table.sample(index)):
            continue
        is_named = any(it(heading) for it in (*names, headings.names_a_register))
        if is_named or not (holds_numbers(texts) or is_date(texts[0])):
            marked = table.coded(index).spelt_out(_is_total_label)
            most = 0.2 if not is_named else 1 if holds_numbers(texts) else 0.6
            totals |= marked & (marked.mean() <= most)
    return totals


def _is_total_label(text: str) -> bool:
    says_more = headings.direction_in(text) or headings.says(text, "(re)?active")
    return not says_more and _TOTAL_LABEL.fullmatch(text.casefold()) is not None


def _fate(table: Table, row: list[str], after_last: int) -> str | None:
    """Of a row without a whole stamp. None if it may hold readings."""
    when = table.when
    stamp = [n for n in (when.dates, when.times, when.periods) if n is not None]
    line = " ".join(filter(None, row))
    if row[: len(table.headings)] == table.headings or titles.count_in(line) is not None:
        return "text"
    figures = [cell for n, cell in enumerate(row) if n not in stamp and _FIGURE.fullmatch(cell)]
    is_stamped = any(re.search(r"\d", row[n]) for n in stamp)
    if figures and any(map(headings.is_summary, row)):
        return "total"
    if not figures or (not is_stamped and (titles.meter_in(line) or titles.multiplier_of([line]))):
        return "text"
    return "total" if 0 < after_last <= _LONGEST_FOOTER and not is_stamped else None


def check_sections(table: Table) -> None:
    """Refuse a second table below the first, whose headings say something else of its figures."""
    why = "Readings of another unit or direction begin here. Give them a column of their own."
    above = [one.line for one in table.asides if one.number < table.numbers[0]]
    labelled = {text for one in table.labels if one.role == Role.CHANNEL for text in one.said.texts}
    for aside in table.asides:
        is_between = table.numbers[0] < aside.number < table.numbers[-1]
        if (
            aside.fate == "text"
            and is_between
            and not {aside.line, titles.channel_of([aside.line])} & labelled - {""}
        ):
            is_heading = sum(map(bool, aside.cells)) * 2 > len(table.headings)
            pairs = zip(aside.cells, table.headings, strict=False) if is_heading else ()
            unit, said = titles.unit_of([aside.line]), " ".join([*above, *table.headings])
            differs = any(_says_otherwise(cell, heading) for cell, heading in pairs) or (
                not is_heading and unit is not None and unit.name.casefold() not in said.casefold()
            )
            refuse_rows(differs, np.array([aside.number]), why)


def _says_otherwise(cell: str, heading: str) -> bool:
    if not (unit_in(heading) or headings.direction_in(heading)):
        return False
    return unit_in(cell) not in (None, unit_in(heading)) or headings.direction_in(cell) not in (
        None,
        headings.direction_in(heading) or "import",
    )


def _check_width(table: Table) -> None:
    """An unquoted `1,234` spills into the next cell, and would be read as 1."""
    width, delimiter = len(table.headings), table.sheet.delimiter
    if not delimiter or table.cells.shape[1] <= width or table.standard.startswith("EIEP"):
        return
    beyond = table.cells[:, width:]
    spills: Mask = np.asarray(beyond.filled().any(axis=1))
    for index in np.flatnonzero(spills):
        spills[index] = any(map(cell_text, beyond[index].flat()))
    widths = table.sheet.widths[table.numbers % SHEET_ROWS - 1]
    if delimiter == "," and width <= _NARROW and widths.min() == width:
        # It may only push an empty last cell out.
        for index in np.flatnonzero(widths > width):
            spills[index] |= (
                _THOUSANDS.search(",".join(table.sheet.texts(table.cells[index]))) is not None
            )
    why = "It has more cells than there are headings. Check for a stray comma in it."
    refuse_rows(spills, table.numbers, why)
