"""Schedule ITS: exports to Northern Ireland. Its usage is the trades above the entitlement."""

from datetime import date
from typing import TYPE_CHECKING

from tariffs.charges import Charge, ChargeLine
from tariffs.display import number
from tariffs.errors import InputError
from tariffs.formulas import Formula, constant
from tariffs.inputs import typed
from tariffs.operators.esbng.schedules import SCHEDULES
from tariffs.operators.esbng.site import TransmissionSite
from tariffs.operators.esbng.table import GROUP, LABELS, TransmissionTable
from tariffs.operators.results import Pricing
from tariffs.periods import Month, Span, day_text
from tariffs.usage.base import SupplyPoint, Usage
from tariffs.usage.choosing import usage_of
from tariffs.usage.days import BilledDays, Period
from tariffs.usage.figures import monthly_column

if TYPE_CHECKING:
    from tariffs.metering.profile import MeterData

_ITS = SCHEDULES["ITS"]


def trades(site: TransmissionSite, point: SupplyPoint, meter: "MeterData | None") -> Usage:
    if meter is not None:
        return _from_file(site, point, meter)
    if not site.months and site.long_term_charge is None:
        raise site.needs("months", "Type the short-term exports, or use a file.")
    usage = monthly_column(point, site.months, "short_term_mwh")
    for index, row in enumerate(site.months):
        if row.short_term_mwh is None:
            text = f"The short-term exports for {row.month.name} are needed. Type them, or 0."
            raise InputError(text, f"months.{index}.short_term_mwh", missing=True)
    return usage


def _from_file(site: TransmissionSite, point: SupplyPoint, meter: "MeterData") -> Usage:
    from tariffs.metering.doubts import trade_notices
    from tariffs.metering.profile import Profile
    from tariffs.usage.readings import MeteredUsage

    usage = usage_of(point._replace(use=None), meter)
    if not (isinstance(usage, MeteredUsage) and isinstance(meter, Profile)):
        raise InputError("ITS needs the trades of each half-hour, not bills.", "meter_file")
    if site.entitlement_mw is None:
        raise site.needs("entitlement_mw", "Type it, or 0 if there is none.")
    # A file of trades has one series, whatever its heading calls it.
    traded_kwh = usage.kwh if meter.export_kwh is None else usage.year.export_kwh
    above_kwh = (traded_kwh - float(site.entitlement_mw * 1000) / 2).clip(min=0)
    usage = usage.over(above_kwh, f"Traded above {number(site.entitlement_mw)} MW")
    usage.notices, usage.drawn = trade_notices(usage.year), traded_kwh
    return usage


def price_interconnector(
    site: TransmissionSite, table: TransmissionTable, usage: Usage, days: BilledDays
) -> Pricing:
    exports = ((month, usage.energy(month, unit="MWh")) for month in days.months)
    lines = [_short_term(month, mwh, table) for month, mwh in exports if mwh]
    if days.is_first and (amount := typed(site, "long_term_charge")):
        code, label = "interconnector_long_term", "Long-term export capacity"
        source, note = table.cite(_ITS.clause(code)), "The auction amount, as typed."
        charge = Charge(code, label, "auction", "€", source, "once", note=note, group=GROUP)
        lines.append(ChargeLine(charge, table.tariff, constant(1), amount))
    limits = [(date.min, mw) for mw in [typed(site, "entitlement_mw")] if mw]
    load = usage.load("MW", constant(1), "Entitlement", limits)
    return Pricing(lines, [], "ITS: interconnector", load, for_use=False)


def _short_term(month: Period, mwh: Formula, table: TransmissionTable) -> ChargeLine:
    if table.interconnector_rate is None:
        raise InputError(
            f"The {table.tariff} table has no interconnector rate. Choose another.", "tariff"
        )
    offered = Span(table.interconnector_from or date.min, table.interconnector_to or date.max)
    if mwh.value and offered.overlap(month.days) != month.days:
        edge = f"ends on {day_text(offered.last)}" if month.days.last > offered.last else ""
        start = f"starts on {day_text(offered.first)}" if table.interconnector_from else ""
        raise InputError(
            f"The interconnector rate {' and '.join(filter(None, (start, edge)))}, so "
            f"{Month.of(month.days.first).name} has no price. Leave that month out, or set the "
            "first and last day supplied.",
            "months",
        )
    code = "interconnector_short_term"
    rate = table.figure("interconnector_rate", _ITS.clause(code))
    note = "Exports above the long-term entitlement, in each trading period."
    charge = Charge(code, LABELS[code], "MWh", rate.unit, rate.source, note=note, group=GROUP)
    return ChargeLine(charge, month.name, mwh, rate, month.days)
