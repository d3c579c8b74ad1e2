"""A year's energy and demand at an Otago Power site, typed or metered."""

from decimal import Decimal
from typing import TYPE_CHECKING, NamedTuple

from tariffs.bands import Banded
from tariffs.charges import Notice
from tariffs.errors import InputError
from tariffs.formulas import Formula, Input, added
from tariffs.hours import ALL_SLOTS, Slots, slots_of
from tariffs.operators.otago.site import LineSite
from tariffs.operators.otago.table import LineTable
from tariffs.operators.results import Load
from tariffs.operators.sites import refuse_beside_meter, typed, unused_beside_meter

if TYPE_CHECKING:
    from tariffs.metering.profile import Energy, Profile

_PART_YEAR = Notice(
    "yearly_charges_in_full",
    "The yearly charges are shown in full, although the energy is for part of a year.",
)


class YearUsage(NamedTuple):
    winter_day_kwh: Formula | None
    summer_day_kwh: Formula | None
    night_kwh: Formula | None
    max_demand_kva: Formula | None
    export_kwh: Formula | None
    export_winter_day_kwh: Formula | None
    notices: tuple[Notice, ...] = ()
    load: Load | None = None

    @property
    def used_kwh(self) -> Formula:
        return added(filter(None, (self.winter_day_kwh, self.summer_day_kwh, self.night_kwh)))


def year_usage(site: LineSite, table: LineTable, meter: "Profile | None") -> YearUsage:
    if meter is not None:
        return _metered(site, table, meter)
    return YearUsage(
        typed(site, "winter_day_kwh"),
        typed(site, "summer_day_kwh"),
        typed(site, "night_kwh"),
        _typed_demand(site, table),
        typed(site, "export_kwh"),
        typed(site, "export_winter_day_kwh"),
    )


def _typed_demand(site: LineSite, table: LineTable) -> Formula | None:
    demand_kva = typed(site, "max_demand_kva")
    return demand_kva and _in_group(demand_kva, site, table.max_demand_above_kva)


def _in_group(demand: Formula, site: LineSite, above: Decimal) -> Formula:
    """So that the workbook warns when the demand is changed to one that the group does not take."""
    is_banded = site.group == "max_demand"
    return Banded(demand, "the maximum demand group", above=above) if is_banded else demand


def _metered(site: LineSite, table: LineTable, meter: "Profile") -> YearUsage:
    from tariffs.metering.year import priced_year
    from tariffs.operators import measuring

    refuse_beside_meter(site, "winter_day_kwh", "summer_day_kwh", "night_kwh")
    meter.check_read_for(generator=site.group == "generator")
    if site.group == "generator" and site.own_assets is not None and meter.export_kwh is None:
        raise InputError(
            f"“{meter.file_name}” holds no exported energy, which a generator's price needs. "
            "Choose a file with its export, or type the figures.",
            "meter_file",
        )
    if site.group != "generator":
        measuring.require_import(meter)
    year = priced_year(meter, table.time_zone, site)

    def within(kwh: "Energy", slots: Slots) -> Decimal:
        return measuring.measured(sum(measuring.monthly_kwh(year.calendar, kwh, slots)))

    winter_days = slots_of(table.day_start, table.day_end, table.winter_months)
    winter_day, day, total = (
        within(year.import_kwh, slots)
        for slots in (winter_days, slots_of(table.day_start, table.day_end), ALL_SLOTS)
    )
    export, winter_export = typed(site, "export_kwh"), typed(site, "export_winter_day_kwh")
    drawn = year.import_kwh
    if site.group == "generator" and meter.export_kwh is not None:
        refuse_beside_meter(site, "export_kwh", "export_winter_day_kwh")
        export, winter_export = (
            Input(within(year.export_kwh, slots), f"{label}, from meter data", "kWh")
            for label, slots in (("Energy exported", ALL_SLOTS), ("Winter day export", winter_days))
        )
        # A generator loads the network in whichever direction is the greater.
        drawn = drawn.clip(min=year.export_kwh)
    power_factor = typed(site, "power_factor") or table.figure("power_factor", "our assumption")
    demand_kva = _typed_demand(site, table)
    notices = [*year.notices, *([_PART_YEAR] if len(year.months) < 12 else [])]
    if measuring.shows_peaks(meter):
        notices += unused_beside_meter(site, "max_demand_kva")
        peak_kw = measuring.measured(2 * float(drawn.max()))
        peak = Input(peak_kw, "Highest half-hour, from meter data", "kW")
        demand_kva = _in_group(peak, site, table.max_demand_above_kva * power_factor.value)
        demand_kva /= power_factor
    return YearUsage(
        Input(winter_day, "Winter day energy, from meter data", "kWh"),
        Input(day - winter_day, "Summer day energy, from meter data", "kWh"),
        Input(total - day, "Night energy, from meter data", "kWh"),
        demand_kva,
        export,
        winter_export,
        tuple(notices),
        measuring.half_hourly_load(year.calendar, drawn, "kVA", 1 / float(power_factor.value)),
    )
