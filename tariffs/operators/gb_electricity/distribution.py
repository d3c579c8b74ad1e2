"""Distribution use of system (DUoS). Clauses are those of the Use of System Charging Statement."""

from functools import lru_cache

from tariffs.charges import Charge, Mend, Notice
from tariffs.errors import InputError
from tariffs.fields import describe
from tariffs.formulas import Formula
from tariffs.hours import hours_of
from tariffs.inputs import typed
from tariffs.operators.gb_electricity.connection import (
    connection_of,
    in_band,
)
from tariffs.operators.gb_electricity.doubts import connection_notices
from tariffs.operators.gb_electricity.site import BritishSite
from tariffs.operators.gb_electricity.table import (
    COLOURS,
    DISTRIBUTION_CHARGES,
    DuosTable,
    TariffRates,
)
from tariffs.operators.results import Pricing
from tariffs.rules.basis import Basis, Rule, lines_of
from tariffs.rules.demand import ExcessRule
from tariffs.rules.energy import EnergyRule
from tariffs.rules.reactive import ReactiveRule
from tariffs.rules.standing import CapacityRule, FixedRule
from tariffs.usage.base import Usage
from tariffs.usage.days import BilledDays

# For each charge but the units: what its quantity counts, its clause, and its rule in words.
_TERMS = {
    "fixed": ("days", "2.21", "For each MPAN."),
    "capacity": ("kVA-days", "2.37", "On the agreed import capacity (MIC), with no minimum."),
    "exceeded": (
        "kVA-days",
        "2.41",
        "On the highest half-hour's kVA less the MIC, for every day of that calendar month.",
    ),
    "reactive": ("kVArh", "2.48", "On the kVArh above the free share of each half-hour's kWh."),
}
_NO_PEAK = Notice(
    "left_out",
    "Demand is taken to stay within the agreed capacity, so no exceeded capacity is priced.",
    remedy="A peak or half-hourly data would show it.",
    mend=Mend("Type the peak", action="field:peak_kw"),
)


def price_distribution(
    site: BritishSite, table: DuosTable, usage: Usage, days: BilledDays
) -> Pricing:
    connection = connection_of(site, table, usage)
    group, typed_factor = connection.group, typed(site, "power_factor")
    factor = typed_factor or table.usual_factor
    basis = Basis(
        usage, days, table.network, factor, has_own_factor=bool(typed_factor), measures_kva=True
    )
    fixed, rate = _terms(table, group.name, "fixed")
    rules = [*_unit_rules(table, group.name), FixedRule(fixed, in_band(rate, table, connection))]
    notices = [*connection_notices(site, table, usage, connection)]
    if group.has_mic:
        rules.append(CapacityRule(*_terms(table, group.name, "capacity"), unit="kVA"))
        if usage.year_peak(kva=typed_factor is None) is None:
            notices.append(_NO_PEAK)
        else:
            rules.append(ExcessRule(*_terms(table, group.name, "exceeded"), unit="kVA"))
        free_share = table.figure("free_kvarh", "charging statement 2.48")
        rules.append(ReactiveRule(*_terms(table, group.name, "reactive"), free_share=free_share))
    lines = lines_of(rules, basis)
    summary = f"{table.region} · {group.name}"
    return Pricing(lines, [*basis.findings("over_mic"), *notices], summary, basis.load())


@lru_cache(maxsize=1024)
def _unit_rules(table: DuosTable, group: str) -> tuple[Rule, ...]:
    return tuple(
        EnergyRule(*_terms(table, group, colour), hours=((hours_of(table.slots_of(colour)), None),))
        for colour in COLOURS
    )


@lru_cache(maxsize=4096)
def _terms(table: DuosTable, group: str, name: str) -> tuple[Charge, Formula]:
    """A charge and its rate, by the field of `TariffRates` that holds it."""
    rates = next((row for row in table.tariffs if row.name == group), None)
    if rates is None:
        raise InputError(f"{table.name} has no tariff {group}. Choose another.", "tariff_group")
    if name in COLOURS:
        hours = hours_of(table.slots_of(name)).words
        unit, clause, note = "kWh", "2.33", f"UK clock time, {hours}. Bank holidays are weekdays."
    else:
        unit, clause, note = _TERMS[name]
    label, rate_unit = DISTRIBUTION_CHARGES[name], describe(TariffRates)[name].unit
    charge = Charge(
        f"duos_{name}",
        label,
        unit,
        rate_unit,
        table.cite(f"Annex 1; charging statement {clause}"),
        rate_in_cents=True,
        note=note,
        group="Distribution",
    )
    rate_label = f"{table.region}, {group}: {label.lower()}"
    return charge, table.rate(getattr(rates, name), rate_label, rate_unit, "Annex 1")
