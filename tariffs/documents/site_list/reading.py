"""Reading a site list. Every row becomes a site, or is named in a remark."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import zip_longest
from pathlib import Path
from typing import Any

from tariffs.catalogue import Catalogue
from tariffs.collector import collector_paused
from tariffs.display import listed, shortened
from tariffs.documents.site_list import headings
from tariffs.documents.site_list.cells import Spelling, mark_of, value_of
from tariffs.errors import InputError, Problem
from tariffs.fields import folded, validate
from tariffs.files.grid import Cell, Grid, cell_text, grid_from_text, grids_from_bytes
from tariffs.files.shown import restore_shown
from tariffs.quotes.priced import Progress
from tariffs.quotes.quote import MOST_SITES, Details, Quote, SiteEntry
from tariffs.quotes.requests import MeterFiles

# The template's other sheets, which hold no sites.
HELP_SHEET, CHOICES_SHEET = "Columns explained", "Choices"
_MOST_TITLE_ROWS = 30
# Other words after it may make a name, such as Total Fitness.
_TOTAL = re.compile(
    r"((grand|sub)[ -]?)?totals?(\W*|\W+(for|of|all|sites?|gas|electricity|[km]wh|\d+)\b.*)",
    re.IGNORECASE,
)
_DASHES = {"-", "--", "–", "—"}
# What lists put in the columns of other operators. In a site's own, n/a may mean unknown.
_FILLERS = {"0", "n/a", "na", "n.a."}
_BY_YEAR = ("annual_mwh", "annual_kwh", "day_percent", "peak_mw", "peak_kw")
_Row = tuple[int, list[Cell]]


def read_site_list(
    content: bytes,
    path: Path,
    catalogue: Catalogue,
    progress: Progress | None = None,
    *,
    skip_unknown: bool = False,
) -> Quote | None:
    """None if no sheet has the headings of a site list. Meter files are found from its folder."""
    with collector_paused():
        grids = grids_from_bytes(content, path.name)
        lists = [grid for grid in grids if _heading_index(grid) is not None]
        if not lists:
            return None
        reader = _Reader(f"“{path.name}”", path.parent, catalogue, skip_unknown)
        reader.hides_percent = not restore_shown(lists, content, path.name)
        return reader.quote(grids, progress)


def read_pasted_sites(
    text: str, mark: str, catalogue: Catalogue, progress: Progress, *, skip_unknown: bool = False
) -> Quote:
    """`mark` is the decimal mark of the user's own Excel, for figures that do not show it."""
    grid = grid_from_text(text)
    if _heading_index(grid) is None:
        raise InputError(
            "The clipboard holds no site list. In Excel, copy the rows together with their "
            "headings, such as Site name, Operator and Annual quantity (kWh)."
        )
    reader = _Reader("The pasted list", Path.home(), catalogue, skip_unknown, mark)
    return reader.quote([grid], progress)


def _heading_index(grid: Grid) -> int | None:
    if grid.name in (HELP_SHEET, CHOICES_SHEET):
        return None
    top = enumerate(grid.rows[:_MOST_TITLE_ROWS])
    found = [(n, texts) for n, row in top if headings.is_heading_row(texts := _texts(row))]
    # A title block may say "Operator" and "Tariff" too.
    counts = {n: sum(bool(headings.fields_headed(text)) for text in texts) for n, texts in found}
    return max(counts, key=counts.__getitem__, default=None)


def _texts(row: Sequence[Cell]) -> list[str]:
    return [cell_text(cell) for cell in row]


class _Reader:
    def __init__(
        self, name: str, folder: Path, catalogue: Catalogue, skip_unknown: bool, mark: str = ""
    ) -> None:
        self._name, self._meters = name, MeterFiles(folder, catalogue)
        self._tariffs = frozenset(folded(table.tariff) for table in catalogue.tables)
        self._skip_unknown, self._own_mark = skip_unknown, mark
        self.hides_percent = False
        self._remarks: list[str] = []
        self._customers: set[str] = set()

    def quote(self, grids: Sequence[Grid], progress: Progress | None) -> Quote:
        starts = {grid: _heading_index(grid) for grid in grids}
        lists = {grid: n for grid, n in starts.items() if n is not None and not grid.hidden}
        for grid in grids:
            if grid not in lists and grid.rows and grid.name not in (HELP_SHEET, CHOICES_SHEET):
                why = "is hidden" if grid.hidden else "has no headings of a site list"
                self._remarks.append(f"The sheet “{grid.name}” {why}, and is not read.")
        count = sum(any(row) for grid, n in lists.items() for row in grid.rows[n + 1 :])
        if count > MOST_SITES:
            raise InputError(f"{self._name} has over {MOST_SITES:,} sites. Split the list.")
        sites: list[SiteEntry] = []
        for grid, start in lists.items():
            for entry in self._entries(grid, start, f"{grid.name}, " * (len(lists) > 1)):
                if progress:
                    progress(len(sites), count)
                sites.append(self._meters.attached(entry))
        if not sites:
            raise InputError(f"{self._name} has headings but no sites. Fill in a row for each.")
        self._remarks += _repeated_meters(sites)
        customer = listed(sorted(self._customers)) if len(self._customers) < 4 else ""
        if len(self._customers) > 1:
            self._remarks.append(f"The list names {len(self._customers):,} customers in one quote.")
        details = validate(Details, {"customer": customer})
        return Quote(details, tuple(sites), remarks=tuple(self._remarks))

    def _entries(self, grid: Grid, start: int, sheet: str) -> Iterator[SiteEntry]:
        titles = _texts(grid.rows[start])
        rows = [(n, row) for n, row in enumerate(grid.rows[start + 1 :], start + 2) if any(row)]
        names = self._columns(titles, rows, f"{self._name}, {sheet}row {start + 1}")
        specs = headings.site_fields()
        numeric = [
            n for n, name in enumerate(names) if name in specs and specs[name].kind == "number"
        ]
        numbers = (row[n] for _, row in rows for n in numeric if n < len(row))
        mark = self._mark(list(numbers), grid)
        spelling = Spelling(mark, self.hides_percent and bool(grid.name), self._tariffs)
        at = names.index("operator")
        for number, row in rows:
            place, texts = f"{sheet}row {number}", _texts(row)
            if texts == titles or not any(texts):
                continue
            operator = texts[at] if at < len(texts) and texts[at] not in _DASHES else ""
            if not operator and _TOTAL.fullmatch(next(filter(None, texts))):
                self._remarks.append(
                    f"{place[0].upper()}{place[1:]} is a total, and is not priced."
                )
            else:
                yield self._entry(row, texts, names, operator, spelling, place)

    def _columns(self, titles: list[str], rows: list[_Row], where: str) -> list[str | None]:
        """Each column's field; None to leave it out; empty where it has no heading."""
        used = {n for _, row in rows for n, cell in enumerate(row) if cell != ""}
        try:
            headings.check_headings([t for n, t in enumerate(titles) if n in used or _is_one(t)])
        except InputError as error:
            raise error.at(where) from None
        names = [
            min(headings.fields_headed(title), default=None) if title else "" for title in titles
        ]
        if unknown := [titles[n] for n, name in enumerate(names) if name is None and n in used]:
            doubtful = [title for title in unknown if not headings.is_aside(title)]
            if doubtful and not self._skip_unknown:
                raise headings.unknown_columns(doubtful, where)
            quoted = listed([f"“{shortened(title, 30)}”" for title in unknown])
            self._remarks.append(f"These columns are not used: {quoted}.")
        return names

    def _mark(self, numbers: list[Cell], grid: Grid) -> str | None:
        if self._own_mark:
            return mark_of(numbers, ";") or self._own_mark
        mark = mark_of(numbers, grid.delimiter)
        if mark is None and grid.delimiter != ";" and mark_of([*numbers, "0.5"], "") == ".":
            self._remarks.append("Commas in numbers are read as thousands: 1,250 is 1250.")
            return "."
        return mark

    def _entry(
        self,
        row: list[Cell],
        texts: list[str],
        names: list[str | None],
        operator: str,
        spelling: Spelling,
        place: str,
    ) -> SiteEntry:
        specs = headings.site_fields()
        fields: dict[str, Any] = {}
        problems = []
        own = headings.own_names(operator)
        for cell, text, column in zip_longest(row, texts, names, fillvalue=""):
            if not text or column is None or text in _DASHES:
                continue
            name = own.get(column, column) if own else column
            is_spare = own and (own.get(column) != column or ("km" in own and column in _BY_YEAR))
            if is_spare and text.lower() in _FILLERS:
                continue
            if name == headings.CUSTOMER:
                self._customers.add(text)
            elif not name:
                words = "is under no heading. Check that the row's figures are in their columns."
                problems.append(Problem(f"“{shortened(text, 30)}” {words}"))
            elif fields.setdefault(name, value := value_of(cell, specs[name], spelling)) != value:
                both = f"“{shortened(str(fields[name]), 30)}” and “{shortened(text, 30)}”"
                problems.append(Problem(f"{specs[name].label} is both {both}. Keep one.", name))
        return SiteEntry(fields, place=place, fault=InputError.of(problems) if problems else None)


def _is_one(title: str) -> bool:
    return len(headings.fields_headed(title)) == 1


def _repeated_meters(sites: Sequence[SiteEntry]) -> list[str]:
    places = defaultdict(list)
    for entry in sites:
        if number := entry.fields.get("meter_number"):
            places[number, entry.fields.get("operator")].append(entry.place)
    return [
        f"The meter number {shortened(number)} is in {shortened(listed(rows), 80)}. Each is priced."
        for (number, _), rows in places.items()
        if len(rows) > 1
    ]
