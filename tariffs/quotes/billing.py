"""From a site's fields to its bill, for one year or over a contract term."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from tariffs.catalogue.covering import Segment, cover
from tariffs.charges import ChargeLine, Notice
from tariffs.errors import InputError, Problem
from tariffs.fields import describe, validate
from tariffs.formulas import added
from tariffs.metering.options import Fuel
from tariffs.operators import OPERATORS, operator_named
from tariffs.operators.base import AnyOperator
from tariffs.operators.results import Consumption, Pricing
from tariffs.operators.sites import Site
from tariffs.operators.tables import Table
from tariffs.periods import Span, day_text
from tariffs.quotes import stacking
from tariffs.quotes.bills import Bill, Part
from tariffs.quotes.conditions import Conditions
from tariffs.quotes.own_charges import Basis, own_lines, own_notices
from tariffs.quotes.quote import METER_NOT_READ, SiteEntry, Term
from tariffs.quotes.sharing import consumption_within, lines_within
from tariffs.quotes.table_notices import term_notices, year_notices

if TYPE_CHECKING:
    from tariffs.metering.profile import MeterData

_PART_AS_WHOLE = Notice(
    "part_year_in_term",
    "The energy of part of a year is taken as each whole year's, so the term's energy is too low. "
    "Use a full year of meter data, or scale it to one.",
    warning=True,
)


def site_of(entry: SiteEntry) -> tuple[AnyOperator, Site]:
    operator = operator_named(entry.fields.get("operator"))
    try:
        site = validate(operator.site_model, {**entry.fields, "operator": operator.id})
    except InputError as error:
        raise InputError.of(_if_misplaced(each, operator) for each in error.problems) from None
    if entry.fault:
        raise InputError.of(entry.fault.problems)
    if site.meter_file and entry.meter is None:
        raise InputError.of([METER_NOT_READ])
    return operator, site


def _if_misplaced(problem: Problem, operator: AnyOperator) -> Problem:
    """Another operator's field is no misspelling: the site may have the wrong operator."""
    if problem.field not in describe(operator.site_model):
        for other in OPERATORS.values():
            if spec := describe(other.site_model).get(problem.field):
                text = f"{spec.heading} does not apply to {operator.name}."
                return problem._replace(text=f"{text} Remove it, or correct the operator.")
    return problem


def price_site(entry: SiteEntry, conditions: Conditions, index: int = 0) -> Bill:
    """Raises InputError for a site that cannot be priced. `index` names a site without a name."""
    operator, site = site_of(entry)
    table, meter = conditions.table_of(site), entry.meter
    if meter is not None:
        _check_fuel(meter, operator.fuel_of(table))
    stacked = conditions.stacked_on(site, table) if site.also_pays else []
    if conditions.term:
        billing = _TermBilling(operator, site, table, meter, conditions, conditions.term)
        return billing.bill(entry.name(index), stacked)
    pricing = operator.price(site, table, meter, None)
    lines, notices = pricing.lines, [*year_notices(table, conditions.day), *pricing.notices]
    tables = (table, *stacked)
    if stacked:
        lines = stacking.with_network(lines, table)
        for other in stacked:
            more = stacking.price_stacked(site, table, other, meter, None)
            lines += stacking.with_network(more.lines, other)
            notices += [*year_notices(other, conditions.day), *more.notices]
        notices = stacking.still_true(notices, tables)
    if site.own_charges:
        notices += own_notices(site.own_charges, table.currency)
    year = table.year_of(table.valid_from) if site.own_charges else table.in_force
    basis = Basis(table.tariff, year, 12, True, pricing.consumption, lines)
    return Bill(
        entry.name(index),
        operator,
        site,
        table,
        tables,
        (_part(None, tables, site, basis),),
        _in_order(notices),
        pricing.summary,
        pricing.load,
        pricing.for_use,
    )


def _check_fuel(meter: "MeterData", fuel: Fuel) -> None:
    from tariffs.metering.profile import BillsFile, GasDays

    if isinstance(meter, BillsFile):
        raise InputError("A file of bills cannot be priced yet. Type its figures.", "meter_file")
    if isinstance(meter, GasDays) != (fuel == "gas"):
        text = f"The meter file does not hold {fuel} readings. Choose one that does."
        raise InputError(text, "meter_file")


class _TermBilling:
    """Each day on the table in force of each series that the site pays, a year at a time."""

    def __init__(
        self,
        operator: AnyOperator,
        site: Site,
        table: Table,
        meter: "MeterData | None",
        conditions: Conditions,
        term: Term,
    ) -> None:
        self._operator, self._site, self._table, self._meter = operator, site, table, meter
        self._conditions, self._term = conditions, term
        self._pricings: list[Pricing] = []
        self._notices: list[Notice] = []
        self._sources: list[Table] = []

    def bill(self, name: str, stacked: Sequence[Table]) -> Bill:
        table, notices = self._table, self._notices
        # The whole term first, so that a refusal names the whole gap.
        layers = [self._segments(each) for each in (table, *stacked)]
        self._check_alike([segment.table for segments in layers for segment in segments])
        parts = tuple(
            self._year(number, days, months, layers)
            for number, (days, months) in enumerate(self._term.years, 1)
        )
        if self._site.tariff and table not in self._sources:
            text = f"The term's dates choose the tables, so {table.tariff} is not used."
            notices.append(Notice("tariff_not_used", text))
        for pricing in self._pricings:
            notices += [*pricing.notices, *self._events_outside(pricing)]
        first = self._pricings[0]
        notices += own_notices(self._site.own_charges, table.currency)
        if any(each.days is None for each in first.consumption) and any(
            notice.code == "part_year" for notice in first.notices
        ):
            notices.append(_PART_AS_WHOLE)
        return Bill(
            name,
            self._operator,
            self._site,
            self._sources[0],
            tuple(self._sources),
            parts,
            _in_order(stacking.still_true(notices, self._sources)),
            first.summary,
            first.load,
            first.for_use,
        )

    def _segments(self, table: Table) -> list[Segment]:
        series, term = self._conditions.series_of(table), self._term
        try:
            segments = list(cover(series, term.days, term.escalation_percent))
        except InputError as error:
            if all(problem.field.startswith("term") for problem in error.problems):
                raise
            text = "The projected rates or dates are out of range. Check the term and escalation."
            raise InputError(text, "term") from None
        tables = list(dict.fromkeys(segment.table for segment in segments))
        names = {each.based_on if each.origin == "projected" else each.tariff for each in tables}
        sources = [each for each in series if each.tariff in names]
        self._sources += sources
        self._notices += term_notices(tables, sources, term, self._conditions.day)
        return segments

    def _check_alike(self, tables: list[Table]) -> None:
        if len({each.currency for each in tables}) > 1:
            raise InputError("The term spans tables in two currencies. Shorten it.", "term")
        if len({OPERATORS[each.operator].fuel_of(each) for each in (self._table, *tables)}) > 1:
            text = "The term spans cards for gas and for electricity. Correct their networks."
            raise InputError(text, "term")

    def _year(self, number: int, year: Span, months: int, layers: list[list[Segment]]) -> Part:
        site, meter = self._site, self._meter
        lines: list[ChargeLine] = []
        consumption: list[Consumption] = []
        tables = []
        for segments in layers:
            for segment in (s._replace(days=d) for s in segments if (d := s.days.overlap(year))):
                table, days = segment.table, segment.days
                if segments is layers[0]:
                    pricing = self._operator.price(site, table, meter, days)
                    consumption += consumption_within(pricing.consumption, segment)
                else:
                    pricing = stacking.price_stacked(site, self._table, table, meter, days)
                self._pricings.append(pricing)
                tables.append(table)
                cut = list(lines_within(pricing.lines, segment, days.first == self._term.start))
                lines += stacking.with_network(cut, table) if len(layers) > 1 else cut
        basis = Basis(f"Year {number}", year, months, number == 1, consumption, lines)
        return _part(year, tables, site, basis)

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


def _part(days: Span | None, tables: Sequence[Table], site: Site, basis: Basis) -> Part:
    own = tuple(own_lines(site.own_charges, basis, tables[0].currency)) if site.own_charges else ()
    energy = added([each.kwh for each in basis.consumption])
    return Part(days, tuple(dict.fromkeys(tables)), tuple(basis.network), own, energy)


def _in_order(notices: list[Notice]) -> tuple[Notice, ...]:
    return tuple(sorted(dict.fromkeys(notices), key=lambda notice: not notice.warning))
