"""A workbook of a quote in the library, which is left as it is."""

from datetime import date
from pathlib import Path

from tariffs.analysis.comparison.quotes import quoted_prices
from tariffs.analysis.comparison.repricing import drift_remark
from tariffs.analysis.savings import Assumptions, advise_quote
from tariffs.analysis.savings.ranking import savings_section
from tariffs.catalogue import Catalogue
from tariffs.display import shortened
from tariffs.documents.workbook import save_sections, save_workbook
from tariffs.errors import InputError
from tariffs.fields import validate
from tariffs.library.enclosures import Enclosures
from tariffs.library.entries import Listing, number_and_revision
from tariffs.library.originals import NOT_KEPT, keep_original
from tariffs.library.store import Library
from tariffs.quotes.priced import PricedQuote, price_quote
from tariffs.sections import Section


def export_quote(
    library: Library, reference: str, path: Path, catalogue: Catalogue
) -> tuple[str, list[str]]:
    """Gives the quote's reference, and what the user should know.

    No other prices than those quoted ever go out under a quote's number.
    """
    if path.suffix.lower() != ".xlsx":
        raise InputError(f"“{path.name}” is no name for a workbook. End it with .xlsx.")
    row, remarks = _named(library, reference)
    _, quote = library.load(row.id)
    priced = price_quote(quote, catalogue, date.today())
    if remark := drift_remark(priced):
        whose = f"Quote {row.reference} of {row.dated}. {row.customer}"
        save_sections([quoted_prices(quote)._replace(notes=[whose])], path)
        remarks.append(
            f"{remark} The workbook lists the prices as quoted, without formulas. For a new offer "
            "at today's prices, open the quote in the window."
        )
        return row.reference, remarks
    try:
        priced.require_complete()
    except InputError as error:
        raise error.at(row.reference) from None
    save_workbook(priced, path, _sections(library.enclosures(row.id), priced))
    try:
        keep_original(library, row.id, priced)
    except InputError as error:
        remarks.append(f"{NOT_KEPT} {error.plain}")
    return row.reference, remarks


def _named(library: Library, reference: str) -> tuple[Listing, list[str]]:
    """A bare number is the first revision, as it is on the customer's copy."""
    number, revision = number_and_revision(reference.strip())
    rows = library.search(number, date.today(), earlier=True) if library.exists() else []
    rows = [r for r in rows if r.number == number] or [
        r for r in rows if r.number.casefold() == number.casefold()
    ]
    newest = max(rows, key=lambda row: row.revision, default=None)
    later = [f"The newest revision is {newest.reference}."] if newest else []
    for row in rows:
        if row.revision == revision:
            return row, [] if row is newest else later
    advice = later[0] if later else "See what it holds with “quotes list”."
    raise InputError(f"The library has no quote “{shortened(reference)}”. {advice}")


def _sections(enclosures: Enclosures, priced: PricedQuote) -> list[Section]:
    sections = [section for each in enclosures.comparisons for section in each.sections]
    if enclosures.savings is None:
        return sections
    advice = advise_quote(priced, validate(Assumptions, enclosures.savings))
    return [savings_section(advice), *sections]
