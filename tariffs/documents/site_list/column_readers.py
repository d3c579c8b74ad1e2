"""Reading one column for one operator. Its form is decided once, for all its rows."""

import re
from collections.abc import Mapping
from typing import Any

from tariffs.documents.site_list import cells as cell_values
from tariffs.documents.site_list.cells import BLANKS
from tariffs.documents.site_list.column_roles import is_filler
from tariffs.documents.site_list.fields import column_fields, is_taken, site_fields
from tariffs.documents.site_list.headings import in_unit
from tariffs.documents.site_list.row_operators import codes_for
from tariffs.documents.site_list.units import factor, unit_in
from tariffs.errors import InputError
from tariffs.fields import describe, folded
from tariffs.files.grid import Cell, cell_text
from tariffs.files.shown import Figure, Unreadable
from tariffs.lists.columns import Column
from tariffs.operators import OPERATORS
from tariffs.usage.fields import PEAKS

_UNKNOWN = {"tbc", "tba", "unknown", "not known", "?", "new"}
# Without one of these a site is priced the same, or is refused for the lack.
_MAY_BE_UNKNOWN = ("meter_number", "load_factor_percent", *PEAKS)
_ERROR = re.compile(r"#(N/A|REF!|VALUE!|DIV/0!|NAME\?|NUM!|NULL!|SPILL!)|#{3,}")
_WHOLE = r"[1-9][0-9]{0,10}"
_NOTHING = "(?!)"


class ColumnReader:
    """`own` is what the operator calls each field, if it is known. `unit_at` is a column of units.
    A column that `is_loose` may be the customer's own, so a value that is no choice is passed over.

    Text that `is_plain` is the value of the field `name` as it stands, and needs no `read`.
    """

    def __init__(
        self,
        column: Column,
        unit_at: int | None,
        operator: str,
        own: Mapping[str, str] | None,
        spelling: cell_values.Spelling,
        *,
        has_default: bool,
        is_loose: bool,
        is_shared: bool,
    ) -> None:
        self.column, self.spec = column, column_fields()[column.field]
        self._unit_at, self._own, self._spelling = unit_at, own or {}, spelling
        self._operator, self._codes = operator, codes_for(operator, column.field)
        self._is_loose = is_loose and self.spec.kind == "choice"
        self._may_be_unknown = has_default or column.field in _MAY_BE_UNKNOWN
        self.name = self._own.get(column.field, column.field)
        self.is_own = own is None or column.field in own or column.field not in site_fields()
        self._zero_fills = self._zero_only_fills(is_shared)
        self._unit = self._bare_unit()
        self.is_plain = re.compile(self._plain_form()).fullmatch

    def read(self, cells: list[Cell]) -> tuple[str, Any] | None:
        """A field and its value; None if the cell says nothing. An error raises InputError."""
        cell, spec = cells[self.column.position], self.spec
        word = cell.lower() if isinstance(cell, str) else ""
        if word in BLANKS or (word in _UNKNOWN and self._may_be_unknown):
            return None
        # Another operator's figure is kept, to be refused: the row may have slipped.
        if not (self.is_own or spec.kind == "number"):
            return None
        if self._zero_fills and is_filler(cell):
            return None
        # An error in a figure is refused as any other text there is.
        is_error = word[:1] in "#=" and (
            isinstance(cell, Unreadable) or _ERROR.fullmatch(str(cell))
        )
        if is_error and not (spec.kind == "number" and word[:1] == "#"):
            raise InputError(f"{spec.label} {Unreadable(cell).why}", self.name)
        if self._unit:
            name, value = self._measured(cells)
            return self._own.get(name, name), value
        value = cell_values.value_of(cell, spec, self._spelling)
        value = self._codes.get(folded(value), value) if self._codes else value
        if self._is_loose and not is_taken(self.name, value, self._operator):
            return None
        return self.name, value

    def _zero_only_fills(self, is_shared: bool) -> bool:
        """`is_shared` is for a list of several operators, each with columns of its own."""
        spec, operator = self.spec, OPERATORS.get(self._operator)
        if self.name != spec.name or not self.is_own or spec.kind in ("text", "rows"):
            return spec.name != "name"
        if operator is None or spec.name not in describe(operator.site_model):
            return spec.name in site_fields()
        users = {each.id for each in OPERATORS.values() if spec.name in each.list_columns}
        is_of_others = is_shared and bool(users) and operator.id not in users
        is_gas_field = spec.name == "winter_percent" and operator.fuel == "electricity"
        return is_of_others or is_gas_field or not is_taken(spec.name, "0", operator.id)

    def _bare_unit(self) -> str:
        """That of the figures that show none; empty for a field that is no energy or power."""
        spec, stated = self.spec, unit_in(self.column.heading)
        if not factor(spec.unit, spec.unit):
            return ""
        # Where the heading's unit has a field of its own, the user has overruled it.
        is_meant = stated and in_unit(spec.name, stated) == (spec.name,)
        return self.column.unit or (stated if is_meant else spec.unit)

    def _plain_form(self) -> str:
        spec = self.spec
        if spec.kind != "number":
            is_text = self.is_own and spec.kind in ("text", "choice")
            unknown = "|".join(map(re.escape, BLANKS | _UNKNOWN))
            is_mended = self._codes or self._is_loose or spec.name in ("tariff", "meter_number")
            return f"(?i)(?!({unknown})$)[a-z].*" if is_text and not is_mended else _NOTHING
        if self._unit not in ("", spec.unit) or self._unit_at is not None:
            return _NOTHING
        if spec.name not in site_fields():
            return _NOTHING
        return rf"{_WHOLE}(\.[0-9][0-9]?)?" if self._spelling.mark == "." else _WHOLE

    def _measured(self, cells: list[Cell]) -> tuple[str, Any]:
        """Energy or power, in the field that has its unit or else converted."""
        cell, spec, unit = cells[self.column.position], self.spec, self._unit
        shown, is_free = cell_values.unit_shown(cell), bool(self.column.unit)
        if shown == unit or (shown and is_free):
            cell, unit = cell_values.without_shown_unit(cell), shown
        elif isinstance(cell, Figure) and self.column.answered:
            cell = float(cell.value)
        elif self._unit_at is not None and (named := cell_text(cells[self._unit_at])):
            unit = unit_in(named) or named
            if not in_unit(spec.name, unit) or (unit != self._unit and not is_free):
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
