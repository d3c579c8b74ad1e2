"""Advice for a gas site: its peak days, and the edges of its band."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import timedelta
from decimal import Decimal

from tariffs.display import number
from tariffs.metering.options import MeterOptions
from tariffs.operators.bgn import GasSite, GasTable
from tariffs.operators.bgn.pricing import YEAR_DAYS, quantities
from tariffs.operators.sites import given
from tariffs.periods import day_text
from tariffs.quotes.advice.findings import Advice, Case
from tariffs.quotes.advice.peaks import MOST_LISTED, trimmed_peaks
from tariffs.quotes.advice.trials import Subject, Trial, as_field, rounded_up
from tariffs.quotes.quote import SiteEntry
from tariffs.quotes.sections import Cell, Section

_NEAR_EDGE = Decimal("0.05")
_ONE_KWH_IN_MWH = Decimal("0.001")
_USAGE_FIELDS = {"aq_kwh", "mdq_kwh", "load_factor_percent", *MeterOptions.model_fields}


def gas_quantities(subject: Subject, site: GasSite) -> tuple[Decimal, Decimal]:
    """The AQ and the MDQ, in MWh."""
    found = quantities(site, subject.entry.meter)  # type: ignore[arg-type]
    return found.aq_mwh.value, found.mdq_mwh.value


def typed_as(entry: SiteEntry, aq_mwh: Decimal, mdq_mwh: Decimal) -> SiteEntry:
    """The site with these two figures in place of its own or of its meter data."""
    fields = {name: value for name, value in entry.fields.items() if name not in _USAGE_FIELDS}
    figures = {"aq_mwh": f"{aq_mwh:f}", "mdq_mwh": f"{mdq_mwh:f}"}
    return replace(entry, fields=fields | figures, meter=None)


def gas_advice(subject: Subject, site: GasSite, trim_percent: Decimal) -> Iterator[Advice]:
    aq_mwh, mdq_mwh = gas_quantities(subject, site)
    if subject.entry.meter is not None:
        # A stacked table may need the days themselves; then the two figures cannot stand in.
        same = subject.replaced(typed_as(subject.entry, aq_mwh, mdq_mwh))
        if same is None or same.saving:
            return
    if trim_percent:
        yield _peak_days(subject, site, aq_mwh, mdq_mwh, trim_percent)
    tables = [table for table in subject.bill.tables if isinstance(table, GasTable)]
    for edge_mwh in sorted({band.above_mwh for table in tables for band in table.bands[1:]}):
        if abs(aq_mwh - edge_mwh) <= edge_mwh * _NEAR_EDGE:
            yield _band_edge(subject, aq_mwh, mdq_mwh, edge_mwh)


def _peak_days(
    subject: Subject, site: GasSite, aq_mwh: Decimal, mdq_mwh: Decimal, percent: Decimal
) -> Advice:
    factor = 1 - percent / 100
    cap_mwh, detail = mdq_mwh * factor, None
    assumption = (
        f"It assumes the same gas in the year, with no day above {number(cap_mwh, 3)} MWh in "
        f"place of {number(mdq_mwh, 3)} MWh."
    )
    trial: Trial | None
    if subject.entry.meter is not None:
        detail, days_above, days = _highest_days(subject, site, cap_mwh)
        assumption += f" That touches {days_above:,} day{'s' * (days_above != 1)}."
        fits = cap_mwh * days >= aq_mwh
        trial = subject.replaced(typed_as(subject.entry, aq_mwh, cap_mwh)) if fits else None
    elif site.load_factor_percent is not None:
        load_factor = round(site.load_factor_percent / factor, 4)
        trial = subject.changed({"load_factor_percent": as_field(load_factor)})
    else:
        (name,) = given(site, "mdq_mwh", "mdq_kwh")
        trial = subject.changed({name: as_field(getattr(site, name) * factor)})
    return trimmed_peaks(subject, percent, trial, assumption, "peak days")._replace(detail=detail)


def _highest_days(subject: Subject, site: GasSite, cap_mwh: Decimal) -> tuple[Section, int, int]:
    """The list, how many days are above the cap, and how many days are priced."""
    from tariffs.metering.profile import GasDays
    from tariffs.metering.year import gas_year
    from tariffs.operators.measuring import measured

    assert isinstance(subject.entry.meter, GasDays)
    year = gas_year(subject.entry.meter, site)
    rows: list[list[Cell]] = [
        [day_text(year.first_day + timedelta(n)), round(measured(float(year.daily_kwh[n])), 0)]
        for n in (-year.daily_kwh).argsort(kind="stable")[:MOST_LISTED].tolist()
    ]
    notes = ["The first of them is the MDQ, which sets the capacity charge."]
    section = Section("The highest gas days", ["Day", "Gas used (kWh)"], rows, notes=notes)
    above = int((year.daily_kwh > float(cap_mwh) * 1000).sum())
    return section, above, sum(month.span.days for month in year.months)


def _band_edge(subject: Subject, aq_mwh: Decimal, mdq_mwh: Decimal, edge_mwh: Decimal) -> Advice:
    """A warning only: the AQ is measured, and burning gas to change band is no advice."""
    over_mwh = edge_mwh + _ONE_KWH_IN_MWH
    mdq_mwh = min(max(mdq_mwh, rounded_up(over_mwh / YEAR_DAYS, 3)), edge_mwh)
    edge = f"{number(edge_mwh)} MWh"
    cases, prices = [], []
    for label, mwh in ((f"At {edge}", edge_mwh), ("One kWh more", over_mwh)):
        trial = subject.replaced(typed_as(subject.entry, mwh, mdq_mwh))
        prices.append(subject.money(trial.bill.total) if trial else "not given by the tariff")
        cases += [Case(label, trial.entry)] if trial else []
    distance = (
        f"{number(abs(aq_mwh - edge_mwh), 3)} MWh {'above' if aq_mwh > edge_mwh else 'below'}"
    )
    text = (
        f"The annual quantity of {number(aq_mwh, 3)} MWh is "
        f"{'on' if aq_mwh == edge_mwh else distance} a band edge. At {edge} the price is "
        f"{prices[0]} {subject.bill.period_text}; with one kWh more it is {prices[1]}."
    )
    assumption = (
        f"Both are for an MDQ of {number(mdq_mwh, 3)} MWh. The band follows the gas used, so a "
        "small change in use can move the site across."
    )
    title = f"Near the band edge at {edge}"
    return Advice("band_edge", "warning", title, text, assumption, cases=tuple(cases))
