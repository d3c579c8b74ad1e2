"""Prices a site on a rate card: its own, or one that it pays as well as its operator's table."""

from datetime import date
from typing import TYPE_CHECKING

from tariffs.charges import Notice
from tariffs.display import number
from tariffs.fields import needed
from tariffs.formulas import ZERO, Formula
from tariffs.hours import ALL_SLOTS
from tariffs.operators.months import connected_days, part_year_notices
from tariffs.operators.rate_card import figures
from tariffs.operators.rate_card.lines import Lines
from tariffs.operators.rate_card.periods import periods_of
from tariffs.operators.rate_card.plan import Plan, plan_of
from tariffs.operators.rate_card.site import CardSite
from tariffs.operators.rate_card.table import RateCard
from tariffs.operators.rate_card.typed_usage import TypedUsage
from tariffs.operators.rate_card.usage import Level
from tariffs.operators.results import Consumption, Pricing
from tariffs.operators.sites import Site
from tariffs.operators.tables import Table
from tariffs.periods import ALWAYS, Month, Span, months_from

if TYPE_CHECKING:
    from tariffs.metering.profile import MeterData
    from tariffs.operators.rate_card.metered_usage import MeteredUsage


def price(site: CardSite, card: RateCard, meter: "MeterData | None", term: Span | None) -> Pricing:
    figures.check_fuel(site, card)
    return price_beside(site, card, card, meter, term)


def price_beside(
    site: Site, home: Table, card: RateCard, meter: "MeterData | None", term: Span | None
) -> Pricing:
    """Price `card` on the usage of any operator's site. `home` is the site's own table."""
    plan, is_own = plan_of(card), card is home
    connected = connected_days(site)
    # A site's dates lie in its own table's year, which need not be the card's.
    is_dated = connected != ALWAYS or figures.filled(site, "capacity_changes")
    first_day = home.valid_from if is_dated else card.valid_from
    year = card.year_of(term.first) if term else _year_from(Month.of(first_day))
    usage: TypedUsage | MeteredUsage
    if meter is None:
        usage = TypedUsage(site, home, card, year)
        if plan.needs_energy or any(own.per == "kwh" for own in site.own_charges if is_own):
            usage.require_energy()
    else:
        from tariffs.operators.rate_card import metered_usage

        usage = metered_usage.MeteredUsage(site, card, meter, ALWAYS if term else connected)
    months = tuple(usage.months)
    usage_year = year if usage.is_yearly else _year_around(months)
    periods = periods_of(months, connected, term, year if term else usage_year)
    own_days = periods
    if term:
        own_days = periods_of(months, year if usage.is_yearly else ALWAYS, None, usage_year)

    capacity = _capacity(site, card, plan, usage)
    power_factor = figures.power_factor_of(site, card)
    rules = Lines(plan, usage, periods, capacity, power_factor, connected)
    lines = rules.all(own_days)
    notices = [*plan.notices, *rules.notices(card.network), *usage.notices]
    notices += _kva_notices(site, card, plan, capacity, power_factor)
    if not is_own:
        return Pricing(lines, notices, (), card.network)

    consumption = [
        Consumption(period.days, usage.energy_kwh(period, ALL_SLOTS) or ZERO)
        for period in (periods.runs if usage.is_yearly else periods.months)
    ]
    if term is None:
        notices += part_year_notices(periods.months, usage.notices)
    load = None
    if isinstance(usage, TypedUsage):
        notices += usage.doubts()
    else:
        unit = capacity[0][1].unit if capacity else "kW"
        per_unit = {"kVA": 1 / float(power_factor.value), "MW": 0.001}.get(unit, 1)
        load = usage.load(unit, per_unit, rules.capacity_in(unit))
    return Pricing(lines, notices, consumption, card.network, load)


def _year_from(first: Month) -> Span:
    return months_from(first.span.first, 12)


def _year_around(months: tuple[Month, ...]) -> Span:
    """Twelve months that hold the usage, with a leap day only if the usage has one."""
    years = _year_from(months[0]), _year_from(months[-1].plus(-11))
    return min(years, key=lambda year: year.days)


def _capacity(
    site: Site, card: RateCard, plan: Plan, usage: "TypedUsage | MeteredUsage"
) -> list[tuple[date, Level]]:
    steps = figures.capacity_steps(site)
    if steps or not plan.needs_capacity:
        return steps
    if card.fuel == "gas":
        return [(date.min, usage.year_peak())]
    raise needed(
        type(site),
        figures.first_field(site, "mic_kva", "kva"),
        f"{card.tariff} is priced on it. It is in the connection agreement.",
    )


def _kva_notices(
    site: Site,
    card: RateCard,
    plan: Plan,
    capacity: list[tuple[date, Level]],
    power_factor: Formula,
) -> list[Notice]:
    """Meters give kW, so kVA rest on a power factor; the reader must know if it is assumed."""
    if card.fuel == "gas" or figures.filled(site, "power_factor"):
        return []
    in_kva = {unit == "kVA" for unit in plan.units}
    given = {level.unit == "kVA" for _, level in capacity} if plan.needs_capacity else set()
    if plan.needs_peak:
        given.add(bool(figures.filled(site, "max_demand_kva")))
    if len(in_kva | given) < 2:
        return []
    text = f"For {card.network}, one kVA is taken to be {number(power_factor.value)} kW."
    return [Notice("assumed_power_factor", text)]
