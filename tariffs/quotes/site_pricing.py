"""From a site's fields to its bill, for one year or over a contract term."""

from collections.abc import Hashable, Iterable, Sequence
from typing import NamedTuple

from tariffs.catalogue.covering import Segment
from tariffs.charges import ChargeLine, Notice, warnings_first
from tariffs.formulas import added
from tariffs.operators.results import Pricing
from tariffs.operators.tables import Table
from tariffs.periods import Span, nth_year
from tariffs.quotes import stacking, years
from tariffs.quotes.conditions import Conditions
from tariffs.quotes.payers import Payer, guests_of, site_of
from tariffs.quotes.priced_site import Bill, BillYear
from tariffs.quotes.quote import SiteEntry, Term
from tariffs.quotes.supply import with_supply
from tariffs.quotes.table_notices import year_notices
from tariffs.quotes.years import Stretch
from tariffs.usage.base import Usage
from tariffs.usage.days import BilledDays
from tariffs.usage.doubts import usage_doubts


def price_site(
    entry: SiteEntry, conditions: Conditions, index: int = 0, usage: Usage | None = None
) -> Bill:
    """Raises InputError for a site that cannot be priced. `index` names a site without a name.

    A `usage` takes the place of the site's own, to try a change in how it uses its energy.
    """
    return Billings(entry, index, usage).bill(conditions)


class Billings:
    """One site in each option of a quote. Options share its usage, and any contract year."""

    def __init__(self, entry: SiteEntry, index: int, usage: Usage | None = None) -> None:
        self._entry, self._name, self._usage = entry, entry.name(index), usage
        self._begun: dict[tuple[bool, bool], _Billing] = {}

    def bill(self, conditions: Conditions) -> Bill:
        entry, kind = self._entry, (conditions.term is None, bool(conditions.settled))
        if kind not in self._begun:
            operator, site = site_of(entry)
            home = Payer(operator, site, conditions.table_of(site))
            stacked = conditions.stacked_on(site, home.table) if site.also_pays else []
            guests = guests_of(entry, home, stacked) if stacked else []
            self._begun[kind] = _Billing(entry, home, guests, conditions, self._usage)
        return with_supply(self._begun[kind].bill(self._name, conditions), conditions)


class _Year(NamedTuple):
    """`first` is the pricing of its first table; `assumed` is what the usage said meanwhile."""

    part: BillYear
    first: Pricing
    notices: list[Notice]
    assumed: list[Notice]


class _Billing:
    """Every table that a site pays, on the one usage."""

    def __init__(
        self,
        entry: SiteEntry,
        home: Payer,
        guests: list[Payer],
        conditions: Conditions,
        usage: Usage | None,
    ) -> None:
        self._home, self._meter, self._conditions = home, entry.meter, conditions
        operator, site, table = home
        point = operator.supply_point(site, table)
        capacities = (guest.site.capacity_steps(guest.table) for guest in guests)
        if guests or conditions.term or entry.meter:
            point = point._replace(
                capacity=point.capacity or next(filter(None, capacities), ()),
                has_term=conditions.term is not None,
                use=operator.meter_use(entry.fields) if entry.meter else "demand",
            )
        self._point = point
        self._usage = usage or operator.usage(site, table, self._point, entry.meter)
        self._usages = {table.time_zone: self._usage}
        self._notices: list[Notice] = []
        self._is_stacked = any(not guest.operator.is_levy for guest in guests)
        self._payers = [each for payer in (home, *guests) for each in self._with_further(payer)]
        self._opening, self._known = tuple(self._notices), tuple(self._usage.notices)
        self._years: dict[Hashable, _Year] = {}

    def bill(self, name: str, conditions: Conditions) -> Bill:
        (operator, site, _), usage, term = self._home, self._usage, conditions.term
        self._conditions, self._notices = conditions, [*self._opening]
        if term:
            priced, sources = self._over_term(term)
        else:
            priced, sources = self._one_year(), [payer.table for payer in self._payers]
        first, notices = priced[0].first, self._notices
        usage.notices = [*dict.fromkeys([notice for year in priced for notice in year.assumed])]
        notices += usage_doubts(usage, operator.most_kva(site), first.for_use)
        notices += [notice for each in self._usages.values() for notice in each.notices]
        if len(sources) > 1:
            notices = stacking.still_true(notices, sources)
        return Bill(
            name,
            operator,
            site,
            sources[0],
            tuple(sources),
            tuple([year.part for year in priced]),
            warnings_first(dict.fromkeys(notices)),
            first.summary,
            first.load,
            usage,
            tuple(self._payers),
            first.for_use,
        )

    def _with_further(self, payer: Payer) -> Iterable[Payer]:
        """The payer, and the other tables of its operator that go with its own."""
        yield payer
        operator, site, table = payer
        for series in operator.further_series(site):
            tables = self._conditions.catalogue.of(operator.id, series)
            further = next((each for each in tables if each.in_force.holds(table.valid_from)), None)
            if further := further or (tables[-1] if tables and self._conditions.term else None):
                yield Payer(operator, operator.settled(site, table, self._usage), further)
            else:
                text = f"{series} charges are left out: no table gives them for {table.tariff}."
                remedy = "A contract term with a yearly escalation projects them."
                self._notices += self._about(table, [Notice("left_out", text, True, remedy)])

    def _one_year(self) -> list[_Year]:
        layers = [
            [Stretch(table, operator.one_year(table, self._usage_on(table)))]
            for operator, _, table in self._payers
        ]
        for payer in self._payers:
            self._notices += self._about(
                payer.table,
                year_notices(payer.table, self._conditions.day, self._conditions.catalogue),
            )
        days = layers[0][0].days
        year = self._year(self._home.table.tariff, None, days, layers)
        self._notices += [*year.notices, *years.part_year_notices(days, self._usage)]
        return [year]

    def _over_term(self, term: Term) -> tuple[list[_Year], list[Table]]:
        """Each day on the table in force of each series that the site pays, a year at a time."""
        (_, site, table), usage = self._home, self._usage
        sources: list[Table] = []
        covers = []
        for payer in self._payers:
            cover = self._conditions.cover_of(payer.table, term)
            covers.append(cover.segments)
            self._notices += self._about(payer.table, cover.notices)
            sources += cover.sources
        years.check_alike(table, [segment.table for each in covers for segment in each])
        if site.tariff and table not in sources:
            text = f"The term's dates choose the tables, so {table.tariff} is not used."
            self._notices.append(Notice("tariff_not_used", "", remedy=text))
        is_monthly = any(payer.operator.bills_monthly for payer in self._payers)
        self._notices += years.term_usage_notices(term, usage, is_monthly)
        is_alone = any(payer.operator.reads_whole_term(payer.site) for payer in self._payers)
        priced = []
        for number, (days, _) in enumerate(term.years, 1):
            key = (term if is_alone else (term.start, term.escalation_percent), days)
            if key not in self._years:
                self._years[key] = self._contract_year(term, number, days, covers)
            priced.append(self._years[key])
            self._notices += priced[-1].notices
        return priced, sources

    def _contract_year(
        self, term: Term, number: int, days: Span, covers: Sequence[Sequence[Segment]]
    ) -> _Year:
        year, usage = nth_year(term.start, number), self._usage
        layers = [
            [
                Stretch(each.table, years.term_days(term, year, within, each.year_days, usage))
                for each in cover
                if (within := each.days.overlap(days))
            ]
            for cover in covers
        ]
        whole = years.term_days(term, year, days, year.days, usage)
        return self._year(f"Year {number}", days, whole, layers)

    def _year(
        self, name: str, span: Span | None, days: BilledDays, layers: Sequence[Sequence[Stretch]]
    ) -> _Year:
        """`layers` has, for each payer, its tables and their days."""
        lines: list[ChargeLine] = []
        pricings, notices = [], list[Notice]()
        self._usage.notices = assumed = [*self._known]
        for (operator, site, _), layer in zip(self._payers, layers, strict=True):
            for table, its_days in layer:
                pricing = operator.price(site, table, self._usage_on(table), its_days)
                pricings.append(pricing)
                notices += self._about(table, pricing.notices)
                lines += stacking.labelled(pricing.lines, table, self._is_stacked)
        tables = tuple(dict.fromkeys([stretch.table for layer in layers for stretch in layer]))
        energy = added([kwh for run in days.runs if (kwh := self._usage.energy(run))])
        part = BillYear(name, span, days.runs, days.is_first, tables, tuple(lines), (), energy)
        if self._conditions.offer.all_in:
            part = part._replace(
                network=tuple(line for line in lines if line.charge.is_levy),
                absorbed=tuple(line for line in lines if not line.charge.is_levy),
            )
        return _Year(part, pricings[0], notices, assumed)

    def _about(self, table: Table, notices: Iterable[Notice]) -> Iterable[Notice]:
        """Under an all-in price, doubts about a network's charges are the seller's affair."""
        if not self._conditions.offer.all_in or stacking.is_levy(table):
            return notices
        return [notice._replace(text="", remedy=notice.in_full) for notice in notices]

    def _usage_on(self, table: Table) -> Usage:
        """Each table reads meter data on its own clock."""
        zone = table.time_zone if self._usage.has_clock else self._point.zone
        if zone not in self._usages:
            operator, site, home = self._home
            point = self._point._replace(zone=zone)
            self._usages[zone] = operator.usage(site, home, point, self._meter)
        return self._usages[zone]
