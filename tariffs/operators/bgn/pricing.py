"""Gas distribution charges: capacity on the peak day, commodity on the year."""

from datetime import UTC, datetime, time
from decimal import Decimal
from typing import TYPE_CHECKING, NamedTuple

from tariffs.bands import Banded
from tariffs.charges import Charge, ChargeLine, Notice
from tariffs.display import number
from tariffs.errors import InputError
from tariffs.fields import needed
from tariffs.formulas import Formula, Input, converted, ln
from tariffs.operators.bgn.site import GasSite
from tariffs.operators.bgn.table import GasTable
from tariffs.operators.results import Consumption, Load, Pricing
from tariffs.operators.sites import (
    given,
    only_one,
    refuse_beside_meter,
    typed,
    typed_in_mega,
    unused_beside_meter,
)
from tariffs.periods import DAY_S, LEAP_YEAR_DAYS, YEAR_DAYS, Span

if TYPE_CHECKING:
    from tariffs.metering.profile import GasDays

_PEAK_FIELDS = ("mdq_mwh", "mdq_kwh", "load_factor_percent")
_DISTRIBUTION_ONLY = Notice(
    "distribution_only",
    "Gas distribution customers also pay gas transmission charges, which the distribution tariff "
    "leaves out.",
)


class Quantities(NamedTuple):
    aq_mwh: Formula
    mdq_mwh: Formula
    notices: tuple[Notice, ...] = ()
    load: Load | None = None


def price(site: GasSite, table: GasTable, meter: "GasDays | None", term: Span | None) -> Pricing:
    aq_mwh, mdq_mwh, meter_notices, load = quantities(site, meter)
    peak_field = given(site, *_PEAK_FIELDS)[0] if meter is None else "meter_file"
    _check_peak_day(aq_mwh.value, mdq_mwh.value, peak_field)
    band_number = table.band_number(aq_mwh.value)
    band = table.bands[band_number - 1]
    log_mdq = ln(mdq_mwh) if band.capacity_b or band.commodity_b else mdq_mwh
    in_band = Banded(aq_mwh, f"band {band_number}", above=band.above_mwh, up_to=band.up_to_mwh)
    aq_kwh = converted(in_band * 1000)

    def line(code: str, quantity_kwh: Formula, unit: str) -> ChargeLine:
        clause, rate_unit = f"{code} charges", f"c/{unit}"
        a, b = getattr(band, f"{code}_a"), getattr(band, f"{code}_b")
        name = f"Band {band_number} {code} rate"
        rate: Formula = table.rate(a, f"{name}, a" if b else name, rate_unit, clause)
        if b:
            rate -= table.rate(b, f"{name}, b", f"{rate_unit} × ln(MDQ)", clause) * log_mdq
            _check_rate(rate.value, code, mdq_mwh.value, peak_field)
        charge = Charge(
            code,
            table.charge_labels()[code],
            unit,
            rate_unit,
            table.cite(clause),
            accrues="standing" if code == "capacity" else "flow",
            rate_in_cents=True,
            note=f"Band {band_number}: annual quantity {band.extent}."
            + (" The printed formula gives the rate, which is not rounded." if b else ""),
        )
        return ChargeLine(charge, table.tariff, quantity_kwh, rate)

    capacity = line("capacity", converted(mdq_mwh * 1000), "peak-day kWh")
    notices = [*meter_notices, *_doubts(site, capacity.rate.value, band.capacity_b)]
    load_factor_percent = aq_mwh.value / YEAR_DAYS / mdq_mwh.value * 100
    return Pricing(
        [capacity, line("commodity", aq_kwh, "kWh")],
        [*notices, _DISTRIBUTION_ONLY],
        [Consumption(None, aq_kwh)],
        f"Band {band_number}, load factor {number(load_factor_percent, 0)}%",
        load,
    )


def quantities(site: GasSite, meter: "GasDays | None") -> Quantities:
    """The annual quantity and the peak day, from meter data or typed figures."""
    if meter is not None:
        return _metered(site, meter)
    aq_mwh = typed_in_mega(site, "aq_mwh", "aq_kwh")
    if aq_mwh is None:
        raise needed(GasSite, "aq_mwh", "Type it, or use a meter file.")
    only_one(site, *_PEAK_FIELDS)
    if load_factor := typed(site, "load_factor_percent"):
        return Quantities(aq_mwh, aq_mwh / YEAR_DAYS / converted(load_factor / 100))
    if mdq_mwh := typed_in_mega(site, "mdq_mwh", "mdq_kwh"):
        return Quantities(aq_mwh, mdq_mwh)
    raise needed(GasSite, "mdq_mwh", "Type it, or give a load factor.")


def _metered(site: GasSite, meter: "GasDays") -> Quantities:
    from tariffs.metering.year import gas_year

    refuse_beside_meter(site, "aq_mwh", "aq_kwh")
    year = gas_year(meter, site)
    if not year.mdq_kwh:
        raise InputError(
            "The meter file shows no gas used, so there is no AQ or MDQ. Check the file.",
            "meter_file",
        )
    start_s = int(datetime.combine(year.first_day, time(), UTC).timestamp())
    limits = [(0, float(year.mdq_kwh) / 1000)]
    return Quantities(
        Input(year.aq_kwh / 1000, "Annual quantity, from meter data", "MWh"),
        Input(year.mdq_kwh / 1000, "Peak day, MDQ, from meter data", "MWh"),
        (*year.notices, *unused_beside_meter(site, *_PEAK_FIELDS)),
        Load(start_s, DAY_S, "UTC", year.daily_kwh, 0.001, "MWh a day", "MDQ", limits),
    )


def _check_peak_day(aq_mwh: Decimal, mdq_mwh: Decimal, peak_field: str) -> None:
    if aq_mwh / LEAP_YEAR_DAYS <= mdq_mwh <= aq_mwh:
        return
    if mdq_mwh > aq_mwh:
        fault = f"is more than the whole year's {number(aq_mwh)} MWh"
        rescaled, suspects = mdq_mwh / 1000, "the MDQ is in kWh, not MWh"
    else:
        fault = f"is below the average day, {number(aq_mwh / LEAP_YEAR_DAYS, 3)} MWh"
        rescaled, suspects = mdq_mwh * 1000, "the annual quantity is in kWh, not MWh"
    if peak_field == "load_factor_percent":
        remedy = "Type the load factor as a percentage, such as 50."
    elif peak_field == "mdq_mwh" and aq_mwh / LEAP_YEAR_DAYS <= rescaled <= aq_mwh:
        remedy = f"Check the units: perhaps {suspects}."
    else:
        remedy = "Check both figures, and whether each is in kWh or MWh."
    raise InputError(f"The MDQ of {number(mdq_mwh)} MWh {fault}. {remedy}", peak_field)


def _check_rate(rate: Decimal, code: str, mdq_mwh: Decimal, peak_field: str) -> None:
    if rate <= 0:
        raise InputError(
            f"At an MDQ of {number(mdq_mwh, 3)} MWh the formula's {code} rate is not above zero, "
            "so the tariff gives no price. Check the MDQ, or ask the operator for a rate.",
            peak_field,
        )


def _doubts(site: GasSite, capacity_rate: Decimal, capacity_b: Decimal) -> list[Notice]:
    notices = []
    # MDQ × (a - b ln MDQ) has the slope (rate - b).
    if capacity_rate < capacity_b:
        text = (
            "At this MDQ the published formula makes the capacity charge fall as the MDQ rises. "
            "Confirm the rate with the operator."
        )
        notices.append(Notice("formula_range", text, warning=True))
    if site.load_factor_percent is not None and not site.meter_file:
        percent = site.load_factor_percent
        text = f"The peak day is estimated from a load factor of {number(percent)}%."
        if percent <= 1:
            text += f" That is very low: check that {number(percent * 100)}% was not meant."
        notices.append(Notice("estimated_peak", text, warning=percent <= 1))
    return notices
