"""From a site's fields to its bill, for one year or over a contract term."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import TYPE_CHECKING

from tariffs.catalogue import Catalogue
from tariffs.catalogue.covering import Segment, cover, table_year
from tariffs.charges import ChargeLine, Notice
from tariffs.errors import InputError
from tariffs.fields import validate
from tariffs.operators import Operator, operator_named
from tariffs.operators.results import Consumption, Pricing
from tariffs.operators.sites import Site
from tariffs.operators.tables import Table
from tariffs.periods import Span, day_text
from tariffs.quotes.bills import Bill, Part
from tariffs.quotes.own_charges import Basis, own_lines
from tariffs.quotes.quote import Quote, SiteEntry, Term
from tariffs.quotes.sharing import consumption_within, lines_within
from tariffs.quotes.table_notices import term_notices, year_notices

if TYPE_CHECKING:
    from tariffs.metering.profile import MeterData


@dataclass(frozen=True)
class Conditions:
    """What a site's price depends on besides the site: the tables, the quote's date and its term.

    `settled` are the tables on which this same term was priced when the quote was saved.
    """

    catalogue: Catalogue
    day: date
    term: Term | None = None
    settled: tuple[Table, ...] = ()

    @staticmethod
    def of(quote: Quote, catalogue: Catalogue, today: date) -> "Conditions":
        details, saved = quote.details, quote.saved
        settled = saved.tables if saved.term == details.term else ()
        return Conditions(
            catalogue.under(saved.tables), details.date or today, details.term, settled
        )

    def table_of(self, site: Site) -> Table:
        if site.tariff:
            return self.catalogue.get(site.operator, site.tariff)
        return self.catalogue.default(site.operator, self.day)

    def series_of(self, table: Table) -> list[Table]:
        """A table added since saving must not replace a year that was quoted as projected."""
        series = self.catalogue.in_series(table)
        return [each for each in series if each in self.settled] or series


def site_of(entry: SiteEntry) -> tuple[Operator, Site]:
    operator = operator_named(entry.fields.get("operator"))
    site = validate(operator.site_model, {**entry.fields, "operator": operator.id})
    if entry.fault:
        raise InputError.of(entry.fault.problems)
    if site.meter_file and entry.meter is None:
        raise InputError("The meter file has not been read. Choose it again.", "meter_file")
    if entry.meter is not None:
        from tariffs.metering.profile import GasDays

        if isinstance(entry.meter, GasDays) != (operator.fuel == "gas"):
            text = f"The meter file does not hold {operator.fuel} readings. Choose one that does."
            raise InputError(text, "meter_file")
    return operator, site


def price_site(entry: SiteEntry, conditions: Conditions, index: int = 0) -> Bill:
    """Raises InputError for a site that cannot be priced. `index` names a site without a name."""
    operator, site = site_of(entry)
    table = conditions.table_of(site)
    if conditions.term:
        billing = _TermBilling(operator, site, entry.meter, conditions, conditions.term)
        return billing.bill(entry.name(index), table)
    pricing = operator.price(site, table, entry.meter, None)
    year = table_year(table, table.valid_from) if site.own_charges else table.in_force
    basis = Basis(table.tariff, year, 12, True, pricing.consumption, pricing.lines)
    return Bill(
        entry.name(index),
        operator,
        site,
        table,
        (table,),
        (_part(None, [table], site, basis),),
        _in_order([*year_notices(table, conditions.day), *pricing.notices]),
        pricing.summary,
        pricing.load,
    )


class _TermBilling:
    """Each day on the table in force, one contract year at a time."""

    def __init__(
        self,
        operator: Operator,
        site: Site,
        meter: "MeterData | None",
        conditions: Conditions,
        term: Term,
    ) -> None:
        self._operator, self._site, self._meter = operator, site, meter
        self._conditions, self._term = conditions, term
        self._pricings: list[Pricing] = []

    def bill(self, name: str, table: Table) -> Bill:
        series, term = self._conditions.series_of(table), self._term
        # The whole term first, so that a refusal names the whole gap.
        segments = list(cover(series, term.days, term.escalation_percent))
        parts = tuple(
            self._year(number, days, months, segments)
            for number, (days, months) in enumerate(term.years, 1)
        )
        tables = list(dict.fromkeys(segment.table for segment in segments))
        if len({each.currency for each in tables}) > 1:
            raise InputError("The term spans tables in two currencies. Shorten it.", "term")
        names = {each.based_on if each.origin == "projected" else each.tariff for each in tables}
        sources = tuple(each for each in series if each.tariff in names)
        notices = term_notices(tables, sources, term, self._conditions.day)
        if self._site.tariff and table not in sources:
            text = f"The term's dates choose the tables, so {table.tariff} is not used."
            notices.append(Notice("tariff_not_used", text))
        for pricing in self._pricings:
            notices += [*pricing.notices, *self._events_outside(pricing)]
        first = self._pricings[0]
        return Bill(
            name,
            self._operator,
            self._site,
            sources[0],
            sources,
            parts,
            _in_order(notices),
            first.summary,
            first.load,
        )

    def _year(self, number: int, year: Span, months: int, segments: list[Segment]) -> Part:
        lines: list[ChargeLine] = []
        consumption: list[Consumption] = []
        within = [s._replace(days=days) for s in segments if (days := s.days.overlap(year))]
        for segment in within:
            pricing = self._operator.price(self._site, segment.table, self._meter, segment.days)
            self._pricings.append(pricing)
            lines += lines_within(pricing.lines, segment, segment.days.first == self._term.start)
            consumption += consumption_within(pricing.consumption, segment)
        basis = Basis(f"Year {number}", year, months, number == 1, consumption, lines)
        return _part(year, [segment.table for segment in within], self._site, basis)

    def _events_outside(self, pricing: Pricing) -> list[Notice]:
        return [
            Notice(
                "outside_term",
                f"The {line.charge.label.lower()} of {day_text(line.days.first)} is outside the "
                "term, and is left out.",
            )
            for line in pricing.lines
            if line.charge.accrues == "event"
            and line.days
            and not self._term.days.holds(line.days.first)
        ]


def _part(days: Span | None, tables: list[Table], site: Site, basis: Basis) -> Part:
    own = tuple(own_lines(site.own_charges, basis, tables[0].currency)) if site.own_charges else ()
    energy_kwh = sum([each.kwh.value for each in basis.consumption], Decimal(0))
    return Part(days, tuple(dict.fromkeys(tables)), tuple(basis.network), own, energy_kwh)


def _in_order(notices: list[Notice]) -> tuple[Notice, ...]:
    return tuple(sorted(dict.fromkeys(notices), key=lambda notice: not notice.warning))
