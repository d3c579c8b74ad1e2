"""A price list as JSON, for the library and for the rows that a quote keeps.

Rows are stored column by column, each distinct value once, which is small and quick to read.
"""

from collections.abc import Callable, Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from tariffs.errors import InputError
from tariffs.fields import validate
from tariffs.files.loading import check_version
from tariffs.quotes.price_lists.model import ListDetails, PriceList, PriceRow
from tariffs.text_parsing import parse_number

PRICE_LIST_FORMAT_VERSION = 1
_READERS: dict[str, Callable[[Any], Any]] = {
    **dict.fromkeys(PriceRow._fields, parse_number),
    **dict.fromkeys(("number", "months"), int),
    **dict.fromkeys(("sheet", "fuel", "currency", "standing_per"), str),
    **dict.fromkeys(("regions", "meter_classes"), lambda labels: tuple(map(str, labels))),
    **dict.fromkeys(("first_start", "last_start"), date.fromisoformat),
}


def list_record(price_list: PriceList) -> dict[str, Any]:
    columns = zip(PriceRow._fields, zip(*price_list.rows, strict=True), strict=True)
    return {
        "format_version": PRICE_LIST_FORMAT_VERSION,
        "details": price_list.details.model_dump(mode="json", exclude_none=True),
        "columns": {name: _column_record(cells) for name, cells in columns},
    }


def list_from_record(record: Any, name: str) -> PriceList:
    """`name` says in messages where the record came from."""
    check_version(record, PRICE_LIST_FORMAT_VERSION, name)
    try:
        columns = [_column(record["columns"][field], read) for field, read in _READERS.items()]
        rows = tuple(map(PriceRow._make, zip(*columns, strict=True)))
        return PriceList(validate(ListDetails, record["details"]), rows)
    except (LookupError, TypeError, ValueError):
        raise InputError(f"A price list in “{name}” is damaged. Add its file again.") from None


def _column_record(cells: Sequence[Any]) -> dict[str, Any]:
    places = {value: place for place, value in enumerate(dict.fromkeys(cells))}
    values = [str(value) if isinstance(value, Decimal | date) else value for value in places]
    return {"values": values, "rows": [places[cell] for cell in cells]}


def _column(record: dict[str, Any], read: Callable[[Any], Any]) -> list[Any]:
    values = [None if value is None else read(value) for value in record["values"]]
    return [values[place] for place in record["rows"]]
