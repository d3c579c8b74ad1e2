"""A quote as the library stores it: compressed, and without its number."""

import zlib
from dataclasses import replace

from tariffs.quotes.quote import Quote
from tariffs.quotes.records import quote_to_json


def unpacked(content: object) -> str | None:
    """None if it fails its checksum."""
    try:
        return zlib.decompress(content).decode("utf-8") if isinstance(content, bytes) else None
    except (zlib.error, UnicodeDecodeError):
        return None


def packed(quote: Quote) -> bytes:
    return zlib.compress(quote_to_json(numbered(quote, "")).encode("utf-8"))


def numbered(quote: Quote, number: str) -> Quote:
    return replace(quote, details=quote.details.model_copy(update={"number": number}))
