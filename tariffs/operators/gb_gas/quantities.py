"""The three things that gas charges rest on: the exit zone, the year's gas and the peak day."""

from typing import NamedTuple

from tariffs.bands import Banded
from tariffs.charges import Mend, Notice
from tariffs.display import listed, number, shortened
from tariffs.errors import InputError
from tariffs.fields import folded
from tariffs.formulas import Formula, converted, rounded
from tariffs.hours import EVERY_HOUR
from tariffs.operators.gb_gas.site import GasSupplyPoint
from tariffs.operators.gb_gas.table import ExitZone, NetworkRates
from tariffs.periods import LEAP_YEAR_DAYS, YEAR_DAYS, days_in
from tariffs.usage.base import Usage
from tariffs.usage.fields import GAS_PEAKS
from tariffs.usage.levels import PEAK_DAY_KWH, typed_level

NO_POSTCODES = (
    "Choose it. A postcode gives it only if the networks' Gas Transportation Charge Calculator "
    "lists it, and has been dropped on the window once."
)
_TYPE_SOQ = "The registered SOQ, from a bill, gives the exact charge."
_TO_SOQ = Mend("Type the SOQ", action="field:mdq_kwh")


class PeakDay(NamedTuple):
    kwh: Formula
    notices: tuple[Notice, ...] = ()


def exit_zone(site: GasSupplyPoint, table: NetworkRates) -> ExitZone:
    if site.exit_zone is None:
        raise site.needs("exit_zone", NO_POSTCODES if site.postcode else "Choose one, such as NW1.")
    if zone := table.zone_named(site.exit_zone):
        return zone
    # A bill may give only the LDZ or the network.
    wanted = folded(site.exit_zone)
    meant = [z.zone for z in table.zones if wanted in (folded(z.ldz), folded(z.network))]
    if len(meant) == 1 and (zone := table.zone_named(meant[0])):
        return zone
    choices = listed(meant or [each.zone for each in table.zones], "or")
    text = f"“{shortened(site.exit_zone, 30)}” is no exit zone of {shortened(table.tariff)}."
    raise InputError(f"{text} Use {choices}.", "exit_zone")


def annual_quantity(usage: Usage) -> Formula:
    """Part of a year is scaled up by days, or a few bills would put the site in too low a band."""
    usage.require(EVERY_HOUR, "It picks the band.")
    kwh = usage.year_energy()
    if not (kwh and kwh.value):
        field = "meter_file" if usage.point.site.meter_file else "bills"
        raise InputError("No gas is used, so there is no annual quantity. Check the usage.", field)
    aq_kwh, days = converted(usage.annual_energy()), days_in(usage.runs)
    if not 0 < days < YEAR_DAYS:
        return aq_kwh
    text = (
        f"The band rests on an annual quantity of {number(aq_kwh.value, 0)} kWh, scaled up from "
        f"{days} days' gas."
    )
    usage.note(Notice("estimated_aq", text, True, "Give a whole year's gas, or the AQ on a bill."))
    return aq_kwh


def peak_day(
    site: GasSupplyPoint, table: NetworkRates, zone: ExitZone, usage: Usage, aq_kwh: Formula
) -> PeakDay:
    """The registered SOQ where it is typed; else the meter's highest day; else an estimate."""
    found = usage.year_peak()
    if typed := typed_level(site, GAS_PEAKS):
        soq_kwh = typed.to(PEAK_DAY_KWH)
        if found and usage.shows_peaks and found.kilo > typed.kilo:
            text = (
                f"The highest metered day, {number(found.kilo, 0)} kWh, is above the SOQ. The "
                "network may raise the SOQ and charge for that, which this price leaves out."
            )
            return PeakDay(soq_kwh, (Notice("over_capacity", text, warning=True),))
        if not usage.shows_peaks and typed.kilo * LEAP_YEAR_DAYS < aq_kwh.value:
            raise InputError(
                f"An SOQ of {number(typed.kilo)} kWh is below the average day, "
                f"{number(aq_kwh.value / YEAR_DAYS, 0)} kWh. Check both figures and their units.",
                "mdq_kwh" if site.mdq_kwh else "mdq_mwh",
            )
        return PeakDay(soq_kwh)
    if found and usage.shows_peaks:
        text = f"The SOQ is taken to be the highest metered day, {number(found.kilo, 0)} kWh."
        notice = Notice("estimated_peak", text, remedy=_TYPE_SOQ, mend=_TO_SOQ)
        return PeakDay(found.to(PEAK_DAY_KWH), (notice,))
    if found:
        return PeakDay(converted(rounded(found.to(PEAK_DAY_KWH), 0)))
    return _by_published_load_factor(site, table, zone, aq_kwh)


def _by_published_load_factor(
    site: GasSupplyPoint, table: NetworkRates, zone: ExitZone, aq_kwh: Formula
) -> PeakDay:
    above_kwh = None
    for category in table.categories_of(zone):
        if aq_kwh.value <= category.up_to_kwh:
            break
        above_kwh = category.up_to_kwh
    else:
        why = f"above {number(above_kwh)} kWh a year" if above_kwh else f"for LDZ {zone.ldz}"
        remedy = "Take the SOQ from a bill."
        if above_kwh and (mwh := site.aq_mwh):
            remedy += f" Or did you mean {number(mwh)} kWh, not MWh?"
        raise site.needs("mdq_kwh", f"No load factor is published {why}. {remedy}")
    label = f"Load factor, LDZ {zone.ldz}, up to {number(category.up_to_kwh)} kWh"
    percent = table.rate(category.percent, label, "%", "end user categories")
    name = "the end user category of this load factor"
    in_category = Banded(aq_kwh, name, above=above_kwh, up_to=category.up_to_kwh)
    soq_kwh = converted(rounded(in_category * 100 / percent / YEAR_DAYS, 0))
    year = f" for {table.load_factor_year}" if table.load_factor_year else ""
    text = (
        f"The peak day (SOQ) is estimated as {number(soq_kwh.value)} kWh, from the networks' "
        f"load factor{year} of {number(category.percent)}% for a business of this size."
    )
    return PeakDay(soq_kwh, (Notice("estimated_peak", text, remedy=_TYPE_SOQ, mend=_TO_SOQ),))
