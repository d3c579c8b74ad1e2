"""Quoting one site by the cost allocation method: which figures it needs, and its notices."""

from functools import partial

from tariffs.charges import Notice
from tariffs.display import number
from tariffs.errors import InputError, Problem
from tariffs.fields import describe, needed
from tariffs.formulas import Formula
from tariffs.inputs import given, typed
from tariffs.operators.otago.individual import Figures, Injection, individual_lines
from tariffs.operators.otago.site import LineSite
from tariffs.operators.otago.table import GROUPS, INDIVIDUAL_GROUPS, IndividualRates, LineTable
from tariffs.operators.otago.usage import demand_kva, energy_in, exports, load_of, seasons
from tariffs.operators.results import Pricing
from tariffs.usage.base import Usage
from tariffs.usage.days import BilledDays, Period

EXPORT_FIELDS = ("export_kwh", "export_winter_day_kwh", "export_at_peak_kva")
_METHOD = Notice(
    "individual",
    "Priced individually by the cost allocation method, at the rates for each unit that the "
    "pricing model gave. A load that the model did not include would change those rates.",
)


def refuse_individual_fields(site: LineSite) -> None:
    """Refuse what this site's price would otherwise ignore."""
    specs = describe(LineSite)
    if site.own_assets is not None and site.group not in INDIVIDUAL_GROUPS:
        raise InputError(
            "Only major customers and generators are priced on their own assets. Remove the "
            "figure, or choose one of those groups.",
            "own_assets",
        )
    for name in given(site, "corporate_cap", *EXPORT_FIELDS):
        if site.group not in (("generator",) if name in EXPORT_FIELDS else ("major",)):
            group = GROUPS[site.group].lower()
            text = f"{specs[name].label} does not apply to the group {group}. Remove it."
            raise InputError(text, name)
        if site.own_assets is None:
            raise needed(LineSite, "own_assets", f"{specs[name].label} counts only with it.")
    if site.own_assets is not None:
        for name in given(site, "negotiated_kva", "penalty_rate", "loads"):
            text = f"{specs[name].label} does not apply to a site priced individually. Remove it."
            raise InputError(text, name)


def price_individually(site: LineSite, table: LineTable, usage: Usage, days: BilledDays) -> Pricing:
    rates = table.individual
    if rates is None:
        raise InputError(
            f"The {table.tariff} table cannot price a site individually. Make a table in the "
            "pricing model and choose it, or remove the own assets to get the group's average.",
            "own_assets",
        )

    def rate(name: str) -> Formula:
        spec = describe(IndividualRates)[name]
        return table.rate(getattr(rates, name), spec.label, spec.unit, "Major Customers")

    exported, demand = exports(site, table, usage), demand_kva(site, table, usage)
    own_assets, at_peak, cap = (
        typed(site, n) for n in ("own_assets", EXPORT_FIELDS[2], "corporate_cap")
    )
    _require_figures(site, usage, demand, exported)
    assert own_assets and demand
    winter = seasons(table)["winter_day_kwh"]

    def injection(run: Period) -> Injection | None:
        if not (exported and at_peak):
            return None
        return Injection(energy_in(exported, run), energy_in(exported, run, winter), at_peak)

    if (year := injection(usage.whole_year)) and (fault := injection_fault(year, demand)):
        raise InputError.of([fault])
    lines = []
    for run in days.runs:
        share = partial(days.share, per="year", days=run.days)
        used = energy_in(usage, run), energy_in(usage, run, winter)
        figures = Figures(own_assets, demand, *used, injection(run), cap and share(cap))
        lines += individual_lines(figures, rate, table.tariff, table.cite, share, days.dated(run))
    summary = f"{GROUPS[site.group]}, priced individually, {number(demand.value, 1)} kVA"
    return Pricing(lines, [_METHOD], summary, load_of(site, table, usage, typed(site, "kva")))


def _require_figures(
    site: LineSite, usage: Usage, demand: Formula | None, exported: Usage | None
) -> None:
    missing = [] if demand else ["max_demand_kva"]
    if site.group == "generator":
        wanted = EXPORT_FIELDS[2:] if exported else EXPORT_FIELDS
        missing += [name for name in wanted if not given(site, name)]
    else:
        missing += [part.field for part in usage.missing]
    if missing:
        remedy = "The individual price rests on it; type 0 if there is none."
        raise InputError.of(needed(LineSite, name, remedy).problems[0] for name in missing)


def injection_fault(injection: Injection, demand_kva: Formula) -> Problem | None:
    """A part that is larger than its whole would overstate the credit."""
    if injection.winter_day_kwh.value > injection.year_kwh.value:
        text = "The winter day export is above the whole year's export. Check both."
        return Problem(text, "export_winter_day_kwh")
    if injection.at_peak_kva.value > demand_kva.value:
        text = "The export at the network's peak is above the site's maximum demand. Check both."
        return Problem(text, "export_at_peak_kva")
    return None
