"""Finding the row of headings among a sheet's titles."""

from tariffs.metering.steps.sheets.splitting import Sheet
from tariffs.metering.steps.tables.table import Table, table_from
from tariffs.metering.steps.words.dates import is_date
from tariffs.metering.steps.words.headings import direction_in, is_reactive, names_a_time, subject
from tariffs.metering.steps.words.titles import is_meter_number
from tariffs.metering.steps.words.units import unit_in

_NARROW, _FEWEST_DATED = 20, 4


def find_table(sheet: Sheet) -> Table | None:
    """The table under the likeliest row of headings; None if the sheet has no dated rows."""
    top = [row for _, row in sheet.top]
    dated = [any(map(is_date, row[:_NARROW])) for row in top]
    scores = {
        at: score
        for at in range(len(top) - 1)
        if not (dated[at] or _is_subtotal(top[at])) and (score := _heading_score(top, dated, at))
    }
    first = next((at for at in range(len(top)) if all(dated[at : at + _FEWEST_DATED])), None)
    best = max(scores, key=lambda at: scores[at], default=None)
    if best is None or (
        first is not None and first + _FEWEST_DATED <= best and not scores[best][0]
    ):
        if first is None or (width := max(map(_width, top[first:]))) < 2:
            return None
        return table_from(sheet, sheet.top[first][0], [""] * width, first)
    joined = _with_row_above(top[best], top[best - 1]) if best else None
    names = joined or top[best]
    names = names[: _width(names)] if sheet.delimiter else names
    return table_from(sheet, sheet.top[best][0] + 1, names, best - bool(joined))


def _heading_score(top: list[list[str]], dated: list[bool], at: int) -> tuple[bool, int] | None:
    # A line such as a meter's number may stand between the headings and the first reading.
    is_apart = dated[at + 1 : at + 3] == [False, True] and not names_a_time(" ".join(top[at + 1]))
    is_shorter = sum(map(bool, top[at + 1])) < sum(map(bool, top[at]))
    below_at = at + 1 + (is_apart and (is_shorter or _is_subtotal(top[at + 1])))
    row, below = top[at], top[below_at]
    if at and dated[below_at] and _is_row_of_units(row, top[at - 1]):
        return True, _width(below)
    named = (n for n, cell in enumerate(row[: len(below)]) if names_a_time(cell))
    is_over_dates = any(is_date(below[n], numbers_too=True) for n in named)
    if not (is_over_dates or dated[below_at]) or sum(map(bool, below)) < 2 - is_over_dates:
        return None
    filled = sum(map(bool, row))
    corner_is_empty = dated[below_at] and not row[0] and _width(row) == _width(below)
    return (is_over_dates, filled) if filled >= 2 or corner_is_empty else None


def _is_subtotal(row: list[str]) -> bool:
    """A pivot table puts a meter's number and its sums above its days."""
    return (
        is_meter_number(row[0])
        and not any(map(str.isalpha, "".join(row[1:])))
        and not (":" in "".join(row) or row[1:3] == ["1", "2"])
    )


def _with_row_above(row: list[str], upper: list[str]) -> list[str] | None:
    """Headings that take two rows, as one."""
    if _is_row_of_units(row, upper):
        row = row + [""] * (len(upper) - len(row))
        return [" ".join([*upper[n : n + 1], unit]).strip() for n, unit in enumerate(row)]
    if not _is_row_of_directions(upper, row):
        return None
    # A heading merged over several columns is in the first of them.
    spans = upper + [""] * len(row)
    for n in range(1, len(spans)):
        spans[n] = spans[n] or spans[n - 1]
    pairs = zip(spans, row, strict=False)
    return [f"{way} {heading}".strip() if unit_in(heading) else heading for way, heading in pairs]


def _is_row_of_units(row: list[str], upper: list[str]) -> bool:
    """Whether a row such as `,kWh,kWh` completes the headings above it."""
    units = [cell for cell in row if len(cell) <= 7 and unit_in(cell)]
    rest = [cell for cell in row if cell and cell not in units and not set(cell) & set("/:-£€$%")]
    return bool(units) and not rest and sum(map(bool, upper)) >= 2 and names_a_time(" ".join(upper))


def _is_row_of_directions(upper: list[str], row: list[str]) -> bool:
    """Whether a row such as `,Import,Export` stands over the units of a few columns."""
    said = [(cell, under) for cell, under in zip(upper, row, strict=False) if cell]
    ways = (
        (direction_in(cell) or is_reactive(cell)) and not subject(cell) and unit_in(under)
        for cell, under in said
    )
    return bool(said) and _width(row) <= _NARROW and all(ways)


def _width(row: list[str]) -> int:
    return max((n + 1 for n, cell in enumerate(row) if cell), default=0)
