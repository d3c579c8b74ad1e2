"""A rate card: any network's charges, as data."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, field_validator, model_validator

from tariffs.display import listed, shortened
from tariffs.fields import Choices, PowerFactor, Text, describe, field, name_key
from tariffs.hours import ALL_SLOTS, ClockTime, Holidays, Window, is_whole_days, slots_of
from tariffs.metering.options import Fuel
from tariffs.operators.rate_card.blocks import by_charge, check_blocks
from tariffs.operators.rate_card.rows import (
    PEAK_DAY_UNITS,
    POWER_UNITS,
    BlockRate,
    CapacityCharge,
    ChargeRow,
    DemandRate,
    EnergyRate,
    ExcessCharge,
    FixedCharge,
    Holiday,
    LossFactor,
    ReactiveCharge,
)
from tariffs.operators.sites import STACK_SEPARATOR
from tariffs.operators.tables import FUELS, Factors, Table
from tariffs.periods import day_text, months_from
from tariffs.rules.windows import check_hours

SERVICES = {
    "distribution": "Distribution",
    "transmission": "Transmission",
    "both": "Distribution and transmission",
    "other": "A tax, a levy or something else",
}
CHARGE_FIELDS = (
    *("fixed_charges", "capacity_charges", "energy_rates"),
    *("block_rates", "demand_rates", "excess_charges", "reactive_charges"),
)
MOST_ROWS = 500
_TYPED_DAY = "Only for sites with typed figures: the hours that their day energy is for."


def _one_name(text: str) -> str:
    if STACK_SEPARATOR in text:
        raise ValueError("a semicolon separates the tables that a site pays. Use a comma.")
    return text


Name = Annotated[Text, AfterValidator(_one_name)]


class RateCard(Table):
    lists_since_version_2 = ("reactive_charges", "holidays")

    operator: Literal["rate_card"] = field("Operator")
    tariff: Name = field("Card name", hint="With its year, such as Northern MV 2027.")
    network: Name = field(
        "Network and tariff group",
        hint="The same in every year, such as Northern MV. A contract term follows these cards.",
    )
    fuel: Annotated[Fuel, Choices(FUELS)] = field("Fuel", default="electricity")
    service: Annotated[str, Choices(SERVICES)] = field("Pays for", default="distribution")
    power_factor: PowerFactor = field(
        "kW per kVA", hint="For a site that gives no power factor.", default=Decimal("0.95")
    )
    day_start: ClockTime = field("Day starts", "local time", hint=_TYPED_DAY, default="08:00")
    day_end: ClockTime = field("Day ends", "local time", hint=_TYPED_DAY, default="23:00")
    fixed_charges: tuple[FixedCharge, ...] = field("Fixed charges", default=())
    capacity_charges: tuple[CapacityCharge, ...] = field("Capacity charges", default=())
    energy_rates: tuple[EnergyRate, ...] = field("Energy charges", default=())
    block_rates: tuple[BlockRate, ...] = field("Energy charges in blocks", default=())
    demand_rates: tuple[DemandRate, ...] = field("Monthly demand charges", default=())
    excess_charges: tuple[ExcessCharge, ...] = field("Excess capacity charges", default=())
    reactive_charges: tuple[ReactiveCharge, ...] = field("Low power factor charges", default=())
    loss_factors: tuple[LossFactor, ...] = field("Loss factors", default=())
    holidays: tuple[Holiday, ...] = field(
        "Holidays", hint="One year's dates on which Sunday's hours apply.", default=()
    )

    @field_validator(*CHARGE_FIELDS, "loss_factors", "holidays", mode="before")
    @classmethod
    def _not_too_many(cls, rows: object) -> object:
        if isinstance(rows, list | tuple) and len(rows) > MOST_ROWS:
            raise ValueError(
                f"there are over {MOST_ROWS} rows. Split the card, and stack the parts."
            )
        return rows

    @field_validator("energy_rates", "demand_rates")
    @classmethod
    def _every_half_hour_once(cls, rows: tuple[Any, ...]) -> tuple[Any, ...]:
        for charge in by_charge(rows):
            where = f"in “{shortened(charge[0].label)}”, "
            check_hours(charge, where, "For free hours, add “All other hours” at a rate of zero.")
        return rows

    @field_validator("loss_factors")
    @classmethod
    def _one_factor_each_half_hour(cls, rows: tuple[LossFactor, ...]) -> tuple[LossFactor, ...]:
        if rows:
            check_hours(rows, "", "For hours without losses, use a factor of 1.")
        return rows

    @field_validator("block_rates")
    @classmethod
    def _blocks_meet(cls, rows: tuple[BlockRate, ...]) -> tuple[BlockRate, ...]:
        for charge in by_charge(rows):
            check_blocks(charge)
        return rows

    @field_validator("holidays")
    @classmethod
    def _of_one_year(cls, rows: tuple[Holiday, ...]) -> tuple[Holiday, ...]:
        dates = sorted(row.date for row in rows)
        if dates and not months_from(dates[0], 12).holds(dates[-1]):
            raise ValueError(
                f"{day_text(dates[-1])} is a year or more after {day_text(dates[0])}. List one "
                "year's, and make a card for each year."
            )
        return rows

    @field_validator("fixed_charges", "capacity_charges", "excess_charges", "reactive_charges")
    @classmethod
    def _each_charge_once(cls, rows: tuple[Any, ...]) -> tuple[Any, ...]:
        for first, *others in by_charge(rows):
            if others:
                raise ValueError(
                    f"“{shortened(first.label)}” is there twice. Remove one row, or rename it."
                )
        return rows

    @model_validator(mode="after")
    def _makes_sense(self) -> Self:
        if not any(self.rows()):
            raise ValueError("the card has no charges. Add at least one row.")
        if slots_of(self.day_start, self.day_end) == ALL_SLOTS:
            raise ValueError("the day starts when it ends. Leave some hours for the night.")
        for name in (*CHARGE_FIELDS, "loss_factors"):
            for position, row in enumerate(getattr(self, name), 1):
                if fault := self._fuel_fault(row):
                    raise ValueError(f"{describe(RateCard)[name].label}, row {position}: {fault}")
        return self

    def _fuel_fault(self, row: ChargeRow | LossFactor) -> str:
        is_gas = self.fuel == "gas"
        own, foreign = (PEAK_DAY_UNITS, POWER_UNITS) if is_gas else (POWER_UNITS, PEAK_DAY_UNITS)
        if (unit := getattr(row, "unit", "")) in foreign:
            return f"{self.fuel} is not charged by the {unit}. Use {listed([*own], 'or')}."
        if is_gas and isinstance(row, ReactiveCharge):
            return "gas has no power factor. Remove the row."
        if is_gas and isinstance(row, Window) and not is_whole_days(row.slots):
            return "gas is metered by the day. Leave the times at 00:00 to 24:00."
        return ""

    @property
    def series(self) -> str:
        return name_key(self.network)

    @property
    def oldest_version(self) -> int:
        is_newer = any(row.excess_multiple or row.flat_below for row in self.capacity_charges)
        return 2 if is_newer else super().oldest_version

    @property
    def holiday_dates(self) -> Holidays:
        return frozenset((row.date.month, row.date.day) for row in self.holidays)

    def rows(self) -> Iterator[ChargeRow]:
        for name in CHARGE_FIELDS:
            yield from getattr(self, name)

    def charge_labels(self) -> dict[str, str]:
        return {row.code: row.label for row in self.rows()}

    def scaled_rates(self, factor: Factors) -> dict[str, Any]:
        def scaled(row: ChargeRow) -> dict[str, Any]:
            fields = row.model_dump()
            rates = (name for name in ("rate", "flat_rate") if fields.get(name))
            return fields | {name: fields[name] * factor(row.code) for name in rates}

        return {name: [*map(scaled, getattr(self, name))] for name in CHARGE_FIELDS}
