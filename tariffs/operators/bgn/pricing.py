"""Gas distribution charges: capacity on the peak day, commodity on the year."""

from datetime import date
from decimal import Decimal
from functools import lru_cache

from tariffs.bands import Banded
from tariffs.charges import Charge, ChargeLine, Notice
from tariffs.display import number
from tariffs.errors import InputError
from tariffs.formulas import ZERO, Formula, converted, ln
from tariffs.hours import EVERY_HOUR
from tariffs.inputs import given
from tariffs.operators.bgn.site import GasSite
from tariffs.operators.bgn.table import GasTable
from tariffs.operators.results import Pricing
from tariffs.periods import LEAP_YEAR_DAYS, YEAR_DAYS
from tariffs.usage.base import Usage
from tariffs.usage.days import BilledDays
from tariffs.usage.fields import GAS_PEAKS
from tariffs.usage.levels import PEAK_DAY_KWH, Level

_DISTRIBUTION_ONLY = Notice(
    "distribution_only",
    "Gas distribution customers also pay gas transmission charges, which the distribution tariff "
    "leaves out.",
)


def price(site: GasSite, table: GasTable, usage: Usage, days: BilledDays) -> Pricing:
    aq_mwh, mdq = quantities(usage)
    mdq_mwh = mdq.to("peak-day MWh")
    typed_peak = given(site, *GAS_PEAKS, "load_factor_percent")
    peak_field = typed_peak[0] if typed_peak and not usage.shows_peaks else "meter_file"
    _check_peak_day(aq_mwh.value, mdq_mwh.value, peak_field)
    band_number = table.band_number(aq_mwh.value)
    band = table.bands[band_number - 1]
    log_mdq = ln(mdq_mwh) if band.capacity_b or band.commodity_b else mdq_mwh

    def priced(code: str, unit: str) -> tuple[Charge, Formula]:
        charge, a, b = _charge(table, band_number, code, unit)
        if b is None:
            return charge, a
        rate = a - b * log_mdq
        _check_rate(rate.value, code, mdq_mwh.value, peak_field)
        return charge, rate

    capacity, yearly_rate = priced("capacity", PEAK_DAY_KWH)
    commodity, unit_rate = priced("commodity", "kWh")
    name, mdq_kwh = f"band {band_number}", mdq.to(PEAK_DAY_KWH)
    in_band = Banded(mdq_kwh, name, by=aq_mwh, above=band.above_mwh, up_to=band.up_to_mwh)
    lines = []
    for run in days.runs:
        rate, when = days.share(yearly_rate, "year", run.days), days.dated(run)
        lines.append(ChargeLine(capacity, table.tariff, in_band, rate, when))
        lines.append(
            ChargeLine(commodity, table.tariff, usage.energy(run) or ZERO, unit_rate, when)
        )
    load_factor_percent = aq_mwh.value / YEAR_DAYS / mdq_mwh.value * 100
    return Pricing(
        lines,
        [*_doubts(yearly_rate.value, band.capacity_b), _DISTRIBUTION_ONLY],
        f"Band {band_number}, load factor {number(load_factor_percent, 0)}%",
        usage.load("MWh", ZERO, "MDQ", [(date.min, mdq_mwh)]),
    )


@lru_cache(maxsize=256)
def _charge(
    table: GasTable, band_number: int, code: str, unit: str
) -> tuple[Charge, Formula, Formula | None]:
    """A charge, with the a and any b of its rate, a - b × ln(MDQ)."""
    band, clause, rate_unit = table.bands[band_number - 1], f"{code} charges", f"c/{unit}"
    a, b = getattr(band, f"{code}_a"), getattr(band, f"{code}_b")
    name = f"Band {band_number} {code} rate"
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
        group="Distribution",
    )
    return (
        charge,
        table.rate(a, f"{name}, a" if b else name, rate_unit, clause),
        table.rate(b, f"{name}, b", f"{rate_unit} × ln(MDQ)", clause) if b else None,
    )


def quantities(usage: Usage) -> tuple[Formula, Level]:
    """The annual quantity in MWh, and the peak day."""
    usage.require(EVERY_HOUR, "It picks the band.")
    aq_kwh, mdq = usage.year_energy(), usage.year_peak()
    if mdq is None:
        raise usage.point.site.needs("mdq_kwh", "Type it, or give a load factor.")
    if not (aq_kwh and aq_kwh.value and mdq.figure.value):
        field = "meter_file" if usage.point.site.meter_file else "bills"
        raise InputError("No gas is used, so there is no AQ or MDQ. Check the figures.", field)
    return converted(aq_kwh / 1000), mdq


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


def _doubts(capacity_rate: Decimal, capacity_b: Decimal) -> list[Notice]:
    # MDQ × (a - b ln MDQ) has the slope (rate - b).
    if capacity_rate >= capacity_b:
        return []
    text = "At this MDQ the published formula makes the capacity charge fall as the MDQ rises."
    return [Notice("formula_range", text, True, "Confirm the rate with the operator.")]
