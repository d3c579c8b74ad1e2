"""A year's Statement of Charges."""

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, field_validator, model_validator

from tariffs.display import listed, shortened
from tariffs.fields import (
    Amount,
    Choices,
    Day,
    Model,
    Number,
    Percent,
    Positive,
    PowerFactor,
    Record,
    Text,
    Whole,
    between,
    field,
)
from tariffs.formulas import Formula
from tariffs.hours import ClockTime, Slots, Window, coverage_faults
from tariffs.operators.esbng.schedules import DEMAND_SCHEDULES, VOLTAGES
from tariffs.operators.tables import Factors, Table
from tariffs.usage.levels import Level

Voltage = Annotated[str, Choices(VOLTAGES)]
GROUP = "Transmission"
LABELS = {
    "network_capacity": "Network capacity charge",
    "unauthorised_usage": "Unauthorised usage charge",
    "generation_capacity": "Generation capacity charge",
    "direct_trip": "Direct trip charge",
    "fast_wind_down_trip": "Fast wind-down trip charge",
    "commissioning": "Commissioning charge",
    "interconnector_short_term": "Short-term interconnector charge",
}
_RATE_FIELDS = {
    "transmission_capacity_rate": "network_capacity",
    "distribution_capacity_rate": "network_capacity",
    "unauthorised_usage_rate": "unauthorised_usage",
    "direct_trip_rate": "direct_trip",
    "fast_wind_down_trip_rate": "fast_wind_down_trip",
    "commissioning_rate": "commissioning",
    "interconnector_rate": "interconnector_short_term",
}
_DROP = "Leave it empty if there is no such charge."


def _named_schedules(text: str) -> tuple[str, ...]:
    if text.lower() == "all":
        return DEMAND_SCHEDULES
    names = tuple(dict.fromkeys(re.split(r"[,;\s]+", text.upper().strip(",; "))))
    for name in names:
        if name not in DEMAND_SCHEDULES:
            raise ValueError(
                f"“{shortened(name, 20)}” is no schedule. "
                f"Type “all”, or some of {listed([*DEMAND_SCHEDULES])}."
            )
    return names


def _schedule_list(text: str) -> str:
    _named_schedules(text)
    return text


class EnergyRate(Window):
    """One rate of a charge per MWh. Rows with the same code make up one charge."""

    label: Text = field("Charge")
    code: Text = field("Code", hint="A short name. Rows with one code make up one charge.")
    schedules: Annotated[Text, AfterValidator(_schedule_list)] = field(
        "Schedules", hint="“all”, or such as DTS-T, DTS-D1.", default="all"
    )
    rate: Number = field("Rate", "€/MWh", hint="Zero for hours that are not charged.")
    clause: Text = field("Clause", hint="Where the source sets this rate.", default="")

    def applies_to(self, schedule: str) -> bool:
        return schedule in _named_schedules(self.schedules)

    @classmethod
    def cases_of(cls, row: Record) -> Sequence[str]:
        try:
            named = _named_schedules(str(row.get("schedules") or "all"))
        except ValueError:
            return ()
        return [schedule for schedule in DEMAND_SCHEDULES if schedule in named]


class LossFactor(Model):
    voltage: Voltage = field("Voltage")
    day: Annotated[Number, between(1, 2)] = field("Day factor")
    night: Annotated[Number, between(1, 2)] = field("Night factor")


class Station(Model):
    """A row of Schedule 1."""

    name: Text = field("Station")
    units: Text = field("Units", hint="Separated by commas.", default="")
    connected_at: Text = field("Connected at", default="")
    mec_mw: Positive = field("Capacity", "MW")
    rate: Number = field("Rate", "€/MW/month", hint="A negative rate is a credit.")

    @property
    def title(self) -> str:
        return f"{self.name} ({self.units})" if self.units else self.name


class TransmissionTable(Table):
    operator: Literal["esbng"] = field("Operator")
    transmission_capacity_rate: Amount | None = field(
        "Network capacity rate, transmission", "€/MW/month", hint=_DROP, default=None
    )
    distribution_capacity_rate: Amount | None = field(
        "Network capacity rate, distribution", "€/MW/month", hint=_DROP, default=None
    )
    unauthorised_usage_rate: Amount | None = field(
        "Unauthorised usage rate", "€/MWh", hint=_DROP, default=None
    )
    floor_percent: Percent = field("Minimum capacity: share of MIC", "%")
    floor_margin_mw: Amount = field("Minimum capacity: MIC less", "MW")
    d1_least_mic_mw: Amount = field("Least MIC on DTS-D1", "MW")
    kw_per_kva: PowerFactor = field("kW per kVA")
    mic_notice_months: Annotated[Whole, between(0, 120)] = field("Notice to reduce a MIC", "months")
    day_start: ClockTime = field("Day Hours start", "local time")
    day_end: ClockTime = field("Day Hours end", "local time")
    loss_day_start: ClockTime = field("Day loss factor starts", "GMT")
    loss_day_end: ClockTime = field("Day loss factor ends", "GMT")
    free_generation_below_mw: Amount = field("No generation charge at distribution below", "MW")
    direct_trip_rate: Amount | None = field("Direct trip rate", "€/MW²", hint=_DROP, default=None)
    fast_wind_down_trip_rate: Amount | None = field(
        "Fast wind-down trip rate", "€/MW²", hint=_DROP, default=None
    )
    trip_free_mw: Amount = field("Trips are charged above", "MW")
    direct_trip_mw_per_s: Positive = field("A direct trip is faster than", "MW a second")
    fast_wind_down_mw_per_s: Positive = field("A fast wind-down is faster than", "MW a second")
    commissioning_rate: Amount | None = field(
        "Commissioning rate", "€/MWh", hint=_DROP, default=None
    )
    interconnector_rate: Amount | None = field(
        "Short-term interconnector rate", "€/MWh", hint=_DROP, default=None
    )
    interconnector_from: Day | None = field("Interconnector rate: first day", default=None)
    interconnector_to: Day | None = field("Interconnector rate: last day", default=None)
    energy_rates: tuple[EnergyRate, ...] = field("Charges per MWh")
    loss_factors: tuple[LossFactor, ...] = field("Distribution loss factors")
    stations: tuple[Station, ...] = field("Schedule 1: generators", default=())

    @field_validator("energy_rates")
    @classmethod
    def _every_half_hour_once(cls, rates: tuple[EnergyRate, ...]) -> tuple[EnergyRate, ...]:
        charges: dict[tuple[str, str], list[Slots]] = defaultdict(list)
        for row in rates:
            for schedule in _named_schedules(row.schedules):
                charges[row.code, schedule].append(row.slots)
        for (code, schedule), windows in charges.items():
            if faults := coverage_faults(windows):
                label = next(row.label for row in rates if row.code == code)
                raise ValueError(
                    f"in “{label}” on {schedule}, {listed(faults)}. Every half-hour "
                    "needs exactly one rate; use a rate of zero for hours that are free."
                )
        return rates

    @field_validator("loss_factors")
    @classmethod
    def _every_voltage_once(cls, rows: tuple[LossFactor, ...]) -> tuple[LossFactor, ...]:
        if sorted(row.voltage for row in rows) != sorted(VOLTAGES):
            raise ValueError(f"give one row for each of {listed([*VOLTAGES])}.")
        return rows

    @model_validator(mode="after")
    def _night_exists(self) -> Self:
        if self.day_start >= self.day_end or (self.day_start, self.day_end) == ("00:00", "24:00"):
            raise ValueError("the Day Hours must start before they end, and leave some night.")
        return self

    def in_mw(self, level: Level) -> Formula:
        """Definitions: kVA becomes kW at a set factor."""
        return level.to(
            "MW", self.figure("kw_per_kva", "Definitions") if level.unit == "kVA" else None
        )

    def charge_labels(self) -> dict[str, str]:
        return LABELS | {row.code: row.label for row in self.energy_rates}

    def scaled_rates(self, factor: Factors) -> dict[str, Any]:
        return {
            **{
                name: rate * factor(code)
                for name, code in _RATE_FIELDS.items()
                if (rate := getattr(self, name)) is not None
            },
            "energy_rates": [
                row.model_dump() | {"rate": row.rate * factor(row.code)}
                for row in self.energy_rates
            ],
            "stations": [
                row.model_dump() | {"rate": row.rate * factor("generation_capacity")}
                for row in self.stations
            ],
        }
