"""What a site of any operator says of its connection and its typed usage, as a card needs it."""

from collections.abc import Sequence
from datetime import date
from typing import Any, NamedTuple

from tariffs.display import listed, shortened
from tariffs.errors import InputError
from tariffs.fields import Model, describe, folded
from tariffs.formulas import Formula, Input, converted
from tariffs.hours import ALL_SLOTS, Slots, slots_of, without
from tariffs.operators.otago.table import LineTable
from tariffs.operators.rate_card.plan import named_hours
from tariffs.operators.rate_card.site import CardSite
from tariffs.operators.rate_card.table import RateCard
from tariffs.operators.rate_card.usage import Level
from tariffs.operators.sites import Site, only_one, typed
from tariffs.operators.tables import Table
from tariffs.periods import YEAR_DAYS, Month, day_text

ANNUAL_FIELDS = ("annual_kwh", "annual_mwh", "aq_kwh", "aq_mwh")
ENERGY_FIELDS = (*ANNUAL_FIELDS, "day_percent", "by_hours", "months")
_PEAKS = {
    "peak_kw": "kW",
    "peak_mw": "MW",
    "max_demand_kva": "kVA",
    "mdq_kwh": "peak-day kWh",
    "mdq_mwh": "peak-day MWh",
}
PEAK_FIELDS = (*_PEAKS, "load_factor_percent")
_CAPACITIES = {
    "mic_kva": "kVA",
    "mic_kw": "kW",
    "mic_mw": "MW",
    "kva": "kVA",
    "booked_kwh": "peak-day kWh",
}
_ONLY_FOR = {
    "gas": ("mdq_kwh", "mdq_mwh", "load_factor_percent", "booked_kwh"),
    "electricity": (
        *("mic_kva", "mic_kw", "mic_mw", "peak_kw", "peak_mw"),
        *("day_percent", "power_factor", "voltage"),
    ),
}


class Share(NamedTuple):
    """The energy typed for some hours."""

    slots: Slots
    kwh: Formula


class Figures(NamedTuple):
    """A year's or a month's typed usage. `shares` hold every hour once, or are empty."""

    shares: Sequence[Share]
    peak: Level | None
    excess_kwh: Formula | None = None


def filled(record: Model, *names: str) -> list[str]:
    """Those of the fields that this kind of record has, and that are given."""
    values = vars(record)
    return [name for name in names if values.get(name) is not None and values[name] != ()]


def first_field(site: Site, *names: str) -> str:
    """The first of the fields that this kind of site has."""
    return next(name for name in names if name in describe(type(site)))


def check_fuel(site: CardSite, card: RateCard) -> None:
    """Refuse figures that the card would ignore: they point to a wrong card."""
    for name in filled(site, *_ONLY_FOR["electricity" if card.fuel == "gas" else "gas"]):
        raise InputError(
            f"{describe(CardSite)[name].label} does not apply to {card.tariff}, which is for "
            f"{card.fuel}. Remove it, or choose another card.",
            name,
        )
    for index, row in enumerate(site.months if card.fuel == "gas" else ()):
        for name in filled(row, *describe(type(row)).keys() - {"month", "total_kwh"}):
            text = "A gas site's monthly figures take only the month's total. Remove the others."
            raise InputError(text, f"months.{index}.{name}")


def power_factor_of(site: Site, card: RateCard) -> Formula:
    own = typed(site, "power_factor") if filled(site, "power_factor") else None
    return own or card.figure("power_factor", "power factor")


def capacity_steps(site: Site) -> list[tuple[date, Level]]:
    """Each capacity with the day from which it applies; empty if the site gives none."""
    first = _level(site, {"negotiated_kva": "kVA"}) or _level(site, _CAPACITIES)
    if first is None:
        return []
    steps = {date.min: first}
    for change in sorted(getattr(site, "capacity_changes", ()), key=lambda change: change.date):
        if change.mic_mw is not None:
            day = change.date
            if getattr(site, "mic_changes_apply", "") == "next_period":
                day = Month.of(day).plus(1).span.first
            label = f"MIC as revised on {day_text(change.date)}"
            steps[day] = Level(Input(change.mic_mw, label, "MW"), "MW")
    return list(steps.items())


def typed_peak(site: Site, annual_kwh: Formula | None = None) -> Level | None:
    only_one(site, *filled(site, *PEAK_FIELDS))
    if filled(site, "load_factor_percent") and annual_kwh:
        percent = _input(site, "load_factor_percent")
        return Level(annual_kwh / YEAR_DAYS / converted(percent / 100), "peak-day kWh")
    return _level(site, _PEAKS)


def year_figures(site: Site, home: Table) -> Figures:
    """`home` is the table that the site names, whose day hours its figures are for."""
    annual = _kwh(site, ANNUAL_FIELDS)
    shares: list[Share] = []
    if isinstance(home, LineTable):
        shares = _otago_shares(site, home)
    elif isinstance(site, CardSite) and isinstance(home, RateCard) and site.by_hours:
        for other in filled(site, *ANNUAL_FIELDS, "day_percent"):
            only_one(site, "by_hours", other)
        shares = _named_shares(site, home)
    elif annual and filled(site, "day_percent"):
        day = converted(annual * _input(site, "day_percent") / 100)
        shares = _day_and_night(home, day, converted(annual - day))
    elif annual:
        shares = [Share(ALL_SLOTS, annual)]
    return Figures(shares, typed_peak(site, annual))


def month_figures(row: Any, index: int, home: Table) -> Figures:
    period = str(row.month)
    total, day, night, excess = (
        _kwh(row, (f"{name}_kwh", f"{name}_mwh"), period)
        for name in ("total", "day", "night", "excess")
    )
    if total and (day or night):
        raise InputError(
            f"{row.month.name} has a total, and day or night energy too. Keep one of them.",
            f"months.{index}.total_kwh",
        )
    if total:
        shares = [Share(ALL_SLOTS, total)]
    elif day and night:
        shares = _day_and_night(home, day, night)
    else:
        which = "night" if day else "day" if night else "total"
        raise InputError(
            f"The {which} energy for {row.month.name} is needed. Type it, or 0 for none.",
            f"months.{index}.{which}_kwh",
            missing=True,
        )
    return Figures(shares, _level(row, _PEAKS, period), excess)


def day_slots(home: Any) -> Slots:
    return slots_of(home.day_start, home.day_end)


def _day_and_night(home: Table, day_kwh: Formula, night_kwh: Formula) -> list[Share]:
    day = day_slots(home)
    return [Share(day, day_kwh), Share(without(ALL_SLOTS, day), night_kwh)]


def _otago_shares(site: Site, home: LineTable) -> list[Share]:
    day, winter = day_slots(home), slots_of(home.day_start, home.day_end, home.winter_months)
    hours = {
        "winter_day_kwh": winter,
        "summer_day_kwh": without(day, winter),
        "night_kwh": without(ALL_SLOTS, day),
    }
    if len(filled(site, *hours)) < len(hours):
        return []
    return [Share(slots, _input(site, name)) for name, slots in hours.items()]


def _named_shares(site: CardSite, card: RateCard) -> list[Share]:
    hours = named_hours(card)
    left = {folded(name): name for name in hours}
    shares = []
    for index, row in enumerate(site.by_hours):
        name = left.pop(folded(row.window), None)
        if name is None:
            remedy = f"Give one row each for {listed([*hours])}." if hours else "Remove the rows."
            raise InputError(
                f"“{shortened(row.window)}” is given twice, or is not among the hours of "
                f"{card.tariff}. {remedy}",
                f"by_hours.{index}.window",
            )
        shares.append(Share(hours[name], Input(row.annual_kwh, f"Annual energy, {name}", "kWh")))
    if left:
        text = f"The energy for {listed([*left.values()])} is needed. Type it, or 0 for none."
        raise InputError(text, "by_hours", missing=True)
    return shares


def _input(record: Model, name: str, period: str = "") -> Formula:
    figure = typed(record, name, period)
    assert figure is not None
    return figure


def _the_one(record: Model, names: Sequence[str]) -> str | None:
    given = filled(record, *names)
    if len(given) > 1:
        only_one(record, *given)
    return given[0] if given else None


def _kwh(record: Model, names: Sequence[str], period: str = "") -> Formula | None:
    if (name := _the_one(record, names)) is None:
        return None
    figure = _input(record, name, period)
    return converted(figure * 1000) if name.endswith("_mwh") else figure


def _level(record: Model, units: dict[str, str], period: str = "") -> Level | None:
    name = _the_one(record, [*units])
    return Level(_input(record, name, period), units[name]) if name else None
