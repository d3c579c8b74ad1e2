"""The quote that follows a won contract."""

from contextlib import suppress
from dataclasses import replace
from datetime import date

from tariffs.analysis.comparison.repricing import on_current_tables
from tariffs.catalogue import Catalogue
from tariffs.errors import InputError
from tariffs.library.revisions import duplicate
from tariffs.periods import ONE_DAY
from tariffs.quotes.offer_edits import new_term
from tariffs.quotes.plain_rates import record_of
from tariffs.quotes.priced import Outcome, PricedQuote
from tariffs.quotes.priced_site import Bill
from tariffs.quotes.quote import Option, Quote, Seller, SiteEntry


def renewal(won: PricedQuote, seller: Seller, catalogue: Catalogue, today: date) -> Quote:
    """It starts the day after the option in view ends, and that option's rates are the present
    ones. It takes today's tables and price lists.
    """
    quote, term = won.quote, won.conditions.term
    tables = quote.saved.tables
    with suppress(InputError):  # A table that only this quote holds must stay with it.
        quote, tables = on_current_tables(won, catalogue, today), ()
    following = new_term(today)
    if term:
        rise = term.escalation_percent or following.escalation_percent
        following = term.model_copy(
            update={"start": term.days.last + ONE_DAY, "escalation_percent": rise}
        )
    changes = {"term": following, "options": tuple(map(_undated, quote.details.options))}
    sites = zip(quote.sites, won.outcomes, strict=True)
    return duplicate(
        Quote(
            quote.details.model_copy(update=changes),
            tuple(_paying(entry, bill, all_in=quote.details.all_in) for entry, bill in sites),
            Quote().saved._replace(tables=tables),
        ),
        seller,
    )


def _undated(option: Option) -> Option:
    term = option.term and option.term.model_copy(update={"start": None})
    return option.model_copy(update={"term": term})


def _paying(entry: SiteEntry, bill: Outcome, *, all_in: bool) -> SiteEntry:
    """The rates as the customer saw them, with the margin in. A one-off charge is paid already."""
    fields = {name: v for name, v in entry.fields.items() if not name.startswith("present_")}
    rates = bill.supply.rates if isinstance(bill, Bill) else ()
    if rows := [record_of(own, "fuel", "option") for own in rates if own.per != "once"]:
        fields |= {"present_charges": rows, "present_basis": "all_in" if all_in else "pass_through"}
    return replace(entry, fields=fields)
