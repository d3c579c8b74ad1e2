"""A card's rows made ready to price: their words, rates and hours. No site enters here."""

from collections.abc import Iterator
from decimal import Decimal
from functools import lru_cache
from typing import Generic, NamedTuple, TypeVar

from tariffs.charges import Charge, Notice
from tariffs.display import listed, number, symbol
from tariffs.fields import folded
from tariffs.formulas import Formula, converted
from tariffs.hours import ALL_SLOTS, Slots, common, in_words, joined
from tariffs.operators.rate_card.rows import (
    ENERGY_UNITS,
    BlockRate,
    CapacityCharge,
    ChargeRow,
    DemandRate,
    EnergyRate,
    ExcessCharge,
    FixedCharge,
)
from tariffs.operators.rate_card.table import RateCard
from tariffs.operators.rate_card.windows import block_slots, by_charge, windows_of

R = TypeVar("R", bound=ChargeRow)
# Some hours, cut wherever the loss factor changes, each piece with its factor.
Pieces = tuple[tuple[Slots, Formula | None], ...]
_EVERY_HOUR: Pieces = ((ALL_SLOTS, None),)
_COUNTED_IN = {"day": "days", "month": "months", "year": "year"}
_DOUBTFUL_PER_KWH = Decimal(2)


class Item(NamedTuple, Generic[R]):
    """One rate. `figures` holds its row's other numbers by field, with percentages as shares.

    `earlier` are the hours in which a ratchet looks at earlier months.
    """

    row: R
    charge: Charge
    rate: Formula
    figures: dict[str, Formula]
    hours: Pieces = _EVERY_HOUR
    earlier: Pieces = ()


class Plan(NamedTuple):
    """Rates of zero are left out."""

    fixed: list[Item[FixedCharge]]
    capacity: list[Item[CapacityCharge]]
    energy: list[Item[EnergyRate]]
    blocks: list[Item[BlockRate]]
    demand: list[Item[DemandRate]]
    excess: list[Item[ExcessCharge]]
    notices: list[Notice]

    @property
    def needs_energy(self) -> bool:
        return bool(self.energy or self.blocks)

    @property
    def needs_capacity(self) -> bool:
        return bool(self.capacity or self.excess or any(i.row.floor_percent for i in self.demand))

    @property
    def needs_peak(self) -> bool:
        return bool(self.demand or self.excess)

    @property
    def units(self) -> set[str]:
        """Those in which capacity and demand are charged."""
        items: list[Item[CapacityCharge] | Item[DemandRate] | Item[ExcessCharge]]
        items = [*self.capacity, *self.demand, *self.excess]
        return {item.row.unit for item in items}


@lru_cache(maxsize=256)
def plan_of(card: RateCard) -> Plan:
    return Plan(
        [_item(card, row, "fixed charges") for row in card.fixed_charges if row.rate],
        [_capacity(card, row) for row in card.capacity_charges if row.rate],
        list(_energy(card)),
        [_block(card, row) for row in card.block_rates if row.rate],
        list(_demand(card)),
        [_excess(card, row) for row in card.excess_charges if row.rate],
        _doubts(card),
    )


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


def _item(
    card: RateCard, row: R, section: str, part: str = "", note: str = "", when: str = ""
) -> Item[R]:
    """`part` tells a charge's lines apart; `when` also its rates, where parts share a name."""
    label = f"{row.label}, {part}" if part else row.label
    name = f"{label} ({when})" if when and when != part else label
    clause, unit, per = row.clause or section, getattr(row, "unit", ""), getattr(row, "per", "")
    per = "" if unit in ENERGY_UNITS else per
    in_cents = row.rate_in == "cents"
    sign = ("p" if card.currency == "GBP" else "c") if in_cents else symbol(card.currency).strip()
    rate = card.rate(row.rate, name, "/".join(filter(None, (sign, unit, per))), clause)
    is_standing = bool(unit) and per in ("month", "year")
    charge = Charge(
        row.code,
        label,
        _COUNTED_IN[per] if not unit else f"{unit} × days" if per == "day" else unit,
        rate.unit,
        rate.source,
        "standing" if is_standing else "flow",
        in_cents,
        note.strip(),
    )
    figures: dict[str, Formula] = {}
    for field, what, its_unit in (
        ("least", "least billed", unit),
        ("above_kwh", "lower edge", "kWh"),
        ("up_to_kwh", "upper edge", "kWh"),
        ("floor_percent", "floor", "%"),
        ("ratchet_percent", "ratchet", "%"),
    ):
        if value := getattr(row, field, None):
            figure = card.rate(value, f"{name}: {what}", its_unit, clause)
            figures[field] = converted(figure / 100) if its_unit == "%" else figure
    return Item(row, charge, rate, figures)


def _capacity(card: RateCard, row: CapacityCharge) -> Item[CapacityCharge]:
    note = f"No less than {number(row.least)} {row.unit}." if row.least else ""
    return _item(card, row, "capacity charges", note=note)


def _excess(card: RateCard, row: ExcessCharge) -> Item[ExcessCharge]:
    note = "Energy above the capacity." if row.unit in ENERGY_UNITS else "Peak less capacity."
    return _item(card, row, "excess capacity charges", note=note)


def _energy(card: RateCard) -> Iterator[Item[EnergyRate]]:
    for rows in by_charge(card.energy_rates):
        for row, slots in windows_of(rows):
            if row.rate and any(slots):
                when = _when(slots)
                note = (when and f"Energy used {when}. ") + _losses_note(card, row)
                item = _item(card, row, "energy charges", row.window or when, note, when)
                yield item._replace(hours=_pieces(card, row, slots))


def _block(card: RateCard, row: BlockRate) -> Item[BlockRate]:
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
    item = _item(card, row, "energy charges", part, note, _when(slots))
    return item._replace(hours=_pieces(card, row, slots))


def _demand(card: RateCard) -> Iterator[Item[DemandRate]]:
    for rows in by_charge(card.demand_rates):
        windows = [(row, slots) for row, slots in windows_of(rows) if row.rate and any(slots)]
        for row, slots in windows:
            when = _when(slots)
            note = f"{_demand_note(card, row, when)} {_losses_note(card, row)}"
            item = _item(card, row, "demand charges", row.window or when, note, when)
            # A ratchet reaches into the other season, where these hours have another rate.
            namesakes = joined(its for other, its in windows if other.window == row.window)
            earlier = tuple(own or other for own, other in zip(slots, namesakes, strict=True))
            yield item._replace(
                hours=_pieces(card, row, slots), earlier=_pieces(card, row, earlier)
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


def _when(slots: Slots) -> str:
    return "" if slots == ALL_SLOTS else in_words(slots)


def _losses_note(card: RateCard, row: EnergyRate | BlockRate | DemandRate) -> str:
    return "Losses are added." if card.loss_factors and not row.before_losses else ""


def _pieces(card: RateCard, row: EnergyRate | BlockRate | DemandRate, slots: Slots) -> Pieces:
    if row.before_losses or not card.loss_factors:
        return ((slots, None),)
    return tuple((both, factor) for its, factor in _losses(card) if any(both := common(slots, its)))


@lru_cache(maxsize=256)
def _losses(card: RateCard) -> Pieces:
    pieces = []
    for row, slots in windows_of(card.loss_factors):
        label = ", ".join(filter(None, ("Loss factor", row.window, _when(slots))))
        pieces.append((slots, card.rate(row.factor, label, "", row.clause or "loss factors")))
    return tuple(pieces)


def _doubts(card: RateCard) -> list[Notice]:
    """Cents typed as euro make a price a hundred times too high."""
    rows: list[EnergyRate | BlockRate] = [*card.energy_rates, *card.block_rates]
    sign = symbol(card.currency)
    for row in rows if sign != f"{card.currency} " else ():
        if (row.unit, row.rate_in) == ("kWh", "whole") and row.rate >= _DOUBTFUL_PER_KWH:
            text = (
                f"{card.tariff} charges {sign}{number(row.rate)} a kWh for “{row.label}”. "
                "Check that the rate is not meant in cents, or for a MWh."
            )
            return [Notice("check_rates", text, warning=True)]
    return []
