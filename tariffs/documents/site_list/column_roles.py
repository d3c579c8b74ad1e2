"""A role for every column: a field, no effect, or a question where it could change the price."""

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Sequence
from decimal import Decimal
from functools import cache, partial

from tariffs.display import shortened
from tariffs.documents.price_list.headings import money_unit
from tariffs.documents.site_list import headings
from tariffs.documents.site_list.cells import BLANKS, figure_in, is_zero, unit_shown
from tariffs.documents.site_list.energy import DAY, NIGHT
from tariffs.documents.site_list.fields import (
    MONTHLY,
    PRESENT,
    YEARLY,
    column_fields,
    is_taken,
    site_fields,
)
from tariffs.documents.site_list.row_operators import codes_for, operator_id
from tariffs.documents.site_list.units import factor, unit_in
from tariffs.fields import describe, folded
from tariffs.files.grid import Cell, cell_text
from tariffs.files.shown import Unreadable
from tariffs.lists.columns import Column, columns_of
from tariffs.lists.layouts import Layout
from tariffs.lists.tables import HeadedTable, as_written
from tariffs.operators import OPERATORS
from tariffs.operators.sites import Site
from tariffs.usage.fields import MICS

_TIME = re.compile(
    r"(read(ing)?|bill(ing)?|settlement|interval|gas)?(date(time)?|time(stamp)?|period|month|days?"
    r"|from|to|start|end)(date|time|from|to|start|end|utc)*"
)
_UNIT_NOTE = re.compile(r"(\b(in|units?:?)\s+\S*|\([kmg]?)(wh|therms|va)\b", re.IGNORECASE)
TOP_LINE_WIDTHS = (2, 3, 3)
_SAMPLE = 200
_Step = Callable[[HeadedTable, list[Column]], list[Column]]


def column_roles(
    table: HeadedTable, layout: Layout, tariffs: frozenset[str], implied: Collection[str] = ()
) -> list[Column]:
    """`tariffs` are the folded names of the tables held; `implied` the list's evident operators."""
    columns = [
        column if column.answered else _guess(table, column, tariffs)
        for column in columns_of(table, headings.fields_headed, layout)
    ]
    units: Sequence[_Step] = (_units, partial(_trade_units, implied))
    for step in (_shared_words, _top_line, _present, *units, _months, _rivals, _periods, _unknown):
        columns = step(table, columns)
    return columns


def has_times(table: HeadedTable) -> bool:
    """Whether a column dates each row's figures, as in a meter file."""
    return any(_TIME.fullmatch(folded(heading)) for heading in table.headings)


def _sample(table: HeadedTable, column: Column) -> list[Cell]:
    return table.cells(column.position)[:_SAMPLE]


def _figures(cells: list[Cell]) -> bool:
    """Whether a column holds numbers for the most part."""
    found = sum(any(figure_in(cell, mark) is not None for mark in ".,") for cell in cells)
    return found * 2 >= len(cells)


def _guess(table: HeadedTable, column: Column, tariffs: frozenset[str]) -> Column:
    """Take back a guess that the group above the heading, or the cells under it, speak against."""
    if not (column.field or column.choices):
        return column
    heading = as_written(column.heading)
    group = "" if headings.fields_headed(heading) else heading.rpartition(": ")[0]
    is_figure = column_fields()[column.field or column.choices[0]].kind == "number"
    if group and is_figure and not headings.is_plain_group(group):
        return Column(column.position, column.heading)
    if column.field and headings.is_loose(heading):
        cells = _sample(table, column)
        if not any(_fits(column.field, cell, tariffs) for cell in dict.fromkeys(cells)):
            return column._replace(field="")
    return column


def _fits(name: str, cell: Cell, tariffs: frozenset[str]) -> bool:
    text = cell_text(cell)
    if isinstance(cell, Unreadable):
        return True
    if name == "tariff":
        is_held = any(folded(text) and folded(text) in tariff for tariff in tariffs)
        return is_held or bool(re.search(r"(19|20)\d\d|^\w{3}-\d\d$|^#", text))
    if name == "unit":
        return bool(unit_in(text)) or folded(text) in ("m3", "m³")
    if column_fields()[name].kind == "rows":
        return text.startswith("[")
    if name == "operator":
        return operator_id(text) in OPERATORS
    return is_taken(name, codes_for("", name).get(folded(text), text))


def _shared_words(table: HeadedTable, columns: list[Column]) -> list[Column]:
    """One operator's label may be plain words in a list for another."""
    given = {column.field for column in columns}

    def settled(column: Column) -> Column:
        if column.field == "more_day_kwh" and DAY not in given:
            return column.asking("holds energy, and it is not clear which.", [])
        if column.field == "night_kwh" and DAY in given:
            return column._replace(field=NIGHT)
        is_rare = column.field in _rare_fields() and headings.is_loose(column.heading)
        if is_rare and "operator" not in given:
            return column._replace(field="")
        if column.field == "kva" and "operator" not in given and not unit_in(column.heading):
            return column.asking("gives no unit.", MICS)
        return column

    return [column if column.answered else settled(column) for column in columns]


def _top_line(table: HeadedTable, columns: list[Column]) -> list[Column]:
    """A top line has one column, or three: profile class, meter code and line loss factor class."""
    tops = [column for column in columns if column.field == "meter_prefix"]
    whole = [column for column in tops if column.answered or "top" in column.heading.lower()]
    used = whole or (tops if len(tops) == len(TOP_LINE_WIDTHS) else [])
    return [c._replace(field="") if c in tops and c not in used else c for c in columns]


def _present(table: HeadedTable, columns: list[Column]) -> list[Column]:
    """Some of the present rates would give a false saving, so all need a unit of money."""
    guessed = [column for column in columns if column.field in PRESENT and not column.answered]
    texts = (" ".join(map(str, [each.heading, *_sample(table, each)[:1]])) for each in guessed)
    if all(money_unit(re.sub(r"\d", " ", text)) for text in texts):
        return columns
    return [column._replace(field="") if column in guessed else column for column in columns]


def _trade_units(
    implied: Collection[str], table: HeadedTable, columns: list[Column]
) -> list[Column]:
    usual = {name for each in implied for name in OPERATORS[each].list_columns}

    def settled(column: Column) -> Column:
        fields = usual.intersection(column.choices)
        if len(fields) == 1 and headings.implies_its_unit(column.heading):
            return Column(column.position, column.heading, fields.pop())
        return column

    return [*map(settled, columns)]


@cache
def _rare_fields() -> set[str]:
    """One operator's fields that its own template has no column for."""
    usual = {name for operator in OPERATORS.values() for name in operator.list_columns}
    return set(site_fields()) - usual - set(describe(Site))


def _units(table: HeadedTable, columns: list[Column]) -> list[Column]:
    """Settle a unit from the cells, a column of units or a note; ask where they contradict."""
    lone = (cell_text(cells[-1]) for _, cells in table.rows[-10:] for cells in [_filled(cells)])
    notes = [text for text in (*table.titles, *lone) if _UNIT_NOTE.search(text)]
    noted = {unit_in(found[0]) for text in notes for found in _UNIT_NOTE.finditer(text)} - {""}
    settled = []
    for column, after in zip(columns, [*columns[1:], None], strict=False):
        name = column.field or next(iter(column.choices), "")
        if name and not column.answered and factor(unit := column_fields()[name].unit, unit):
            cells = _sample(table, column)
            if after and after.field == "unit":
                shown = {unit_in(cell_text(cell)) for cell in _sample(table, after)}
            else:
                shown = {unit_shown(cell) for cell in cells if _figures([cell])}
            if not any(shown):
                shown = {each for each in noted if headings.in_unit(name, each)}
                shown = shown if len(shown) == 1 and not unit_in(column.heading) else set()
            column = _in_units(column, name, shown)
        settled.append(column)
    return settled


def _filled(cells: list[Cell]) -> list[Cell]:
    filled = [cell for cell in cells if cell != ""]
    return filled if len(filled) == 1 else [""]


def _in_units(column: Column, name: str, shown: set[str]) -> Column:
    fields = [found for unit in sorted(shown) if unit for found in headings.in_unit(name, unit)]
    stated = unit_in(column.heading)
    if column.question and len({column_fields()[each].label for each in column.choices}) == 1:
        column = column.asking("gives no unit.", column.choices)
    if not stated and fields and "" not in shown:
        return Column(column.position, column.heading, fields[0], unit=min(shown))
    if stated and fields and shown.isdisjoint({stated, ""}):
        why = f"shows its figures in {min(shown)}, but its heading says {stated}."
        return column.asking(why, dict.fromkeys([*fields, name]))
    if not stated and column.field in YEARLY and headings.rank(column.heading) >= 0:
        # Such as "Day units": kWh, though no field offers another unit.
        return column._replace(unit="kWh")
    return column


def _months(table: HeadedTable, columns: list[Column]) -> list[Column]:
    """A column for each month. One answer serves them all."""
    months = [
        column
        for column in columns
        if column.field in ("", *MONTHLY) and headings.month_headed(column.heading)
    ]
    if len(months) < 3:
        return columns
    yearly = next((column for column in columns if column.field in YEARLY), None)
    unit = unit_in(" ".join(column.heading for column in months))
    if answered := [column for column in months if column.answered]:
        role = max(answered, key=lambda column: column.field)
    elif factor(unit, "kWh"):
        role = months[0]._replace(field=headings.in_unit(MONTHLY[0], unit)[0], unit=unit)
    elif yearly and not unit and _add_up(table, months, yearly):
        unit = yearly.unit or unit_in(yearly.heading) or column_fields()[yearly.field].unit
        role = months[0]._replace(field=headings.in_unit(MONTHLY[0], unit)[0], unit=unit)
    elif yearly:
        role = months[0]._replace(answered=True)
    else:
        role = months[0].asking("and the months after it give no unit.", MONTHLY)
    like = {"field": role.field, "unit": role.unit, "answered": True}
    changed = {c.position: c._replace(**like) for c in months if not c.answered}  # type: ignore[arg-type]
    return [(changed | {role.position: role}).get(c.position, c) for c in columns]


def _add_up(table: HeadedTable, months: list[Column], yearly: Column) -> bool:
    rows = [cells for _, cells in table.rows[:_SAMPLE] if cells[months[0].position] != ""]
    agree = 0
    for cells in rows:
        total = sum(filter(None, (figure_in(cells[m.position], None) for m in months)), Decimal())
        whole = figure_in(cells[yearly.position], None) or 0
        agree += bool(total) and abs(total - whole) * 100 <= total
    return agree * 2 > len(rows)


def _rivals(table: HeadedTable, columns: list[Column]) -> list[Column]:
    """Of two columns that fill one field in the same rows, keep the surer or ask."""
    claims = defaultdict(list)
    for column in columns:
        if column.field and column.field not in (*MONTHLY, "unit", "status", "meter_prefix"):
            fuel = column_fuel(column, columns) if column.field != "name" else ""
            claims[column_fields()[column.field].label, fuel].append(column)
    changed = {}
    for claim in claims.values():
        best, *others = sorted(claim, key=lambda c: (not c.answered, _doubt(c)))
        for other in others:
            is_twin = as_written(other.heading) == as_written(best.heading)
            # Two of our own names for a field are left to clash in their rows.
            is_twin |= other.field == best.field and _doubt(other) < (False, 0)
            if other.answered or is_twin or not _overlap(table, best, other):
                continue
            is_less_sure = _doubt(other) > _doubt(best)
            if other.field in ("name", "customer") or is_less_sure or best.answered:
                changed[other.position] = Column(other.position, other.heading, answered=True)
            else:
                why = f"gives what “{shortened(best.heading, 30)}” gives too."
                changed[other.position] = other.asking(why, [other.field])
    return [changed.get(column.position, column) for column in columns]


def _doubt(column: Column) -> tuple[bool, int]:
    return headings.is_loose(column.heading), headings.rank(column.heading)


def _overlap(table: HeadedTable, one: Column, other: Column) -> bool:
    """Whether most rows that fill the second column fill the first otherwise."""
    rows = [cells for _, cells in table.rows[:_SAMPLE] if not is_filler(cells[other.position])]
    firsts = [cells[one.position] for cells in rows if cells[one.position] != cells[other.position]]
    return sum(not is_filler(cell) for cell in firsts) * 2 > len(rows)


def is_filler(cell: Cell) -> bool:
    text = str(cell).lower()
    return not text or text in BLANKS or bool(is_zero(text))


def column_fuel(column: Column, columns: Sequence[Column]) -> str:
    """Empty where the column may serve both fuels."""
    if headings.is_for_either_fuel(column.heading):
        return ""
    fuel = headings.fuel_in(column.heading)
    if fuel == "gas" and column.field in YEARLY and "gas" not in column.heading.lower():
        # Some lists call any year's use an AQ.
        numbers = (each for each in columns if each.field == "meter_number")
        is_alone = sum(each.field in YEARLY for each in columns) == 1
        return "" if is_alone and all(column_fuel(n, columns) != fuel for n in numbers) else fuel
    if "mprn" in column.heading.lower() and "gprn" not in column.heading.lower():
        # An MPRN is for gas in Britain, and for electricity in Ireland. The other number tells.
        named = (each.heading for each in columns if each.field == "meter_number")
        other = headings.fuel_in(" ".join(named))
        return fuel or {"gas": "electricity", "electricity": "gas"}.get(other, "")
    return fuel


def _periods(table: HeadedTable, columns: list[Column]) -> list[Column]:
    """Use with no period is a year's, unless the list has dates that may say otherwise."""
    why = "names no period, and the list has dates. Is it a whole year's use?"
    return (
        [
            column.asking(why, [column.field])
            if column.field and not column.answered and headings.names_no_period(column.heading)
            else column
            for column in columns
        ]
        if has_times(table)
        else columns
    )


def _unknown(table: HeadedTable, columns: list[Column]) -> list[Column]:
    """Ask about a column with no field only if it could change the price."""
    given = {column.field for column in columns}
    settled = []
    for column in columns:
        is_open = not (column.field or column.question or column.answered)
        if is_open and column.position not in table.unheaded:
            cells = _sample(table, column)
            near = "" if re.search("m3|m³", column.heading) else headings.misspelt(column.heading)
            is_figure = _figures(cells) and not all(map(is_filler, cells))
            doubt = headings.doubt_about(column.heading) if is_figure else ""
            if (
                near not in ("", *given)
                and not headings.is_loose(column.heading)
                and ((column_fields()[near].kind == "number") == is_figure)
            ):
                column = column.asking(f"is no field of a site. Did you mean “{near}”?", [near])
            elif doubt and not ("multiply" in doubt and set(map(cell_text, cells)) == {"1"}):
                column = column.asking(doubt, [])
        settled.append(column)
    return settled
