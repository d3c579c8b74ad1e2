"""Quoting one site by the cost allocation method: which figures it needs, and its notices."""

from decimal import Decimal

from tariffs.charges import Notice
from tariffs.display import number
from tariffs.errors import InputError, Problem
from tariffs.fields import describe, needed
from tariffs.formulas import Formula, Input
from tariffs.operators.otago.individual import Figures, Injection, individual_lines
from tariffs.operators.otago.site import LineSite
from tariffs.operators.otago.table import GROUPS, INDIVIDUAL_GROUPS, IndividualRates, LineTable
from tariffs.operators.otago.usage import YearUsage
from tariffs.operators.results import Consumption, Pricing
from tariffs.operators.sites import given, typed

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


def price_individually(site: LineSite, table: LineTable, usage: YearUsage) -> Pricing:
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

    figures = _figures(site, usage)
    lines = individual_lines(figures, rate, table.tariff, table.cite)
    load = usage.load
    if load and site.kva:
        load = load._replace(limit_label="Capacity", limits=[(0, float(site.kva))])
    return Pricing(
        lines,
        [_METHOD, *usage.notices],
        [Consumption(None, usage.used_kwh)],
        f"{GROUPS[site.group]}, priced individually, {number(figures.demand_kva.value, 1)} kVA",
        load,
    )


def _figures(site: LineSite, usage: YearUsage) -> Figures:
    is_generator = site.group == "generator"
    known = usage._asdict()
    known.update({name: typed(site, name) for name in ("own_assets", "export_at_peak_kva")})
    energy = EXPORT_FIELDS if is_generator else ("winter_day_kwh", "summer_day_kwh", "night_kwh")
    if missing := [name for name in ("max_demand_kva", *energy) if known[name] is None]:
        remedy = "The individual price rests on it; type 0 if there is none."
        raise InputError.of(needed(LineSite, name, remedy).problems[0] for name in missing)
    injection = Injection(*(known[name] for name in EXPORT_FIELDS)) if is_generator else None
    if injection and (fault := injection_fault(injection, known["max_demand_kva"])):
        raise InputError.of([fault])
    return Figures(
        known["own_assets"],
        known["max_demand_kva"],
        usage.used_kwh,
        usage.winter_day_kwh or Input(Decimal(0), "Winter day energy", "kWh"),
        injection,
        typed(site, "corporate_cap"),
    )


def injection_fault(injection: Injection, demand_kva: Formula) -> Problem | None:
    """A part that is larger than its whole would overstate the credit."""
    if injection.winter_day_kwh.value > injection.year_kwh.value:
        text = "The winter day export is above the whole year's export. Check both."
        return Problem(text, "export_winter_day_kwh")
    if injection.at_peak_kva.value > demand_kva.value:
        text = "The export at the network's peak is above the site's maximum demand. Check both."
        return Problem(text, "export_at_peak_kva")
    return None
