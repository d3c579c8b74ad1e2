"""The rates that a tender says its sites pay now, read as a price list's are."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any

from tariffs.catalogue import Catalogue
from tariffs.display import listed_up_to
from tariffs.documents.price_list import cells as price_cells
from tariffs.documents.price_list.headings import hours_named
from tariffs.documents.price_list.units import ForAllRows, standing_charge, unit_rate
from tariffs.documents.site_list.fields import PRESENT
from tariffs.documents.site_list.headings import fuel_in
from tariffs.errors import InputError
from tariffs.fields import validate
from tariffs.files.grid import Cell
from tariffs.lists.columns import Column
from tariffs.operators import OPERATORS
from tariffs.quotes.price_lists.choosing import Taken
from tariffs.quotes.price_lists.model import ListDetails, PriceRow
from tariffs.quotes.price_lists.rates import charges_of
from tariffs.quotes.quote import SiteEntry
from tariffs.quotes.requests import likely_table

# For a column that the user chose, and that names no unit itself.
_AS_LABELLED = ForAllRows.model_construct(rate_in="cents", standing_in="cents_day")
_MOST_NAMED = 10


class PresentRates:
    """A rate that cannot be read never stops a price. Its site only shows no saving."""

    def __init__(self, columns: Sequence[Column], mark: str | None, catalogue: Catalogue) -> None:
        self._columns = [column for column in columns if column.field in PRESENT]
        self._mark, self._catalogue = mark or ".", catalogue
        self._unread: list[str] = []
        self._is_basis_assumed = False
        nights = (hours_named(c.heading) for c in self._columns if PRESENT[c.field] == "night_rate")
        start, end = next(filter(None, nights), (None, None))
        self._details = {"name": "Present rates", "night_start": start, "night_end": end}

    def added_to(self, entries: list[SiteEntry], cells: list[Cell]) -> list[SiteEntry]:
        """`entries` are the sites of one row: two where it has both fuels."""
        is_unclear = len(entries) > 1 and not all(fuel_in(c.heading) for c in self._columns)
        if is_unclear:
            self._unread.append(entries[0].place)
        if is_unclear or not self._columns:
            return entries
        return [self._with_rates(entry, cells) for entry in entries]

    def _with_rates(self, entry: SiteEntry, cells: list[Cell]) -> SiteEntry:
        if "operator" not in entry.fields or "present_charges" in entry.fields:
            return entry
        try:
            charges = self._charges(entry, cells)
        except (InputError, ValueError):
            self._unread.append(entry.place)
            return entry
        if not charges:
            return entry
        self._is_basis_assumed |= "present_basis" not in entry.fields
        # Taken as all-in, they never overstate the saving.
        fields = {"present_basis": "all_in", **entry.fields, "present_charges": charges}
        return replace(entry, fields=fields)

    def remarks(self) -> list[str]:
        said = ["The present rates are taken to include the network's charges."]
        unread = listed_up_to(self._unread, _MOST_NAMED) if self._unread else ""
        lacking = [f"The present rates are unclear, and give no saving, in {unread}."]
        return said * self._is_basis_assumed + lacking * bool(unread)

    def _charges(self, entry: SiteEntry, cells: list[Cell]) -> list[dict[str, Any]]:
        table = likely_table(entry.fields, self._catalogue)
        fuel = OPERATORS[table.operator].fuel_of(table)
        rates: dict[str, Any] = {}
        for column in self._columns:
            cell, name = cells[column.position], PRESENT[column.field]
            if fuel_in(column.heading) not in ("", fuel):
                continue
            if price_cells.is_on_request(cell):
                raise ValueError(column.heading)
            if not (price := price_cells.price(cell, self._mark)) or not price.value:
                continue
            read = standing_charge if name == "standing_charge" else unit_rate
            rate = read(price, column.heading, _AS_LABELLED)
            key = name.removesuffix("_charge")
            if rate.currency not in ("", table.currency) or key in rates:
                raise ValueError(column.heading)
            rates[key] = Decimal(f"{rate.value.normalize():f}")
            if key == "standing":
                rates["standing_per"] = rate.per
        if not rates:
            return []
        if not rates.keys() & {"unit_rate", "day_rate"}:
            raise ValueError("no unit rate")
        taken = Taken(validate(ListDetails, self._details), PriceRow(0, "", fuel, **rates))
        charges = charges_of(taken, table.day_hours, fuel != "gas")
        return [charge.model_dump(mode="json", exclude_defaults=True) for charge in charges]
