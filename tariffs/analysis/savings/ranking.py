"""The advice for a whole quote: ranked, as a section of a document, and as JSON."""

from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from tariffs.analysis.comparison.bills import of_option
from tariffs.analysis.savings.advising import SiteAdvice
from tariffs.analysis.savings.findings import Advice
from tariffs.charges import NOTHING
from tariffs.sections import Cell, Money, Section

OVERLAP = "Savings at one site overlap, so they are not added up."
TOTAL_LABEL = "Each site's largest saving, together"
NOTHING_FOUND = "No saving was found: on these figures there is nothing to gain."
_MOST_PRINTED = 200


class Ranked(NamedTuple):
    """`place` is the site's place in the quote."""

    place: int
    site: SiteAdvice
    advice: Advice

    @property
    def saving(self) -> Money | None:
        is_saving = self.advice.kind == "saving"
        return Money(self.advice.worth, self.site.subject.bill.currency) if is_saving else None


def ranked(sites: Mapping[int, SiteAdvice]) -> list[Ranked]:
    """Savings from the largest down, one currency after another; then the warnings."""
    rows = [Ranked(n, site, advice) for n, site in sites.items() for advice in site.advice]
    savings = [row for row in rows if row.advice.kind == "saving"]
    savings.sort(key=lambda row: (row.site.subject.bill.currency, -row.advice.worth))
    return savings + [row for row in rows if row.advice.kind == "warning"]


def best_totals(sites: Iterable[SiteAdvice]) -> list[Money]:
    """In each currency, the sum of one saving a site: its largest."""
    totals: dict[str, Money] = {}
    for site in sites:
        if savings := site.savings:
            currency = site.subject.bill.currency
            before = totals[currency].amount if currency in totals else NOTHING
            totals[currency] = Money(before + savings[0].worth, currency)
    return [totals[currency] for currency in sorted(totals)]


def savings_section(sites: Mapping[int, SiteAdvice]) -> Section:
    """For the customer, so a cheaper course that is not advised stays out of it."""
    rows: list[list[Cell]] = []
    counts: Counter[str] = Counter()
    for row in ranked(sites):
        counts[group := row.saving.currency if row.saving else "warnings"] += 1
        if counts[group] <= _MOST_PRINTED:
            rows.append([row.site.subject.bill.name, row.advice.in_full, row.saving])
    totals: list[list[Cell]] = [["", TOTAL_LABEL, total] for total in best_totals(sites.values())]
    notes = [
        f"{OVERLAP} Each is the difference between two prices, before VAT or GST, and none is "
        "included in the quoted price."
        if totals
        else NOTHING_FOUND
    ]
    if option := next((site.subject.conditions.offer.name for site in sites.values()), ""):
        notes.insert(0, of_option(option))
    if left_out := counts.total() - len(rows):
        notes.append(f"The largest savings are listed. Further items not listed: {left_out:,}.")
    return Section("Ways to pay less", ["Site", "Advice", "Saving"], rows, totals, notes)


def advice_record(sites: Iterable[SiteAdvice]) -> dict[str, Any]:
    return {
        "sites": [
            {"name": site.subject.bill.name, "advice": [_record(each) for each in site.advice]}
            for site in sites
        ]
    }


def _record(advice: Advice) -> dict[str, Any]:
    return {
        "code": advice.code,
        "text": advice.in_full,
        "yearly_saving": str(advice.yearly_saving),
        "change": dict(advice.change),
    }
