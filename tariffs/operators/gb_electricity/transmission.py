"""Transmission network use of system (TNUoS): a residual by band, and a charge by zone."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

from tariffs.charges import Charge, ChargeLine, Mend, Notice
from tariffs.formulas import ZERO, Formula
from tariffs.hours import hours_of
from tariffs.inputs import typed
from tariffs.operators.gb_electricity.connection import connection_of
from tariffs.operators.gb_electricity.site import BritishSite
from tariffs.operators.gb_electricity.table import TnuosTable
from tariffs.operators.results import Pricing
from tariffs.rules.basis import Basis, Rule, lines_of
from tariffs.rules.energy import EnergyRule
from tariffs.rules.standing import FixedRule
from tariffs.usage.base import Usage
from tariffs.usage.days import BilledDays, Period

_RESIDUAL, _ZONAL = "non-locational banded charges", "demand tariffs"
_NO_LOSSES = Notice(
    "left_out",
    "Line losses are left out.",
    remedy="A line loss factor adds them to the zonal transmission charge.",
    mend=Mend("Type a loss factor", action="field:loss_factor"),
)
_TYPE_TRIAD = Mend("Type the Triad demand", action="field:triad_kw")


@dataclass(frozen=True, eq=False)
class _TriadRule(Rule):
    """A yearly charge, and so shared out by days."""

    kw: Formula = ZERO

    def lines(self, basis: Basis, period: Period) -> Iterator[ChargeLine]:
        yield self.on_level(basis, period, self.kw)


def price_transmission(
    site: BritishSite, table: TnuosTable, usage: Usage, days: BilledDays
) -> Pricing:
    group, losses = connection_of(site, table, usage).group, typed(site, "loss_factor")
    basis = Basis(usage, days, table.network, table.usual_factor)
    rules = [_residual_rule(table, band)] if (band := group.transmission_band) else []
    notices = [] if losses else [_NO_LOSSES]
    charge, rate = _zonal_terms(table, site.in_region.transmission_zone, group.has_mic)
    if not group.has_mic:
        hours = hours_of(table.evening_hours.slots)
        rules.append(EnergyRule(charge, rate, hours=((hours, losses),)))
    else:
        if (kw := typed(site, "triad_kw")) is None:
            kw, notice = _estimated_triad(table, usage)
            notices += [notice] if rate.value else []
        rules.append(_TriadRule(charge, rate, per="year", kw=kw * losses if losses else kw))
    return Pricing(lines_of(rules, basis), notices, f"{site.in_region.name} · {group.name}")


def _estimated_triad(table: TnuosTable, usage: Usage) -> tuple[Formula, Notice]:
    hours = hours_of(table.triad_hours.slots)
    kw = usage.mean_kw(hours)
    if lacks_winter := kw is None:
        hours = hours_of(table.triad_hours.model_copy(update={"months": "all"}).slots)
        kw = usage.mean_kw(hours)
    text = (
        "Demand in the Triads, winter's three national peaks, is known only afterwards. It is "
        f"estimated as the mean of {hours.words}"
        + (", since the usage has no winter month." if lacks_winter else ".")
    )
    return kw or ZERO, Notice("estimated_triad", text, lacks_winter, mend=_TYPE_TRIAD)


@lru_cache(maxsize=256)
def _residual_rule(table: TnuosTable, band: str) -> Rule:
    code, unit = "tnuos_residual", "£/day"
    label, source = table.charge_labels()[code], table.cite(_RESIDUAL)
    note = "For each site, in the band of its distribution tariff."
    charge = Charge(code, label, "days", unit, source, note=note, group="Transmission")
    rate = next(row.rate for row in table.residuals if row.band == band)
    return FixedRule(charge, table.rate(rate, f"{label}, band {band}", unit, _RESIDUAL))


@lru_cache(maxsize=256)
def _zonal_terms(table: TnuosTable, zone: int, has_mic: bool) -> tuple[Charge, Formula]:
    rates, code = next(row for row in table.zones if row.zone == zone), "tnuos_zonal"
    if has_mic:
        rate, unit, rate_unit, on = rates.triad, "kW", "£/kW", "the mean demand in the three Triads"
    else:
        rate, unit, rate_unit = rates.evening, "kWh", "p/kWh"
        on = f"use in {hours_of(table.evening_hours.slots).words}, UK clock time"
    label = table.charge_labels()[code]
    charge = Charge(
        *(code, label, unit, rate_unit, table.cite(_ZONAL)),
        rate_in_cents=not has_mic,
        note=f"Zone {zone}, {rates.name}. On {on}.",
        group="Transmission",
    )
    return charge, table.rate(rate, f"{label}, zone {zone}, per {unit}", rate_unit, _ZONAL)
