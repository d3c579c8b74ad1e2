"""A whole quote with its prices and totals."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from tariffs.catalogue import Catalogue
from tariffs.charges import NOTHING
from tariffs.collector import collector_paused
from tariffs.errors import InputError, Problem
from tariffs.periods import Span
from tariffs.quotes.conditions import Conditions
from tariffs.quotes.offer import charges_in
from tariffs.quotes.price_lists.choosing import kept_lists
from tariffs.quotes.price_lists.model import NO_LISTS, PriceLists
from tariffs.quotes.priced_site import Bill, Refusal
from tariffs.quotes.quote import (
    Details,
    Quote,
    QuotedLine,
    QuotedSite,
    Saved,
    SiteEntry,
    valid_until,
)
from tariffs.quotes.site_pricing import Billings
from tariffs.quotes.size import priced_within_limits
from tariffs.quotes.supply import with_supply
from tariffs.quotes.totals import AllSums, Totals, totals_of, with_bills

Outcome = Bill | Refusal
# Called with the steps done and the steps in all. It may raise to cancel the work.
Progress = Callable[[int, int], None]
_BETWEEN_REPORTS = 50


class YearTotal(NamedTuple):
    number: int
    days: Span
    net: dict[str, Decimal]
    is_projected: bool
    margin: dict[str, Decimal]


class OptionPrices(NamedTuple):
    """One option's prices. Its sums are handed on, so that a keystroke adds up no other site."""

    conditions: Conditions
    outcomes: tuple[Outcome, ...]
    sums: AllSums

    @staticmethod
    def of(conditions: Conditions, outcomes: tuple[Outcome, ...]) -> "OptionPrices":
        return OptionPrices(conditions, outcomes, with_bills({}, outcomes))


@dataclass(frozen=True, eq=False)
class PricedQuote:
    """Each site's outcome in each option. It answers for the option that is `shown`.

    Totals leave out the refusals.
    """

    quote: Quote
    by_option: tuple[OptionPrices, ...]
    shown: int = 0

    @property
    def conditions(self) -> Conditions:
        return self.by_option[self.shown].conditions

    @property
    def outcomes(self) -> tuple[Outcome, ...]:
        return self.by_option[self.shown].outcomes

    @property
    def option_name(self) -> str:
        """Empty in a quote without options."""
        return self.conditions.offer.name

    @property
    def options(self) -> list["PricedQuote"]:
        """The same quote showing each option; just itself if it has none."""
        return [self.showing(index) for index in range(len(self.by_option))]

    def showing(self, index: int) -> "PricedQuote":
        index = min(index, len(self.by_option) - 1)
        return self if index == self.shown else replace(self, shown=index)

    @property
    def quoted(self) -> tuple[QuotedSite, ...]:
        """The prices that were saved with it; none for a draft."""
        return self.quote.saved.prices_of(self.shown)

    @cached_property
    def bills(self) -> list[Bill]:
        return [outcome for outcome in self.outcomes if isinstance(outcome, Bill)]

    @property
    def months(self) -> int:
        return self.conditions.term.months if self.conditions.term else 12

    @cached_property
    def totals(self) -> dict[str, Totals]:
        return totals_of(
            self.by_option[self.shown].sums, self.quote.details.tax_percent, self.months
        )

    @property
    def unpriced(self) -> int:
        """How many sites the totals leave out."""
        return len(self.outcomes) - sum(
            sums.bills for sums in self.by_option[self.shown].sums.values()
        )

    @property
    def years(self) -> list[YearTotal]:
        """The contract year by year; empty without a term."""
        term, years = self.conditions.term, []
        for index, (days, _) in enumerate(term.years if term else ()):
            net, margin = dict.fromkeys(self.totals, NOTHING), dict.fromkeys(self.totals, NOTHING)
            for bill in self.bills:
                net[bill.currency] += bill.parts[index].total
                margin[bill.currency] += bill.parts[index].margin
            is_projected = any(bill.parts[index].is_projected for bill in self.bills)
            years.append(YearTotal(index + 1, days, net, is_projected, margin))
        return years

    def require_complete(self) -> None:
        """Raise one error that names every site without a price, in whichever option."""
        if not self.outcomes:
            raise InputError("The quote has no sites. Add at least one.", "sites")
        problems: list[Problem] = []
        names = [prices.conditions.offer.name for prices in self.by_option]
        for entry, *outcomes in zip(
            self.quote.sites, *(s.outcomes for s in self.by_option), strict=True
        ):
            faults = [each.error.problems if isinstance(each, Refusal) else () for each in outcomes]
            site = f"{outcomes[0].name} ({entry.place})" if entry.place else outcomes[0].name
            is_shared = faults.count(faults[0]) == len(faults)
            for name, own in zip(names, faults[:1] if is_shared else faults, strict=False):
                if own:
                    where = site if is_shared else f"{site}, option “{name}”"
                    problems += InputError.of(own).at(where).problems
        if problems:
            raise InputError.of(problems)

    def with_sites(self, start: int, stop: int, entries: tuple[SiteEntry, ...]) -> "PricedQuote":
        """With `entries` in place of the sites from `start` to `stop`. Only they are priced."""
        sites, by_option = self.quote.sites, []
        each = [prices.conditions for prices in self.by_option]
        by_site = [outcomes_of(entry, each, n) for n, entry in enumerate(entries, start)]
        for option, (conditions, outcomes, sums) in enumerate(self.by_option):
            priced, after = tuple(site[option] for site in by_site), outcomes[stop:]
            if len(entries) != stop - start:
                moved = enumerate(zip(sites[stop:], after, strict=True), start + len(entries))
                after = tuple(_renamed(outcome, entry.name(n)) for n, (entry, outcome) in moved)
            sums = with_bills(with_bills(sums, outcomes[start:stop], taken_out=True), priced)
            by_option.append(OptionPrices(conditions, outcomes[:start] + priced + after, sums))
        quote = replace(self.quote, sites=sites[:start] + entries + sites[stop:])
        return PricedQuote(quote, tuple(by_option), self.shown)

    def with_details(self, details: Details) -> "PricedQuote":
        """For details that move no price: any but those in `PRICING_DETAILS`."""
        return replace(self, quote=replace(self.quote, details=details))

    def with_own_charges(self, details: Details, progress: Progress | None = None) -> "PricedQuote":
        """For details that differ in the quote's own charges alone. No table is priced again."""
        sites, before = self.quote.sites, [prices.outcomes for prices in self.by_option]
        options = [
            replace(was, offer=replace(was.offer, charges=charges_in(details, option)))
            for option, (was, _, _) in enumerate(self.by_option)
        ]

        def price(index: int) -> list[Outcome]:
            pairs = zip(before, options, strict=True)
            return [_supplied(sites[index], was[index], each, index) for was, each in pairs]

        by_option = _gathered(priced_within_limits(sites, price), len(sites), options, progress)
        return PricedQuote(replace(self.quote, details=details), by_option, self.shown)

    def pinned(self) -> Quote:
        """The quote holding its own tables and price-list rows, as a draft is kept."""
        options, saved = self.options, self.quote.saved
        bills = [bill for option in options for bill in option.bills]
        tables = [table for bill in bills for table in bill.sources]
        lists = kept_lists(bill.supply.taken for bill in bills if bill.supply.taken)
        if any(option.unpriced for option in options):
            # A site that is being retyped must not lose what it was saved with.
            tables += saved.tables
            lists = tuple(dict.fromkeys((*lists, *saved.price_lists)))
        sites = tuple(map(_with_tariff, self.quote.sites, options[0].outcomes))
        terms = tuple(option.conditions.term for option in options)
        kept = Saved(tuple(dict.fromkeys(tables)), terms, (), (), lists, saved.is_customers)
        return Quote(self.quote.details, sites, kept)

    def frozen(self) -> Quote:
        """The quote as it is sent: dated, and holding its tables and its prices."""
        quote, day = self.pinned(), self.conditions.day
        dates = {"date": day, "valid_until": valid_until(quote.details, day)}
        first, *further = (tuple(map(quoted_site, prices.outcomes)) for prices in self.by_option)
        return replace(
            quote,
            details=quote.details.model_copy(update=dates),
            saved=quote.saved._replace(prices=first, further_prices=tuple(further)),
        )


def quoted_site(outcome: Outcome) -> QuotedSite:
    if isinstance(outcome, Refusal):
        return QuotedSite(outcome.name, "", ())
    lines = [QuotedLine(n.charge.code, n.charge.label, n.period, n.amount) for n in outcome.lines]
    return QuotedSite(outcome.name, outcome.currency, tuple(lines))


def outcome_of(entry: SiteEntry, conditions: Conditions, index: int = 0) -> Outcome:
    return outcomes_of(entry, [conditions], index)[0]


def outcomes_of(entry: SiteEntry, options: Sequence[Conditions], index: int) -> list[Outcome]:
    billings, outcomes = Billings(entry, index), list[Outcome]()
    for conditions in options:
        try:
            outcomes.append(billings.bill(conditions))
        except InputError as error:
            outcomes.append(Refusal(entry.name(index), InputError.of(error.problems)))
    return outcomes


def price_quote(
    quote: Quote,
    catalogue: Catalogue,
    today: date,
    progress: Progress | None = None,
    price_lists: PriceLists = NO_LISTS,
) -> PricedQuote:
    """Without `price_lists`, only the rows that the quote keeps can price it.

    Raises InputError for a quote that is too large, unless it stands as it was sent.
    """
    sites, options = quote.sites, Conditions.of(quote, catalogue, today, price_lists)

    def price(index: int) -> list[Outcome]:
        return outcomes_of(sites[index], options, index)

    is_as_sent = len(quote.saved.prices) == len(sites) and all(each.settled for each in options)
    by_site = map(price, range(len(sites))) if is_as_sent else priced_within_limits(sites, price)
    return PricedQuote(quote, _gathered(by_site, len(sites), options, progress))


def _gathered(
    by_site: Iterable[Sequence[Outcome]],
    count: int,
    options: Sequence[Conditions],
    progress: Progress | None,
) -> tuple[OptionPrices, ...]:
    done: list[Sequence[Outcome]] = []
    with collector_paused():
        for outcomes in by_site:
            if progress and len(done) % _BETWEEN_REPORTS == 0:
                progress(len(done), count)
            done.append(outcomes)
        return tuple(
            OptionPrices.of(each, tuple([site[n] for site in done]))
            for n, each in enumerate(options)
        )


def _supplied(entry: SiteEntry, outcome: Outcome, conditions: Conditions, index: int) -> Outcome:
    if isinstance(outcome, Refusal):
        return outcome_of(entry, conditions, index)
    try:
        return with_supply(outcome, conditions)
    except InputError as error:
        return Refusal(outcome.name, InputError.of(error.problems))


def _renamed(outcome: Outcome, name: str) -> Outcome:
    if outcome.name == name:
        return outcome
    return replace(outcome, name=name) if isinstance(outcome, Bill) else outcome._replace(name=name)


def _with_tariff(entry: SiteEntry, outcome: Outcome) -> SiteEntry:
    """Name the table, so that a newer one never becomes this site's default."""
    if isinstance(outcome, Refusal) or outcome.site.tariff == outcome.table.tariff:
        return entry
    return replace(entry, fields={**entry.fields, "tariff": outcome.table.tariff})
