"""Reading a site list. Every row becomes a site, or is named in a remark."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from tariffs.catalogue import Catalogue
from tariffs.collector import collector_paused
from tariffs.display import listed, listed_up_to, shortened
from tariffs.documents.site_list import headings, repeats
from tariffs.documents.site_list.cells import Spelling, figure_in, mark_of
from tariffs.documents.site_list.column_roles import column_roles, has_times
from tariffs.documents.site_list.fields import MONTHLY, PRESENT, column_fields, column_labels
from tariffs.documents.site_list.present import PresentRates
from tariffs.documents.site_list.row_operators import implied_operators, operator_id, shown_by
from tariffs.documents.site_list.row_roles import SITE, Placed, count_remarks, row_roles
from tariffs.documents.site_list.sites import SiteMaker
from tariffs.errors import InputError, Problem
from tariffs.fields import folded, validate
from tariffs.lists.columns import Column, check_layout, left_out_note, require_settled
from tariffs.lists.layouts import Layout, remember, remembered
from tariffs.lists.tables import (
    HeadedTable,
    Sheet,
    find_tables,
    guesses,
    heading_key,
    list_sheets,
    pasted_sheet,
)
from tariffs.operators import listing_named, operator_choices
from tariffs.quotes.priced import Progress
from tariffs.quotes.quote import MOST_SITES, Details, Quote, SiteEntry
from tariffs.quotes.requests import MeterFiles

_KIND = "sites"
# The template's other sheets, which hold no sites.
HELP_SHEET, CHOICES_SHEET = "Columns explained", "Choices"
_NOT_WANTED = re.compile(
    r"\b(n|no|false|clos(ed|ing)|vacant|sold|disposed|inactive|exclude|excluded|removed?"
    r"|de-?energised|disconnected|do not|not)\b",
    re.IGNORECASE,
)
_MOST_REMARKS_OF_A_KIND = 20
_NO_ANSWERS = Layout()


@dataclass
class Part:
    """One table as it is read. A sheet may hold several, one under the other."""

    table: HeadedTable
    where: str
    columns: list[Column]
    implied: dict[str, str]
    rows: list[Placed] = field(default_factory=list)
    sites: list[SiteEntry] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    customers: set[str] = field(default_factory=set)
    fuels: set[str] = field(default_factory=set)

    @property
    def lacks_operator(self) -> bool:
        return bool(self.sites) and not any("operator" in entry.fields for entry in self.sites)

    @property
    def sheet(self) -> str:
        return self.table.sheet.grid.name


@dataclass
class Draft:
    """A list as it reads under a layout, before its questions are settled."""

    parts: list[Part] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    sheet_questions: list[str] = field(default_factory=list)

    @property
    def sites(self) -> list[SiteEntry]:
        return [entry for part in self.parts for entry in part.sites]


class SiteList:
    """The tables of a file or of pasted cells. Meter files that it names are found from its folder.

    With `guess`, any table will do. `mark` is the decimal mark for figures that do not show it.
    """

    def __init__(
        self,
        sheets: Sequence[Sheet],
        path: Path | None,
        catalogue: Catalogue,
        *,
        guess: bool = False,
        mark: str = "",
    ) -> None:
        self.path, self._catalogue, self._mark = path, catalogue, mark
        self.name = f"“{path.name}”" if path else "The pasted list"
        self._sheets = [s for s in sheets if s.grid.name not in (HELP_SHEET, CHOICES_SHEET)]
        self.tables = [table for sheet in self._sheets for table in _tables(sheet, guess=False)]
        self._others = [
            table
            for sheet in self._sheets
            if guess and all(table.sheet is not sheet for table in self.tables)
            for table in _tables(sheet, guess=True)
        ]
        if not self.tables:
            self.tables, self._others = self._others, []
        if sum(len(table.rows) for table in self.tables) > MOST_SITES:
            raise InputError(f"{self.name} has over {MOST_SITES:,} sites. Split the list.")
        names = ((table.tariff, table.name) for table in catalogue.tables)
        self._tariffs = frozenset(folded(name) for both in names for name in both)

    @classmethod
    def from_file(
        cls, content: bytes, path: Path, catalogue: Catalogue, *, guess: bool = False
    ) -> "SiteList | None":
        """None if no sheet has the headings of a site list."""
        with collector_paused():
            sheets = list_sheets(content, path.name)
            found = cls(sheets, path, catalogue, guess=guess)
        return found if found.tables else None

    @classmethod
    def from_clipboard(cls, text: str, mark: str, catalogue: Catalogue) -> "SiteList":
        sheets = [pasted_sheet(text)]
        found = cls(sheets, None, catalogue, guess=True, mark=mark)
        if not found.tables:
            raise InputError(
                "The clipboard holds no site list. In Excel, copy the rows together with their "
                "headings, such as Site name, Operator and Annual quantity (kWh)."
            )
        return found

    @property
    def headings(self) -> list[str]:
        return list(dict.fromkeys(text for table in self.tables for text in table.headings))

    @property
    def sheet_names(self) -> list[str]:
        """The sheets that can be read."""
        return list(dict.fromkeys(t.sheet.grid.name for t in (*self.tables, *self._others)))

    def needs_answers(self) -> bool:
        """False for a list in our own words, with one sheet of sites and its operators named."""
        roles = [column_roles(table, _NO_ANSWERS, self._tariffs) for table in self.tables]
        return len(self.sheet_names) > 1 or any(
            all(column.field != "operator" for column in columns)
            or any(column.question for column in columns)
            for columns in roles
            if columns
        )

    def remembered(self) -> Layout | None:
        return remembered(_KIND, self.headings)

    def remember(self, layout: Layout) -> None:
        """The next list with these headings may be another customer's."""
        fields = {name: value for name, value in layout.fields.items() if name != "customer"}
        keys = set(map(heading_key, self.headings))
        columns = {text: name for text, name in layout.columns.items() if heading_key(text) in keys}
        remember(_KIND, self.headings, Layout(columns, fields))

    def draft(self, layout: Layout = _NO_ANSWERS, progress: Progress | None = None) -> Draft:
        draft = Draft()
        tables = self._chosen(layout, draft)
        has_sheets = len({table.sheet.grid.name for table in tables}) > 1
        done, count = 0, sum(len(table.rows) for table in tables)
        chosen = {layout.fields.get(name, "") for name in ("operator", "gas_operator")} - {""}
        shown = set(map(operator_id, chosen)).union(*map(shown_by, tables))
        with collector_paused():
            for table in tables:
                sheet = f"{table.sheet.grid.name}, " * has_sheets
                where = f"{self.name}, {sheet}row {table.number}"
                implied = implied_operators(table, shown)
                columns = column_roles(table, layout, self._tariffs, implied.values())
                part = Part(table, where, columns, implied)
                for _ in self._read(part, layout, sheet):
                    if progress:
                        progress(done := done + 1, count)
                if layout.sheets is not None or self._is_new(part, draft):
                    draft.parts.append(part)
                    draft.remarks += part.remarks
            columns = [column for part in draft.parts for column in part.columns]
            draft.remarks += filter(None, [left_out_note(columns)])
            draft.remarks += _not_too_many(list(repeats.repeat_remarks(draft.sites)))
        draft.remarks = list(dict.fromkeys(draft.remarks))
        return draft

    def quote(self, layout: Layout = _NO_ANSWERS, progress: Progress | None = None) -> Quote:
        """Raises InputError for an answer that is wrong or missing. A wrong row is kept."""
        self.check(layout)
        draft = self.draft(layout, progress)
        self._require_settled(draft)
        folder = self.path.parent if self.path else Path.home()
        meters, sites = MeterFiles(folder, self._catalogue), draft.sites
        for index, entry in enumerate(sites):
            if "meter_file" in entry.fields:
                if progress:
                    progress(index, len(sites))
                sites[index] = meters.attached(entry)
        customers = {name for part in draft.parts for name in part.customers}
        if len(customers) > 1:
            draft.remarks.append(f"The list names {len(customers):,} customers in one quote.")
        customer = listed(sorted(customers)) if len(customers) < 4 else ""
        details = validate(Details, {"customer": customer or layout.fields.get("customer")})
        return Quote(details, tuple(sites), remarks=tuple(draft.remarks))

    def check(self, layout: Layout) -> None:
        known = [text for table in (*self.tables, *self._others) for text in table.headings]
        check_layout(layout, known, column_labels())
        for name in {"operator", "gas_operator"}.intersection(layout.fields):
            listing_named(layout.fields[name])
        for name in layout.sheets or ():
            if folded(name) not in map(folded, self.sheet_names):
                names = listed([f"“{each}”" for each in self.sheet_names], "or")
                raise InputError(f"No sheet of sites is called “{name}”. Use {names}.", "sheet")

    def _require_settled(self, draft: Draft) -> None:
        if not draft.sites:
            raise InputError(f"{self.name} has headings but no sites. Fill in a row for each.")
        for part in draft.parts:
            require_settled(part.columns, column_labels(), part.where)
            if part.lacks_operator:
                text = (
                    "There is no column “Operator” that names one. Add it, or give every row one "
                    f"with --set operator=ID, where ID is {operator_choices()}."
                )
                raise InputError.of([Problem(text, "operator", part.where)])
        for question in draft.sheet_questions:
            raise InputError(f"{question} Name each that is to be priced with --sheet.", "sheet")

    def _chosen(self, layout: Layout, draft: Draft) -> list[HeadedTable]:
        if layout.sheets is None:
            tables = [table for table in self.tables if not table.sheet.grid.hidden]
        else:
            wanted, every = set(map(folded, layout.sheets)), (*self.tables, *self._others)
            tables = [table for table in every if folded(table.sheet.grid.name) in wanted]
        for grid, _ in self._sheets:
            if grid.rows and all(table.sheet.grid is not grid for table in tables):
                why = "has no headings of a site list"
                if any(table.sheet.grid is grid for table in self.tables):
                    why = "is hidden" if grid.hidden else "is not chosen"
                draft.remarks.append(f"The sheet “{grid.name}” {why}, and is not read.")
        return tables

    def _is_new(self, part: Part, draft: Draft) -> bool:
        for earlier in draft.parts:
            if earlier.sheet != part.sheet and repeats.lists_the_same(part.sites, earlier.sites):
                if repeats.is_copy(part.sites, earlier.sites):
                    text = f"The sheet “{part.sheet}” repeats “{earlier.sheet}”, and is not read."
                    draft.remarks.append(text)
                    return False
                text = f"The sheets “{earlier.sheet}” and “{part.sheet}” list the same sites."
                draft.sheet_questions.append(text)
        return True

    def _read(self, part: Part, layout: Layout, sheet: str) -> Iterator[None]:
        """Fill in the part, yielding after each row."""
        table, columns = part.table, part.columns
        spelling = Spelling(self._decimal_mark(part), self._tariffs)
        strays = _strays(table, columns)
        named = {cell for c in columns if c.field == "operator" for cell in table.cells(c.position)}
        implied, is_shared = {} if named else part.implied, len(named) > 1
        maker = SiteMaker(
            columns, strays, layout.fields, spelling, implied, self._catalogue, is_shared=is_shared
        )
        part.rows = row_roles(table, columns, spelling.mark)
        present = PresentRates(columns, spelling.mark, self._catalogue)
        said, unwanted = [], []
        tells_more = any(column.field in ("customer", "status") for column in columns)
        for (number, cells), role, remark, fuel in part.rows:
            place = f"{sheet}row {number}"
            if remark:
                said.append(f"{place[0].upper()}{place[1:]} {remark}")
            if role == SITE:
                part.sites += present.added_to(maker.sites(cells, place, fuel), cells)
            if role == SITE and tells_more:
                part.customers.add(maker.text(cells, "customer"))
                if (status := maker.text(cells, "status")) and _NOT_WANTED.search(status):
                    unwanted.append(f"{place} (“{shortened(status, 20)}”)")
            yield
        part.customers.discard("")
        part.fuels = maker.fuels
        part.remarks += _not_too_many(said) + present.remarks()
        if unwanted:
            part.remarks.append(f"Priced in spite of their status: {listed_up_to(unwanted, 10)}.")
        part.columns = [
            column if maker.is_used(column) else column._replace(field="")
            for column in columns
            if column.position not in strays
        ]
        part.remarks += _remarks_on(part, sheet)

    def _decimal_mark(self, part: Part) -> str | None:
        specs, delimiter = column_fields(), part.table.sheet.grid.delimiter
        figures = [c for c in part.columns if c.field and specs[c.field].kind == "number"]
        # A rate of 24.500 shows its mark no better than an EAC of 24.500 does.
        figures = [column for column in figures if column.field not in PRESENT]
        numbers = [cell for column in figures for cell in part.table.cells(column.position)]
        if self._mark:
            return mark_of(numbers, ";") or self._mark
        mark = mark_of(numbers, delimiter)
        if mark is None and delimiter != ";" and mark_of([*numbers, "0.5"], "") == ".":
            part.remarks.append("Commas in numbers are read as thousands: 1,250 is 1250.")
            return "."
        return mark


def _tables(sheet: Sheet, *, guess: bool) -> list[HeadedTable]:
    found = find_tables(sheet, headings.fields_headed, guess=guess)
    return [table for table in found if guess or _holds_sites(table)]


def _holds_sites(table: HeadedTable) -> bool:
    """A meter file may have a meter number and a name too, but then has many rows for each."""
    found = [next(iter(guesses(text, headings.fields_headed)), "") for text in table.headings]
    names = set(found) - {""}
    if "operator" in names and not has_times(table):
        return True
    known_by = [n for n, name in enumerate(found) if name in ("name", "meter_number")]
    if has_times(table) and all(len(set(table.cells(n))) * 2 <= len(table.rows) for n in known_by):
        return "operator" in names and not any(map(headings.names_no_period, table.headings))
    figures = [name for name in names if column_fields()[name].kind == "number"]
    return bool(known_by) or len(figures) > 1


def _strays(table: HeadedTable, columns: Sequence[Column]) -> list[int]:
    """Cells beyond the last heading mean that a row has slipped, unless they are a remark."""
    last = max(set(range(len(table.headings))) - table.unheaded, default=0)
    return [
        column.position
        for column in columns
        if column.position > last
        and not column.answered
        and (
            table.sheet.grid.delimiter
            or any(figure_in(cell, ".") is not None for cell in table.cells(column.position))
        )
    ]


def _remarks_on(part: Part, sheet: str) -> Iterator[str]:
    look, table = part.table.sheet.look, part.table
    rows = [each.row.number for each in part.rows if each.role == SITE]
    used = {column.position for column in part.columns if column.field}
    struck = {down for down, across in look.struck if across in used}
    for state, downs in (("hidden or filtered out", look.hidden_rows), ("struck out", struck)):
        if found := [f"row {number}" for number in rows if number - 1 in downs]:
            yield f"Priced although {state} in Excel: {sheet}{listed_up_to(found, 10)}."
    for text in count_remarks(table, part.rows):
        yield f"The {f'sheet “{part.sheet}”' if sheet else 'list'} {text}"
    has_months = any(column.field in MONTHLY for column in part.columns)
    for column in part.columns:
        is_guess = column.field not in ("", *MONTHLY) and not column.answered
        if is_guess and headings.names_no_period(column.heading) and not has_months:
            yield f"“{shortened(column.heading, 30)}” is taken for a whole year's use."
        if is_guess and not column.unit and guesses(column.heading, headings.fields_headed)[1:]:
            unit = column_fields()[column.field].unit
            yield f"“{shortened(column.heading, 30)}” gives no unit, and is read in {unit}."


def _not_too_many(remarks: list[str]) -> list[str]:
    more = len(remarks) - _MOST_REMARKS_OF_A_KIND
    return remarks[:_MOST_REMARKS_OF_A_KIND] + [f"And {more:,} more like these."] * (more > 0)
