"""A saved quote against today: on the current tables, and on today's calculation."""

from dataclasses import replace
from datetime import date

from tariffs.analysis.comparison.bills import Comparison
from tariffs.analysis.comparison.quotes import Side, compare_quotes
from tariffs.catalogue import Catalogue
from tariffs.catalogue.choosing import in_force_or_newest
from tariffs.catalogue.names import table_name
from tariffs.errors import InputError
from tariffs.operators.sites import stack_text
from tariffs.operators.tables import Table
from tariffs.quotes.bills import Bill
from tariffs.quotes.priced import Outcome, PricedQuote, quoted_site
from tariffs.quotes.quote import Quote, QuotedSite, SiteEntry


def on_current_tables(priced: PricedQuote, catalogue: Catalogue, today: date) -> Quote:
    """The same inputs, undated and free of the tables that were saved with them."""
    details = priced.quote.details.model_copy(update={"date": None, "valid_until": None})
    sites = zip(priced.quote.sites, priced.outcomes, strict=True)

    def moved(entry: SiteEntry, bill: Outcome) -> SiteEntry:
        if not isinstance(bill, Bill):
            return entry
        fields = {**entry.fields, "tariff": current_table(bill.table, catalogue, today).tariff}
        stacked = priced.conditions.stacked_on(bill.site, bill.table) if bill.site.also_pays else []
        current = [table_name(current_table(table, catalogue, today)) for table in stacked]
        if current != [table_name(table) for table in stacked]:
            fields["also_pays"] = stack_text(current)
        return replace(entry, fields=fields)

    return Quote(details, tuple(moved(entry, bill) for entry, bill in sites))


def current_table(table: Table, catalogue: Catalogue, today: date) -> Table:
    """The one of its series that is in force, else the newest. A coming year stays chosen."""
    series = catalogue.in_series(table)
    if not series:
        raise InputError(
            f"The table “{table.tariff}” is only in this quote, and you hold no other year of it. "
            "Add one in the tariff manager, then reprice."
        )
    return in_force_or_newest(series, max(today, table.valid_from))


def drift(priced: PricedQuote) -> Comparison | None:
    """For a quote just opened: where today's calculation is not what was quoted."""
    quoted = priced.quote.saved.prices
    if not quoted or _amounts(quoted) == _amounts(tuple(map(quoted_site, priced.outcomes))):
        return None
    return compare_quotes(
        "As quoted, and as calculated today",
        Side.quoted("As quoted", priced),
        Side.calculated("Calculated today", priced),
    )


def drift_remark(priced: PricedQuote) -> str:
    """Empty where the stored prices stand."""
    found = drift(priced)
    return f"Today's calculation differs from the prices quoted. {found.headline}" if found else ""


def _amounts(sites: tuple[QuotedSite, ...]) -> list[object]:
    """Without the labels, which a later release may word differently."""
    return [(s.currency, sorted((n.code, n.period, n.amount) for n in s.lines)) for s in sites]
