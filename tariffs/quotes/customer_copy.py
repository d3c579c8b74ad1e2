"""A quote as its customer may have it: the same prices, and none of the seller's secrets."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from tariffs.charges import NOTHING, Notice
from tariffs.errors import InputError
from tariffs.fields import is_blank
from tariffs.operators.sites import OwnCharge
from tariffs.operators.tables import Table
from tariffs.quotes.offer import Offer
from tariffs.quotes.plain_rates import record_of
from tariffs.quotes.priced import OptionPrices, Outcome, PricedQuote
from tariffs.quotes.priced_site import Bill, Supply
from tariffs.quotes.quote import METER_NOT_READ, Option, Quote, SiteEntry
from tariffs.quotes.stacking import is_levy

if TYPE_CHECKING:
    from tariffs.metering.profile import MeterData

METER_NAME = "Meter data"
_SELLERS_FIELDS = ("own_charges", "own_prices_only", "meter_class")


def customer_copy(priced: PricedQuote) -> PricedQuote:
    """What every customer's file is made from. Its `frozen()` quote prices to the same lines.

    Each site has its visible rates as its own charges. Gone are hidden charges, base prices, price
    lists, the network's cost under all-in, notes and remedies for the seller, the tables' worked
    examples and the names of meter files. Nothing is priced again.
    """
    bare = without_secrets(priced.quote)
    names, by_site = (
        bare.details.option_names,
        zip(*(each.outcomes for each in priced.options), strict=True),
    )
    sites = tuple(
        _with_rates(entry, each, names) for entry, each in zip(bare.sites, by_site, strict=True)
    )
    by_option = []
    for option in priced.options:
        offer = Offer(option.option_name, names, all_in=bare.details.all_in, is_customers=True)
        outcomes = tuple(map(_for_customer, option.outcomes))
        by_option.append(OptionPrices.of(replace(option.conditions, offer=offer), outcomes))
    return PricedQuote(replace(bare, sites=sites), tuple(by_option), priced.shown)


def without_secrets(quote: Quote) -> Quote:
    """Without any of the seller's prices: what a quote and its customer's copy have in common."""
    details, saved = quote.details, quote.saved
    named = zip(details.options, details.option_names, strict=True)
    options = tuple(Option(name=name, term=option.term) for option, name in named)
    cleared = {"internal_notes": "", "own_charges": (), "price_list": "", "options": options}
    tables = tuple(map(_without_examples, saved.tables))
    meters = {meter: _unnamed(meter) for meter in {entry.meter for entry in quote.sites} if meter}
    return Quote(
        details.model_copy(update=cleared),
        tuple(_bare_site(entry, entry.meter and meters[entry.meter]) for entry in quote.sites),
        saved._replace(tables=tables, price_lists=(), is_customers=True),
    )


def _bare_site(entry: SiteEntry, meter: "MeterData | None") -> SiteEntry:
    fields = {name: value for name, value in entry.fields.items() if name not in _SELLERS_FIELDS}
    if not is_blank(fields.get("meter_file")):
        fields["meter_file"] = METER_NAME
    # The reason why a file could not be read may give its whole path.
    problems = entry.fault.problems if entry.fault else ()
    fault = [METER_NOT_READ if each.field == METER_NOT_READ.field else each for each in problems]
    return SiteEntry(fields, meter, entry.place, InputError.of(fault) if fault else None)


def _unnamed(meter: "MeterData") -> "MeterData":
    """The account of how a file was read may name it, its sheets and the other meters in it."""
    source = replace(meter.source, meters=(), notes=(), columns=(), rows=())
    return replace(meter, file_name=METER_NAME, source=source)


@lru_cache(maxsize=256)
def _without_examples(table: Table) -> Table:
    return table.model_copy(update={"examples": ()}) if table.examples else table


def _with_rates(entry: SiteEntry, outcomes: Sequence[Outcome], names: Sequence[str]) -> SiteEntry:
    rates = [each.supply.rates if isinstance(each, Bill) else () for each in outcomes]
    if len(set(rates)) == 1:
        rows = [_record(own, "") for own in rates[0]]
    else:
        rows = [_record(own, name) for name, each in zip(names, rates, strict=True) for own in each]
    return replace(entry, fields={**entry.fields, "own_charges": rows}) if rows else entry


def _record(own: OwnCharge, option: str) -> dict[str, Any]:
    record = record_of(own, "fuel", "option")
    return record | {"option": option} if option else record


def _for_customer(bill: Outcome) -> Outcome:
    if not isinstance(bill, Bill):
        return bill
    site = bill.site.model_copy(
        update={"own_charges": bill.supply.rates, "meter_file": bill.site.meter_file and METER_NAME}
    )
    parts = []
    for part in bill.parts:
        tables = tuple(filter(is_levy, part.tables)) if part.absorbed else part.tables
        parts.append(part._replace(tables=tables, absorbed=(), margin=NOTHING))
    return replace(
        bill,
        site=site,
        sources=tuple(map(_without_examples, bill.sources)),
        parts=tuple(parts),
        notices=tuple(Notice(*notice[:3]) for notice in bill.notices if notice.text),
        supply=Supply(bill.supply.rates, present=bill.present),
    )
