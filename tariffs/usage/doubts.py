"""Figures that can be priced, but are probably not what was meant."""

from collections.abc import Iterator
from decimal import Decimal

from tariffs.charges import Mend, Notice, seller_warning
from tariffs.display import number, plain
from tariffs.fields import describe
from tariffs.inputs import given
from tariffs.periods import LEAP_YEAR_DAYS, YEAR_DAYS, days_in
from tariffs.usage.base import Usage
from tariffs.usage.days import Period
from tariffs.usage.fields import ANNUAL, MICS, PEAKS, UsageFields
from tariffs.usage.totals import TypedUsage

_CHECK = "Check the figures and their units."
# Less than a fridge or a cooker uses.
_LEAST_KWH = {"electricity": 150, "gas": 300}
# Only a power station or a smelter uses more, and its figures are seldom typed by the year.
_MOST_TYPED_MWH = 300_000
# A named trade that uses more than this knows its capacity or its peak.
_MOST_TRADE_MWH = 10_000
# A standby supply uses its capacity for a few days' worth of hours; a slip leaves it a few hours.
_LEAST_HOURS = 8
# A peak that is merely mistyped is less far out than this.
_MOST_TIMES_PEAK = 20
_LARGER = {"kwh": "mwh", "kw": "mw", "kva": "mw"}
_SMALLER = {"mwh": "kwh", "mw": "kw"}


def usage_doubts(usage: Usage, most_kva: Decimal | None, for_use: bool) -> Iterator[Notice]:
    """`most_kva` is more than any connection at the site's voltage carries."""
    site, values = usage.point.site, vars(usage.point.site)
    energy = usage.year_energy()
    days = days_in(usage.runs) or LEAP_YEAR_DAYS
    if for_use and (slip := _slip(usage, energy.value if energy else Decimal(0), days, most_kva)):
        yield slip
    if not usage.shows_peaks and not all(_fits_its_peak(usage, days)):
        yield seller_warning("check_figures", f"The energy does not fit the peak. {_CHECK}")
    if 0 < (values.get("day_percent") or 0) <= 1:
        text = f"Only {values['day_percent']}% of the energy is used by day."
        yield seller_warning("check_figures", f"{text} Check that figure.")
    if usage.point.fuel == "gas" and 0 < (site.winter_percent or 0) <= 1:
        text = f"Only {site.winter_percent}% of the gas is used in winter."
        yield seller_warning("check_figures", f"{text} Check that figure.")
    if (percent := values.get("load_factor_percent")) and not usage.shows_peaks:
        text = f"The peak day is estimated from a load factor of {number(percent)}%."
        remedy = f"That is very low: check that {number(percent * 100)}% was not meant."
        yield Notice("estimated_peak", text, percent <= 1, remedy * (percent <= 1))


def _fits_its_peak(usage: Usage, days: int) -> Iterator[bool]:
    periods = [(usage.whole_year, days, usage.typed_peak)]
    if isinstance(usage, TypedUsage) and usage.month_peaks:
        periods = [
            (Period("", own, own), own.days, usage.month_peaks[own.first.month])
            for total in usage.totals
            if (own := total.days)
        ]
    for period, count, peak in periods:
        if peak and (kwh := usage.energy(period)):
            if usage.point.fuel == "gas":
                yield peak.kilo <= kwh.value <= peak.kilo * count
            else:
                yield kwh.value <= peak.kilo * (24 * count + 1)


def _slip(usage: Usage, kwh: Decimal, days: int, most_kva: Decimal | None) -> Notice | None:
    """What a slip of a thousand would explain."""
    site, fuel = usage.point.site, usage.point.fuel
    capacity = max(usage.point.capacity, key=lambda step: step[1].kilo, default=None)
    kva = capacity[1].kilo if capacity else None
    hours = days * (1 if fuel == "gas" else 24)

    def doubt(text: str, *mends: tuple[dict[str, str], dict[str, str]]) -> Notice:
        used = f"{number(kwh, 0)} kWh" + (" a year" if days >= YEAR_DAYS else f" in {days} days")
        rated = capacity and f"{number(capacity[1].figure.value)} {capacity[1].unit}"
        text = text.format(used=used, rated=rated or "a connection at this voltage")
        other = next(filter(None, (_other_unit(site, *each) for each in mends)), None)
        remedy, mend = other or (f"A figure may be a thousand times out. {_CHECK}", None)
        return seller_warning("implausible", f"{text} {remedy}", mend)

    if kva and most_kva and kva > most_kva:
        return doubt("A capacity of {rated} is too large for its voltage.", (MICS, _SMALLER))
    if (limit := kva or most_kva) and kwh > limit * hours * (2 if usage.shows_peaks else 1):
        if_tiny = [(MICS, _LARGER)] if kva is not None and kva < 10 else []
        return doubt("{used} is more than {rated} can carry.", *if_tiny, (ANNUAL, _SMALLER))
    if 0 < kwh * YEAR_DAYS < _LEAST_KWH[fuel] * days:
        return doubt("{used} is too little for a real site.", (ANNUAL, _LARGER))
    if kva and fuel != "gas" and 0 < kwh * YEAR_DAYS < kva * _LEAST_HOURS * days:
        text = "A capacity of {rated} is far too large for {used}."
        return doubt(text, (MICS, _SMALLER), (ANNUAL, _LARGER))
    if kwh and not usage.shows_peaks and (peak := usage.typed_peak) and given(site, *PEAKS):
        # The hours, or for gas the days, that the energy would last at the peak.
        lasts = kwh / peak.kilo if peak.kilo else hours
        # Only a capacity that fits the energy tells which of the two has slipped.
        suspects = PEAKS if kva else {}
        if lasts * YEAR_DAYS < (1 if fuel == "gas" else _LEAST_HOURS) * days:
            return doubt("The peak is far too large for {used}.", (suspects, _SMALLER))
        if lasts > hours * _MOST_TIMES_PEAK:
            return doubt("The peak is far too small for {used}.", (suspects, _LARGER))
    if not kva and kwh > _MOST_TYPED_MWH * 1000 and _other_unit(site, ANNUAL, _SMALLER):
        return doubt("{used} is as much as a power station uses.", (ANNUAL, _SMALLER))
    is_trade = fuel != "gas" and site.load_shape not in (None, "general", "continuous")
    is_huge = not (kva or usage.typed_peak) and kwh > _MOST_TRADE_MWH * 1000
    if is_trade and is_huge and _other_unit(site, ANNUAL, _SMALLER):
        return doubt("{used} is a great deal for this kind of business.", (ANNUAL, _SMALLER))
    return None


def _other_unit(
    site: UsageFields, names: dict[str, str], units: dict[str, str]
) -> tuple[str, Mend] | None:
    """The same digits in the other unit. A peak in the slipped unit goes with its energy."""
    specs, fields = describe(type(site)), []
    for name in given(site, *names, *(PEAKS if names is ANNUAL else ())):
        stem, _, unit = name.rpartition("_")
        is_gas_peak = name.startswith("mdq")
        if (other := f"{stem}_{units.get(unit)}") in specs and (name in names or is_gas_peak):
            fields += [(other, plain(vars(site)[name], 9)), (name, None)]
    if not fields or fields[0][0] not in names:
        return None
    meant = f"{number(vars(site)[fields[1][0]])} {specs[fields[0][0]].unit}"
    return f"Did you mean {meant}?", Mend(f"Use {meant}", tuple(fields))
