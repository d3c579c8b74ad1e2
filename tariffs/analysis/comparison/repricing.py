"""A saved quote against today: on the current tables, and on today's calculation."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

from tariffs.analysis.comparison.bills import Comparison
from tariffs.analysis.comparison.quotes import Side, compare_quotes, net_totals
from tariffs.catalogue import Catalogue
from tariffs.catalogue.choosing import in_force_or_newest
from tariffs.catalogue.names import table_name
from tariffs.charges import CENT, NOTHING
from tariffs.display import listed, listed_up_to, money, shortened
from tariffs.errors import InputError
from tariffs.operators.sites import stack_text
from tariffs.operators.tables import Table
from tariffs.quotes.priced import Outcome, PricedQuote, quoted_site
from tariffs.quotes.priced_site import Bill
from tariffs.quotes.quote import Quote, QuotedSite, SiteEntry

_MOST_NAMED = 3
_BY_DATES = (
    "the term now takes the meter readings of its own dates. Gridquote used to share out a year's "
    "charges by days."
)
_BY_SEASON = (
    "the term now takes only the energy of its own days and seasons, and any twelve months take "
    "one year's. Gridquote used to share out a year's charges by days."
)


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
    """For a quote just opened: where today's calculation is not what was quoted, and why."""
    pairs = zip(priced.quoted, priced.outcomes, strict=False)
    moved = [(then, now) for then, now in pairs if _sums(then) != _sums(quoted_site(now))]
    if not moved:
        return None
    found = compare_quotes(
        "As quoted, and as calculated today",
        Side.quoted("As quoted", priced),
        Side.calculated("Calculated today", priced),
    )
    reasons: dict[str, list[str]] = {}
    for then, now in moved:
        reasons.setdefault(_reason(then, now), []).append(shortened(now.name))
    why = [f"{listed_up_to(names, _MOST_NAMED)}: {text}" for text, names in reasons.items()]
    totals = net_totals(priced.quoted)
    quoted = listed([money(amount, currency) for currency, amount in totals.items()] or ["nothing"])
    lead = f"Today's calculation differs from the prices quoted, {quoted} in all."
    return found._replace(headline=" ".join([lead, found.headline, *why[:_MOST_NAMED]]))


def drift_remark(priced: PricedQuote) -> str:
    """Empty where the stored prices stand."""
    found = next(filter(None, map(drift, priced.options)), None)
    return found.headline if found else ""


def _reason(then: QuotedSite, now: Outcome) -> str:
    """The tables and figures are stored with the quote, so only the calculation can differ."""
    if not isinstance(now, Bill):
        return f"it has no price now. {now.error.problems[0].text}"
    if not then.currency:
        return "it had no price when the quote was saved."
    old, new = _sums(then), _sums(quoted_site(now))
    slack = CENT * max(len(then.lines), len(now.lines))
    if all(abs(old.get(code, NOTHING) - new.get(code, NOTHING)) <= slack for code in old | new):
        return "the same charges are now rounded in other lines."
    if not now.parts[0].days:
        return "the calculation has been corrected since. The rates and figures are the same."
    return _BY_DATES if now.site.meter_file else _BY_SEASON


def _sums(site: QuotedSite) -> dict[str, Decimal]:
    """By code, since a later release may word the labels or divide the periods differently."""
    sums: dict[str, Decimal] = {}
    for line in site.lines:
        sums[line.code] = sums.get(line.code, NOTHING) + line.amount
    return {code: amount for code, amount in sums.items() if amount}
