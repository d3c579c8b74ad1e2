"""Headings that count through a day, such as `00:30` to `24:00` or `kWh_1` to `kWh_48`."""

import re
from dataclasses import replace
from functools import lru_cache

import numpy as np

from tariffs.errors import InputError
from tariffs.metering.profile import DAILY
from tariffs.metering.steps.tables.table import Column, Table
from tariffs.metering.steps.words.dates import is_date, read_time
from tariffs.metering.steps.words.headings import says

FEWEST_COLUMNS = 23
_CLOCK = (
    r"(\d\d?)(?:[:.h_](\d\d)(?::\d\d(?:\.\d+)?)?| (\d\d)(?= ?[ap]m|$)|(?= ?[ap]m\b))( ?[ap]m\b)?"
)
_TIME = re.compile(rf"(?<!\d){_CLOCK}(?: ?(?:-|–|to) ?\d\d?[:.]\d\d(?: ?[ap]m\b)?)?", re.IGNORECASE)
_NUMBER = re.compile(r"(?<!\d)(\d{4})(?= ?- ?\d{4})...?.?\d+|(?<![\dm])(?<!ft)(\d{1,4})(?!\d)")
_OF_THE_CHANGE = r"(dst|bst|extra)\d?|addition\w*|repeat\w*|clock|long day|autumn|fall ?back"
_PAST_THE_DAY = re.compile(r"\b2[45][:.]|(?<![\d:.])(25|49|50|9[789]|100)$")


def with_day_columns(table: Table) -> Table:
    """The table with a Column for each run of such headings; as it was if it has none."""
    if len(table.headings) < FEWEST_COLUMNS:
        return table
    if not any(table.headings):
        return replace(table, columns=(_unheaded(table),), by_day=True)
    runs = _runs(tuple(table.headings))
    taken = {index for run in runs for index in run.indices}
    columns = []
    for run in runs:
        name = f"{_above(table, run.indices[0])} {run.name}".strip()
        if not name or sum(other.name == run.name for other in runs) > 1:
            name = f"{name} from {table.name(run.indices[0])}".strip()
        columns.append(_with_extra_hour(table, run._replace(name=name), taken))
    width = max((index + 1 for column in columns for index in column.extra), default=0)
    names = table.headings + [""] * (width - len(table.headings))
    return replace(table, headings=names, columns=tuple(columns), by_day=bool(columns))


@lru_cache(maxsize=32)
def _runs(headings: tuple[str, ...]) -> list[Column]:
    runs: dict[tuple[str, bool], list[dict[int, int]]] = {}
    for index, heading in enumerate(_as_times(headings)):
        if not (found := _place(heading)):
            continue
        label, place, is_timed = found
        if (
            is_timed
            and place == DAILY
            and re.search("24:[1-5]", "".join(headings[index + 1 :][:1]))
        ):
            continue  # It begins autumn's 25th hour.
        alike = runs.setdefault((label, is_timed), [{}])
        is_whole = len(alike[-1]) % 24 == 0 if is_timed else len(alike[-1]) >= FEWEST_COLUMNS
        if is_whole and place == next(iter(alike[-1]), None):
            alike.append({})
        # A time that comes again is the repeated hour's.
        alike[-1].setdefault(place, index)
    return [
        Column(label, tuple(run.values()), tuple(run), is_timed)
        for (label, is_timed), alike in runs.items()
        for run in (alike if is_timed else map(_in_order, alike))
        if len(run) >= FEWEST_COLUMNS
    ]


def _in_order(run: dict[int, int]) -> dict[int, int]:
    """A pivot table sorts its columns as text: HH1, HH10, HH11."""
    return dict(sorted(run.items())) if run and max(run) - min(run) < len(run) else run


def _place(heading: str) -> tuple[str, int, bool] | None:
    """The heading's other words, its minutes or its number, and whether it is a time."""
    found = _TIME.search(heading)
    time = found and read_time(f"{found[1]}:{found[2] or found[3] or '00'}{found[4] or ''}")
    if found and time:
        rest = _NUMBER.sub("", heading[: found.start()] + heading[found.end() :])
        # 00:29 and 23:59 are the last minutes of their intervals.
        minute = time.minute + (time.minute % 5 == 4)
        return re.sub(r"\(\)|\[\]", "", rest).strip(" _-").casefold(), minute, True
    if not (numbers := list(_NUMBER.finditer(heading))):
        return None
    last = numbers[-1]
    rest = heading[: last.start()] + heading[last.end() :]
    return rest.strip(" _-").casefold(), int(last[1] or last[2]), False


def _as_times(headings: tuple[str, ...]) -> tuple[str, ...]:
    """Excel's parts of a day (0.0208) and decimal hours (0.5, 1, 1.5) as times."""
    found = (re.fullmatch(r"(?:(?:he|hr|hour) ?)?(\d\d?(\.\d+)?)", text, re.I) for text in headings)
    values = {one[0]: float(one[1]) for one in found if one}
    steps = np.diff(list(values.values()))
    if len(values) < FEWEST_COLUMNS or np.median(steps) >= 1 or np.ptp(steps) > 0.01:
        return headings
    each = DAILY if max(values.values()) <= 1 else 60
    times = {text: "{}:{:02}".format(*divmod(round(n * each), 60)) for text, n in values.items()}
    return tuple(times.get(text, text) for text in headings)


def _above(table: Table, index: int) -> str:
    """A heading over a whole day's columns, such as `kVArh`, in the row above."""
    upper = table.asides[-1].cells if table.asides else []
    return upper[index] if 0 < index < len(upper) else ""


def _with_extra_hour(table: Table, column: Column, taken: set[int]) -> Column:
    """An hour's more columns, among the day's or after them, that are filled only in autumn."""
    hour, first, last = len(column.indices) // 24, min(column.indices), max(column.indices)
    if len(column.indices) % 24:
        return column
    near = (n for n in range(first, min(last + hour + 1, table.cells.shape[1])) if n not in taken)
    names = {n: table.headings[n] if n < len(table.headings) else "" for n in near}
    extra = [
        n
        for n, name in names.items()
        if (
            not name
            or _TIME.search(name)
            or _PAST_THE_DAY.search(name)
            or says(name, _OF_THE_CHANGE)
        )
        and sum(bool(text.strip("0.,")) for text in table.sample(n)) * 2 <= max(len(table.cells), 2)
    ]
    if len(extra) != hour:
        return column
    runs_on = not names[extra[0]] or _PAST_THE_DAY.search(names[extra[0]])
    return column._replace(extra=tuple(extra), repeated=not runs_on)


def _unheaded(table: Table) -> Column:
    dates = max(
        (n for n, cell in enumerate(table.cells[0, :20].flat()) if is_date(cell)), default=0
    )
    indices = tuple(range(dates + 1, len(table.headings)))
    if len(indices) not in (24, 48, 50, 96, 100):
        raise InputError("The columns have no headings. Head each with its time.", "meter_file")
    return Column("", indices, tuple(range(len(indices))))
