"""A site from a row: its operator, its cells as fields, and what is set for all rows."""

import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from tariffs.catalogue import Catalogue
from tariffs.display import shortened
from tariffs.documents.site_list.cells import BLANKS, Spelling, value_of
from tariffs.documents.site_list.column_readers import ColumnReader
from tariffs.documents.site_list.column_roles import TOP_LINE_WIDTHS, column_fuel, is_filler
from tariffs.documents.site_list.energy import (
    PARTS,
    in_kwh,
    join_single_rate,
    months_of,
    settle_energy,
)
from tariffs.documents.site_list.fields import MONTHLY, PRESENT, YEARLY, column_fields, own_names
from tariffs.documents.site_list.headings import fuel_in, in_unit, is_for_either_fuel, is_loose
from tariffs.documents.site_list.row_operators import (
    codes_for,
    fuel_problems,
    operator_for,
    operator_id,
    owner_of,
)
from tariffs.errors import InputError, Problem
from tariffs.fields import describe, folded
from tariffs.files.grid import Cell, cell_text
from tariffs.lists.columns import Column
from tariffs.operators import OPERATORS
from tariffs.periods import Month
from tariffs.quotes.quote import SiteEntry
from tariffs.quotes.requests import with_lookups
from tariffs.usage.choosing import NOT_FOR
from tariffs.usage.fields import ANNUAL, GAS_PEAKS, REGISTERS, ElectricityUse

# Roles that are read for the row as a whole.
_OF_THE_ROW: tuple[str, ...] = (
    "operator",
    "gas_operator",
    "customer",
    "fuel",
    "status",
    "unit",
    "meter_prefix",
)
_OF_THE_ROW += tuple(PRESENT)
# A field that is set for all rows is not wanted where the row has one of these.
_ANSWERED_BY = {
    "load_factor_percent": (*GAS_PEAKS, "meter_file"),
    "day_percent": (*REGISTERS, "months", "meter_file"),
    **dict.fromkeys(GAS_PEAKS, ("load_factor_percent",)),
    **dict.fromkeys(YEARLY, (*YEARLY, "bills", "months", "meter_file")),
}
# A British MPRN. An MPAN has 13 digits.
_LONGEST_GAS_NUMBER = 10


class _Kind(NamedTuple):
    """What decides how a row is read. `told` are the fields that its meter number gives."""

    operator: str
    fuel: str
    is_one_fuel_of_two: bool
    has_guests: bool
    told: frozenset[str]


class _Plan(NamedTuple):
    """`defaults` are each a field, its value, and the fields that make it needless."""

    readers: list[ColumnReader]
    defaults: list[tuple[str, str, tuple[str, ...]]]
    own_energy: tuple[str, ...]
    problems: list[Problem]


class SiteMaker:
    """Makes the sites of one table's rows. `strays` are the columns where no cell should be.

    `implied` are the operators, by fuel, of rows that name none. `is_shared` if rows name several.
    """

    def __init__(
        self,
        columns: Sequence[Column],
        strays: Sequence[int],
        for_all: Mapping[str, str],
        spelling: Spelling,
        implied: Mapping[str, str],
        catalogue: Catalogue,
        *,
        is_shared: bool,
    ) -> None:
        self._implied, self._catalogue, self._is_shared = implied, catalogue, is_shared
        self._strays, self._for_all, self._spelling = strays, for_all, spelling
        self._columns = [column for column in columns if column.field not in ("", *_OF_THE_ROW)]
        self._at = {
            name: [column.position for column in columns if column.field == name]
            for name in (*_OF_THE_ROW, "meter_number", "also_pays")
        }
        self._fuel_at = {column.position: column_fuel(column, columns) for column in columns}
        self._months = months_of([column for column in columns if column.field in MONTHLY])
        self._has_parts = any(column.field in PARTS for column in columns)
        telling = [c.position for c in columns if c.field in ("meter_number", *YEARLY)]
        self._has_both_fuels = len({self._fuel_at[position] for position in telling} - {""}) > 1
        self._telling = telling if self._has_both_fuels else self._at["meter_number"]
        self._either = [c.position for c in self._columns if is_for_either_fuel(c.heading)]
        self._plans: dict[_Kind, _Plan] = {}

    @property
    def fuels(self) -> set[str]:
        """Those of the rows so far, with "" if one did not say."""
        return {kind.fuel for kind in self._plans}

    def is_used(self, column: Column) -> bool:
        """False for a column that no row so far has had a field for."""
        readers = (reader for plan in self._plans.values() for reader in plan.readers)
        return column.field in _OF_THE_ROW or any(
            reader.column == column and (reader.is_own or reader.spec.kind == "number")
            for reader in readers
        )

    def text(self, cells: list[Cell], role: str) -> str:
        for position in self._at[role]:
            if (text := cell_text(cells[position])) and text.lower() not in BLANKS:
                return text
        return ""

    def sites(self, cells: list[Cell], place: str, section_fuel: str) -> list[SiteEntry]:
        """A row that has a gas supply beside an electricity supply is two sites."""
        operator, problems = self.text(cells, "operator"), self._stray_problems(cells)
        fuels = [""]
        if stated := self.text(cells, "fuel"):
            fuels = [fuel_in({"g": "gas", "e": "elec"}.get(stated.lower(), stated))]
        if not (operator or fuels[0]):
            found = {self._fuel_at[n] for n in self._telling if not is_filler(cells[n])}
            fuels = self._fuel_by_number(cells) or sorted(found - {""}) or [section_fuel]
            if stated and not self._has_both_fuels:
                text = f"“{shortened(stated, 30)}” is neither gas nor electricity. Check the row."
                problems.append(Problem(text))
        return [self._site(cells, place, operator, fuel, problems[:]) for fuel in fuels]

    def _fuel_by_number(self, cells: list[Cell]) -> list[str]:
        digits = sum(letter.isdigit() for n in self._either for letter in cell_text(cells[n]))
        return [] if not digits else ["gas" if digits <= _LONGEST_GAS_NUMBER else "electricity"]

    def _site(
        self, cells: list[Cell], place: str, stated: str, fuel: str, problems: list[Problem]
    ) -> SiteEntry:
        is_split = bool(fuel) and not stated and self._has_both_fuels
        number = self._meter_number(cells, fuel if is_split else "")
        owner, told = owner_of(number if fuel != "gas" else "")
        operator = stated or operator_for(fuel, owner, self._for_all, self._implied)
        has_guests = "also_pays" in self._for_all or bool(self.text(cells, "also_pays"))
        kind = _Kind(operator, fuel, is_split, has_guests, told)
        plan = self._plans.get(kind) or self._plans.setdefault(kind, self._plan(kind))
        fields: dict[str, Any] = {"operator": operator} if operator else {}
        months: dict[Month, str] = {}
        problems += plan.problems
        for reader in plan.readers:
            if (cell := cells[reader.column.position]) == "":
                continue
            if type(cell) is str and reader.is_plain(cell) and reader.name not in fields:
                fields[reader.name] = cell
            else:
                problems += self._read(reader, cells, fields, months)
        if number and "meter_number" in fields:
            fields["meter_number"] = number
        if "0" in fields.values():
            _drop_spare_zeros(fields, plan.own_energy)
        if self._has_parts:
            problems += settle_energy(fields, months)
            if operator in self._implied.values() and not problems:
                join_single_rate(fields)
        if "postcode" in fields and plan.defaults:
            # What a row's postcode gives is its own, and comes before what is set for all.
            fields = dict(with_lookups(SiteEntry(fields), self._catalogue).fields)
        for name, value, rivals in plan.defaults:
            if fields.keys().isdisjoint(rivals):
                fields[name] = value
        fault = InputError.of(problems) if problems else None
        return with_lookups(SiteEntry(fields, place=place, fault=fault), self._catalogue)

    def _read(
        self,
        reader: ColumnReader,
        cells: list[Cell],
        fields: dict[str, Any],
        months: dict[Month, str],
    ) -> Sequence[Problem]:
        try:
            name, value = reader.read(cells) or ("", "")
        except InputError as error:
            return error.problems
        if name in MONTHLY:
            if (month := self._months.get(reader.column.position)) is None or month in months:
                heading = shortened(reader.column.heading, 30)
                return [Problem(f"“{heading}” names no month of its own. Leave it out.")]
            months[month] = in_kwh(value, column_fields()[name].unit)
        elif name and str(fields.setdefault(name, value)).lower() != str(value).lower():
            both = f"“{shortened(str(fields[name]), 30)}” and “{shortened(str(value), 30)}”"
            return [Problem(f"{reader.spec.label} is both {both}. Keep one.", name)]
        return ()

    def _meter_number(self, cells: list[Cell], fuel: str) -> str:
        """With its top line, where that has a column of its own."""
        for position in self._at["meter_number"]:
            if _serves("", self._fuel_at[position], fuel) and re.search(
                "[1-9]", str(cells[position])
            ):
                number = value_of(cells[position], column_fields()["meter_number"], self._spelling)
                top = self._top_line(cells)
                return f"{top} {number}" if top and owner_of(f"{top} {number}")[0] else str(number)
        return ""

    def _top_line(self, cells: list[Cell]) -> str:
        """With the leading zeros that Excel drops; empty if a part is missing."""
        parts = [cells[position] for position in self._at["meter_prefix"]]
        widths = TOP_LINE_WIDTHS if parts[1:] else [sum(TOP_LINE_WIDTHS)]
        texts = [*map(cell_text, parts)]
        if not all(re.fullmatch(r"[\w ]+", text) and text.lower() not in BLANKS for text in texts):
            return ""
        return " ".join(map(str.zfill, texts, widths))

    def _stray_problems(self, cells: list[Cell]) -> list[Problem]:
        problems = []
        for position in self._strays:
            if (text := cell_text(cells[position])) and text not in BLANKS:
                words = "is under no heading. Check that the row's figures are in their columns."
                problems.append(Problem(f"“{shortened(text, 30)}” {words}"))
        return problems

    def _plan(self, kind: _Kind) -> _Plan:
        known, own = operator_id(kind.operator), own_names(kind.operator, kind.has_guests)
        fuel = kind.fuel if kind.is_one_fuel_of_two else ""
        readers = [
            ColumnReader(
                column,
                column.position + 1 if column.position + 1 in self._at["unit"] else None,
                known,
                own,
                self._spelling,
                has_default=column.field in self._for_all,
                is_loose=self._is_loose(column),
                is_shared=self._is_shared,
            )
            for column in self._columns
            if _serves(column.field, self._fuel_at[column.position], fuel)
            # A meter number knows its region better than a column that may be the customer's own.
            if column.field not in kind.told or not self._is_loose(column)
        ]
        if not self._at["operator"]:
            # No row has slipped into another operator's columns where all are the customer's own.
            readers = [reader for reader in readers if reader.is_own or reader.column.answered]
        defaults = [
            (name, codes_for(known, name).get(folded(value), value), _rivals(name))
            for given, value in self._for_all.items()
            if (name := given if own is None else own.get(given, "")) not in ("", *_OF_THE_ROW)
            if _serves(name, "", kind.fuel) and name not in kind.told
        ]
        own_energy = OPERATORS[known].site_model.own_energy_fields if known in OPERATORS else ()
        return _Plan(readers, defaults, own_energy, [*fuel_problems(kind.operator, kind.fuel)])

    def _is_loose(self, column: Column) -> bool:
        """A list that names its operators is in our own words."""
        return is_loose(column.heading) and not (column.answered or self._at["operator"])


def _rivals(name: str) -> tuple[str, ...]:
    return (*in_unit(name, ""), *_ANSWERED_BY.get(name, ()))


def _serves(name: str, its_fuel: str, fuel: str) -> bool:
    """Whether a field in a column for `its_fuel` is for a site of `fuel`. Either may be ""."""
    wrong = NOT_FOR["gas" if fuel == "gas" else "electricity"]
    return not fuel or (its_fuel in ("", fuel) and name not in wrong)


def _drop_spare_zeros(fields: dict[str, Any], own_energy: Sequence[str]) -> None:
    """Where a row gives its energy one way, a 0 for another only fills the cell."""
    zeros = {name for name in describe(ElectricityUse) if fields.get(name) == "0"}
    if fields.keys().isdisjoint(own_energy):
        has_dates = not fields.keys().isdisjoint(("bills", "months", "meter_file"))
        has_registers = bool(fields.keys() & set(REGISTERS) - zeros)
        zeros &= {*YEARLY, "day_percent"} if has_dates else {*ANNUAL} if has_registers else set()
    for name in zeros:
        del fields[name]
