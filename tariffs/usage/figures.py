"""From a site's typed fields to its usage: a year's total, monthly figures or bills."""

from collections.abc import Sequence

from tariffs.errors import InputError
from tariffs.formulas import Formula, Input, converted
from tariffs.hours import EVERY_HOUR, hours_of, slots_of
from tariffs.inputs import given, only_one, typed
from tariffs.periods import MONTH_NAMES, YEAR_DAYS, days_in
from tariffs.usage.base import Part, SupplyPoint
from tariffs.usage.bills import BillRow, year_of_bills
from tariffs.usage.days import runs_of
from tariffs.usage.fields import ANNUAL, PEAKS, POWER_PEAKS, REGISTERS, TypedBill, TypedMonth
from tariffs.usage.levels import PEAK_DAY_KWH, Level, typed_level
from tariffs.usage.shapes import EVEN, Spread
from tariffs.usage.totals import Total, TypedUsage

_WINTER = hours_of(slots_of("00:00", "24:00", "Oct-Mar"))


def typed_usage(point: SupplyPoint, bills: Sequence[BillRow] = ()) -> TypedUsage:
    """`bills` are those of a file."""
    site, spread = point.site, _spread(point)
    own, registers = given(site, *site.own_energy_fields)[:1], given(site, *REGISTERS)[:1]
    way = only_one(site, *own, "months", "bills", *(registers or ANNUAL))
    if way not in ("", "bills", *ANNUAL):
        only_one(site, way, "day_percent")
    if way == "months":
        usage = _by_month(point, vars(site)["months"], spread)
    elif bills or site.bills:
        usage = _from_bills(point, bills or [_bill(*row) for row in enumerate(site.bills)], spread)
    else:
        parts, whole = _year(point, way)
        usage = TypedUsage(point, [Total(None, parts, whole)], (), spread if spread.shape else EVEN)
        usage.missing = [part for part in parts if not part.energy]
        usage.shows_seasons = spread.over_days != EVEN or bool(own)
    usage.has_registers = any(hours.tells_hours for total in usage.totals for hours in total.hours)
    usage.shows_hours = bool(spread.shape) or usage.has_registers
    usage.typed_peak = typed_level(site, PEAKS)
    if percent := typed(site, "load_factor_percent"):
        only_one(site, *PEAKS, "load_factor_percent")
        days = min(days_in(usage.runs) or YEAR_DAYS, YEAR_DAYS)
        if kwh := usage.year_energy():
            usage.typed_peak = Level(kwh / days / converted(percent / 100), PEAK_DAY_KWH)
    return usage


def monthly_column(
    point: SupplyPoint, rows: Sequence[TypedMonth], name: str, default: Formula | None = None
) -> TypedUsage:
    """One column of monthly figures in MWh, such as the energy above the MIC."""
    totals = [
        _month_total(point, row, [Part(EVERY_HOUR, Level(mwh, "MWh"))])
        for row in rows
        if (mwh := typed(row, name, str(row.month)) or default)
    ]
    return _on_months(point, rows, totals, EVEN)


def _spread(point: SupplyPoint) -> Spread:
    if point.fuel == "gas":
        return Spread(winter_percent=point.site.winter_percent)
    if shape := point.site.load_shape or point.shape:
        return Spread.by_shape(shape, point.zone, is_for_hours=not point.site.load_shape)
    return EVEN


def _year(point: SupplyPoint, way: str) -> tuple[Sequence[Part], Level | None]:
    site, day = point.site, point.day_hours
    annual = typed_level(site, ANNUAL)
    if way in REGISTERS:
        by_day, by_night = (typed_level(site, {name: "kWh"}) for name in REGISTERS)
        if not (by_day and by_night):
            raise site.needs(REGISTERS[by_day is not None], "Type it, or 0 for none.")
        if annual and abs(annual.kilo - by_day.kilo - by_night.kilo) > 1:
            text = "The day and night energy do not add up to the annual energy. Correct one."
            raise InputError(text, given(site, *ANNUAL)[0])
        return [Part(day, by_day), Part(day.others, by_night)], None
    if annual is None:
        name = "aq_kwh" if point.fuel == "gas" else "annual_kwh"
        return point.parts or [Part(EVERY_HOUR, None, name)], None
    if point.fuel == "gas" and (percent := typed(site, "winter_percent")):
        winter, summer = _split(annual, percent)
        return [Part(_WINTER, winter), Part(_WINTER.others, summer)], annual
    return _by_day_share(point, annual), annual


def _by_day_share(point: SupplyPoint, energy: Level) -> list[Part]:
    if (percent := typed(point.site, "day_percent")) is None:
        return [Part(EVERY_HOUR, energy)]
    day, night = _split(energy, percent)
    return [Part(point.day_hours, day), Part(point.day_hours.others, night)]


def _split(energy: Level, percent: Formula) -> tuple[Level, Level]:
    some = converted(energy.figure * percent / 100)
    return Level(some, energy.unit), Level(converted(energy.figure - some), energy.unit)


def _by_month(point: SupplyPoint, rows: Sequence[TypedMonth], spread: Spread) -> TypedUsage:
    is_gas = point.fuel == "gas"
    only_one(point.site, "months", *(["load_factor_percent"] if is_gas else POWER_PEAKS))
    totals = [_month_total(point, row, _month_parts(point, row, n)) for n, row in enumerate(rows)]
    usage = _on_months(point, rows, totals, spread)
    if not is_gas:
        usage.month_peaks = {r.month.number: typed_level(r, PEAKS, str(r.month)) for r in rows}
    if any(row.excess_mwh is not None for row in rows):
        usage.above = monthly_column(point, rows, "excess_mwh")
    return usage


def _on_months(
    point: SupplyPoint, rows: Sequence[TypedMonth], totals: list[Total], spread: Spread
) -> TypedUsage:
    numbers = [row.month.number for row in rows]
    for index, number in enumerate(numbers):
        if number in numbers[:index]:
            raise InputError(
                f"{MONTH_NAMES[number - 1]} is in the monthly figures twice. "
                "Keep one row for each month, twelve at most.",
                f"months.{index}.month",
            )
    usage = TypedUsage(point, totals, runs_of(tuple(row.month for row in rows)), spread)
    usage.has_dates = bool(rows)
    return usage


def _month_total(point: SupplyPoint, row: TypedMonth, parts: Sequence[Part]) -> Total:
    """A month's figure is for its days supplied; in another year, for the whole month."""
    return Total(row.month.span.overlap(point.site.supplied) or row.month.span, parts)


def _month_parts(point: SupplyPoint, row: TypedMonth, index: int) -> list[Part]:
    total, day, night = (
        typed_level(row, {f"{name}_mwh": "MWh", f"{name}_kwh": "kWh"}, str(row.month))
        for name in ("total", "day", "night")
    )
    if point.fuel == "gas" and (others := given(row, *TypedMonth.model_fields)[1 + bool(total) :]):
        text = "A gas site's monthly figures take only the month's total. Remove the others."
        raise InputError(text, f"months.{index}.{others[0]}")
    if total and (day or night):
        raise InputError(
            f"{row.month.name} has a total, and day or night energy too. Keep one of them.",
            f"months.{index}.total_kwh",
        )
    if total:
        return [Part(EVERY_HOUR, total)]
    if day and night:
        return [Part(point.day_hours, day), Part(point.day_hours.others, night)]
    name = "night_kwh" if day else "day_kwh" if night else "total_kwh"
    name = point.site.usual_fields.get(f"months.{name}", name)
    text = f"The {name[:-4]} energy for {row.month.name} is needed. Type it, or 0 for none."
    raise InputError(text, f"months.{index}.{name}", missing=True)


def _bill(index: int, row: TypedBill) -> BillRow:
    kwh, day, night, name = row.kwh, row.day_kwh, row.night_kwh, f"Bill {index + 1}"
    if day is not None and night is not None:
        if kwh is not None and abs(kwh - day - night) > 1:
            text = f"{name}: the day and night kWh do not add up to its energy. Correct one."
            raise InputError(text, f"bills.{index}.kwh")
        kwh = day + night
    elif kwh is None or (day, night) != (None, None):
        which = "kwh" if day is night else "day_kwh" if day is None else "night_kwh"
        text = f"{name} needs its energy, or both its day and night kWh. Type 0 for none."
        raise InputError(text, f"bills.{index}.{which}", missing=True)
    return BillRow(name, f"bills.{index}.from", vars(row)["from"], vars(row)["to"], kwh, day)


def _from_bills(point: SupplyPoint, rows: Sequence[BillRow], spread: Spread) -> TypedUsage:
    def parts_of(row: BillRow, period: str) -> list[Part]:
        if row.day_kwh is None or point.fuel == "gas":
            return _by_day_share(point, Level(Input(row.kwh, row.name, "kWh", period), "kWh"))
        only_one(point.site, "bills", "day_percent")
        day = Input(row.day_kwh, f"{row.name}, day", "kWh", period)
        night = Input(row.kwh - row.day_kwh, f"{row.name}, night", "kWh", period)
        hours = point.day_hours
        return [Part(hours, Level(day, "kWh")), Part(hours.others, Level(night, "kWh"))]

    return year_of_bills(point, rows, parts_of, spread)
