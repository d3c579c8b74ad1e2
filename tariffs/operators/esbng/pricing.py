"""Transmission use of system: puts a site's demand and generation charges together."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from tariffs.charges import ChargeLine, Mend, Notice, seller_warning
from tariffs.display import number
from tariffs.errors import InputError
from tariffs.formulas import ZERO, constant
from tariffs.inputs import given
from tariffs.operators.esbng import connection
from tariffs.operators.esbng.demand import Demand
from tariffs.operators.esbng.doubts import dates_outside, doubts
from tariffs.operators.esbng.generation import Generation
from tariffs.operators.esbng.interconnector import price_interconnector, trades
from tariffs.operators.esbng.revisions import check_revisions
from tariffs.operators.esbng.schedules import Schedule
from tariffs.operators.esbng.site import TransmissionSite
from tariffs.operators.esbng.table import TransmissionTable
from tariffs.operators.esbng.trips import price_trips
from tariffs.operators.results import Pricing
from tariffs.periods import day_text
from tariffs.usage.base import SupplyPoint, Usage
from tariffs.usage.choosing import usage_of
from tariffs.usage.days import BilledDays
from tariffs.usage.fields import ANNUAL, MICS, POWER_PEAKS, REGISTERS
from tariffs.usage.figures import monthly_column
from tariffs.usage.levels import Level, Steps

if TYPE_CHECKING:
    from tariffs.metering.profile import MeterData

_IMPORT_FIELDS = (
    *(*ANNUAL, *REGISTERS, *POWER_PEAKS, "day_percent", "bills"),
    *("total_kwh", "day_mwh", "day_kwh", "night_mwh", "night_kwh"),
)
_TRANSMISSION_ONLY = Notice(
    "transmission_only",
    "A site on the distribution system also pays distribution charges, which this price leaves "
    "out.",
    warning=True,
    remedy="Enter them as a rate card, and add it under “Levies and further networks”.",
    mend=Mend("Add distribution charges", action="field:also_pays"),
)


def usage_on_schedule(
    site: TransmissionSite, table: TransmissionTable, point: SupplyPoint, meter: "MeterData | None"
) -> Usage:
    schedule = connection.schedule_of(site, table)
    connection.check_fits(site, schedule)
    if schedule.role == "interconnector":
        return trades(site, point, meter)
    if schedule.role == "pes" and meter is None:
        raise site.needs("meter_file", "Choose the file with the five series.")
    for index, row in enumerate(site.months):
        if row.short_term_mwh is not None:
            raise InputError(
                f"Short-term exports do not apply on {schedule.id}. Remove them, or choose ITS.",
                f"months.{index}.short_term_mwh",
            )
    if schedule.role == "generator" and meter is None and not _types_import(site):
        usage = monthly_column(point, site.months, "", default=ZERO)
        usage.typed_peak = Level(ZERO, "MW")
        return usage
    return usage_of(point, meter)


def price(
    site: TransmissionSite, table: TransmissionTable, usage: Usage, days: BilledDays
) -> Pricing:
    schedule = connection.schedule_of(site, table)
    notices = connection.check_fits(site, schedule)
    if schedule.role == "interconnector":
        return price_interconnector(site, table, usage, days)._replace(notices=notices)
    check_revisions(site, schedule)
    imports = usage.has_import if site.meter_file else _types_import(site)
    only_exports = schedule.role == "generator" and not imports
    losses = None
    if site.voltage or not only_exports:
        losses = connection.losses_of(site, table, schedule)
    generation = Generation(site, table, schedule) if schedule.generates else None
    mic, mec = (
        _mic(site, table, schedule, usage, only_exports),
        generation.mec if generation else [],
    )
    demand = Demand(site, table, schedule, usage, days, losses, mic, mec)
    if not (usage.shows_hours or usage.runs or only_exports):
        raise site.needs("day_percent", "Type it, or choose the kind of business.")
    lines: list[ChargeLine] = []
    exports = generation.exports(usage) if generation else None
    generated = [
        [*generation.lines(month, days, exports, mic)] if generation else ()
        for month in days.months
    ]
    for for_generation, for_demand in zip(generated, demand.lines(), strict=True):
        lines += for_generation
        lines += for_demand
    notices += [*demand.notices(), *_notices(site, schedule, usage, mic, only_exports)]
    notices += [*doubts(site, schedule, mic, mec), *dates_outside(site, days)]
    if generation:
        trip_lines, trip_notices = price_trips(site, table, schedule, days)
        lines += [*trip_lines, *(generation.commissioning() if days.is_first else ())]
        notices += [*trip_notices, *generation.notices(exports is not None)]
    summary = f"{schedule.id}: {schedule.title}" + (f", {site.voltage}" if losses else "")
    load = usage.load("MW", constant(1), "MIC", mic)
    return Pricing(lines, notices, summary, load, schedule.role != "generator")


def _types_import(site: TransmissionSite) -> bool:
    return any(vars(row).get(name) for row in (site, *site.months) for name in _IMPORT_FIELDS)


def _mic(
    site: TransmissionSite,
    table: TransmissionTable,
    schedule: Schedule,
    usage: Usage,
    only_exports: bool,
) -> Steps:
    """Empty where the site needs no MIC and gives none."""
    levels = usage.point.capacity
    if site.capacity_changes and schedule.connection == "transmission":
        levels = site.capacity_steps(table, table.mic_notice_months)
    steps = [(day, table.in_mw(level)) for day, level in levels]
    if not steps:
        revised = any(change.mic_mw is not None for change in site.capacity_changes)
        is_guest = usage.point.site is not site  # Nothing but the MIC can choose its schedule.
        if revised or is_guest or (schedule.charges_capacity_by_mw and not only_exports):
            raise usage.point.site.needs("mic_kva", "It is in the connection agreement.")
    for position, (_, step_mw) in enumerate(steps):
        field = "capacity_changes" if position else next(iter(given(site, *MICS)), "also_pays")
        connection.check_mic(step_mw, schedule, table, field)
    return steps


def _notices(
    site: TransmissionSite, schedule: Schedule, usage: Usage, mic: Steps, only_exports: bool
) -> Iterator[Notice]:
    if schedule.connection == "distribution" and not only_exports:
        yield _TRANSMISSION_ONLY
    if schedule.role == "autoproducer" and not usage.has_export:
        text = (
            "An autoproducer pays on its import less its export in each half-hour. These figures "
            "show no export, so they are taken as net import."
        )
        yield Notice("net_import", text)
    if only_exports:
        text = "No import is given, so this price has no energy charges for the station's own use."
        yield Notice("no_import", text)
    if schedule.role == "pes":
        text = (
            "The energy is the remainder of term 2.3: generation and imports, less other "
            "suppliers' demand, exports and demand on other schedules. No losses are added."
        )
        yield Notice("pes_remainder", text)
    if "unauthorised_usage" not in schedule.letters and any(row.excess_mwh for row in site.months):
        yield Notice("not_charged", f"{schedule.id} has no charge for energy above the MIC.")
    has_shallow = "non_firm" in schedule.letters and site.shallow_mw is not None
    if not has_shallow and any(row.non_firm_mwh for row in site.months):
        text = "The non-firm energy is not used: it is charged on GTS-T, above a shallow capacity."
        yield seller_warning("not_used", text)
    if site.mic_changes_apply == "next_period":
        for day, mic_mw in mic[1:]:
            text = f"The MIC of {number(mic_mw.value)} MW applies from {day_text(day)} (term 2.5)."
            yield Notice("mic_revision", text)
