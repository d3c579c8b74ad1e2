"""A quote as JSON, for the library and for the workbook's hidden sheet."""

import json
from decimal import Decimal, DecimalException
from typing import Any

from tariffs.catalogue.loading import table_from_record, table_record
from tariffs.errors import InputError, Problem
from tariffs.fields import validate
from tariffs.files.loading import check_version, parse_json
from tariffs.quotes.quote import Details, Quote, QuotedLine, QuotedSite, Saved, SiteEntry, Term

QUOTE_FORMAT_VERSION = 1


def quote_to_json(quote: Quote, *, for_customer: bool) -> str:
    """A customer's copy has no internal notes, and no copy has a folder of this machine."""
    meters = list(dict.fromkeys(entry.meter for entry in quote.sites if entry.meter is not None))
    positions = {meter: position for position, meter in enumerate(meters)}
    private = {"internal_notes"} if for_customer else set()
    saved = quote.saved
    record = {
        "format_version": QUOTE_FORMAT_VERSION,
        "details": quote.details.model_dump(mode="json", exclude_none=True, exclude=private),
        "sites": [_site_record(entry, positions) for entry in quote.sites],
        "meters": _meter_records(meters),
        "tables": [table_record(table) for table in saved.tables],
        "priced_term": saved.term and saved.term.model_dump(mode="json"),
        "prices": saved.prices,
    }
    return json.dumps(record, default=_as_text, separators=(",", ":"))


def quote_from_json(text: str, name: str) -> Quote:
    """`name` says in messages where the text came from."""
    record = parse_json(text, name)
    check_version(record, QUOTE_FORMAT_VERSION, name)
    try:
        meters = _meters(record["meters"])
        term = record["priced_term"]
        return Quote(
            validate(Details, record["details"]),
            tuple(_site(site, meters) for site in record["sites"]),
            Saved(
                tuple(table_from_record(table, name) for table in record["tables"]),
                term and validate(Term, term),
                tuple(_quoted_site(*site) for site in record["prices"]),
            ),
        )
    except (AttributeError, LookupError, TypeError, ValueError, DecimalException):
        raise InputError(f"The quote stored in “{name}” is damaged. Use another copy.") from None


def _as_text(value: object) -> str:
    return f"{value:f}" if isinstance(value, Decimal) and abs(value.adjusted()) < 99 else str(value)


def _site_record(entry: SiteEntry, positions: dict[Any, int]) -> dict[str, Any]:
    record: dict[str, Any] = {"fields": dict(entry.fields)}
    if entry.meter is not None:
        record["fields"]["meter_file"] = entry.meter.file_name
        record["meter"] = positions[entry.meter]
    if entry.fault:
        record["fault"] = entry.fault.problems
    return record


def _site(record: dict[str, Any], meters: list[Any]) -> SiteEntry:
    return SiteEntry(
        dict(record["fields"]),
        meters[record["meter"]] if "meter" in record else None,
        fault=InputError.of(Problem(*p) for p in record["fault"]) if "fault" in record else None,
    )


def _quoted_site(name: str, currency: str, lines: list[list[str]]) -> QuotedSite:
    quoted = [
        QuotedLine(code, label, period, Decimal(amount)) for code, label, period, amount in lines
    ]
    return QuotedSite(name, currency, tuple(quoted))


def _meter_records(meters: list[Any]) -> list[dict[str, Any]]:
    if not meters:
        return []
    from tariffs.metering.storage import to_record

    return [to_record(meter) for meter in meters]


def _meters(records: list[dict[str, Any]]) -> list[Any]:
    if not records:
        return []
    from tariffs.metering.storage import from_record

    return [from_record(record) for record in records]
