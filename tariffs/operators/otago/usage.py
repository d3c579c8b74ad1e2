"""An Otago Power site's energy by season, its export and its demand, read from its usage."""

from datetime import date
from functools import lru_cache

from tariffs.bands import Banded
from tariffs.errors import InputError
from tariffs.formulas import ZERO, Formula
from tariffs.hours import EVERY_HOUR, Hours, hours_of, slots_of, without
from tariffs.inputs import given, typed
from tariffs.operators.otago.site import LineSite
from tariffs.operators.otago.table import LineTable
from tariffs.usage.base import Load, Part, Usage
from tariffs.usage.choosing import typed_beside_meter
from tariffs.usage.days import Period
from tariffs.usage.levels import Level, typed_level
from tariffs.usage.totals import Total, TypedUsage


@lru_cache(maxsize=64)
def seasons(table: LineTable) -> dict[str, Hours]:
    """By the fields in which their energy is typed."""
    winter = slots_of(table.day_start, table.day_end, table.winter_months)
    return {
        "winter_day_kwh": hours_of(winter),
        "summer_day_kwh": hours_of(without(table.day_hours.slots, winter)),
        "night_kwh": table.day_hours.others,
    }


def typed_parts(site: LineSite, table: LineTable) -> list[Part]:
    return [Part(hours, typed_level(site, {n: "kWh"}), n) for n, hours in seasons(table).items()]


def energy_in(usage: Usage, run: Period, hours: Hours = EVERY_HOUR) -> Formula:
    return usage.energy(run, hours) or ZERO


def exports(site: LineSite, table: LineTable, usage: Usage) -> Usage | None:
    """A generator's export, metered or typed."""
    if site.group != "generator":
        return None
    if usage.has_export:
        for name in given(site, "export_kwh", "export_winter_day_kwh"):
            raise typed_beside_meter(usage.point, name)
        return usage.exported()
    if usage.has_clock and site.own_assets is not None:
        raise InputError(
            "The meter file holds no exported energy, which a generator's price needs. "
            "Choose a file with its export, or type the figures.",
            "meter_file",
        )
    year, in_winter = typed(site, "export_kwh"), typed(site, "export_winter_day_kwh")
    if not (year and in_winter):
        return None
    winter = seasons(table)["winter_day_kwh"]
    parts = [
        Part(winter, Level(in_winter, "kWh")),
        Part(winter.others, Level(year - in_winter, "kWh")),
    ]
    return TypedUsage(usage.point, [Total(None, parts, Level(year, "kWh"))])


def power_factor(site: LineSite, table: LineTable) -> Formula:
    return typed(site, "power_factor") or table.figure("power_factor", "our assumption")


def demand_kva(site: LineSite, table: LineTable, usage: Usage) -> Formula | None:
    """The year's highest half-hour. A generator's is in whichever direction is the greater."""
    peak, factor = usage.year_peak(), power_factor(site, table)
    if peak and site.group == "generator" and usage.has_export:
        peak = max(peak, usage.exported().year_peak() or peak, key=lambda level: level.kilo)
    demand = peak and peak.to("kVA", factor)
    if demand and site.group == "max_demand":
        # So that the workbook warns when the demand is changed to one that the group refuses.
        return Banded(demand, "the maximum demand group", above=table.max_demand_above_kva)
    return demand


def load_of(site: LineSite, table: LineTable, usage: Usage, kva: Formula | None) -> Load | None:
    drawn = usage.exported() if site.group == "generator" and usage.has_export else usage
    limits = [(date.min, kva)] if kva else []
    return drawn.load("kVA", power_factor(site, table), "Capacity", limits)
