"""What a site's connection comes to: its schedule, loss factors, days and capacities."""

from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from tariffs.charges import Notice
from tariffs.display import number
from tariffs.errors import InputError
from tariffs.fields import describe, needed
from tariffs.formulas import Formula
from tariffs.inputs import given
from tariffs.operators.esbng.schedules import ROLES, SCHEDULES, Schedule
from tariffs.operators.esbng.site import TransmissionSite
from tariffs.operators.esbng.table import TransmissionTable
from tariffs.usage.fields import ANNUAL, MICS, REGISTERS
from tariffs.usage.levels import typed_level

MECS = {"mec_mw": "MW", "mec_kw": "kW", "mec_kva": "kVA"}
_GENERATION_FIELDS = (
    *("station", "station_unit", *MECS, "location_rate"),
    *("shallow_mw", "non_firm_rate", "trips", "commissioning_mwh"),
)
_INTERCONNECTOR_FIELDS = ("entitlement_mw", "long_term_charge")
_DEMAND_FIELDS = (*MICS, *ANNUAL, *REGISTERS, "bills", "peak_mw", "peak_kw", "capacity_changes")
# These describe a connection and bring no charge of their own, so leaving them out loses nothing.
_CAPACITIES = (*MICS, *MECS, "shallow_mw", "entitlement_mw", "peak_mw", "peak_kw")
_BY_ROLE = {role: [s for s in SCHEDULES.values() if s.role == role] for role in ROLES}


class Losses(NamedTuple):
    day: Formula
    night: Formula

    @property
    def highest(self) -> Formula:
        return self.day if self.day.value >= self.night.value else self.night


def capacity_mw(
    site: TransmissionSite, table: TransmissionTable, fields: Mapping[str, str]
) -> Formula | None:
    """The MIC or the MEC."""
    level = typed_level(site, fields)
    return level and table.in_mw(level)


def schedule_of(site: TransmissionSite, table: TransmissionTable) -> Schedule:
    """The schedule that the site names, else the one that its plain answers lead to."""
    if site.schedule:
        return SCHEDULES[site.schedule]
    role = site.role or "demand"
    candidates = _BY_ROLE[role]
    if len(candidates) == 1:
        return candidates[0]
    connection = site.connection or (site.voltage not in (None, "110kV") and "distribution")
    if not connection:
        raise needed(TransmissionSite, "schedule", "Name it, or say what the site is connected to.")
    candidates = [each for each in candidates if each.connection == connection]
    if len(candidates) == 1:
        return candidates[0]
    mic_mw = capacity_mw(site, table, MICS)
    is_large = mic_mw is not None and mic_mw.value >= table.d1_least_mic_mw
    return SCHEDULES["DTS-D1" if is_large and site.quarter_hourly_meter else "DTS-D2"]


def check_fits(site: TransmissionSite, schedule: Schedule) -> list[Notice]:
    """Figures that the schedule ignores may point to a wrong schedule: refuse them, or warn."""
    is_its = schedule.role == "interconnector"
    foreign = _DEMAND_FIELDS if is_its else _INTERCONNECTOR_FIELDS
    doubts = []
    for name in given(site, *foreign, *(() if schedule.generates else _GENERATION_FIELDS)):
        if not getattr(site, name):
            continue
        text = f"{describe(TransmissionSite)[name].label} does not apply on {schedule.id}"
        if name not in _CAPACITIES:
            raise InputError(f"{text}. Remove it, or choose another schedule.", name)
        doubts.append(f"{text}, and is not used.")
    if site.role and site.role != schedule.role:
        doubts.append(f"“{ROLES[site.role]}” does not describe {schedule.id}, and is not used.")
    if schedule.connection == "transmission" and site.voltage not in (None, "110kV"):
        doubts.append(
            f"{schedule.id} is for the transmission grid, and {site.voltage} is a distribution "
            "voltage, so it is not used and no losses are added."
        )
    if schedule.id == "DTS-D1" and not site.quarter_hourly_meter:
        raise InputError("DTS-D1 needs a quarter-hourly meter. Choose DTS-D2.", "schedule")
    return [Notice("not_used", "", True, f"{text} Check the schedule.") for text in doubts]


def check_mic(mic_mw: Formula, schedule: Schedule, table: TransmissionTable, field: str) -> None:
    if schedule.id == "DTS-D1" and mic_mw.value < table.d1_least_mic_mw:
        raise InputError(
            f"DTS-D1 needs a MIC of at least {number(table.d1_least_mic_mw)} MW, and this one is "
            f"{number(mic_mw.value)} MW. Choose DTS-D2.",
            field,
        )
    if schedule.id == "DTS-T" and not mic_mw.value:
        raise InputError("The MIC is zero. Type the figure in the connection agreement.", field)


def losses_of(
    site: TransmissionSite, table: TransmissionTable, schedule: Schedule
) -> Losses | None:
    if not schedule.has_losses:
        return None
    if site.voltage is None:
        raise needed(TransmissionSite, "voltage", "Choose LV, MV, 38kV or 110kV.")
    return losses_at(table, site.voltage)


@lru_cache(maxsize=64)
def losses_at(table: TransmissionTable, voltage: str) -> Losses:
    row = next(row for row in table.loss_factors if row.voltage == voltage)
    return Losses(
        table.rate(row.day, f"Day loss factor, {row.voltage}", "", "Appendix 1"),
        table.rate(row.night, f"Night loss factor, {row.voltage}", "", "Appendix 1"),
    )
