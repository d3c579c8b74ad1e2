"""A role for every row: a site, a total or a note. Totals are checked against the sites."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from tariffs.display import counted, number, shortened
from tariffs.documents.site_list.cells import figure_in
from tariffs.documents.site_list.fields import MONTHLY, column_fields
from tariffs.documents.site_list.headings import fuel_in
from tariffs.files.grid import cell_text
from tariffs.lists.columns import Column
from tariffs.lists.tables import HeadedTable, Row

SITE, TOTAL, NOTE = "site", "total", "note"
_LABEL = r"((grand|sub|overall|portfolio|group)[ -]?)?(totals?|sum|average)"
_BARE_TOTAL = re.compile(rf"{_LABEL}\W*|all sites\W*", re.IGNORECASE)
# Other words beside it may make a name, such as Total Fitness.
_TOTAL = re.compile(
    rf"{_LABEL}\W+(for|of|all|sites?|gas|electricity|[km]wh|\d+)\b.*|.+\s(sub ?)?totals?\W*",
    re.IGNORECASE,
)
_TOTAL_WORD = re.compile(r"total|\b(sum|average|all|portfolio|overall|combined)\b", re.IGNORECASE)
_NOTE = re.compile(r"\*|(notes?|source|nb|n\.b|key|prepared|end of)\b|(\S+\s+){7}", re.IGNORECASE)
_COUNT = re.compile(r"\b(\d{1,6}) (?:sites?|supplies|meters|premises)\b", re.IGNORECASE)


class Placed(NamedTuple):
    """`remark` is said after the row's place. `fuel` is that of the section which it is in."""

    row: Row
    role: str = SITE
    remark: str = ""
    fuel: str = ""


def row_roles(table: HeadedTable, columns: Sequence[Column], mark: str | None) -> list[Placed]:
    notes = _notes(table)
    totals = _Totals(table, columns, mark, notes)
    fuel = fuel_in(" ".join(table.titles[-1:])) or fuel_in(table.sheet.grid.name)
    placed = []
    for index, row in enumerate(table.rows):
        if text := notes.get(index):
            fuel = (len(text) < 40 and fuel_in(text)) or fuel
            placed.append(Placed(row, NOTE, f"is a note, and is not priced: “{shortened(text)}”"))
        else:
            placed.append(Placed(row, *totals.role(index), fuel))
    return placed


def count_remarks(table: HeadedTable, placed: Sequence[Placed]) -> Iterator[str]:
    """Where a title or the closing total says how many sites there are, hold it to that."""
    sites = sum(each.role == SITE for each in placed)
    totals = [each.row.cells for each in placed if each.role == TOTAL]
    texts = [*table.titles, *(" ".join(map(cell_text, cells)) for cells in totals)]
    stated = [int(count) for text in texts for count in _COUNT.findall(text)]
    if stated and sites not in (*stated, sum(stated)):
        yield f"speaks of {counted(max(stated), 'site')}, but has {sites:,}."


def _notes(table: HeadedTable) -> dict[int, str]:
    """Rows of one cell that are a sentence, a footnote or the title of a section, by index."""
    rows = table.rows
    lone = {
        index: text
        for index, (_, cells) in enumerate(rows)
        if cells.count("") == len(cells) - 1 > 0
        and re.search(r"[^\W\d]", text := "".join(map(cell_text, cells)))
    }
    last_full = max(set(range(len(rows))) - set(lone), default=len(rows))
    wide = {start[0] + 1 for start, end in table.sheet.look.merged if end[1] > start[1] + 1}

    def is_set_apart(index: int) -> bool:
        return not index or rows[index].number > rows[index - 1].number + 1

    sections = [n for n in lone if n < last_full and n + 1 not in lone and is_set_apart(n)]
    has_footnotes = last_full + 1 in lone and is_set_apart(last_full + 1)
    return {
        index: text
        for index, text in lone.items()
        if rows[index].number in wide
        or _NOTE.match(text)
        or _BARE_TOTAL.fullmatch(text)
        or re.fullmatch(r"(gas|electricity)( sites| supplies| meters)?\W*", text, re.IGNORECASE)
        or (index in sections and len(sections) > 1)
        or (index > last_full and has_footnotes)
    }


class _Totals:
    """Tells totals from sites, going down the rows."""

    def __init__(
        self, table: HeadedTable, columns: Sequence[Column], mark: str | None, notes: dict[int, str]
    ) -> None:
        self._rows, self._mark, self._notes = table.rows, mark, notes
        specs = column_fields()
        self._at = {
            name: [column.position for column in columns if column.field == name]
            for name in ("name", "meter_number", "operator")
        }
        self._sums = [
            column
            for column in columns
            if column.field and specs[column.field].unit in ("kWh", "MWh")
        ]
        self._sums.sort(key=lambda column: column.field in MONTHLY or "mdq" in column.field)
        self._labels = sorted({0, 1, *self._at["name"]} & set(range(len(table.headings))))
        self._name_at = [*self._at["name"], *self._at["meter_number"], 0][0]
        self._last = max(set(range(len(table.rows))) - set(notes), default=0)
        self._totals: set[int] = set()
        self._since = 0

    def role(self, index: int) -> tuple[str, str]:
        cells = self._rows[index].cells
        name = cells[self._name_at]
        is_plain = name != "" and not _TOTAL_WORD.search(f"{name} {cells[0]} {cells[1]}")
        if is_plain and index != self._last:
            return SITE, ""
        labels = [text for n in self._labels if isinstance(text := cells[n], str) and text]
        label = next(filter(_TOTAL_WORD.search, labels or map(str, cells)), "")
        is_named = self._has(index, "name") or self._has(index, "meter_number")
        if not label and is_named and index != self._last:
            return SITE, ""
        if self._is_total(index, label, is_named):
            remark = f"is a total, and is not priced.{self._check(index, label)}"
            self._totals.add(index)
            self._since = index + 1
            return TOTAL, remark
        if index == self._last and index > 2 and self._adds_up(index):
            return (
                SITE,
                "is the sum of the rows above it, and is priced. Remove it if it is a total.",
            )
        return SITE, ""

    def _has(self, index: int, name: str) -> bool:
        cells = self._rows[index].cells
        pattern = r"\d{4}" if name == "meter_number" else r"\w"
        return any(re.search(pattern, str(cells[n])) for n in self._at[name])

    def _is_total(self, index: int, label: str, is_named: bool) -> bool:
        if self._has(index, "meter_number"):
            # A sum dragged across the row adds up the meter numbers too.
            return bool(_BARE_TOTAL.fullmatch(label)) and self._adds_up(index)
        if _BARE_TOTAL.fullmatch(label):
            return True
        others_have_more = self._at["operator"] or self._at["meter_number"]
        if _TOTAL.fullmatch(label) and others_have_more and not self._has(index, "operator"):
            return True
        if label:
            return self._adds_up(index)
        # A row with no name is odd only among rows that have one.
        is_odd = not is_named and (self._has(0, "name") or self._has(0, "meter_number"))
        return is_odd and index > self._since + 1 and self._adds_up(index)

    def _adds_up(self, index: int) -> bool:
        stated = self._stated(index)
        return bool(stated) and all(self._agrees(index, *each) for each in stated)

    def _stated(self, index: int) -> list[tuple[Column, Decimal]]:
        cells = self._rows[index].cells
        figures = ((each, figure_in(cells[each.position], self._mark)) for each in self._sums)
        return [(column, figure) for column, figure in figures if figure][:2]

    def _agrees(self, index: int, column: Column, figure: Decimal) -> bool:
        """A total may be of the rows since the last one, of all above it, or of all below."""
        runs = [range(self._since, index), range(index)] if index else [range(1, len(self._rows))]
        # The rows may each be shown rounded.
        return any(
            abs(self._sum(column, run, 2 * figure) - figure) * 2000 <= figure for run in runs
        )

    def _sum(self, column: Column, run: range, enough: Decimal | None = None) -> Decimal:
        total = Decimal()
        for index in (n for n in run if n not in self._totals and n not in self._notes):
            total += figure_in(self._rows[index].cells[column.position], self._mark) or 0
            if enough and total > enough:
                break
        return total

    def _check(self, index: int, label: str) -> str:
        for column, figure in [] if "average" in label.lower() else self._stated(index)[:1]:
            if not self._agrees(index, column, figure):
                found = self._sum(column, range(index) if index else range(1, len(self._rows)))
                return (
                    f" It gives {number(figure)} for “{shortened(column.heading, 30)}”, but the "
                    f"rows add up to {number(found)}. Check that none is missing."
                )
        return ""
