"""A whole quote with its prices and totals."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from tariffs.catalogue import Catalogue
from tariffs.charges import NOTHING, tax_on
from tariffs.collector import collector_paused
from tariffs.errors import InputError, Problem
from tariffs.periods import Span
from tariffs.quotes.billing import price_site
from tariffs.quotes.bills import Bill, Refusal
from tariffs.quotes.conditions import Conditions
from tariffs.quotes.quote import (
    Details,
    Quote,
    QuotedLine,
    QuotedSite,
    Saved,
    SiteEntry,
    valid_until,
)

Outcome = Bill | Refusal
# Called with the steps done and the steps in all. It may raise to cancel the work.
Progress = Callable[[int, int], None]


class Totals(NamedTuple):
    """The sums in one currency. Tax is worked out once, on the net total."""

    network: Decimal
    own: Decimal
    tax_percent: Decimal | None

    @property
    def net(self) -> Decimal:
        return self.network + self.own

    @property
    def tax(self) -> Decimal:
        return tax_on(self.net, self.tax_percent)

    @property
    def gross(self) -> Decimal:
        return self.net + self.tax


class _Sums(NamedTuple):
    bills: int = 0
    network: Decimal = NOTHING
    own: Decimal = NOTHING


class YearTotal(NamedTuple):
    number: int
    days: Span
    net: dict[str, Decimal]
    is_projected: bool


@dataclass(frozen=True, eq=False)
class PricedQuote:
    """One outcome for each site of `quote`. Totals leave out the refusals."""

    quote: Quote
    conditions: Conditions
    outcomes: tuple[Outcome, ...]

    @cached_property
    def bills(self) -> list[Bill]:
        return [outcome for outcome in self.outcomes if isinstance(outcome, Bill)]

    @cached_property
    def totals(self) -> dict[str, Totals]:
        tax_percent = self.quote.details.tax_percent
        return {
            currency: Totals(sums.network, sums.own, tax_percent.get(currency))
            for currency, sums in sorted(self._sums.items())
        }

    @property
    def unpriced(self) -> int:
        """How many sites the totals leave out."""
        return len(self.outcomes) - sum(sums.bills for sums in self._sums.values())

    @cached_property
    def _sums(self) -> dict[str, _Sums]:
        return _with_bills({}, self.outcomes, 1)

    @property
    def years(self) -> list[YearTotal]:
        """The contract year by year; empty without a term."""
        term, years = self.conditions.term, []
        for index, (days, _) in enumerate(term.years if term else ()):
            net = dict.fromkeys(self.totals, NOTHING)
            for bill in self.bills:
                net[bill.currency] += bill.parts[index].total
            is_projected = any(bill.parts[index].is_projected for bill in self.bills)
            years.append(YearTotal(index + 1, days, net, is_projected))
        return years

    def require_complete(self) -> None:
        """Raise one error that names every site without a price."""
        if not self.outcomes:
            raise InputError("The quote has no sites. Add at least one.", "sites")
        problems: list[Problem] = []
        for entry, outcome in zip(self.quote.sites, self.outcomes, strict=True):
            if isinstance(outcome, Refusal):
                where = f"{outcome.name} ({entry.place})" if entry.place else outcome.name
                problems += outcome.error.at(where).problems
        if problems:
            raise InputError.of(problems)

    def with_sites(self, start: int, stop: int, entries: tuple[SiteEntry, ...]) -> "PricedQuote":
        """With `entries` in place of the sites from `start` to `stop`. Only they are priced."""
        sites, outcomes = self.quote.sites, self.outcomes
        priced = tuple(outcome_of(e, self.conditions, n) for n, e in enumerate(entries, start))
        after = outcomes[stop:]
        if len(entries) != stop - start:
            moved = enumerate(zip(sites[stop:], after, strict=True), start + len(entries))
            after = tuple(_renamed(outcome, entry.name(n)) for n, (entry, outcome) in moved)
        quote = replace(self.quote, sites=sites[:start] + entries + sites[stop:])
        sums = _with_bills(_with_bills(self._sums, outcomes[start:stop], -1), priced, 1)
        return self._successor(quote, outcomes[:start] + priced + after, sums)

    def with_details(self, details: Details) -> "PricedQuote":
        """For details that move no price: any but the term and the date."""
        return self._successor(replace(self.quote, details=details), self.outcomes, self._sums)

    def _successor(
        self, quote: Quote, outcomes: tuple[Outcome, ...], sums: dict[str, _Sums]
    ) -> "PricedQuote":
        # Handed on, so that a keystroke does not add up 10,000 sites again.
        successor = PricedQuote(quote, self.conditions, outcomes)
        vars(successor)["_sums"] = sums
        return successor

    def pinned(self) -> Quote:
        """The quote holding its own tables, as a draft is kept."""
        details = self.quote.details
        tables = [table for bill in self.bills for table in bill.sources]
        if self.unpriced:
            # A site that is being retyped must not lose the table that it was saved with.
            tables += self.quote.saved.tables
        sites = tuple(map(_with_tariff, self.quote.sites, self.outcomes))
        return Quote(details, sites, Saved(tuple(dict.fromkeys(tables)), details.term))

    def frozen(self) -> Quote:
        """The quote as it is sent: dated, and holding its tables and its prices."""
        quote, day = self.pinned(), self.conditions.day
        dates = {"date": day, "valid_until": valid_until(quote.details, day)}
        return replace(
            quote,
            details=quote.details.model_copy(update=dates),
            saved=quote.saved._replace(prices=tuple(map(quoted_site, self.outcomes))),
        )


def quoted_site(outcome: Outcome) -> QuotedSite:
    if isinstance(outcome, Refusal):
        return QuotedSite(outcome.name, "", ())
    lines = [QuotedLine(n.charge.code, n.charge.label, n.period, n.amount) for n in outcome.lines]
    return QuotedSite(outcome.name, outcome.currency, tuple(lines))


def outcome_of(entry: SiteEntry, conditions: Conditions, index: int = 0) -> Outcome:
    try:
        return price_site(entry, conditions, index)
    except InputError as error:
        return Refusal(entry.name(index), InputError.of(error.problems))


def price_quote(
    quote: Quote, catalogue: Catalogue, today: date, progress: Progress | None = None
) -> PricedQuote:
    conditions = Conditions.of(quote, catalogue, today)
    outcomes = []
    with collector_paused():
        for index, entry in enumerate(quote.sites):
            if progress and index % 50 == 0:
                progress(index, len(quote.sites))
            outcomes.append(outcome_of(entry, conditions, index))
    return PricedQuote(quote, conditions, tuple(outcomes))


def _with_bills(
    before: dict[str, _Sums], outcomes: Iterable[Outcome], sign: int
) -> dict[str, _Sums]:
    """With these bills added, or taken away."""
    sums = dict(before)
    for bill in outcomes:
        if isinstance(bill, Bill):
            bills, network, own = sums.get(bill.currency) or _Sums()
            sums[bill.currency] = _Sums(
                bills + sign,
                network + sign * bill.network_total,
                own + sign * bill.own_total,
            )
    return {currency: each for currency, each in sums.items() if each.bills}


def _renamed(outcome: Outcome, name: str) -> Outcome:
    if outcome.name == name:
        return outcome
    return replace(outcome, name=name) if isinstance(outcome, Bill) else outcome._replace(name=name)


def _with_tariff(entry: SiteEntry, outcome: Outcome) -> SiteEntry:
    """Name the table, so that a newer one never becomes this site's default."""
    if isinstance(outcome, Refusal) or outcome.site.tariff == outcome.table.tariff:
        return entry
    return replace(entry, fields={**entry.fields, "tariff": outcome.table.tariff})
