"""Transmission use of system: puts a site's demand and generation charges together."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from tariffs.charges import ChargeLine, Notice
from tariffs.display import number
from tariffs.errors import InputError
from tariffs.fields import needed
from tariffs.operators.esbng import connection
from tariffs.operators.esbng.connection import MIC_FIELDS, Losses
from tariffs.operators.esbng.demand import Demand
from tariffs.operators.esbng.doubts import dates_outside, doubts
from tariffs.operators.esbng.generation import Generation
from tariffs.operators.esbng.interconnector import price_interconnector
from tariffs.operators.esbng.revisions import check_revisions, mic_steps
from tariffs.operators.esbng.schedules import Schedule
from tariffs.operators.esbng.site import TransmissionSite
from tariffs.operators.esbng.table import TransmissionTable
from tariffs.operators.esbng.trips import price_trips
from tariffs.operators.esbng.typed_usage import YEARLY_FIELDS, TypedUsage, has_import
from tariffs.operators.esbng.usage import Usage
from tariffs.operators.months import billed_months, connected_days, part_year_notices
from tariffs.operators.results import Consumption, Load, Pricing
from tariffs.operators.sites import given, refuse_beside_meter, typed_in_mega, unused_beside_meter
from tariffs.operators.steps import Steps
from tariffs.periods import ALWAYS, Span, day_text

if TYPE_CHECKING:
    from tariffs.metering.profile import Profile


def price(
    site: TransmissionSite, table: TransmissionTable, meter: "Profile | None", term: Span | None
) -> Pricing:
    schedule = connection.schedule_of(site, table)
    misfits = connection.check_fits(site, schedule)
    if meter is not None:
        role = schedule.role
        meter.check_read_for(remainder=role == "pes", generator=role == "generator")
    if schedule.role == "interconnector":
        pricing = price_interconnector(site, table, meter, term)
        return pricing._replace(notices=[*misfits, *pricing.notices])
    check_revisions(site, schedule)
    only_exports = schedule.role == "generator" and not _imports(site, meter)
    losses = None
    if site.voltage or not only_exports:
        losses = connection.losses_of(site, table, schedule)
    generation = Generation(site, table, schedule) if schedule.generates else None
    mic = _mic(site, table, schedule, only_exports)
    connected = connected_days(site)
    load = None
    if meter is None:
        usage = _typed(site, table, schedule, losses)
    else:
        days = ALWAYS if term else connected
        usage, load = _metered(site, table, schedule, losses, meter, days, mic)

    demand = Demand(site, table, schedule, usage, losses, mic, generation.mec if generation else [])
    months = billed_months(tuple(usage.months), connected, term)
    lines: list[ChargeLine] = []
    consumption = []
    for month in months:
        if generation:
            lines += generation.lines(month, usage, mic)
        demand_lines, kwh = demand.price(month)
        lines += demand_lines
        consumption.append(Consumption(month.days, kwh))

    notices = [*demand.notices(), *usage.notices, *_notices(site, table, schedule, meter, mic)]
    notices += [*misfits, *doubts(site, schedule, mic, generation.mec if generation else [])]
    if term is None:
        notices += part_year_notices(months, usage.notices)
        notices += dates_outside(site, months)
    summary = f"{schedule.id}: {schedule.title}" + (f", {site.voltage}" if losses else "")
    if generation:
        trip_lines, trip_notices = price_trips(site.trips, table, schedule, connected)
        lines += [*trip_lines, *generation.commissioning()]
        export_known = any(row.non_firm_mwh is not None for row in site.months) or (
            meter is not None and meter.export_kwh is not None and usage.shows_peaks
        )
        notices += [*trip_notices, *generation.notices(export_known)]
    return Pricing(lines, notices, consumption, summary, load, schedule.role != "generator")


def _mic(
    site: TransmissionSite, table: TransmissionTable, schedule: Schedule, only_exports: bool
) -> Steps:
    """Empty where the site needs no MIC and gives none."""
    mic_mw = connection.capacity_mw(site, table, MIC_FIELDS)
    if mic_mw is None:
        revised = any(change.mic_mw is not None for change in site.capacity_changes)
        if revised or (schedule.charges_capacity_by_mw and not only_exports):
            raise needed(TransmissionSite, "mic_mw", "It is in the connection agreement.")
        return []
    steps = mic_steps(mic_mw, site, table, schedule)
    for position, (_, step_mw) in enumerate(steps):
        field = "capacity_changes" if position else given(site, *MIC_FIELDS)[0]
        connection.check_mic(step_mw, schedule, table, field)
    return steps


def _imports(site: TransmissionSite, meter: "Profile | None") -> bool:
    if meter is not None:
        return meter.import_kwh is not None
    return any(getattr(site, name) for name in YEARLY_FIELDS) or any(map(has_import, site.months))


def _typed(
    site: TransmissionSite, table: TransmissionTable, schedule: Schedule, losses: Losses | None
) -> Usage:
    if schedule.role == "pes":
        raise needed(TransmissionSite, "meter_file", "Choose the file with the five series.")
    lacks_energy = not given(site, "months", "annual_mwh", "annual_kwh")
    if lacks_energy and (schedule.role != "generator" or _imports(site, None)):
        raise needed(
            TransmissionSite, "annual_mwh", "Type it, give monthly figures, or use a meter file."
        )
    for index, row in enumerate(site.months):
        if row.short_term_mwh is not None:
            raise InputError(
                f"Short-term exports do not apply on {schedule.id}. Remove them, or choose ITS.",
                f"months.{index}.short_term_mwh",
            )
    return TypedUsage(
        site, table, losses, schedule.role == "generator" and not _imports(site, None)
    )


def _metered(
    site: TransmissionSite,
    table: TransmissionTable,
    schedule: Schedule,
    losses: Losses | None,
    meter: "Profile",
    connected: Span,
    mic: Steps,
) -> tuple[Usage, Load]:
    from tariffs.metering.year import priced_year
    from tariffs.operators import measuring
    from tariffs.operators.esbng.metered_usage import MeteredUsage

    shows_peaks = measuring.shows_peaks(meter)
    refuse_beside_meter(site, "months", *YEARLY_FIELDS[:3])
    if schedule.role != "generator":
        measuring.require_import(meter)
    year = priced_year(meter, table.time_zone, site, connected)
    usage = MeteredUsage(
        year,
        table,
        losses,
        netted=schedule.role == "autoproducer",
        typed_peak_mw=typed_in_mega(site, "peak_mw", "peak_kw"),
        shows_peaks=shows_peaks,
    )
    if shows_peaks:
        usage.notices += unused_beside_meter(site, "peak_mw", "peak_kw")
    calendar = year.calendar
    limits = [
        (int(calendar.day_starts[max(0, (day - calendar.days.first).days)]), float(mic_mw.value))
        for day, mic_mw in mic
        if day <= calendar.days.last
    ]
    load = measuring.half_hourly_load(calendar, year.import_kwh, "MW", 0.001)
    return usage, load._replace(limit_label="MIC", limits=limits)


def _notices(
    site: TransmissionSite,
    table: TransmissionTable,
    schedule: Schedule,
    meter: "Profile | None",
    mic: Steps,
) -> Iterator[Notice]:
    if schedule.role == "autoproducer" and (meter is None or meter.export_kwh is None):
        text = (
            "An autoproducer pays on its import less its export in each half-hour. These figures "
            "show no export, so they are taken as net import."
        )
        yield Notice("net_import", text)
    if schedule.role == "generator" and not _imports(site, meter):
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
        yield Notice("not_used", text, warning=True)
    if site.mic_changes_apply == "next_period":
        for day, mic_mw in mic[1:]:
            text = f"The MIC of {number(mic_mw.value)} MW applies from {day_text(day)} (term 2.5)."
            yield Notice("mic_revision", text)
