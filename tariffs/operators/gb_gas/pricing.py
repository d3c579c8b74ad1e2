"""Gas distribution charges, as the networks' own calculator works them out."""

from datetime import date
from decimal import Decimal
from typing import Literal

from tariffs.bands import Banded
from tariffs.charges import Charge, ChargeLine, Notice
from tariffs.display import number
from tariffs.formulas import ZERO, Formula, constant, greatest, power, rounded
from tariffs.operators.gb_gas.quantities import annual_quantity, exit_zone, peak_day
from tariffs.operators.gb_gas.site import GasSupplyPoint
from tariffs.operators.gb_gas.table import CHARGES, PER_PEAK_DAY, BandedRate, ExitZone, NetworkRates
from tariffs.operators.results import Pricing
from tariffs.usage.base import Usage
from tariffs.usage.days import BilledDays

Band = Literal["small", "middle", "large"]

_RATE_PLACES = 4
_UNITS = {"ldz_commodity": ("kWh", "p/kWh"), "customer_fixed": ("days", "p/day")}
_ON_PEAK_DAY = ("peak-day kWh-days", PER_PEAK_DAY)
_LEFT_OUT = Notice(
    "left_out",
    "The national transmission commodity charge, unidentified gas and metering are left out.",
    remedy="Add them under your own charges.",
)


def price(site: GasSupplyPoint, table: NetworkRates, usage: Usage, days: BilledDays) -> Pricing:
    zone = exit_zone(site, table)
    aq_kwh = annual_quantity(usage)
    soq_kwh, notices = peak_day(site, table, zone, usage, aq_kwh)
    band = band_of(table, aq_kwh.value)
    extent = _extent(table, band)
    rates = {row.charge: _banded_rate(table, row, band, soq_kwh) for row in table.rates_of(zone)}
    if band == "middle":
        rates["customer_fixed"] = _fixed_rate(site, table, zone, aq_kwh)
    label = f"Exit capacity, zone {zone.zone}"
    rates["exit_capacity"] = table.rate(zone.rate, label, PER_PEAK_DAY, "exit capacity rates")
    if last_resort := table.network_of(zone).last_resort:
        label = f"{zone.network}, supplier of last resort"
        rates["last_resort"] = table.rate(last_resort, label, PER_PEAK_DAY, "SoLR rates")
    charges = [_charge(table, code, zone, extent) for code in CHARGES if code in rates]
    in_band = _in_band(soq_kwh, aq_kwh, table, band)
    lines = []
    for run in days.runs:
        count = constant(run.days.days)
        quantities = {"ldz_commodity": usage.energy(run) or ZERO, "customer_fixed": count}
        for charge in charges:
            quantity = quantities.get(charge.code) or in_band * count
            rate = rates[charge.code]
            lines.append(ChargeLine(charge, table.tariff, quantity, rate, days.dated(run)))
    is_estimated = any(notice.code == "estimated_peak" for notice in notices)
    soq = f"{'estimated ' * is_estimated}SOQ {number(soq_kwh.value, 0)} kWh"
    return Pricing(
        lines,
        [*notices, _LEFT_OUT],
        f"{zone.network}, zone {zone.zone}, {soq}",
        usage.load("kWh", ZERO, "SOQ", [(date.min, soq_kwh)]),
    )


def band_of(table: NetworkRates, aq_kwh: Decimal) -> Band:
    """At the top band's edge the calculator adds two bands together. Its label puts it in one."""
    if aq_kwh >= table.large_from_kwh:
        return "large"
    return "middle" if aq_kwh > table.small_up_to_kwh else "small"


def _extent(table: NetworkRates, band: Band) -> str:
    low, high = number(table.small_up_to_kwh), number(table.large_from_kwh)
    words = {"small": f"up to {low}", "middle": f"between {low} and {high}"}
    return f"{words.get(band, f'from {high}')} kWh a year"


def _in_band(figure: Formula, aq_kwh: Formula, table: NetworkRates, band: Band) -> Formula:
    low, high, name = table.small_up_to_kwh, table.large_from_kwh, "this band of annual quantity"
    if band == "small":
        return Banded(figure, name, by=aq_kwh, up_to=low)
    if band == "middle":
        return Banded(figure, name, by=aq_kwh, above=low, below=high)
    return Banded(figure, name, by=aq_kwh, at_least=high)


def _banded_rate(table: NetworkRates, row: BandedRate, band: Band, soq_kwh: Formula) -> Formula:
    charge, (_, unit) = CHARGES[row.charge], _UNITS.get(row.charge, _ON_PEAK_DAY)

    def figure(value: Decimal, what: str, unit: str = unit) -> Formula:
        return table.rate(value, f"{row.network}, {charge}, {what}", unit, f"{charge} charges")

    if band != "large":
        return figure(row.small if band == "small" else row.middle, _extent(table, band))
    rate = figure(row.factor, "factor") * power(soq_kwh, figure(row.exponent, "power", ""))
    if row.minimum is not None:
        rate = greatest(rate, figure(row.minimum, "minimum"))
    return rounded(rate, _RATE_PLACES)


def _fixed_rate(
    site: GasSupplyPoint, table: NetworkRates, zone: ExitZone, aq_kwh: Formula
) -> Formula:
    network, edge = table.network_of(zone), table.monthly_above_kwh
    is_monthly = site.monthly_read or aq_kwh.value > edge
    pence = network.fixed_monthly_read if is_monthly else network.fixed
    label = f"{zone.network}, fixed charge, {'read' if is_monthly else 'not read'} monthly"
    rate = table.rate(pence, label, "p/day", "LDZ customer fixed charges")
    if site.monthly_read:
        return rate
    above, up_to = (edge, None) if is_monthly else (None, edge)
    return Banded(rate, "the range of this fixed charge", by=aq_kwh, above=above, up_to=up_to)


def _charge(table: NetworkRates, code: str, zone: ExitZone, extent: str) -> Charge:
    is_exit = code == "exit_capacity"
    return Charge(
        code,
        CHARGES[code],
        *_UNITS.get(code, _ON_PEAK_DAY),
        table.cite(f"{CHARGES[code]} charges"),
        accrues="flow" if code == "ldz_commodity" else "standing",
        rate_in_cents=True,
        note=f"Exit zone {zone.zone}."
        if is_exit
        else f"{zone.network}, for a site using {extent}.",
        group="Transmission" if is_exit else "Distribution",
    )
