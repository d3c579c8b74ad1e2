"""The hidden sheet that holds the quote itself, so that the workbook opens again in full.

Row 1 says what the sheet is. Row 2 has the format version. Each later row has a piece of the
quote's JSON, packed by zlib, whose checksum shows any damage, and written in base64.
"""

import zlib
from base64 import b64decode, b64encode
from collections.abc import Iterator, Sequence
from dataclasses import replace

from tariffs.collector import collector_paused
from tariffs.documents.workbook import names
from tariffs.documents.workbook.changes import COMPARED_SHEETS, UNCHECKED, changes_made
from tariffs.documents.workbook.picking import sheets_named
from tariffs.errors import InputError
from tariffs.files.grid_sheets import Cell, is_workbook
from tariffs.files.loading import MEGABYTE, check_version
from tariffs.quotes.priced import PricedQuote
from tariffs.quotes.quote import Quote
from tariffs.quotes.records import quote_from_json, quote_to_json

_PIECE = 30_000
_LARGEST_QUOTE_MB = 500


def stored_rows(priced: PricedQuote) -> Iterator[list[str | int]]:
    text = quote_to_json(priced.frozen())
    packed = b64encode(zlib.compress(text.encode())).decode("ascii")
    yield [names.STORED_MARK]
    yield ["Format version", names.WORKBOOK_FORMAT_VERSION]
    for start in range(0, len(packed), _PIECE):
        yield ["Data", packed[start : start + _PIECE]]


def read_workbook(content: bytes, name: str) -> Quote | None:
    """The quote as it was saved, or None for any other file.

    Figures that someone changed in Excel are not taken over: the quote's remarks name them.
    """
    stored = sheets_named(content, name, [names.STORED]) if is_workbook(content) else {}
    if not stored:
        return None
    with collector_paused():
        quote = quote_from_json(_unpacked(stored[names.STORED], name), name)
        try:
            remarks = changes_made(sheets_named(content, name, COMPARED_SHEETS), quote)
        except InputError:
            remarks = [UNCHECKED.format("workbook")]
    return replace(quote, remarks=tuple(remarks))


def _unpacked(rows: Sequence[Sequence[Cell]], name: str) -> str:
    damaged = InputError(
        f"The quote in the hidden sheet “{names.STORED}” of “{name}” was changed or damaged. "
        "Open another copy of the workbook, or the quote in your library."
    )
    cells = [row[1] for row in rows[1:] if len(row) > 1 and row[1] != ""]
    if not cells or not isinstance(cells[0], int | float):
        raise damaged
    check_version({"format_version": int(cells[0])}, names.WORKBOOK_FORMAT_VERSION, name)
    unpacker = zlib.decompressobj()
    try:
        packed = b64decode("".join(map(str, cells[1:])), validate=True)
        text = unpacker.decompress(packed, _LARGEST_QUOTE_MB * MEGABYTE).decode()
    except (ValueError, zlib.error):
        raise damaged from None
    if not unpacker.eof:
        raise damaged
    return text
