"""A supplier's file as one price list, or one for each product in it."""

from collections.abc import Sequence
from hashlib import sha256
from pathlib import Path
from typing import Any, NamedTuple

from tariffs.collector import collector_paused
from tariffs.display import counted, listed_up_to, shortened
from tariffs.documents.price_list.doubts import doubts
from tariffs.documents.price_list.flattening import flattened
from tariffs.documents.price_list.headings import (
    FIELDS,
    fields_headed,
    fields_to_choose,
    hours_named,
)
from tariffs.documents.price_list.rows import TableReader
from tariffs.documents.price_list.units import ForAllRows
from tariffs.errors import InputError
from tariffs.fields import describe, validate
from tariffs.files.grid_limits import LARGEST_FILE_MB
from tariffs.files.loading import read_bytes
from tariffs.lists import layouts
from tariffs.lists.columns import Column, check_layout, columns_of, left_out_note, require_settled
from tariffs.lists.layouts import Layout
from tariffs.lists.tables import HeadedTable, Sheet, find_tables, list_sheets
from tariffs.quotes.price_lists.model import LONGEST_NAME, ListDetails, PriceList, PriceRow

MOST_ROWS = 250_000
MOST_PRODUCTS = 30
_KIND = "prices"


class Reading(NamedTuple):
    """`notes` tell of whatever was left out or looks wrong."""

    lists: list[PriceList]
    notes: list[str]


class PriceFile:
    """A file's tables, split once. They can then be read again as the user's answers change."""

    def __init__(self, path: Path, sheets: Sequence[str] | None = None) -> None:
        self.name = path.name
        with collector_paused():
            found = list_sheets(read_bytes(path, LARGEST_FILE_MB), path.name)
            if unknown := set(sheets or ()) - {sheet.grid.name for sheet in found}:
                text = f"“{path.name}” has no sheet “{shortened(min(unknown))}”. Check the name."
                raise InputError(text, "sheet")
            wanted = [s for s in found if (s.grid.name in sheets if sheets else not s.grid.hidden)]
            tables = _tables(wanted, guess=False) or _tables(wanted, guess=True)
            self.tables = [table for table in flattened(tables) if table.rows]
        used = [table.sheet for table in self.tables]
        self._unread = [s.grid.name for s in found if s not in used and s.grid.rows]
        if not self.tables:
            raise InputError(
                f"“{path.name}” holds no prices. A price list needs a row of headings, such as "
                "Fuel, Term (months) and Unit rate (c/kWh), with a row for each price."
            )
        if sum(len(table.rows) for table in self.tables) > MOST_ROWS:
            raise InputError(f"“{path.name}” has over {MOST_ROWS:,} rows. Split it.")

    @property
    def headings(self) -> list[str]:
        return list(dict.fromkeys(heading for table in self.tables for heading in table.headings))

    def remembered(self) -> Layout:
        return layouts.remembered(_KIND, self.headings) or Layout()

    def remember(self, layout: Layout) -> None:
        """One supplier's gas and power lists may look alike, so only the units are kept."""
        units = {name: value for name, value in layout.fields.items() if name.endswith("_in")}
        layouts.remember(_KIND, self.headings, Layout(layout.columns, units))

    def columns(self, table: HeadedTable, layout: Layout) -> list[Column]:
        return [
            column.asking("is not known, and may hold a charge or a condition.", FIELDS)
            if column.question or (column.position in table.unheaded and not column.answered)
            else column
            for column in columns_of(table, fields_to_choose, layout)
        ]

    def read(self, layout: Layout, **details: Any) -> Reading:
        """`details` are those of `ListDetails`, and come before what the file says."""
        check_layout(Layout(layout.columns), self.headings, FIELDS)
        check_layout(Layout(fields=layout.fields), (), dict.fromkeys(describe(ForAllRows), ""))
        given = validate(ForAllRows, dict(layout.fields))
        products: dict[str, list[PriceRow]] = {}
        notes, lapses, columns = [], [], []
        for table in self.tables:
            where = ", ".join(filter(None, (self.name, table.sheet.grid.name)))
            columns += (own := self.columns(table, layout))
            require_settled(own, FIELDS, where)
            try:
                with collector_paused():
                    reader = TableReader(table, own, given)
                    for product, row in reader.rows():
                        products.setdefault(product, []).append(row)
                lapses.append(reader.lapse())
            except InputError as error:
                raise error.at(where) from None
            notes.append(_unpriced_note(sorted(reader.unpriced), table.sheet.grid.name))
        _check_products(products, self.name)
        found = {"valid_until": min(filter(None, lapses), default=None), **_hours(columns)}
        found |= {name: value for name, value in details.items() if value is not None}
        about = validate(ListDetails, found | {"file_name": self.name})
        lists = [
            _price_list(about, product if len(products) > 1 else "", rows)
            for product, rows in products.items()
        ]
        unread = listed_up_to([f"“{shortened(name, 30)}”" for name in self._unread], 8)
        notes += [left_out_note(columns), unread and f"These sheets are not read: {unread}."]
        notes += [doubt for each in lists for doubt in doubts(each)]
        return Reading(lists, [note for note in dict.fromkeys(notes) if note])


def _tables(sheets: Sequence[Sheet], *, guess: bool) -> list[HeadedTable]:
    tables = (each for s in sheets for each in find_tables(s, fields_headed, guess=guess))
    return [table for table in tables if table.rows]


def _check_products(products: dict[str, list[PriceRow]], name: str) -> None:
    if not products:
        raise InputError(f"No row of “{name}” has a unit rate. Check the file and its columns.")
    if len(products) > MOST_PRODUCTS:
        raise InputError(
            f"“{name}” has {len(products):,} products, and each would be a list. Leave out the "
            "product column, or the rows that you do not sell.",
            "column",
        )


def _hours(columns: Sequence[Column]) -> dict[str, str]:
    """From headings such as `Night rate (23:00-08:00)`. Night is otherwise what Day leaves."""
    named = {column.field: hours for column in columns if (hours := hours_named(column.heading))}
    if "day_rate" in named:
        named.setdefault("night_rate", named["day_rate"][::-1])
    return {
        f"{window}_{end}": clock
        for window in ("night", "peak")
        for end, clock in zip(("start", "end"), named.get(f"{window}_rate", ()), strict=False)
    }


def _price_list(about: ListDetails, product: str, rows: list[PriceRow]) -> PriceList:
    name = shortened(f"{about.name}: {product}", LONGEST_NAME) if product else about.name
    edition = sha256(repr([row[2:] for row in rows]).encode()).hexdigest()[:16]
    return PriceList(about.model_copy(update={"name": name, "edition": edition}), tuple(rows))


def _unpriced_note(numbers: list[int], sheet: str) -> str:
    where = listed_up_to([*map(str, numbers)], 8) + (f" of “{sheet}”" if sheet else "")
    count = counted(len(numbers), "row")
    return f"Left out for lack of a price: {count} ({where})." if numbers else ""
