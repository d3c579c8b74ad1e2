"""Which tables price a site, on which day and over which term."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import NamedTuple

from tariffs.catalogue import Catalogue
from tariffs.catalogue.covering import Segment
from tariffs.charges import Notice
from tariffs.operators import OPERATORS
from tariffs.operators.sites import Site
from tariffs.operators.tables import Table
from tariffs.quotes import stacking, years
from tariffs.quotes.offer import NO_OFFER, Offer, offers_of
from tariffs.quotes.price_lists.model import PriceLists
from tariffs.quotes.quote import Quote, Term
from tariffs.quotes.table_notices import term_notices


class Cover(NamedTuple):
    """One series of tables over a term. `sources` are the real tables behind its `segments`."""

    segments: Sequence[Segment]
    sources: Sequence[Table]
    notices: Sequence[Notice]


@dataclass(frozen=True)
class Conditions:
    """What a site's price depends on besides the site: the tables, the date, term and offer.

    `settled` are the tables on which this same term was priced when the quote was saved.
    """

    catalogue: Catalogue
    day: date
    term: Term | None = None
    settled: tuple[Table, ...] = ()
    offer: Offer = NO_OFFER

    @staticmethod
    def of(
        quote: Quote, catalogue: Catalogue, today: date, lists: PriceLists
    ) -> tuple["Conditions", ...]:
        """Those of each option."""
        saved, day = quote.saved, quote.details.date or today
        catalogue = catalogue.under(saved.tables)
        return tuple(
            Conditions(catalogue, day, term, saved.tables if term in saved.terms else (), offer)
            for term, offer in offers_of(quote, day, lists)
        )

    def table_of(self, site: Site) -> Table:
        series = OPERATORS[site.operator].series_for(site)
        if site.tariff:
            return self.catalogue.get(site.operator, site.tariff, series)
        if (key := (site.operator, series)) not in self._defaults:
            self._defaults[key] = self.catalogue.default(site.operator, self.day, series)
        return self._defaults[key]

    def stacked_on(self, site: Site, table: Table) -> list[Table]:
        """The further tables that a site on `table` pays."""
        return stacking.stacked_tables(site, table, self.catalogue, self.day, self.settled)

    def series_of(self, table: Table) -> list[Table]:
        """A table added since saving must not replace a year that was quoted as projected."""
        series = self.catalogue.in_series(table)
        return [each for each in series if each in self.settled] or series

    def cover_of(self, table: Table, term: Term) -> Cover:
        """Worked out once for all the sites on a series."""
        if (key := (table.operator, table.series, term)) not in self._covers:
            series = self.series_of(table)
            segments = years.segments_of(series, term)
            tables = list(dict.fromkeys(segment.table for segment in segments))
            names = {t.based_on if t.origin == "projected" else t.tariff for t in tables}
            sources = [each for each in series if each.tariff in names]
            notices = term_notices(tables, sources, term, self.day)
            self._covers[key] = Cover(segments, sources, notices)
        return self._covers[key]

    @cached_property
    def _defaults(self) -> dict[tuple[str, str], Table]:
        return {}

    @cached_property
    def _covers(self) -> dict[tuple[str, str, Term], Cover]:
        return {}
