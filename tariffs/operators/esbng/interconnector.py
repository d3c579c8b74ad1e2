"""Schedule ITS: exports to Northern Ireland."""

from datetime import date
from typing import TYPE_CHECKING

from tariffs.charges import Charge, ChargeLine, Notice
from tariffs.display import number
from tariffs.errors import InputError
from tariffs.fields import needed
from tariffs.formulas import ZERO, Formula, Input, constant
from tariffs.operators.esbng.schedules import SCHEDULES
from tariffs.operators.esbng.site import TransmissionSite
from tariffs.operators.esbng.table import LABELS, TransmissionTable
from tariffs.operators.months import (
    BilledMonth,
    billed_months,
    check_months,
    connected_days,
    part_year_notices,
)
from tariffs.operators.results import Consumption, Load, Pricing
from tariffs.operators.sites import refuse_beside_meter, typed
from tariffs.periods import ALWAYS, Month, Span, day_text

if TYPE_CHECKING:
    from tariffs.metering.profile import Profile

_ITS = SCHEDULES["ITS"]
_Exports = list[tuple[BilledMonth, Formula]]


def price_interconnector(
    site: TransmissionSite, table: TransmissionTable, meter: "Profile | None", term: Span | None
) -> Pricing:
    notices: list[Notice] = []
    load = None
    if meter is not None:
        exports, load, notices = _metered(site, table, meter, term)
    elif site.months:
        exports = _typed(site, term)
    elif site.long_term_charge is None:
        raise needed(TransmissionSite, "months", "Type the short-term exports, or use a file.")
    else:
        exports = []
    lines = [_short_term(month, mwh, table) for month, mwh in exports]
    if amount := typed(site, "long_term_charge"):
        code = "interconnector_long_term"
        source, note = table.cite(_ITS.clause(code)), "The auction amount, as typed."
        charge = Charge(
            code, "Long-term export capacity", "auction", "€", source, "once", note=note
        )
        lines.append(ChargeLine(charge, table.tariff, constant(1), amount))
    consumption = [Consumption(month.days, mwh * 1000) for month, mwh in exports]
    if meter is None and not site.months:
        consumption = [Consumption(None, ZERO)]
    if exports and term is None:
        notices += part_year_notices([month for month, _ in exports], notices)
    return Pricing(lines, notices, consumption, "ITS: interconnector", load, for_use=False)


def _short_term(month: BilledMonth, mwh: Formula, table: TransmissionTable) -> ChargeLine:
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
    charge = Charge(code, LABELS[code], "MWh", rate.unit, rate.source, note=note)
    return ChargeLine(charge, month.period, mwh, rate, month.days)


def _typed(site: TransmissionSite, term: Span | None) -> _Exports:
    check_months(site.months)
    by_month = {}
    for index, row in enumerate(site.months):
        if (mwh := typed(row, "short_term_mwh", str(row.month))) is None:
            raise InputError(
                f"The short-term exports for {row.month.name} are needed. Type them, or 0.",
                f"months.{index}.short_term_mwh",
                missing=True,
            )
        by_month[row.month] = mwh
    months = billed_months(tuple(sorted(by_month)), connected_days(site), term)
    return [(month, month.part_of(by_month[month.source])) for month in months]


def _metered(
    site: TransmissionSite, table: TransmissionTable, meter: "Profile", term: Span | None
) -> tuple[_Exports, Load, list[Notice]]:
    from tariffs.metering.doubts import trade_notices
    from tariffs.metering.year import priced_year
    from tariffs.operators import measuring

    refuse_beside_meter(site, "months")
    if site.entitlement_mw is None:
        raise needed(TransmissionSite, "entitlement_mw", "Type it, or 0 if there is none.")
    connected = connected_days(site)
    year = priced_year(meter, table.time_zone, site, ALWAYS if term else connected)
    # A file of trades has one series, whatever its heading calls it.
    traded_kwh = year.import_kwh if meter.export_kwh is None else year.export_kwh
    label = f"Traded above {number(site.entitlement_mw)} MW, from the file"
    exports: _Exports = []
    for month in billed_months(year.months, connected, term):
        part = year.calendar.part(month.in_source(month.days))
        kwh = measuring.energy_above(traded_kwh[part], float(site.entitlement_mw * 1000))
        exports.append((month, Input(measuring.measured(kwh, -3), label, "MWh", month.period)))
    load = measuring.half_hourly_load(year.calendar, traded_kwh, "MW", 0.001)
    limits = [(0, float(site.entitlement_mw))]
    return exports, load._replace(limit_label="Entitlement", limits=limits), trade_notices(year)
