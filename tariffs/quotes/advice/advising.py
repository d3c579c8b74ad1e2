"""All the advice for a site, and for a quote."""

from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple, get_args

from tariffs.operators.bgn import GasSite
from tariffs.operators.esbng import TransmissionSite, TransmissionTable
from tariffs.operators.otago import LineSite, LineTable
from tariffs.quotes.advice.eligibility import line_advice, schedule_advice
from tariffs.quotes.advice.findings import Advice, Assumptions, Kind, no_saving
from tariffs.quotes.advice.gas import gas_advice
from tariffs.quotes.advice.mic import mic_advice, why_not_sized
from tariffs.quotes.advice.peaks import metered_peak_advice, typed_peak_advice
from tariffs.quotes.advice.shifting import metered_shift_advice, typed_shift_advice
from tariffs.quotes.advice.sizing import MicCurve, Sizing
from tariffs.quotes.advice.trials import Subject
from tariffs.quotes.billing import Conditions, price_site
from tariffs.quotes.bills import Bill
from tariffs.quotes.priced import PricedQuote, Progress
from tariffs.quotes.quote import SiteEntry

if TYPE_CHECKING:
    from tariffs.quotes.advice.loads import MeteredYear

_NOTHING_TO_CHANGE = no_saving(
    "Nothing to gain", "No change of capacity, schedule or timing can be advised for this site."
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
        _, bill, conditions = self.subject
        return [("As it is", bill)] + [
            (label, replace(price_site(entry, conditions), name=bill.name))
            for label, entry in advice.cases
        ]


def advise_site(
    entry: SiteEntry,
    bill: Bill,
    conditions: Conditions,
    assumptions: Assumptions,
    *,
    with_curve: bool = False,
) -> SiteAdvice:
    """`bill` is the price of `entry` under `conditions`."""
    subject, site, table = Subject(entry, bill, conditions), bill.site, bill.table
    found: list[Advice] = []
    curve = None
    if isinstance(site, GasSite):
        found += gas_advice(subject, site, assumptions.trim_percent)
    elif isinstance(site, TransmissionSite) and isinstance(table, TransmissionTable):
        sizing = Sizing(subject, site, table, assumptions.headroom_percent)
        if sizing.schedule.connection:  # The interconnector and the remainder have no premises.
            found += [*mic_advice(sizing), *schedule_advice(sizing)]
            found += _load_advice(subject, assumptions, sizing)
            curve = sizing.curve() if with_curve and not why_not_sized(sizing) else None
    elif isinstance(site, LineSite) and isinstance(table, LineTable):
        found += line_advice(subject, site, table, assumptions)
        if site.group not in _FIXED_PATTERN_GROUPS:
            found += _load_advice(subject, assumptions)
    else:
        found += _load_advice(subject, assumptions)
    found.sort(key=lambda each: (get_args(Kind).index(each.kind), not each.cases, -each.worth))
    return SiteAdvice(subject, tuple(found) or (_NOTHING_TO_CHANGE,), curve)


def advise_quote(
    priced: PricedQuote, assumptions: Assumptions, progress: Progress | None = None
) -> dict[int, SiteAdvice]:
    """By the site's place in the quote. A site without a price has no advice."""
    found = {}
    for index, (entry, outcome) in enumerate(zip(priced.quote.sites, priced.outcomes, strict=True)):
        if progress:
            progress(index, len(priced.outcomes))
        if isinstance(outcome, Bill):
            found[index] = advise_site(entry, outcome, priced.conditions, assumptions)
    return found


def _load_advice(
    subject: Subject, assumptions: Assumptions, sizing: Sizing | None = None
) -> Iterator[Advice]:
    table, year = subject.bill.table, _metered_year(subject)
    trim, shift = assumptions.trim_percent, assumptions.shift_percent
    if trim and year:
        yield metered_peak_advice(subject, year, trim)
    elif trim:
        yield from typed_peak_advice(subject, trim)
    if not (shift and isinstance(table, TransmissionTable | LineTable)):
        return
    if year:
        mic_kw = min(sizing.history_kw, default=None) if sizing else None
        yield from metered_shift_advice(subject, table, year, shift, mic_kw)
    elif subject.entry.meter is None:
        yield from typed_shift_advice(subject, table, shift)


def _metered_year(subject: Subject) -> "MeteredYear | None":
    if subject.entry.meter is None:
        return None
    from tariffs.quotes.advice.loads import MeteredYear

    return MeteredYear.of(subject)
