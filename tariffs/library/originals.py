"""From a workbook, which holds the customer's copy of a quote, back to the seller's whole one.

A draft is overwritten as it is edited, so each state that went into a workbook is kept beside it.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from hashlib import sha256

from tariffs.errors import InputError
from tariffs.library.database import transaction
from tariffs.library.entries import Ticket, number_and_revision
from tariffs.library.packing import numbered, packed, unpacked
from tariffs.library.store import Library
from tariffs.quotes.customer_copy import without_secrets
from tariffs.quotes.priced import PricedQuote
from tariffs.quotes.quote import Quote
from tariffs.quotes.records import quote_from_json, quote_to_json

ONLY_A_COPY = (
    "This is the customer's copy: your library does not hold the quote that it was made from. Its "
    "totals are as quoted, but any margin is now part of each site's own rates, and it has no "
    "price list, network cost or internal note."
)
AS_IT_WAS = (
    "This is the whole quote as it was when the workbook was saved. It has since been changed or "
    "deleted under Quotes. Editing this one makes a new revision."
)
NOT_KEPT = "The workbook is saved, but it may open again only as the customer's copy."
_NO_STATEMENT = " A file made from this copy has no commission statement."
# A revision keeps its latest originals whatever their size, and earlier ones while there is room.
_ALWAYS_KEPT, _ROOM_BYTES = 5, 20_000_000
_DROP_OLDEST = """DELETE FROM originals WHERE rowid IN (SELECT rowid FROM (
    SELECT rowid, count(*) OVER newer AS place, sum(length(quote)) OVER newer AS size
    FROM originals WHERE id = ? WINDOW newer AS (ORDER BY rowid DESC)
    ) WHERE place > ? AND size > ?)"""


def keep_original(library: Library, key: str, priced: PricedQuote) -> None:
    """Keep the quote that a workbook was made of, with the revision `key`."""
    content = packed(priced.frozen())
    with transaction(library.path, write=True) as db:
        db.execute(
            "INSERT OR REPLACE INTO originals SELECT id, :quote, :digest FROM revisions JOIN "
            "contents USING (id) WHERE id = :id AND (status = 'draft' OR quote != :quote)",
            {"id": key, "quote": content, "digest": sha256(content).hexdigest()},
        )
        db.execute(_DROP_OLDEST, (key, _ALWAYS_KEPT, _ROOM_BYTES))


def original_of(quote: Quote, library: Library) -> tuple[Ticket | None, Quote]:
    """The whole quote that a workbook was made of, with a ticket if its revision is still so.

    Failing that, the quote as it came, with a remark if it may lack something: the file itself
    must not tell whether it does.
    """
    if not quote.saved.prices:
        return None, quote
    with suppress(InputError):
        for ticket, whole in _states(library, quote.details.number):
            if _are_twins(whole, quote):
                remarks = quote.remarks if ticket else (AS_IT_WAS, *quote.remarks)
                return ticket, replace(whole, remarks=remarks)
    if quote.saved.is_customers and any(entry.fields.get("own_charges") for entry in quote.sites):
        remark = ONLY_A_COPY + _NO_STATEMENT * quote.details.seller.discloses_commission
        return None, replace(quote, remarks=(remark, *quote.remarks))
    return None, quote


def _states(library: Library, reference: str) -> Iterator[tuple[Ticket | None, Quote]]:
    """A revision as it stands, and then as it went into each workbook, newest first."""
    if not library.path.is_file():
        return
    with transaction(library.path, write=False) as db:
        named = "SELECT id, deleted FROM revisions WHERE number = ? AND revision = ?"
        if (row := db.execute(named, number_and_revision(reference)).fetchone()) is None:
            return
        kept = "SELECT quote FROM originals WHERE id = ? ORDER BY rowid DESC"
        earlier = db.execute(kept, row[:1]).fetchall()
    ticket, quote = library.load(row[0])
    yield None if row[1] else ticket, quote
    for (content,) in earlier:
        if text := unpacked(content):
            yield None, numbered(quote_from_json(text, reference), reference)


def _are_twins(whole: Quote, copy: Quote) -> bool:
    return whole.saved.prices == copy.saved.prices and (
        quote_to_json(without_secrets(whole)) == quote_to_json(without_secrets(copy))
    )
