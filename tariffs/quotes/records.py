"""A quote as JSON, for the library and for the workbook's hidden sheet."""

import json
from collections.abc import Mapping
from decimal import Decimal, DecimalException
from pathlib import PureWindowsPath
from typing import Any
from weakref import WeakKeyDictionary

from tariffs.catalogue.loading import table_from_record, table_record
from tariffs.errors import InputError, Problem
from tariffs.fields import is_blank, validate
from tariffs.files.loading import check_version, parse_json
from tariffs.periods import Month
from tariffs.quotes.price_lists.records import list_from_record, list_record
from tariffs.quotes.quote import (
    Details,
    Quote,
    QuotedLine,
    QuotedSite,
    Saved,
    SiteEntry,
    Term,
)

QUOTE_FORMAT_VERSION = 2
_MOST_DIGITS = 70
# A draft is saved again and again with the same meter data.
_packed_meters: WeakKeyDictionary[Any, dict[str, Any]] = WeakKeyDictionary()


def quote_to_json(quote: Quote) -> str:
    """All of it but folders' names. For a customer, give it the quote of a `customer_copy`."""
    meters = list(dict.fromkeys(entry.meter for entry in quote.sites if entry.meter is not None))
    positions = {meter: position for position, meter in enumerate(meters)}
    saved = quote.saved
    record = {
        "format_version": QUOTE_FORMAT_VERSION,
        "details": quote.details.model_dump(mode="json", exclude_none=True),
        "meters": _meter_records(meters),
        "tables": [table_record(table) for table in saved.tables],
        "priced_terms": [term and term.model_dump(mode="json") for term in saved.terms],
        "prices": saved.prices,
        "further_prices": saved.further_prices,
        "price_lists": [list_record(each) for each in saved.price_lists],
        "is_customers": saved.is_customers,
    }
    encode = json.JSONEncoder(default=_as_text, separators=(",", ":")).encode
    # Site by site, since one long call would keep the window from answering until it ended.
    sites = ",".join(encode(_site_record(entry, positions)) for entry in quote.sites)
    return f'{encode(record)[:-1]},"sites":[{sites}]}}'


def quote_from_json(text: str, name: str) -> Quote:
    """`name` says in messages where the text came from."""
    record = parse_json(text, name)
    check_version(record, QUOTE_FORMAT_VERSION, name)
    try:
        record = _from_version_1(record) if record["format_version"] == 1 else record
        meters = _meters(record["meters"])
        return Quote(
            validate(Details, record["details"]),
            tuple(_site(site, meters) for site in record["sites"]),
            Saved(
                tuple(table_from_record(table, name) for table in record["tables"]),
                tuple(None if t is None else validate(Term, t) for t in record["priced_terms"]),
                _quoted_sites(record["prices"]),
                tuple(map(_quoted_sites, record["further_prices"])),
                tuple(list_from_record(each, name) for each in record["price_lists"]),
                record["is_customers"] is True,
            ),
        )
    except (AttributeError, LookupError, TypeError, ValueError, DecimalException):
        raise InputError(f"The quote stored in “{name}” is damaged. Use another copy.") from None


def _from_version_1(record: dict[str, Any]) -> dict[str, Any]:
    """It had one term, and no options or price lists."""
    added = {"further_prices": [], "price_lists": [], "is_customers": False}
    return record | added | {"priced_terms": [record["priced_term"]]}


def _as_text(value: object) -> str:
    return f"{value:f}" if isinstance(value, Decimal) and abs(value.adjusted()) < 99 else str(value)


def _site_record(entry: SiteEntry, positions: dict[Any, int]) -> dict[str, Any]:
    record: dict[str, Any] = {"fields": _spelt(entry.fields)}
    if entry.meter is not None:
        record["fields"]["meter_file"] = entry.meter.file_name
        record["meter"] = positions[entry.meter]
    elif not is_blank(entry.fields.get("meter_file")):
        record["fields"]["meter_file"] = PureWindowsPath(str(entry.fields["meter_file"])).name
    if entry.fault:
        record["fault"] = entry.fault.problems
    return record


def _spelt(value: Any, depth: int = 4) -> Any:
    """JSON would write a month, which is a tuple, as a list of two numbers."""
    if isinstance(value, Month):
        return str(value)
    if depth and isinstance(value, Mapping):
        return {name: _spelt(item, depth - 1) for name, item in value.items()}
    if depth and isinstance(value, list | tuple):
        return [_spelt(item, depth - 1) for item in value]
    return value


def _site(record: dict[str, Any], meters: list[Any]) -> SiteEntry:
    return SiteEntry(
        dict(record["fields"]),
        meters[record["meter"]] if "meter" in record else None,
        fault=InputError.of(Problem(*p) for p in record["fault"]) if "fault" in record else None,
    )


def _quoted_sites(records: list[Any]) -> tuple[QuotedSite, ...]:
    return tuple(_quoted_site(*site) for site in records)


def _quoted_site(name: str, currency: str, lines: list[list[str]]) -> QuotedSite:
    quoted = [
        QuotedLine(str(code), str(label), str(period), _amount(amount))
        for code, label, period, amount in lines
    ]
    return QuotedSite(str(name), str(currency), tuple(quoted))


def _amount(text: str) -> Decimal:
    amount = Decimal(text)
    if not amount.is_finite() or amount.adjusted() > _MOST_DIGITS:
        raise ValueError("not an amount")
    return amount


def _meter_records(meters: list[Any]) -> list[dict[str, Any]]:
    if not meters:
        return []
    from tariffs.metering.storage import to_record

    for meter in meters:
        if meter not in _packed_meters:
            _packed_meters[meter] = to_record(meter)
    return [_packed_meters[meter] for meter in meters]


def _meters(records: list[dict[str, Any]]) -> list[Any]:
    if not records:
        return []
    from tariffs.metering.storage import from_record

    return [from_record(record) for record in records]
