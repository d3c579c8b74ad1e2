"""The one Usage of a site, from whatever the customer has."""

from typing import TYPE_CHECKING

from tariffs.charges import Notice
from tariffs.errors import InputError
from tariffs.fields import describe
from tariffs.inputs import given
from tariffs.metering.options import Fuel
from tariffs.metering.zones import site_zone_of
from tariffs.usage.base import SupplyPoint, Usage
from tariffs.usage.bills import BillRow
from tariffs.usage.fields import ANNUAL, GAS_PEAKS, MICS, PEAKS, POWER_PEAKS, REGISTERS
from tariffs.usage.figures import typed_usage

if TYPE_CHECKING:
    from tariffs.metering.profile import GasDays, MeterData, Profile

NOT_FOR: dict[Fuel, tuple[str, ...]] = {
    "electricity": (*GAS_PEAKS, "load_factor_percent", "booked_kwh"),
    "gas": (*MICS, *POWER_PEAKS, "day_percent", *REGISTERS, "power_factor", "voltage"),
}
_SPREADS: dict[Fuel, str] = {"electricity": "load_shape", "gas": "winter_percent"}


def usage_of(point: SupplyPoint, meter: "MeterData | None") -> Usage:
    site, fuel = point.site, point.fuel
    for name in given(site, *NOT_FOR[fuel]):
        text = f"{_label(point, name)} does not apply to {fuel}. Remove it, or check the tariff."
        raise InputError(text, name)
    usage = typed_usage(point) if meter is None else _from_file(point, meter)
    for name in given(site, *_SPREADS.values()):
        if name != _SPREADS[fuel]:
            text = f"“{_label(point, name)}” does not apply to {fuel}, and is not used."
            usage.note(Notice("not_used", "", remedy=text))
    return usage


def _from_file(point: SupplyPoint, meter: "MeterData") -> Usage:
    from tariffs.metering.doubts import warnings_of
    from tariffs.metering.profile import BillsFile

    site = point.site
    for name in given(site, *site.own_energy_fields, "months", "bills", *ANNUAL, *REGISTERS):
        raise typed_beside_meter(point, name)
    if not isinstance(meter, BillsFile):
        return _metered(point, meter)
    rows = [BillRow(f"The bill in row {row.row}", "meter_file", *row[1:]) for row in meter.bills]
    usage = typed_usage(point, rows)
    usage.notices += warnings_of(meter.source)
    return usage


def _metered(point: SupplyPoint, meter: "Profile | GasDays") -> Usage:
    from tariffs.metering.profile import Profile
    from tariffs.usage.readings import MeteredUsage

    site = point.site
    if isinstance(meter, Profile) == (point.fuel == "gas"):
        text = f"The meter file does not hold {point.fuel} readings. Choose one that does."
        raise InputError(text, "meter_file")
    for name in given(site, "day_percent"):
        raise typed_beside_meter(point, name)
    if isinstance(meter, Profile):
        meter.check_read_for(remainder=point.use == "remainder", generator=point.use == "generator")
        if meter.import_kwh is None and point.use == "demand":
            raise InputError(
                f"“{meter.file_name}” holds only exported energy, and this site is charged on "
                "what it uses. Choose a file with its consumption.",
                "meter_file",
            )
    usage = MeteredUsage(point, meter)
    for name in given(site, *PEAKS, "load_factor_percent") if usage.shows_peaks else ():
        text = f"{_label(point, name)} is typed, but is not used: the meter data gives the peak."
        usage.note(Notice("not_used", "", warning=True, remedy=text))
    if isinstance(meter, Profile) and meter.zone != point.zone and not site.meter_zone:
        # A file is read on its site's clock, and stays as read when another table is chosen.
        text = (
            f"The meter's readings are on {meter.zone} time, and the tariff's hours "
            f"are {point.zone} time."
        )
        is_stale = meter.zone != site_zone_of(point.zone)
        usage.note(Notice("two_clocks", text, is_stale, "Choose the file again." * is_stale))
    return usage


def typed_beside_meter(point: SupplyPoint, name: str) -> InputError:
    text = f"{_label(point, name)} is typed, but the meter file gives it too. Remove one of them."
    return InputError(text, name)


def _label(point: SupplyPoint, name: str) -> str:
    return describe(type(point.site))[name].label
