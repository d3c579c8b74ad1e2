"""A warning for a gas site whose annual quantity is near the edge of its band."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from tariffs.analysis.savings.findings import Advice, Case
from tariffs.analysis.trials import Subject, rounded_up
from tariffs.display import number
from tariffs.metering.options import MeterOptions
from tariffs.operators.bgn import GasSite, GasTable
from tariffs.operators.bgn.pricing import quantities
from tariffs.periods import YEAR_DAYS
from tariffs.quotes.quote import SiteEntry

_NEAR_EDGE = Decimal("0.05")
_ONE_KWH_IN_MWH = Decimal("0.001")
_USAGE_FIELDS = {"aq_kwh", "mdq_kwh", "load_factor_percent", *MeterOptions.model_fields}


def gas_quantities(subject: Subject, site: GasSite) -> tuple[Decimal, Decimal]:
    """The AQ and the MDQ, in MWh."""
    aq_mwh, mdq = quantities(subject.bill.usage)
    return aq_mwh.value, mdq.kilo / 1000


def typed_as(entry: SiteEntry, aq_mwh: Decimal, mdq_mwh: Decimal) -> SiteEntry:
    """The site with these two figures in place of its own or of its meter data."""
    fields = {name: value for name, value in entry.fields.items() if name not in _USAGE_FIELDS}
    figures = {"aq_mwh": f"{aq_mwh:f}", "mdq_mwh": f"{mdq_mwh:f}"}
    return replace(entry, fields=fields | figures, meter=None)


def band_advice(subject: Subject, site: GasSite) -> Iterator[Advice]:
    aq_mwh, mdq_mwh = gas_quantities(subject, site)
    tables = [table for table in subject.bill.tables if isinstance(table, GasTable)]
    for edge_mwh in sorted({band.above_mwh for table in tables for band in table.bands[1:]}):
        if abs(aq_mwh - edge_mwh) <= edge_mwh * _NEAR_EDGE:
            yield _band_edge(subject, aq_mwh, mdq_mwh, edge_mwh)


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
