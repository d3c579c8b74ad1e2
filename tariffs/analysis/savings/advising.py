"""All the advice for a site, and for a quote."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple, get_args

from tariffs.analysis.savings.bands import band_advice
from tariffs.analysis.savings.capacity import capacity_advice, cover_assumption, why_not_sized
from tariffs.analysis.savings.findings import Advice, Assumptions, Kind, advice_from, no_saving
from tariffs.analysis.savings.peaks import peak_advice
from tariffs.analysis.savings.shifting import shift_advice
from tariffs.analysis.savings.sizing import CostCurve, Sizing
from tariffs.analysis.trials import AnyAdviser, Subject, adjustables_of, advisers_of, capacities_of
from tariffs.operators.adjustables import Bands
from tariffs.quotes.priced import PricedQuote, Progress
from tariffs.quotes.priced_site import Bill
from tariffs.quotes.site_pricing import price_site

_NOTHING_TO_CHANGE = no_saving(
    "No saving found", "These figures show nothing to gain from a change of capacity or timing."
)


class SiteAdvice(NamedTuple):
    """Savings come first, the largest on top. They overlap, so they are never added up."""

    subject: Subject
    advice: tuple[Advice, ...]
    curve: CostCurve | None = None

    @property
    def savings(self) -> list[Advice]:
        return [each for each in self.advice if each.kind == "saving"]

    def compared(self, advice: Advice) -> list[tuple[str, Bill]]:
        """The site as it is, and as the advice would have it."""
        bill, conditions = self.subject.bill, self.subject.conditions
        return [("As it is", bill)] + [
            (label, replace(price_site(entry, conditions, usage=usage), name=bill.name))
            for label, entry, usage in advice.cases
        ]


def advise_site(
    subject: Subject, assumptions: Assumptions, *, with_curve: bool = False
) -> SiteAdvice:
    bill, headroom = subject.bill, assumptions.headroom_percent
    own, adjustables, limits_kw, curve = advisers_of(bill)[0], adjustables_of(bill), [], None
    edges_kwh = {kwh for each in adjustables if isinstance(each, Bands) for kwh in each.edges_kwh}
    found = [*_suggested(subject, own, headroom), *band_advice(subject, own, sorted(edges_kwh))]
    for capacity in (each for each in capacities_of(adjustables) if each.is_negotiable):
        sizing = Sizing(subject, own, capacity, headroom)
        found += capacity_advice(sizing)
        limits_kw.append(sizing.present * capacity.kw_per_unit)
        if with_curve and not (curve or why_not_sized(sizing)):
            curve = sizing.curve()
    # On two clocks, the same readings fall in other months and hours.
    has_two_clocks = bill.usage.has_clock and len({table.time_zone for table in bill.tables}) > 1
    if (dear := own.dear_hours()) and not has_two_clocks:
        if assumptions.trim_percent:
            found += peak_advice(subject, own, dear.hours, assumptions.trim_percent)
        if assumptions.shift_percent and not subject.is_gas:
            limit_kw = min(limits_kw, default=None)
            found += shift_advice(subject, dear, assumptions.shift_percent, limit_kw)
    found.sort(key=lambda each: (get_args(Kind).index(each.kind), not each.cases, -each.worth))
    subject = subject._replace(before_run=None)
    return SiteAdvice(subject, tuple(found) or (_NOTHING_TO_CHANGE,), curve)


def advise_quote(
    priced: PricedQuote,
    assumptions: Assumptions,
    progress: Progress | None = None,
    earlier: Iterable[SiteAdvice] = (),
) -> dict[int, SiteAdvice]:
    """By the site's place in the quote. A site without a price has no advice.

    `earlier` advice, on the same assumptions, is kept for each site whose price still stands.
    """
    found, known = {}, {site.subject.bill: site for site in earlier}
    for index, (entry, outcome) in enumerate(zip(priced.quote.sites, priced.outcomes, strict=True)):
        if progress:
            progress(index, len(priced.outcomes))
        if isinstance(outcome, Bill):
            subject = Subject(entry, outcome, priced.conditions)
            found[index] = known.get(outcome) or advise_site(subject, assumptions)
    return found


def _suggested(subject: Subject, adviser: AnyAdviser, headroom: Decimal) -> Iterator[Advice]:
    for each in adviser.suggestions():
        lead, condition = each.lead, each.condition
        if each.capacity:
            sizing = Sizing(subject, adviser, each.capacity, headroom, each.change)
            if why_not_sized(sizing) or not sizing.cheapest:
                continue
            value, trial = sizing.cheapest
            lead = lead.format(sizing.text(value))
            condition = f"{condition} {cover_assumption(sizing, value)}".strip()
        elif tried := subject.changed(each.change, each.usage):
            trial = tried
        else:
            continue
        if trial.saving > 0 or not each.only_if_cheaper:
            kind: Kind = "saving" if each.is_open and trial.saving > 0 else "note"
            title = f"No saving on {each.label}" if each.is_open and kind == "note" else each.title
            text = f"{lead} {subject.effect(trial)}."
            yield advice_from(trial, each.code, kind, title, text, condition, each.label)
