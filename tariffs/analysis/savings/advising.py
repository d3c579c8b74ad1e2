"""All the advice for a site, and for a quote."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from decimal import Decimal
from typing import TYPE_CHECKING, NamedTuple, cast, get_args

from tariffs.analysis.savings.curve import MicCurve, mic_curve
from tariffs.analysis.savings.eligibility import line_advice, schedule_advice
from tariffs.analysis.savings.findings import Advice, Assumptions, Kind, no_saving
from tariffs.analysis.savings.gas import band_advice
from tariffs.analysis.savings.mic import mic_advice, why_not_sized
from tariffs.analysis.savings.peaks import metered_peak_advice, typed_peak_advice
from tariffs.analysis.savings.shifting import DayTable, metered_shift_advice, typed_shift_advice
from tariffs.analysis.savings.sizing import Sizing, schedule_on
from tariffs.analysis.trials import Subject
from tariffs.operators.bgn import GasSite
from tariffs.operators.esbng import TransmissionSite
from tariffs.operators.otago import LineSite, LineTable
from tariffs.operators.rate_card import CardSite
from tariffs.quotes.billing import price_site
from tariffs.quotes.bills import Bill
from tariffs.quotes.priced import PricedQuote, Progress

if TYPE_CHECKING:
    from tariffs.metering.profile import GasDays

_NOTHING_TO_CHANGE = no_saving(
    "No saving found", "These figures show nothing to gain from a change of capacity or timing."
)
_FIXED_PATTERN_GROUPS = ("unmetered", "street_lights", "generator")


class SiteAdvice(NamedTuple):
    """Savings come first, the largest on top. They overlap, so they are never added up."""

    subject: Subject
    advice: tuple[Advice, ...]
    curve: MicCurve | None = None

    @property
    def savings(self) -> list[Advice]:
        return [each for each in self.advice if each.kind == "saving"]

    def compared(self, advice: Advice) -> list[tuple[str, Bill]]:
        """The site as it is, and as the advice would have it."""
        bill, conditions = self.subject.bill, self.subject.conditions
        return [("As it is", bill)] + [
            (label, replace(price_site(entry, conditions), name=bill.name))
            for label, entry in advice.cases
        ]


def advise_site(
    subject: Subject, assumptions: Assumptions, *, with_curve: bool = False
) -> SiteAdvice:
    site, table = subject.bill.site, subject.bill.table
    schedule = schedule_on(subject.bill)
    found: list[Advice] = []
    curve = None
    if subject.is_gas:
        found += _gas_advice(subject, assumptions.trim_percent)
    elif isinstance(site, LineSite) and isinstance(table, LineTable):
        found += line_advice(subject, site, table, assumptions)
        if site.group not in _FIXED_PATTERN_GROUPS:
            found += _load_advice(subject, table, assumptions, None)
    elif schedule and not schedule.connection:
        pass  # The interconnector and the public supplier's remainder have no premises.
    elif isinstance(site, TransmissionSite | CardSite) and isinstance(table, DayTable):
        sizing = Sizing(subject, site, assumptions.headroom_percent)
        found += [*mic_advice(sizing), *schedule_advice(sizing)]
        found += _load_advice(subject, table, assumptions, min(sizing.history_kw, default=None))
        curve = mic_curve(sizing) if with_curve and not why_not_sized(sizing) else None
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


def _gas_advice(subject: Subject, trim_percent: Decimal) -> Iterator[Advice]:
    if trim_percent and subject.entry.meter is None:
        yield from typed_peak_advice(subject, trim_percent)
    elif trim_percent:
        from tariffs.analysis.savings.gas_days import peak_day_advice

        yield peak_day_advice(subject, cast("GasDays", subject.entry.meter), trim_percent)
    if isinstance(subject.bill.site, GasSite):
        yield from band_advice(subject, subject.bill.site)


def _load_advice(
    subject: Subject, table: DayTable, assumptions: Assumptions, mic_kw: Decimal | None
) -> Iterator[Advice]:
    trim, shift, year = assumptions.trim_percent, assumptions.shift_percent, None
    if subject.entry.meter is not None:
        from tariffs.analysis.savings.loads import MeteredYear

        year = MeteredYear.of(subject, table)
    if trim and year:
        yield metered_peak_advice(subject, year, trim)
    elif trim:
        yield from typed_peak_advice(subject, trim)
    if shift and year:
        yield from metered_shift_advice(subject, table, year, shift, mic_kw)
    elif shift and subject.entry.meter is None:
        yield from typed_shift_advice(subject, table, shift)
