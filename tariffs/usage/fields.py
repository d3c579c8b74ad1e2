"""The fields in which a site's usage and capacity are typed, declared once for every operator."""

from collections.abc import Mapping
from datetime import date
from typing import TYPE_CHECKING, Annotated, Any, ClassVar

from pydantic import create_model

from tariffs.errors import InputError
from tariffs.fields import (
    Amount,
    Choices,
    Day,
    LoadFactor,
    Model,
    Percent,
    Positive,
    YearMonth,
    field,
    needed,
)
from tariffs.metering.options import MeterOptions
from tariffs.periods import ALWAYS, Span
from tariffs.usage.levels import PEAK_DAY_KWH
from tariffs.usage.shapes import SHAPES

# Each figure's fields, with their units.
ANNUAL = {"annual_kwh": "kWh", "annual_mwh": "MWh", "aq_mwh": "MWh", "aq_kwh": "kWh"}
POWER_PEAKS = {"peak_kw": "kW", "peak_mw": "MW", "max_demand_kva": "kVA"}
GAS_PEAKS = {"mdq_mwh": "peak-day MWh", "mdq_kwh": PEAK_DAY_KWH}
PEAKS = POWER_PEAKS | GAS_PEAKS
MICS = {"mic_mw": "MW", "mic_kw": "kW", "mic_kva": "kVA"}
REGISTERS = ("annual_day_kwh", "annual_night_kwh")
# Typical shares of a year's gas from October to March. They are ours, and no operator's.
WINTER_SHARES = {"Heating": 75, "Mixed": 62, "Process": 50}

_MIC = "Maximum import capacity: the most that the connection agreement lets the site draw."
_PEAK = "The highest half-hour's average demand, at the meter."
_ANNUAL = "Used in a year, at the meter."
_DAY, _NIGHT = "Energy in the tariff's day hours.", "Energy in all other hours."
_AQ = "The gas used in a year (AQ)."
_MDQ = "The maximum daily quantity (MDQ or SOQ): the gas used on the busiest day of the year."


# `from` cannot be written as a class attribute.
_DATES: dict[str, Any] = {
    "from": (Day, field("From", hint="The first day that the bill is for.")),
    "to": (Day, field("To", hint="The last day, or the day of the closing reading.")),
}
if TYPE_CHECKING:
    _Dated = Model
else:
    _Dated = create_model("_Dated", __base__=Model, **_DATES)


class TypedBill(_Dated):
    kwh: Amount | None = field("Energy", "kWh", default=None)
    day_kwh: Amount | None = field("Day", "kWh", hint=_DAY, default=None)
    night_kwh: Amount | None = field("Night", "kWh", hint=_NIGHT, default=None)


class TypedMonth(Model):
    month: YearMonth = field("Month")
    total_kwh: Amount | None = field(
        "Total", "kWh", hint="If day and night are not known.", default=None
    )
    day_mwh: Amount | None = field("Day", "MWh", hint=_DAY, default=None)
    day_kwh: Amount | None = field("Day", "kWh", hint=_DAY, default=None)
    night_mwh: Amount | None = field("Night", "MWh", hint=_NIGHT, default=None)
    night_kwh: Amount | None = field("Night", "kWh", hint=_NIGHT, default=None)
    peak_mw: Amount | None = field("Peak", "MW", hint=_PEAK, default=None)
    peak_kw: Amount | None = field("Peak", "kW", hint=_PEAK, default=None)
    excess_mwh: Amount | None = field(
        "Above MIC", "MWh", hint="Energy drawn above the MIC, half-hour by half-hour.", default=None
    )


class UsageFields(MeterOptions):
    """What every site can say of its usage. It adds `ElectricityUse`, `GasUse` or both."""

    # Where an operator's users know a figure by another field, messages ask for that one.
    usual_fields: ClassVar[Mapping[str, str]] = {}
    # The fields of an operator's own way of typing a year's energy.
    own_energy_fields: ClassVar[tuple[str, ...]] = ()

    bills: tuple[TypedBill, ...] = field("Bills", default=())
    load_shape: Annotated[str, Choices(SHAPES)] | None = field(
        "Kind of business",
        hint="Spreads typed electricity over the hours and seasons as is typical of the trade.",
        default=None,
    )
    winter_percent: Percent | None = field(
        "Used in winter", "%", hint="The share of the gas used from October to March.", default=None
    )
    assume_peak: bool = field(
        "Peak not known: use the capacity",
        hint="The agreed capacity stands in for the peak, and the quote says so.",
        default=False,
    )
    connected_from: Day | None = field(
        "First day supplied",
        hint="The day of connection, or of a switch from another supplier.",
        default=None,
    )
    connected_to: Day | None = field(
        "Last day supplied",
        hint="The day of disconnection, or the day before a switch to another supplier.",
        default=None,
    )

    @property
    def supplied(self) -> Span:
        if not (self.connected_from or self.connected_to):
            return ALWAYS
        days = Span(self.connected_from or date.min, self.connected_to or date.max)
        if days.last < days.first:
            raise InputError(
                "The last day supplied is before the first. Correct the dates.", "connected_to"
            )
        return days

    def needs(self, name: str, remedy: str) -> InputError:
        return needed(type(self), self.usual_fields.get(name, name), remedy)


class ElectricityUse(Model):
    annual_kwh: Amount | None = field("Annual energy", "kWh", hint=_ANNUAL, default=None)
    annual_mwh: Amount | None = field("Annual energy", "MWh", hint=_ANNUAL, default=None)
    day_percent: Percent | None = field(
        "Used by day", "%", hint="The share of the energy used in the day hours.", default=None
    )
    annual_day_kwh: Amount | None = field("Annual day energy", "kWh", hint=_DAY, default=None)
    annual_night_kwh: Amount | None = field("Annual night energy", "kWh", hint=_NIGHT, default=None)
    peak_kw: Amount | None = field("Peak demand", "kW", hint=_PEAK, default=None)
    peak_mw: Amount | None = field("Peak demand", "MW", hint=_PEAK, default=None)
    months: tuple[TypedMonth, ...] = field("Monthly figures", default=())


class GasUse(Model):
    aq_kwh: Positive | None = field("Annual quantity", "kWh", hint=_AQ, default=None)
    aq_mwh: Positive | None = field("Annual quantity", "MWh", hint=_AQ, default=None)
    mdq_kwh: Positive | None = field("Peak day, MDQ", "kWh", hint=_MDQ, default=None)
    mdq_mwh: Positive | None = field("Peak day, MDQ", "MWh", hint=_MDQ, default=None)
    load_factor_percent: LoadFactor | None = field(
        "Load factor",
        "%",
        hint="The average day's use as a share of the peak day's. Use it if the MDQ is not known.",
        default=None,
    )


class ImportCapacity(Model):
    mic_kva: Amount | None = field("MIC", "kVA", hint=_MIC, default=None)
    mic_kw: Amount | None = field("MIC", "kW", hint=_MIC, default=None)
    mic_mw: Amount | None = field("MIC", "MW", hint=_MIC, default=None)
