"""A card's rows as shared rules, with their words, rates and hours. No site enters here."""

from collections.abc import Callable, Iterator
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from tariffs.charges import LEVIES, Charge, Notice, seller_warning
from tariffs.display import listed, number, symbol
from tariffs.fields import folded
from tariffs.formulas import ZERO, Formula, converted
from tariffs.hours import Hours, Slots, common, hours_of, joined
from tariffs.operators.rate_card.blocks import block_slots, by_charge
from tariffs.operators.rate_card.rows import (
    ENERGY_UNITS,
    BlockRate,
    CapacityCharge,
    ChargeRow,
    DemandRate,
    EnergyRate,
    ExcessCharge,
    FixedCharge,
    ReactiveCharge,
)
from tariffs.operators.rate_card.table import RateCard
from tariffs.rules.basis import Pieces, Rule
from tariffs.rules.demand import DemandRule, ExcessRule
from tariffs.rules.energy import BlockRule, EnergyRule
from tariffs.rules.reactive import ReactiveRule
from tariffs.rules.standing import CapacityRule, FixedRule
from tariffs.rules.windows import windows_of

_COUNTED_IN = {"day": "days", "month": "months", "year": "year"}
_GROUPS = {"distribution": "Distribution", "transmission": "Transmission", "other": LEVIES}
_DOUBTFUL_PER_KWH = Decimal(2)


class _Terms(NamedTuple):
    """What every rule starts with."""

    charge: Charge
    rate: Formula
    unit: str
    per: str


# Gives one of a row's other numbers, by its field and what it is called. A percentage is a share.
_Figure = Callable[[str, str], Formula | None]


@lru_cache(maxsize=256)
def rules_of(card: RateCard) -> list[Rule]:
    """Rates of zero are left out."""
    return [
        *(FixedRule(*_terms(card, row, "fixed")[0]) for row in card.fixed_charges if row.rate),
        *(_capacity(card, row) for row in card.capacity_charges if row.rate or row.flat_rate),
        *_energy(card),
        *(_block(card, row) for row in card.block_rates if row.rate),
        *_demand(card),
        *(_excess(card, row) for row in card.excess_charges if row.rate),
        *(
            _multiple(card, row)
            for row in card.capacity_charges
            if row.rate and row.excess_multiple
        ),
        *(_reactive(card, row) for row in card.reactive_charges if row.rate),
    ]


@lru_cache(maxsize=256)
def named_hours(card: RateCard) -> dict[str, Slots]:
    """The windows, by name, of the energy charge that has most. Together they hold every hour."""
    most: dict[str, Slots] = {}
    for rows in by_charge(card.energy_rates):
        named: dict[str, Slots] = {}
        spellings: dict[str, str] = {}
        for row, slots in windows_of(rows):
            if any(slots):
                name = spellings.setdefault(folded(row.window), row.window)
                named[name] = joined((named.get(name, slots), slots))
        if "" not in named and len(named) > max(1, len(most)):
            most = named
    return most


def hours_on(card: RateCard, slots: Slots) -> Hours:
    return hours_of(slots, holidays=card.holiday_dates)


def _terms(
    card: RateCard, row: ChargeRow, kind: str, part: str = "", note: str = "", when: str = ""
) -> tuple[_Terms, _Figure]:
    """`part` tells a charge's lines apart; `when` also its rates, where parts share a name."""
    label = f"{row.label}, {part}" if part else row.label
    name = f"{label} ({when})" if when and when != part else label
    clause = row.clause or f"{kind} charges"
    unit, per = getattr(row, "unit", ""), getattr(row, "per", "day")
    each, in_cents = "" if unit in (*ENERGY_UNITS, "kVArh") else per, row.rate_in == "cents"
    sign = symbol(card.currency, in_cents).strip()
    rate = card.rate(row.rate, name, "/".join(filter(None, (sign, unit, each))), clause)
    charge = Charge(
        row.code,
        label,
        _COUNTED_IN[each] if not unit else f"{unit} × days" if each == "day" else unit,
        rate.unit,
        rate.source,
        "standing" if unit and each in ("month", "year") else "flow",
        in_cents,
        note.strip(),
        _GROUPS.get(card.service, "Network"),
    )

    def figure(field: str, what: str) -> Formula | None:
        its_unit = {"percent": "%", "kwh": "kWh"}.get(field.rpartition("_")[2], unit)
        if not (value := getattr(row, field)):
            return None
        found = card.rate(value, f"{name}: {what}", its_unit, clause)
        return converted(found / 100) if its_unit == "%" else found

    return _Terms(charge, rate, unit, per), figure


def _capacity(card: RateCard, row: CapacityCharge) -> Rule:
    note = f"No less than {number(row.least)} {row.unit}." if row.least else ""
    flat = None
    if row.flat_below:
        edge = f"{number(row.flat_below)} {row.unit}"
        note += f" On the whole capacity, where that is {edge} or more."
        shared = row.model_dump(include={"label", "rate_in", "per", "clause"})
        fixed = FixedCharge(**shared, rate=row.flat_rate or Decimal(0))
        flat = FixedRule(*_terms(card, fixed, "capacity", f"below {edge}")[0])
    terms, figure = _terms(card, row, "capacity", note=note)
    return CapacityRule(*terms, figure("least", "least billed"), row.flat_below, flat)


def _multiple(card: RateCard, row: CapacityCharge) -> Rule:
    note = f"Peak less capacity, at {number(row.excess_multiple or 0)} times the capacity rate."
    (charge, rate, unit, per), _ = _terms(card, row, "capacity", note=note)
    name, clause = f"{row.label}, excess", row.clause or "capacity charges"
    multiple = card.rate(row.excess_multiple or Decimal(0), f"{name}: multiple", "", clause)
    return ExcessRule(charge._replace(code=row.excess_code, label=name), rate * multiple, unit, per)


def _reactive(card: RateCard, row: ReactiveCharge) -> Rule:
    free = f"{number(row.free_percent)}%"
    note = {
        "month": f"The month's kVArh above {free} of its kWh.",
        "half_hour": f"The kVArh above {free} of each half-hour's kWh.",
        "peak": f"The month's most kVAr above {free} of the same half-hour's kW.",
    }[row.measure]
    terms, figure = _terms(card, row, "reactive", note=note)
    free_share = figure("free_percent", "free share") or ZERO
    return ReactiveRule(*terms, free_share, over_month=row.measure == "month")


def _excess(card: RateCard, row: ExcessCharge) -> Rule:
    note = "Energy above the capacity." if row.unit in ENERGY_UNITS else "Peak less capacity."
    return ExcessRule(*_terms(card, row, "excess capacity", note=note)[0])


def _energy(card: RateCard) -> Iterator[Rule]:
    for rows in by_charge(card.energy_rates):
        for row, slots in windows_of(rows):
            if row.rate and any(slots):
                when, in_full = hours_of(slots).words, hours_on(card, slots).words
                note = (when and f"Energy used {in_full}. ") + _losses_note(card, row)
                terms, _ = _terms(card, row, "energy", row.window or when, note, when)
                yield EnergyRule(*terms, _pieces(card, row, slots))


def _block(card: RateCard, row: BlockRate) -> Rule:
    if row.up_to_kwh is None:
        part = f"above {number(row.above_kwh)} kWh a {row.per}" if row.above_kwh else ""
    else:
        start = f"{number(row.above_kwh)} to" if row.above_kwh else "first"
        part = f"{start} {number(row.up_to_kwh)} kWh a {row.per}"
    note = {
        "day": "The block is multiplied by the days billed, and set against the month's energy. ",
        "month": "In part of a month, the block is cut by days. ",
        "year": "In part of a year, the block is cut by days. ",
    }[row.per]
    slots = block_slots(row)
    note = (note if part else "") + _losses_note(card, row)
    terms, figure = _terms(card, row, "energy", part, note, hours_of(slots).words)
    edges = figure("above_kwh", "lower edge"), figure("up_to_kwh", "upper edge")
    return BlockRule(*terms, _pieces(card, row, slots), *edges)


def _demand(card: RateCard) -> Iterator[Rule]:
    for rows in by_charge(card.demand_rates):
        windows = [(row, slots) for row, slots in windows_of(rows) if row.rate and any(slots)]
        for row, slots in windows:
            when, in_full = hours_of(slots).words, hours_on(card, slots).words
            note = f"{_demand_note(card, row, in_full)} {_losses_note(card, row)}"
            terms, figure = _terms(card, row, "demand", row.window or when, note, when)
            # A ratchet reaches into the other season, where these hours have another rate.
            namesakes = joined(its for other, its in windows if other.window == row.window)
            earlier = tuple(own or other for own, other in zip(slots, namesakes, strict=True))
            yield DemandRule(
                *terms,
                _pieces(card, row, slots),
                figure("least", "least billed"),
                figure("floor_percent", "floor"),
                figure("ratchet_percent", "ratchet"),
                row.ratchet_months,
                _pieces(card, row, earlier),
            )


def _demand_note(card: RateCard, row: DemandRate, when: str) -> str:
    floors = []
    if row.least:
        floors.append(f"{number(row.least)} {row.unit}")
    if row.floor_percent:
        floors.append(f"{number(row.floor_percent)}% of the capacity")
    if row.ratchet_percent:
        before = f"{row.ratchet_months} months" if row.ratchet_months > 1 else "month"
        floors.append(f"{number(row.ratchet_percent)}% of the highest in the {before} before")
    note = f"The month's highest {'day' if card.fuel == 'gas' else 'half-hour'} {when}".strip()
    return note + (f", but no less than {listed(floors, 'or')}." if floors else ".")


def _losses_note(card: RateCard, row: EnergyRate | BlockRate | DemandRate) -> str:
    return "Losses are added." if card.loss_factors and not row.before_losses else ""


def _pieces(card: RateCard, row: EnergyRate | BlockRate | DemandRate, slots: Slots) -> Pieces:
    if row.before_losses or not card.loss_factors:
        return ((hours_on(card, slots), None),)
    pieces = []
    for loss, its in windows_of(card.loss_factors):
        label = ", ".join(filter(None, ("Loss factor", loss.window, hours_of(its).words)))
        if any(both := common(slots, its)):
            factor = card.rate(loss.factor, label, "", loss.clause or "loss factors")
            pieces.append((hours_on(card, both), factor))
    return tuple(pieces)


@lru_cache(maxsize=256)
def rate_doubts(card: RateCard) -> list[Notice]:
    """Cents typed as euro make a price a hundred times too high."""
    rows: list[EnergyRate | BlockRate] = [*card.energy_rates, *card.block_rates]
    sign = symbol(card.currency)
    for row in rows if sign != f"{card.currency} " else ():
        if (row.unit, row.rate_in) == ("kWh", "whole") and row.rate >= _DOUBTFUL_PER_KWH:
            text = (
                f"{card.tariff} charges {sign}{number(row.rate)} a kWh for “{row.label}”. "
                "Check that the rate is not meant in cents, or for a MWh."
            )
            return [seller_warning("check_rates", text)]
    return []
