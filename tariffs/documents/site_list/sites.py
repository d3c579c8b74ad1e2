"""A site from a row: its operator, its cells as fields, and what is set for all rows."""

import re
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from functools import cache, lru_cache
from typing import Any, NamedTuple

from tariffs.display import shortened
from tariffs.documents.site_list import cells as cell_values
from tariffs.documents.site_list.column_roles import LOOSE, column_fuel, is_filler
from tariffs.documents.site_list.energy import months_of, settle_energy
from tariffs.documents.site_list.fields import MONTHLY, YEARLY, column_fields, own_names
from tariffs.documents.site_list.headings import fuel_in, in_unit
from tariffs.documents.site_list.units import factor, unit_in
from tariffs.errors import InputError, Problem
from tariffs.fields import FieldSpec, Record, describe, folded
from tariffs.files.grid import Cell, cell_text
from tariffs.files.shown import Figure, Unreadable
from tariffs.lists.columns import Column
from tariffs.operators import OPERATORS, listing_named
from tariffs.periods import Month
from tariffs.quotes.quote import SiteEntry
from tariffs.usage.choosing import NOT_FOR
from tariffs.usage.fields import GAS_PEAKS, POWER_PEAKS, REGISTERS, ElectricityUse

_BLANKS = {"-", "--", "–", "—", "n/a", "na", "n.a."}
_UNKNOWN = {"tbc", "tba", "unknown", "not known", "?", "new"}
# Without one of these a site is priced the same, or is refused for the lack.
_MAY_BE_UNKNOWN = ("meter_number", "load_factor_percent", *GAS_PEAKS, *POWER_PEAKS)
# Roles that are read for the row as a whole.
_OF_THE_ROW = ("operator", "gas_operator", "customer", "fuel", "status", "unit", "meter_prefix")
# A field that is set for all rows is not wanted where the row has one of these.
_ANSWERED_BY = {
    "load_factor_percent": (*GAS_PEAKS, "meter_file"),
    "day_percent": (*REGISTERS, "months", "meter_file"),
    **dict.fromkeys(GAS_PEAKS, ("load_factor_percent",)),
    **dict.fromkeys(YEARLY, (*YEARLY, "bills", "months", "meter_file")),
}
_ERROR = re.compile(r"#(N/A|REF!|VALUE!|DIV/0!|NAME\?|NUM!|NULL!|SPILL!)|#{3,}")


class _Used(NamedTuple):
    """A column, with what is worked out once for all rows. `unit` is that of its bare figures."""

    position: int
    spec: FieldSpec
    fuel: str
    unit: str
    unit_at: int | None
    column: Column


class SiteMaker:
    """Makes the sites of one table's rows. `strays` are the columns where no cell should be."""

    def __init__(
        self,
        columns: Sequence[Column],
        strays: Sequence[int],
        for_all: Mapping[str, str],
        spelling: cell_values.Spelling,
    ) -> None:
        self._strays, self._for_all, self._spelling = strays, for_all, spelling
        self._at = {name: [c.position for c in columns if c.field == name] for name in _OF_THE_ROW}
        self._months = months_of([column for column in columns if column.field in MONTHLY])
        self._used = [
            _used(column, after, columns)
            for column, after in zip(columns, [*columns[1:], None], strict=False)
            if column.field not in ("", *_OF_THE_ROW)
        ]
        self._numbers = [each for each in self._used if each.spec.name == "meter_number"]
        self._telling = self._numbers + [each for each in self._used if each.spec.name in YEARLY]
        self._has_both_fuels = len({each.fuel for each in self._telling} - {""}) > 1
        self._stacks = [each.position for each in self._used if each.spec.name == "also_pays"]
        names = {column.field for column in columns}
        self._has_parts = bool(names & {*REGISTERS, *MONTHLY, "night_kwh", "more_day_kwh"})
        self._has_parts |= "more_night_kwh" in names
        # The fuel of each row so far, or "", and the columns that have given a site anything.
        self.fuels: set[str] = set()
        self.taken = {position for positions in self._at.values() for position in positions}

    def text(self, cells: list[Cell], role: str) -> str:
        for position in self._at[role]:
            if (text := cell_text(cells[position])) and text.lower() not in _BLANKS:
                return text
        return ""

    def sites(self, cells: list[Cell], place: str, section_fuel: str) -> Iterator[SiteEntry]:
        """A row that has a gas supply beside an electricity supply is two sites."""
        operator, stated = self.text(cells, "operator"), self.text(cells, "fuel")
        fuel = fuel_in({"g": "gas", "e": "elec"}.get(stated.lower(), stated)) if stated else ""
        if operator or fuel:
            yield self._site(
                cells, place, operator, fuel, only=not operator and self._has_both_fuels
            )
            return
        telling = self._telling if self._has_both_fuels else self._numbers
        fuels = {each.fuel for each in telling if not is_filler(cells[each.position])} - {""}
        for fuel in sorted(fuels) or [section_fuel]:
            entry = self._site(cells, place, "", fuel, only=self._has_both_fuels)
            if stated:
                text = f"“{shortened(stated, 30)}” is neither gas nor electricity. Check the row."
                entry = SiteEntry(entry.fields, place=place, fault=InputError(text))
            yield entry

    def _site(
        self, cells: list[Cell], place: str, operator: str, fuel: str, *, only: bool
    ) -> SiteEntry:
        used = [each for each in self._used if cells[each.position] != ""]
        if only and fuel:
            used = [each for each in used if _serves(each.spec.name, each.fuel, fuel)]
        self.fuels.add(fuel)
        number = self._meter_number(cells, used, fuel) if self._numbers else ""
        operator, told = self._operator(operator, fuel, number)
        fields: dict[str, Any] = {"operator": operator} if operator else {}
        problems = [*_fuel_problems(operator, fuel), *self._stray_problems(cells)]
        has_guests = "also_pays" in self._for_all or any(cells[n] for n in self._stacks)
        own = own_names(operator, has_guests)
        months: dict[Month, str] = {}
        for each in used:
            if found := self._field(each, cells, own, told, problems):
                name, value = found[0], _in_our_words(operator, *found)
                if name in MONTHLY:
                    self._add_month(months, each, value, problems)
                elif not _same(fields.setdefault(name, value), value):
                    both = f"“{shortened(str(fields[name]), 30)}” and “{shortened(str(value), 30)}”"
                    problems.append(Problem(f"{each.spec.label} is both {both}. Keep one.", name))
        if number:
            fields["meter_number"] = number
        _drop_spare_zeros(fields, operator)
        if self._has_parts:
            problems += settle_energy(fields, months)
        self._fill(fields, own, fuel)
        return SiteEntry(fields, place=place, fault=InputError.of(problems) if problems else None)

    def _meter_number(self, cells: list[Cell], used: list[_Used], fuel: str) -> str:
        for each in used:
            cell = cells[each.position]
            if each.spec.name == "meter_number" and re.search("[1-9]", str(cell)):
                number = str(cell_values.value_of(cell, each.spec, self._spelling))
                whole = f"{self.text(cells, 'meter_prefix')} {number}".strip()
                return whole if whole != number and fuel != "gas" and _told(whole) else number
        return ""

    def _operator(self, stated: str, fuel: str, number: str) -> tuple[str, Record]:
        """The row's operator, and what its meter number tells that operator."""
        owner, told = (_told(number) if number and fuel != "gas" else None) or ("", {})
        fuel = fuel or (owner and _fuel_of(owner))
        usual = self._for_all.get("operator", "")
        if fuel == "gas":
            usual = self._for_all.get("gas_operator") or usual
        if owner and _fuel_of(usual) not in ("", fuel):
            usual = owner
        operator = stated or usual or owner
        return operator, told if owner and operator_id(operator) == owner else {}

    def _stray_problems(self, cells: list[Cell]) -> Iterator[Problem]:
        for text in (cell_text(cells[position]) for position in self._strays):
            if text and text not in _BLANKS:
                words = "is under no heading. Check that the row's figures are in their columns."
                yield Problem(f"“{shortened(text, 30)}” {words}")

    def _field(
        self,
        used: _Used,
        cells: list[Cell],
        own: Mapping[str, str] | None,
        told: Record,
        problems: list[Problem],
    ) -> tuple[str, Any] | None:
        """A cell's field and value; None if it gives this site nothing."""
        cell, spec = cells[used.position], used.spec
        word = cell.lower() if isinstance(cell, str) else ""
        is_own = own is None or spec.name in own or spec.name.startswith(("month_", "more_"))
        is_loose = spec.name in told and not used.column.answered
        if (is_loose and LOOSE.fullmatch(folded(used.column.heading))) or not (
            is_own or (spec.kind == "number" and not is_filler(cell))
        ):
            return None
        self.taken.add(used.position)
        is_twin = own is not None and own.get(spec.name, spec.name) != spec.name
        if word in _BLANKS or (is_twin and is_filler(cell)):
            return None
        if word in _UNKNOWN and (spec.name in _MAY_BE_UNKNOWN or spec.name in self._for_all):
            return None
        if word[:1] in ("#", "=") and (why := _unreadable(cell, spec)):
            problems.append(Problem(f"{spec.label} {why}", spec.name))
            return None
        if used.unit:
            name, value = self._measured(used, cells)
        else:
            name, value = spec.name, cell_values.value_of(cell, spec, self._spelling)
        return own.get(name, name) if own else name, value

    def _measured(self, used: _Used, cells: list[Cell]) -> tuple[str, Any]:
        """Energy or power, in the field that has its unit or else converted."""
        cell, spec, unit = cells[used.position], used.spec, used.unit
        own_unit = cell_values.unit_shown(cell)
        if own_unit == unit or (own_unit and used.column.unit):
            cell, unit = cell_values.without_shown_unit(cell), own_unit
        elif isinstance(cell, Figure) and used.column.answered:
            cell = float(cell.value)
        elif used.unit_at is not None and (named := cell_text(cells[used.unit_at])):
            unit = unit_in(named) or named
            if not in_unit(spec.name, unit) or (unit != used.unit and not used.column.unit):
                return spec.name, f"{cell_text(cell)} {named}"
        if unit != spec.unit:
            spec = column_fields()[next(iter(in_unit(spec.name, unit)), spec.name)]
        value = cell_values.value_of(cell, spec, self._spelling)
        if unit == spec.unit:
            return spec.name, value
        figure, scale = cell_values.figure_in(value, "."), factor(unit, spec.unit)
        if figure is None or scale is None:
            return spec.name, f"{value} {unit}"
        return spec.name, f"{figure * scale:f}"

    def _add_month(
        self, months: dict[Month, str], used: _Used, value: str, problems: list[Problem]
    ) -> None:
        month, figure = self._months.get(used.position), cell_values.figure_in(value, ".")
        if month is None or month in months:
            heading = shortened(used.column.heading, 30)
            problems.append(Problem(f"“{heading}” names no month of its own. Leave it out."))
        elif figure is None or cell_values.unit_shown(value):
            months[month] = value
        else:
            months[month] = f"{figure * (factor(used.spec.unit, 'kWh') or Decimal(1)):f}"

    def _fill(self, fields: dict[str, Any], own: Mapping[str, str] | None, fuel: str) -> None:
        """Give the site what is set for all rows, where it applies and the row has no answer."""
        for given, value in self._for_all.items():
            name = given if own is None else own.get(given, "")
            if name and name not in _OF_THE_ROW and _serves(name, "", fuel):
                rivals = (*in_unit(name, ""), *_ANSWERED_BY.get(name, ()))
                if fields.keys().isdisjoint(rivals):
                    fields[name] = _in_our_words(fields.get("operator", ""), name, value)


def _used(column: Column, after: Column | None, columns: Sequence[Column]) -> _Used:
    spec = column_fields()[column.field]
    unit = column.unit or unit_in(column.heading)
    if not factor(spec.unit, spec.unit):
        unit = ""
    elif not column.unit and (not unit or in_unit(spec.name, unit) != (spec.name,)):
        unit = spec.unit  # The user's answer outweighs the heading.
    unit_at = after.position if after and after.field == "unit" else None
    return _Used(column.position, spec, column_fuel(column, columns), unit, unit_at, column)


def _drop_spare_zeros(fields: dict[str, Any], operator: str) -> None:
    """Where an operator's own fields give the energy, a 0 in a shared one only fills the cell."""
    if "0" in fields.values() and (known := OPERATORS.get(operator_id(operator))):
        shared, own = describe(ElectricityUse), known.site_model.own_energy_fields
        for name in [name for name in shared if fields.get(name) == "0"]:
            if not fields.keys().isdisjoint(own):
                del fields[name]


def _serves(name: str, column_fuel: str, fuel: str) -> bool:
    wrong = NOT_FOR["gas" if fuel == "gas" else "electricity"] if fuel else ()
    return column_fuel in ("", fuel) and name not in wrong


def _unreadable(cell: Cell, spec: FieldSpec) -> str:
    """An error in a figure is left there: it is refused as any other text is."""
    is_error = isinstance(cell, Unreadable) or _ERROR.fullmatch(str(cell))
    is_left = spec.kind == "number" and str(cell).startswith("#")
    return Unreadable(cell).why if is_error and not is_left else ""


def _same(one: object, other: object) -> bool:
    return one == other or str(one).casefold() == str(other).casefold()


def _told(number: str) -> tuple[str, Record] | None:
    for operator in OPERATORS.values():
        if (fields := operator.fields_from_meter_number(number)) is not None:
            return operator.id, fields
    return None


@lru_cache(maxsize=128)
def operator_id(name: str) -> str:
    """The name itself if it is no operator's."""
    try:
        return listing_named(name).id
    except InputError:
        return name


def _fuel_of(operator: str) -> str:
    found = OPERATORS.get(operator_id(operator))
    return (found and found.fuel) or ""


def _fuel_problems(operator: str, fuel: str) -> Iterator[Problem]:
    if fuel and _fuel_of(operator) not in ("", fuel):
        name = listing_named(operator).name
        text = f"The row is for {fuel}, which {name} does not carry. Choose its operator."
        yield Problem(text, "operator")


@cache
def _trade_values() -> dict[str, dict[tuple[str, str], str]]:
    """By field, then by operator and word. Under "" are the words of any operator."""
    found: dict[str, dict[tuple[str, str], str]] = {}
    for operator in OPERATORS.values():
        for name, words in operator.list_values.items():
            for key in ("", operator.id):
                found.setdefault(name, {}).update({(key, folded(w)): v for w, v in words.items()})
    return found


def _in_our_words(operator: str, name: str, value: Any) -> Any:
    if words := _trade_values().get(name):
        word = folded(str(value))
        return words.get((operator_id(operator), word)) or words.get(("", word), value)
    return value
