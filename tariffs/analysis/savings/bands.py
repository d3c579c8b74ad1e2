"""A warning for a site whose use in a year is near the edge of a band."""

from collections.abc import Iterator
from decimal import Decimal
from math import ceil

from tariffs.analysis.savings.findings import Advice, Case
from tariffs.analysis.trials import AnyAdviser, Subject
from tariffs.display import number
from tariffs.periods import YEAR_DAYS

_NEAR_EDGE = Decimal("0.05")


def band_advice(
    subject: Subject, adviser: AnyAdviser, edges_kwh: list[Decimal]
) -> Iterator[Advice]:
    """A warning only: the use is measured, and wasting energy to change band is no advice."""
    if edges_kwh and (used := subject.bill.usage.year_energy()):
        peak = adviser.known_peak if subject.is_gas else None
        for edge_kwh in edges_kwh:
            if abs(used.value - edge_kwh) <= edge_kwh * _NEAR_EDGE:
                yield _near(subject, used.value, edge_kwh, peak.kilo if peak else None)


def _near(subject: Subject, kwh: Decimal, edge_kwh: Decimal, peak_kwh: Decimal | None) -> Advice:
    assumption = "The band follows the year's use, so a small change can move the site across."
    if peak_kwh:
        peak_kwh = min(max(peak_kwh, Decimal(ceil((edge_kwh + 1) / YEAR_DAYS))), edge_kwh)
        assumption = f"Both are for a peak day of {_mwh(peak_kwh)}. {assumption}"
    edge, cases, prices = _mwh(edge_kwh), [], []
    for label, total_kwh in ((f"At {edge}", edge_kwh), ("One kWh more", edge_kwh + 1)):
        trial = subject.with_total(total_kwh, peak_kwh)
        prices.append(subject.money(trial.bill.total) if trial else "not given by the tariff")
        cases += [Case(label, trial.entry)] if trial else []
    distance = f"{_mwh(abs(kwh - edge_kwh))} {'above' if kwh > edge_kwh else 'below'}"
    text = (
        f"The annual quantity of {_mwh(kwh)} is {'on' if kwh == edge_kwh else distance} a band "
        f"edge. At {edge} the price is {prices[0]} {subject.bill.period_text}; with one kWh more "
        f"it is {prices[1]}."
    )
    title = f"Near the band edge at {edge}"
    return Advice("band_edge", "warning", title, text, assumption, cases=tuple(cases))


def _mwh(kwh: Decimal) -> str:
    return f"{number(kwh / 1000, 3)} MWh"
